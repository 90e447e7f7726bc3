"""A route for each technician, and what they come to together.

Outside the kernels a plan is flat: each technician's customers in turn, with a 0 between routes.
"""

import math
from typing import ClassVar, NamedTuple

from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import ABSENT, Route, Tally, cost_of, tally_of
from motsrpp.kernels.routes.sums import rewrite_route
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct, Structs

SEPARATOR = 0


class Figures(NamedTuple):
    cost: float
    latency: float
    profit: float
    duration: float
    risk: float
    vehicles: float


FIGURES = len(Figures._fields)


class Plan(Struct):
    size: int
    routes: Structs[Route]
    owner: Ints  # each customer's route, or ABSENT. With one route, its `position` stands in.
    # Running totals.
    served: int
    used: int
    required_served: int
    cost: float
    profit: float
    # For Python.
    flat: Ints
    flat_length: int
    figures: Floats

    _usual: ClassVar = {"size": 1}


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
    return plan.size == 1 and plan.routes[0].deadline == math.inf


@kernel
def rewrite(problem: Problem, plan: Plan, route: Route, nodes: Ints, kept: int, count: int) -> None:
    """Keep `route` up to position `kept` and take the rest from `nodes`."""
    if plan.size > 1:
        _hand_over(plan, route, nodes, kept, count)
    before = tally_of(route)
    rewrite_route(problem, route, nodes, kept, count)
    plan.served += count - before.stops
    plan.used += min(count, 1) - min(before.stops, 1)
    plan.required_served += int(route.required[count] - before.required)
    plan.cost = (plan.cost - before.cost) + cost_of(route)
    plan.profit = (plan.profit - before.profit) + route.profit[count]
    route.unchanged, route.changed = min(route.unchanged, kept), True


@kernel
def _hand_over(plan: Plan, route: Route, nodes: Ints, kept: int, count: int) -> None:
    for position in range(kept + 1, route.count + 1):
        if plan.owner[route.node[position]] == route.index:  # else another route has taken it already
            plan.owner[route.node[position]] = ABSENT
    for position in range(kept + 1, count + 1):
        plan.owner[nodes[position]] = route.index


@kernel
def figures_with(problem: Problem, plan: Plan, changed: Route, tally: Tally) -> Figures:
    """The plan's figures if the route `changed` came to `tally`."""
    cost = latency = profit = duration = variance = vehicles = 0.0
    for index in range(plan.size):
        part = tally if index == changed.index else tally_of(plan.routes[index])
        cost, latency, profit = cost + part.cost, latency + part.latency, profit + part.profit
        duration, variance = max(duration, part.duration), variance + part.variance
        vehicles += part.stops > 0
    return Figures(cost, latency, profit, duration, latency + problem.gamma * math.sqrt(variance), vehicles)


@kernel
def figures_of(problem: Problem, plan: Plan) -> Figures:
    return figures_with(problem, plan, plan.routes[0], tally_of(plan.routes[0]))


@inlined
def weighted(weights: Floats, row: int, figures: Figures) -> float:
    """The sum of the figures, each times its weight in a row of FIGURES weights."""
    total = 0.0
    for index in range(FIGURES):
        total += weights[FIGURES * row + index] * figures[index]
    return total


@kernel
def is_feasible_with(problem: Problem, plan: Plan, changed: Route, tally: Tally) -> bool:
    """Whether the plan would be a solution if the route `changed` came to `tally`."""
    cost = required = stops = 0.0
    for index in range(plan.size):
        route = plan.routes[index]
        part = tally if index == changed.index else tally_of(route)
        if not part.duration <= route.shift or part.duration == math.inf or part.load > problem.capacity:
            return False
        cost, required, stops = cost + part.cost, required + part.required, stops + part.stops
    return cost <= problem.max_cost and required == problem.required_count and stops > 0


@kernel
def is_feasible(problem: Problem, plan: Plan) -> bool:
    return is_feasible_with(problem, plan, plan.routes[0], tally_of(plan.routes[0]))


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
    return allowed and is_feasible(problem, plan)


@kernel
def _adopt(problem: Problem, plan: Plan) -> bool:
    """False if a route has too many jobs or lacks a skill, which moves never cause."""
    allowed, at = True, 0
    for index in range(plan.size):
        route, count = plan.routes[index], 0
        while at < plan.flat_length and plan.flat[at] != SEPARATOR:
            count, at = count + 1, at + 1
            route.draft[count] = plan.flat[at - 1]
            allowed &= not problem.skills[route.draft[count]] & ~route.skills and count <= problem.max_jobs
        route.draft[count + 1], at = route.end, at + 1
        rewrite(problem, plan, route, route.draft, 0, count)
    return allowed
