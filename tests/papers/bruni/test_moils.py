"""Regret insertion and the iterated local search, against plain twins made of the reference evaluator."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from motsrpp.cli import construct as construct_command
from motsrpp.cli import vnd as vnd_command
from motsrpp.errors import InputError
from motsrpp.methods.default.construct import construct
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.plans import routes_in
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from motsrpp.papers.bruni.moils import moils
from motsrpp.papers.bruni.moils_kernel import remove_at_random
from motsrpp.papers.bruni.regret import MOST_CUSTOMERS, regret_insertion
from tests.cli.in_process import call, saved
from tests.solver_support import (
    assert_sound,
    late_and_uncertain,
    routes_of,
    uncovered,
    with_jobs,
    with_matrices,
    workspace_with,
)
from tests.support import random_instance, records, stream_of
from tests.team_plans import evaluated, risky_team, team_front, team_plan, with_job


def risky(seed, size=13, team=3, required=(2, 5, 9), **changes):
    """Distances are not rounded, so that no two places tie."""
    rules = {"technicians": numbered_team(team), "travel": Travel(rounding="none", cv=0.3), **changes}
    return with_jobs(replace(risky_team(seed, size), **rules), lambda _, node: {"required": node in required})


KINDS = {
    "team": risky,
    "alone": lambda seed: risky(seed, team=1),
    "neutral": lambda seed: risky(seed, gamma=0),
    "own end": lambda seed: risky(seed, end=Site("end", (3, 97))),
    "service": lambda seed: with_jobs(risky(seed, open=True), lambda _, node: {"service": 7 * node % 20}),
    "asymmetric": lambda seed: with_matrices(risky(seed, team=2), seed, ("distances", "variances")),
}
EDGES = {
    "one customer": risky(0, 1, required=()),
    "more technicians than customers": risky(0, 3, team=5, required=(2,)),
    "nobody required": risky(0, required=()),
    "everyone required": risky(0, required=range(14)),
    "one place": with_jobs(risky(0, depot=Site(0, (1, 1))), lambda *_: {"at": (1, 1)}),
    "no profit": with_jobs(risky(0), lambda *_: {"profit": 0}),
    "certain travel": risky(0, travel=Travel(cv=0)),
}


def risk_of(instance, routes):
    return evaluated(instance, routes).solution.risk


def plain_bid(instance, routes, node):
    """The customer's claim to come next, and the routes with it at its best place."""
    team = range(len(instance.technicians))
    if len(routes) < len(team):
        return instance.nodes[node].profit - instance.travel_time(0, node), {**routes, len(routes): [node]}
    plans = [[with_job(routes, who, place, node) for place in range(len(routes[who]) + 1)] for who in team]
    risks = [[risk_of(instance, plan) for plan in route] for route in plans]
    rivals = list(map(min, risks)) if len(team) > 1 else risks[0]
    best = min(itertools.chain(*plans), key=lambda plan: risk_of(instance, plan))
    return sum(risk - min(rivals) for risk in rivals), best


def plain_steps(instance):
    """The routes after each insertion, and who is then left."""
    routes, left = {}, set(range(1, instance.size + 1))
    while left:
        bids = {node: plain_bid(instance, routes, node) for node in left}
        node = max(left, key=lambda node: bids[node][0])
        routes, left = bids[node][1], left - {node}
        yield routes, left


def neighbours(routes):
    """The plans that one of the five moves gives."""
    stops = [(who, place) for who, route in routes.items() for place in range(len(route))]
    for (who, place), (other, there) in itertools.combinations(stops, 2):
        swapped = {key: list(route) for key, route in routes.items()}
        swapped[who][place], swapped[other][there] = routes[other][there], routes[who][place]
        yield swapped
        if who == other:
            route = routes[who]
            yield {**routes, who: route[:place] + route[place : there + 1][::-1] + route[there + 1 :]}
    for who, place in stops:
        rest = {**routes, who: routes[who][:place] + routes[who][place + 1 :]}
        for other in rest if rest[who] else ():
            for there in range(len(rest[other]) + 1):
                yield with_job(rest, other, there, routes[who][place])


def is_improvable(instance, routes):
    plan = dict(enumerate(routes))
    return min(risk_of(instance, other) for other in neighbours(plan)) < risk_of(instance, plan) - 1e-6


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_regret_insertion_stops_at_the_last_required_customer(kind, seed):
    instance = KINDS[kind](seed)
    expected = next(routes for routes, left in plain_steps(instance) if left.isdisjoint({2, 5, 9}))
    front = regret_insertion(instance)
    assert_sound(front)
    assert routes_of(front) == [list(expected.values())]


def test_every_step_is_a_plan_when_nobody_is_required():
    instance = EDGES["nobody required"]
    steps = Front(
        instance, tuple(evaluated(instance, routes).solution for routes, _ in plain_steps(instance))
    )
    front = regret_insertion(instance)
    assert (uncovered(steps, front), uncovered(front, steps)) == ([], [])


def test_required_customers_win_ties():
    instance = with_jobs(risky(0, team=2), lambda *_: {"at": (9, 9), "profit": 1})
    ((first, second),) = routes_of(regret_insertion(instance))
    assert sorted(first + second) == [2, 5, 9]


@pytest.mark.parametrize("kind", KINDS)
def test_the_descent_keeps_its_customers_and_ends_in_a_local_optimum(kind):
    for seed in range(4):
        instance = KINDS[kind](seed)
        team = len(instance.technicians)
        start = team_plan(instance, {who: list(range(1 + who, 13, team)) for who in range(team)})
        front = moils(start, iterations=0)
        best = min(front.solutions, key=lambda solution: solution.risk)
        routes = [route.tolist() for route in best.routes]
        assert sorted(itertools.chain(*routes)) == list(range(1, 13)) and len(routes) == team
        assert is_improvable(instance, routes_of(start)[0]) and not is_improvable(instance, routes)


@pytest.mark.parametrize("kind", KINDS)
def test_a_run_adds_local_optima_of_many_profits(kind):
    start = regret_insertion(KINDS[kind](1))
    front = moils(start)
    added = [routes for routes in routes_of(front) if routes not in routes_of(start)]
    assert_sound(front)
    assert len(added) > 2 and not any(is_improvable(front.instance, routes) for routes in added[:4])


def test_any_group_is_removed_and_the_rest_keep_their_order(monkeypatch):
    rng = random.Random(0)
    monkeypatch.setattr(
        "motsrpp.papers.bruni.moils_kernel.between", lambda _, least, most: rng.randint(least, most)
    )
    routes, groups = [[3, 1], [], [4, 2]], Counter()
    workspace = workspace_with(risky(0, 4, required=()), routes)
    start = workspace.current()[0]
    for _ in range(240):
        workspace.load(start)
        remove_at_random(workspace.search, 2)
        left = [route.tolist() for route in routes_in(workspace.current()[0])]
        staying = frozenset(itertools.chain(*left))
        assert len(staying) == 2 and left == [[node for node in route if node in staying] for route in routes]
        groups[staying] += 1
    assert len(groups) == math.comb(4, 2) and min(groups.values()) > 20


@pytest.mark.parametrize("edge", EDGES)
def test_edges(edge):
    start = regret_insertion(EDGES[edge])
    front = moils(start)
    assert_sound(start)
    assert_sound(front)
    assert not uncovered(start, front)


def test_a_run_reaches_large_plans_when_nobody_is_required():
    instance = EDGES["nobody required"]
    front = moils(team_plan(instance, {0: [1]}))
    assert len({sum(map(len, routes)) for routes in routes_of(front)}) > 8


@pytest.mark.parametrize("method", [regret_insertion, moils])
def test_the_input_front_is_never_lost(method):
    for start in (construct(risky(3)), team_front(risky(3, required=()))):
        front = method(start)
        assert_sound(front)
        assert not uncovered(start, front)


def test_the_seed_alone_decides():
    instance = risky(0, 25)
    one, two, other = (moils(instance, seed=seed, threads=n) for seed, n in ((1, 1), (1, 2), (2, 1)))
    assert routes_of(one) == routes_of(two) != routes_of(other)
    assert routes_of(one) == routes_of(moils(regret_insertion(instance), seed=1))


def test_more_iterations_continue_the_same_run():
    short, long = (moils(risky(0, 25), iterations=count) for count in (5, 50))
    assert not uncovered(short, long) and uncovered(long, short)


def test_nothing_is_lost_when_the_sieve_fills(monkeypatch):
    roomy = moils(risky(0, 25))
    monkeypatch.setattr("motsrpp.methods.engine.workspace.MOST_SLOTS", 2)
    assert routes_of(moils(roomy.instance)) == routes_of(roomy)


def test_a_time_limit_restarts_until_it_is_stopped():
    single = moils(risky(0), iterations=1)
    control = Control(lambda _, plans: plans > len(single.solutions) + 2 and control.stop())
    front = moils(single.instance, iterations=1, seconds=30, threads=2, control=control)
    assert_sound(front)
    assert control.stopped


@pytest.mark.parametrize("options", [{"seconds": 0}, {"control": Control(stopped=True)}])
def test_no_time_still_gives_a_plan(options):
    assert_sound(moils(risky(0), iterations=10**9, **options))


@pytest.mark.parametrize("method", [regret_insertion, moils])
@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (random_instance(0, 5), "--objectives risk,profit"),
        (risky(0, shift=100), "a shift"),
        (late_and_uncertain(0, 5), "unlike technicians"),
        (risky(0, MOST_CUSTOMERS + 1), "at most 500 customers"),
    ],
)
def test_other_problems_are_refused(method, instance, message):
    with pytest.raises(InputError, match=message):
        method(instance)


@pytest.mark.parametrize("iterations", [-1, math.nan, "many"])
def test_bad_iterations(iterations):
    with pytest.raises(InputError, match="iterations"):
        moils(risky(0), iterations=iterations)


def test_the_commands(tmp_path, capsys):
    instance = saved(tmp_path / "instance.ndjson", stream_of(Front(risky(0))))
    _, built, _ = call(construct_command, capsys, instance, "--method", "regret")
    start = saved(tmp_path / "start.ndjson", built)
    code, out, err = call(vnd_command, capsys, start, "--method", "moils", "--iterations", 7, "--seed", 3)
    (closing,) = records(out, "front")
    first, second = closing["stages"][-2:]
    assert (code, err, closing["label"], first["method"]) == (0, "", "moils", "regret")
    assert (second["method"], second["iterations"], second["seed"]) == ("moils", 7, 3)
    assert first["evaluations"] > 0 and second["evaluations"] > 0
