"""The settings of ruin and recreate for each objective."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.operators.string_removal import Ruin
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import ABSENT, CHANGES, COST, PROFIT
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator, copy_of, new_evaluator
from motsrpp.kernels.worklist import new_worklist
from motsrpp.methods.default import extremes
from motsrpp.methods.default.extremes import TINY
from motsrpp.methods.default.issued import issued_visits
from motsrpp.methods.default.successive_halving import Pursuit
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.neighbours import add_adjacent
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats


class Tuning(NamedTuple):
    """What differs by objective."""

    temperatures: tuple[float, float, float]  # as a Pursuit has them, in typical legs or in mean jobs
    orders: tuple[float, ...]  # how often each row of `_order_keys` is drawn
    unserved_tried: int = 0
    boost: float = 1
    crossing: float = 0.15
    noise: float = 0.001
    price_step: float = 0.001  # of an absent job's first price, for each round that it is absent


BY_TIGHTNESS = (4, 4, 2, 1, 2, 2, 2, 0, 0)
COST_TUNING = Tuning((4, 1.5, 0.1), BY_TIGHTNESS)
NET_TUNING = Tuning((30, 8, 0.2), (4, 0, 1, 1, 1, 1, 1, 3, 3), unserved_tried=20, boost=9)
PROFIT_TUNING = Tuning((0.7, 0.3, 0.07), (0, 0, 0, 0, 0, 0, 0, 1, 1), unserved_tried=12, noise=0.4)
# The richest end of a front has less time, and a good start.
END_TUNING = PROFIT_TUNING._replace(temperatures=(0.3, 0.2, 0.04))
SEEKING_TUNING = Tuning((15, 15, 5), BY_TIGHTNESS, unserved_tried=8, crossing=0.5, price_step=0.003)
ABSENT_PRICE = 4  # at first, in first temperatures and largest prizes
JOB_LEGS = 25  # a mean job is worth so many typical legs
CHANGE_LEGS = 60  # and a change, while required and due jobs are sought
TYPICAL_NEIGHBOUR = 3
STOP_WORK = 200_000


def suits_ruins(instance: Instance) -> bool:
    """Whether ruin and recreate does better than kicks and descents."""
    return bool(instance.features & {Feature.WINDOWS, Feature.TEAM, Feature.ISSUED})


class Ruins:
    """Makes pursuits for one problem. Its neighbours must be there."""

    def __init__(self, context: SolverContext) -> None:
        self.context, self.problem = context, context.problem
        self.sought = float(self.problem.priority.sum())  # the priority that a seeking run ends at
        add_adjacent(self.problem)
        nodes = np.arange(1, self.problem.size + 1)
        near = self.problem.adjacent.reshape(self.problem.size + 1, -1)[1:]
        legs = context.instance.distance(nodes, near[:, min(TYPICAL_NEIGHBOUR, near.shape[1] - 1)])
        from_depot = context.instance.distance(context.instance.vehicle_types[0].first_node, nodes)
        self.leg = math.fsum(legs) / len(legs) or math.fsum(from_depot) / len(legs) or 1.0  # a typical one
        self.job = math.fsum(self.problem.profit) / len(legs) or 1.0  # the mean profit
        self._issued_route = np.full(self.problem.width, ABSENT)
        for who, visits in issued_visits(context.instance).items():
            self._issued_route[[node for _, node in visits]] = who
        self._keys = _order_keys(
            self.problem, np.pad(from_depot, (1, self.problem.width - len(nodes) - 1)), self.leg
        )

    def pursuit(self, objective: str, *, change_worth: float = 0.0) -> Pursuit:
        """For cost, net, profit or changes. `change_worth` is what a change costs, in mean jobs."""
        if objective in ("profit", "changes"):
            evaluator = new_evaluator()
            evaluator.weight[PROFIT], evaluator.weight[CHANGES] = 1, change_worth * self.job
            evaluator.weight[COST] = self.job / (JOB_LEGS * self.leg)
            is_end = objective == "profit" and len(self.context.instance.objectives) > 1
            return self._pursuit(objective, evaluator, self.job, END_TUNING if is_end else PROFIT_TUNING)
        evaluator = extremes.unlimited(self.context, objective)
        if objective == "cost":
            return self._pursuit(objective, evaluator, self.leg, COST_TUNING)
        evaluator.weight[COST], pace = TINY, self.context.instance.travel.pace
        rate = max(vehicle.cost_rate + pace * vehicle.time_rate for vehicle in self.context.fleet)
        return self._pursuit(objective, evaluator, max(rate * self.leg, self.job / 1000), NET_TUNING)

    def seeking(self) -> Pursuit:
        """For required and due jobs alone. It ends once it has the priority `sought`."""
        evaluator = new_evaluator(fixed=True)
        evaluator.weight[COST] = 1
        evaluator.weight[CHANGES] = CHANGE_LEGS * self.leg * bool(self.problem.issued_count)
        objective = "changes" if self.problem.issued_count else "cost"
        return self._pursuit(objective, evaluator, self.leg, SEEKING_TUNING, self.sought)

    def _pursuit(
        self, objective: str, evaluator: CostEvaluator, unit: float, tuning: Tuning, sought: float = math.inf
    ) -> Pursuit:
        problem, (first, later, last) = self.problem, (unit * value for value in tuning.temperatures)
        prize = (evaluator.weight[PROFIT] * problem.profit + evaluator.weight[CHANGES] * problem.issued).max()
        price = ABSENT_PRICE * (first + prize)
        orders = np.array(tuning.orders) * self._keys.any(axis=1)
        orders[0] = tuning.orders[0] or not orders.any()

        def new_ruin() -> Ruin:
            ruin = Ruin(unserved_tried=tuning.unserved_tried, boost=tuning.boost, crossing=tuning.crossing)
            ruin.assign(
                orders=orders.cumsum() / orders.sum() + TINY, order_keys=self._keys, noise=tuning.noise
            )
            ruin.assign(
                jobs=new_worklist(problem.width),
                keys=np.zeros(problem.width),
                issued_route=self._issued_route,
            )
            ruin.assign(absent=new_worklist(problem.width), prices=price * problem.priority)
            ruin.assign(price_step=tuning.price_step * price, sought_priority=sought)
            ruin.offers_all = len(self.context.instance.objectives) > 1
            return ruin

        return Pursuit(
            objective,
            partial(copy_of, evaluator),
            new_ruin,
            (first, later, last),
            STOP_WORK,
            fewest_finalists=1,
        )


def _order_keys(problem: Problem, from_depot: Floats, leg: float) -> Floats:
    """For each order of insertion, each node's rank from 0 to 1. The first row leaves it to chance."""
    closes = np.minimum(problem.closes, 1e15)
    rate = problem.profit / (problem.service + leg)
    rows = (
        -problem.demand,
        -from_depot,
        from_depot,
        closes - problem.opens,
        problem.opens,
        -closes,
        -problem.profit,
        -rate,
    )
    keys = np.zeros((len(rows) + 1, problem.width))
    for row, values in zip(keys[1:], rows, strict=True):
        ranks = np.unique(values[1 : problem.size + 1], return_inverse=True)[1]
        row[1 : problem.size + 1] = ranks / max(1, ranks.max())
    return keys
