"""Algorithm 1 of Dewilde et al. (2013): tabu search with intensification and diversification."""

from itertools import count

import numpy as np

from motsrpp.kernels.routes.problem import Problem
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.fleet import encode_fleet
from motsrpp.methods.engine.plans import Flat, new_plan
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front
from motsrpp.papers.dewilde.ratio_insertion import add_inserted_plan
from motsrpp.papers.dewilde.ratio_insertion import load_kernels as load_construction
from motsrpp.papers.dewilde.tabu_kernel import Tabu, seek_optimum
from motsrpp.papers.repairman.common import (
    add_runs,
    check_counts,
    check_repairman,
    new_choice,
    record_of,
    stops_of,
)
from motsrpp.papers.repairman.revenue import Record
from motsrpp.papers.repairman.tabu_memory import LISTS, Memory, clear_lists

MOST_CUSTOMERS = 1000  # one whole scan of or-opt prices n³ ÷ 6 moves
MOST_EVALUATIONS = 10**10  # stands in for the paper's clock
PROMISING_ROUTES = 4
LEG_TOLL = 0.002  # of the best revenue, for each use in a promising route
STOP_TOLL = 0.01  # of the stop's profit, likewise
REWARD_EVERY = 4  # diversifications; then the tolls change sign
FEWEST_TOLLED_MOVES = 100


def load_kernels() -> None:
    """Have the kernels ready."""
    seek_optimum.load()
    load_construction()


def tabu(
    source: Instance | Front,
    *,
    patience: int | None = None,
    span: int = 200,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "tabu",
    control: Control | None = None,
) -> Front:
    """Improve the source's best route for `revenue`. O(n · span²) for each local optimum.

    A run ends after `patience` moves without a new best; the default is the paper's, by size. Outside
    intensification, a move has at most `span` stops between its ends.
    """
    check_repairman(source, "tabu", MOST_CUSTOMERS)
    check_counts(1, patience=patience, span=span)
    load_kernels()
    with SolverContext(
        source, seed=seed, seconds=seconds, threads=threads, most=max_solutions, control=control
    ) as context:
        if not context.inherited.plans:
            add_inserted_plan(context)
        moves = patience or _usual_patience(context.instance.size)
        add_runs(context, lambda workspace: Run(context, workspace, moves, span).finish())
        stage = {"command": "tsrpp-vnd", "method": "tabu", "seed": seed}
        return context.front(label, stage | {"patience": moves, "span": span})


def _usual_patience(size: int) -> int:
    """The paper's Table 2."""
    return 20_000 if size <= 100 else 50_000 if size <= 200 else 100_000


class Run:
    """One search from the workspace's plan, with an empty memory."""

    def __init__(self, context: SolverContext, workspace: Workspace, patience: int, span: int) -> None:
        self.context, self.workspace, self.span = context, workspace, span
        self.route, width = workspace.plan.routes[0], context.problem.width
        self.memory = _new_memory(context.instance, context.problem)
        self.state = Tabu(
            choice=new_choice(memory=self.memory), best=record_of(self.route), patience=patience
        )
        self.state.most_evaluations = MOST_EVALUATIONS if context.seconds is None else np.iinfo(np.int64).max
        self.leg_uses, self.visits = np.zeros((width, width)), np.zeros(width)

    def finish(self) -> Record:
        """Go round the paper's four steps until it is time to stop; give the best route."""
        for cycle in count(1):
            promising = [stops_of(self.route) for _ in range(PROMISING_ROUTES) if self._seek(with_lists=True)]
            if len(promising) < PROMISING_ROUTES:
                break
            for stops in promising:
                self.workspace.load(stops)
                self._seek(with_lists=False)
            self.diversify(promising, sign=1 if cycle % REWARD_EVERY else -1)
        return self.state.best

    def diversify(self, promising: list[Flat], sign: int) -> None:
        """Charge tolls for a while on the legs and stops of all promising routes so far: equation 10."""
        for stops in promising:
            self.leg_uses[np.append(0, stops[:-1]), stops] += 1
            self.visits[stops] += 1
        # Each of a stop's two legs carries half of its toll.
        halves = STOP_TOLL / 2 * self.visits * self.context.problem.profit
        tolls = LEG_TOLL * abs(self.state.best.revenue) * self.leg_uses + halves
        self.memory.tolls.costs[:] = sign * (tolls + tolls.T).ravel()
        self.state.tolled_moves = max(FEWEST_TOLLED_MOVES, 2 * self.route.count)
        clear_lists(self.memory)

    def _seek(self, with_lists: bool) -> bool:
        context, search, state = self.context, self.workspace.search, self.state
        if context.seconds is None:
            context.share_done = max(state.idle / state.patience, search.evaluations / MOST_EVALUATIONS)
        self.memory.active, state.span = with_lists, self.span if with_lists else context.problem.size
        return seek_optimum(search, state)


def _new_memory(instance: Instance, problem: Problem) -> Memory:
    width = problem.width
    tolls = Problem(size=problem.size, width=width, costs=np.zeros(width**2), profit=problem.profit)
    tolls.assign(dense=True, symmetric=True, plain=True)
    memory = Memory(
        width=width, tolls=tolls, tolled_route=new_plan(instance, tolls, encode_fleet(instance)).routes[0]
    )
    memory.assign(clock=np.zeros(LISTS), keeper=np.zeros(width**2), expiry=np.zeros(width**2))
    return memory
