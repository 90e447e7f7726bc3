"""The sieve, fed every plan of a tiny instance, against plain dominance."""

import itertools

import numpy as np
import pytest

from motsrpp.kernels.exact.enumeration import enumerate_plans
from motsrpp.methods.engine.archive import Archive, joined
from motsrpp.methods.engine.plans import EMPTY_PLAN
from motsrpp.model.solution import Front
from tests.solver_support import KINDS, assert_same_front, with_jobs, workspace_with
from tests.support import brute_force, random_instance


def sifted(instance, slots=None, known=None):
    """What the sieves catch, and how often they filled up."""
    workspace, results = workspace_with(instance, [[]]), []
    for archive in workspace._archives if slots else ():
        archive.free = np.zeros(slots)
    workspace.begin(EMPTY_PLAN, known or Archive(instance, 1000).known)
    workspace.finish(lambda: results.append(enumerate_plans(workspace.search)) or results[-1])
    return workspace.collect(), results.count(False)


def archive_of(instance, found):
    archive = Archive(instance, 1000)
    archive.add([found])
    return archive


@pytest.mark.parametrize("kind", ["symmetric", "roads", "day", "risk"])
def test_no_point_is_lost_however_few_the_slots(kind):
    instance = KINDS[kind](1, 5)
    exact = brute_force(instance)
    for slots in (None, 1, 3):
        found, fillings = sifted(instance, slots)
        assert (fillings > 0) == (slots is not None)
        assert_same_front(Front(instance, archive_of(instance, found).solutions()), exact)


@pytest.mark.parametrize("seed", range(4))
def test_it_holds_each_point_once_and_nothing_else(seed):
    instance = with_jobs(
        random_instance(seed, 5), lambda job, _: {"at": (job.at[0] % 3, job.at[1] % 3), "profit": 1}
    )
    workspace = workspace_with(instance, [[]])
    plans = [np.array(route) for size in range(1, 6) for route in itertools.permutations(range(1, 6), size)]
    points = {
        (cost, latency, -profit) for cost, latency, profit, *_ in workspace.measure(plans).figures.tolist()
    }
    best = [
        point for point in points if not any(all(np.less_equal(other, point)) for other in points - {point})
    ]
    found, _ = sifted(instance)
    assert sorted(map(tuple, (found.figures[:, :3] * [1, 1, -1]).tolist())) == sorted(best)
    assert np.array_equal(workspace.measure(found.plans).figures, found.figures)


def test_known_points_are_not_caught_again():
    instance = random_instance(2, 6)
    everything, _ = sifted(instance)
    half = everything.subset(np.arange(len(everything.plans)) % 2 == 0)
    rest, _ = sifted(instance, known=archive_of(instance, half).known)
    assert len(rest.plans) > 2
    assert sorted(joined([half, rest]).figures.tolist()) == sorted(everything.figures.tolist())
