"""The cost evaluators that stand for one objective alone."""

import math

from motsrpp.kernels.routes.plan import Figures, may_pass_shift
from motsrpp.methods.default.annealing import Weights
from motsrpp.methods.engine.context import SolverContext

TINY = 1e-9
SPAN_SHARES = (0.92, 0.995)
TIDINESS = 0.05
PROHIBITIVE = 10  # times the whole objective
FIRST_OVERLOAD = 0.1  # of the other overrun prices; it is adjusted from there
MARGINAL_WORTH = 0.5  # the last unit of a limit earns about this share of the average
# Spread customers want a small change of slope at the limit, clusters a large one: each run draws it.
SLOPE_RATIOS, LIMIT_STEPS = (0.15, 2.5), (0.0003, 0.003)


def weighing(context: SolverContext, name: str, weight: float) -> dict[str, float]:
    """The fields of a CostEvaluator that weigh the figure `name`."""
    if name == "risk":
        return {"latency_weight": weight, "deviation_weight": weight * context.problem.gamma}
    if name == "duration" and len(context.instance.vehicle_types) > 1:
        # Some weight on all days keeps the short ones tidy, and so able to take work over.
        share = context.random.uniform(*SPAN_SHARES)
        return {"duration_weight": weight, "span_share": share, "busy_weight": TIDINESS * weight}
    return {f"{name}_weight": weight}


def overrun_prices(context: SolverContext, price: float) -> dict[str, float]:
    """The fields of a CostEvaluator that make a whole limit's worth of overrun cost `price`."""
    problem = context.problem
    return {
        "cost_overrun_price": price / max(problem.max_cost, TINY),
        "shift_overrun_price": price / max(_shortest_shift(context), TINY),
        "overload_price": FIRST_OVERLOAD * price / max(problem.capacity, TINY),
    }


def least(context: SolverContext, objective: str, example: Figures) -> Weights:
    """The least of a figure, or the most revenue, within the limits."""
    if objective == "revenue":
        evaluator = {"latency_weight": 1.0, "shortfall_price": 1.0, "surplus_price": 1.0}
        return evaluator | overrun_prices(context, PROHIBITIVE * (example.latency + example.profit + TINY))
    scale = getattr(example, objective) + TINY
    return weighing(context, objective, 1.0) | overrun_prices(context, PROHIBITIVE * scale)


def most_profit(context: SolverContext, example: Figures) -> Weights:
    """Profit under limits. What a unit of each limit is worth starts from `example`, and is adjusted."""
    problem, shift = context.problem, _shortest_shift(context)
    slope_ratio = context.any_scale(*SLOPE_RATIOS)
    worth = MARGINAL_WORTH * max(example.profit, problem.profit.max(), TINY)
    evaluator = {"target": problem.profit.sum() + TINY, "shortfall_price": 1.0, "surplus_price": 1.0}
    evaluator |= {
        "limit_step": context.any_scale(*LIMIT_STEPS),
        **overrun_prices(context, 2 * PROHIBITIVE * worth / example.vehicles),
    }
    if problem.max_cost < math.inf:
        evaluator["cost_weight"] = worth / max(problem.max_cost, TINY)
        evaluator["cost_overrun_price"] = slope_ratio * evaluator["cost_weight"]
    if shift < math.inf:
        evaluator["busy_weight"] = worth / max(shift * example.vehicles, TINY)
        if may_pass_shift(context.workspace.plan):
            evaluator["shift_overrun_price"] = slope_ratio * evaluator["busy_weight"]
    elif problem.max_cost == math.inf:  # only windows, loads or skills hold profit back
        evaluator["busy_weight"] = 0.1 * worth / max(example.duration * example.vehicles, TINY)
    return evaluator


def _shortest_shift(context: SolverContext) -> float:
    return min(route.shift for route in context.workspace.plan.routes)
