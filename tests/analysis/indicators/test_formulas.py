import itertools
import math

import numpy as np
import pytest

from motsrpp.analysis.indicators import formulas as indicators
from motsrpp.model.dominance import non_dominated


def front(rng, axes):
    """Points on a coarse grid, so that ties are common."""
    points = rng.integers(1, 9, (25, axes)).astype(float)
    points = points[points.sum(axis=1) >= 4 * axes]
    return points[non_dominated(points)]


@pytest.mark.parametrize(("seed", "axes"), list(itertools.product(range(8), (1, 2, 3))))
def test_indicators_equal_their_definitions(seed, axes):
    rng = np.random.default_rng(seed)
    points, best = front(rng, axes), front(rng, axes)
    cells = itertools.product(range(7), repeat=axes)
    assert indicators.hypervolume(points, 7) == sum(any((p <= cell).all() for p in points) for cell in cells)
    dominated = [any((r <= p).all() and (r < p).any() for r in best) for p in points]
    assert indicators.coverage(points, best) == pytest.approx(np.mean(dominated))
    assert indicators.distances(points, best) == pytest.approx(
        {
            "epsilon": max(min(max(p - r) for p in points) for r in best),
            "gd": np.mean([min(math.dist(p, r) for r in best) for p in points]),
            "igd": np.mean([min(math.dist(p, r) for p in points) for r in best]),
            "igd_plus": np.mean([min(math.hypot(*np.maximum(p - r, 0)) for p in points) for r in best]),
        }
    )
    signs = np.array([(-1.0) ** seed, 1, -1])[:axes]
    factor = max(min(max((p / r) ** signs) for p in points) for r in best)
    assert indicators.epsilon_mult(points * signs, best * signs, signs) == pytest.approx(factor)


def test_epsilon_mult_needs_positive_figures():
    assert indicators.epsilon_mult(np.array([[0.0, 1]]), np.array([[1.0, 1]]), np.ones(2)) is None


@pytest.mark.parametrize(("size", "rank"), [(2, 1), (4, 3), (65, 3), (700, 1), (700, 3)])
def test_neighbour_distances_equal_all_pairs(size, rank):
    points = np.random.default_rng(size).random((size, 3)).round(2)
    points[:, 0] = (2 * points[:, 0]).round()
    every = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)
    assert indicators.neighbour_distances(points, rank) == pytest.approx(every[:, rank])


def test_spread_and_density_on_a_line():
    line = np.array([[step, 4.0 - step] for step in range(5)])
    assert indicators.spread(line, line) == pytest.approx(0)
    assert indicators.spread(line[:3], line) == pytest.approx(2 / (2 + 3))
    assert indicators.spread(line[[0, 1, 4]], line) == pytest.approx((2 / 3 + 2 / 3 + 4 / 3) / 5)
    assert indicators.density(line) == pytest.approx(math.sqrt(2) * (3 + 2 + 2 + 2 + 3) / 5)
    assert (indicators.spread(line[:1], line), indicators.density(line[:3])) == (None, None)
