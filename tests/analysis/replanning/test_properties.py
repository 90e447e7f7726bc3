"""What holds for a re-plan under any rules, by the plain evaluator."""

from dataclasses import replace
from itertools import pairwise

import pytest

from motsrpp.analysis.changes import list_changes
from motsrpp.analysis.replanning.places import check_measured, unmeasured, with_unmeasured
from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.analysis.whole_day import whole_day
from motsrpp.errors import InputError
from motsrpp.model.site import Site
from tests.replanning_support import (
    drawn_plan,
    found_in,
    on_matrices,
    plan_of,
    ruled_plans,
    through_the_stream,
    unchanged,
)
from tests.support import random_day

FIGURES = ("cost", "latency", "profit", "served")
HOURS = ("duration", "net")  # a flexible day that has not begun may set out later for the same visits


def moments(rng, plan, count):
    """Dates and clock times in order. Many are just those at which something happens."""
    events = [
        plan.instance.start + time
        for day in found_in(plan).schedules
        for visit in day.visits
        for time in (visit.arrival, visit.start, visit.departure, visit.break_start or 0)
    ]
    dates = plan.instance.dates or [None]
    drawn = [
        (
            rng.randrange(len(dates)),
            rng.choice([rng.uniform(450, 900), *events[:1], *rng.sample(events, bool(events))]),
        )
        for _ in range(count)
    ]
    return [(dates[day], now) for day, now in sorted(drawn)]


def visits_of(instance, found):
    return {
        instance.nodes[visit.node].id: (instance.technicians[who].name, round(visit.start, 6))
        for who, day in zip(found.solution.technicians, found.schedules, strict=True)
        for visit in day.visits
        if 1 <= visit.node <= instance.size
    }


@pytest.mark.parametrize(
    "always", [(), ("break", "windows"), ("break", "windows", "flexible start", "shift")]
)
def test_with_nothing_new_nothing_changes(always):
    for rng, plan in ruled_plans(range(60), always=always):
        first = found_in(plan)
        planned = visits_of(plan.instance, first)
        if rng.random() < 0.5:
            plan = on_matrices(
                replace(plan, instance=replace(plan.instance, max_cost=first.solution.cost + 1e-6))
            )
        for date, now in moments(rng, plan, 3):
            rest = through_the_stream(replan(plan, now, date=date, tolerance=0))
            found = issued_plan(rest)
            assert (found.violations, found.solution.changes, list_changes(rest, found)) == ((), 0, [])
            whole = whole_day(rest, found)
            assert visits_of(whole.instance, whole.found) == planned
            for name in FIGURES + HOURS * (not rest.flexible_start):
                assert whole.found.solution.figure(name) == pytest.approx(first.solution.figure(name)), name
            plan = unchanged(rest)


def test_a_flexible_day_is_held_to_its_break_where_choosing_anew_would_move_a_visit():
    ((_, plan),) = ruled_plans([940], always=("break", "flexible start", "windows"))
    rest = replan(plan, 590, date=plan.instance.dates[1], tolerance=0)
    assert issued_plan(rest).solution.changes == 0
    assert any(
        vehicle.rest and vehicle.rest.earliest == vehicle.rest.latest for vehicle in rest.vehicle_types
    )


def drawn_news(rng, plan, date, number):
    instance = plan.instance
    names = [
        one.name
        for one, kind in zip(instance.technicians, instance.vehicle_types, strict=True)
        if kind.date == date
    ]
    visited = [stop.site.id for stop in (instance.history.stops if instance.history else ()) if stop.site]
    visited += [job for route in plan.solutions[0].routes for job in instance.ids_of(route)]
    jobs = rng.sample(sorted(set(visited)), min(3, len(set(visited))))
    news = {flag: [job] for flag, job in zip(rng.sample(["done", "failed", "cancel"], 3), jobs, strict=False)}
    news |= {"absent": [rng.choice(names)], "late": {rng.choice(names): rng.choice([10, 90])}}
    news["add"] = [Site(100 + number, (rng.randint(0, 60), 30), 50, 20)]
    return {flag: value for flag, value in news.items() if rng.random() < 0.4}


def test_whatever_happens_each_job_is_in_one_place_and_the_day_keeps_its_limits():
    for rng, plan in ruled_plans(range(100, 180), size=7):
        ids = {site.id for site in plan.instance.customers}
        for number, (date, now) in enumerate(moments(rng, plan, 3)):
            news = drawn_news(rng, plan, date, number)
            ids |= {site.id for site in news.get("add", ())}
            rest = through_the_stream(replan(plan, now, date=date, **news))
            served = [stop.site for stop in rest.history.stops if stop.is_served]
            listed = [*served, *rest.customers, *(job.site for job in rest.set_aside)]
            assert sorted(site.id for site in listed) == sorted(ids)
            plan = drawn_plan(rest, rng)
            found = found_in(plan)
            assert sum(change.counts for change in list_changes(rest, found)) == found.solution.changes
            assert_keeps_the_first_limits(rest, found)


def assert_keeps_the_first_limits(rest, found):
    whole = whole_day(rest, found)
    for who, day in zip(whole.found.solution.technicians, whole.found.schedules, strict=True):
        vehicle = whole.instance.vehicle_types[who]
        jobs = [visit for visit in day.visits if 1 <= visit.node <= whole.instance.size]
        coming = [visit for visit in jobs if visit.node not in whole.states]
        assert all(early.departure <= late.start + 1e-6 for early, late in pairwise(jobs))
        assert sum(visit.break_start is not None for visit in day.visits) <= 1
        if not coming:
            continue
        served = [visit.node for visit in jobs if whole.states.get(visit.node) != "failed"]
        assert who not in whole.absent
        assert (
            vehicle.date != next(iter(rest.dates), None)
            or rest.start + coming[0].start >= rest.history.now - 1e-6
        )
        assert len(served) <= (vehicle.max_jobs or 99)
        assert whole.instance.demands[served].sum() <= (vehicle.capacity or 99)
        assert day.duration <= (vehicle.shift or 1e9) + 1e-6 and day.finish <= (vehicle.finish or 1e9) + 1e-6


def test_a_new_place_waits_for_road_times_and_a_known_one_does_not():
    plan = on_matrices(plan_of(random_day(1, 4, windows=0), {0: [1, 2]}))
    known, new = Site("known", plan.instance.nodes[3].at), Site("new", (37.4, -5.9))
    rest = through_the_stream(replan(plan, 500, add=[known, new]))
    assert rest.distance(rest.node_of["known"], 0) == plan.instance.distance(3, 0)
    assert unmeasured(rest) == [new] and "new" not in rest.node_of
    with pytest.raises(InputError, match="no road times for new; put tsrpp-roads"):
        check_measured(rest)
    check_measured(admitted := with_unmeasured(rest))
    assert admitted.customers == (*rest.customers, new)


def test_a_new_place_that_no_road_could_reach_is_refused():
    _, plan = next(ruled_plans([1]))
    with pytest.raises(InputError, match="no row for 'new'"):
        replan(on_matrices(plan), 500, add=[Site("new", (0.5, 0.5))])
