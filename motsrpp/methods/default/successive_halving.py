"""Pursuing one objective: several annealing runs start, and the better half goes on with more time."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from motsrpp.kernels.operators.string_removal import Ruin
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.methods.default.annealing import Annealing
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat

MOST_ROUNDS = 6
FINALISTS = 2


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


def successive_halving(
    context: SolverContext, budget: Budget, pursuit: Pursuit, starts: Sequence[Flat], until: float
) -> None:
    """Run `pursuit` from `starts`, taken in turn, until the share `until` of the budget is spent."""
    affordable = (until - budget.spent) * budget.work / (pursuit.stop_work * (max(map(len, starts)) + 10))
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
