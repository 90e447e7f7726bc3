"""Bounds, in arrays, on what one more job does to a plan: most places then need no timing."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.model.features import ADDITIVE, Feature
from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import padded
from motsrpp.model.travel import Floats

Indices = NDArray[np.integer]
ROUNDING = 1e-6  # the bounds add up times in another order than the schedule does

# Under these, a day is never sooner or shorter than its relaxation: several windows become the one
# that encloses them, everyone sets out at their earliest, and the break delays nobody.
SUPPORTED = ADDITIVE | {
    Feature.LATE_START,
    Feature.WINDOWS,
    Feature.SEVERAL_WINDOWS,
    Feature.BREAK,
    Feature.FINISH,
    Feature.FLEXIBLE_START,
    Feature.PACE,
    Feature.URGENCY,
    Feature.SEVERAL_DAYS,
    Feature.ISSUED,
}


class _Gap(NamedTuple):
    """A leg that a job may be put on. Reaching its end at t, the day is over at max(t + tail, soonest)."""

    leaves: float
    tail: float
    soonest: float
    deadline: float  # the latest t that keeps the windows ahead
    work: float  # the route's travel and service, less this leg
    last_opening: float  # of the route's windows
    latest_begin: float
    begin: float
    shift: float
    finish: float
    pace: float
    break_length: float
    break_latest: float


class Screen:
    """Every place in some routes, side by side: `owners` says whose each is, and `positions` where."""

    def __init__(self, instance: Instance, routes: Mapping[int, Route]) -> None:
        self.instance = instance
        vehicles = [instance.vehicle_types[who] for who in routes]
        # An open day's last leg leads nowhere: the depot stands in, and travel to it counts as 0.
        paths = [
            [vehicle.first_node, *route.tolist(), vehicle.last_node or 0]
            for vehicle, route in zip(vehicles, routes.values(), strict=True)
        ]
        counts = np.array([len(path) - 1 for path in paths])
        self.owners = np.repeat(list(routes), counts)
        self.positions = np.concatenate([np.arange(count) for count in counts])
        self._stops = np.concatenate(paths)
        self._origins = np.arange(counts.sum()) + np.repeat(np.arange(len(paths)), counts)
        self._real = np.ones(counts.sum())
        self._real[counts.cumsum() - 1] = [vehicle.last_node is not None for vehicle in vehicles]
        driven = self._real * np.repeat(counts > 1, counts)  # a technician without a job stays at home
        ends = self._stops[self._origins], self._stops[self._origins + 1]
        self._lengths = instance.distance(*ends) * driven
        times = np.split(instance.travel_time(*ends) * driven, counts.cumsum()[:-1])
        gaps = [
            gap
            for (who, route), legs in zip(routes.items(), times, strict=True)
            for gap in _gaps(instance, who, route, legs.tolist())
        ]
        self._gaps = dict(zip(_Gap._fields, np.array(gaps, dtype=np.float64).T.copy(), strict=True))
        self._is_bounded = instance.features <= SUPPORTED and any(
            np.isfinite(self._gaps[limit]).any() or instance.has_windows for limit in ("shift", "finish")
        )

    def bounds(self, jobs: Indices) -> tuple[Floats, Floats]:
        """For each job and place: the cost added, and the least time by which the route misses a rule."""
        travel = self.instance.travel
        there, onward = self._legs(jobs, self.instance.distance, travel.distances is None)
        added = there + onward - self._lengths
        if not self._is_bounded:
            return added, np.zeros_like(added)
        if travel.durations is None:
            return added, self._missed(jobs, there * travel.pace, onward * travel.pace)
        return added, self._missed(jobs, *self._legs(jobs, self.instance.travel_time, False))

    def _legs(self, jobs: Indices, measure: Callable[..., Floats], symmetric: bool) -> tuple[Floats, Floats]:
        outward = measure(jobs[:, None], self._stops)
        inward = outward if symmetric else measure(self._stops, jobs[:, None])
        return inward.take(self._origins, axis=1), outward.take(self._origins + 1, axis=1) * self._real

    def _missed(self, jobs: Indices, there: Floats, onward: Floats) -> Floats:
        gap = self._gaps
        opens, closes, last_opening = _openings(self.instance, jobs)[:, :, None]
        service = self.instance.services[jobs, None] * gap["pace"]
        start = np.maximum(gap["leaves"] + there, opens)
        arrival = start + service + onward
        finish = np.maximum(arrival + gap["tail"], gap["soonest"])
        work = gap["work"] + there + service + onward
        latest_begin = unbroken_begin = gap["begin"]
        if self.instance.flexible_start:
            # Nobody sets out after a window has closed, nor later than it takes to do away with all waiting.
            latest_begin = np.minimum(closes, gap["latest_begin"])
            unbroken_begin = np.clip(
                np.maximum(last_opening, gap["last_opening"]), gap["begin"], latest_begin
            )
        if self.instance.has_breaks:
            is_owed = (unbroken_begin <= gap["break_latest"]) & (finish > gap["break_latest"] + ROUNDING)
            work += is_owed * gap["break_length"]
        over = np.maximum(
            np.maximum(work, finish - latest_begin) - gap["shift"],
            np.maximum(finish, gap["begin"] + work) - gap["finish"],
        )
        late = np.maximum(start - closes, arrival - gap["deadline"])
        return np.maximum(np.maximum(over, late) - ROUNDING, 0)


def _gaps(instance: Instance, who: int, route: Route, times: list[float]) -> list[_Gap]:
    vehicle = instance.vehicle_types[who]
    openings, closings, last_openings = _openings(instance, route).tolist()
    services = (instance.services[route] * vehicle.pace).tolist()
    stops = list(zip(openings, closings, services, strict=True))
    leaves = [float(vehicle.begin)]
    for (opens, _, service), time in zip(stops, times, strict=False):
        leaves.append(max(leaves[-1] + time, opens) + service)
    ahead = [(0.0, 0.0, math.inf)]
    for (opens, closes, service), time in zip(reversed(stops), reversed(times), strict=False):
        tail, soonest, deadline = ahead[-1]
        tail += service + time
        ahead.append((tail, max(soonest, opens + tail), min(closes, deadline - service - time)))
    work, rest = sum(times) + sum(services), vehicle.rest
    latest_begin = min(closings, default=math.inf) if vehicle.flexible else vehicle.begin
    shared = (
        *(max(last_openings, default=0), latest_begin, vehicle.begin),
        *(_most(vehicle.shift), _most(vehicle.finish), vehicle.pace),
        *((rest.length, rest.latest - (instance.start or 0)) if rest else (0, 0)),
    )
    return [
        _Gap(left, *rest_of_day, work - time, *shared)
        for left, rest_of_day, time in zip(leaves, reversed(ahead), times, strict=True)
    ]


def _openings(instance: Instance, nodes: Indices) -> Floats:
    """Three rows: when each of `nodes` first opens, last closes, and last opens."""
    start = instance.start or 0
    rows = [
        (
            max(0.0, (site.earliest or 0) - start),
            _most(None if site.latest is None else site.latest - start),
            (site.spans[-1].earliest or 0) - start,
        )
        for site in map(instance.nodes.__getitem__, nodes.tolist())
    ]
    return np.array(rows, dtype=np.float64).reshape(-1, 3).T


def _most(limit: float | None) -> float:
    return math.inf if limit is None else padded(limit)
