import random

import numpy as np
import pytest

from motsrpp.model.dominance import non_dominated, on_front, views
from motsrpp.model.solution import Solution
from tests.support import random_day, worked_example


def plain_non_dominated(rows, keep_equal):
    def beaten(row):
        return any(other != row and all(a <= b for a, b in zip(other, row, strict=True)) for other in rows)

    return [not beaten(row) and (keep_equal or row not in rows[:index]) for index, row in enumerate(rows)]


def claiming(cost, latency, profit, duration):
    return Solution((np.array([1]),), cost, latency, profit, duration, profit - latency, 1)


@pytest.mark.parametrize("keep_equal", [False, True])
@pytest.mark.parametrize("width", [1, 2, 3])
def test_agrees_with_comparing_every_pair(width, keep_equal):
    rng = random.Random(width)
    for size in [*range(40), 150]:
        rows = [[rng.randint(-3, 3) for _ in range(width)] for _ in range(size)]
        points = np.array(rows, dtype=float).reshape(size, width)
        assert non_dominated(points, keep_equal=keep_equal).tolist() == plain_non_dominated(rows, keep_equal)


def test_more_profit_is_better_and_only_the_objectives_count():
    solutions = [claiming(5, 5, 10, 5), claiming(5, 5, 11, 5), claiming(4, 9, 11, 4)]
    assert on_front(worked_example(), solutions).tolist() == [False, True, True]
    assert on_front(worked_example(objectives=("cost", "profit")), solutions).tolist() == [False, False, True]
    assert on_front(worked_example(objectives=("revenue",)), solutions).tolist() == [False, True, False]


def test_a_working_day_also_keeps_the_best_plan_for_each_shift():
    solutions = [claiming(5, 5, 10, 90), claiming(6, 6, 10, 60), claiming(7, 7, 10, 70)]
    assert on_front(random_day(0, 3), solutions).tolist() == [True, True, False]
    assert on_front(worked_example(), solutions).tolist() == [True, False, False]


@pytest.mark.parametrize("names", [("profit",), ("cost", "latency"), ("cost", "duration", "profit")])
def test_no_second_view_where_it_has_no_use(names):
    assert views(random_day(0, 3, objectives=names)) == (names,)
