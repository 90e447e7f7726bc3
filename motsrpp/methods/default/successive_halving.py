"""Pursuing one objective: several annealing runs start, and the better half goes on with more time."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.operators.string_removal import Ruin
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.methods.default.annealing import Annealing
from motsrpp.methods.engine.archive import Known
from motsrpp.methods.engine.budget import Allowance, Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat

MOST_ROUNDS = 6
FINALISTS = 2
SMALL_PLAN = 150  # stops


class Pursuit(NamedTuple):
    """How an objective is pursued. The defaults are those of kicks and descents."""

    objective: str
    new_evaluator: Callable[[], CostEvaluator]
    new_ruin: Callable[[], Ruin] | None = None
    temperatures: tuple[float, float, float] = (
        0.3,
        0.2,
        0.01,
    )  # at the first start, at later ones, at each end
    stop_work: float = 50_000  # halving is worth its split effort only if each stop can have about this much
    fewest_finalists: int = FINALISTS  # under a time limit

    def task(
        self, start: Flat, temperatures: tuple[float, float], allowance: Allowance, known: Known, seed: int
    ) -> Annealing:
        """One run, with an evaluator of its own."""
        evaluator, new_ruin = self.new_evaluator(), self.new_ruin
        return Annealing(
            start, evaluator, temperatures, allowance, known, seed, 0.0, self.objective, new_ruin
        )


def successive_halving(
    context: SolverContext, budget: Budget, pursuit: Pursuit, starts: Sequence[Flat], until: float
) -> None:
    """Run `pursuit` from `starts`, taken in turn, until the share `until` of the budget is spent."""
    stops = max(int(np.count_nonzero(start)) for start in starts) + 10.0
    if pursuit.new_ruin:  # a large plan gains more from one long run than from choosing among short ones
        stops *= max(1, stops / SMALL_PLAN)
    affordable = (until - budget.spent) * budget.work / (pursuit.stop_work * stops)
    rounds = min(1 + int(math.log2(max(affordable, 1))), MOST_ROUNDS)
    finalists = FINALISTS if context.seconds is None else max(pursuit.fewest_finalists, context.threads)
    runners = [
        (starts[index % len(starts)], pursuit.new_evaluator()) for index in range(finalists << rounds - 1)
    ]
    first, later, last = pursuit.temperatures
    for left in range(rounds, 0, -1):
        if context.halt.requested:
            return
        allowance = budget.split((until - budget.spent) / left, len(runners))
        outcomes = context.run(
            Annealing(
                *runner,
                (first if left == rounds else later, last),
                allowance,
                context.archive.known,
                context.new_seed(),
                objective=pursuit.objective,
                new_ruin=pursuit.new_ruin,
            )
            for runner in runners
        )
        context.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))
        outcomes.sort(key=lambda outcome: outcome.rank)
        runners = [(outcome.plan, outcome.evaluator) for outcome in outcomes[: len(outcomes) // 2]]
