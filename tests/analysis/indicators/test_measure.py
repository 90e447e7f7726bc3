import gc
import weakref
from dataclasses import replace

import pytest

from motsrpp.analysis.fingerprint import fingerprint
from motsrpp.analysis.indicators.measure import KEYS, measure
from motsrpp.errors import InputError
from motsrpp.model.dominance import minimised, non_dominated
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.travel import Travel
from tests.support import brute_force, random_day, random_instance, worked_example

COMPARED = ("coverage", "spread", "epsilon", "gd", "igd", "igd_plus", "epsilon_mult")
EXACT = brute_force(worked_example())
POOR = Front(worked_example(), tuple(evaluate(EXACT.instance, [r]).solution for r in ([1], [2, 1])), "poor")


def test_a_lone_front_gets_null_even_beside_an_empty_one():
    lone, empty = measure([EXACT, replace(EXACT, solutions=())])
    assert tuple(lone) == tuple(empty) == KEYS
    assert [lone[key] for key in COMPARED] == [empty[key] for key in COMPARED] == [None] * len(COMPARED)
    assert (empty["size"], empty["hypervolume"]) == (0, 0)
    assert [row["box"] for row in measure([replace(EXACT, solutions=())], bounds="reference")] == [None]


def test_fronts_of_an_instance_find_each_other_by_content():
    namesake = brute_force(worked_example(open=True))
    renamed = replace(POOR, instance=replace(POOR.instance, name="copy"))
    exact, other, poor = measure([EXACT, namesake, renamed])
    assert (exact["coverage"], exact["igd"], exact["epsilon_mult"]) == (0, 0, 1)
    assert (poor["coverage"], other["coverage"]) == (0.5, None)
    assert poor["hypervolume"] == next(measure([POOR]))["hypervolume"] < exact["hypervolume"]


def test_the_fingerprint_sees_rules_and_ignores_notes():
    base = random_instance(0, 3, asymmetric=True)
    first, *others = base.customers
    same = replace(base, customers=(replace(first, profit=float(first.profit), extra={"a": "b"}), *others))
    different = [
        base,
        replace(base, customers=(replace(first, service=1), *others)),
        replace(base, travel=Travel("matrix", distances=base.travel.distances.T)),
        replace(base, objectives=("cost",)),
        replace(base, shift=5),
    ]
    assert fingerprint(same) == fingerprint(base)
    assert len(set(map(fingerprint, different))) == len(different)


def test_a_reference_is_a_fixed_yardstick():
    (row,) = measure([EXACT], reference=[POOR], bounds="reference")
    assert (row["box"]["profit"], row["reference_point"], row["coverage"]) == ([58, 23], [1.1] * 3, 0)
    with pytest.raises(InputError, match="that name with other data"):
        list(measure([EXACT], reference=[brute_force(worked_example(open=True))]))
    with pytest.raises(InputError, match="no solution of it"):
        list(measure([EXACT], reference=[replace(EXACT, solutions=())]))


@pytest.mark.parametrize("objectives", [("revenue",), ("cost", "profit"), ("cost", "latency", "profit")])
def test_one_point_in_its_own_box(objectives):
    front = Front(worked_example(objectives=objectives), EXACT.solutions[:1], "one")
    row, _ = measure([front, front], bounds="reference")
    assert (row["hypervolume"], row["gd"], row["epsilon"]) == (pytest.approx(1.1 ** len(objectives)), 0, 0)


def test_the_shift_staircase_counts_in_size_alone():
    front = brute_force(random_day(3, 5, shift=None))
    kept = non_dominated(minimised(front.solutions, front.instance.objectives))
    row, _ = measure([front, front])
    assert (row["points"], row["size"], row["coverage"]) == (kept.sum(), len(kept), 0)
    assert not kept.all()


def test_instances_are_not_kept():
    seen = []

    def fronts():
        for seed in range(5):
            front = brute_force(random_instance(seed, 2))
            seen.append(weakref.ref(front.instance))
            yield front

    rows = measure(fronts())
    next(rows)
    gc.collect()
    assert [instance() for instance in seen] == [None] * 5


@pytest.mark.parametrize("objective", ["cost", "profit"])
def test_one_objective_has_a_best_and_a_gap(objective):
    instance = worked_example(objectives=(objective,))
    exact, poor = brute_force(instance), Front(instance, POOR.solutions[1:])
    best, found = (front.solutions[0].figure(objective) for front in (exact, poor))
    first, second, empty = measure([exact, poor, Front(instance)])
    assert (first["best"], first["gap"]) == (pytest.approx(best), 0)
    assert (second["best"], second["gap"]) == pytest.approx((found, abs(found - best) / best))
    assert next(measure([exact], reference=[poor]))["gap"] == pytest.approx(-abs(found - best) / found)
    assert (empty["best"], empty["gap"], next(measure([poor]))["gap"]) == (None, None, None)
    assert [(row["best"], row["gap"]) for row in measure([EXACT, POOR])] == [(None, None)] * 2
