"""Pursuing one objective: several annealing runs start, and the better half goes on with more time."""

import math
from collections.abc import Callable, Sequence

from motsrpp.methods.default.annealing import Annealing, Weights
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat

STOP_WORK = 50_000  # halving is worth its split effort only if each stop can have about this much
MOST_ROUNDS = 6
FINALISTS = 2
FIRST_TEMPERATURE, LATER_TEMPERATURE, LAST_TEMPERATURE = 0.3, 0.2, 0.01


def successive_halving(
    context: SolverContext,
    budget: Budget,
    objective: str,
    new_evaluator: Callable[[], Weights],
    starts: Sequence[Flat],
    until: float,
) -> None:
    """Pursue `objective` from `starts`, taken in turn, until the share `until` of the budget is spent."""
    affordable = (until - budget.spent) * budget.work / (STOP_WORK * (max(map(len, starts)) + 10))
    rounds = min(1 + int(math.log2(max(affordable, 1))), MOST_ROUNDS)
    finalists = FINALISTS if context.seconds is None else max(FINALISTS, context.threads)
    runners = [(starts[index % len(starts)], new_evaluator()) for index in range(finalists << rounds - 1)]
    for left in range(rounds, 0, -1):
        if context.halt.requested:
            return
        allowance = budget.split((until - budget.spent) / left, len(runners))
        temperature = (FIRST_TEMPERATURE if left == rounds else LATER_TEMPERATURE, LAST_TEMPERATURE)
        outcomes = context.run(
            Annealing(
                *runner,
                temperature,
                allowance,
                context.archive.known,
                context.new_seed(),
                objective=objective,
            )
            for runner in runners
        )
        context.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))
        outcomes.sort(key=lambda outcome: outcome.value)
        runners = [(outcome.plan, outcome.evaluator) for outcome in outcomes[: len(outcomes) // 2]]
