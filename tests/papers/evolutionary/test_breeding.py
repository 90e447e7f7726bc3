from dataclasses import replace

import numpy as np
import pytest

from motsrpp.kernels.routes.plan import FIGURES, Figures
from motsrpp.methods.engine.plans import routes_in
from motsrpp.model.evaluate import evaluate
from motsrpp.papers.evolutionary.breeding import Offspring, Share, breed
from motsrpp.papers.evolutionary.random_keys import BUCKETS, CROSSOVER_INDEX, MUTATION_INDEX
from tests.solver_support import KINDS, workspace_with
from tests.support import random_instance
from tests.team_plans import open_vrp


def bred(instance, population, parents, crossover=0.0, mutation=0.0):
    """The genes, routes and figures of a child of each pair."""
    population, count = np.array(population, dtype=float), len(parents)
    width = population.shape[1]
    offspring = Offspring(
        keyed=not instance.required_nodes, width=width, crossover=crossover, mutation=mutation
    )
    seeds = np.random.default_rng(0).integers(2**63, size=count)
    offspring.assign(population=population, parents=parents, seeds=seeds, lengths=np.zeros(count))
    offspring.assign(
        genes=np.zeros(count * width), plans=np.zeros(count * width), figures=np.zeros(count * FIGURES)
    )
    share = Share(stop=count, spare=np.zeros(width), buckets=np.zeros(BUCKETS))
    workspace = workspace_with(instance, [[1]])
    breed(workspace.search, offspring, share)
    plans = (
        plan[:length]
        for plan, length in zip(offspring.plans.reshape(count, -1), offspring.lengths, strict=True)
    )
    routes = [[route.tolist() for route in routes_in(plan)] for plan in plans]
    return (
        offspring.genes.reshape(count, -1),
        routes,
        [Figures(*row) for row in offspring.figures.reshape(count, -1)],
    )


def assert_figures_hold(instance, plans, figures):
    for routes, claimed in zip(plans, figures, strict=True):
        found = evaluate(instance, routes)
        assert not found.violations
        for name in ("cost", "latency", "profit", "duration", "vehicles"):
            assert getattr(claimed, name) == pytest.approx(found.solution.figure(name))


def vans(demands, capacity):
    plain = open_vrp(0, len(demands), len(demands))
    jobs = tuple(replace(job, demand=demand) for job, demand in zip(plain.customers, demands, strict=True))
    return replace(plain, customers=jobs, capacity=capacity)


@pytest.mark.parametrize("kind", ["symmetric", "open", "own end", "roads"])
def test_keys_below_the_depots_are_served_in_order(kind):
    instance, rng = KINDS[kind](1, 20), np.random.default_rng(1)
    genes, plans, figures = bred(instance, rng.random((30, 21)), rng.integers(30, size=(60, 2)), 1, 1)
    for keys, (route,) in zip(genes, plans, strict=True):
        order = (1 + keys[1:].argsort()).tolist()
        assert route == order[: max(1, (keys[1:] < keys[0]).sum())]
    assert_figures_hold(instance, plans, figures)


def test_crossover_has_the_spread_of_its_index():
    genes, *_ = bred(random_instance(0, 9), [[0.49] * 10, [0.51] * 10], [(0, 1)] * 2000, crossover=1)
    moved = genes[genes != 0.49]
    spread = np.abs(moved - 0.5) / 0.01
    assert (moved.size / genes.size, (moved > 0.5).mean()) == pytest.approx((0.5, 0.5), abs=0.02)
    tail = 0.5 / 1.05 ** (CROSSOVER_INDEX + 1)
    assert [(spread < 1 / 1.05).mean(), (spread > 1.05).mean()] == pytest.approx([tail, tail], abs=0.02)


def test_mutation_has_the_rate_and_the_steps_of_its_index():
    genes, *_ = bred(random_instance(0, 9), [[0.5] * 10], [(0, 0)] * 16000, mutation=1)
    steps = genes[genes != 0.5] - 0.5
    assert (steps.size / len(genes), (steps > 0).mean()) == pytest.approx((1, 0.5), abs=0.05)
    assert np.abs(steps).mean() == pytest.approx(1 / (MUTATION_INDEX + 2), rel=0.05)


def test_keys_at_the_bounds_stay_within_them():
    genes, *_ = bred(random_instance(0, 2), [[0, 1, 0], [1, 0, 1e-300]], [(0, 1), (1, 0)] * 200, 1, 1)
    assert ((genes >= 0) & (genes <= 1)).all()


def test_repair_passes_the_overload_on_and_adds_vehicles():
    genes, plans, _ = bred(vans([3, 3, 3, 1, 5], 6), [[1, 2, 3, 4, 5, 4, 1, 0, 0, 0]], [(0, 0)])
    assert (plans, genes[0, 5:].tolist()) == ([[[1, 2], [3, 4], [5]]], [2, 2, 1, 0, 0])


def test_a_child_has_one_parents_order_and_the_others_counts():
    population = [[1, 2, 3, 4, 4, 0, 0, 0], [4, 3, 2, 1, 1, 3, 0, 0]]
    _, plans, _ = bred(vans([1] * 4, 9), population, [(0, 1), (1, 0)], crossover=1)
    assert plans == [[[1], [2, 3, 4]], [[4, 3, 2, 1]]]


def test_mutation_swaps_two_customers_or_moves_a_unit():
    genes, *_ = bred(vans([1] * 3, 9), [[1, 2, 3, 2, 1, 0]], [(0, 0)] * 200, mutation=1)
    swapped = {(2, 1, 3, 2, 1, 0), (3, 2, 1, 2, 1, 0), (1, 3, 2, 2, 1, 0)}
    assert set(map(tuple, genes)) == swapped | {(1, 2, 3, 1, 2, 0), (1, 2, 3, 1, 1, 1), (1, 2, 3, 2, 1, 0)}


def test_fleets_stay_feasible_over_generations():
    instance, rng = vans([1, 5, 2, 4, 3, 0, 5, 1], 7), np.random.default_rng(2)
    genes = [[*(1 + rng.permutation(8)), 8, *[0] * 7] for _ in range(10)]
    for _ in range(10):
        genes, plans, figures = bred(instance, genes, rng.integers(10, size=(10, 2)), 0.6, 1)
        assert_figures_hold(instance, plans, figures)
