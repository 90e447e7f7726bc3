"""An instance with the caller's job in it, and each technician's day of it alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motsrpp.analysis.replanning.places import node_at, travel_between
from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import Floats, Travel, great_circle

_SAMPLE = 200  # nodes whose trips calibrate an estimate


def with_job(instance: Instance, job: Site) -> Instance:
    """`instance` with `job` as its last customer, and with only what decides whether a route holds."""
    taken = {str(site.id) for site in instance.all_sites}
    name = next(name for number in range(len(taken) + 1) if (name := f"new{number or ''}") not in taken)
    travel = replace(instance.travel, variances=None, cv=None)
    nodes = list(range(len(instance.nodes)))
    nodes.insert(instance.size + 1, node_at(instance, job) or 0)
    travel = travel_between(travel, nodes)
    if is_estimated(instance, job):
        travel = _with_estimates(instance, travel, job, nodes)
    return replace(
        instance,
        customers=(*instance.customers, replace(job, id=name, issued=None)),
        travel=travel,
        objectives=("changes",),
        gamma=None,
        set_aside=(),
        best_effort=True,
    )


def is_estimated(instance: Instance, job: Site) -> bool:
    """Whether the instance has matrices that do not know the place of `job`."""
    return node_at(instance, job) is None


def one_day(instance: Instance, who: int, stops: Sequence[tuple[int, Site]]) -> Instance:
    """The instance of one technician, whose customers are `stops` in order: each a node and its job."""
    vehicle, technician = instance.vehicle_types[who], instance.technicians[who]
    own = ((instance.end, instance.size + 1), (technician.depot, vehicle.first_node))
    bases = [node for site, node in (*own, (technician.end, vehicle.last_node)) if site and node is not None]
    return replace(
        instance,
        customers=tuple(replace(site, technicians=()) if site.technicians else site for _, site in stops),
        technicians=(technician,),
        travel=travel_between(instance.travel, [0, *(node for node, _ in stops), *bases]),
        max_cost=None,
        history=None,
    )


def _with_estimates(instance: Instance, travel: Travel, job: Site, nodes: list[int]) -> Travel:
    """The job's trips are straight lines, stretched as the known trips are in the median."""
    if not instance.geographic:
        raise InputError("the plan's matrices have no row for that place; give the place of one of its jobs")
    new, sample = instance.size + 1, np.arange(0, len(instance.nodes), len(instance.nodes) // _SAMPLE + 1)
    known = great_circle(instance.points[sample, None], instance.points[None, sample])
    straight = great_circle(np.array(job.at), instance.points[nodes])
    straight[new] = 0

    def estimated(name: str, matrix: Floats) -> Floats:
        measured = instance.travel.matrices[name][np.ix_(sample, sample)][known > 0]
        if not measured.size:
            raise InputError("the plan has no trip to estimate from; add the job with tsrpp-replan instead")
        matrix[new] = matrix[:, new] = straight * np.median(measured / known[known > 0])
        return matrix

    matrices: dict[str, Any] = {name: estimated(name, matrix) for name, matrix in travel.matrices.items()}
    return replace(travel, **matrices)
