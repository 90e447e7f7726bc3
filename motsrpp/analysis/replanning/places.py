"""Travel matrices for the places of a re-plan, and added jobs that they do not cover."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motsrpp.errors import InputError, listed
from motsrpp.model.history import UNMEASURED
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import Travel


def travel_between(travel: Travel, nodes: Sequence[int]) -> Travel:
    """`travel` for new nodes that lie where the old `nodes` do."""
    cut: dict[str, Any] = {name: matrix[np.ix_(nodes, nodes)] for name, matrix in travel.matrices.items()}
    return replace(travel, **cut)


def node_at(instance: Instance, site: Site) -> int | None:
    """A node whose travel holds for `site` too. Without matrices any does."""
    if not instance.travel.matrices:
        return 0
    return next((node for node, known in enumerate(instance.nodes) if site.at and known.at == site.at), None)


def unmeasured(instance: Instance) -> list[Site]:
    """The added jobs that wait for tsrpp-roads."""
    return [job.site for job in instance.set_aside if job.reason == UNMEASURED]


def check_measured(instance: Instance) -> None:
    """Refuse an instance that would be planned without some of its jobs."""
    if waiting := unmeasured(instance):
        raise InputError(
            f"{instance.name}: there are no road times for {listed(site.id for site in waiting)}; "
            "put tsrpp-roads after tsrpp-replan"
        )


def with_unmeasured(instance: Instance) -> Instance:
    """`instance` with the waiting jobs as customers. Its matrices are dropped, for the caller to replace."""
    if not (waiting := unmeasured(instance)):
        return instance
    return replace(
        instance,
        customers=(*instance.customers, *waiting),
        set_aside=tuple(job for job in instance.set_aside if job.reason != UNMEASURED),
        travel=Travel("great-circle", source=instance.travel.source, cv=instance.travel.cv),
    )
