import random
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis import insertion, screening
from motsrpp.analysis.insertion import best_insertions
from motsrpp.model.evaluate import evaluate
from motsrpp.model.features import Feature
from motsrpp.model.travel import Travel
from tests.rules_support import RULES, ruled_day, some_rules
from tests.support import random_day, random_instance
from tests.team_plans import evaluated, with_job

BARS = {"skill", "technician", "date", "due"}


def feasible_routes(instance, rng):
    """Some jobs, each put anywhere that keeps the rules."""
    routes = {who: [] for who in range(len(instance.technicians))}
    for node in rng.sample(range(1, instance.size + 1), instance.size * 2 // 3):
        who = rng.choice(list(routes))
        longer = with_job(routes, who, rng.randint(0, len(routes[who])), node)
        if not evaluated(instance, longer).violations:
            routes = longer
    return routes


def check_against_every_place(instance, seed):
    routes = feasible_routes(instance, random.Random(seed))
    jobs = sorted(set(range(1, instance.size + 1)).difference(*routes.values()))
    arrays = {who: np.array(route, dtype=np.int32) for who, route in routes.items()}
    spent = sum(evaluate(instance, [route], [who]).solution.cost for who, route in routes.items() if route)
    for job, best in zip(jobs, best_insertions(instance, arrays, jobs), strict=True):
        tried = {
            (who, place): evaluated(instance, with_job(routes, who, place, job))
            for who, route in routes.items()
            for place in range(len(route) + 1)
        }
        rules = {place: {broken.rule for broken in found.violations} for place, found in tried.items()}
        if best is None:
            assert all(broken & BARS for broken in rules.values())
            continue
        chosen = best.technician, best.position
        assert {breach.rule for breach in best.breaches} == rules[chosen]
        assert spent + best.added_cost == pytest.approx(tried[chosen].solution.cost)
        fitting = [(not routes[at[0]], tried[at].solution.cost) for at in tried if not rules[at]]
        assert best.fits == bool(fitting)
        if fitting:
            assert (best.before is None, spent + best.added_cost) == pytest.approx(min(fitting))


@pytest.mark.parametrize("seed", range(4))
def test_plain_days_agree_with_trying_every_place(seed, monkeypatch):
    monkeypatch.setattr(insertion, "_PAIRS_AT_ONCE", 16)
    times = np.random.default_rng(seed).uniform(1, 60, (14, 14))
    for instance in (
        random_instance(seed, 12, max_cost=250),
        random_instance(seed, 12, asymmetric=True, shift=200, open=True),
        random_day(seed, 12),
        random_day(seed, 12, rest=None, max_cost=60),
        random_day(seed, 12, rest=None, end=None, open=True, start=600),
        random_day(seed, 12, travel=Travel("great-circle", durations=times), flexible_start=True),
    ):
        check_against_every_place(instance, seed)


@pytest.mark.parametrize("seed", range(60))
def test_any_rules_agree_with_trying_every_place(seed):
    rules = some_rules(seed) | {RULES[seed % len(RULES)]}
    check_against_every_place(ruled_day(seed, 9, rules), seed)


@pytest.mark.parametrize("seed", range(40))
def test_the_clocks_rules_together_agree_with_trying_every_place(seed):
    rules = {"break", "own break", "shift", "pace", "late start", "finish", "flexible start"}
    rules |= {("windows", "several windows", "open")[seed % 3]}
    check_against_every_place(ruled_day(seed, 9, rules - {"flexible start" * (seed % 4 == 0)}), seed)


@pytest.mark.parametrize("seed", range(10))
def test_a_fixed_start_among_flexible_ones_agrees_with_trying_every_place(seed):
    day = ruled_day(seed, 9, {"windows", "shift", "break", "flexible start"})
    team = (replace(day.technicians[0], fixed_start=True), day.technicians[1])
    check_against_every_place(replace(day, technicians=team), seed)


def test_a_rule_that_the_bounds_do_not_know_has_every_place_timed(monkeypatch):
    monkeypatch.setattr(screening, "SUPPORTED", screening.SUPPORTED - {Feature.WINDOWS})
    instance = ruled_day(1, 9, {"windows", "shift"})
    assert not screening.Screen(instance, {0: np.array([1, 2])}).bounds(np.arange(3, 10))[1].any()
    check_against_every_place(instance, 1)
