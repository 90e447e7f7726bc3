"""Pursuing one objective: several annealing runs start, and the better half goes on with more time."""

import math
from collections.abc import Callable, Sequence

from motsrpp.methods.default.annealing import Annealing, Weights
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import Crew
from motsrpp.methods.engine.plans import Flat

STOP_WORK = 50_000  # a race is worth its split effort only if each stop can have about this much
MOST_ROUNDS = 6
FINALISTS = 2
FIRST_HEAT, LATER_HEAT, LAST_HEAT = 0.3, 0.2, 0.01


def race(
    crew: Crew,
    budget: Budget,
    objective: str,
    new_goal: Callable[[], Weights],
    starts: Sequence[Flat],
    until: float,
) -> None:
    """Pursue `objective` from `starts`, taken in turn, until the share `until` of the budget is spent."""
    affordable = (until - budget.spent) * budget.work / (STOP_WORK * (max(map(len, starts)) + 10))
    rounds = min(1 + int(math.log2(max(affordable, 1))), MOST_ROUNDS)
    finalists = FINALISTS if crew.seconds is None else max(FINALISTS, crew.threads)
    runners = [(starts[index % len(starts)], new_goal()) for index in range(finalists << rounds - 1)]
    for left in range(rounds, 0, -1):
        if crew.halt.requested:
            return
        allowance = budget.split((until - budget.spent) / left, len(runners))
        heat = (FIRST_HEAT if left == rounds else LATER_HEAT, LAST_HEAT)
        outcomes = crew.run(
            Annealing(*runner, heat, allowance, crew.archive.known, crew.new_seed(), objective=objective)
            for runner in runners
        )
        crew.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))
        outcomes.sort(key=lambda outcome: outcome.value)
        runners = [(outcome.plan, outcome.goal) for outcome in outcomes[: len(outcomes) // 2]]
