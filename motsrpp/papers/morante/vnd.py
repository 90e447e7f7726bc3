"""Algorithm 1 of Morante-González et al. (2023): variable neighbourhood descent on each solution."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from motsrpp.errors import InputError
from motsrpp.kernels.routes.route import Route
from motsrpp.methods.default.construct import add_greedy_plans
from motsrpp.methods.default.construct import load_kernels as load_construction
from motsrpp.methods.engine.archive import Found, Known, joined
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import row_blocks
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front
from motsrpp.model.travel import Floats
from motsrpp.papers.morante.vnd_kernel import NEIGHBOURHOODS, Scan, scan_neighbourhood

BATCH = 32
MOVES_PER_NODE = 1000  # far more than a descent needs: where rounding misleads it, it would circle


def load_kernels() -> None:
    """Have the kernels ready."""
    scan_neighbourhood.load()
    load_construction()


def paper_vnd(
    source: Instance | Front,
    *,
    order: Sequence[str] = NEIGHBOURHOODS,
    gamma: float = 1.0,
    keep_all: bool = False,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "paper",
    control: Control | None = None,
) -> Front:
    """Descend from each solution by moves that dominate it. O(n²) for each scan of each solution.

    `order` names the neighbourhoods. With `gamma` below 1, a stop is tried only with that share of
    the customers, its nearest. `keep_all` also keeps each non-dominated neighbour that is met.
    """
    if not order or not set(order) <= set(NEIGHBOURHOODS) or not 0 < gamma <= 1:
        raise InputError(
            f"give an order made of {', '.join(NEIGHBOURHOODS)}, and a gamma above 0 and up to 1"
        )
    load_kernels()
    with SolverContext(
        source, seconds=seconds, threads=threads, most=max_solutions, control=control
    ) as context:
        if not context.inherited.plans:
            add_greedy_plans(context)
        starts = sorted(
            (context.inherited if context.inherited.plans else context.archive.found).plans, key=len
        )
        steps = [NEIGHBOURHOODS.index(name) for name in order]
        radius = _radii(context, gamma) if gamma < 1 else None

        def batches() -> Iterator[list[Descent]]:
            for first in range(0, len(starts), BATCH):
                if not context.halt.requested:
                    known = context.archive.known
                    yield [Descent(start, steps, radius, keep_all, known) for start in starts[first:][:BATCH]]

        for found in context.run_batches(batches()):
            context.archive.add(found)
            context.share_done += len(found) / len(starts)
        stage = {"command": "tsrpp-vnd", "method": "paper", "order": list(order), "gamma": gamma}
        return context.front(label, {**stage, "keep_all": keep_all})


@dataclass(frozen=True)
class Descent:
    """The descent of one solution, as a task."""

    start: Flat
    steps: Sequence[int]
    radius: Floats | None
    keep_all: bool
    known: Known

    def __call__(self, workspace: Workspace) -> Found:
        workspace.begin(self.start, self.known)
        for route in workspace.plan.routes:
            exhausted: set[int] = set()
            moves_left = MOVES_PER_NODE * len(workspace.instance.nodes)
            while waiting := [step for step in self.steps if step not in exhausted]:
                scan = self._scanned(workspace, route, waiting[0], moves_left)
                moves_left = scan.moves_left
                exhausted = {waiting[0]} if scan.improved else {*exhausted, waiting[0]}
        return joined([workspace.collect(), workspace.measure([workspace.current()[0]])])

    def _scanned(self, workspace: Workspace, route: Route, neighbourhood: int, moves_left: int) -> Scan:
        scan = Scan(route=route, neighbourhood=neighbourhood, row=1, keep_all=self.keep_all)
        scan.moves_left = moves_left
        scan.cost_is_objective = "cost" in workspace.instance.objectives
        if self.radius is not None:
            scan.assign(narrowed=True, radius=self.radius)
        workspace.finish(lambda: scan_neighbourhood(workspace.search, scan))
        return scan


def _radii(context: SolverContext, gamma: float) -> Floats:
    """For each node, the distance within which the share `gamma` of the other customers lies."""
    instance = context.instance
    customers = np.arange(1, instance.size + 1)
    rank = math.ceil(gamma * (instance.size - 1))  # rank 0 is the node itself
    radii = np.zeros(instance.size + 1)
    for rows in row_blocks(customers):
        if not context.halt.requested:
            radii[rows] = np.partition(instance.distance(rows[:, None], customers), rank, axis=1)[:, rank]
    return radii * (1 + 1e-12)
