"""The page of a team, of the open VRP and of risk."""

from dataclasses import replace

import pytest

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.analysis.choice import Request, choose
from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.evaluate import evaluate
from motsrpp.report.choices import named_choices
from motsrpp.report.look import axes_of
from tests.report import samples
from tests.report.test_itinerary import rows_of
from tests.report.test_picking import routes_of, routes_picked
from tests.support import random_day, stream_of
from tests.team_plans import UNCERTAIN, evaluated, open_vrp, risky_team, team_day, team_front, team_plan

VANS, RISKY = team_front(open_vrp(1), 60), team_front(risky_team(1))


def test_each_one_has_a_load_and_the_idle_are_named(show):
    day = team_day(1)
    tab = show(team_plan(day, {1: [4, 3]}))
    (timed,) = evaluated(day, {1: [4, 3]}).schedules
    assert tab.inner_text(".load") == (
        f"2 jobs of at most 3 · demand 8 of 10 · day {duration_text(timed.duration)} of 4h · "
        f"travel {round(timed.cost, 1):g} km"
    )
    assert (tab.inner_text("#idle"), tab.inner_text("#total-vehicles dd")) == (
        "No jobs for Ana, Cy.",
        "1 of 3",
    )


def test_arrival_ranges_are_those_of_the_model(show):
    fronts = [
        team_front(team_day(seed, 20, travel=UNCERTAIN, capacity=None, max_jobs=None), 4) for seed in range(4)
    ]
    fronts.append(
        team_front(team_day(4, 9, travel=UNCERTAIN, customers=random_day(4, 9, 0).customers, rest=None), 2)
    )
    tab = show(*fronts)
    for number, front in enumerate(fronts, 1):
        for index, plan in enumerate(front.solutions):
            samples.choose(tab, index, number)
            days = evaluate(front.instance, plan.routes, plan.technicians).schedules
            assert [row["range"] for row in rows_of(tab) if "range" in row] == [
                "–".join(clock_text(480 + end) for end in ends)
                for who, day in zip(plan.technicians, days, strict=True)
                for ends in arrival_ranges(front.instance, day, who)
            ]


@pytest.mark.parametrize(("front", "flag"), [(VANS, "--max-vehicles"), (RISKY, "--best risk")])
def test_the_command_states_the_objectives_and_picks_the_plan(show, tmp_path, front, flag):
    tab = show(front)
    named = {choice.plan for choice in named_choices(front.instance, front.solutions)}
    others = [plan for plan in range(len(front.solutions)) if plan not in named]
    for plan in (others[0], others[-1]):
        samples.choose(tab, plan)
        assert flag in tab.text_content("#command") and tab.is_hidden("#warning")
        assert routes_picked(tab, tmp_path, stream_of(front)) == routes_of(front, plan)


def test_the_vehicles_slider_chooses_as_the_command_does(show, tmp_path):
    tab = show(VANS)
    tab.fill("#limit-vehicles", "3")
    plan = VANS.solutions.index(choose(VANS, Request(max_vehicles=3)))
    assert routes_picked(tab, tmp_path, stream_of(VANS)) == routes_of(VANS, plan)


def test_a_false_risk_gets_a_warning(show):
    tab = show(replace(RISKY, solutions=(replace(RISKY.solutions[0], risk=1),)))
    assert "gives risk" in tab.inner_text("#warning")


def test_default_axes():
    pair = replace(VANS, instance=replace(VANS.instance, objectives=("vehicles", "cost")))
    assert [axes_of(study) for study in samples.studies_of(VANS, RISKY, pair)] == [
        ("cost", "duration", "vehicles"),
        ("risk", "profit", "cost"),
        ("cost", "vehicles", "latency"),
    ]
