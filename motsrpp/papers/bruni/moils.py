"""Algorithm 1 of Bruni et al. (2020): multi-objective iterated local search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from motsrpp.methods.engine.archive import NOTHING_FOUND, Found, Known
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front
from motsrpp.papers.bruni.moils_kernel import Rounds, iterate_moils
from motsrpp.papers.bruni.regret import add_regret_plans, check_risky_team
from motsrpp.papers.bruni.regret import load_kernels as load_construction

RUNS_PER_THREAD = 8  # in a batch; on a small instance, one run is too short to pay for sifting the archive


def load_kernels() -> None:
    """Have the kernels ready."""
    iterate_moils.load()
    load_construction()


def moils(
    source: Instance | Front,
    *,
    iterations: int = 50,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "moils",
    control: Control | None = None,
) -> Front:
    """One run from a random plan of the source, or with `seconds` as many as fit. O(n³) an iteration.

    A run improves its plan. Then, `iterations` times, it removes customers, inserts by regret until
    the required ones are back, and improves again.
    """
    check_number("iterations", iterations)
    check_risky_team(source, "moils")
    load_kernels()
    with SolverContext(
        source, seed=seed, threads=threads, seconds=seconds, most=max_solutions, control=control
    ) as context:
        if not context.inherited.plans:
            add_regret_plans(context)
        for found in context.run_batches(_batches(context, context.archive.found.plans, int(iterations))):
            context.archive.add(found)
        stage = {"command": "tsrpp-vnd", "method": "moils", "seed": seed, "iterations": int(iterations)}
        return context.front(label, stage)


@dataclass(frozen=True)
class Run:
    """The paper's algorithm once, as a task."""

    start: Flat
    iterations: int
    seed: int
    known: Known

    def __call__(self, workspace: Workspace) -> Found:
        if workspace.halt.requested:
            return NOTHING_FOUND
        workspace.begin(self.start, self.known, self.seed)
        rounds = Rounds(last=self.iterations)
        workspace.finish(lambda: iterate_moils(workspace.search, rounds))
        return workspace.collect()


def _batches(context: SolverContext, starts: Sequence[Flat], iterations: int) -> Iterator[list[Run]]:
    def new_run() -> Run:
        start = starts[int(context.random.integers(len(starts)))]
        return Run(start, iterations, context.new_seed(), context.archive.known)

    if context.seconds is None:
        yield [new_run()]
        return
    while not context.halt.requested:
        yield [new_run() for _ in range(RUNS_PER_THREAD * context.threads)]
