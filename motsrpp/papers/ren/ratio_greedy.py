"""Algorithm 2 of Ren et al. (2022): go to one of the few best customers by profit over distance."""

import numpy as np

from motsrpp.kernels.routes.plan import exchange_flat
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Front
from motsrpp.papers.repairman.common import TINY, check_counts, check_repairman, leg_times

TOP = 3


def load_kernels() -> None:
    """Have the kernels ready."""
    exchange_flat.load()


def ratio_greedy(
    source: Instance | Front,
    *,
    top: int = TOP,
    repeats: int = 1,
    seed: int = 0,
    max_solutions: int | None = None,
    label: str = "ratio",
) -> Front:
    """The best of `repeats` routes for `revenue`, or the source's if that is better. O(n² log n) each.

    Each stop is drawn among the `top` customers by profit ÷ distance.
    """
    check_repairman(source, "ratio")
    check_counts(1, top=top, repeats=repeats)
    load_kernels()
    with SolverContext(source, seed=seed, threads=1, most=max_solutions) as context:
        for _ in range(repeats):
            add_ratio_plan(context, top)
        stage = {"command": "tsrpp-construct", "method": "ratio", "seed": seed}
        return context.front(label, stage | {"top": top, "repeats": repeats})


def add_ratio_plan(context: SolverContext, top: int = TOP) -> None:
    """Order all customers, and keep those that earn something."""
    context.archive.add([context.workspace.measure([_earning(context, _ordered(context, top))])])


def _ordered(context: SolverContext, top: int) -> list[int]:
    legs, profit = leg_times(context.problem), context.problem.profit
    order, waiting = [0], np.arange(1, context.problem.size + 1)
    while waiting.size:
        ratios = profit[waiting] / (legs[order[-1], waiting] + TINY)
        index = context.random.choice(np.argsort(-ratios, kind="stable")[:top])
        order.append(waiting[index])
        waiting = np.delete(waiting, index)
    return order[1:]


def _earning(context: SolverContext, order: list[int]) -> Flat:
    """Pass by whoever would be reached too late to earn. If that is everyone, serve the least loss."""
    legs, profit = leg_times(context.problem), context.problem.profit
    stops, clock = [0], 0.0
    for customer in order:
        if (arrival := clock + legs[stops[-1], customer]) < profit[customer]:
            stops.append(customer)
            clock = arrival
    return np.array(stops[1:] or [max(order, key=lambda node: profit[node] - legs[0, node])], dtype=np.int32)
