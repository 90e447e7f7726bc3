"""The goals that stand for one objective alone."""

import math

from motsrpp.kernels.routes.plan import Figures, may_pass_shift
from motsrpp.methods.default.annealing import Weights
from motsrpp.methods.engine.context import Crew

TINY = 1e-9
SPAN_SHARES = (0.92, 0.995)
TIDINESS = 0.05
PROHIBITIVE = 10  # times the whole objective
FIRST_OVERLOAD = 0.1  # of the other overrun prices; it is steered from there
MARGINAL_WORTH = 0.5  # the last unit of a limit earns about this share of the average
# Evenly spread customers want a gentle kink at the limit, clusters a steep one: each run draws its own.
KINKS, STEERINGS = (0.15, 2.5), (0.0003, 0.003)


def weighing(crew: Crew, name: str, weight: float) -> dict[str, float]:
    """The fields of a Goal that weigh the figure `name`."""
    if name == "risk":
        return {"latency_weight": weight, "deviation_weight": weight * crew.problem.gamma}
    if name == "duration" and len(crew.instance.turns) > 1:
        # Some weight on all days keeps the short ones tidy, and so able to take work over.
        share = crew.random.uniform(*SPAN_SHARES)
        return {"duration_weight": weight, "span_share": share, "busy_weight": TIDINESS * weight}
    return {f"{name}_weight": weight}


def overrun_prices(crew: Crew, price: float) -> dict[str, float]:
    """The fields of a Goal that make a whole limit's worth of overrun cost `price`."""
    problem = crew.problem
    return {
        "cost_overrun_price": price / max(problem.max_cost, TINY),
        "shift_overrun_price": price / max(_shortest_shift(crew), TINY),
        "overload_price": FIRST_OVERLOAD * price / max(problem.capacity, TINY),
    }


def least(crew: Crew, objective: str, example: Figures) -> Weights:
    """The least of a figure, or the most revenue, within the limits."""
    if objective == "revenue":
        goal = {"latency_weight": 1.0, "shortfall_price": 1.0, "surplus_price": 1.0}
        return goal | overrun_prices(crew, PROHIBITIVE * (example.latency + example.profit + TINY))
    scale = getattr(example, objective) + TINY
    return weighing(crew, objective, 1.0) | overrun_prices(crew, PROHIBITIVE * scale)


def most_profit(crew: Crew, example: Figures) -> Weights:
    """Profit under limits. What a unit of each limit is worth starts from `example`, and is steered."""
    problem, shift = crew.problem, _shortest_shift(crew)
    kink = crew.any_scale(*KINKS)
    worth = MARGINAL_WORTH * max(example.profit, problem.profit.max(), TINY)
    goal = {"target": problem.profit.sum() + TINY, "shortfall_price": 1.0, "surplus_price": 1.0}
    goal |= {
        "steering": crew.any_scale(*STEERINGS),
        **overrun_prices(crew, 2 * PROHIBITIVE * worth / example.vehicles),
    }
    if problem.max_cost < math.inf:
        goal["cost_weight"] = worth / max(problem.max_cost, TINY)
        goal["cost_overrun_price"] = kink * goal["cost_weight"]
    if shift < math.inf:
        goal["busy_weight"] = worth / max(shift * example.vehicles, TINY)
        if may_pass_shift(crew.workspace.plan):
            goal["shift_overrun_price"] = kink * goal["busy_weight"]
    elif problem.max_cost == math.inf:  # only windows, loads or skills hold profit back
        goal["busy_weight"] = 0.1 * worth / max(example.duration * example.vehicles, TINY)
    return goal


def _shortest_shift(crew: Crew) -> float:
    return min(route.shift for route in crew.workspace.plan.routes)
