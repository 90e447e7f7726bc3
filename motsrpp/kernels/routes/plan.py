"""A route for each technician, and what they come to together.

Outside the kernels a plan is flat: each technician's customers in turn, with a 0 between routes.
"""

import math
from typing import ClassVar, NamedTuple

from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import ABSENT, Route, Statistics, cost_of, statistics_of
from motsrpp.kernels.routes.sums import rewrite_route
from motsrpp.kernels.routes.vehicle_type import VehicleType
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.runtime.structs import Case, Floats, Ints, Struct, Structs
from motsrpp.kernels.worklist import Worklist, push

SEPARATOR = 0


class Figures(NamedTuple):
    cost: float
    latency: float
    profit: float
    duration: float
    risk: float
    vehicles: float
    expense: float
    changes: float
    priority: float


FIGURES = len(Figures._fields)
NO_FIGURES = Figures(*[0.0] * FIGURES)


class Plan(Struct):
    size: int
    routes: Structs[Route]
    owner: Ints  # each customer's route, or ABSENT. With one route, its `position` stands in.
    type_count: int
    first_idle: Ints  # of each type: idle routes are tried once a type. ABSENT if all work.
    changed: Worklist  # the routes that may differ from those last accepted
    reversible: bool  # moves may turn segments
    # Running totals.
    served: int
    used: int
    priority: float
    issued: float
    cost: float
    profit: float
    # For Python.
    flat: Ints
    flat_length: int
    figures: Floats
    keeps_limits: bool

    _assumed: ClassVar = {Case.PLAINEST: {"size": 1}}


@inlined
def is_served(plan: Plan, node: int) -> bool:
    """Places that are not customers count as served."""
    return plan.owner[node] != ABSENT


@inlined
def route_of(plan: Plan, node: int) -> Route:
    return plan.routes[plan.owner[node] if plan.size > 1 else 0]


@inlined
def may_pass_shift(plan: Plan) -> bool:
    """Whether a search should hover about the shift, rather than keep within it."""
    return plan.size == 1 and plan.routes[0].vehicle.deadline == math.inf


@kernel
def rewrite(problem: Problem, plan: Plan, route: Route, nodes: Ints, kept: int, count: int) -> None:
    """Keep `route` up to position `kept` and take the rest from `nodes`."""
    if plan.size > 1:
        _hand_over(plan, route, nodes, kept, count)
    stops = route.count
    cost, profit, priority, issued = (
        cost_of(route),
        route.profit[stops],
        route.priority[stops],
        route.issued[stops],
    )
    rewrite_route(problem, route, nodes, kept, count, plan.reversible)
    plan.served += count - stops
    plan.cost = (plan.cost - cost) + cost_of(route)
    plan.profit = (plan.profit - profit) + route.profit[count]
    plan.priority += route.priority[count] - priority
    plan.issued += route.issued[count] - issued
    if (count == 0) != (stops == 0):
        _recount_idle(plan, route)
    route.unchanged, route.changed = min(route.unchanged, kept), True
    push(plan.changed, route.index)


@kernel
def _recount_idle(plan: Plan, route: Route) -> None:
    """`route` has just been emptied, or been given its first stop."""
    plan.used += 1 if route.count else -1
    first = plan.first_idle[route.vehicle.index]
    if route.count == 0 and (first == ABSENT or route.index < first):
        first = route.index
    while first != ABSENT and plan.routes[first].count:
        first = plan.routes[first].next_alike
    plan.first_idle[route.vehicle.index] = first


@kernel
def _hand_over(plan: Plan, route: Route, nodes: Ints, kept: int, count: int) -> None:
    for position in range(kept + 1, route.count + 1):
        if plan.owner[route.node[position]] == route.index:  # else another route has taken it already
            plan.owner[route.node[position]] = ABSENT
    for position in range(kept + 1, count + 1):
        plan.owner[nodes[position]] = route.index


@kernel
def figures_with(problem: Problem, plan: Plan, changed: Route, stats: Statistics) -> Figures:
    """The plan's figures if the route `changed` came to `stats`."""
    figures, variance = NO_FIGURES, 0.0
    for index in range(plan.size):
        part = stats if index == changed.index else statistics_of(plan.routes[index])
        figures, variance = with_route(figures, part), variance + part.variance
    return completed(problem, figures, variance)


@inlined
def with_route(figures: Figures, part: Statistics) -> Figures:
    """Add a route to the figures so far, which `completed` then finishes."""
    return Figures(
        figures.cost + part.cost,
        figures.latency + part.latency,
        figures.profit + part.profit,
        max(figures.duration, part.duration),
        0.0,
        figures.vehicles + (part.stops > 0),
        figures.expense + part.expense,
        figures.changes + part.changes - part.issued,
        figures.priority + part.priority,
    )


@inlined
def completed(problem: Problem, figures: Figures, variance: float) -> Figures:
    cost, latency, profit, duration, _, vehicles, expense, changes, priority = figures
    risk = latency + problem.gamma * math.sqrt(variance)
    return Figures(
        cost, latency, profit, duration, risk, vehicles, expense, changes + problem.issued_count, priority
    )


@kernel
def figures_of(problem: Problem, plan: Plan) -> Figures:
    return figures_with(problem, plan, plan.routes[0], statistics_of(plan.routes[0]))


@inlined
def weighted(weights: Floats, row: int, figures: Figures) -> float:
    """The sum of the figures, each times its weight in a row of FIGURES weights."""
    total = 0.0
    for index in range(FIGURES):
        total += weights[FIGURES * row + index] * figures[index]
    return total


@kernel
def is_feasible_with(problem: Problem, plan: Plan, changed: Route, stats: Statistics) -> bool:
    """Whether the plan would be a solution if the route `changed` came to `stats`."""
    cost = priority = stops = 0.0
    for index in range(plan.size):
        route = plan.routes[index]
        part = stats if index == changed.index else statistics_of(route)
        if not keeps_limits(route.vehicle, part):
            return False
        cost, priority, stops = cost + part.cost, priority + part.priority, stops + part.stops
    return cost <= problem.max_cost and priority >= problem.least_priority and stops > 0


@inlined
def keeps_limits(vehicle: VehicleType, stats: Statistics) -> bool:
    """Whether a route keeps its windows, its shift and its capacity."""
    return stats.duration <= vehicle.shift and stats.duration < math.inf and stats.load <= vehicle.capacity


@kernel
def is_feasible(problem: Problem, plan: Plan) -> bool:
    return is_feasible_with(problem, plan, plan.routes[0], statistics_of(plan.routes[0]))


@kernel
def flatten(plan: Plan, changed: Route, nodes: Ints, count: int, flat: Ints, at: int) -> int:
    """Write the plan from `flat[at]` on, with `count` of `nodes` for the route `changed`; give its length."""
    filled = at
    for index in range(plan.size):
        route = plan.routes[index]
        source, stops = (nodes, count) if index == changed.index else (route.node, route.count)
        for position in range(stops):
            flat[filled + position] = source[position + 1]
        flat[filled + stops] = SEPARATOR
        filled += stops + 1
    return filled - at - 1


@entry
def exchange_flat(problem: Problem, plan: Plan, adopt: bool) -> bool:
    """Adopt `plan.flat` if asked; bring it and the figures up to date. True if feasible."""
    first = plan.routes[0]
    allowed = _adopt(problem, plan) if adopt else True
    plan.flat_length = flatten(plan, first, first.node, first.count, plan.flat, 0)
    figures = figures_of(problem, plan)
    plan.cost, plan.profit = figures.cost, figures.profit  # without the rounding that earlier plans left
    for index in range(FIGURES):
        plan.figures[index] = figures[index]
    for index in range(plan.size):
        allowed &= keeps_limits(plan.routes[index].vehicle, statistics_of(plan.routes[index]))
    plan.keeps_limits = allowed and plan.cost <= problem.max_cost
    return plan.keeps_limits and plan.priority >= problem.least_priority and plan.served > 0


@kernel
def _adopt(problem: Problem, plan: Plan) -> bool:
    """False if a route has too many jobs, or one that it may not take, which moves never cause."""
    allowed, at, plan.reversible = True, 0, True
    for index in range(plan.size):
        route, count = plan.routes[index], 0
        while at < plan.flat_length and plan.flat[at] != SEPARATOR:
            count, at = count + 1, at + 1
            route.draft[count] = plan.flat[at - 1]
            allowed &= (
                route.vehicle.charges[route.draft[count]] < math.inf and count <= route.vehicle.max_jobs
            )
        route.draft[count + 1], at = route.vehicle.end, at + 1
        rewrite(problem, plan, route, route.draft, 0, count)
    return allowed
