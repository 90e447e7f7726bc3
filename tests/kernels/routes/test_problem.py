"""Distances and neighbours that are computed, not tabulated."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.kernels.routes.problem import Problem, distance, service_and_travel
from motsrpp.kernels.runtime.marks import entry
from motsrpp.methods.engine.encoding import encode, kernel_nodes
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import METRICS, ROUNDINGS, Travel
from tests.support import random_instance

SPACES = [(metric, 2) for metric in METRICS if metric != "matrix"] + [(metric, 3) for metric in METRICS[:3]]


@entry
def leg(problem: Problem, here: int, there: int, has_windows: bool) -> float:
    return service_and_travel(problem, here, there) if has_windows else distance(problem, here, there)


def scattered(size, travel, axes=2, grid=None, **changes):
    rng = np.random.default_rng(size)
    points = (
        rng.uniform(-80, 80, (size + 1, axes)) if grid is None else rng.integers(0, grid, (size + 1, axes))
    )
    depot, *places = map(tuple, points.tolist())
    jobs = tuple(Site(node, at, 1, node % 3) for node, at in enumerate(places, 1))
    return Instance(
        "made", Site(0, depot), jobs, travel, geographic=travel.metric == "great-circle", **changes
    )


@pytest.mark.parametrize("metric, axes", SPACES)
@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("tabulate", [False, True])
def test_legs_are_the_models(metric, axes, rounding, tabulate):
    for detour, grid in ((1.3, None), (1.5, 6)):  # on the grid, lengths fall on halves and places coincide
        instance = scattered(11, Travel(metric, rounding, detour, speed=40), axes, grid)
        problem, nodes = encode(instance, tabulate=tabulate), kernel_nodes(instance)
        pairs = list(itertools.product(range(len(nodes)), repeat=2))
        here, there = nodes[np.array(pairs).T]
        times = instance.travel_time(here, there) + [instance.nodes[node].service for node in here]
        assert problem.dense == tabulate
        assert [leg(problem, *pair, False) for pair in pairs] == pytest.approx(
            instance.distance(here, there), 1e-12
        )
        assert [leg(problem, *pair, True) for pair in pairs] == pytest.approx(times, 1e-12)


@pytest.mark.parametrize("tabulate", [False, True])
def test_an_open_day_ends_with_its_last_service(tabulate):
    problem = encode(scattered(4, Travel(), open=True), tabulate=tabulate)
    assert [leg(problem, 2, problem.nowhere, has_windows) for has_windows in (False, True)] == [0, 2]


def test_a_large_instance_has_no_table():
    problem = encode(scattered(6000, Travel()))
    assert max(value.size for value in vars(problem).values() if isinstance(value, np.ndarray)) < 10 * 6000


@pytest.mark.parametrize(
    "size, metric, axes, grid",
    [
        (1, "euclidean", 2, None),
        (12, "euclidean", 2, 1),
        (200, "euclidean", 2, None),
        (200, "euclidean", 2, 5),
        (200, "euclidean", 3, None),
        (200, "att", 2, None),
        (200, "geo", 2, None),
        (200, "great-circle", 2, None),
        (2100, "euclidean", 2, None),
    ],
)
def test_the_sweep_finds_the_nearest(size, metric, axes, grid):
    instance = scattered(size, Travel(metric), axes, grid)
    problem, nodes = encode(instance, tabulate=False), kernel_nodes(instance)
    add_neighbours(problem, instance)
    found = problem.neighbours.reshape(problem.width, problem.neighbour_count)
    lengths = instance.distance(nodes[:, None], nodes)
    np.fill_diagonal(lengths, np.inf)
    assert all(len(set(row)) == problem.neighbour_count for row in found.tolist())
    assert np.allclose(
        np.take_along_axis(lengths, found, axis=1), np.sort(lengths)[:, : problem.neighbour_count]
    )


@pytest.mark.parametrize("size", [1, 5, 60])
def test_a_tables_neighbours_are_other_nodes_nearest_first(size):
    instance = replace(random_instance(size, size), end=Site("end", (0, 0)))
    problem = encode(instance)
    add_neighbours(problem, instance)
    lengths = problem.costs.reshape(problem.width, -1)
    for node, row in enumerate(problem.neighbours.reshape(problem.width, -1).tolist()):
        assert len(set(row) - {node}) == problem.neighbour_count
        assert lengths[node, row].tolist() == sorted(lengths[node, row])
        assert lengths[node, row[0]] == np.delete(lengths[node], node).min()
