"""Required jobs are fitted, or named with an honest reason."""

from dataclasses import replace

import pytest

from motsrpp.errors import NoPlanError
from motsrpp.methods.default.construct import construct
from motsrpp.model.site import Site
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from tests.solver_support import assert_sound, searched, uncovered, with_jobs
from tests.support import brute_force, random_day, random_instance
from tests.team_plans import open_vrp


def requiring(jobs, size=20, **rules):
    """`jobs` gives, by node, the fields of the required ones. Every id is "job" and its node."""

    def change(_, node):
        return {"id": f"job{node}", "required": node in jobs, **jobs.get(node, {})}

    return replace(with_jobs(random_instance(0, size), change), depot=Site(0, (0, 0)), **rules)


def refusal(instance):
    with pytest.raises(NoPlanError) as caught:
        construct(instance, effort=1e-4)
    return str(caught.value)


@pytest.mark.parametrize(
    "fields, rules, why",
    [
        ({"service": 300}, {"shift": 500}, "service alone"),
        ({"demand": 6}, {"capacity": 10}, "capacity"),
        ({}, {"max_jobs": 1}, "limit on jobs"),
        ({"at": (900, 0)}, {"max_cost": 500}, "even alone"),
        ({"at": (90, 0), "latest": 50}, {}, "even alone"),
        ({"skills": ("gas",)}, {"technicians": numbered_team(2)}, "even alone"),
        (
            {"at": (900, 0)},
            {"shift": 9, "objectives": ("risk",), "gamma": 1, "travel": Travel(cv=0.3)},
            "even alone",
        ),
    ],
)
@pytest.mark.parametrize("size", [5, 20])
def test_proofs(fields, rules, why, size):
    message = refusal(requiring({2: fields, 4: fields}, size, **rules))
    assert all(part in message for part in ("job2", "job4", "(proven: ", why))


def test_only_the_jobs_that_clash_are_named():
    message = refusal(requiring({2: {"at": (50, 0), "latest": 60}, 5: {}, 7: {"at": (0, 50), "latest": 60}}))
    assert "job2" in message and "job7" in message and "job5" not in message and "(proven: " in message


def test_a_failed_search_claims_no_proof():
    message = refusal(
        requiring({node: {"at": (10 * (node % 4), 10 * (node // 4))} for node in range(1, 16)}, shift=120)
    )
    assert "not proven" in message and "job1" in message


@pytest.mark.parametrize("seed", range(12))
def test_a_small_day_is_refused_only_when_nothing_fits(seed):
    instance = random_day(seed, 5, windows=0.8, required=0.8, shift=330)
    if brute_force(instance).solutions:
        assert_sound(construct(instance))
    else:
        assert "(proven: " in refusal(instance)


def tight_tour():
    """All are required, within a cost that the greedy tour exceeds."""
    instance = with_jobs(random_instance(3, 14, objectives=("cost",)), lambda *_: {"required": True})
    limit = 1.03 * searched(instance).solutions[0].cost
    assert construct(instance).solutions[0].cost > limit
    return replace(instance, max_cost=limit)


def test_a_tight_limit_is_met_by_search():
    assert_sound(construct(tight_tour()))


@pytest.mark.parametrize(
    "make", [tight_tour, lambda: replace(open_vrp(1, 16), capacity=16, objectives=("cost",))]
)
@pytest.mark.parametrize("stage", [construct, searched])
def test_a_front_that_serves_them_is_never_refused(make, stage):
    front = searched(make())
    assert not uncovered(front, stage(front))
