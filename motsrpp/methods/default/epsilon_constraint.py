"""The trade between a team's cost and its longest day, where everyone is served.

A weighted sum finds few of those plans. Here a run seeks the least cost under a cap on the day, and
the cap drops whenever it is met, so that one run walks down a segment of the front.
"""

import numpy as np

from motsrpp.kernels.routes import route
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.methods.engine.archive import COST, DURATION, VEHICLES
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat, within_fleet

PRICES = (2, 10)  # at first, of a day over the cap against as much cost
# How far below the shortest day so far a cap may start. A free fleet can grow by many routes at once.
SHORTER, FAR_SHORTER = 0.95, 0.75
CAP_STEP = 0.07
ANY_START = 0.4  # the chance to start from any plan, rather than the best for the cap


def has_epsilon_constraint(context: SolverContext) -> bool:
    instance = context.instance
    everyone = context.problem.priority_count == context.problem.size
    return everyone and len(instance.vehicle_types) > 1 and {"cost", "duration"} <= set(instance.objectives)


def aim_at_cap(evaluator: CostEvaluator, context: SolverContext) -> Flat:
    """Give `evaluator` a cap, and give a plan to start from."""
    found, instance, fleet = context.archive.found, context.instance, evaluator.fleet
    vehicles, duration = found.figures[:, VEHICLES], found.figures[:, DURATION]
    allowed = vehicles <= max(fleet, vehicles.min())
    cost = np.where(allowed, found.figures[:, COST], np.inf)
    shortest = duration[allowed].min() * (FAR_SHORTER if fleet == len(instance.vehicle_types) else SHORTER)
    cap = context.any_scale(shortest + 1e-9, duration[cost.argmin()] + 1e-9)
    cap = max(cap, min(_farthest(context), duration.min()))
    price, weight = context.any_scale(*PRICES), 1 / (cost.min() or 1.0)
    start = int((cost + 2 * price * np.maximum(0, duration - cap)).argmin())
    if context.random.random() < ANY_START:
        start = int(context.random.integers(len(cost)))
    evaluator.assign(span=cap, epsilon_constraint=True)
    evaluator.weight[route.COST] = weight
    evaluator.penalty[route.DURATION], evaluator.step[route.DURATION] = price * weight, CAP_STEP
    return within_fleet(found.plans[start], fleet)


def _farthest(context: SolverContext) -> float:
    """About the shortest that the longest day can be."""
    return float(context.instance.travel_time(0, np.arange(1, context.instance.size + 1)).max()) * (1 + 1e-9)
