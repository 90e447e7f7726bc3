"""Every rule, alone and with others, against the plain evaluator and brute force."""

import itertools
import random

import numpy as np
import pytest

from motsrpp import search
from motsrpp.errors import NoPlanError
from motsrpp.methods.default import search as default
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import joined_routes, solution_from
from motsrpp.model.dominance import foremost, minimised
from motsrpp.model.evaluate import evaluate
from tests.rules_support import RULES, ruled_day, some_rules
from tests.solver_support import assert_same_front
from tests.support import brute_force

FIGURES = ("cost", "latency", "profit", "duration", "net", "changes")
ALONE_OR_TOGETHER = [{rule} for rule in RULES] + [some_rules(seed) for seed in range(25)]


def figures(plan, names=FIGURES):
    return [plan.figure(name) or 0 for name in names]


def objectives_for(rules):
    money = "net" if "rates" in rules else "profit"
    return ("changes", money, "cost") if "issued" in rules else ("cost", "latency", money)


def assert_true(instance, plan):
    found = evaluate(instance, plan.routes, plan.technicians)
    assert found.violations == ()
    assert figures(plan) == pytest.approx(figures(found.solution), abs=1e-7)
    assert (plan.missed, plan.dates) == (found.solution.missed, found.solution.dates)


@pytest.mark.parametrize("seed", range(60))
def test_the_kernels_judge_any_plan_as_the_evaluator_does(seed):
    rng, verdicts = random.Random(seed), set()
    instance = ruled_day(seed, 12, some_rules(seed, 0.5) - {"jobs", "pins"} | {"windows"}, people=3)
    with SolverContext(instance) as context:
        for _ in range(150):
            who, stops = rng.randrange(len(instance.technicians)), rng.sample(range(1, 13), rng.randint(1, 3))
            route = np.array(sorted(stops, key=lambda node: instance.nodes[node].earliest or 700))
            feasible = context.workspace.load(joined_routes([np.zeros(0)] * who + [route]))
            verdicts.add(feasible)
            assert feasible == (evaluate(instance, [route], [who]).violations == ())
            if feasible:
                assert_true(instance, solution_from(instance, *context.workspace.current()))
    assert verdicts == {True, False}


@pytest.mark.parametrize(("seed", "rules"), list(enumerate(ALONE_OR_TOGETHER)))
def test_enumeration_finds_the_front_of_brute_force_and_the_search_its_ends(seed, rules, monkeypatch):
    people = 1 if "days" in rules or seed % 3 == 0 else 2
    instance = ruled_day(seed, 4, rules, people, objectives=objectives_for(rules))
    exact = brute_force(instance)
    if not exact.solutions:
        with pytest.raises(NoPlanError):
            search(instance)
        return
    assert_same_front(search(instance), exact)  # by enumeration
    monkeypatch.setattr(default, "is_enumerable", lambda instance: False)
    front = search(instance, effort=0.04, threads=1)
    for plan in front.solutions:
        assert_true(instance, plan)
    assert foremost(instance, (*front.solutions, *exact.solutions)).all()
    ends = [name for name in instance.objectives if name in ("profit", "net", "changes")]
    assert minimised(front.solutions, ends).min(axis=0) == pytest.approx(
        minimised(exact.solutions, ends).min(axis=0)
    )


@pytest.mark.parametrize("seed", range(20))
def test_larger_days_keep_every_rule_and_the_richest_plan_is_full(seed):
    rules = some_rules(seed + 100, 0.5) | {"shift"}
    objectives = [("profit",), ("cost", "latency", "profit"), ("changes", "profit", "cost")][seed % 3]
    instance = ruled_day(seed, 24, rules, people=1 + seed % 4, objectives=objectives)
    front = search(instance, effort=0.002, threads=1, max_solutions=40)
    for plan in front.solutions:
        assert_true(instance, plan)
    richest = max(front.solutions, key=lambda plan: plan.profit)
    routes = dict(zip(richest.technicians, (route.tolist() for route in richest.routes), strict=True))
    left_out = set(range(1, 25)) - set(itertools.chain(*routes.values()))
    for job, who in itertools.product(left_out, range(len(instance.technicians))):
        route = routes.get(who, [])
        for place in range(len(route) + 1):
            assert evaluate(instance, [[*route[:place], job, *route[place:]]], [who]).violations
