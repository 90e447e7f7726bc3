"""The best place in a plan for one more job, for many jobs at once."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.analysis.screening import Indices, Screen
from motsrpp.model.eligibility import charge_table
from motsrpp.model.features import ELIGIBILITY
from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.travel import Floats

_PAIRS_AT_ONCE = 2**16  # of a job and a place; keeps the arrays in the processor's cache


class Breach(NamedTuple):
    """A broken rule, named as `evaluate` names it. For a window, `value` is when `node` is reached."""

    rule: str
    value: float
    limit: float
    node: int = 0


class Insertion(NamedTuple):
    """One job put after the first `position` stops of a technician's route."""

    technician: int
    position: int
    added_cost: float
    day: Schedule  # with the job
    before: Schedule | None  # without it; None for someone who is idle
    breaches: tuple[Breach, ...]

    @property
    def fits(self) -> bool:
        """Whether the route keeps every rule, and the plan its cost limit."""
        return not self.breaches

    @property
    def added_duration(self) -> float:
        """How much longer the day becomes."""
        return self.day.duration - (self.before.duration if self.before else 0)


def best_insertions(
    instance: Instance, routes: Mapping[int, Route], jobs: Sequence[int]
) -> Iterator[Insertion | None]:
    """For each of `jobs`, the place that keeps the rules and adds least cost; failing that, a near miss.

    `routes` is the whole plan, by technician. One with an empty route is called out only when no
    working one has room. None means that skills, pins or dates bar them all.
    O(jobs × stops) in arrays, after which `schedule` times the places that may fit, cheapest first.
    """
    plan = _Plan(instance, routes)
    step = max(1, _PAIRS_AT_ONCE // len(plan.screen.owners))
    for first in range(0, len(jobs), step):
        yield from plan.best(np.array(jobs[first : first + step], dtype=np.intp))


class _Plan:
    def __init__(self, instance: Instance, routes: Mapping[int, Route]) -> None:
        self.instance, self.routes = instance, routes
        self.screen = Screen(instance, routes)
        self.days = {who: schedule(instance, route, who) for who, route in routes.items() if len(route)}
        self.loads = {who: math.fsum(instance.demands[route].data) for who, route in routes.items()}
        self.spent = sum(day.cost for day in self.days.values())
        self.charges = charge_table(instance) if instance.features & ELIGIBILITY else None
        self.places = [len(route) + 1 for route in routes.values()]
        self.is_idle = np.repeat(np.equal(self.places, 1), self.places)

    def best(self, jobs: Indices) -> Iterator[Insertion | None]:
        added, missed = self.screen.bounds(jobs)
        if self.instance.max_cost is not None:
            missed = np.maximum(missed, self.spent + added - padded(self.instance.max_cost))
        allowed, roomy = (np.repeat(mask, self.places, axis=1) for mask in self._by_route(jobs))
        return map(self._best_for, jobs.tolist(), added, missed, allowed, allowed & roomy)

    def _by_route(self, jobs: Indices) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Which routes may take each job, and which have the capacity and a job to spare."""
        allowed, roomy = np.ones((2, len(jobs), len(self.routes)), dtype=bool)
        for column, (who, route) in enumerate(self.routes.items()):
            vehicle = self.instance.vehicle_types[who]
            if self.charges:
                allowed[:, column] = np.isfinite(self.charges[vehicle][jobs])
            if vehicle.max_jobs is not None and len(route) >= vehicle.max_jobs:
                roomy[:, column] = False
            elif vehicle.capacity is not None:
                roomy[:, column] = self.loads[who] + self.instance.demands[jobs] <= padded(vehicle.capacity)
        return allowed, roomy

    def _best_for(
        self, job: int, added: Floats, missed: Floats, allowed: NDArray[np.bool_], roomy: NDArray[np.bool_]
    ) -> Insertion | None:
        hopeful, tried = roomy & (missed == 0), []
        for is_called_out in (False, True):
            costs = np.where(hopeful & (self.is_idle == is_called_out), added, np.inf)
            while costs[place := int(costs.argmin())] < np.inf:
                tried.append(self._timed(job, place, added))
                if tried[-1].fits:
                    return tried[-1]
                costs[place] = np.inf
        if len(others := np.flatnonzero((roomy if roomy.any() else allowed) & ~hopeful)):
            nearest = others[missed[others] == missed[others].min()]
            tried.append(self._timed(job, int(nearest[added[nearest].argmin()]), added))
        return min(
            tried, key=lambda one: max((b.value - b.limit for b in one.breaches), default=0), default=None
        )

    def _timed(self, job: int, place: int, added: Floats) -> Insertion:
        who, position = int(self.screen.owners[place]), int(self.screen.positions[place])
        route, cost = self.routes[who], float(added[place])
        day = schedule(self.instance, np.concatenate((route[:position], [job], route[position:])), who)
        breaches = tuple(self._breaches(job, who, day, cost))
        return Insertion(who, position, cost, day, self.days.get(who), breaches)

    def _breaches(self, job: int, who: int, day: Schedule, added_cost: float) -> Iterator[Breach]:
        vehicle = self.instance.vehicle_types[who]
        yield from _over("jobs", len(self.routes[who]) + 1, vehicle.max_jobs)
        yield from _over("capacity", self.loads[who] + self.instance.nodes[job].demand, vehicle.capacity)
        if day.lateness:
            worst = max(day.visits, key=lambda visit: visit.lateness)
            yield Breach("window", worst.start, worst.start - worst.lateness, worst.node)
        yield from _over("shift", day.duration, vehicle.shift)
        yield from _over("finish", day.finish, vehicle.finish)
        yield from _over("cost", self.spent + added_cost, self.instance.max_cost)


def _over(rule: str, value: float, limit: float | None) -> Iterator[Breach]:
    if limit is not None and value > padded(limit):
        yield Breach(rule, value, limit)
