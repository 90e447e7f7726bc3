"""Improving a whole front: many short annealing runs, each aimed at one point on it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes import route
from motsrpp.kernels.routes.plan import Figures
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator, new_evaluator
from motsrpp.methods.default.annealing import Annealing, Outcome
from motsrpp.methods.default.epsilon_constraint import aim_at_cap, has_epsilon_constraint
from motsrpp.methods.default.extremes import TIDINESS, penalise, weigh
from motsrpp.methods.default.pareto_local_search import ParetoLocalSearch
from motsrpp.methods.engine.archive import (
    CHANGES,
    COST,
    DURATION,
    EXPENSE,
    LATENCY,
    PROFIT,
    RISK,
    VEHICLES,
    WEIGHTS,
)
from motsrpp.methods.engine.budget import Allowance, Budget
from motsrpp.methods.engine.context import SolverContext, Task
from motsrpp.methods.engine.plans import Flat, within_fleet
from motsrpp.model.dominance import views
from motsrpp.model.travel import Floats

BATCH, LEAST_BATCH = 16, 4  # tasks planned from one state of the archive
TASK_WORK, STOP_WORK, LONG_PLAN = 20_000, 450, 2000
TAPER = 2  # early tasks are this much longer, to find shapes; late ones shorter, to fill gaps
USUAL_BUDGET, MOST_GENEROUS = 1e8, 4.0
TEMPERATURES = (0.2, 0.02)
MARGIN = 0.4
SLOPE_RATIOS = (0.15, 1.5)
PRICE_STEPS = (0.008, 0.03)  # small ones settle in a dent of the front; large ones swing to other customers
LEAST_SLOPE = 0.7  # of the average price of profit up to the target
# Chances. A stray task starts from another point's plan, which carries good ideas along the front.
LOW_LEVEL, ONE_FIGURE, STAIRCASE_FIGURE, STRAY = 0.25, 0.75, 0.3, 0.35
STRAY_REACH = 0.3
EPSILON_SHARE, FREE_FLEET = 0.65, 0.15
EPSILON_LENGTH, EPSILON_TEMPERATURES = 2, (0.1, 0.5)


def improve_front(context: SolverContext, budget: Budget, until: float) -> None:
    """Work on random spots until the share `until` of the budget is spent."""
    local_search = ParetoLocalSearch(context)
    # A larger budget goes partly into more tasks, and partly into longer ones.
    generosity = min(max(math.sqrt(budget.work / USUAL_BUDGET), 1.0), MOST_GENEROUS)
    # Any task descends its whole plan, so a small budget affords few of them on a large instance.
    batch = min(max(int(budget.work / (STOP_WORK * context.problem.size)), LEAST_BATCH), BATCH)

    def batches() -> Iterator[list[Task[Outcome]]]:
        while budget.spent < until:
            subproblems = Subproblems(context, generosity * TAPER ** (1 - 2 * budget.spent))
            sweeps = local_search.tasks(batch // 2)
            yield [*(subproblems.task() for _ in range(batch - len(sweeps))), *sweeps]

    for outcomes in context.run_batches(batches()):
        context.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))


class ReferencePoint(NamedTuple):
    """A level of profit, with its prices, and a weight for each of some figures."""

    weights: dict[int, float]
    target: float = 0.0
    shortfall_price: float = 0.0
    surplus_price: float = 0.0


class Subproblems:
    """The archive as it stands, in order of profit, and the tasks that it suggests."""

    def __init__(self, context: SolverContext, task_scale: float) -> None:
        self.task_scale = task_scale
        self.context, self.random = context, context.random
        self.plans = context.archive.found.plans
        self.order = np.argsort(context.archive.found.figures[:, PROFIT], kind="stable")
        self.columns = np.ascontiguousarray(context.archive.found.figures[self.order].T)
        self.profit = self.columns[PROFIT]
        used = np.any([WEIGHTS[name] for name in context.instance.objectives], axis=0)
        self.seeks_profit = used[PROFIT] and context.problem.priority_count < context.problem.size
        self.counts_vehicles = used[VEHICLES]
        self.minimised = [
            column for column in (COST, LATENCY, DURATION, RISK, EXPENSE, CHANGES) if used[column]
        ] or [COST]
        self.has_staircase = len(views(context.instance)) > 1

    def task(self) -> Annealing:
        if has_epsilon_constraint(self.context) and self.random.random() < EPSILON_SHARE:
            return self._epsilon_task()
        point = guide = self._reference_point(self._target())
        if self.random.random() < STRAY:
            guide = self._reference_point(point.target * math.exp(self.random.normal(0, STRAY_REACH)))
        fleet = self._fleet()
        start = within_fleet(self.plans[self.order[self._best_for(guide, fleet)]], fleet)
        return self._annealing(start, self._evaluator(point, fleet), TEMPERATURES)

    def _epsilon_task(self) -> Annealing:
        fleet = max(self._fleet(), int(self.columns[VEHICLES].min()))
        if self.random.random() < FREE_FLEET:
            fleet = len(self.context.instance.vehicle_types)
        evaluator = self._evaluator(ReferencePoint({}), fleet)
        start = aim_at_cap(evaluator, self.context)
        temperature = self.context.any_scale(*EPSILON_TEMPERATURES)
        return self._annealing(
            start,
            evaluator,
            (temperature, temperature / 4),
            EPSILON_LENGTH,
        )

    def _annealing(
        self, start: Flat, evaluator: CostEvaluator, temperature: tuple[float, float], length: float = 1
    ) -> Annealing:
        work = (TASK_WORK + STOP_WORK * min(len(start), LONG_PLAN)) * self.task_scale * length
        known, seed = self.context.archive.known, self.context.new_seed()
        return Annealing(start, evaluator, temperature, Allowance(int(work)), known, seed, MARGIN)

    def _evaluator(self, point: ReferencePoint, fleet: int) -> CostEvaluator:
        evaluator = new_evaluator(target=point.target, fleet=fleet)
        evaluator.weight[route.PROFIT] = point.surplus_price
        evaluator.step[route.PROFIT] = self.context.any_scale(*PRICE_STEPS)
        evaluator.penalty[route.PROFIT] = point.shortfall_price - point.surplus_price
        for column, weight in point.weights.items():
            weigh(evaluator, self.context, Figures._fields[column], weight)
        pressure = self.random.uniform(2, 6) * max(1.0, point.shortfall_price * point.target)
        return penalise(evaluator, self.context, pressure)

    def _fleet(self) -> int:
        """How many routes may be used: any number on the front, or one more or fewer. Small fleets first."""
        team = len(self.context.instance.vehicle_types)
        if not self.counts_vehicles:
            return team
        fewest, most = self.columns[VEHICLES].min(), self.columns[VEHICLES].max()
        fleet = fewest - 0.2 + (most + 2 - fewest) * self.random.random() ** 1.5
        return int(np.clip(fleet, 1, team))

    def _target(self) -> float:
        """A level of profit. Low ones get extra turns: a day's plan is often among them."""
        share = self.random.uniform(0, 1.02) ** (3 if self.random.random() < LOW_LEVEL else 1)
        return float(self.profit[0] + share * (self.profit[-1] - self.profit[0]))

    def _weights(self) -> dict[int, float]:
        """A random blend of the minimised figures; often just one."""
        if self.has_staircase and self.random.random() < STAIRCASE_FIGURE:
            return {DURATION: 1.0}
        if self.random.random() < ONE_FIGURE:
            return {self.minimised[self.random.integers(len(self.minimised))]: 1.0}
        return dict(zip(self.minimised, self.random.dirichlet(np.ones(len(self.minimised))), strict=True))

    def _reference_point(self, target: float) -> ReferencePoint:
        """Weights are scaled so that the best plans at this level score about 1."""
        level = self._level(target) if self.seeks_profit else 0
        shares = self._weights()
        if CHANGES in shares:  # alone, it would leave routes as they happen to be
            shares.setdefault(COST, TIDINESS)
        weights = {
            column: share / _scale(self.columns[column, level:], column) for column, share in shares.items()
        }
        if not self.seeks_profit:
            return ReferencePoint(weights)
        slope = self._slope(self._blend(weights), target)
        slope_ratio = 1 + self.context.any_scale(*SLOPE_RATIOS)
        return ReferencePoint(weights, target, slope * slope_ratio, slope / slope_ratio)

    def _level(self, target: float) -> int:
        """The first plan with at least `target` profit, or the last."""
        return min(int(np.searchsorted(self.profit, target)), len(self.profit) - 1)

    def _blend(self, weights: dict[int, float]) -> Floats:
        return np.add.reduce([weight * self.columns[column] for column, weight in weights.items()])

    def _slope(self, blend: Floats, target: float) -> float:
        """What more profit costs around `target`, in the units of `blend`."""
        top = max(self.profit[-1], 1e-9)
        level = max(target, 1e-3 * top)
        reach = self.random.uniform(0.02, 0.1) * math.sqrt(top * level)
        low, high = min(target, top) - reach, min(target + reach, top)
        rise = blend[self._level(high) :].min() - blend[self._level(low) :].min()
        return float(max(rise / (high - low), LEAST_SLOPE / level))

    def _best_for(self, point: ReferencePoint, fleet: int) -> int:
        gap = point.target - self.profit
        scores = self._blend(point.weights) + np.maximum(
            gap * point.shortfall_price, gap * point.surplus_price
        )
        if self.counts_vehicles:
            scores[self.columns[VEHICLES] > max(fleet, self.columns[VEHICLES].min())] = np.inf
        return int(scores.argmin())


def _scale(values: Floats, column: int) -> float:
    """The least of `values`, unless that is next to nothing."""
    return float(max(values.min(), 1e-3 * values.max(), column == CHANGES) or 1.0)
