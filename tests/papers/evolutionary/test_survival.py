"""Our selections over arrays choose as pymoo's own algorithms do."""

import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.spea2 import SPEA2Survival
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from motsrpp.papers.evolutionary.survival import SELECTIONS, Moead, Nsga2, Spea2


def cloud(seed, count, depth):
    """Points that fill the unit box. With little `depth`, most are non-dominated."""
    rng = np.random.default_rng(seed)
    points = rng.dirichlet(np.ones(3), count) + depth * rng.random((count, 1))
    return (points - points.min(axis=0)) / np.ptp(points, axis=0)


def survivors_by(survival, points, size):
    everyone = Population.new(F=points)
    return set(survival.do(Problem(n_obj=3), everyone, n_survive=size, return_indices=True))


@pytest.mark.parametrize("seed", range(5))
def test_nsga2(seed):
    points = cloud(seed, 100, 0.3)
    assert set(Nsga2(50, np.random.default_rng(0)).survivors(points)) == survivors_by(
        RankAndCrowding(), points, 50
    )


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("depth", [0.05, 3])
def test_spea2(seed, depth):
    points = cloud(seed, 60, depth)
    assert set(Spea2(30, np.random.default_rng(0)).survivors(points)) == survivors_by(
        SPEA2Survival(), points, 30
    )


@pytest.mark.parametrize("seed", range(5))
def test_moead(seed):
    ours = Moead(45, np.random.default_rng(0))
    points = np.vstack([cloud(seed, 45, 1), cloud(seed + 9, 45, 1)])
    theirs = MOEAD(ours.weights, decomposition=Tchebicheff())
    everyone = Population.new(F=points)
    theirs.pop, theirs.neighbors, theirs.ideal = everyone[:45].copy(), ours.neighbours, np.zeros(3)
    for subproblem, child in enumerate(everyone[45:]):
        theirs._replace(subproblem, child)
    assert np.array_equal(points[ours.survivors(points)], theirs.pop.get("F"))


@pytest.mark.parametrize("name", SELECTIONS)
def test_equal_points_fill_the_population(name):
    selection = SELECTIONS[name](10, np.random.default_rng(0))
    with np.errstate(all="raise"):
        assert sorted(selection.founders(np.ones((10, 3)))) == list(range(10))
        assert len(set(selection.survivors(np.ones((20, 3))))) == 10


@pytest.mark.parametrize("kind", [Nsga2, Spea2])
def test_the_fitter_mate_more(kind):
    selection, levels = kind(200, np.random.default_rng(0)), np.random.default_rng(1).permutation(200)
    ordered = levels[selection.founders(levels[:, None] * np.ones(3))]
    assert ordered[selection.parents()].mean() == pytest.approx(200 / 3, abs=8)
