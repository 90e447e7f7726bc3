"""The two encodings of the evolutionary methods: their papers' settings, and their first populations."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import SEPARATOR
from motsrpp.methods.engine.archive import COST, PROFIT, Found
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat, routes_in
from motsrpp.model.travel import Floats


class Genome(NamedTuple):
    """`founders(context, plans, count)` gives `count` rows of genes: those of `plans`, then random ones."""

    name: str
    founders: Callable[[SolverContext, Sequence[Flat], int], Floats]
    crossover: float
    mutation: float
    repeats: int


def spread_plans(found: Found, most: int) -> list[Flat]:
    """At most `most` plans, at even steps in order of profit and cost."""
    order = np.lexsort(found.figures[:, [COST, PROFIT]].T)
    steps = np.linspace(0, len(order) - 1, min(most, len(order))).round().astype(int)
    return [found.plans[index] for index in order[steps]]


def _key_founders(context: SolverContext, plans: Sequence[Flat], count: int) -> Floats:
    """Unserved customers keep their order in the longest plan, so that like plans have like keys."""
    size = context.instance.size
    keys = context.random.random((count, size + 1))
    usual = _completed(max(plans, key=len), 1 + context.random.permutation(size)) if plans else np.zeros(0)
    for row, plan in zip(keys, plans, strict=False):
        row[_completed(plan, usual)] = np.arange(1, size + 1) / (size + 1)
        row[0] = (len(plan) + 0.5) / (size + 1)
    return keys


def _completed(plan: Flat, everyone: np.ndarray) -> np.ndarray:
    return np.concatenate([plan, everyone[~np.isin(everyone, plan)]])


def _fleet_founders(context: SolverContext, plans: Sequence[Flat], count: int) -> Floats:
    size = context.instance.size
    genes = np.zeros((count, 2 * size))
    for index, row in enumerate(genes):
        plan = plans[index] if index < len(plans) else _random_plan(context)
        counts = [len(route) for route in routes_in(plan) if len(route)]
        row[: size + len(counts)] = np.concatenate([plan[plan != SEPARATOR], counts])
    return genes


def _random_plan(context: SolverContext) -> Flat:
    """A random order, cut at random. Breeding repairs the loads."""
    size, fleet = context.instance.size, len(context.instance.technicians)
    vehicles = min(size, int(context.any_scale(1, fleet + 1)))
    cuts = 1 + context.random.choice(size - 1, vehicles - 1, replace=False)
    return np.insert(1 + context.random.permutation(size), cuts, SEPARATOR).astype(np.int32)


KEYED = Genome("keys", _key_founders, crossover=1.0, mutation=1.0, repeats=1)
FLEET = Genome("fleet", _fleet_founders, crossover=0.6, mutation=0.3, repeats=30)
