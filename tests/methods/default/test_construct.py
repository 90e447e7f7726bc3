"""Construction against a plain Algorithm 2, and its handling of rules."""

import itertools
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from motsrpp.errors import NoPlanError
from motsrpp.methods.default.construct import construct
from motsrpp.model.dominance import on_front
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from tests.solver_support import KINDS, assert_same_front, assert_sound, routes_of, uncovered, with_jobs
from tests.support import random_day, random_instance


def ratios(instance, route):
    """Travel for each unit of profit, for whoever may come next. Those without profit come last."""
    left = [node for node in range(1, instance.size + 1) if node not in route]
    left = [node for node in left if not evaluate(instance, [[*route, node]]).violations]
    paying = [node for node in left if instance.nodes[node].profit]
    here = route[-1] if route else 0
    return {
        node: instance.distance(here, node) / (instance.nodes[node].profit or 1) for node in paying or left
    }


def plain_front(instance):
    route, solutions = [], []
    while candidates := ratios(instance, route):
        route.append(min(candidates, key=candidates.get))
        solutions.append(evaluate(instance, [route]).solution)
    return Front(instance, tuple(itertools.compress(solutions, on_front(instance, solutions))))


@pytest.mark.parametrize(
    "kind", ["symmetric", "asymmetric", "open", "cost limit", "service", "roads", "open day"]
)
@pytest.mark.parametrize("seed", range(2))
def test_greedy_is_algorithm_2(kind, seed):
    instance = KINDS[kind](seed, 16)
    assert routes_of(construct(instance)) == routes_of(plain_front(instance))


@pytest.mark.parametrize("every", [1, 2])
def test_customers_without_profit_come_last(every):
    instance = with_jobs(
        random_instance(1, 10, asymmetric=True), lambda _, node: {} if node % every else {"profit": 0}
    )
    assert_same_front(construct(instance), plain_front(instance))


@pytest.mark.parametrize("alpha", [0.1, 0.5, 1])
def test_alpha_draws_from_the_whole_candidate_list_and_no_further(alpha):
    instance, firsts = random_instance(4, 6), set()

    def listed(route):
        ratio = ratios(instance, route)
        least, most = min(ratio.values()), max(ratio.values())
        return {node for node, value in ratio.items() if value <= least + alpha * (most - least) + 1e-12}

    for seed in range(40):
        (route,) = routes_of(construct(instance, alpha=alpha, seed=seed))[-1]
        assert all(node in listed(route[:step]) for step, node in enumerate(route))
        firsts.add(route[0])
    assert firsts == listed([])


@pytest.mark.parametrize("alpha", [0.3, None])
def test_repeats_only_add_and_the_seed_decides(alpha):
    instance = random_instance(0, 25)
    once, again, other = (construct(instance, alpha=alpha, seed=seed) for seed in (1, 1, 2))
    many = construct(instance, alpha=alpha, seed=1, repeats=8)
    assert routes_of(once) == routes_of(again) != routes_of(other)
    assert not uncovered(once, many) and uncovered(many, once)


@pytest.mark.parametrize("kind", KINDS)
def test_every_plan_keeps_the_rules(kind):
    assert_sound(construct(KINDS[kind](2, 14), alpha=None, repeats=4))


def test_required_customers_are_in_every_beginning():
    front = construct(with_jobs(random_instance(0, 20), lambda _, node: {"required": node in (3, 17)}))
    assert len(front.solutions) > 5
    assert all({3, 17} <= set(route) for (route,) in routes_of(front))


def test_the_input_front_is_merged():
    first = construct(random_instance(0, 20), alpha=1, repeats=5)
    merged = construct(first)
    assert not uncovered(first, merged) and not uncovered(construct(first.instance), merged)
    assert len(merged.stages) == 2


def test_when_nothing_fits_it_says_so():
    with pytest.raises(NoPlanError, match="no job fits"):
        construct(random_instance(0, 12, max_cost=0))


@pytest.mark.parametrize("size", [2, 7])
def test_jobs_of_a_tiny_instance_that_fit_only_together(size):
    distances = 50 * (1 - np.eye(size + 1))
    distances[0, 1] = distances[1, 2] = distances[2, 0] = 1  # a one-way ring
    instance = replace(random_instance(0, size), travel=Travel("matrix", distances=distances), max_cost=10)
    assert routes_of(construct(instance)) == [[[1, 2]]]


@pytest.mark.parametrize(
    "make",
    [
        partial(random_instance, rounding="nearest"),
        partial(random_instance, max_cost=900),
        partial(
            random_instance,
            travel=Travel("manhattan", "floor1", 1.3),
            technicians=numbered_team(3),
            shift=400,
        ),
        partial(random_day, windows=0.3),
    ],
)
def test_the_tree_chooses_as_a_look_at_every_candidate_does(make, monkeypatch):
    instance = with_jobs(make(1, 300), lambda job, node: {"profit": job.profit // 20 * (node % 7 > 0)})
    by_table = construct(instance)
    monkeypatch.setattr("motsrpp.methods.engine.encoding.MOST_TABULATED", 0)
    by_tree = construct(instance)
    assert len(by_table.solutions) > 3
    assert [list(map(list, plan.routes)) for plan in by_tree.solutions] == [
        list(map(list, plan.routes)) for plan in by_table.solutions
    ]
