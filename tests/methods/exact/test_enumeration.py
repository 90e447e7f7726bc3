"""Tiny instances get exactly the brute-force front."""

import pytest

from motsrpp.errors import NoPlanError
from motsrpp.methods.exact.enumeration import is_enumerable
from motsrpp.model.team import numbered_team
from tests.solver_support import KINDS, assert_same_front, odd_instance, searched
from tests.support import brute_force, random_instance, worked_example


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind(kind):
    instance = KINDS[kind](0, 4 if kind == "team day" else 5)
    assert_same_front(searched(instance), brute_force(instance))


@pytest.mark.parametrize("objectives", [("cost", "latency", "profit"), ("revenue",), ("duration", "profit")])
def test_the_worked_example(objectives):
    instance = worked_example(objectives=objectives)
    assert_same_front(searched(instance), brute_force(instance))


@pytest.mark.parametrize("seed", range(60))
def test_odd_instances(seed):
    instance = odd_instance(seed, 1 + seed % 4, teams=(1, 1, 2, 3))
    exact = brute_force(instance)
    if exact.solutions:
        assert_same_front(searched(instance), exact)
    else:
        with pytest.raises(NoPlanError):
            searched(instance)


def test_the_sizes_that_are_exact():
    assert is_enumerable(random_instance(0, 9)) and not is_enumerable(random_instance(0, 10))
    assert is_enumerable(random_instance(0, 7, technicians=numbered_team(3)))
    assert is_enumerable(KINDS["team day"](0, 7))
