"""One number to minimise, standing for one point on the trade-off.

It is a part for the plan's cost, a part for its prizes, and a penalised cost for each route.
"""

import numpy as np

from motsrpp.kernels.routes.plan import Plan
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import (
    BUSY,
    CHANGES,
    COST,
    DURATION,
    EXPENSE,
    LATENCY,
    LOAD,
    PROFIT,
    STATISTICS,
    VARIANCE,
    Route,
    Statistics,
    cost_of,
    statistics_of,
)
from motsrpp.kernels.routes.schedule import Timing
from motsrpp.kernels.routes.vehicle_type import VehicleType, expense_of
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Struct

ROWS = ("weight", "penalty", "step", "scale")


class CostEvaluator(Struct):
    """Rows over a route's Statistics. Each costs `weight` a unit, and `penalty` more beyond its limit.

    The limits are the plan's cost limit, the capacity, the shift for BUSY (counting idle time too),
    and `span` for DURATION. PROFIT is charged by what it lacks of `target`: its two slopes reach the
    parts of a front that are not convex, which no weighted sum does.
    """

    weight: Floats
    penalty: Floats
    step: Floats  # how fast the penalty manager moves both, so that plans hover about the limit
    scale: Floats  # how far it has moved them
    target: float
    # A team's duration is its longest day. Counting each day beyond `span` gives every long route
    # a reason to shorten, which the longest alone would not.
    span: float
    span_share: float  # of the longest day; `span` follows it
    epsilon_constraint: bool  # instead, `span` is a cap that drops below each plan that meets it
    # The deviation of latency is weighed by way of its variance, along the tangent at the present plan.
    deviation_weight: float
    fleet: int  # the most routes in use
    fixed: bool  # no optional customer is tried
    timed: bool  # whether timing bears on the score at all


def new_evaluator(**values: float) -> CostEvaluator:
    """One that weighs nothing yet."""
    weight, penalty, step, scale = np.zeros((len(ROWS), STATISTICS))
    return CostEvaluator(weight=weight, penalty=penalty, step=step, scale=scale + 1, **values)


def copy_of(evaluator: CostEvaluator) -> CostEvaluator:
    """Each task needs its own, as the penalty manager changes it."""
    values = {name: getattr(evaluator, name) for name in CostEvaluator.__annotations__}
    return CostEvaluator(**{name: value.copy() if name in ROWS else value for name, value in values.items()})


@inlined
def weighs_cost(evaluator: CostEvaluator, problem: Problem) -> bool:
    return problem.has_rates or evaluator.weight[COST] + evaluator.penalty[COST] > 0


@inlined
def cost_score(evaluator: CostEvaluator, problem: Problem, cost: float) -> float:
    return evaluator.weight[COST] * cost + evaluator.penalty[COST] * max(0.0, cost - problem.max_cost)


@inlined
def prize_score(evaluator: CostEvaluator, problem: Problem, profit: float, issued: float) -> float:
    """For the profit that a plan lacks, and the issued visits that it drops."""
    shortfall = evaluator.target - profit
    total = evaluator.weight[PROFIT] * shortfall + evaluator.penalty[PROFIT] * max(0.0, shortfall)
    return (
        total + evaluator.weight[CHANGES] * (problem.issued_count - issued) if problem.issued_count else total
    )


@inlined
def driving_score(evaluator: CostEvaluator, problem: Problem, vehicle: VehicleType, cost: float) -> float:
    """The expense of a route that is driven, but for its hours."""
    return evaluator.weight[EXPENSE] * expense_of(vehicle, cost, 0.0) if problem.has_rates else 0.0


@inlined
def time_score(
    evaluator: CostEvaluator, problem: Problem, vehicle: VehicleType, timing: Timing, busy: float
) -> float:
    weight, penalty = evaluator.weight, evaluator.penalty
    total = weight[LATENCY] * timing.latency + penalty[DURATION] * max(0.0, timing.duration - evaluator.span)
    total += weight[BUSY] * busy + penalty[BUSY] * max(0.0, timing.duration - vehicle.shift)
    if problem.has_rates:
        total += weight[EXPENSE] * vehicle.time_rate * timing.duration
    return total + weight[CHANGES] * timing.changes if problem.issued_count else total


@inlined
def load_score(evaluator: CostEvaluator, problem: Problem, vehicle: VehicleType, load: float) -> float:
    return evaluator.penalty[LOAD] * max(0.0, load - vehicle.capacity) if problem.has_capacity else 0.0


@inlined
def score_of(evaluator: CostEvaluator, problem: Problem, vehicle: VehicleType, stats: Statistics) -> float:
    """The penalised cost of a route that comes to `stats`."""
    total = time_score(
        evaluator, problem, vehicle, Timing(stats.latency, stats.duration, stats.changes), stats.busy
    )
    total += evaluator.weight[VARIANCE] * stats.variance + load_score(evaluator, problem, vehicle, stats.load)
    return total + driving_score(evaluator, problem, vehicle, stats.cost) if stats.stops else total


@kernel
def penalised_cost(evaluator: CostEvaluator, problem: Problem, route: Route) -> float:
    return score_of(evaluator, problem, route.vehicle, statistics_of(route))


@inlined
def plan_score(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> float:
    """The parts that are of no one route."""
    return cost_score(evaluator, problem, plan.cost) + prize_score(
        evaluator, problem, plan.profit, plan.issued
    )


@kernel
def score(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> float:
    total = plan_score(evaluator, problem, plan)
    for index in range(plan.size):
        total += penalised_cost(evaluator, problem, plan.routes[index]) if plan.routes[index].count else 0.0
    return total


@kernel
def stop_score(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> float:
    """What an average stop adds to the score, prizes aside: the unit of temperature."""
    weight = evaluator.weight
    total = weight[COST] * plan.cost
    for index in range(plan.size):
        route = plan.routes[index]
        total += weight[LATENCY] * route.latency + weight[BUSY] * route.clock[route.count + 1]
        if not evaluator.epsilon_constraint:
            total += evaluator.penalty[DURATION] * route.duration / max(1, plan.used)
        if problem.has_rates and route.count:
            total += weight[EXPENSE] * expense_of(route.vehicle, cost_of(route), route.duration)
    return total / max(1, plan.served)
