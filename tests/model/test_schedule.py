"""The working day's rules, on a straight road where every time can be worked out by eye."""

import math

import numpy as np
import pytest

from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import Break, Technician
from motsrpp.model.travel import Travel
from tests.support import random_day


def plan(first=None, second=None, route=(1, 2), **rules):
    """The depot is at 0, job a at 10 and job b at 30; the day starts at 100."""
    jobs = (Site("a", (10, 0), 5, **(first or {})), Site("b", (30, 0), 7, **(second or {})))
    rules = {"travel": Travel(), "start": 100, **rules}
    return evaluate(Instance("road", Site("depot", (0, 0)), jobs, **rules), [route])


def figures(found):
    return found.solution.cost, found.solution.latency, found.solution.duration


def column(found, name):
    return [getattr(visit, name) for visit in found.schedules[0].visits]


def test_the_way_back_costs_but_nobody_waits_for_it():
    assert figures(plan()) == (60, 40, 60)


def test_an_open_day_ends_when_the_last_service_does():
    assert figures(plan(second={"service": 5}, open=True)) == (30, 40, 35)


def test_the_day_can_end_elsewhere():
    found = plan(end=Site("home", (35, 0)))
    assert (figures(found), column(found, "node")) == ((35, 40, 35), [1, 2, 3])


def test_service_delays_only_later_customers():
    assert figures(plan({"service": 15}, {"service": 4})) == (60, 55, 79)


def test_speed_and_durations_change_times_but_not_cost():
    assert figures(plan(travel=Travel(speed=30))) == (60, 80, 120)
    assert figures(plan(travel=Travel(durations=np.arange(9.0).reshape(3, 3)))) == (60, 1 + 6, 1 + 5 + 6)


def test_an_early_technician_idles_and_the_customer_has_not_waited():
    found = plan({"earliest": 125})
    assert (column(found, "arrival"), column(found, "start")) == ([10, 45, 75], [25, 45, 75])
    assert column(found, "latency") == [0, 45, 0]


@pytest.mark.parametrize(("earliest", "waited"), [(104, 6), (50, 10)])
def test_waiting_counts_from_the_opening_or_the_days_start(earliest, waited):
    assert column(plan({"earliest": earliest}), "latency")[0] == waited


def test_a_window_bounds_the_start_of_service_and_not_its_end():
    assert plan(second={"latest": 130, "service": 60}).violations == ()
    assert plan(second={"latest": 129}).violations == (("window", "starts b late by 1"),)


def test_a_window_that_closed_before_the_day_is_missed():
    assert column(plan({"latest": 90}), "lateness") == [20, 0, 0]


def test_a_required_job_must_be_served():
    assert plan(second={"required": True}, route=[1]).violations == (("required", "leaves out required b"),)
    assert plan(second={"required": True}, route=[2]).violations == ()


@pytest.mark.parametrize(
    "rest", [Break(30, 140, 160), Break(30, 50, 99)], ids=["over by then", "begun after"]
)
def test_a_break_that_never_falls_due_is_dropped(rest):
    found = plan(rest=rest)
    assert (figures(found), column(found, "break_start")) == ((60, 40, 60), [None] * 3)


def test_a_break_goes_where_nobody_waits_for_it():
    found = plan(rest=Break(30, 105, 140))
    assert (figures(found), column(found, "break_start")) == ((60, 40, 90), [None, None, 30])


def test_a_break_can_be_taken_on_the_road():
    found = plan(rest=Break(30, 115, 120))
    assert (figures(found), column(found, "break_start")) == ((60, 70, 90), [None, 15, None])


def test_a_break_uses_idle_time():
    found = plan(second={"earliest": 170}, rest=Break(30, 100, 180))
    assert figures(found) == figures(plan(second={"earliest": 170})) == (60, 10, 100)


def test_a_break_never_interrupts_a_service():
    found = plan({"service": 60}, rest=Break(30, 120, 140))
    assert (column(found, "break_start")[0], column(found, "start")[0]) == (20, 50)


def test_a_break_keeps_a_window_even_if_the_day_grows():
    free = plan({"earliest": 130}, rest=Break(30, 105, 135))
    bound = plan({"earliest": 130, "latest": 130}, rest=Break(30, 105, 135))
    assert (free.solution.duration, bound.solution.duration, bound.violations) == (90, 110, ())


def test_the_shift_includes_the_break():
    assert plan(rest=Break(30, 105, 140), shift=90).violations == ()
    assert plan(rest=Break(30, 105, 140), shift=89).violations[0].rule == "shift"


@pytest.mark.parametrize("seed", range(30))
def test_any_day_has_one_break_in_its_window_and_outside_every_service(seed):
    instance = random_day(seed, 7)
    rest = instance.rest
    (day,) = evaluate(instance, [range(1, 2 + seed % 7)]).schedules
    starts = [visit.break_start for visit in day.visits if visit.break_start is not None]
    assert len(starts) == (instance.start + day.duration > rest.latest)
    for start in starts:
        assert rest.earliest <= instance.start + start <= rest.latest
        assert all(v.departure <= start or start + rest.length <= v.start + 1e-9 for v in day.visits)


@pytest.mark.parametrize("seed", range(10))
def test_sums_made_in_arrays_are_those_of_the_visits(seed):
    team = (Technician("late", start=500.3),)
    instance = random_day(seed, 40, windows=0, rest=None, end=None, open=seed % 2 == 1, technicians=team)
    (day,) = evaluate(instance, [np.random.default_rng(seed).permutation(40)[seed:] + 1]).schedules
    assert day.cost == math.fsum(visit.distance for visit in day.visits)
    assert day.latency == math.fsum(visit.latency for visit in day.visits)
    assert day.finish == day.visits[-1].departure
