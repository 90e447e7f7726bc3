"""Picking, checking and measuring the fronts of teams, of the open VRP and of risk."""

import re
from dataclasses import replace

import pytest

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.analysis.choice import Request, as_picked, picked
from motsrpp.analysis.fingerprint import fingerprint
from motsrpp.analysis.indicators.box import instance_box
from motsrpp.cli import check, metrics, pick
from motsrpp.formats.times import clock_text
from motsrpp.model.dominance import minimised
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from tests.cli.in_process import call, saved
from tests.support import records, stream_of, worked_example
from tests.team_plans import UNCERTAIN, evaluated, open_vrp, risky_team, team_day, team_front, team_plan

DAY, VANS, RISKY = team_front(team_day(1)), team_front(open_vrp(1), 60), team_front(risky_team(1))


@pytest.fixture
def run(tmp_path, capsys):
    return lambda command, front, *flags: call(
        command, capsys, saved(tmp_path / "in", stream_of(front)), *flags
    )


def chosen(run, front, flags):
    code, out, err = run(pick, front, *flags.split())
    assert (code, err) == (0, "")
    return records(out, "solution")[0]


@pytest.mark.parametrize(("front", "name"), [(VANS, "vehicles"), (VANS, "duration"), (RISKY, "risk")])
def test_best_and_weights_reach_the_least(run, front, name):
    least = min(plan.figure(name) for plan in front.solutions)
    assert chosen(run, front, f"--best {name}")[name] == least
    weights = ",".join(str(int(each == name)) for each in front.instance.objectives)
    assert chosen(run, front, f"--weights {weights}")[name] == least


def test_with_fixed_profit_a_limit_leads_to_the_next_objective(run):
    assert len({plan.vehicles for plan in VANS.solutions}) > 1
    assert chosen(run, VANS, "--max-vehicles 3")["cost"] == min(
        plan.cost for plan in VANS.solutions if plan.vehicles <= 3
    )
    plan = chosen(run, VANS, "--shift 9999")
    assert (plan["vehicles"], plan["cost"]) == min((plan.vehicles, plan.cost) for plan in VANS.solutions)
    assert "allow vehicles 2" in run(pick, VANS, "--max-vehicles", 1)[2]


def test_a_limit_on_risk_gives_the_most_profit_within_it(run):
    middle = sorted(RISKY.solutions, key=lambda plan: plan.risk)[len(RISKY.solutions) // 2]
    assert chosen(run, RISKY, f"--max-risk {middle.risk}")["profit"] == middle.profit


def test_risk_is_computed_where_it_is_no_objective_and_refused_where_there_is_none(run):
    front = replace(RISKY, instance=replace(RISKY.instance, objectives=("cost", "profit")))
    assert chosen(run, front, "--best risk")["routes"] == chosen(run, RISKY, "--best risk")["routes"]
    for flags in ("--best risk", "--max-risk 5", "--weights risk=1"):
        code, _, err = run(pick, VANS, *flags.split())
        assert code == 2 and "has no risk" in err


def test_a_picked_shift_tightens_everyones():
    assert [vehicle.shift for vehicle in as_picked(picked(DAY, Request(shift=400))).vehicle_types] == [
        400,
        240,
        400,
    ]
    front = replace(DAY, stages=(Request(shift=100).stage(DAY.instance),))
    assert [vehicle.shift for vehicle in as_picked(front).vehicle_types] == [100] * 3


def test_the_itinerary_has_each_ones_load_places_hours_and_ranges(run):
    instance = team_day(1, travel=UNCERTAIN)
    routes = max(
        (plan for plan in DAY.solutions if 2 in plan.technicians), key=lambda plan: len(plan.routes[-1])
    )
    route = routes.routes[-1].tolist()
    text = run(pick, team_plan(instance, {2: route}), "--format", "table")[1]
    (day,) = evaluated(instance, {2: route}).schedules
    demand = sum(instance.nodes[node].demand for node in route)
    assert f"Cy: {len(route)} jobs of at most 3, demand {demand} of 10, cost {round(day.cost, 2)} km" in text
    assert f"in a shift of 7h, 09:00 to {clock_text(540 + day.duration)}" in text
    assert re.search(r"Cy's home +09:00\n", text) and "\n   store" in text
    assert "Idle: Ana, Bo." in text and "9 days in 10" in text and "Idling absorbs" in text
    spans = ["-".join(clock_text(480 + end) for end in ends) for ends in arrival_ranges(instance, day)]
    assert all(span in text for span in spans)


@pytest.mark.parametrize("front", [DAY, VANS, RISKY])
def test_true_fronts_pass_the_check(run, front):
    assert run(check, front) == (0, "", "")


def test_a_false_risk_or_technician_fails_the_check(run):
    plan = RISKY.solutions[0]
    code, _, err = run(check, replace(RISKY, solutions=(replace(plan, risk=plan.latency),)))
    assert code == 1 and f"but it is {plan.risk}" in err
    plan = next(plan for plan in DAY.solutions if plan.vehicles > 1)
    code, _, err = run(check, replace(DAY, solutions=(replace(plan, technicians=plan.technicians[::-1]),)))
    assert code == 1 and "states cost" in err


def test_own_routes_go_to_the_named_and_then_the_free(run):
    out = run(check, DAY, "--route", "J003", "--route", "Ana=J001, J002", "--route", "J004")[1]
    (verdict,) = records(out)
    assert (verdict["technicians"], verdict["routes"]) == (
        ["Ana", "Bo", "Cy"],
        [["J001", "J002"], ["J003"], ["J004"]],
    )
    assert verdict["cost"] == evaluated(DAY.instance, {0: [1, 2], 1: [3], 2: [4]}).solution.cost


def test_names_and_ids_may_hold_an_equals_sign(run):
    jobs = tuple(Site(name, (1, 1)) for name in ("x=1", "a=2"))
    instance = replace(worked_example(), customers=jobs, technicians=(Technician("a"), Technician("a=b")))
    (verdict,) = records(run(check, instance, "--route", "a=b=x=1", "--route", '"a=2"')[1])
    assert verdict["routes"] == [["a=2"], ["x=1"]]
    assert records(run(check, instance, "--route", "x=1")[1])[0]["routes"] == [["x=1"]]


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        ("Di=J001", "choose from Ana, Bo, Cy"),
        ("Bo=J001 Bo=J002", "has 2 routes"),
        ("J001 J001", "is on 2 routes"),
        ("J001 J002 J003 J004", "at most 3"),
        ("Bo=", "empty"),
    ],
)
def test_bad_routes(run, routes, words):
    code, out, err = run(check, DAY, *(f"--route={route}" for route in routes.split()))
    assert (code, out) == (2, "") and words in err


@pytest.mark.parametrize("seed", range(3))
def test_no_plan_passes_the_best_corner_and_some_are_inside(seed):
    for instance in (
        team_day(seed),
        team_day(seed, objectives=("duration", "revenue", "vehicles"), max_cost=90),
        open_vrp(seed),
        risky_team(seed),
    ):
        scaled = instance_box(instance).scaled(minimised(team_front(instance).solutions, instance.objectives))
        assert scaled.min() >= -1e-9
        assert (scaled < 1).all(axis=1).any()


def test_the_box_grows_with_the_team_and_knows_its_limits(run):
    alone = team_day(1, 40, technicians=(Technician("Ana"),), max_jobs=None, capacity=None)
    three = replace(alone, technicians=team_day(1).technicians)
    richest = sorted((job.profit for job in alone.customers), reverse=True)
    assert instance_box(three).sides["profit"][0] > 1.5 * instance_box(alone).sides["profit"][0]
    assert instance_box(replace(three, max_jobs=1)).sides["profit"][0] == sum(richest[:3])
    (row,) = records(run(metrics, VANS)[1])
    assert row["box"]["vehicles"] == [0, 5] and row["hypervolume"] > 0


def test_a_team_counts_in_the_fingerprint_but_not_its_names():
    def mark(*details, **more):
        return fingerprint(worked_example(technicians=(Technician(*details, **more),)))

    assert mark("a", skills=("x", "y")) == mark("b", skills=("y", "x")) != mark("a", skills=("x",))
    assert mark("a") != mark("a", shift=5)
