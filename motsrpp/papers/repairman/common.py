"""What the methods for the repairman with profits share: one route, judged by its revenue."""

from collections.abc import Callable
from functools import partial

import numpy as np

from motsrpp.errors import InputError, quoted
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.methods.engine import encoding
from motsrpp.methods.engine.archive import Found
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.scope import check_scope
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front, instance_of
from motsrpp.model.travel import Floats
from motsrpp.papers.repairman.offers import MOVE_WORDS, Choice
from motsrpp.papers.repairman.revenue import Record, revenue_of
from motsrpp.papers.repairman.tabu_memory import Memory

MOST_CUSTOMERS = 2000  # the methods read a table of all legs
MOST_COUNT = 10**9
TINY = 1e-100  # stands in for a 0 that would be divided by


def check_repairman(source: Instance | Front, method: str, most: int = MOST_CUSTOMERS) -> None:
    """Refuse any other problem, and more than `most` customers."""
    check_scope(instance_of(source), method, ["revenue"], most=most)


def check_counts(least: int, most: int = MOST_COUNT, /, **counts: int | None) -> None:
    """Refuse any that is given and is not a whole number from `least` to `most`."""
    for name, count in counts.items():
        if count is not None and not (isinstance(count, int) and least <= count <= most):
            raise InputError(f"{name} is {quoted(count)}; give a whole number from {least} to {most}")


def leg_times(problem: Problem) -> Floats:
    """The time from each to each of the depot and the customers, with the service at the first."""
    return encoding.leg_times(problem)[: problem.size + 1, : problem.size + 1]


def new_choice(*, hasty: bool = False, memory: Memory | None = None) -> Choice:
    return Choice(move=np.zeros(MOVE_WORDS), hasty=hasty, memory=memory or Memory())


def record_of(route: Route) -> Record:
    return Record(node=route.node.copy(), count=route.count, revenue=revenue_of(route))


def stops_of(route: Route | Record) -> Flat:
    return route.node[1 : route.count + 1].astype(np.int32)


def add_runs(context: SolverContext, run: Callable[[Workspace], Record]) -> None:
    """Add the result of one `run` from the best plan; under a time limit, of run after run on each thread."""
    (start,) = context.archive.found.plans

    def runs(seed: int, workspace: Workspace) -> Found:
        workspace.begin(start, context.archive.known, seed)
        best = run(workspace)
        while context.seconds is not None and not context.halt.requested:
            workspace.load(start)
            best = max(best, run(workspace), key=lambda record: record.revenue)
        return workspace.measure([stops_of(best)])

    count = 1 if context.seconds is None else context.threads
    context.archive.add(context.run([partial(runs, context.new_seed()) for _ in range(count)]))
