"""Both integer programmes find the optimum that enumeration finds, and claim no more than they prove."""

from dataclasses import replace

import numpy as np
import pytest

from motsrpp import extras
from motsrpp.errors import InputError, NoPlanError
from motsrpp.methods.exact import highs, models
from motsrpp.methods.exact.solve import exact
from motsrpp.model.objectives import SIGN
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from tests.solver_support import KINDS, assert_same_front, assert_sound, odd_instance, with_jobs
from tests.support import brute_force, random_instance

pytest.importorskip("highspy")
BOTH = ("position", "layered")


def earning(seed, size, **changes):
    """Profits for which most customers, but not all, are worth the wait."""
    instance = random_instance(seed, size, **{"objectives": ("revenue",), **changes})
    return with_jobs(instance, lambda job, _: {"profit": 4 * job.profit})


def assert_optimal(front, expected):
    assert_same_front(front, expected)
    stage = front.stages[-1]
    assert (stage["optimal"], stage["gap"]) == (True, 0)
    assert stage["bound"] == pytest.approx(front.solutions[0].figure(stage["objective"]))


@pytest.mark.parametrize(("method", "team"), [("position", 1), ("layered", 1), ("layered", 2)])
def test_revenue_equals_brute_force(method, team):
    instance = earning(team, 5, asymmetric=True, technicians=numbered_team(team))
    assert_optimal(exact(instance, method=method), brute_force(instance))


def check_odd_instance(seed, size):
    instance = odd_instance(seed, size, teams=(1, 1, 2, 3))
    instance = with_jobs(instance, lambda *_: {"earliest": None, "latest": None})
    instance = replace(instance, objectives=(list(SIGN)[seed % 7],), rest=None, gamma=0)
    methods = [name for name in BOTH if not models.refusal(instance, teams=name == "layered")]
    try:
        expected = exact(instance, method="enumerate")
    except NoPlanError:
        for method in methods:
            with pytest.raises(NoPlanError, match=r"\(proven\)"):
                exact(instance, method=method)
    else:
        for method in methods:
            assert_optimal(exact(instance, method=method), expected)


def test_odd_instances():
    for seed in range(50):
        check_odd_instance(seed, 1 + seed % 5)


def test_a_closed_road_does_not_drown_the_other_legs():
    instance = with_jobs(
        earning(2, 6, asymmetric=True, objectives=("latency",)), lambda *_: {"required": True}
    )
    legs = np.where(instance.travel.distances > 80, 1e12, instance.travel.distances / 1000)
    instance = replace(instance, travel=Travel("matrix", distances=legs))
    assert_optimal(exact(instance, method="position"), exact(instance, method="dp"))


@pytest.mark.parametrize("method", BOTH)
def test_no_time_gives_a_plan_and_a_true_bound(method):
    instance = earning(0, 10)
    front, optimum = exact(instance, method=method, seconds=0), exact(instance).solutions[0].revenue
    stage = front.stages[-1]
    assert_sound(front)
    assert (stage["optimal"], stage["unproven"]) == (False, "time")
    assert stage["best"] == front.solutions[0].revenue <= optimum <= stage["bound"]
    assert stage["gap"] == pytest.approx(stage["bound"] / stage["best"] - 1)


@pytest.mark.parametrize("method", BOTH)
def test_a_solver_that_gives_up_proves_nothing_and_keeps_the_input(method, monkeypatch):
    source = exact(earning(1, 9))
    monkeypatch.setitem(highs.OPTIONS, "simplex_iteration_limit", 0)
    monkeypatch.setitem(highs.OPTIONS, "mip_max_nodes", 0)
    front = exact(source, method=method)
    assert_same_front(front, source)
    assert not front.stages[-1]["optimal"] and front.stages[-1]["bound"] > source.solutions[0].revenue


@pytest.mark.parametrize(
    ("instance", "method", "words"),
    [
        (random_instance(0, 5), "position", "takes one objective; use --method dp"),
        (earning(0, 9, technicians=numbered_team(2)), "position", "a team; use --method layered"),
        (earning(0, 9, technicians=numbered_team(2), shift=99), "auto", "a shift for a team"),
        (replace(KINDS["risk"](0, 9), objectives=("risk",)), "auto", "a gamma of 0"),
        (replace(KINDS["windows"](0, 5), objectives=("revenue",)), "layered", "time windows"),
        (earning(0, 30), "auto", "give --time"),
        (earning(0, 51), "auto", "position takes 50 customers; use fewer customers, --bound"),
    ],
)
def test_refusals(instance, method, words):
    with pytest.raises(InputError, match=words):
        exact(instance, method=method)


def test_only_the_programmes_need_the_extra(monkeypatch):
    monkeypatch.setitem(extras.LIBRARIES, "exact", ("absent_solver",))
    assert exact(earning(0, 4)).stages[-1]["optimal"]
    with pytest.raises(InputError, match="install it with"):
        exact(earning(0, 4), method="position")
