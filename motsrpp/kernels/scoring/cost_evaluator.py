"""One number to minimise, standing for one point on the trade-off.

It is a part for the plan's cost, a part for its profit, and a penalised cost for each route.
"""

from motsrpp.kernels.routes.plan import Plan
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.schedule import Timing
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Struct


class CostEvaluator(Struct):
    cost_weight: float
    latency_weight: float
    busy_weight: float  # travel and service, without idling
    # A team's duration is its longest day. Counting each day beyond `span` gives every long route
    # a reason to shorten, which the longest alone would not.
    duration_weight: float
    span: float
    span_share: float  # of the longest day; `span` follows it
    epsilon_constraint: (
        bool  # instead, `span` is a cap that drops below each plan that meets it, at an adjusted price
    )
    # The deviation of latency is weighed by way of its variance, along the tangent at the present plan.
    deviation_weight: float
    variance_weight: float
    # Profit is worth more below the target than above it. These two slopes reach the parts of a front
    # that are not convex, which no weighted sum does.
    target: float
    shortfall_price: float
    surplus_price: float
    price_step: float  # how fast both prices move, so that profit hovers about the target
    # A search may pass these limits, at a price for each unit.
    cost_overrun_price: float
    shift_overrun_price: float
    overload_price: float
    limit_step: float  # how fast the weight of a limited figure moves, so that plans hover about the limit
    fleet: int  # the most routes in use
    fixed: bool  # whoever is served stays served, and nobody else is tried


@inlined
def weighs_cost(evaluator: CostEvaluator) -> bool:
    return evaluator.cost_weight + evaluator.cost_overrun_price > 0


@inlined
def weighs_time(evaluator: CostEvaluator) -> bool:
    return (
        evaluator.latency_weight
        + evaluator.busy_weight
        + evaluator.duration_weight
        + evaluator.shift_overrun_price
        > 0
    )


@inlined
def cost_score(evaluator: CostEvaluator, problem: Problem, cost: float) -> float:
    return evaluator.cost_weight * cost + evaluator.cost_overrun_price * max(0.0, cost - problem.max_cost)


@inlined
def profit_score(evaluator: CostEvaluator, profit: float) -> float:
    shortfall = evaluator.target - profit
    return shortfall * (evaluator.shortfall_price if shortfall > 0 else evaluator.surplus_price)


@inlined
def time_score(evaluator: CostEvaluator, route: Route, timing: Timing, busy: float) -> float:
    length = (
        evaluator.duration_weight * max(0.0, timing.duration - evaluator.span) + evaluator.busy_weight * busy
    )
    overrun = evaluator.shift_overrun_price * max(0.0, timing.duration - route.shift)
    return evaluator.latency_weight * timing.latency + length + overrun


@inlined
def load_score(evaluator: CostEvaluator, problem: Problem, load: float) -> float:
    return evaluator.overload_price * max(0.0, load - problem.capacity)


@kernel
def penalised_cost(evaluator: CostEvaluator, problem: Problem, route: Route) -> float:
    timing = time_score(evaluator, route, Timing(route.latency, route.duration), route.clock[route.count + 1])
    return (
        timing
        + evaluator.variance_weight * route.variance
        + load_score(evaluator, problem, route.load[route.count])
    )


@kernel
def score(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> float:
    total = cost_score(evaluator, problem, plan.cost) + profit_score(evaluator, plan.profit)
    for index in range(plan.size):
        total += penalised_cost(evaluator, problem, plan.routes[index])
    return total


@kernel
def stop_score(evaluator: CostEvaluator, plan: Plan) -> float:
    """What an average stop adds to the score, profit aside: the unit of temperature."""
    total = evaluator.cost_weight * plan.cost
    for index in range(plan.size):
        route = plan.routes[index]
        total += (
            evaluator.latency_weight * route.latency + evaluator.busy_weight * route.clock[route.count + 1]
        )
        if not evaluator.epsilon_constraint:
            total += evaluator.duration_weight * route.duration / max(1, plan.used)
    return total / max(1, plan.served)
