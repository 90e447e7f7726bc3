import random
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis import insertion
from motsrpp.analysis.insertion import cheapest_insertions
from motsrpp.analysis.unserved import left_out
from motsrpp.model.evaluate import evaluate
from motsrpp.model.travel import Travel
from tests.support import random_day, random_instance, worked_example


def instances(seed):
    times = np.random.default_rng(seed).uniform(1, 60, (14, 14))
    yield random_instance(seed, 12, max_cost=250)
    yield random_instance(seed, 12, asymmetric=True, shift=200, open=True)
    yield random_day(seed, 12)
    yield random_day(seed, 12, rest=None, max_cost=60)
    yield random_day(seed, 12, rest=None, end=None, open=True, start=600)
    yield random_day(seed, 12, rest=None, travel=Travel("great-circle", durations=times))


def feasible_route(instance, rng):
    route = []
    for node in rng.sample(range(1, instance.size + 1), 7):
        place = rng.randint(0, len(route))
        if not evaluate(instance, [longer := [*route[:place], node, *route[place:]]]).violations:
            route = longer
    return route


@pytest.mark.parametrize("seed", range(12))
def test_insertions_equal_trying_every_place(seed, monkeypatch):
    monkeypatch.setattr(insertion, "_PAIRS_AT_ONCE", 16)
    for instance in instances(seed):
        for route in ([], feasible_route(instance, random.Random(seed))):
            before = evaluate(instance, [route]).solution if route else None
            cost, duration = (before.cost, before.duration) if before else (0, 0)
            jobs = [node for node in range(1, instance.size + 1) if node not in route]
            found = cheapest_insertions(instance, np.array(route, dtype=np.int32), np.array(jobs), cost)
            for job, best in zip(jobs, found, strict=True):
                tried = [evaluate(instance, [[*route[:n], job, *route[n:]]]) for n in range(len(route) + 1)]
                broken, least = min((bool(one.violations), one.solution.cost) for one in tried)
                chosen = tried[best.position]
                assert best.fits == (not broken) == (not chosen.violations)
                assert cost + best.added_cost == pytest.approx(least) == chosen.solution.cost
                assert duration + best.added_duration == pytest.approx(chosen.solution.duration)
                late = [visit.node for visit in chosen.schedules[0].visits if visit.lateness]
                assert best.late in (late or [0])


def reasons(instance, route, **options):
    solution = evaluate(instance, [route]).solution
    return {job.site.id: job.reason for job in left_out(instance, solution, **options)}


def test_each_kind_of_reason():
    instance = worked_example(travel=Travel(rounding="nearest"), max_cost=50).without({4: "outside the area"})
    assert reasons(instance, [1]) == {
        3: "fits as the first stop, adding cost 22",
        4: "impossible even alone: the cost is 62, over the limit of 50",
        5: "set aside: outside the area",
    }
    assert reasons(replace(instance, max_cost=None, shift=40), [1])[3] == (
        "no room: cheapest as the first stop, adding cost 22, but the day takes 46, over the shift of 40"
    )


def test_a_reason_names_whose_window_is_missed():
    instance = worked_example(travel=Travel(rounding="nearest"))
    sites = [
        replace(site, latest=latest) for site, latest in zip(instance.customers, (13, 20, 5, 99), strict=True)
    ]
    assert reasons(replace(instance, customers=tuple(sites)), [1]) == {
        3: "no room: cheapest as the first stop, adding cost 22, but 2 misses its window",
        4: "impossible even alone: it misses its window",
        5: "fits after 2, adding cost 31",
    }


def test_a_narrow_miss_shows_enough_decimals():
    assert "the cost is 24.739, over the limit of 24.738" in reasons(worked_example(max_cost=24.738), [2])[2]


def test_most_keeps_the_most_profitable_in_order():
    assert list(reasons(worked_example().without({4: "closed"}), [1], most=2)) == [4, 5]


def test_a_full_route_leaves_nothing_out():
    assert reasons(worked_example(), [1, 2, 3, 4]) == {}
