"""The whole day of a re-plan: what the instance remembers, and then the visits still to come."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from motsrpp.analysis.replanning.issued import shifts_of
from motsrpp.analysis.replanning.progress import way_home
from motsrpp.analysis.replanning.replan import history_of
from motsrpp.model.evaluate import Evaluation, solution_of
from motsrpp.model.history import History, PastStop, State
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import DAY, Schedule, Visit
from motsrpp.model.travel import Travel

_NOWHERE = -1  # the node of a leg that leads to no visit
_DAYS_REMEMBERED = 5_000  # the plans of a front share most of their routes


class WholeDay(NamedTuple):
    """A plan to be shown as any other is. Read its times from `found`: `evaluate` would give others.

    `instance` has the first plan's team and dates. Its customers are the re-plan's, under the same
    node numbers, and then the jobs that have had their visit. `states` has the nodes of those.
    """

    instance: Instance
    found: Evaluation
    states: Mapping[int, State]
    absent: frozenset[int]  # among the technicians of `instance`


class Past:
    """What all the plans of one instance share. It is worked out once, for fronts of many."""

    def __init__(self, instance: Instance) -> None:
        history = history_of(instance)
        shown = [stop for stop in history.stops if stop.site]
        self.replanned = instance
        self.instance = _whole_instance(instance, history, shown) if instance.history else instance
        nodes = {id(stop): node for node, stop in enumerate(shown, instance.size + 1)}
        self.states = {nodes[id(stop)]: stop.state for stop in shown}
        shifts, stops = history.shifts, history.stops_by_shift
        self.absent = frozenset(who for who, shift in enumerate(shifts) if shift in history.absent)
        later = {shift: who for who, shift in enumerate(shifts_of(instance))}
        # All three are by the technicians of the whole instance.
        self.continued_by = [later.get(shift) for shift in shifts]
        self.stops = [stops.get(shift, []) for shift in shifts]
        self.legs = [[self._leg(stop, nodes.get(id(stop))) for stop in day] for day in self.stops]
        self._day = lru_cache(_DAYS_REMEMBERED)(self._joined_day)

    def whole_day(self, found: Evaluation) -> WholeDay:
        """The past, followed by the plan `found` of the re-planned instance."""
        if self.replanned.history is None:
            return WholeDay(self.instance, found, {}, self.absent)
        coming = dict(zip(found.solution.technicians, found.schedules, strict=True))
        days = {
            who: day
            for who, later in enumerate(self.continued_by)
            if (day := self._day(who, later, None if later is None else coming.get(later)))
        }
        routes = {
            who: [v.node for v in day.visits if 1 <= v.node <= self.instance.size]
            for who, day in days.items()
        }
        team = tuple(who for who in days if routes[who])
        served = [node for who in team for node in routes[who] if self.states.get(node) != State.FAILED]
        types = self.instance.vehicle_types
        solution = solution_of(
            self.instance,
            tuple(np.array(routes[who], dtype=np.int32) for who in team),
            team,
            cost=math.fsum(day.cost for day in days.values()),
            latency=math.fsum(day.latency for day in days.values()),
            profit=math.fsum(self.instance.nodes[node].profit for node in served),
            duration=max((day.duration for day in days.values()), default=0),
            expense=math.fsum(types[who].rates.expense(day.cost, day.duration) for who, day in days.items()),
        )
        solution = replace(solution, served=len(served), changes=found.solution.changes)
        whole = Evaluation(solution, tuple(days[who] for who in team), found.violations)
        return WholeDay(self.instance, whole, self.states, self.absent)

    def _leg(self, stop: PastStop, node: int | None) -> Visit:
        offset = self.instance.start or 0
        times = (stop.arrival - offset, stop.start - offset, stop.departure - offset)
        break_start = None if stop.break_start is None else stop.break_start - offset
        return Visit(node or _NOWHERE, stop.distance, stop.travel_time, *times, 0, 0, break_start)

    def _joined_day(self, who: int, later: int | None, coming: Schedule | None) -> Schedule | None:
        vehicle, stops = self.instance.vehicle_types[who], self.stops[who]
        ahead = coming.visits if coming else () if later is None else way_home(self.replanned, later, stops)
        legs = self.legs[who] + [
            leg if 1 <= leg.node <= self.replanned.size else leg._replace(node=_NOWHERE) for leg in ahead
        ]
        if not legs:
            return None
        begin = stops[0].left - (self.instance.start or 0) if stops else coming.begin if coming else 0
        visits = [
            visit._replace(latency=self._latency(visit, vehicle.date))
            for visit in _joined(legs, vehicle.last_node)
        ]
        cost, latency = math.fsum(leg.distance for leg in legs), math.fsum(visit.latency for visit in visits)
        finish = visits[-1].departure if visits else legs[-1].departure
        lateness = coming.lateness if coming else 0
        return Schedule(cost, latency, finish, lateness, begin, vehicle.first_node, lambda: visits)

    def _latency(self, visit: Visit, date: datetime.date | None) -> float:
        instance, site = self.instance, self.instance.nodes[visit.node]
        if not 1 <= visit.node <= instance.size:
            return 0
        openings = [max(0, (span.earliest or 0) - (instance.start or 0)) for span in site.spans]
        opened = max((time for time in openings if time <= visit.start + 1e-9), default=visit.start)
        waited = DAY * (date - instance.dates[0]).days if date and not site.date else 0
        return site.urgency * (max(0, visit.start - opened) + waited)


def whole_day(instance: Instance, found: Evaluation) -> WholeDay:
    """The plan `found` with all that came before it. Without a history, these are the two given."""
    return Past(instance).whole_day(found)


def _joined(legs: Iterable[Visit], last_node: int | None) -> list[Visit]:
    """The visits, each with all the legs since the one before, and then the way to `last_node`."""
    visits: list[Visit] = []
    pending: Visit | None = None
    for leg in legs:
        if pending:
            leg = leg._replace(
                distance=pending.distance + leg.distance,
                travel_time=pending.travel_time + leg.travel_time,
                break_start=pending.break_start if leg.break_start is None else leg.break_start,
            )
        pending = leg if leg.node == _NOWHERE else None
        visits += [] if pending else [leg]
    return [*visits, pending._replace(node=last_node)] if pending and last_node is not None else visits


def _whole_instance(instance: Instance, history: History, shown: Sequence[PastStop]) -> Instance:
    past = [stop.site for stop in shown if stop.site]
    ids = {str(site.id) for site in past}
    own_places = sum(bool(one.depot) + bool(one.end) for one in history.team)
    nodes = 1 + instance.size + len(past) + bool(instance.end) + own_places
    return replace(
        instance,
        customers=(*instance.customers, *past),
        set_aside=tuple(job for job in instance.set_aside if str(job.site.id) not in ids),
        technicians=history.team,
        dates=history.dates,
        max_cost=None,
        travel=_padded(instance.travel, instance.size + 1, nodes),
    )


def _padded(travel: Travel, known: int, nodes: int) -> Travel:
    """Matrices of the right size, with zeros past the `known` nodes: the legs are in the schedules."""
    wider: dict[str, Any] = {
        name: np.pad(matrix[:known, :known], (0, nodes - known)) for name, matrix in travel.matrices.items()
    }
    return replace(travel, **wider)
