from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.choice import Request, as_picked, choose, picked
from motsrpp.errors import InputError, NoPlanError
from motsrpp.model.solution import Front, Solution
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
