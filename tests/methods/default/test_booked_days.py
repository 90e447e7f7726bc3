"""Days that are built round a feasible plan: they are never refused, and nothing that fits is left out."""

import random
from dataclasses import replace

import pytest

from motsrpp import Instance, Site, Technician, Travel, construct, evaluate, search
from motsrpp.errors import NoPlanError
from motsrpp.model.site import Issued
from tests.solver_support import assert_sound, with_jobs
from tests.support import refuse, shell, stream_of


def planted_day(seed, people, spare, required=True, **changes):
    """Each window holds the planted start, and each shift is the planted route's length and `spare` more."""
    rng = random.Random(seed)

    def job(number):
        place = (rng.randint(0, 30), rng.randint(0, 30))
        return Site(number, place, rng.randint(20, 200), rng.randrange(20, 80, 5), required=required)

    routes = [list(range(6 * who + 1, 6 * who + 7)) for who in range(people)]
    team = tuple(Technician(f"t{who}") for who in range(people))
    jobs = tuple(map(job, range(1, 6 * people + 1)))
    free = Instance("planted", Site(0, (15, 15)), jobs, Travel(rounding="ceil"), technicians=team, **changes)
    days = evaluate(free, routes).schedules
    starts = {visit.node: visit.start for day in days for visit in day.visits}

    def window(_, node):
        return {
            "earliest": max(0, starts[node] - rng.randint(0, 60)),
            "latest": starts[node] + rng.randint(0, 60),
        }

    team = tuple(replace(one, shift=day.duration + spare) for one, day in zip(team, days, strict=True))
    instance = replace(with_jobs(free, window), technicians=team)
    assert evaluate(instance, routes).violations == ()
    return instance, routes


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_day_is_never_refused(seed):
    assert_sound(construct(planted_day(seed, 2 + seed % 4, spare=10 * (seed % 2))[0]))


@pytest.mark.parametrize("seed", range(6))
def test_the_richest_plan_serves_a_planted_day_whole(seed):
    instance, _ = planted_day(seed, 3, spare=10, required=False, objectives=("profit",))
    assert search(instance, effort=0.1, threads=1).solutions[0].served == instance.size


def test_more_effort_finds_what_little_does_not(monkeypatch):
    monkeypatch.setattr("motsrpp.methods.default.required.FIRST_WORK", 0)
    instance, _ = planted_day(3, 8, spare=0)
    with pytest.raises(NoPlanError, match=r"not proven.*--time.*--best-effort"):
        construct(instance, effort=1e-9)
    assert_sound(construct(instance))


@pytest.mark.parametrize("objectives", [("cost",), ("cost", "latency", "profit")])
def test_threads_change_nothing(objectives):
    instance, _ = planted_day(1, 4, spare=30, objectives=objectives)
    one, three = (search(instance, effort=0.05, threads=threads) for threads in (1, 3))
    assert stream_of(replace(one, stages=())) == stream_of(replace(three, stages=()))


def overbooked(**changes):
    """A planted day, with a job that needs a skill nobody has, and one that closes before anyone comes."""
    instance, _ = planted_day(0, 3, spare=10, **changes)
    extra = (
        Site("gas", (1, 1), required=True, skills=("gas",)),
        Site("dawn", (30, 30), latest=3, required=True),
    )
    return replace(instance, customers=instance.customers + extra)


def test_best_effort_serves_the_rest_and_names_what_stops_each_missed_job():
    done = shell("tsrpp-vnd --effort 0.02", stream_of(overbooked(best_effort=True, objectives=("cost",))))
    assert done.returncode == 0
    assert '"served":18' in done.stdout and '"missed":["gas","dawn"]' in done.stdout
    gas, dawn = done.stderr.splitlines()
    assert "job gas is missed" in gas and "skill gas" in gas
    assert "job dawn is missed" in dawn and "window" in dawn and "t0" in dawn


def test_where_plans_miss_different_jobs_the_warning_names_them_all():
    jobs = tuple(
        Site(name, (x, 0), profit, latest=20, required=True)
        for name, x, profit in (("w", -9, 1), ("e", 15, 5))
    )
    done = shell("tsrpp-vnd", stream_of(Instance("both", Site(0, (0, 0)), jobs, Travel(), best_effort=True)))
    assert "every plan misses 1 of the required jobs w, e" in done.stderr and "window" in done.stderr


def test_without_it_the_message_names_the_rules_and_the_flag():
    message = refuse("tsrpp-construct --time 5", stream_of(overbooked()), code=1)
    assert all(words in message for words in ("skill gas", "window", "--best-effort"))


@pytest.mark.parametrize("size", [0, 2])
def test_a_day_on_which_nothing_fits_has_the_empty_plan(size):
    instance = overbooked(best_effort=True)
    front = search(construct(replace(instance, customers=instance.customers[18 : 18 + size])))
    assert [(plan.routes, len(plan.missed)) for plan in front.solutions] == [((), size)]
    assert "infeasible_input" not in front.stages[-1]


@pytest.mark.parametrize("seed", range(4))
def test_the_issued_plan_is_on_the_front(seed):
    instance, routes = planted_day(seed, 4, spare=0, required=False, objectives=("changes", "profit", "cost"))
    told = {
        visit.node: Issued(f"t{who}", visit.start)
        for who, day in enumerate(evaluate(instance, routes).schedules)
        for visit in day.visits
    }
    issued = replace(with_jobs(instance, lambda _, node: {"issued": told[node]}), tolerance=0)
    assert min(plan.changes for plan in search(issued, effort=0.001, threads=1).solutions) == 0
