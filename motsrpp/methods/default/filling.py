"""Adding to a plan the jobs that fit as it stands."""

import numpy as np

from motsrpp.kernels.operators.placement import Jobs, place_all
from motsrpp.kernels.routes.route import CHANGES, COST
from motsrpp.kernels.scoring.cost_evaluator import new_evaluator
from motsrpp.methods.engine.archive import PROFIT
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat

CALM = 1e6  # what a change weighs, in units of cost
MOST_PLACES = 400_000_000  # unserved jobs × stops, for one pass: about a second


def filled(context: SolverContext, plan: Flat, jobs: np.ndarray) -> Flat:
    """`plan`, which keeps every limit, with each of `jobs` in turn at its cheapest place, until none fits."""
    workspace, evaluator = context.workspace, new_evaluator()
    evaluator.weight[COST], evaluator.weight[CHANGES] = 1, CALM * bool(context.problem.issued_count)
    workspace.begin(plan, context.archive.known)
    workspace.aim(evaluator)
    while place_all(workspace.search, Jobs(count=len(jobs), nodes=jobs)):
        pass
    return workspace.current()[0]


def fill_richest(context: SolverContext) -> None:
    """See to it that no plan of the most profit leaves out a paying, required or due job that fits."""
    problem, archive = context.problem, context.archive
    tried: set[bytes] = set()
    wanted = np.flatnonzero(problem.profit + problem.priority)
    wanted = wanted[np.lexsort((-problem.profit[wanted], -problem.priority[wanted]))]
    while archive.found.plans:
        profit = archive.found.figures[:, PROFIT]
        richest = archive.found.subset(profit >= profit.max() * (1 - 1e-12)).plans
        if not (plans := [plan for plan in richest if plan.tobytes() not in tried]):
            return
        tried.update(plan.tobytes() for plan in plans)
        left_out = [(plan, wanted[~np.isin(wanted, plan)]) for plan in plans]
        fuller = [
            filled(context, plan, jobs) for plan, jobs in left_out if 0 < len(jobs) * len(plan) <= MOST_PLACES
        ]
        archive.add([context.workspace.measure(fuller)])
