from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from motsrpp.analysis.choice import Request, as_picked, choose, picked
from motsrpp.errors import InputError, NoPlanError
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front, Solution
from motsrpp.model.travel import Travel
from tests.rules_support import MONDAY, ruled_day
from tests.support import brute_force, random_day, worked_example


def front_of(*rows, **changes):
    """A front that claims the rows of (cost, latency, profit)."""
    route = (np.array([1], dtype=np.int32),)
    plans = [Solution(route, *row, row[0], row[2] - row[1], served) for served, row in enumerate(rows, 1)]
    return Front(worked_example(**changes), tuple(plans), "made")


FRONT = front_of((10, 10, 10), (40, 30, 70), (45, 20, 70), (100, 200, 100))


@pytest.mark.parametrize(
    ("options", "served"),
    [
        ({}, 2),
        ({"max_cost": 1000}, 4),
        ({"max_cost": 50}, 3),
        ({"max_latency": 19}, 1),
        ({"shift": 40}, 2),
        ({"shift": 40 - 1e-10}, 2),
        ({"shift": 40 - 1e-6}, 1),
        ({"min_profit": 70, "best": "cost"}, 2),
        ({"min_profit": 70, "best": "latency"}, 3),
        ({"min_profit": 0}, 2),
        ({"served": 4}, 4),
        ({"best": "revenue"}, 3),
        ({"max_cost": 1000, "best": "balanced"}, 2),
        ({"weights": (1, 0, 0)}, 1),
        ({"weights": (1, 1, 10)}, 4),
        ({"weights": {"latency": 1, "profit": 1}}, 3),
    ],
)
def test_filters_and_preferences(options, served):
    assert choose(FRONT, Request(**options)).served == served


def test_the_instances_own_limit_does_not_change_the_default():
    assert choose(replace(FRONT, instance=worked_example(max_cost=1000)), Request()).served == 2


def test_a_dominated_plan_neither_wins_nor_stretches_the_scale():
    assert (
        choose(front_of((10, 10, 10), (40, 30, 70), (100, 200, 100), (9e5, 9e5, 99)), Request()).served == 2
    )
    assert choose(front_of((11, 10, 10), (10, 10, 10), objectives=("cost",)), Request()).served == 2


def test_each_shift_gets_the_most_profit_of_any_route():
    instance = random_day(3, 5, shift=None)
    front = brute_force(instance)
    for shift in (150, 240, 330):
        best = max(plan.profit for plan in brute_force(replace(instance, shift=shift)).solutions)
        assert choose(front, Request(shift=shift)).profit == best


def test_nothing_fits_names_the_nearest():
    with pytest.raises(NoPlanError, match="allow cost 40 for the nearest: cost 40, latency 30, profit 70"):
        choose(FRONT, Request(max_cost=35, min_profit=60))
    with pytest.raises(NoPlanError, match="no plans"):
        choose(front_of(), Request())


@pytest.mark.parametrize(
    "options",
    [
        {"best": "fun"},
        {"weights": (0, 0, 0)},
        {"weights": (1, -1, 1)},
        {"weights": (1, 1)},
        {"weights": {"fun": 1}},
        {"weights": (1, 1, 1), "best": "cost"},
    ],
)
def test_bad_requests(options):
    with pytest.raises(InputError):
        choose(FRONT, Request(**options))


def test_a_picked_front_remembers_its_limits():
    front = picked(replace(FRONT, instance=worked_example(max_cost=60)), Request(shift=50, max_cost=70))
    assert front.stages == ({"command": "tsrpp-pick", "shift": 50, "max_cost": 70, "best": "profit"},)
    assert (as_picked(front).shift, as_picked(front).max_cost) == (50, 60)
    assert as_picked(replace(FRONT, stages=({"command": "tsrpp-pick", "shift": "8h"},))) is FRONT.instance


def test_a_search_after_a_pick_is_free_of_its_limits():
    stages = (Request(shift=50).stage(worked_example()), {"command": "tsrpp-vnd"})
    assert as_picked(replace(FRONT, stages=stages)).shift is None


def test_net_needs_rates_but_need_not_be_an_objective_or_stated():
    front = brute_force(ruled_day(2, 4, {"rates"}, people=1))
    best = max(plan.net for plan in front.solutions)
    assert choose(front, Request(best="net")).net == best
    silent = replace(front, solutions=tuple(replace(plan, net=None) for plan in front.solutions))
    assert choose(silent, Request(best="net")).net == best
    plain = brute_force(worked_example())
    with pytest.raises(InputError, match="has no net; give tsrpp-gen --cost-per-km"):
        choose(plain, Request(weights={"net": 1}))
    with pytest.raises(InputError, match="they come from tsrpp-replan"):
        choose(plain, Request(max_changes=1))


@pytest.mark.parametrize("objectives", [("changes", "profit", "cost"), ("changes", "cost")])
def test_the_calmest_plan_is_the_richest_of_the_calm(objectives):
    day = ruled_day(3, 4, {"issued"}, objectives=objectives)
    plans = tuple(
        evaluate(day, [route]).solution for size in (1, 2, 3) for route in permutations((1, 2, 3, 4), size)
    )
    calmest = choose(Front(day, plans), Request(best="changes"))
    assert (calmest.changes, -calmest.profit) == min((plan.changes, -plan.profit) for plan in plans)
    within = choose(Front(day, plans), Request(max_changes=calmest.changes + 1))
    assert within.profit == max(plan.profit for plan in plans if plan.changes <= calmest.changes + 1)


@pytest.mark.parametrize("claim", [{"required": True}, {"due": MONDAY}])
@pytest.mark.parametrize(
    "asked", [Request(), Request(best="cost"), Request(best="profit"), Request(weights=(1, 1, 1))]
)
def test_no_preference_gives_up_a_required_or_due_job(claim, asked):
    jobs = (Site("rich", (1, 0), 100), Site("owed", (50, 0), 1, **claim))
    day = Instance("day", Site(0, (0, 0)), jobs, Travel(), dates=(MONDAY,), best_effort=True)
    front = Front(day, tuple(evaluate(day, routes).solution for routes in ([], [[1]], [[2]])))
    assert choose(front, asked).profit == 1
    assert choose(front, Request(max_cost=10)).profit == 100
    with pytest.raises(NoPlanError, match="serving nobody"):
        choose(replace(front, solutions=front.solutions[:1]), Request(min_profit=1))
