"""Pareto local search: offer every neighbour of each plan that joins the front.

Annealing finds plans that are best for some weights. Much of a small front lies in the dents between them.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from motsrpp.kernels.anneal import anneal
from motsrpp.kernels.cooling import Cooling
from motsrpp.kernels.routes.route import COST, LATENCY
from motsrpp.kernels.scoring.cost_evaluator import new_evaluator
from motsrpp.methods.default.annealing import Outcome
from motsrpp.methods.engine.archive import PROFIT, Known
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace

SHORT_PLAN = 20  # longer ones are too many, each with too many neighbours
POOREST = 400
PLANS_PER_TASK = 12
RICH_TASKS = 2
ANY_LOSS = 1e12


@dataclass(frozen=True)
class Exploring:
    plans: Sequence[Flat]
    known: Known
    seed: int

    def __call__(self, workspace: Workspace) -> Outcome:
        search = workspace.search
        workspace.begin(self.plans[0], self.known, self.seed)
        evaluator = new_evaluator()
        evaluator.weight[[COST, LATENCY]] = 1
        workspace.aim(evaluator)
        only_collecting = Cooling(margin=ANY_LOSS)
        for plan in self.plans:
            workspace.load(plan)
            anneal(search, only_collecting)
        return Outcome(workspace.collect(), plan, 0.0, math.inf, evaluator, workspace.work_done)


class ParetoLocalSearch:
    """Hands out plans of the archive that have not been explored."""

    def __init__(self, context: SolverContext) -> None:
        self._context = context
        self._explored: set[bytes] = set()

    def tasks(self, most: int) -> list[Exploring]:
        found = self._context.archive.found
        order, plan_at = found.figures[:, PROFIT].argsort(kind="stable"), found.plans.__getitem__
        longest = len(plan_at(order[-1]))
        if longest <= SHORT_PLAN:
            return self._explore(filter(_is_short, map(plan_at, order)), most, PLANS_PER_TASK)
        # Most effort now belongs to annealing the long plans.
        tasks = self._explore(filter(_is_short, map(plan_at, order[:POOREST])), 1, PLANS_PER_TASK)
        if len(self._context.instance.objectives) == 2:
            # Such a front is thin, and a better rich plan improves a whole segment of it, a drop at a time.
            each = max(1, PLANS_PER_TASK * SHORT_PLAN // longest)
            tasks += self._explore(map(plan_at, order[::-1]), RICH_TASKS, each)
        return tasks

    def _explore(self, plans: Iterable[Flat], tasks: int, each: int) -> list[Exploring]:
        fresh = list(islice((plan for plan in plans if plan.tobytes() not in self._explored), tasks * each))
        self._explored.update(plan.tobytes() for plan in fresh)
        context = self._context
        return [
            Exploring(fresh[first : first + each], context.archive.known, context.new_seed())
            for first in range(0, len(fresh), each)
        ]


def _is_short(plan: Flat) -> bool:
    return len(plan) <= SHORT_PLAN
