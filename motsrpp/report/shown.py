"""Plans as they are shown. A re-plan is shown as its whole day, with the visits already made."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.analysis.arrivals import Range, arrival_ranges, later_departure, whole_day_ranges
from motsrpp.analysis.whole_day import Past
from motsrpp.model.evaluate import Evaluation, evaluate
from motsrpp.model.instance import Instance, Route
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.site import Site
from motsrpp.model.solution import Solution


class Driven(NamedTuple):
    """A route, and whose it is. One with a past carries its `day`, which its stops alone do not give."""

    stops: Route
    technician: int
    day: Schedule | None = None

    @property
    def key(self) -> tuple[bytes, int]:
        """The same for equal routes, of which a team's front has many."""
        return self.stops.tobytes(), self.technician


class Shown:
    """`planned` is the stream's instance. `instance` has its customers, then the jobs of its past."""

    def __init__(self, planned: Instance, solutions: Sequence[Solution]) -> None:
        self.planned, self.solutions, self.past = planned, solutions, Past(planned)
        self.instance = self.past.instance
        self._schedules: dict[tuple[bytes, int], Schedule] = {}
        self._whole_routes: dict[tuple[bytes, int], Driven] = {}
        self._whole_ranges: dict[tuple[bytes, int], Sequence[Range | None]] = {}
        self.plans = [self._whole(plan) for plan in solutions] if planned.history else solutions

    @cached_property
    def sites(self) -> list[Site]:
        """The nodes, then the jobs set aside that still need a visit."""
        return [*self.instance.nodes, *(job.site for job in self.instance.set_aside if not job.is_closed)]

    def evaluated(self, plan: Solution) -> Evaluation:
        """A plan of the stream, recomputed."""
        return evaluate(self.planned, plan.routes, plan.technicians, timer=self._timed)

    def routes_of(self, plan: Solution) -> list[Driven]:
        """The routes of one of `plans`."""
        routes = list(map(Driven, plan.routes, plan.technicians))
        return [self._whole_routes[route.key] for route in routes] if self.planned.history else routes

    def path_of(self, route: Driven) -> NDArray[np.int64]:
        """The nodes from where the technician sets out to where the day ends."""
        if route.day:
            return np.array([route.day.first_node, *(visit.node for visit in route.day.visits)])
        vehicle = self.instance.vehicle_types[route.technician]
        ending = [] if vehicle.last_node is None else [vehicle.last_node]
        return np.concatenate(([vehicle.first_node], route.stops, ending)).astype(np.int64)

    def schedule_of(self, route: Driven) -> Schedule:
        """When everything on `route` happens."""
        return route.day or self._schedules.get(route.key) or schedule(self.planned, *route[:2])

    def ranges_of(self, route: Driven) -> Sequence[Range | None]:
        """The range of each arrival on `route`, where travel times are uncertain; None for a past one."""
        if route.day:
            return self._whole_ranges[route.key]
        return arrival_ranges(self.planned, self.schedule_of(route), route.technician)

    def later_departure(self, day: Schedule, technician: int) -> float | None:
        """When someone who has not yet set out may leave, so as not to wait at the first door."""
        return None if self.past.stops[technician] else later_departure(self.instance, day, technician)

    def _timed(self, instance: Instance, stops: Route, technician: int) -> Schedule:
        key = Driven(stops, technician).key
        if key not in self._schedules:
            self._schedules[key] = schedule(instance, stops, technician)
        return self._schedules[key]

    def _whole(self, plan: Solution) -> Solution:
        found = self.evaluated(plan)
        whole = self.past.whole_day(found)
        solution, ranges = whole.found.solution, whole_day_ranges(self.planned, found, whole)
        for route in map(Driven, solution.routes, solution.technicians, whole.found.schedules):
            self._whole_routes[route.key], self._whole_ranges[route.key] = route, ranges[route.technician]
        return solution
