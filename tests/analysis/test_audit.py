from dataclasses import replace

import pytest

from motsrpp.analysis import audit as auditing
from motsrpp.analysis.audit import audit, beaten_by
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from tests.support import brute_force, random_day, worked_example
from tests.team_plans import evaluated, team_day


def front_of(instance, *routes):
    return Front(instance, tuple(evaluate(instance, [route]).solution for route in routes), "made")


def kinds(front):
    return [(problem.solution, problem.kind) for problem in audit(front).problems]


def test_exact_fronts_pass_with_their_staircase_and_with_repeats():
    for front in (brute_force(worked_example()), brute_force(random_day(3, 5, shift=None))):
        assert kinds(replace(front, solutions=front.solutions * 2)) == []


@pytest.mark.parametrize("name", ["cost", "latency", "profit", "duration", "revenue", "served"])
def test_each_figure_is_checked(name):
    front = front_of(worked_example(), [1, 2])
    (true,) = front.solutions
    wrong = replace(true, **{name: true.figure(name) * (1 + 1e-7)})
    (problem,) = audit(replace(front, solutions=(wrong,))).problems
    assert (problem.kind, problem.text.split()[1]) == ("mismatch", name)


def test_a_last_digit_neither_mismatches_nor_dominates():
    front = front_of(worked_example(), [1, 2])
    noisy = replace(front.solutions[0], cost=front.solutions[0].cost * (1 + 1e-12))
    assert kinds(replace(front, solutions=(noisy, *front.solutions))) == []


def test_each_limit_is_checked():
    plain = worked_example()
    first, *others = plain.customers
    for changes in (
        {"shift": 50},
        {"max_cost": 50},
        {"customers": (replace(first, latest=20), *others)},
        {"customers": (replace(first, required=True), *others)},
    ):
        route = [3] if changes.get("customers", plain.customers)[0].required else [3, 1]
        assert kinds(front_of(replace(plain, **changes), route)) == [(1, "infeasible")]


def test_dominance_goes_by_true_figures_among_feasible_solutions():
    front = front_of(worked_example(), [2, 1], [1, 2])
    assert [problem.text for problem in audit(front).problems] == ["is dominated by solution 2"]
    liar = replace(front.solutions[0], cost=1)
    assert kinds(replace(front, solutions=(liar, front.solutions[1]))) == [(1, "dominated"), (1, "mismatch")]
    limited = worked_example(objectives=("profit",), max_cost=50)
    assert kinds(front_of(limited, [1, 2], [1, 2, 3])) == [(2, "infeasible")]


def test_a_route_is_beaten_exactly_when_a_plan_dominates_it():
    front = brute_force(instance := worked_example())
    plans = audit(front).feasible
    assert plans[beaten_by(instance, evaluate(instance, [[2, 1]]), plans)].routes[0].tolist() == [1, 2]
    assert {beaten_by(instance, evaluate(instance, plan.routes), plans) for plan in plans.values()} == {None}


@pytest.mark.parametrize(("memory", "times"), [(100, 3), (0, 4)])
def test_a_shared_route_is_timed_once_for_each_technician(monkeypatch, memory, times):
    day, timed, schedule = team_day(1), [], auditing.schedule
    plans = [evaluated(day, routes).solution for routes in ({0: [1], 1: [2]}, {0: [1], 2: [2]})]
    monkeypatch.setattr(auditing, "_STOPS_REMEMBERED", memory)
    monkeypatch.setattr(auditing, "schedule", lambda *what: timed.append(what) or schedule(*what))
    assert "mismatch" not in {problem.kind for problem in audit(Front(day, tuple(plans))).problems}
    assert len(timed) == times
