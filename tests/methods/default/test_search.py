"""The annealing search, on instances too large to enumerate."""

from dataclasses import replace

import numpy as np
import pytest

from motsrpp.errors import NoPlanError
from motsrpp.methods.default.construct import construct
from motsrpp.methods.default.search import search
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician, numbered_team
from motsrpp.papers.morante.vnd import paper_vnd
from tests.benchmarks.days import made_up_day
from tests.solver_support import (
    KINDS,
    assert_same_front,
    assert_sound,
    late_and_uncertain,
    odd_instance,
    routes_of,
    searched,
    uncovered,
    with_matrices,
    workspace_with,
)
from tests.support import random_instance


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_improves_and_piping_again_loses_nothing(kind):
    start = construct(KINDS[kind](0, 16))
    front = searched(start)
    assert_sound(front)
    assert not uncovered(start, front) and uncovered(front, start)
    assert not uncovered(front, searched(front, seed=1))


@pytest.mark.parametrize("seed", range(60))
def test_odd_instances_end_in_a_sound_front(seed, monkeypatch):
    monkeypatch.setattr("motsrpp.methods.default.required.REQUIRED_WORK", 1_000_000)
    instance = odd_instance(seed, 10 + seed % 31)
    try:
        front = searched(instance, max_solutions=60)
    except NoPlanError:
        alone = (
            (node, who) for node in range(1, instance.size + 1) for who in range(len(instance.vehicle_types))
        )
        assert instance.required_nodes or all(
            evaluate(instance, [[node]], [who]).violations for node, who in alone
        )
    else:
        assert_sound(front)


def test_risk_with_a_late_start_ends():
    assert_sound(searched(late_and_uncertain(0, 14)))


def test_a_plan_that_costs_nothing_ends():
    for seed in range(4):  # running totals leave a residue, which can be below zero
        assert_sound(searched(odd_instance(210, 34), seed=seed))


@pytest.mark.parametrize("barred", [1e6, 1e9, 1e12])
def test_barred_legs(barred):
    instance = with_matrices(random_instance(0, 20), 0, ["distances"])
    instance.travel.distances[np.tril(np.random.default_rng(0).random((21, 21)) < 0.3, -1)] = barred
    assert_sound(searched(instance))


def test_a_lone_technicians_own_depot_does_not_make_the_other_a_job():
    instance = random_instance(0, 14, technicians=(Technician("a", Site("home", (9, 9))),))
    workspace = workspace_with(instance, [[1]])
    add_neighbours(workspace.problem, instance)
    assert workspace.plan.owner[0] >= 0 or 0 not in workspace.problem.neighbours  # else it may crash
    assert_sound(searched(instance))


@pytest.mark.parametrize("kind", ["symmetric", "roads", "day", "team day", "own places", "risk", "open vrp"])
def test_it_finds_most_of_an_exact_front(kind, monkeypatch):
    exact = searched(KINDS[kind](0, 6))
    monkeypatch.setattr("motsrpp.methods.default.search.is_enumerable", lambda _: False)
    assert len(uncovered(exact, searched(exact.instance, effort=0.5))) <= 0.25 * len(exact.solutions)


@pytest.mark.parametrize("kind", ["symmetric", "roads", "day"])
def test_it_fills_the_dents_of_one_technicians_front(kind, monkeypatch):
    exact = searched(KINDS[kind](0, 9))
    monkeypatch.setattr("motsrpp.methods.default.search.is_enumerable", lambda _: False)
    assert len(uncovered(exact, searched(exact.instance, effort=0.5))) <= 0.02 * len(exact.solutions)


def test_late_windows_do_not_lure_the_search_past_the_shift():
    day = replace(made_up_day(300, 300, windows=True), objectives=("profit",))
    (greedy,), (found,) = construct(day).solutions, searched(day, effort=0.05).solutions
    assert found.profit > 1.5 * greedy.profit


def test_a_shift_binds_beside_a_technician_who_has_none():
    team = (Technician("free"), Technician("brief", shift=150))
    instance = random_instance(0, 30, technicians=team, max_jobs=10, objectives=("profit",))
    (plan,) = searched(instance, effort=0.5).solutions
    assert plan.served >= 17


def test_it_beats_the_papers_descent():
    missed = published = 0
    for seed in range(4):
        start = construct(random_instance(seed, 40))
        paper = paper_vnd(start, threads=1)
        missed += len(uncovered(paper, searched(start, effort=1)))
        published += len(paper.solutions)
    assert missed <= 0.01 * published


@pytest.mark.parametrize("objective", ["cost", "latency", "profit", "revenue", "duration", "vehicles"])
def test_one_objective_gives_one_solution(objective):
    front = searched(replace(KINDS["team"](0, 14), objectives=(objective,), shift=150))
    assert_sound(front)
    assert len(front.solutions) == 1


@pytest.mark.parametrize(
    "instance",
    [
        *(KINDS[kind](1, 20) for kind in ("symmetric", "day", "team day", "open vrp")),
        random_instance(1, 20, objectives=("profit",), max_cost=250),
    ],
)
def test_threads_change_nothing(instance):
    fronts = [searched(instance, threads=count, effort=0.3) for count in (1, 2, 3)]
    one, two, three = ((routes_of(front), front.stages[-1]["evaluations"]) for front in fronts)
    assert one == two == three


def test_the_seed_and_the_effort_count():
    instance = random_instance(0, 30, objectives=("revenue",))
    options = ({"effort": 0.05}, {"effort": 0.05, "seed": 1}, {"effort": 0.5})
    usual, reseeded, more = (searched(instance, **given).stages[-1]["evaluations"] for given in options)
    assert usual != reseeded and more > 3 * usual


def test_the_search_goes_on_when_its_sieve_fills(monkeypatch):
    start = construct(random_instance(0, 14))
    monkeypatch.setattr("motsrpp.methods.engine.workspace.MOST_SLOTS", 2)
    front = searched(start)
    assert_sound(front)
    assert len(front.solutions) > len(start.solutions)


@pytest.mark.parametrize("kind", ["symmetric", "open", "day"])
def test_without_a_table_of_distances(kind, monkeypatch):
    monkeypatch.setattr("motsrpp.methods.engine.encoding.MOST_TABULATED", 0)
    assert_sound(searched(KINDS[kind](0, 20)))


def test_thinning_keeps_the_input_covered():
    first = searched(random_instance(0, 25), max_solutions=15)
    again = searched(first, seed=1, max_solutions=25)
    assert (len(first.solutions), len(again.solutions)) == (15, 25)
    assert not uncovered(first, again)


@pytest.mark.parametrize("method", [search, paper_vnd])
def test_input_figures_are_recomputed_and_infeasible_plans_counted(method):
    removed = construct(random_instance(0, 15))
    instance = replace(removed.instance, max_cost=removed.solutions[4].cost)
    lies = tuple(replace(solution, cost=0, profit=1e6) for solution in removed.solutions)
    front = method(Front(instance, lies), seconds=0, threads=1)
    assert_sound(front)
    assert front.stages[-1]["infeasible_input"] == sum(
        plan.cost > instance.max_cost for plan in removed.solutions
    )


@pytest.mark.parametrize("method", [search, paper_vnd])
@pytest.mark.parametrize("kind", ["symmetric", "team day"])
def test_a_stop_beforehand_passes_the_front_on(method, kind):
    start = construct(KINDS[kind](0, 15))
    assert_same_front(method(start, threads=1, control=Control(stopped=True)), start)


def test_a_stop_while_the_input_is_measured_is_not_lost():
    control = Control()
    context = SolverContext(random_instance(0, 12), threads=1, control=control)
    control.stop()
    with context:
        assert context.halt.requested


def test_no_time_is_spent_even_before_the_timer_fires():
    assert Budget(SolverContext(random_instance(0, 12), threads=1, seconds=0), 1000).spent >= 1


def test_progress_rises_to_the_end():
    shares = []
    search(
        random_instance(0, 15), effort=0.3, threads=1, control=Control(lambda share, _: shares.append(share))
    )
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1


def test_the_plan_that_serves_everyone_has_about_the_least_risk():
    instance = replace(KINDS["risk"](0, 30), objectives=("risk", "profit"))
    everyone = tuple(replace(site, required=True) for site in instance.customers)
    (alone,) = searched(replace(instance, customers=everyone, objectives=("risk",)), effort=0.5).solutions
    richest = max(searched(instance, effort=0.5).solutions, key=lambda plan: (plan.profit, -plan.risk))
    assert richest.served == 30 and richest.risk <= 1.002 * alone.risk


@pytest.mark.parametrize("seed", range(3))
def test_a_free_fleet_shortens_the_longest_route_to_its_limit(seed):
    instance = KINDS["open vrp"](seed, 40)
    instance = replace(instance, technicians=numbered_team(40), objectives=("vehicles", "cost", "duration"))
    farthest = max(evaluate(instance, [[node]]).solution.duration for node in range(1, 41))
    assert min(plan.duration for plan in searched(instance, effort=0.5).solutions) <= 1.01 * farthest
