"""Adjusting the penalties to the plan at hand, between rounds of annealing."""

import math

from motsrpp.kernels.routes.plan import Plan, figures_of, is_feasible, may_pass_shift
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator, stop_score

# What a whole limit may be worth, as a share of all profit.
LEAST_WORTH, MOST_WORTH = 1e-5, 1e3
OVERLOAD_STEP, CAP_STEP = 0.01, 0.07
NOTCH = 0.002
OVERRUN_RANGE = (0.1, 1e4)  # a whole capacity or span over, in stops


@kernel
def update_penalties(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> None:
    if evaluator.limit_step > 0:
        _update_limits(evaluator, problem, plan)
    if evaluator.price_step > 0:
        factor = 1 + evaluator.price_step if plan.profit < evaluator.target else 1 - evaluator.price_step
        evaluator.shortfall_price *= factor
        evaluator.surplus_price *= factor
    if problem.has_capacity and plan.served:
        _update_overload(evaluator, problem, plan)
    if evaluator.epsilon_constraint:
        _tighten_cap(evaluator, problem, plan)
    if evaluator.span_share > 0:
        evaluator.span = evaluator.span_share * figures_of(problem, plan).duration
    if evaluator.deviation_weight > 0:
        variance = 0.0
        for index in range(plan.size):
            variance += plan.routes[index].variance
        evaluator.variance_weight = (
            evaluator.deviation_weight / (2 * math.sqrt(variance)) if variance > 0 else 0.0
        )


@kernel
def _update_limits(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> None:
    """Make a limited figure dearer past its limit and cheaper within it."""
    if evaluator.cost_overrun_price > 0:
        factor = _factor(evaluator, plan.cost, problem.max_cost, evaluator.cost_weight)
        evaluator.cost_weight *= factor
        evaluator.cost_overrun_price *= factor
    if evaluator.shift_overrun_price > 0 and may_pass_shift(plan):
        factor = _factor(evaluator, plan.routes[0].duration, plan.routes[0].shift, evaluator.busy_weight)
        evaluator.busy_weight *= factor
        evaluator.shift_overrun_price *= factor


@kernel
def _factor(evaluator: CostEvaluator, used: float, limit: float, weight: float) -> float:
    worth = weight * limit / (evaluator.shortfall_price * evaluator.target)
    if used > limit:
        return 1 + evaluator.limit_step if worth < MOST_WORTH else 1.0
    return 1 - evaluator.limit_step if worth > LEAST_WORTH else 1.0


@kernel
def _tighten_cap(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> None:
    """Make the longest day dearer until it is within the cap; then ask for a shorter one."""
    longest = figures_of(problem, plan).duration
    weight = evaluator.duration_weight * (1 + CAP_STEP if longest > evaluator.span else 1 - CAP_STEP)
    if longest <= evaluator.span and is_feasible(problem, plan):
        evaluator.span = longest * (1 - NOTCH)
    evaluator.duration_weight = _in_range(weight, stop_score(evaluator, plan), evaluator.span)


@kernel
def _update_overload(evaluator: CostEvaluator, problem: Problem, plan: Plan) -> None:
    """Keep the price where about half the plans are overloaded: tight loads are reached from both sides."""
    overloaded = False
    for index in range(plan.size):
        overloaded |= plan.routes[index].load[plan.routes[index].count] > problem.capacity
    stop = stop_score(evaluator, plan) + evaluator.shortfall_price * plan.profit / max(1, plan.served)
    price = evaluator.overload_price * (1 + OVERLOAD_STEP if overloaded else 1 - OVERLOAD_STEP)
    evaluator.overload_price = _in_range(price, stop, problem.capacity)


@kernel
def _in_range(price: float, stop: float, limit: float) -> float:
    unit = max(stop, 1e-9) / max(limit, 1e-9)
    return min(max(price, OVERRUN_RANGE[0] * unit), OVERRUN_RANGE[1] * unit)
