"""The three ways in which Morante-González et al. (2023) give profits to TSPLIB's nodes."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from motsrpp.errors import InputError, quoted
from motsrpp.model.instance import Instance


def with_profit_set(instance: Instance, number: int) -> Instance:
    """`instance` with the profits of set 1, 2 or 3, and named after it. O(customers)."""
    rules = {1: _all_equal, 2: _scattered, 3: _growing_with_distance}
    if number not in rules:
        raise InputError(f"there is no profit set {quoted(number)}; choose 1, 2 or 3")
    pairs = zip(instance.customers, rules[number](instance), strict=True)
    customers = tuple(replace(site, profit=profit) for site, profit in pairs)
    return replace(instance, name=f"{instance.name}-set{number}", customers=customers)


def _all_equal(instance: Instance) -> list[int]:
    return [1] * instance.size


def _scattered(instance: Instance) -> list[int]:
    return [1 + (7141 * number + 73) % 100 for number in _numbers_from_one(instance)]


def _growing_with_distance(instance: Instance) -> list[int]:
    distances = instance.distance(0, np.arange(1, instance.size + 1)).tolist()
    # In floats, 99 * d / d can fall just short of 99.
    farthest = Fraction(max(distances)) or 1
    return [1 + 99 * Fraction(distance) // farthest for distance in distances]


def _numbers_from_one(instance: Instance) -> list[int]:
    """Each customer's place in its file, where the depot need not come first."""
    ids = [site.id for site in (instance.depot, *instance.customers) if isinstance(site.id, int)]
    if len(ids) <= instance.size:
        return list(range(2, instance.size + 2))
    first = min(ids)
    return [number - first + 1 for number in ids[1:]]
