"""Worked cases on one street; see `street_plan` for its times."""

import datetime
from dataclasses import replace

import pytest

from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.errors import InputError
from motsrpp.model.history import FAILED_VISIT
from motsrpp.model.site import Issued, Site
from motsrpp.model.solution import Front
from motsrpp.model.team import NO_BREAK, Break, Technician
from tests.replanning_support import THURSDAY, TUESDAY, plan_of, street_plan, unchanged, week_plan
from tests.rules_support import MONDAY


def past(rest):
    return [(stop.site and stop.site.id, stop.state) for stop in rest.history.stops]


def where(rest, who=0):
    """The place along the street, and the clock time, from which a technician goes on."""
    vehicle = rest.vehicle_types[who]
    return rest.nodes[vehicle.first_node].at[0], rest.start + vehicle.begin


def to_come(rest):
    return [site.id for site in rest.customers if site.issued]


def aside(rest):
    return {job.site.id: job.reason for job in rest.set_aside}


@pytest.mark.parametrize(
    ("now", "stops", "place"),
    [
        (0, [], (0, 480)),
        (480, [], (0, 480)),
        (485, [("a", "on the way")], (10, 540)),
        (500, [("a", "under way")], (10, 540)),
        (540, [("a", "done")], (10, 540)),
        (545, [("a", "done"), ("b", "on the way")], (20, 600)),
        (670, [("a", "done"), ("b", "done"), ("c", "done"), (None, "home")], (0, 690)),
        (800, [("a", "done"), ("b", "done"), ("c", "done"), (None, "home")], (0, 800)),
    ],
)
def test_the_plan_says_who_is_where(now, stops, place):
    rest = replan(street_plan(), now)
    assert (past(rest), where(rest), where(rest, 1)) == (stops, place, (0, max(now, 480)))
    assert to_come(rest) == list("abc")[len(stops) :]
    assert rest.nodes[rest.vehicle_types[0].last_node].at == (0, 0)
    assert rest.best_effort and rest.objectives == ("changes", "profit", "cost")


def test_an_open_day_goes_on_from_its_last_door():
    rest = replan(street_plan(open=True), 800)
    assert where(rest) == (30, 800) and rest.vehicle_types[0].last_node is None


def test_limits_and_the_day_rate_are_what_is_left():
    limits = {"shift": 300, "capacity": 9, "max_jobs": 4, "max_cost": 70, "cost_per_day": 80}
    rest = replan(street_plan({"a": {"demand": 2}, "b": {"demand": 3}}, **limits), 560)
    ann, bob = rest.vehicle_types
    assert (ann.finish, ann.capacity, ann.max_jobs, ann.rates.per_day, rest.max_cost) == (300, 4, 2, 0, 50)
    assert (bob.finish, bob.capacity, bob.max_jobs, bob.rates.per_day) == (300, 9, 4, 80)


def test_the_cost_limit_keeps_back_the_way_home_once():
    rest = replan(street_plan(max_cost=70), 620)
    assert rest.max_cost == replan(unchanged(rest), 630).max_cost == 10
    assert replan(unchanged(rest), 800).max_cost == 10
    sent_out = plan_of(rest := replan(street_plan(max_cost=120), 620), {0: [rest.node_of["d"]]})
    assert replan(sent_out, 630).max_cost == 120 - 30
    assert replan(street_plan(max_cost=70), 500, absent=["Ann"]).max_cost == 70 - 10 - 10


def test_the_limits_of_the_pick_still_hold():
    plan = replace(street_plan(), stages=({"command": "tsrpp-pick", "shift": 240},))
    assert replan(plan, 500).vehicle_types[0].finish == 240


@pytest.mark.parametrize(
    ("now", "place", "rest"),
    [(500, (10, 540), Break(30, 540, 560)), (550, (10, 570), None), (575, (20, 630), None)],
)
def test_the_break_is_owed_then_under_way_then_taken(now, place, rest):
    plan = street_plan({"a": {"latest": 500}}, rest=Break(30, 540, 560))
    left = replan(plan, now)
    assert (where(left), left.vehicle_types[0].rest) == (place, rest)


def test_running_late_does_not_cost_the_break():
    plan = street_plan({"a": {"latest": 500}}, rest=Break(30, 540, 560))
    found = issued_plan(replan(plan, 500, late={"Ann": 45}))
    assert found.schedules[0].visits[0].break_start == 585 - 480


def test_a_cancelled_trip_does_not_cut_short_a_break_on_the_road():
    plan = street_plan({"a": {"latest": 500}}, rest=Break(30, 545, 560))
    rest = replan(plan, 550, cancel=["b"])
    assert where(rest) == (20, 580) and rest.technicians[0].rest == NO_BREAK


def test_a_long_wait_at_a_door_is_free_time():
    plan = street_plan({"b": {"earliest": 700}})
    assert (where(replan(plan, 600)), to_come(replan(plan, 600))) == ((20, 600), ["b", "c"])
    assert (where(replan(plan, 680)), to_come(replan(plan, 680))) == ((20, 750), ["c"])


@pytest.mark.parametrize(
    ("now", "name", "place"),
    [(500, "Ann", (10, 560)), (545, "ann", (20, 620)), (470, "Ann", (0, 500)), (600, "Bob", (0, 620))],
)
def test_lateness_delays_the_stop_in_hand_and_is_remembered(now, name, place):
    rest = replan(street_plan(), now, late={name: 20})
    who = int(name == "Bob")
    assert where(rest, who) == where(replan(unchanged(rest), now + 1), who) == place


def test_waiting_absorbs_lateness():
    assert where(replan(street_plan({"b": {"earliest": 570}}), 545, late={"Ann": 15})) == (20, 620)


@pytest.mark.parametrize(
    ("done", "stops", "place"),
    [
        (["a"], [("a", "done")], (10, 520)),
        (["a,b"], [("a", "done"), ("b", "done")], (20, 520)),
        (["c"], [("c", "done"), ("a", "under way")], (10, 540)),
    ],
)
def test_jobs_are_done_sooner_than_planned(done, stops, place):
    rest = replan(street_plan(), 520, done=done)
    assert (past(rest), where(rest)) == (stops, place)
    assert all(stop.departure <= 520 for stop in rest.history.stops if stop.state == "done")


def test_a_later_word_cuts_short_the_visit_that_an_earlier_re_plan_fixed():
    rest = replan(unchanged(replan(street_plan(), 500)), 520, done=["a"])
    assert where(rest) == (10, 520)


def test_jobs_off_the_plan_are_closed():
    rest = replan(street_plan(), 500, done=["d"], cancel=["c", "e"])
    assert aside(rest) == {"c": "cancelled", "d": "finished", "e": "cancelled"}
    assert [site.id for site in rest.customers] == ["b"]


def test_a_failed_job_stays_open_until_it_is_done_or_added_again():
    rest = replan(unchanged(replan(street_plan(), 560)), 570, failed=["a"])
    assert (past(rest)[0], aside(rest)) == (("a", "failed"), {"a": FAILED_VISIT})
    again = replan(unchanged(rest), 580, add=[rest.set_aside[0].site])
    assert "a" in again.node_of and not again.set_aside and past(again)[0] == (None, "pause")
    mistaken = replan(unchanged(rest), 580, done=["a"])
    assert past(mistaken)[0] == ("a", "done") and not mistaken.set_aside


def test_a_cancelled_visit_frees_its_technician_at_the_door():
    rest = replan(street_plan(), 545, cancel=["b"])
    assert (where(rest), past(rest)[-1], aside(rest)) == ((20, 550), (None, "pause"), {"b": "cancelled"})


@pytest.mark.parametrize("replanned", [False, True])
def test_an_absent_technician_ends_the_visit_under_way_but_begins_no_other(replanned):
    def absent_at(now):
        plan = unchanged(replan(street_plan(), now - 1)) if replanned else street_plan()
        return replan(plan, now, absent=["Ann"])

    assert to_come(absent_at(500)) == ["b", "c"] and sorted(to_come(absent_at(545))) == ["b", "c"]
    assert replan(plan_of(absent_at(500), {}), 600).vehicle_types[0].max_jobs == 0


def test_small_moves_add_up_until_the_customer_is_rung():
    first = replan(street_plan(), 500, late={"Ann": 20})
    second = replan(unchanged(first), 510, late={"Ann": 20})
    assert [issued_plan(rest).solution.changes for rest in (first, second)] == [0, 2]
    third = replan(unchanged(second), 520)
    assert third.customers[0].issued == Issued("Ann", 590) and issued_plan(third).solution.changes == 0


def test_a_dropped_visit_is_no_longer_a_promise():
    rest = replan(street_plan(), 500)
    assert to_come(replan(plan_of(rest, {0: [rest.node_of["b"]]}), 510)) == ["b"]


def test_a_cancelled_job_can_be_replaced():
    rest = replan(street_plan(), 500, cancel=["c"], add=[Site("c", (35, 0))])
    assert rest.nodes[rest.node_of["c"]].at == (35, 0) and not rest.set_aside


def test_earlier_days_become_history_and_later_ones_stay_whole():
    rest = replan(week_plan(e={"technicians": ("Bob",), "due": MONDAY}), 510, date=TUESDAY)
    assert rest.dates == (TUESDAY, THURSDAY) and to_come(rest) == ["c", "d"]
    assert past(rest) == [("a", "done"), (None, "home"), ("b", "under way")]
    assert rest.technicians[1] == Technician("Ann", date=THURSDAY)
    assert rest.technicians[2].max_jobs == 0 and rest.history.passed_over == ("e",)


def test_a_day_off_leads_to_the_next_working_day():
    rest = replan(week_plan(), 900, date=TUESDAY + datetime.timedelta(1))
    assert (rest.dates, to_come(rest), where(rest)) == ((THURSDAY,), ["d"], (0, 480))


def test_an_absence_may_last_for_days():
    def limits(absent):
        return [vehicle.max_jobs for vehicle in replan(week_plan(), 0, absent=absent).vehicle_types]

    assert (limits(["Ann"]), limits({"Ann": TUESDAY})) == ([0, None, None, None], [0, 0, None, None])


@pytest.mark.parametrize(("dates", "date"), [((), None), ((MONDAY,), None), ((MONDAY,), TUESDAY)])
def test_the_small_hours_belong_to_the_night_shift(dates, date):
    rest = replan(street_plan(start=22 * 60, dates=dates), 30, date=date)
    assert rest.history.now == 24 * 60 + 30 and past(rest)[-1] == ("c", "under way")


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"absent": ["Cy"]}, "--absent: 'Cy' is not a technician; choose from Ann, Bob"),
        ({"late": {"Cy": 5}}, "--late: 'Cy' is not a technician"),
        ({"late": {"Ann": -5}}, "--late is -5"),
        ({"done": ["a,z"]}, "--done: no job has the id 'z'"),
        ({"cancel": ["depot"]}, "--cancel: no job has the id 'depot'"),
        ({"done": ["b"], "failed": ["b"]}, "--done and --failed both name b"),
        ({"failed": ["e"]}, "--failed: the plan has no visit to e"),
        ({"add": [Site("a", (1, 1))]}, "--add: the plan already has the id 'a'"),
        ({"add": [Site("e", (1, 1))]}, "--add: the plan already has the id 'e'"),
        ({"add": [Site("f", (1, 1))] * 2}, "--add: the plan already has the id 'f'"),
        ({"date": MONDAY}, "the plan has no dates"),
        ({"absent": {"Ann": MONDAY}}, "the plan has no dates"),
        ({"now": 490}, "08:10 is before the last re-plan, at 08:20"),
    ],
)
def test_bad_news_is_refused(news, words):
    with pytest.raises(InputError, match=words):
        replan(unchanged(replan(street_plan(), 500)), **{"now": 560} | news)


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"date": MONDAY}, "before the last re-plan, at 08:20 on 2027-02-02"),
        ({"date": THURSDAY + datetime.timedelta(1)}, "the plan ends on 2027-02-04"),
        ({"date": THURSDAY, "late": {"Bob": 5}}, "'Bob' does not work on 2027-02-04"),
        ({"absent": {"Ann": MONDAY}}, "2027-02-01 has passed"),
    ],
)
def test_bad_dates_are_refused(news, words):
    with pytest.raises(InputError, match=words):
        replan(unchanged(replan(week_plan(), 500, date=TUESDAY)), 600, **news)


def test_only_one_plan_on_a_clock_is_taken():
    plan = street_plan()
    for front, words in (
        (Front(plan.instance), "no plan yet"),
        (replace(plan, solutions=plan.solutions * 2), "a front of 2 plans"),
        (street_plan(start=None), "no clock"),
    ):
        with pytest.raises(InputError, match=words):
            replan(front, 500)
