"""Seeded profits, required customers and variances, for studies whose own data are unpublished."""

import random
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.size_limits import MAX_MATRIX_NODES
from motsrpp.synthetic.random_instance import MOST_PROFIT

VARIANCE_DECIMALS = 6  # more would only lengthen the stream


def with_random_profits(instance: Instance, seed: int) -> Instance:
    """`instance` with whole profits from 1 to 100, and named after the seed."""
    draw = _draws("profits", seed)
    customers = tuple(replace(site, profit=1 + int(draw() * MOST_PROFIT)) for site in instance.customers)
    return replace(instance, name=f"{instance.name}-profits{seed}", customers=customers)


def with_required_share(instance: Instance, share: float, seed: int) -> Instance:
    """`instance` with that share of its customers made required. A larger share includes a smaller one."""
    draw = _draws("required", seed)
    order = sorted(range(instance.size), key=lambda _: draw())
    chosen = set(order[: int(round(share * instance.size, 6) + 0.5)])
    customers = tuple(
        replace(site, required=True) if index in chosen else site
        for index, site in enumerate(instance.customers)
    )
    return replace(instance, customers=customers)


def with_cv(instance: Instance, least: float, most: float, seed: int) -> Instance:
    """`instance` with a coefficient of variation for each leg, the same both ways. O(nodes²) for a range."""
    if least == most:
        return replace(instance, travel=replace(instance.travel, cv=least, variances=None))
    size = len(instance.nodes)
    if size > MAX_MATRIX_NODES:
        raise InputError(f"a range of cv needs a matrix, limited to {MAX_MATRIX_NODES:,} nodes; give one cv")
    draw = _draws("cv", seed)
    variances = np.zeros((size, size))
    for node in range(1, size):
        others = np.arange(node)
        cvs = least + (most - least) * np.array([draw() for _ in range(node)])
        variances[node, :node] = (cvs * instance.travel_time(node, others)) ** 2
        variances[:node, node] = (cvs * instance.travel_time(others, node)) ** 2
    return replace(
        instance, travel=replace(instance.travel, cv=None, variances=variances.round(VARIANCE_DECIMALS))
    )


def _draws(purpose: str, seed: int) -> Callable[[], float]:
    """Each purpose has its own sequence, so that one flag does not shift another's draws."""
    return random.Random(f"{purpose} {seed}").random
