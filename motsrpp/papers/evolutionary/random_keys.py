"""A route as real genes from 0 to 1: a key for each node, the depot's first.

The customers whose keys are below the depot's are served, in order of key.
"""

from motsrpp.kernels.random_numbers import RandomGenerator, uniform
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Floats, Ints

# The distribution indexes: the larger, the closer a child stays to its parent.
CROSSOVER_INDEX, MUTATION_INDEX = 15, 20
DIGIT_BITS = 8
BUCKETS = 1 << DIGIT_BITS
KEY_STEPS = BUCKETS**3 - 1  # keys are told apart by three digits


@kernel
def cross_keys(rng: RandomGenerator, keys: Floats, at: int, mates: Floats, mate_at: int, count: int) -> None:
    """Simulated binary crossover: each key has an even chance to move close to itself or to the mate's."""
    for gene in range(count):
        own, other, draw = keys[at + gene], mates[mate_at + gene], uniform(rng)
        if draw < 0.5 and own != other:
            middle, half = (own + other) / 2, abs(own - other) / 2
            if draw < 0.25:
                keys[at + gene] = max(0.0, middle - half * _spread(rng, middle / half))
            else:
                keys[at + gene] = min(1.0, middle + half * _spread(rng, (1 - middle) / half))


@kernel
def _spread(rng: RandomGenerator, most: float) -> float:
    """A child's distance from the middle over a parent's: near 1, and at most `most`."""
    share = uniform(rng) * (2 - (1 / most) ** (CROSSOVER_INDEX + 1))
    return (share if share <= 1 else 1 / (2 - share)) ** (1 / (CROSSOVER_INDEX + 1))


@kernel
def mutate_keys(rng: RandomGenerator, keys: Floats, at: int, count: int, expected: float) -> None:
    """Polynomial mutation of `expected` keys on average."""
    chance = expected / count
    for gene in range(at, at + count):
        if uniform(rng) < chance:
            key = keys[gene]
            step = -_step(rng, key) if uniform(rng) < 0.5 else _step(rng, 1 - key)
            keys[gene] = min(1.0, max(0.0, key + step))


@kernel
def _step(rng: RandomGenerator, most: float) -> float:
    """From 0 to `most`, and mostly small."""
    draw = uniform(rng)
    return 1 - (draw + (1 - draw) * (1 - most) ** (MUTATION_INDEX + 1)) ** (1 / (MUTATION_INDEX + 1))


@kernel
def decode_keys(keys: Floats, at: int, size: int, flat: Ints, to: int, spare: Ints, buckets: Ints) -> int:
    """Write the route from `flat[to]` on, and give its length. At least the lowest key is served. O(size)."""
    count, lowest = 0, 1
    for customer in range(1, size + 1):
        spare[count] = customer
        count += keys[at + customer] < keys[at]
        if keys[at + customer] < keys[at + lowest]:
            lowest = customer
    if count == 0:
        spare[0], count = lowest, 1
    _sort_by_digit(keys, at, 0, count, spare, 0, flat, to, buckets)
    _sort_by_digit(keys, at, 1, count, flat, to, spare, 0, buckets)
    _sort_by_digit(keys, at, 2, count, spare, 0, flat, to, buckets)
    return count


@kernel
def _sort_by_digit(
    keys: Floats, at: int, digit: int, count: int, nodes: Ints, since: int, out: Ints, to: int, buckets: Ints
) -> None:
    """One pass of a radix sort: `count` of `nodes` from `since` on go to `out` from `to` on."""
    for bucket in range(BUCKETS):
        buckets[bucket] = 0
    for index in range(since, since + count):
        buckets[_digit_of(keys[at + nodes[index]], digit)] += 1
    for bucket in range(BUCKETS):
        buckets[bucket], to = to, to + buckets[bucket]
    for index in range(since, since + count):
        bucket = _digit_of(keys[at + nodes[index]], digit)
        out[buckets[bucket]] = nodes[index]
        buckets[bucket] += 1


@kernel
def _digit_of(key: float, digit: int) -> int:
    return (int(key * KEY_STEPS) >> (DIGIT_BITS * digit)) & (BUCKETS - 1)
