"""Dynamic programming gives exactly the brute-force front, and claims no more than it has shown."""

import itertools
import random
from dataclasses import replace

import pytest

from motsrpp.errors import InputError, NoPlanError
from motsrpp.methods.engine import workspace
from motsrpp.methods.engine.control import Control
from motsrpp.methods.exact import subsets
from motsrpp.methods.exact.solve import exact
from motsrpp.model.objectives import SIGN
from motsrpp.model.team import Break, Technician
from motsrpp.model.travel import Travel
from tests.solver_support import (
    KINDS,
    assert_same_front,
    assert_sound,
    odd_instance,
    served_slowly,
    uncovered,
    with_jobs,
    with_matrices,
)
from tests.support import brute_force, random_instance


def alone(instance):
    return replace(instance, technicians=(Technician("a", skills=("gas",)),), capacity=20)


def day_of_idling(seed, size):
    """Wide windows about a long break: the leg that ends the day soonest is often bad for latency."""
    rng = random.Random(seed)
    objectives = rng.choice([("cost", "latency", "profit"), ("latency", "profit"), ("revenue",)])
    instance = served_slowly(seed, size, rest=Break(80, 60, 420), objectives=objectives)

    def window(job, _):
        earliest = rng.choice([None, rng.randint(0, 400)])
        return {"earliest": earliest, "latest": earliest and earliest + 300, "profit": 3 * job.profit}

    return with_jobs(instance, window)


def assert_exact(instance, reference):
    try:
        expected = reference(instance)
    except NoPlanError:
        expected = None
    if expected and expected.solutions:
        front = exact(instance, method="dp")
        assert_same_front(front, expected)
        assert front.stages[-1]["optimal"]
    else:
        with pytest.raises(NoPlanError, match=r"\(proven\)"):
            exact(instance, method="dp")


def enumerated(instance):
    return exact(instance, method="enumerate")


@pytest.mark.parametrize("kind", [kind for kind in KINDS if len(KINDS[kind](0, 5).vehicle_types) == 1])
def test_each_kind_equals_brute_force(kind):
    assert_exact(KINDS[kind](1, 5), brute_force)


@pytest.mark.parametrize("kind", ["team day", "risk", "asymmetric risk", "open vrp"])
def test_the_rules_of_teams_hold_for_one(kind):
    assert_exact(alone(KINDS[kind](1, 7)), enumerated)


def test_every_set_of_objectives():
    rules = {"travel": Travel(cv=0.3), "gamma": 2.0, "technicians": (Technician("late", start=25),)}
    instance = with_jobs(served_slowly(3, 6, **rules), lambda _, node: {"required": node in (2, 5, 6)})
    instance = with_matrices(instance, 3, ("distances", "durations", "variances"))
    for count in (1, 2, 3):
        for objectives in itertools.combinations(
            [name for name in SIGN if name not in ("net", "changes")], count
        ):
            assert_exact(replace(instance, objectives=objectives), enumerated)


def test_odd_instances():
    for seed in range(80):
        assert_exact(odd_instance(seed, 1 + seed % 7, teams=(1,)), enumerated)


def test_a_break_among_windows():
    for seed in range(30):
        assert_exact(day_of_idling(seed, 7), enumerated)


def test_a_full_catch_loses_nothing(monkeypatch):
    instance = random_instance(0, 8)
    expected = enumerated(instance)
    monkeypatch.setattr(workspace, "MOST_SLOTS", 3)
    assert_same_front(exact(instance), expected)


def test_ties_are_not_explored():
    coincident = with_jobs(random_instance(0, 13), lambda _, node: {"at": (1, 1), "profit": 0.1 * node})
    assert exact(coincident).stages[-1]["evaluations"] < 2**13


def test_a_thinned_front_is_not_called_optimal():
    instance = random_instance(0, 8)
    whole, thinned = exact(instance), exact(instance, max_solutions=10)
    stage, size = thinned.stages[-1], len(whole.solutions)
    assert (stage["optimal"], stage["unproven"], stage["exact_size"]) == (False, "thinned", size)
    assert len(thinned.solutions) == 10
    assert exact(instance, max_solutions=size).stages[-1]["optimal"]


def test_a_full_table_or_an_interruption_keeps_the_input_and_claims_nothing(monkeypatch):
    source = exact(random_instance(0, 9), max_solutions=20)
    stopped = exact(source, control=Control(stopped=True))
    monkeypatch.setattr(subsets, "TABLE_BYTES", 2000)
    for why, front in (("interrupted", stopped), ("memory", exact(source))):
        assert (front.stages[-1]["optimal"], front.stages[-1]["unproven"]) == (False, why)
        assert_sound(front)
        assert uncovered(source, front) == []


def test_the_sizes_that_are_accepted():
    def accepts(size, **changes):
        return subsets.refusal(random_instance(0, size, **changes)) is None

    assert accepts(20) and not accepts(21)
    assert accepts(22, objectives=("revenue",)) and not accepts(23, objectives=("revenue",))
    assert accepts(24, max_jobs=6) and not accepts(25, max_jobs=6)
    with pytest.raises(InputError, match="5,000 customers: dp takes 20"):
        exact(random_instance(0, 5000))
