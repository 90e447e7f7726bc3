"""Making the kernels' plans, and turning flat plans into solutions and back."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from motsrpp.kernels.routes.plan import FIGURES, SEPARATOR, Figures, Plan
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import ABSENT, Moments, Route
from motsrpp.kernels.routes.vehicle_type import VehicleType
from motsrpp.kernels.worklist import new_worklist
from motsrpp.methods.engine.encoding import start_nodes
from motsrpp.model.evaluate import check_routes, solution_of
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Solution

Flat = NDArray[np.int32]  # each technician's customers in turn, with a SEPARATOR between routes
EMPTY_PLAN: Flat = np.zeros(0, dtype=np.int32)
SUMS = 18  # of a route, about
BLOCK_NUMBERS = 6_000_000  # beyond, a row is made alone, and takes memory only as far as it is used


def routes_in(plan: Flat) -> list[Flat]:
    """Each technician's customers. Idle technicians at the end may be missing."""
    first, *others = np.split(plan, np.flatnonzero(plan == SEPARATOR))
    return [first, *(route[1:] for route in others)]


def joined_routes(routes: list[Flat]) -> Flat:
    parts = [part for route in routes for part in (route, [SEPARATOR])]
    return np.concatenate(parts[:-1]).astype(np.int32)


def within_fleet(plan: Flat, fleet: int) -> Flat:
    """`plan` without its shortest routes, so that at most `fleet` are in use."""
    if np.count_nonzero(plan == SEPARATOR) < fleet:
        return plan
    routes = routes_in(plan)
    kept = sorted(range(len(routes)), key=lambda index: -len(routes[index]))[:fleet]
    return joined_routes([route if index in kept else EMPTY_PLAN for index, route in enumerate(routes)])


def flattened(instance: Instance, solution: Solution) -> Flat:
    check_routes(instance, solution.routes, solution.technicians)
    routes = dict(zip(solution.technicians, solution.routes, strict=True))
    return joined_routes(
        [routes.get(technician, EMPTY_PLAN) for technician in range(max(routes, default=0) + 1)]
    )


def solution_from(instance: Instance, plan: Flat, figures: Figures) -> Solution:
    routes = routes_in(plan) if len(instance.technicians) > 1 else [plan]
    working = tuple(technician for technician, route in enumerate(routes) if len(route))
    alike = Feature.UNLIKE_TECHNICIANS not in instance.features
    return solution_of(
        instance,
        tuple(routes[technician] for technician in working),
        tuple(range(len(working))) if alike else working,
        cost=figures.cost,
        latency=figures.latency,
        profit=figures.profit,
        duration=figures.duration,
        risk=None if instance.gamma is None else figures.risk,
        expense=figures.expense,
        changes=figures.changes,
    )


def new_plan(instance: Instance, problem: Problem, fleet: Sequence[VehicleType]) -> Plan:
    """A plan in which everyone is idle."""
    starts, unbounded = start_nodes(instance), np.full(problem.size + 2, math.inf)
    rows = _rows(problem, len(fleet))
    routes = [_new_route(problem, rows, unbounded) for _ in fleet]
    first_idle = np.full(1 + max(vehicle.index for vehicle in fleet), ABSENT)
    for index, (route, vehicle) in reversed(list(enumerate(zip(routes, fleet, strict=True)))):
        route.assign(index=index, vehicle=vehicle, next_alike=first_idle[vehicle.index])
        first_idle[vehicle.index] = index
        route.node[0] = route.draft[0] = starts[instance.vehicle_types[index].first_node]
        route.position[route.node[0]], route.start[0] = 0, vehicle.begin
    owner = routes[0].position
    if len(routes) > 1:
        owner = np.zeros(problem.width, dtype=np.int64)
        owner[1 : problem.size + 1] = ABSENT
    flat = np.zeros(problem.size + len(routes))
    plan = Plan(size=len(routes), routes=routes, owner=owner, flat=flat, figures=np.zeros(FIGURES))
    plan.assign(
        type_count=len(first_idle), first_idle=first_idle, changed=new_worklist(len(routes)), reversible=True
    )
    return plan


def _rows(problem: Problem, routes: int) -> Iterator[np.ndarray]:
    """Endless rows of zeros, an entry a position. In one block, a large team takes few pages of memory."""
    length = problem.size + 2 | 1  # at an even stride, rows would crowd each other out of the cache
    block = SUMS * routes if SUMS * routes * length <= BLOCK_NUMBERS else 1
    while True:
        yield from np.zeros((block, length))


def _new_route(problem: Problem, rows: Iterator[np.ndarray], unbounded: np.ndarray) -> Route:
    """Sums that must be equal for this problem share memory, and are made once."""
    sums = rows.__next__
    route = Route(position=np.full(problem.width, ABSENT))
    route.assign(**{name: sums().view(np.int64) for name in ("node", "draft", "accepted")})
    for name in ("cost", "arrivals", "profit", "priority", "issued", "opens", "load", "moves"):
        setattr(route, name, sums())
    route.assign(latest=sums() if problem.has_windows else unbounded, room=math.inf)
    for name, twin, shared in (
        ("back_cost", "cost", problem.symmetric),
        ("clock", "cost", problem.plain),
        ("back_clock", "cost", problem.plain),
        ("back_arrivals", "arrivals", problem.plain),
        ("start", "clock", not problem.has_windows),
        ("waiting", "arrivals", not problem.has_windows),
    ):
        setattr(route, name, getattr(route, twin) if shared else sums())
    for name in ("moments", "back_moments") if problem.has_variances else ():
        setattr(route, name, Moments(plain=sums(), linear=sums(), square=sums()))
    return route
