"""The construction of Dewilde et al. (2013), section 3.1: nominate by ratios, insert by revenue."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from motsrpp.kernels.routes.plan import exchange_flat
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import EMPTY_PLAN
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front
from motsrpp.model.travel import Floats, portably
from motsrpp.papers.dewilde.ratio_insertion_kernel import Nominees, insert_best
from motsrpp.papers.repairman.common import TINY, check_repairman, leg_times, new_choice, stops_of

ANCHORS = ("newest", "last")  # the stops that distances are taken from
POWERS = range(11)


def load_kernels() -> None:
    """Have the kernels ready."""
    insert_best.load()
    exchange_flat.load()


def ratio_insertion(
    source: Instance | Front,
    *,
    each_ratio: bool = False,
    max_solutions: int | None = None,
    label: str = "insertion",
) -> Front:
    """One route for `revenue`, or the source's if that is better. O(n²), and nothing is drawn at random.

    By default all 22 ways to nominate compete at each step, as the paper's text says. With `each_ratio`
    each builds a route of its own and passes over nominees that gain nothing, which fits its tables.
    """
    check_repairman(source, "insertion")
    load_kernels()
    with SolverContext(source, threads=1, most=max_solutions) as context:
        if each_ratio:
            for anchor, power in product(ANCHORS, POWERS):
                add_inserted_plan(context, [anchor], [power], persist=True)
        else:
            add_inserted_plan(context)
        stage = {"command": "tsrpp-construct", "method": "insertion", "each_ratio": each_ratio}
        return context.front(label, stage)


def add_inserted_plan(
    context: SolverContext,
    anchors: Sequence[str] = ANCHORS,
    powers: Sequence[int] = POWERS,
    persist: bool = False,
) -> None:
    """Insert the best nominee while that gains; with `persist`, until everyone has been nominated."""
    workspace, problem = context.workspace, context.problem
    workspace.begin(EMPTY_PLAN, context.archive.known)
    route, legs, choice = workspace.plan.routes[0], leg_times(problem), new_choice()
    waiting, newest = np.arange(1, problem.size + 1), 0
    while waiting.size:
        origins = [newest if anchor == "newest" else route.node[route.count] for anchor in anchors]
        leaders = [_leaders(problem.profit[waiting], legs[origin, waiting], powers) for origin in origins]
        nominees = waiting[np.unique(leaders)]
        if added := insert_best(workspace.search, choice, Nominees(count=len(nominees), customers=nominees)):
            waiting, newest = waiting[waiting != added], added
        elif persist:
            waiting = np.setdiff1d(waiting, nominees, assume_unique=True)
        else:
            break
    context.evaluations += workspace.search.evaluations
    context.archive.add([workspace.measure([stops_of(route)])])


def _leaders(profits: Floats, legs: Floats, powers: Sequence[int]) -> np.ndarray:
    """For each power m, the index of the highest profit ÷ legᵐ; for 0, of the shortest leg."""
    m = np.array(powers)[:, None]
    gains, lengths = portably(np.log, profits + TINY), portably(np.log, legs + TINY)
    logarithms = (m > 0) * gains - np.maximum(m, 1) * lengths  # cannot overflow
    return logarithms.argmax(axis=1)
