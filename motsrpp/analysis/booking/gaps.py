"""The places on a route where one more job may fit: a quick test that rules out only what cannot."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded

_GRACE = 1e-6  # minutes; the bounds add the legs in another order than a schedule does


class Gap(NamedTuple):
    """The job would follow `position` stops of `route`. `added_cost` is the growth of the route's cost."""

    added_cost: float
    technician: int
    position: int
    route: tuple[int, ...]


class _Bounds(NamedTuple):
    opens: float
    closes: float
    service: float


def gaps(instance: Instance, who: int, route: Sequence[int], job: int) -> Iterator[Gap]:
    """Where `job` keeps the limits, the windows and the issued times of `route`, if the break is free.

    O(stops), from each stop's earliest departure and latest start.
    """
    vehicle = instance.vehicle_types[who]
    load = math.fsum(instance.nodes[node].demand for node in (*route, job))
    if vehicle.max_jobs is not None and len(route) >= vehicle.max_jobs:
        return
    if vehicle.capacity is not None and load > padded(vehicle.capacity):
        return
    is_open = vehicle.last_node is None
    path = [vehicle.first_node, *route, job if vehicle.last_node is None else vehicle.last_node]
    ends = ((path[:-1], path[1:]), (path[:-1], job), (job, path[1:]))
    direct, there, onward = (instance.travel_time(*pair).tolist() for pair in ends)
    costs = [instance.distance(*pair).tolist() for pair in ends]
    if is_open:
        direct[-1] = onward[-1] = costs[0][-1] = costs[2][-1] = 0
    if not route:
        costs[0] = [0]  # an idle technician's route costs nothing
    stops, new = [_bounds(instance, who, node) for node in route], _bounds(instance, who, job)
    departures, starts = [vehicle.begin], [_end_of_day(instance, who)]
    for stop, travel in zip(stops, direct, strict=False):
        departures.append(max(departures[-1] + travel, stop.opens) + stop.service)
    for stop, (_, travel) in zip(reversed(stops), reversed(list(pairwise(direct))), strict=True):
        starts.append(min(stop.closes, starts[-1] - travel - stop.service))
    for position, (departure, latest) in enumerate(zip(departures, reversed(starts), strict=True)):
        start = max(departure + there[position], new.opens)
        if start <= min(new.closes, latest - onward[position] - new.service) + _GRACE:
            added = costs[1][position] + costs[2][position] - costs[0][position]
            yield Gap(added, who, position, tuple(route))


def _bounds(instance: Instance, who: int, node: int) -> _Bounds:
    site, offset = instance.nodes[node], instance.start or 0
    closes = math.inf if site.latest is None else site.latest
    closes = min(closes, site.issued.start + instance.tolerance) if site.issued else closes
    return _Bounds(
        (site.earliest or 0) - offset, closes - offset, site.service * instance.vehicle_types[who].pace
    )


def _end_of_day(instance: Instance, who: int) -> float:
    vehicle = instance.vehicle_types[who]
    finish = math.inf if vehicle.finish is None else vehicle.finish
    return (
        finish
        if vehicle.shift is None or instance.flexible_start
        else min(finish, vehicle.begin + vehicle.shift)
    )
