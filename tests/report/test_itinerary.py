"""The page's itinerary says what model/schedule.py says."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.unserved import left_out
from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.evaluate import evaluate
from motsrpp.model.schedule import schedule
from motsrpp.model.site import SetAside, Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Break
from motsrpp.model.travel import Travel
from tests.replanning_support import drawn_plan, found_in
from tests.report.samples import TEAM, choose, front_of, random_front
from tests.rules_support import RULES, ruled_day, some_rules
from tests.support import random_day, random_instance

ROWS = """rows => rows.map(row => Object.fromEntries(
    [...row.cells].filter(cell => cell.textContent).map(cell => [
        cell.className, (cell.querySelector("strong") ?? cell).textContent])))"""
ROADS = np.random.default_rng(0).uniform(1, 40, (2, 9, 9))
DAYS = {
    "windows, break and end place": random_day(1, 7),
    "open, break without windows": random_day(2, 7, windows=0, open=True, end=None),
    "service alone": random_day(3, 7, windows=0, rest=None, end=None),
    "road matrices": random_day(4, 7, travel=Travel("matrix", distances=ROADS[0], durations=ROADS[1])),
    "a late start, past midnight": random_day(5, 7, start=1200, rest=Break(45, 1300, 1400)),
}


def rows_of(tab, selector="#itineraries tbody tr"):
    return tab.eval_on_selector_all(selector, ROWS)


def expected_rows(instance, day, technician=0):
    def clock(time):
        return clock_text(instance.start + time)

    rest = instance.vehicle_types[technician].rest
    yield {"job": f"Set out from {instance.nodes[day.first_node].id}", "departure": clock(day.begin)}
    for number, visit in enumerate(day.visits, 1):
        site = instance.nodes[visit.node]
        if (start := visit.break_start) is not None:
            yield {"job": "Break", "start": clock(start), "departure": clock(start + rest.length)}
        distance = f"{round(visit.distance, 1):g}{' km' * instance.geographic}"
        row = {"arrival": clock(visit.arrival), "leg": f"{distance} · {duration_text(visit.travel_time)}"}
        if not 1 <= visit.node <= instance.size:
            yield {**row, "job": f"{'Back' if visit.node == day.first_node else 'Finish'} at {site.id}"}
            return
        if site.earliest:
            row["window"] = ", ".join("–".join(map(clock_text, span)) for span in site.spans)
        yield row | {
            "stop": str(number),
            "job": str(site.id),
            "start": clock(visit.start),
            "departure": clock(visit.departure),
            "profit": str(site.profit),
        }


def rows_of_plan(instance, found):
    days = sorted(zip(found.solution.technicians, found.schedules, strict=True), key=lambda pair: pair[0])
    return [row for who, day in days for row in expected_rows(instance, day, who)]


def test_every_row_agrees_with_the_schedule(show):
    fronts = [random_front(day, 6) for day in DAYS.values()]
    tab = show(*fronts)
    for number, front in enumerate(fronts, 1):
        for plan, solution in enumerate(front.solutions):
            choose(tab, plan, number)
            day = schedule(front.instance, solution.routes[0])
            assert rows_of(tab) == list(expected_rows(front.instance, day))
            late = [f"late by {duration_text(visit.lateness)}" for visit in day.visits if visit.lateness]
            assert tab.locator("#sheet .late").all_text_contents() == late
        assert tab.is_hidden("#warning")


def test_every_rule_alone_and_combined_is_shown_as_the_model_times_it(show):
    mixes = [*({rule} for rule in RULES), *(some_rules(seed, 0.6) for seed in range(8))]
    fronts = [drawn_plan(ruled_day(seed, 8, rules), random.Random(seed)) for seed, rules in enumerate(mixes)]
    tab = show(*fronts)
    for number, front in enumerate(fronts, 1):
        choose(tab, 0, number)
        assert rows_of(tab) == rows_of_plan(front.instance, found_in(front)), mixes[number - 1]
        assert tab.is_hidden("#warning"), mixes[number - 1]


def test_those_days_hold_idling_lateness_and_both_kinds_of_break():
    plans = [(day, plan) for day in DAYS.values() for plan in random_front(day, 6).solutions]
    visits = [visit for day, plan in plans for visit in schedule(day, plan.routes[0]).visits]
    breaks = [visit for visit in visits if visit.break_start is not None]
    assert any(visit.start > visit.arrival and visit.break_start is None for visit in visits)
    assert any(visit.lateness for visit in visits)
    assert {visit.break_start < visit.arrival for visit in breaks} == {True, False}


def test_a_long_asymmetric_route_comes_in_parts_and_prints_whole(show):
    instance = random_instance(0, 300, asymmetric=True)
    front = front_of(instance, [list(range(300, 0, -1))], *([[node]] for node in range(1, 301)))
    tab = show(front)
    choose(tab, 0)
    assert "The first 40 of 301 stops" in tab.inner_text("#sheet")
    tab.pdf()
    visits = schedule(instance, front.solutions[0].routes[0]).visits
    assert [row["arrival"] for row in rows_of(tab)[1:]] == [f"{visit.arrival:,.0f}" for visit in visits]
    assert tab.is_hidden("#sheet .more")


@pytest.mark.parametrize("rules", [{}, {"windows": 0, "rest": None, "end": None}], ids=["timed", "plain"])
def test_each_technician_has_a_table_and_a_colour(show, rules):
    day = random_day(6, 7, technicians=TEAM, objectives=("vehicles", "profit"), **rules)
    routes, working = [[1, 2], [3], [6, 5, 4]], [3, 1, 2]
    tab = show(Front(day, (evaluate(day, routes, working).solution,), "team"))
    assert rows_of(tab) == rows_of_plan(day, evaluate(day, routes, working))
    assert tab.inner_text("#total-vehicles dd") == "3 of 4"
    colours = tab.eval_on_selector_all("#map .route", "all => all.map(each => each.getAttribute('fill'))")
    assert len(set(colours)) == 3
    assert tab.locator("#map-legend bdi").all_inner_texts() == ["Technician 2", "from home", "<b>late</b>"]
    assert tab.is_hidden("#warning")


def test_jobs_left_out_have_their_reasons(show):
    day = random_day(7, 6, set_aside=(SetAside(Site("far", (40, -3), 5), "outside the area"),))
    front = front_of(day, [[2, 4]], [[1]])
    tab = show(front)
    for plan, solution in enumerate(front.solutions):
        choose(tab, plan)
        tab.click("#left-out summary")
        tab.wait_for_function(
            "count => document.querySelectorAll('#left-out tbody tr').length == count", arg=5 + plan
        )
        expected = {job.site.id: job.reason.removeprefix("set aside: ") for job in left_out(day, solution)}
        assert {row["job"]: row["reason"] for row in rows_of(tab, "#left-out tbody tr")} == expected


def test_a_plan_whose_reasons_were_not_worked_out_says_so(show, monkeypatch):
    monkeypatch.setattr("motsrpp.report.reasons.WORK_FOR_A_PAGE", 0)
    tab = show(front_of(random_day(7, 6), [[2, 4]], [[2]]))
    tab.click("#left-out summary")
    tab.wait_for_selector("td.reason")
    tab.click("#previous")
    assert len(rows_of(tab, "#left-out tbody tr")) == 5
    assert tab.locator("td.reason").count() == 0
    assert "run the command below" in tab.inner_text("#left-out-note")


def test_figures_that_the_route_does_not_bear_out_get_a_warning(show):
    instance = random_instance(0, 4)
    true = front_of(instance, [[1, 2]]).solutions[0]
    tab = show(Front(instance, (replace(true, cost=true.cost - 1),), "edited"))
    assert f"route gives cost {true.cost}. Run tsrpp-check" in tab.inner_text("#warning")


def test_a_false_net_or_count_of_changes_gets_a_warning_and_a_missing_one_is_computed(show):
    front = drawn_plan(ruled_day(1, 6, {"rates", "issued"}), random.Random(1))
    (true,) = front.solutions
    plans = (replace(true, net=true.net + 1, changes=true.changes + 1), replace(true, net=None, changes=None))
    tab = show(replace(front, solutions=plans))
    choose(tab, 0)
    assert re.search(f"gives net .*, changes {true.changes}\\.", tab.inner_text("#warning"))
    choose(tab, 1)
    assert tab.is_hidden("#warning") and tab.inner_text("#total-changes dd") == str(true.changes)


@pytest.mark.parametrize("stops", [3, 301])
def test_a_viewer_without_scripts_still_gets_the_plan(show, stops):
    front = front_of(random_instance(0, stops), [list(range(1, stops + 1))])
    tab = show(front, options={"java_script_enabled": False})
    assert f"profit {front.solutions[0].profit}" in tab.inner_text("#fallback")
    assert tab.is_hidden("main")
