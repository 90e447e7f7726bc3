"""Adjusting the penalties to the plan at hand, between rounds of annealing."""

import math

from motsrpp.kernels.routes.plan import Plan, is_feasible
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import BUSY, COST, DURATION, LOAD, PROFIT, VARIANCE
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator

LEAST_SCALE, MOST_SCALE = 1e-3, 1e3
NOTCH = 0.002  # how far a cap that is met drops


@kernel
def update_penalties(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> None:
    """Make each limited statistic dearer while the plan is past its limit, and cheaper while it is within."""
    longest = variance = 0.0
    overtime = overloaded = False
    for index in range(plan.size):
        route = plan.routes[index]
        longest, variance = max(longest, route.duration), variance + route.variance
        overtime |= route.duration > route.vehicle.shift
        overloaded |= route.load[route.count] > route.vehicle.capacity
    _steer(evaluator, COST, plan.cost > problem.max_cost)
    _steer(evaluator, PROFIT, plan.profit < evaluator.target)
    _steer(evaluator, BUSY, overtime)
    _steer(evaluator, LOAD, overloaded)
    _steer(evaluator, DURATION, longest > evaluator.span)
    if evaluator.span_share > 0:
        evaluator.span = evaluator.span_share * longest
    elif evaluator.epsilon_constraint and longest <= evaluator.span and is_feasible(problem, plan):
        evaluator.span = longest * (1 - NOTCH)
    evaluator.weight[VARIANCE] = (
        evaluator.deviation_weight / (2 * math.sqrt(variance)) if variance > 0 else 0.0
    )


@inlined
def _steer(evaluator: CostEvaluator, statistic: int, exceeded: bool) -> None:
    factor = 1 + evaluator.step[statistic] if exceeded else 1 - evaluator.step[statistic]
    if LEAST_SCALE <= evaluator.scale[statistic] * factor <= MOST_SCALE:
        evaluator.scale[statistic] *= factor
        evaluator.weight[statistic] *= factor
        evaluator.penalty[statistic] *= factor
