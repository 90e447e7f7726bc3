"""The plain evaluator: the reference that tsrpp-check uses and that the kernels are tested against."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from motsrpp.errors import InputError, listed
from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import padded, tidy
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.solution import Solution
from motsrpp.model.team import VehicleType


class Violation(NamedTuple):
    """A broken rule (window, skill, shift, capacity, jobs, cost or required), and a clause that says how."""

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
    solution = solution_of(
        arrays,
        team,
        cost=sum(day.cost for day in schedules),
        latency=latency,
        profit=math.fsum(instance.profits[np.concatenate(arrays)].data),
        duration=max(day.duration for day in schedules),
        risk=risk,
    )
    return Evaluation(solution, schedules, tuple(_violations(instance, solution, schedules)))


def check_routes(instance: Instance, routes: Sequence[Route], technicians: Sequence[int]) -> None:
    """Refuse routes that are no plan of `instance` at all. Kernels would read outside their memory."""
    team = len(instance.technicians)
    if len(routes) != len(technicians) or len({who for who in technicians if 0 <= who < team}) < len(routes):
        raise InputError(f"give each route a technician of its own, numbered from 0 to {team - 1}")
    if not routes or not all(map(len, routes)):
        raise InputError("a route is empty; serve at least one customer")
    stops = np.concatenate(routes)
    if stops.min() < 1 or stops.max() > instance.size or np.bincount(stops).max() > 1:
        raise InputError(f"routes must hold node numbers from 1 to {instance.size}, each at most once")


def solution_of(
    routes: tuple[Route, ...],
    technicians: tuple[int, ...] = (0,),
    *,
    cost: float,
    latency: float,
    profit: float,
    duration: float,
    risk: float | None = None,
) -> Solution:
    """A solution from raw sums: tidied, and with the figures that follow from them."""
    latency, profit = tidy(latency), tidy(profit)
    revenue, served = tidy(profit - latency), sum(map(len, routes))
    risk = None if risk is None else tidy(risk)
    return Solution(routes, tidy(cost), latency, profit, tidy(duration), revenue, served, technicians, risk)


def _latency_variance(instance: Instance, route: Route, technician: int) -> float:
    """A leg that r customers wait for adds r² times its variance."""
    origins = np.concatenate(([instance.vehicle_types[technician].first_node], route[:-1]))
    waiting = np.arange(len(route), 0, -1)
    return math.fsum((waiting**2 * instance.variance(origins, route)).data)


def _violations(instance: Instance, solution: Solution, schedules: Sequence[Schedule]) -> Iterator[Violation]:
    for route, who, day in zip(solution.routes, solution.technicians, schedules, strict=True):
        whose = f" on the route of {instance.technicians[who].name}" if len(instance.technicians) > 1 else ""
        for rule, text in _route_violations(instance, route, instance.vehicle_types[who], day):
            yield Violation(rule, text + whose)
    yield from _over("cost", "cost", sum(day.cost for day in schedules), instance.max_cost)
    served = set(np.concatenate(solution.routes).tolist()) if instance.required_nodes else set()
    if missing := [instance.nodes[node].id for node in instance.required_nodes if node not in served]:
        yield Violation("required", f"leaves out required {listed(missing)}")


def _route_violations(
    instance: Instance, route: Route, vehicle: VehicleType, day: Schedule
) -> Iterator[Violation]:
    if day.lateness or instance.has_skills:
        yield from _stop_violations(instance, vehicle, day)
    yield from _over("shift", "duration", day.duration, vehicle.shift)
    if instance.capacity is not None:
        yield from _over("capacity", "load", math.fsum(instance.demands[route].data), instance.capacity)
    yield from _over("jobs", "a job count of", len(route), instance.max_jobs)


def _stop_violations(instance: Instance, vehicle: VehicleType, day: Schedule) -> Iterator[Violation]:
    for visit in day.visits:
        site = instance.nodes[visit.node]
        if visit.lateness:
            yield Violation("window", f"starts {site.id} late by {visit.lateness:.6g}")
        if site.skills and not vehicle.skills.issuperset(site.skills):
            lacking = listed(sorted(set(site.skills) - vehicle.skills))
            yield Violation("skill", f"serves {site.id} without the skill {lacking}")


def _over(rule: str, name: str, value: float, limit: float | None) -> Iterator[Violation]:
    if limit is not None and value > padded(limit):
        yield Violation(rule, f"has {name} {tidy(value)}, over the limit of {tidy(limit)}")
