"""Adjusting a goal to the plan at hand, between rounds of annealing."""

import math

from motsrpp.kernels.routes.plan import Plan, figures_of, is_feasible, may_pass_shift
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.cost_evaluator import Goal, stop_score

# What a whole limit may be worth, as a share of all profit.
LEAST_WORTH, MOST_WORTH = 1e-5, 1e3
OVERLOAD_STEP, RATCHET_STEP = 0.01, 0.07
NOTCH = 0.002
OVERRUN_RANGE = (0.1, 1e4)  # a whole capacity or span over, in stops


@kernel
def steer(goal: Goal, problem: Problem, plan: Plan) -> None:
    if goal.steering > 0:
        _steer_limits(goal, problem, plan)
    if goal.price_steering > 0:
        factor = 1 + goal.price_steering if plan.profit < goal.target else 1 - goal.price_steering
        goal.shortfall_price *= factor
        goal.surplus_price *= factor
    if problem.loaded and plan.served:
        _steer_overload(goal, problem, plan)
    if goal.ratchet:
        _ratchet(goal, problem, plan)
    if goal.span_share > 0:
        goal.span = goal.span_share * figures_of(problem, plan).duration
    if goal.deviation_weight > 0:
        variance = 0.0
        for index in range(plan.size):
            variance += plan.routes[index].variance
        goal.variance_weight = goal.deviation_weight / (2 * math.sqrt(variance)) if variance > 0 else 0.0


@kernel
def _steer_limits(goal: Goal, problem: Problem, plan: Plan) -> None:
    """Make a limited figure dearer past its limit and cheaper within it."""
    if goal.cost_overrun_price > 0:
        factor = _factor(goal, plan.cost, problem.max_cost, goal.cost_weight)
        goal.cost_weight *= factor
        goal.cost_overrun_price *= factor
    if goal.shift_overrun_price > 0 and may_pass_shift(plan):
        factor = _factor(goal, plan.routes[0].duration, plan.routes[0].shift, goal.busy_weight)
        goal.busy_weight *= factor
        goal.shift_overrun_price *= factor


@kernel
def _factor(goal: Goal, used: float, limit: float, weight: float) -> float:
    worth = weight * limit / (goal.shortfall_price * goal.target)
    if used > limit:
        return 1 + goal.steering if worth < MOST_WORTH else 1.0
    return 1 - goal.steering if worth > LEAST_WORTH else 1.0


@kernel
def _ratchet(goal: Goal, problem: Problem, plan: Plan) -> None:
    """Make the longest day dearer until it is within the cap; then ask for a shorter one."""
    longest = figures_of(problem, plan).duration
    weight = goal.duration_weight * (1 + RATCHET_STEP if longest > goal.span else 1 - RATCHET_STEP)
    if longest <= goal.span and is_feasible(problem, plan):
        goal.span = longest * (1 - NOTCH)
    goal.duration_weight = _in_range(weight, stop_score(goal, plan), goal.span)


@kernel
def _steer_overload(goal: Goal, problem: Problem, plan: Plan) -> None:
    """Keep the price where about half the plans are overloaded: tight loads are reached from both sides."""
    overloaded = False
    for index in range(plan.size):
        overloaded |= plan.routes[index].load[plan.routes[index].count] > problem.capacity
    stop = stop_score(goal, plan) + goal.shortfall_price * plan.profit / max(1, plan.served)
    price = goal.overload_price * (1 + OVERLOAD_STEP if overloaded else 1 - OVERLOAD_STEP)
    goal.overload_price = _in_range(price, stop, problem.capacity)


@kernel
def _in_range(price: float, stop: float, limit: float) -> float:
    unit = max(stop, 1e-9) / max(limit, 1e-9)
    return min(max(price, OVERRUN_RANGE[0] * unit), OVERRUN_RANGE[1] * unit)
