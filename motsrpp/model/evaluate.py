"""The plain evaluator: the reference that tsrpp-check uses and that the kernels are tested against."""

import datetime
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from motsrpp.errors import InputError, listed
from motsrpp.model.eligibility import bars, is_as_issued
from motsrpp.model.features import ELIGIBILITY
from motsrpp.model.instance import NO_ROUTE, Instance, Route
from motsrpp.model.objectives import padded, tidy
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.solution import Solution
from motsrpp.model.team import VehicleType


class Violation(NamedTuple):
    """A broken rule, and a clause that says how.

    The rules are window, skill, technician, date, due, shift, finish, capacity, jobs, cost and required.
    """

    rule: str
    text: str


class Evaluation(NamedTuple):
    """A solution with its true figures, each route's schedule, and the rules that it breaks."""

    solution: Solution
    schedules: tuple[Schedule, ...]
    violations: tuple[Violation, ...]


def evaluate(
    instance: Instance,
    routes: Sequence[ArrayLike],
    technicians: Sequence[int] | None = None,
    *,
    timer: Callable[[Instance, Route, int], Schedule] = schedule,
) -> Evaluation:
    """Recompute everything from `routes`, which hold node numbers. O(stops).

    `technicians` says whose each route is; by default they go to the first ones, in order.
    `timer` may stand in for `schedule`, to remember routes that many plans share.
    """
    arrays = tuple(np.asarray(route, dtype=np.int32) for route in routes)
    team = tuple(range(len(arrays)) if technicians is None else technicians)
    check_routes(instance, arrays, team)
    schedules = tuple(timer(instance, route, who) for route, who in zip(arrays, team, strict=True))
    latency = sum(day.latency for day in schedules)
    risk = None
    if instance.gamma is not None:
        variance = sum(
            _latency_variance(instance, route, who) for route, who in zip(arrays, team, strict=True)
        )
        risk = latency + instance.gamma * math.sqrt(variance)
    days = [(instance.vehicle_types[who], day) for who, day in zip(team, schedules, strict=True)]
    solution = solution_of(
        instance,
        arrays,
        team,
        cost=sum(day.cost for day in schedules),
        latency=latency,
        profit=math.fsum(instance.profits[stops_of(arrays)].data),
        duration=max((day.duration for day in schedules), default=0),
        risk=risk,
        expense=math.fsum(vehicle.rates.expense(day.cost, day.duration) for vehicle, day in days),
        changes=len(instance.issued_nodes) - sum(_kept_as_issued(instance, *day) for day in days),
    )
    return Evaluation(solution, schedules, tuple(_violations(instance, solution, schedules)))


def check_routes(instance: Instance, routes: Sequence[Route], technicians: Sequence[int]) -> None:
    """Refuse routes that are no plan of `instance` at all. Kernels would read outside their memory."""
    team = len(instance.technicians)
    if len(routes) != len(technicians) or len({who for who in technicians if 0 <= who < team}) < len(routes):
        raise InputError(f"give each route a technician of its own, numbered from 0 to {team - 1}")
    if not (routes or instance.best_effort) or not all(map(len, routes)):
        raise InputError("a route is empty; serve at least one customer")
    stops = stops_of(routes)
    if routes and (stops.min() < 1 or stops.max() > instance.size or np.bincount(stops).max() > 1):
        raise InputError(f"routes must hold node numbers from 1 to {instance.size}, each at most once")


def stops_of(routes: Sequence[Route]) -> Route:
    """The customers of all `routes`, of which there may be none."""
    return np.concatenate((NO_ROUTE, *routes))


def solution_of(
    instance: Instance,
    routes: tuple[Route, ...],
    technicians: tuple[int, ...],
    *,
    cost: float,
    latency: float,
    profit: float,
    duration: float,
    risk: float | None = None,
    expense: float = 0,
    changes: float = 0,
) -> Solution:
    """A solution from raw sums: tidied, and with the figures that follow from them."""
    latency, profit = tidy(latency), tidy(profit)
    return Solution(
        routes,
        tidy(cost),
        latency,
        profit,
        tidy(duration),
        revenue=tidy(profit - latency),
        served=sum(map(len, routes)),
        technicians=technicians,
        risk=None if risk is None else tidy(risk),
        net=tidy(profit - tidy(expense)) if instance.has_rates else None,
        changes=round(changes) if instance.has_changes else None,
        missed=required_left_out(instance, routes) if instance.best_effort else (),
        dates=dates_of(instance, technicians) if instance.dates else (),
    )


def required_left_out(instance: Instance, routes: Sequence[Route]) -> tuple[int, ...]:
    """The required customers that are on none of `routes`."""
    served = set(stops_of(routes).tolist()) if instance.required_nodes else set()
    return tuple(node for node in instance.required_nodes if node not in served)


def dates_of(instance: Instance, technicians: Sequence[int]) -> tuple[datetime.date, ...]:
    """The date of each of `technicians`; none, if the plan is not dated."""
    return tuple(date for who in technicians if (date := instance.vehicle_types[who].date))


def _kept_as_issued(instance: Instance, vehicle: VehicleType, day: Schedule) -> int:
    visits = day.visits if instance.issued_nodes else ()
    return sum(is_as_issued(instance, vehicle, instance.nodes[visit.node], visit.start) for visit in visits)


def _latency_variance(instance: Instance, route: Route, technician: int) -> float:
    """A leg that r customers wait for adds r² times its variance."""
    origins = np.concatenate(([instance.vehicle_types[technician].first_node], route[:-1]))
    waiting = np.arange(len(route), 0, -1)
    return math.fsum((waiting**2 * instance.variance(origins, route)).data)


def _violations(instance: Instance, solution: Solution, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    for route, who, day in zip(solution.routes, solution.technicians, schedules, strict=True):
        whose = f" on the route of {instance.technicians[who].name}" if len(instance.technicians) > 1 else ""
        whose += f" on {instance.technicians[who].date}" if len(instance.dates) > 1 else ""
        for rule, text in _route_violations(instance, route, instance.vehicle_types[who], day):
            yield Violation(rule, text + whose)
    yield from _over("cost", "cost", sum(day.cost for day in schedules), instance.max_cost)
    if not instance.best_effort and (missing := required_left_out(instance, solution.routes)):
        yield Violation(
            "required", f"leaves out required {listed(instance.nodes[node].id for node in missing)}"
        )


def _route_violations(
    instance: Instance, route: Route, vehicle: VehicleType, day: Schedule
) -> Iterator[Violation]:
    if day.lateness or instance.features & ELIGIBILITY:
        yield from _stop_violations(instance, vehicle, day)
    yield from _over("shift", "duration", day.duration, vehicle.shift)
    if vehicle.finish is not None and day.finish > padded(vehicle.finish):
        yield Violation("finish", f"finishes late by {day.finish - vehicle.finish:.6g}")
    if vehicle.capacity is not None:
        yield from _over("capacity", "load", math.fsum(instance.demands[route].data), vehicle.capacity)
    yield from _over("jobs", "a job count of", len(route), vehicle.max_jobs)


def _stop_violations(instance: Instance, vehicle: VehicleType, day: Schedule) -> Iterator[Violation]:
    for visit in day.visits:
        site = instance.nodes[visit.node]
        if visit.lateness:
            yield Violation("window", f"starts {site.id} late by {visit.lateness:.6g}")
        for rule, how in bars(instance, vehicle, site):
            yield Violation(rule, f"serves {site.id} {how}")


def _over(rule: str, name: str, value: float, limit: float | None) -> Iterator[Violation]:
    if limit is not None and value > padded(limit):
        yield Violation(rule, f"has {name} {tidy(value)}, over the limit of {tidy(limit)}")
