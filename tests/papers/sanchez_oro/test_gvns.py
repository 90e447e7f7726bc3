"""The GVNS against a plain twin of its descent, and against the exact front."""

import itertools
import random
from functools import cache

import numpy as np
import pytest

from motsrpp.cli import construct, vnd
from motsrpp.errors import InputError
from motsrpp.methods.engine.archive import COST, DURATION, VEHICLES
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.plans import joined_routes, routes_in
from motsrpp.model.dominance import non_dominated
from motsrpp.model.evaluate import evaluate
from motsrpp.model.schedule import schedule
from motsrpp.model.team import numbered_team
from motsrpp.papers.sanchez_oro import gvns_kernel as kernels
from motsrpp.papers.sanchez_oro.gvns import ITERATIONS, ORDERS, gvns, new_descent, shake_sizes, steps_of
from motsrpp.papers.sanchez_oro.gvns_kernel import shake_and_descend
from motsrpp.papers.sanchez_oro.sweep import sweep, sweeps
from tests.cli.in_process import call, saved
from tests.ovrp_support import EDGES, free_fleet, on_roads
from tests.solver_support import assert_sound, routes_of, searched, uncovered
from tests.support import records, stream_of

NAMES = ORDERS[1].split()


def inserted(route, node):
    return [(*route[:place], node, *route[place:]) for place in range(len(route) + 1)]


def without(route, node):
    return tuple(other for other in route if other != node)


def plain_moves(kind, routes, own):
    """Each move that takes a stop of the route `own`, as the changed routes by index."""
    route = routes[own]
    for node in route:
        if kind == "1":
            yield from ({own: changed} for changed in inserted(without(route, node), node))
        for neighbour in route[route.index(node) + 1 :] if kind in "23" else ():
            if (route.index(neighbour) == route.index(node) + 1) == (kind == "2"):
                yield {own: tuple({node: neighbour, neighbour: node}.get(stop, stop) for stop in route)}
        for index, other in enumerate(routes):
            if kind == "4" and other and index != own:
                yield from ({own: without(route, node), index: longer} for longer in inserted(other, node))
            for neighbour in other if kind == "5" and index != own else ():
                sides = inserted(without(route, node), neighbour), inserted(without(other, neighbour), node)
                yield from ({own: mine, index: yours} for mine, yours in itertools.product(*sides))


class Plain:
    """The neighbourhoods on the plain evaluator, with no bound and no memory."""

    def __init__(self, instance):
        self.instance = instance
        self.day = cache(lambda route: schedule(instance, np.array(route, dtype=np.int32), 0))

    def length(self, routes, name):
        """The objective of the neighbourhood `name`."""
        days = [self.day(route) for route in routes if route]
        return (
            max((day.duration for day in days), default=0) if "*" in name else sum(day.cost for day in days)
        )

    def fits(self, route):
        return sum(self.instance.nodes[node].demand for node in route) <= self.instance.capacity

    def best_gain(self, name, routes, own):
        gains = [
            self.length([routes[index] for index in move], name) - self.length(move.values(), name)
            for move in plain_moves(name[0], routes, own)
            if all(map(self.fits, move.values()))
        ]
        return max([0, *gains])

    def askable(self, name, routes):
        """The routes whose moves the neighbourhood tries."""
        indexes = range(len(routes))
        return [max(indexes, key=lambda own: self.length([routes[own]], name))] if "*" in name else indexes

    def is_improvable(self, name, routes):
        return any(self.best_gain(name, routes, own) > 1e-7 for own in self.askable(name, routes))


def scrambled(instance, seed):
    """A sweep's routes, each in random order."""
    with SolverContext(instance, seed=seed, threads=1) as context:
        routes = routes_in(next(sweeps(context, 0.8)))
    return [tuple(random.Random(seed).sample(route.tolist(), len(route))) for route in routes]


def workspace_at(instance, routes):
    with SolverContext(instance, threads=1) as context:
        workspace = context.workspace
    workspace.halt.requested = False
    workspace.begin(joined_routes([np.array(route) for route in routes]), context.archive.known)
    return workspace


def descended(workspace, names, exchanges=0):
    descent = new_descent(workspace, steps_of(names))
    descent.exchanges = exchanges
    workspace.finish(lambda: shake_and_descend(workspace.search, descent))
    return [tuple(route.tolist()) for route in routes_in(workspace.current()[0])]


@pytest.mark.parametrize("make", [free_fleet, on_roads])
@pytest.mark.parametrize("name", NAMES)
def test_each_move_is_the_best_of_its_route_until_there_is_none(make, name, monkeypatch):
    """With the outer kernels as plain Python, each choice can be watched."""
    instance, gains = make(2, 16), []
    plain, workspace = Plain(instance), workspace_at(instance, scrambled(instance, 2))

    def checked(search, descent, around, route):
        routes = [tuple(each.node[1 : each.count + 1].tolist()) for each in search.plan.routes]
        choice = best_move(search, descent, around, route)
        assert route.index in plain.askable(name, routes)
        assert choice.gain == pytest.approx(plain.best_gain(name, routes, route.index), abs=1e-7)
        gains.append(choice.gain)
        return choice

    compiled = descended(workspace_at(instance, scrambled(instance, 2)), name)  # before anything is patched
    best_move = kernels._best_move
    monkeypatch.setattr(kernels, "_best_move", checked)
    shake_and_descend.function(workspace.search, new_descent(workspace, steps_of(name)))
    ended = [tuple(route.tolist()) for route in routes_in(workspace.current()[0])]
    assert max(gains) > 0
    assert not plain.is_improvable(name, ended)
    assert compiled == ended


@pytest.mark.parametrize("make", [free_fleet, on_roads])
@pytest.mark.parametrize("order", ORDERS)
def test_a_descent_starts_over_at_each_new_low(make, order):
    instance, names = make(order, 18), ORDERS[order].split()
    plain, start = Plain(instance), scrambled(instance, order)
    workspace, step = workspace_at(instance, start), 0
    lows = {star: plain.length(start, star) for star in ("", "*")}
    while step < len(names):
        routes, star = descended(workspace, names[step]), names[step][1:]
        step = 0 if plain.length(routes, star) < lows[star] - 1e-7 else step + 1
        lows = {star: min(low, plain.length(routes, star)) for star, low in lows.items()}
    assert sorted(names) == sorted(NAMES)
    assert descended(workspace_at(instance, start), ORDERS[order]) == routes


@pytest.mark.parametrize("exchanges", [1, 2, 10])
def test_a_shake_exchanges_stops_within_the_capacity(exchanges):
    instance = free_fleet(0, 20)
    routes = scrambled(instance, 0)
    workspace, moved = workspace_at(instance, routes), set()
    for _ in range(30):
        before, routes = routes, [route for route in descended(workspace, "", exchanges) if route]
        assert list(map(len, routes)) == list(map(len, before))
        assert not evaluate(instance, routes).violations
        moved.add(np.count_nonzero(np.concatenate(routes) != np.concatenate(before)))
    assert exchanges < max(moved) <= 2 * exchanges


def test_shakes_grow_to_their_share_of_the_customers():
    assert shake_sizes(200, 0.5, 0.01) == list(range(1, 51))
    assert shake_sizes(10, 0.3, 0.1) == [1, 1, 2]


def test_it_finds_the_ends_of_the_exact_front():
    instance = free_fleet(0, 7, technicians=numbered_team(3), capacity=14)
    front, exact = gvns(instance, iterations=20, threads=1), searched(instance)
    assert_sound(front)
    assert not uncovered(front, exact)
    for name in instance.objectives:
        found, least = (min(plan.figure(name) for plan in each.solutions) for each in (front, exact))
        assert found == pytest.approx(least)


def test_it_improves_on_its_input_and_each_order_goes_its_own_way():
    start = sweep(free_fleet(1, 30), repeats=10)
    fronts = [gvns(start, order=order, iterations=2, shake=0.1, threads=1) for order in ORDERS]
    for front in fronts:
        assert_sound(front)
        assert uncovered(front, start) and not uncovered(start, front)
    assert len({front.stages[-1]["evaluations"] for front in fronts}) == len(ORDERS)


def test_the_seed_decides_and_threads_change_nothing():
    start = sweep(free_fleet(0, 25), repeats=5)
    one, three, other = (
        routes_of(gvns(start, iterations=14, shake=0.1, threads=threads, seed=seed))
        for threads, seed in ((1, 0), (3, 0), (1, 1))
    )
    assert one == three != other


def test_a_descent_loses_nothing_when_the_sieve_fills(monkeypatch):
    def outcome():
        workspace = workspace_at(instance, scrambled(instance, 0))
        routes = descended(workspace, ORDERS[2], 3)
        figures = workspace.collect().figures[:, [VEHICLES, COST, DURATION]]
        return routes, sorted(figures[non_dominated(figures)].tolist())

    instance = free_fleet(0, 30)
    roomy = outcome()
    monkeypatch.setattr("motsrpp.methods.engine.workspace.MOST_SLOTS", 1)
    assert outcome() == roomy


@pytest.mark.parametrize("edge", EDGES)
def test_edge_cases(edge):
    assert_sound(gvns(sweep(EDGES[edge], repeats=2), iterations=3, shake=1, shake_step=0.25, threads=1))


def test_with_time_it_iterates_until_stopped():
    control, reports = Control(), itertools.count()
    control.on_progress = lambda *_: next(reports) > 120 and control.stop()
    front = gvns(free_fleet(0, 4), seconds=60, shake=0.01, threads=1, control=control)
    assert front.stages[-1]["iterations"] > ITERATIONS


def test_stopped_at_once_it_still_has_a_plan():
    assert_sound(gvns(free_fleet(0, 20), control=Control(stopped=True)))


@pytest.mark.parametrize(
    "options",
    [{"order": 7}, {"iterations": 0}, {"iterations": 1, "seconds": 1}, {"shake": 2}, {"shake_step": 0.6}],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        gvns(free_fleet(0, 3), **options)


def test_the_commands_pass_their_flags_on(tmp_path, capsys):
    path = saved(tmp_path / "in", stream_of(free_fleet(0, 9)))
    saved(path, call(construct, capsys, path, "--method", "sweep", "--repeats", 3, "--beta", 0.7)[1])
    given = {"order": 5, "iterations": 2, "shake": 0.2, "shake_step": 0.1, "beta": 0.9}
    flags = (f"--{name.replace('_', '-')}={value}" for name, value in given.items())
    (front,) = records(call(vnd, capsys, path, "--method", "gvns", *flags)[1], "front")
    assert front["stages"][0].items() >= {"method": "sweep", "repeats": 3, "beta": 0.7}.items()
    assert front["stages"][1].items() >= given.items()
