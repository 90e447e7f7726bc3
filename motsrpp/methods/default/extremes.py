"""The cost evaluators that stand for one objective alone."""

import math

from motsrpp.kernels.routes.plan import Figures, may_pass_shift
from motsrpp.kernels.routes.route import BUSY, CHANGES, COST, DURATION, EXPENSE, LATENCY, LOAD, PROFIT
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator, new_evaluator
from motsrpp.methods.engine.context import SolverContext

TINY = 1e-9
SPAN_SHARES = (0.92, 0.995)
TIDINESS = 0.05
PROHIBITIVE = 10  # times the whole objective
FIRST_OVERLOAD = 0.1  # of the other penalties; it moves from there
OVERLOAD_STEP = 0.01  # about half the plans are then overloaded: tight loads are reached from both sides
MARGINAL_WORTH = 0.5  # the last unit of a limit earns about this share of the average
# Spread customers want a small change of slope at the limit, clusters a large one: each run draws it.
SLOPE_RATIOS, LIMIT_STEPS = (0.15, 2.5), (0.0003, 0.003)
_SUMMED = {"cost": COST, "latency": LATENCY, "risk": LATENCY, "expense": EXPENSE, "changes": CHANGES}


def weigh(evaluator: CostEvaluator, context: SolverContext, name: str, weight: float) -> None:
    """Add a weight on the figure `name`."""
    if name in _SUMMED:
        evaluator.weight[_SUMMED[name]] += weight
    if name == "risk":
        evaluator.deviation_weight += weight * context.problem.gamma
    if name == "duration":
        evaluator.penalty[DURATION] += weight
    if name == "duration" and len(context.fleet) > 1:
        # Some weight on all days keeps the short ones tidy, and so able to take work over.
        evaluator.span_share = context.random.uniform(*SPAN_SHARES)
        evaluator.weight[BUSY] += TIDINESS * weight


def penalise(evaluator: CostEvaluator, context: SolverContext, price: float) -> CostEvaluator:
    """Make a whole limit's worth of overrun cost `price`."""
    evaluator.penalty[COST] = price / max(context.problem.max_cost, TINY)
    evaluator.penalty[BUSY] = price / _largest(context, "shift")
    evaluator.penalty[LOAD] = FIRST_OVERLOAD * price / _largest(context, "capacity")
    evaluator.step[LOAD] = OVERLOAD_STEP * context.problem.has_capacity
    return evaluator


def unlimited(context: SolverContext, objective: str) -> CostEvaluator:
    """The least of a figure, or the most revenue or net, with no penalty for any limit."""
    evaluator = new_evaluator()
    weigh(evaluator, context, {"revenue": "latency", "net": "expense"}.get(objective, objective), 1.0)
    evaluator.weight[PROFIT] = objective in ("revenue", "net")
    return evaluator


def least(context: SolverContext, objective: str, example: Figures) -> CostEvaluator:
    """The same within the limits."""
    differences = {"revenue": example.latency + example.profit, "net": example.expense + example.profit}
    scale = differences[objective] if objective in differences else getattr(example, objective)
    return penalise(unlimited(context, objective), context, PROHIBITIVE * (scale + TINY))


def most_profit(context: SolverContext, example: Figures) -> CostEvaluator:
    """Profit under limits. What a unit of each limit is worth starts from `example`, and is adjusted."""
    problem, shift = context.problem, _largest(context, "shift")
    slope_ratio, step = context.any_scale(*SLOPE_RATIOS), context.any_scale(*LIMIT_STEPS)
    worth = MARGINAL_WORTH * max(example.profit, problem.profit.max(), TINY)
    evaluator = penalise(
        new_evaluator(target=problem.profit.sum()), context, 2 * PROHIBITIVE * worth / example.vehicles
    )
    evaluator.weight[PROFIT] = 1.0
    if problem.max_cost < math.inf:
        evaluator.weight[COST], evaluator.step[COST] = worth / max(problem.max_cost, TINY), step
        evaluator.penalty[COST] = slope_ratio * evaluator.weight[COST]
    if shift < math.inf:
        evaluator.weight[BUSY] = worth / (shift * example.vehicles)
        if may_pass_shift(context.workspace.plan):
            evaluator.penalty[BUSY], evaluator.step[BUSY] = slope_ratio * evaluator.weight[BUSY], step
    elif problem.max_cost == math.inf:  # only windows, loads or skills hold profit back
        evaluator.weight[BUSY] = 0.1 * worth / max(example.duration * example.vehicles, TINY)
    return evaluator


def _largest(context: SolverContext, limit: str) -> float:
    """Of the technicians who have that limit; infinite if none has."""
    limits = [value for vehicle in context.fleet if (value := getattr(vehicle, limit)) < math.inf]
    return max(max(limits, default=math.inf), TINY)
