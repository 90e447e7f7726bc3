"""Improving a whole front: many short annealing runs, each aimed at one spot on it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import Figures
from motsrpp.methods.default.annealing import Annealing, Outcome, Weights
from motsrpp.methods.default.epsilon_constraint import has_ratchet, ratchet_task
from motsrpp.methods.default.extremes import overrun_prices, weighing
from motsrpp.methods.default.pareto_local_search import Frontier
from motsrpp.methods.engine.archive import COST, DURATION, LATENCY, PROFIT, RISK, VEHICLES, WEIGHTS
from motsrpp.methods.engine.budget import Allowance, Budget
from motsrpp.methods.engine.context import Crew, Task
from motsrpp.methods.engine.plans import Flat, within_fleet
from motsrpp.model.dominance import views
from motsrpp.model.travel import Floats

BATCH, LEAST_BATCH = 16, 4  # tasks planned from one state of the archive
TASK_WORK, STOP_WORK, LONG_PLAN = 20_000, 450, 2000
TAPER = 2  # early tasks are this much longer, to find shapes; late ones shorter, to fill gaps
USUAL_BUDGET, MOST_GENEROUS = 1e8, 4.0
HEAT = (0.2, 0.02)
SLACK = 0.4
KINKS = (0.05, 1.0)
PRICE_STEERING = 0.007
LEAST_SLOPE = 0.7  # of the average price of profit up to the target
# Chances. A stray task starts from another spot's plan, which carries good ideas along the front.
LOW_LEVEL, PURE_LANE, STAIRCASE_LANE, STRAY = 0.25, 0.75, 0.3, 0.2
STRAY_REACH = 0.15
RATCHET, FREE_FLEET = 0.65, 0.15
RATCHET_LENGTH, RATCHET_HEATS = 2, (0.1, 0.5)


def improve_front(crew: Crew, budget: Budget, until: float) -> None:
    """Work on random spots until the share `until` of the budget is spent."""
    frontier = Frontier(crew)
    # A larger budget goes partly into more tasks, and partly into longer ones.
    generosity = min(max(math.sqrt(budget.work / USUAL_BUDGET), 1.0), MOST_GENEROUS)
    # Any task descends its whole plan, so a small budget affords few of them on a large instance.
    batch = min(max(int(budget.work / (STOP_WORK * crew.problem.size)), LEAST_BATCH), BATCH)

    def batches() -> Iterator[list[Task[Outcome]]]:
        while budget.spent < until:
            survey = Survey(crew, generosity * TAPER ** (1 - 2 * budget.spent))
            sweeps = frontier.tasks(batch // 2)
            yield [*(survey.task() for _ in range(batch - len(sweeps))), *sweeps]

    for outcomes in crew.run_batches(batches()):
        crew.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))


class Spot(NamedTuple):
    """A level of profit, with its prices, and a weight for each of some figures."""

    weights: dict[int, float]
    target: float = 0.0
    shortfall_price: float = 0.0
    surplus_price: float = 0.0


class Survey:
    """The archive as it stands, in order of profit, and the tasks that it suggests."""

    def __init__(self, crew: Crew, task_scale: float) -> None:
        self.task_scale = task_scale
        self.crew, self.random = crew, crew.random
        self.plans = crew.archive.found.plans
        self.order = np.argsort(crew.archive.found.figures[:, PROFIT], kind="stable")
        self.columns = np.ascontiguousarray(crew.archive.found.figures[self.order].T)
        self.profit = self.columns[PROFIT]
        used = np.any([WEIGHTS[name] for name in crew.instance.objectives], axis=0)
        self.seeks_profit = used[PROFIT] and crew.problem.duties < crew.problem.size
        self.counts_vehicles = used[VEHICLES]
        self.minimised = [column for column in (COST, LATENCY, DURATION, RISK) if used[column]] or [COST]
        self.has_staircase = len(views(crew.instance)) > 1

    def task(self) -> Annealing:
        if has_ratchet(self.crew) and self.random.random() < RATCHET:
            return self._ratchet_task()
        spot = guide = self._spot(self._target())
        if self.random.random() < STRAY:
            guide = self._spot(spot.target * math.exp(self.random.normal(0, STRAY_REACH)))
        fleet = self._fleet()
        start = within_fleet(self.plans[self.order[self._best_for(guide, fleet)]], fleet)
        return self._annealing(start, self._goal(spot, fleet), HEAT)

    def _ratchet_task(self) -> Annealing:
        fleet = max(self._fleet(), int(self.columns[VEHICLES].min()))
        if self.random.random() < FREE_FLEET:
            fleet = len(self.crew.instance.turns)
        start, goal = ratchet_task(self.crew, fleet)
        heat = self.crew.any_scale(*RATCHET_HEATS)
        return self._annealing(start, self._goal(Spot({}), fleet) | goal, (heat, heat / 4), RATCHET_LENGTH)

    def _annealing(
        self, start: Flat, goal: Weights, heat: tuple[float, float], length: float = 1
    ) -> Annealing:
        work = (TASK_WORK + STOP_WORK * min(len(start), LONG_PLAN)) * self.task_scale * length
        known, seed = self.crew.archive.known, self.crew.new_seed()
        return Annealing(start, goal, heat, Allowance(int(work)), known, seed, SLACK)

    def _goal(self, spot: Spot, fleet: int) -> dict[str, float]:
        goal = {name: getattr(spot, name) for name in ("target", "shortfall_price", "surplus_price")}
        for column, weight in spot.weights.items():
            for name, value in weighing(self.crew, Figures._fields[column], weight).items():
                goal[name] = goal.get(name, 0) + value
        pressure = self.random.uniform(2, 6) * max(1.0, spot.shortfall_price * spot.target)
        return goal | overrun_prices(self.crew, pressure) | {"fleet": fleet, "price_steering": PRICE_STEERING}

    def _fleet(self) -> int:
        """How many routes may be used: any number on the front, or one more or fewer. Small fleets first."""
        team = len(self.crew.instance.turns)
        if not self.counts_vehicles:
            return team
        fewest, most = self.columns[VEHICLES].min(), self.columns[VEHICLES].max()
        fleet = fewest - 0.2 + (most + 2 - fewest) * self.random.random() ** 1.5
        return int(np.clip(fleet, 1, team))

    def _target(self) -> float:
        """A level of profit. Low ones get extra turns: a day's plan is often among them."""
        share = self.random.uniform(0, 1.02) ** (3 if self.random.random() < LOW_LEVEL else 1)
        return float(self.profit[0] + share * (self.profit[-1] - self.profit[0]))

    def _lane(self) -> dict[int, float]:
        """A random blend of the minimised figures; often just one."""
        if self.has_staircase and self.random.random() < STAIRCASE_LANE:
            return {DURATION: 1.0}
        if self.random.random() < PURE_LANE:
            return {self.minimised[self.random.integers(len(self.minimised))]: 1.0}
        return dict(zip(self.minimised, self.random.dirichlet(np.ones(len(self.minimised))), strict=True))

    def _spot(self, target: float) -> Spot:
        """Weights are scaled so that the best plans at this level score about 1."""
        level = self._level(target) if self.seeks_profit else 0
        weights = {
            column: share / _scale(self.columns[column, level:]) for column, share in self._lane().items()
        }
        if not self.seeks_profit:
            return Spot(weights)
        slope = self._slope(self._blend(weights), target)
        kink = 1 + self.crew.any_scale(*KINKS)
        return Spot(weights, target, slope * kink, slope / kink)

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

    def _best_for(self, spot: Spot, fleet: int) -> int:
        gap = spot.target - self.profit
        scores = self._blend(spot.weights) + np.maximum(gap * spot.shortfall_price, gap * spot.surplus_price)
        if self.counts_vehicles:
            scores[self.columns[VEHICLES] > max(fleet, self.columns[VEHICLES].min())] = np.inf
        return int(scores.argmin())


def _scale(values: Floats) -> float:
    """The least of `values`, unless that is next to nothing."""
    return float(max(values.min(), 1e-3 * values.max()) or 1.0)
