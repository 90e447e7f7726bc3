"""Breeds and evaluates a generation of an evolutionary method."""

from motsrpp.kernels.random_numbers import RandomGenerator, uniform
from motsrpp.kernels.routes.plan import FIGURES, NO_FIGURES, SEPARATOR, Figures, completed, with_route
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.sums import statistics_along
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.evolutionary.fleet_genes import cross_fleets, decode_fleet, mutate_fleet
from motsrpp.papers.evolutionary.random_keys import cross_keys, decode_keys, mutate_keys


class Offspring(Struct):
    keyed: bool  # the genes are random keys, else those of a fleet
    width: int  # of a row of genes or of plans
    crossover: float  # the chance that a child has a second parent
    mutation: float  # mutations expected in a child
    population: Floats
    # For each child. Its own seed keeps it the same whichever thread breeds it.
    parents: Ints  # two rows of the population
    seeds: Ints
    genes: Floats
    plans: Ints
    lengths: Ints
    figures: Floats


class Share(Struct):
    """One task's share of the offspring, and its room for sorting."""

    first: int
    stop: int
    spare: Ints
    buckets: Ints


@entry
def breed(search: Search, offspring: Offspring, share: Share) -> None:
    """Give each child of the share its genes, its flat plan and its figures."""
    problem = search.problem
    for child in range(share.first, share.stop):
        search.rng.state = offspring.seeds[child]
        _vary(search.rng, offspring, child, problem.size)
        at = child * offspring.width
        if offspring.keyed:
            length = decode_keys(
                offspring.genes, at, problem.size, offspring.plans, at, share.spare, share.buckets
            )
        else:
            length = decode_fleet(
                problem, search.plan.routes[0].vehicle.capacity, offspring.genes, at, offspring.plans, at
            )
        figures = _figures_along(problem, search.plan.routes[0], offspring.plans, at, at + length)
        offspring.lengths[child] = length
        for index in range(FIGURES):
            offspring.figures[FIGURES * child + index] = figures[index]
        search.evaluations += 1


@kernel
def _vary(rng: RandomGenerator, offspring: Offspring, child: int, size: int) -> None:
    genes, width = offspring.genes, offspring.width
    at, mother, father = (
        child * width,
        offspring.parents[2 * child] * width,
        offspring.parents[2 * child + 1] * width,
    )
    for gene in range(width):
        genes[at + gene] = offspring.population[mother + gene]
    crossed = uniform(rng) < offspring.crossover
    if offspring.keyed:
        if crossed:
            cross_keys(rng, genes, at, offspring.population, father, width)
        mutate_keys(rng, genes, at, width, offspring.mutation)
    else:
        if crossed:
            cross_fleets(genes, at, offspring.population, father, size)
        if uniform(rng) < offspring.mutation:
            mutate_fleet(rng, genes, at, size)


@kernel
def _figures_along(problem: Problem, route: Route, flat: Ints, at: int, stop: int) -> Figures:
    """Of a flat plan for technicians like the one of `route`, however many it takes."""
    figures, variance = NO_FIGURES, 0.0
    while at < stop:
        count = 0
        while at + count < stop and flat[at + count] != SEPARATOR:
            route.draft[count + 1] = flat[at + count]
            count += 1
        route.draft[count + 1], at = route.vehicle.end, at + count + 1
        stats = statistics_along(problem, route, route.draft, count)
        figures, variance = with_route(figures, stats), variance + stats.variance
    return completed(problem, figures, variance)
