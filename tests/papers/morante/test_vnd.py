"""The published descent against a plain check of its three neighbourhoods."""

import itertools
import math

import pytest

from motsrpp.errors import InputError
from motsrpp.methods.default.construct import construct
from motsrpp.model.dominance import minimised
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.papers.morante.vnd import paper_vnd
from tests.solver_support import KINDS, assert_sound, routes_of, uncovered
from tests.support import random_instance

ALL = ("2opt", "swap", "replace")


def neighbours(instance, solution, names, near=lambda *_: True):
    """The feasible solutions one move away. `near` says which stop may be tried with which partner."""
    routes = [route.tolist() for route in solution.routes]
    unserved_tried = set(range(1, instance.size + 1)).difference(*routes)
    for index, stops in enumerate(routes):
        changed = []
        for i, j in itertools.combinations(range(len(stops)), 2):
            if near(stops[i], stops[j]):
                changed.append(("2opt", stops[:i] + stops[i : j + 1][::-1] + stops[j + 1 :]))
                changed.append(("swap", [*stops[:i], stops[j], *stops[i + 1 : j], stops[i], *stops[j + 1 :]]))
        for i, node in itertools.product(range(len(stops)), unserved_tried):
            if near(stops[i], node):
                changed.append(("replace", [*stops[:i], node, *stops[i + 1 :]]))
        for route in (route for name, route in changed if name in names):
            found = evaluate(instance, [*routes[:index], route, *routes[index + 1 :]], solution.technicians)
            if not found.violations:
                yield found.solution


def is_improvable(instance, solution, names=ALL, **options):
    own = minimised([solution], instance.objectives)
    others = minimised(list(neighbours(instance, solution, names, **options)), instance.objectives)
    return bool(((others <= own).all(axis=1) & (others < own - 1e-7).any(axis=1)).any())


def descended(instance, **options):
    return paper_vnd(construct(instance, alpha=1), threads=1, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_the_descent_ends_in_a_local_optimum(kind):
    instance = KINDS[kind](1, 11)
    start = construct(instance, alpha=1)
    front = paper_vnd(start, threads=1)
    assert_sound(front)
    assert not uncovered(start, front)
    # A start may stay for its short day; on the objectives it is then dominated by its own descent.
    points = minimised(front.solutions, instance.objectives)
    for solution, point in zip(front.solutions, points, strict=True):
        assert (points <= point).all(axis=1).sum() > 1 or not is_improvable(instance, solution)


@pytest.mark.parametrize("order", [*itertools.permutations(ALL), *itertools.combinations(ALL, 1)])
def test_any_order_exhausts_its_own_neighbourhoods_and_no_other(order):
    instance = random_instance(3, 12)
    front = descended(instance, order=order)
    assert not any(is_improvable(instance, solution, order) for solution in front.solutions)
    assert any(is_improvable(instance, solution) for solution in front.solutions) == (len(order) == 1)


def test_the_order_matters():
    instance = random_instance(3, 30)
    assert routes_of(descended(instance, order=ALL)) != routes_of(descended(instance, order=ALL[::-1]))


def test_gamma_tries_only_the_nearest():
    instance, gamma = random_instance(2, 14, rounding="none"), 0.25

    def near(stop, neighbour):
        closer = (instance.distance(stop, range(1, 15)) < instance.distance(stop, neighbour)).sum()
        return closer <= math.ceil(gamma * 13)

    front = descended(instance, gamma=gamma)
    assert not any(is_improvable(instance, solution, near=near) for solution in front.solutions)
    assert any(is_improvable(instance, solution) for solution in front.solutions)


@pytest.mark.parametrize("kind", ["symmetric", "roads", "day"])
def test_keep_all_keeps_the_neighbours(kind):
    instance = KINDS[kind](0, 11)
    plain, kept = descended(instance), descended(instance, keep_all=True)
    optima = plain.solutions if kind == "symmetric" else ()
    met = [*plain.solutions, *(other for solution in optima for other in neighbours(instance, solution, ALL))]
    assert_sound(kept)
    assert len(kept.solutions) > len(plain.solutions)
    assert not uncovered(Front(instance, tuple(met)), kept)


def test_keep_all_loses_nothing_when_the_sieve_fills(monkeypatch):
    roomy = descended(random_instance(0, 25), keep_all=True)
    monkeypatch.setattr("motsrpp.methods.engine.workspace.MOST_SLOTS", 2)
    assert routes_of(descended(roomy.instance, keep_all=True)) == routes_of(roomy)


def test_threads_change_nothing():
    start = construct(random_instance(0, 90))
    one, two, three = (routes_of(paper_vnd(start, keep_all=True, threads=count)) for count in (1, 2, 3))
    assert one == two == three


def test_a_bare_instance_is_constructed_first():
    instance = random_instance(0, 15)
    assert routes_of(paper_vnd(instance, threads=1)) == routes_of(paper_vnd(construct(instance), threads=1))


@pytest.mark.parametrize("options", [{"order": ()}, {"order": ("3opt",)}, {"gamma": 0}, {"gamma": 1.5}])
def test_bad_options(options):
    with pytest.raises(InputError):
        paper_vnd(random_instance(0, 3), **options)
