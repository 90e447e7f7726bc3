"""One number to minimise, standing for one spot on the trade-off.

It is a part for the plan's cost, a part for its profit, and a burden for each route.
"""

from motsrpp.kernels.routes.plan import Plan
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.schedule import Timing
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Struct


class Goal(Struct):
    cost_weight: float
    latency_weight: float
    busy_weight: float  # travel and service, without idling
    # A team's duration is its longest day. Counting each day beyond `span` gives every long route
    # a reason to shorten, which the longest alone would not.
    duration_weight: float
    span: float
    span_share: float  # of the longest day; `span` follows it
    ratchet: bool  # instead, `span` is a cap that drops below each plan that meets it, at a steered price
    # The deviation of latency is weighed by way of its variance, along the tangent at the present plan.
    deviation_weight: float
    variance_weight: float
    # Profit is worth more below the target than above it. This kink reaches the parts of a front
    # that are not convex, which no weighted sum does.
    target: float
    shortfall_price: float
    surplus_price: float
    price_steering: float  # how fast both prices move, so that profit hovers about the target
    # A search may pass these limits, at a price for each unit.
    cost_overrun_price: float
    shift_overrun_price: float
    overload_price: float
    steering: float  # how fast the weight of a limited figure moves, so that plans hover about the limit
    fleet: int  # the most routes in use
    fixed: bool  # whoever is served stays served, and nobody else is tried


@inlined
def weighs_cost(goal: Goal) -> bool:
    return goal.cost_weight + goal.cost_overrun_price > 0


@inlined
def weighs_time(goal: Goal) -> bool:
    return goal.latency_weight + goal.busy_weight + goal.duration_weight + goal.shift_overrun_price > 0


@inlined
def cost_score(goal: Goal, problem: Problem, cost: float) -> float:
    return goal.cost_weight * cost + goal.cost_overrun_price * max(0.0, cost - problem.max_cost)


@inlined
def profit_score(goal: Goal, profit: float) -> float:
    shortfall = goal.target - profit
    return shortfall * (goal.shortfall_price if shortfall > 0 else goal.surplus_price)


@inlined
def time_score(goal: Goal, route: Route, timing: Timing, busy: float) -> float:
    length = goal.duration_weight * max(0.0, timing.duration - goal.span) + goal.busy_weight * busy
    overrun = goal.shift_overrun_price * max(0.0, timing.duration - route.shift)
    return goal.latency_weight * timing.latency + length + overrun


@inlined
def load_score(goal: Goal, problem: Problem, load: float) -> float:
    return goal.overload_price * max(0.0, load - problem.capacity)


@kernel
def burden(goal: Goal, problem: Problem, route: Route) -> float:
    timing = time_score(goal, route, Timing(route.latency, route.duration), route.clock[route.count + 1])
    return timing + goal.variance_weight * route.variance + load_score(goal, problem, route.load[route.count])


@kernel
def score(goal: Goal, problem: Problem, plan: Plan) -> float:
    total = cost_score(goal, problem, plan.cost) + profit_score(goal, plan.profit)
    for index in range(plan.size):
        total += burden(goal, problem, plan.routes[index])
    return total


@kernel
def stop_score(goal: Goal, plan: Plan) -> float:
    """What an average stop adds to the score, profit aside: the unit of temperature."""
    total = goal.cost_weight * plan.cost
    for index in range(plan.size):
        route = plan.routes[index]
        total += goal.latency_weight * route.latency + goal.busy_weight * route.clock[route.count + 1]
        if not goal.ratchet:
            total += goal.duration_weight * route.duration / max(1, plan.used)
    return total / max(1, plan.served)
