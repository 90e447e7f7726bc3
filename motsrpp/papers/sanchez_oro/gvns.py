"""Algorithm 3 of Sánchez-Oro et al. (2017): general variable neighbourhood search from many sweeps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from motsrpp.errors import InputError, quoted
from motsrpp.methods.engine.archive import Found, Known
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front
from motsrpp.papers.sanchez_oro.gvns_kernel import Descent, shake_and_descend
from motsrpp.papers.sanchez_oro.gvns_moves import KINDS
from motsrpp.papers.sanchez_oro.sweep import REPEATS, add_sweeps, check_sweepable, sweeps
from motsrpp.papers.sanchez_oro.sweep import load_kernels as load_construction

# The paper's VND1 to VND6. A digit is a kind of move, for the cost; with a star, for the longest route.
ORDERS = {
    1: "1 2 3 4 5 1* 2* 3* 4* 5*",
    2: "1* 2* 3* 4* 5* 1 2 3 4 5",
    3: "1 1* 2 2* 3 3* 4 4* 5 5*",
    4: "1* 1 2* 2 3* 3 4* 4 5* 5",
    5: "1 2 3 1* 2* 3* 4 5 4* 5*",
    6: "1* 2* 3* 1 2 3 4* 5* 4 5",
}
ITERATIONS = 50
FINEST_STEP = 0.001
BATCH = 4  # iterations that start from one state of the front, whatever the threads


def load_kernels() -> None:
    """Have the kernels ready."""
    shake_and_descend.load()
    load_construction()


def gvns(
    source: Instance | Front,
    *,
    order: int = 2,
    iterations: int | None = None,
    shake: float = 0.5,
    shake_step: float = 0.01,
    beta: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "gvns",
    control: Control | None = None,
) -> Front:
    """Shake and descend from the source's plans, and then from new sweeps, for `iterations` or `seconds`.

    `order` is one of ORDERS. A shake moves the share `shake_step` of the customers, and that much more
    after each failure, up to `shake`. `beta` is as for `sweep`. About O(n²) for each scan.
    """
    _check_options(order, iterations, shake, shake_step, seconds)
    check_sweepable(source, "gvns", beta)
    load_kernels()
    rounds = int(iterations or ITERATIONS) if seconds is None else None
    with SolverContext(
        source, seed=seed, threads=threads, seconds=seconds, most=max_solutions, control=control
    ) as context:
        fresh = sweeps(context, beta)
        if not context.inherited.plans:
            add_sweeps(context, fresh, REPEATS)
        starts = islice(_starts(context, fresh), rounds)
        steps, shakes = steps_of(ORDERS[order]), shake_sizes(context.instance.size, shake, shake_step)

        def batches() -> Iterator[list[Iteration]]:
            while not context.halt.requested and (
                plans := [*islice(starts, BATCH if rounds else context.threads)]
            ):
                context.archive.add([context.workspace.measure(plans)])
                yield [
                    Iteration(plan, steps, shakes, context.archive.known, context.new_seed())
                    for plan in plans
                ]

        done = 0
        for found in context.run_batches(batches()):
            context.archive.add(found)
            done += len(found)
            context.share_done = done / rounds if rounds else 0.0
        stage = {"command": "tsrpp-vnd", "method": "gvns", "seed": seed, "order": order, "iterations": done}
        shares = {"shake": shake, "shake_step": shake_step, "beta": "random" if beta is None else beta}
        return context.front(label, stage | shares)


def steps_of(names: str) -> list[int]:
    """Neighbourhoods as the kernel numbers them."""
    return [int(name[0]) - 1 + KINDS * name.endswith("*") for name in names.split()]


def new_descent(workspace: Workspace, steps: Sequence[int]) -> Descent:
    """A descent through the neighbourhoods `steps`, with no shake yet."""
    team = workspace.plan.size
    descent = Descent(order=steps, steps=len(steps), detours=np.zeros(workspace.problem.width))
    descent.assign(changed=np.zeros(team), tried=np.zeros(2 * KINDS * team))
    return descent


def shake_sizes(customers: int, most: float, step: float) -> list[int]:
    """The exchanges in each shake. One exchange moves two customers."""
    levels = math.floor(round(most / step, 9))
    return [math.ceil(round(level * step * customers / 2, 9)) for level in range(1, levels + 1)]


@dataclass(frozen=True)
class Iteration:
    """Lines 5 to 17 of the algorithm, as a task."""

    start: Flat
    steps: Sequence[int]
    shakes: Sequence[int]
    known: Known
    seed: int

    def __call__(self, workspace: Workspace) -> Found:
        workspace.begin(self.start, self.known, self.seed)
        search, descent = workspace.search, new_descent(workspace, self.steps)
        incumbent, level = self.start, 0
        while level < len(self.shakes) and not workspace.halt.requested:
            size, descent.exchanges = search.archives.front.count, self.shakes[level]
            workspace.load(incumbent)
            workspace.finish(lambda: shake_and_descend(search, descent))
            if search.archives.front.count == size:
                level += 1
            else:
                incumbent, level = workspace.current()[0], 0
        return workspace.collect()


def _starts(context: SolverContext, fresh: Iterator[Flat | None]) -> Iterator[Flat]:
    """The first front in random order, then sweeps. A plan of the front stands in for one that fails."""
    first = context.archive.found.plans
    yield from (first[index] for index in context.random.permutation(len(first)).tolist())
    for plan in fresh:
        plans = context.archive.found.plans
        yield plans[int(context.random.integers(len(plans)))] if plan is None else plan


def _check_options(
    order: int, iterations: int | None, shake: float, step: float, seconds: float | None
) -> None:
    if order not in list(ORDERS):
        raise InputError(f"order is {quoted(order)}; give a whole number from 1 to {len(ORDERS)}")
    if not FINEST_STEP <= step <= shake <= 1:
        raise InputError(f"give a shake of at most 1, and a shake step from {FINEST_STEP} up to the shake")
    if iterations is not None:
        check_number("iterations", iterations, 1)
        if seconds is not None:
            raise InputError("--iterations is not allowed with --time; drop one")
