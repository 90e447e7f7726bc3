"""Breeds and evaluates a generation of an evolutionary method."""

import math

from motsrpp.kernels.random_numbers import Dice, uniform
from motsrpp.kernels.routes.plan import FIGURES, SEPARATOR, Figures
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.sums import tally_along
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.evolutionary.fleet_genes import cross_fleets, decode_fleet, mutate_fleet
from motsrpp.papers.evolutionary.random_keys import cross_keys, decode_keys, mutate_keys


class Brood(Struct):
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


class Litter(Struct):
    """One task's share of a brood, and its room for sorting."""

    first: int
    stop: int
    spare: Ints
    buckets: Ints


@entry
def breed(search: Search, brood: Brood, litter: Litter) -> None:
    """Give each child of the litter its genes, its flat plan and its figures."""
    problem = search.problem
    for child in range(litter.first, litter.stop):
        search.dice.state = brood.seeds[child]
        _vary(search.dice, brood, child, problem.size)
        at = child * brood.width
        if brood.keyed:
            length = decode_keys(brood.genes, at, problem.size, brood.plans, at, litter.spare, litter.buckets)
        else:
            length = decode_fleet(problem, brood.genes, at, brood.plans, at)
        figures = _figures_along(problem, search.plan.routes[0], brood.plans, at, at + length)
        brood.lengths[child] = length
        for index in range(FIGURES):
            brood.figures[FIGURES * child + index] = figures[index]
        search.evaluations += 1


@kernel
def _vary(dice: Dice, brood: Brood, child: int, size: int) -> None:
    genes, width = brood.genes, brood.width
    at, mother, father = child * width, brood.parents[2 * child] * width, brood.parents[2 * child + 1] * width
    for gene in range(width):
        genes[at + gene] = brood.population[mother + gene]
    crossed = uniform(dice) < brood.crossover
    if brood.keyed:
        if crossed:
            cross_keys(dice, genes, at, brood.population, father, width)
        mutate_keys(dice, genes, at, width, brood.mutation)
    else:
        if crossed:
            cross_fleets(genes, at, brood.population, father, size)
        if uniform(dice) < brood.mutation:
            mutate_fleet(dice, genes, at, size)


@kernel
def _figures_along(problem: Problem, route: Route, flat: Ints, at: int, stop: int) -> Figures:
    """Of a flat plan for technicians like the one of `route`, however many it takes."""
    cost = latency = profit = duration = variance = vehicles = 0.0
    while at < stop:
        count = 0
        while at + count < stop and flat[at + count] != SEPARATOR:
            route.draft[count + 1] = flat[at + count]
            count += 1
        route.draft[count + 1], at = route.end, at + count + 1
        tally = tally_along(problem, route, route.draft, count)
        cost, latency, profit = cost + tally.cost, latency + tally.latency, profit + tally.profit
        duration, variance, vehicles = max(duration, tally.duration), variance + tally.variance, vehicles + 1
    return Figures(cost, latency, profit, duration, latency + problem.gamma * math.sqrt(variance), vehicles)
