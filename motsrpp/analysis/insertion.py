"""The cheapest place for one more job on a route, for many jobs at once."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import schedule
from motsrpp.model.travel import Floats

Indices = NDArray[np.integer]
_PAIRS_AT_ONCE = 2**16  # of a job and a leg; keeps the arrays in the processor's cache


class Insertion(NamedTuple):
    """One job put after the first `position` stops of a route."""

    position: int
    added_cost: float
    added_duration: float
    duration: float  # of the route with the job
    late: int  # a customer who would be served late; 0 when there is none
    fits: bool  # every window, the shift and the cost limit are kept


def cheapest_insertions(
    instance: Instance, route: Route, jobs: Indices, spent: float, technician: int = 0
) -> list[Insertion]:
    """For each of `jobs`, the place that adds least cost and keeps the rules; failing that, least cost.

    `spent` is the cost of the whole solution. `route` may be empty. O(jobs × stops), in arrays;
    with a break, the promising places are timed one by one. Skills, capacity and the limit on jobs
    do not depend on the place, and are left to the caller.
    """
    legs = _Legs(instance, route, spent, technician)
    step = max(1, _PAIRS_AT_ONCE // (len(route) + 1))
    return [found for first in range(0, len(jobs), step) for found in legs.best(jobs[first : first + step])]


class _Legs:
    """A route's legs. Each knows when it is left, and what arriving later does to the rest of the day."""

    def __init__(self, instance: Instance, route: Route, spent: float, technician: int) -> None:
        self.instance, self.route, self.spent = instance, route, spent
        self.technician, self.vehicle = technician, instance.vehicle_types[technician]
        # An open day's last leg leads nowhere: the depot stands in, and travel to it counts as 0.
        self.path = np.array([self.vehicle.first_node, *route.tolist(), self.vehicle.last_node or 0])
        self.real = np.ones(len(route) + 1)
        self.real[-1] = self.vehicle.last_node is not None
        self.lengths = instance.distance(self.path[:-1], self.path[1:]) * self.real
        times = instance.travel_time(self.path[:-1], self.path[1:]) * self.real
        if not len(route):
            self.lengths[0] = times[0] = 0  # a technician without a job stays at home
        self.duration = schedule(instance, route, technician).duration if len(route) else 0.0
        self._look_along(times.tolist())

    def best(self, jobs: Indices) -> Iterator[Insertion]:
        """The insertion of each job."""
        added = self._added_cost(jobs)
        rows = np.arange(len(jobs))
        places = added.argmin(axis=1)
        durations, late = self._timed(jobs, places)
        retry = rows[~self._fits(0.0, durations, late) | bool(self.instance.rest)]
        if len(retry) and not self.instance.duration_follows_cost:
            timed = self._timed(jobs[retry, None], np.arange(added.shape[1]))
            costs = np.where(self._fits(added[retry], *timed), added[retry], np.inf)
            if self.instance.rest:
                yield from map(self._with_break, jobs.tolist(), added, costs)
                return
            places[retry] = np.where(np.isfinite(costs.min(axis=1)), costs.argmin(axis=1), places[retry])
            durations, late = self._timed(jobs, places)
        cost = added[rows, places]
        columns = (
            places,
            cost,
            durations - self.duration,
            durations,
            late,
            self._fits(cost, durations, late),
        )
        yield from map(Insertion, *(column.tolist() for column in columns))

    def _look_along(self, times: list[float]) -> None:
        """Without a break, a day that reaches a leg's end at t finishes at max(t + `tail`, `soonest`).

        It keeps its windows if t is at most `deadline`, which the customer `binding` sets.
        """
        stops = list(zip(self.route.tolist(), *self._rules_of(self.route).tolist(), strict=True))
        leaves = [float(self.vehicle.begin)]
        for (_, opens, _, service), time in zip(stops, times, strict=False):
            leaves.append(max(leaves[-1] + time, opens) + service)
        ahead = [(0.0, 0.0, math.inf, 0)]
        for (node, opens, closes, service), time in zip(reversed(stops), reversed(times), strict=False):
            tail, soonest, deadline, binding = ahead[-1]
            tail, deadline = tail + service + time, deadline - service - time
            deadline, binding = min((closes, node), (deadline if opens <= deadline else -math.inf, binding))
            ahead.append((tail, max(soonest, opens + tail), deadline, binding))
        self.leaves = np.array(leaves)
        self.tail, self.soonest, self.deadline, self.binding = map(np.array, zip(*ahead[::-1], strict=True))

    def _rules_of(self, nodes: Indices) -> Floats:
        """When each of `nodes` opens and closes, and its service time: three arrays shaped like it."""
        start = self.instance.start or 0
        rows = [
            (
                max(0.0, (site.earliest or 0) - start),
                math.inf if site.latest is None else padded(site.latest - start),
                site.service,
            )
            for site in map(self.instance.nodes.__getitem__, nodes.ravel().tolist())
        ]
        return np.array(rows, dtype=np.float64).T.reshape(3, *nodes.shape)

    def _added_cost(self, jobs: Indices) -> Floats:
        onward = self.instance.distance(jobs[:, None], self.path)
        symmetric = self.instance.travel.distances is None
        there = onward if symmetric else self.instance.distance(self.path, jobs[:, None])
        return there[:, :-1] + onward[:, 1:] * self.real - self.lengths

    def _timed(self, jobs: Indices, places: Indices) -> tuple[Floats, Indices]:
        """The day's length and who is late, without a break. `jobs` and `places` broadcast."""
        opens, closes, service = self._rules_of(jobs)
        start = np.maximum(self.leaves[places] + self.instance.travel_time(self.path[places], jobs), opens)
        arrival = start + service + self.instance.travel_time(jobs, self.path[places + 1]) * self.real[places]
        late = np.where(
            start > closes, jobs, np.where(arrival > self.deadline[places], self.binding[places], 0)
        )
        return np.maximum(arrival + self.tail[places], self.soonest[places]) - self.vehicle.begin, late

    def _fits(self, added_cost: Floats | float, duration: Floats | float, late: Indices | int) -> NDArray:
        shift, budget = (
            math.inf if limit is None else padded(limit)
            for limit in (self.vehicle.shift, self.instance.max_cost)
        )
        return np.asarray((late == 0) & (duration <= shift) & (self.spent + added_cost <= budget))

    def _with_break(self, job: int, added: Floats, costs: Floats) -> Insertion:
        """A break only delays, so just the places that fit without it, with finite `costs`, can fit."""
        for place in np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()].tolist():
            if (found := self._scheduled(job, place, added)).fits:
                return found
        return self._scheduled(job, int(added.argmin()), added)

    def _scheduled(self, job: int, place: int, added: Floats) -> Insertion:
        day = schedule(self.instance, np.insert(self.route, place, job), self.technician)
        late = next((visit.node for visit in day.visits if visit.lateness), 0)
        cost = float(added[place])
        fits = bool(self._fits(cost, day.duration, late))
        return Insertion(place, cost, day.duration - self.duration, day.duration, late, fits)
