"""The places in some routes where one more job is worth timing."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motsrpp.analysis.screening import Screen
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.site import Site

Routes = Mapping[int, list[int]]  # by technician


class Gap(NamedTuple):
    """The job would follow `position` stops of `route`. `added_cost` is the growth of the route's cost."""

    added_cost: float
    technician: int
    position: int
    route: list[int]


def gaps(instance: Instance, routes: Routes, job: int) -> Iterator[Gap]:
    """Every place that bounds on load and time do not rule out."""
    roomy = {who: route for who, route in routes.items() if _has_room(instance, who, [*route, job])}
    if not roomy:
        return
    screen = Screen(instance, {who: np.array(route, dtype=np.int32) for who, route in roomy.items()})
    added, missed = screen.bounds(np.array([job]))
    for place in np.flatnonzero(missed[0] == 0).tolist():
        who = int(screen.owners[place])
        yield Gap(float(added[0, place]), who, int(screen.positions[place]), roomy[who])


def with_deadlines(instance: Instance) -> Instance:
    """`instance` with each issued visit's window closing at the tolerance, so that `gaps` sees that too."""

    def closing(site: Site) -> Site:
        if site.issued is None:
            return site
        latest = min(math.inf if site.latest is None else site.latest, site.issued.start + instance.tolerance)
        return replace(site, windows=(), latest=max(latest, site.earliest or 0))

    return replace(instance, customers=tuple(map(closing, instance.customers)))


def _has_room(instance: Instance, who: int, route: list[int]) -> bool:
    vehicle = instance.vehicle_types[who]
    if vehicle.max_jobs is not None and len(route) > vehicle.max_jobs:
        return False
    return vehicle.capacity is None or math.fsum(instance.demands[route].data) <= padded(vehicle.capacity)
