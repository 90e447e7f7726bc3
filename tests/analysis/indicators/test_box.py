from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.indicators import bounds
from motsrpp.analysis.indicators.box import box_around, instance_box
from motsrpp.analysis.indicators.plain_tour import _along_curve, plain_tour
from motsrpp.errors import InputError
from motsrpp.model.dominance import minimised, on_front
from motsrpp.model.evaluate import evaluate
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.rules_support import RULES, ruled_day, some_rules
from tests.support import all_plans, brute_force, random_day, random_instance, worked_example


@pytest.mark.parametrize("seed", range(3))
def test_no_plan_passes_the_best_corner_and_some_are_inside(seed):
    for instance in (
        random_instance(seed, 4),
        random_instance(seed, 4, max_cost=170, objectives=("profit",)),
        random_instance(seed, 4, objectives=("revenue",)),
        random_instance(seed, 4, asymmetric=True, open=True, objectives=("duration", "profit")),
        random_day(seed, 4, windows=0, shift=240),
        random_day(seed, 4, windows=1, shift=None),
    ):
        scaled = instance_box(instance).scaled(
            minimised(brute_force(instance).solutions, instance.objectives)
        )
        assert scaled.min() >= -1e-9
        assert (scaled < 1).all(axis=1).any()


def test_the_worked_examples_box_is_fixed():
    tour = evaluate(worked_example(), [[1, 2, 4, 3]]).solution
    assert instance_box(worked_example()).sides == {
        "cost": (0, pytest.approx(1.25 * tour.cost)),
        "latency": (0, pytest.approx(1.25 * tour.latency)),
        "profit": (154, 0),
    }


def test_a_shift_tightens_the_box():
    day = random_day(1, 100, windows=0)
    tight, loose = instance_box(day).sides, instance_box(replace(day, shift=None)).sides
    assert all(max(tight[name]) < max(loose[name]) / 2 for name in tight)


def test_sides_without_width():
    instance = Instance("dot", Site(0, (0, 0)), (Site(1, (0, 0)),), Travel(), shift=0, max_cost=0)
    assert instance_box(instance).sides == {"cost": (0, 1), "latency": (0, 1), "profit": (0, -1)}
    assert box_around(np.array([[5.0, -7]]), ("cost", "profit")).sides == {"cost": (5, 10), "profit": (7, 0)}


def test_the_curve_moves_one_cell_at_a_time():
    grid = np.array([(x, y) for x in range(16) for y in range(16)], dtype=float)
    assert (np.abs(np.diff(grid[np.argsort(_along_curve(grid))], axis=0)).sum(axis=1) == 1).all()


def test_a_large_plain_tour_is_fair():
    instance = random_instance(0, 2500, rounding="none")
    tour = plain_tour(instance, np.arange(1, 2501))
    assert sorted(tour) == list(range(1, 2501))
    assert evaluate(instance, [tour]).solution.cost < 100 * 2500**0.5  # the optimum is near 0.7 of this


AIMS = (
    *(("cost", "latency", "profit"), ("duration", "profit"), ("revenue",), ("vehicles", "revenue")),
    *(("net", "latency"), ("changes", "profit")),
)


@pytest.mark.parametrize("seed", range(len(RULES)))
def test_under_any_rules_no_plan_passes_the_best_corner_and_a_front_has_volume(seed):
    day = ruled_day(seed, 3, some_rules(seed) | {RULES[seed]})
    plans = [found.solution for plan in all_plans(day) if not (found := evaluate(day, *plan)).violations]
    lacking = {"net": not day.has_rates, "changes": not day.has_changes}
    for objectives in (aim for aim in AIMS if not lacking.get(aim[0])):
        instance = replace(day, objectives=objectives)
        scaled = instance_box(instance).scaled(minimised(plans, objectives))
        assert scaled.min() >= -1e-9
        assert (scaled[on_front(instance, plans)] < 1).all(axis=1).any()


def test_a_quick_technician_or_a_roomier_van_widens_the_bound_on_profit():
    jobs = tuple(Site(number, (0, 0), 10, service=10, demand=1) for number in range(1, 5))
    day = Instance("door", Site(0, (0, 0)), jobs, Travel(), ("profit",), shift=20, capacity=1)
    teams = [Technician("A"), Technician("A", capacity=9), Technician("A", capacity=9, pace=0.5)]
    assert [instance_box(replace(day, technicians=(one,))).sides["profit"][0] for one in teams] == [
        10,
        20,
        40,
    ]


def test_a_rule_that_is_not_declared_is_refused(monkeypatch):
    monkeypatch.setattr(bounds, "FEATURES", bounds.FEATURES - {Feature.PACE})
    with pytest.raises(InputError, match="pace; use --bounds reference"):
        instance_box(worked_example(technicians=(Technician("A", pace=2),)))


def test_a_day_with_nothing_left_to_plan_has_a_box():
    assert instance_box(replace(worked_example(), customers=(), best_effort=True)).sides["cost"] == (0, 1)
