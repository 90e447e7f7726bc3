"""The chromosome of Sánchez-Oro et al. (2017): all customers in order, then how many each vehicle serves.

Both parts have room for `size` genes. The second ends at its first 0.
"""

from motsrpp.kernels.random_numbers import RandomGenerator, between, uniform
from motsrpp.kernels.routes.plan import SEPARATOR
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Floats, Ints


@kernel
def cross_fleets(genes: Floats, at: int, mates: Floats, mate_at: int, size: int) -> None:
    """One-point crossover between the two parts."""
    for gene in range(size, 2 * size):
        genes[at + gene] = mates[mate_at + gene]


@kernel
def mutate_fleet(rng: RandomGenerator, genes: Floats, at: int, size: int) -> None:
    """Exchange two customers or, as likely, move one unit to another vehicle, which may be a new one."""
    if uniform(rng) < 0.5:
        one = between(rng, 0, size - 1)
        other = _any_other(rng, one, size)
        genes[at + one], genes[at + other] = genes[at + other], genes[at + one]
        return
    counts, vehicles = at + size, 0
    while vehicles < size and genes[counts + vehicles]:
        vehicles += 1
    giver = between(rng, 0, vehicles - 1)
    if genes[counts + giver] > 1:
        genes[counts + giver] -= 1
        genes[counts + _any_other(rng, giver, vehicles + 1)] += 1


@kernel
def _any_other(rng: RandomGenerator, taken: int, count: int) -> int:
    """An index below `count` that is not `taken`, if there is one."""
    return (taken + between(rng, 1, max(1, count - 1))) % count


@kernel
def decode_fleet(problem: Problem, capacity: float, genes: Floats, at: int, flat: Ints, to: int) -> int:
    """Repair the genes, write their plan from `flat[to]` on, and give its length.

    What a vehicle cannot carry passes to the next, and at the end to new ones.
    """
    counts, vehicle, served, filled = at + problem.size, 0, 0, to
    while served < problem.size:
        wanted, count, load = int(genes[counts + vehicle]), 0, 0.0
        while count < wanted:
            customer = int(genes[at + served + count])
            load += problem.demand[customer]
            if count and load > capacity:
                genes[counts + vehicle] = count
                genes[counts + vehicle + 1] += wanted - count
                break
            flat[filled + count] = customer
            count += 1
        flat[filled + count] = SEPARATOR
        vehicle, served, filled = vehicle + 1, served + count, filled + count + 1
    return filled - to - 1
