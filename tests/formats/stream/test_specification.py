"""docs/stream.md says all that it takes to evaluate a plan."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.replanning.replan import replan
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.travel import METRICS, ROUNDINGS, Travel
from tests.formats.stream.plain_evaluator import evaluated
from tests.replanning_support import ruled_plans
from tests.rules_support import ruled_day, some_rules
from tests.support import ROOT, random_day, random_instance, records, stream_of


def any_plan(instance, rng):
    """A few jobs dealt out at random, whether or not that keeps the rules."""
    routes = {}
    for node in rng.sample(range(1, instance.size + 1), rng.randint(1, min(instance.size, 5))):
        routes.setdefault(rng.randrange(len(instance.technicians)), []).append(node)
    return evaluate(instance, list(routes.values()), list(routes))


def agreed(instance, seed, count=4):
    """Whether each of some plans is feasible, once the page's evaluator has given the same figures."""
    rng = random.Random(seed)
    plans = [any_plan(instance, rng) for _ in range(count)]
    line, *solutions, _ = records(stream_of(Front(instance, tuple(plan.solution for plan in plans), "any")))
    for plan, solution in zip(plans, solutions, strict=True):
        figures, is_feasible = evaluated(line, solution)
        assert is_feasible == (not plan.violations)
        for name in solution.keys() - {"type", "routes", "technicians", "dates"}:
            assert solution[name] == pytest.approx(figures[name]), name
    return [not plan.violations for plan in plans]


@pytest.mark.parametrize("always", [set(), {"break", "several windows", "flexible start", "shift"}])
def test_the_page_gives_the_figures_under_any_rules(always):
    days = (ruled_day(seed, 6, some_rules(seed) | always) for seed in range(150))
    feasible = [each for seed, day in enumerate(days) for each in agreed(day, seed)]
    assert 0.1 < np.mean(feasible) < 0.9


def test_the_page_gives_the_figures_of_a_re_plan():
    for seed, (_, plan) in enumerate(ruled_plans(range(25), always=("flexible start", "break"))):
        agreed(replan(plan, 560), seed)


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("metric", METRICS)
def test_the_page_gives_every_distance(metric, rounding):
    day = random_day(1, 6, required=0.2) if metric == "great-circle" else random_instance(1, 6, max_cost=200)
    matrix = np.random.default_rng(1).uniform(1, 50, (len(day.nodes),) * 2)
    matrices = {"distances": matrix, "durations": matrix.T * 2} if metric == "matrix" else {}
    if metric == "geo":
        places = (replace(site, at=(site.at[0] * 0.37 - 20, site.at[1] * 0.53)) for site in day.customers)
        day = replace(day, customers=tuple(places))
    agreed(replace(day, travel=Travel(metric, rounding, 1.3, 40, **matrices)), 1)


@pytest.mark.parametrize("spread", [{"cv": 0.3}, {"variances": np.arange(49.0).reshape(7, 7)}])
def test_the_page_gives_risk(spread):
    objectives = ("risk", "revenue", "vehicles")
    agreed(random_instance(2, 6, travel=Travel(**spread), gamma=2, objectives=objectives), 2)


def test_the_page_names_every_key():
    def keys(value):
        if isinstance(value, dict):
            return set(value).union(*map(keys, value.values()))
        return set().union(*map(keys, value)) if isinstance(value, list) else set()

    plans = [plan for _, plan in ruled_plans(range(30))]
    written = records(stream_of(*plans, *(replan(plan, 620, absent=["A"]) for plan in plans)))
    assert keys(written) - set(re.findall(r"`(\w+)`", (ROOT / "docs/stream.md").read_text("utf-8"))) == set()
