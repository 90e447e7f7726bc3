"""The intensification-driven local search of Ren et al. (2022)."""

import math

import numpy as np

from motsrpp.kernels.routes.problem import Problem
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import smallest_in_rows
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front
from motsrpp.papers.ren.evns import REORDERINGS, Evns
from motsrpp.papers.ren.idls_kernel import Idls, run_rounds
from motsrpp.papers.ren.k_exchange import Candidates, Chain
from motsrpp.papers.ren.ratio_greedy import add_ratio_plan
from motsrpp.papers.ren.ratio_greedy import load_kernels as load_construction
from motsrpp.papers.repairman.common import (
    add_runs,
    check_counts,
    check_repairman,
    leg_times,
    new_choice,
    record_of,
)
from motsrpp.papers.repairman.revenue import Record

ITERATIONS = 2000  # stand in for the paper's clock
MOST_STRENGTH = 1000  # neither a chain nor a perturbation looks at the clock
ROUNDS_AT_ONCE = 20  # between reports of progress


def load_kernels() -> None:
    """Have the kernels ready."""
    run_rounds.load()
    load_construction()


def idls(
    source: Instance | Front,
    *,
    iterations: int | None = None,
    depth: int = 2,
    candidates: int = 25,
    exchanges: int = 10,
    exchange_candidates: int = 5,
    exploration: float = 5.9,
    relocations: int = 2,
    additions: int = 1,
    seed: int = 0,
    seconds: float | None = None,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "idls",
    control: Control | None = None,
) -> Front:
    """Improve the source's best route for `revenue` by rounds of descent and perturbation.

    A run has `iterations` rounds: by default 2,000, or as many as `seconds` allow. The parameters from
    `depth` to `additions` are the paper's R, l_nf, K, l_kes, d_l, p₁ and p₂.
    """
    check_repairman(source, "idls")
    sizes = {"candidates": candidates, "exchange_candidates": exchange_candidates}
    strengths = {"exchanges": exchanges, "relocations": relocations, "additions": additions}
    check_counts(1, iterations=iterations, **sizes)
    check_counts(0, depth=depth)
    check_counts(0, MOST_STRENGTH, **strengths)
    check_number("exploration", exploration)
    rounds = iterations or (ITERATIONS if seconds is None else None)
    load_kernels()
    with SolverContext(
        source, seed=seed, seconds=seconds, threads=threads, most=max_solutions, control=control
    ) as context:
        if not context.inherited.plans:
            add_ratio_plan(context)
        near, nearest = (nearest_nodes(context.problem, size) for size in sizes.values())

        def run(workspace: Workspace) -> Record:
            chain = new_chain(context.problem, nearest, exchanges, exploration)
            evns = Evns(choice=new_choice(hasty=True), candidates=near, chain=chain, order=range(REORDERINGS))
            state = Idls(evns=evns, best=record_of(workspace.plan.routes[0]), most_depth=depth)
            state.assign(relocations=relocations, additions=additions)
            _run(context, workspace, state, rounds or math.inf)
            return state.best

        add_runs(context, run)
        stage = {"command": "tsrpp-vnd", "method": "idls", "seed": seed, "iterations": rounds, "depth": depth}
        return context.front(label, {**stage, **sizes, **strengths, "exploration": exploration})


def nearest_nodes(problem: Problem, most: int) -> Candidates:
    """For the depot and each customer, the `most` nearest of the others."""
    legs = leg_times(problem).copy()
    np.fill_diagonal(legs, np.inf)
    width = min(most, problem.size)
    return Candidates(width=width, nodes=smallest_in_rows(legs, width, legs))


def new_chain(problem: Problem, candidates: Candidates, links: int, exploration: float) -> Chain:
    first, last = np.zeros((2, problem.size), dtype=np.int64)  # a segment has at least one stop
    return Chain(candidates=candidates, links=links, exploration=exploration, first=first, last=last)


def _run(context: SolverContext, workspace: Workspace, state: Idls, rounds: float) -> None:
    done = 0
    while done < rounds and not context.halt.requested:
        run_rounds(workspace.search, state, int(min(ROUNDS_AT_ONCE, rounds - done)))
        done += ROUNDS_AT_ONCE
        if context.seconds is None:
            context.share_done = done / rounds
