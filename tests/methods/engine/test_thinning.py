"""Which solutions of a crowded front are kept, and how many."""

from dataclasses import replace

import numpy as np
import pytest

from motsrpp.methods.default.construct import construct
from motsrpp.methods.engine.thinning import default_most, thin
from motsrpp.model.dominance import minimised, non_dominated
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician
from tests.solver_support import KINDS, searched, with_jobs
from tests.support import random_instance, stream_of


def surface(count, seed=0):
    """Non-dominated points in three dimensions."""
    return np.random.default_rng(seed).dirichlet(np.ones(3), count)


@pytest.mark.parametrize("most", [1, 2, 3, 10, 299, 300, 301])
def test_the_cap_is_used_in_full(most):
    assert thin([surface(300)], most).sum() == min(most, 300)
    assert thin([np.ones((300, 3))], most).sum() == min(most, 300)


def test_extremes_come_first_then_staircases():
    points = surface(500)
    pairs = [points[:, [0, 2]], points[:, [1, 2]]]
    stairs = non_dominated(pairs[0]) | non_dominated(pairs[1])
    assert set(np.flatnonzero(thin([points], 3, staircases=pairs))) == set(points.argmin(axis=0))
    assert thin([points], stairs.sum() + 3, staircases=pairs)[stairs].all()
    assert not thin([points], stairs.sum() + 3)[stairs].all()


def test_owed_points_stay_covered():
    points = surface(500)
    assert thin([points], 30, to_cover=[points[:25] + 1e-9])[:25].all()
    assert thin([points], 30, to_cover=[points[:99]]).sum() == 30


def test_a_crowd_does_not_take_the_room_of_the_rest():
    along = np.concatenate([np.linspace(100, 200, 101), np.linspace(150.1, 150.9, 2000)])
    kept = np.sort(along[thin([np.column_stack([along, 300 - along])], 20)])
    assert np.diff(kept).max() < 3 * 100 / 19


@pytest.mark.parametrize("kind, second", [("symmetric", "latency"), ("roads", "duration")])
def test_a_thinned_front_keeps_its_staircases(kind, second):
    def steps(front, name):
        points = minimised(front.solutions, (name, "profit"))
        return set(map(tuple, points[non_dominated(points)].tolist()))

    whole = searched(KINDS[kind](0, 8))
    room = sum(len(steps(whole, name)) for name in {"cost", "latency", second})
    thinned = searched(whole.instance, max_solutions=min(room, len(whole.solutions) - 1))
    assert len(thinned.solutions) < len(whole.solutions)
    assert all(steps(thinned, name) == steps(whole, name) for name in ("cost", "latency", second))


def test_construction_is_capped_and_keeps_both_ends():
    front = construct(random_instance(0, 300), max_solutions=12)
    assert (len(front.solutions), front.solutions[0].served, front.solutions[-1].served) == (12, 1, 300)


@pytest.mark.parametrize(
    "size, name, team",
    [(100, int, 1), (9000, int, 1), (3000, "customer-é-{}".format, 1), (1000, int, 250)],
)
def test_a_stream_of_the_default_size_is_below_about_50_mb(size, name, team):
    instance = with_jobs(random_instance(0, size, rounding="none"), lambda _, node: {"id": name(node)})
    instance = replace(instance, technicians=tuple(Technician(f"Technician {who}") for who in range(team)))
    routes = np.array_split(np.random.default_rng(0).permutation(size)[: size * 6 // 10] + 1, team)
    typical = evaluate(instance, routes).solution
    one, two = (len(stream_of(Front(instance, (typical,) * count, "made")).encode()) for count in (1, 2))
    assert one + (two - one) * default_most(instance) < 52e6
