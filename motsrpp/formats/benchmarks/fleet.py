"""The vehicles of a benchmark: how many there are, and the hours of their depot."""

from dataclasses import replace
from typing import Any

import numpy as np

from motsrpp.errors import InputError, listed
from motsrpp.formats.benchmarks.number_lines import counted
from motsrpp.model.fleet import with_free_fleet
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_TECHNICIANS


def with_hours(instance: Instance, opens: float, closes: float) -> Instance:
    """`instance` with a depot that `opens` and `closes`.

    Where all set out at 0 and nothing else limits a day, the closing time is just the shift.
    """
    if opens or instance.flexible_start:
        return replace(instance, start=opens or None, finish=closes)
    return replace(instance, shift=closes)


def with_closing_time(instance: Instance) -> Instance:
    """A benchmark whose routes may set out later: a shift that stands for a closing time becomes one."""
    if instance.has_windows and instance.finish is None:
        return replace(instance, shift=None, finish=instance.shift)
    return instance


def has_free_fleet(instance: Instance) -> bool:
    """Whether the fleet of a benchmark was sized by its loads, and not by its file."""
    return instance.capacity is not None and instance.technicians == with_free_fleet(instance).technicians


def with_fleet_of(instance: Instance, count: int) -> Instance:
    """A benchmark with `count` vehicles: the first of its own, which are repeated if there are too few."""
    fleet = instance.technicians
    models = [index % len(fleet) for index in range(counted("technicians", count, MAX_TECHNICIANS))]
    team = tuple(replace(fleet[model], name=str(number)) for number, model in enumerate(models, 1))

    def repinned(site: Site) -> Site:
        pins = set(site.technicians)
        names = tuple(str(number) for number, model in enumerate(models, 1) if fleet[model].name in pins)
        if not names:
            raise InputError(
                f"only vehicle {listed(site.technicians)} may serve {site.id}; "
                f"give at least {site.technicians[0]} technicians"
            )
        return replace(site, technicians=names)

    customers = tuple(repinned(site) if site.technicians else site for site in instance.customers)
    homes = [instance.vehicle_types[model].first_node for model in models if fleet[model].depot]
    nodes = [*range(instance.size + 1 + bool(instance.end)), *homes]
    matrices = instance.travel.matrices
    cut: dict[str, Any] = {name: matrix[np.ix_(nodes, nodes)] for name, matrix in matrices.items()}
    return replace(instance, technicians=team, customers=customers, travel=replace(instance.travel, **cut))
