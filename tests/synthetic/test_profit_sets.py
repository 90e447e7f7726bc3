from dataclasses import replace

import pytest

from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import Travel
from motsrpp.synthetic.profit_sets import with_profit_set
from motsrpp.synthetic.random_instance import random_instance
from tests.support import worked_example


def profits(instance, number):
    return [site.profit for site in with_profit_set(instance, number).nodes]


def at(*places, ids=range(9)):
    depot, *customers = (Site(name, place) for name, place in zip(ids, places, strict=False))
    return Instance("t", depot, tuple(customers), Travel())


def test_set_1_is_all_ones_but_for_the_depot():
    assert profits(worked_example(), 1) == [0, 1, 1, 1, 1]


@pytest.mark.parametrize("ids", [(1, 2, 3), (0, 1, 2), ("depot", "b", "a")])
def test_set_2_counts_nodes_from_one(ids):
    assert profits(at((0, 0), (1, 0), (2, 0), ids=ids), 2) == [0, 56, 97]


def test_set_2_follows_node_numbers_when_the_depot_is_not_first():
    assert profits(at((0, 0), (1, 0), (2, 0), ids=(2, 1, 3)), 2) == [0, 15, 97]


def test_set_3_uses_the_rounded_distances():
    assert profits(worked_example(), 3) == [0, 40, 62, 100, 71]
    assert profits(replace(worked_example(), travel=Travel(rounding="ceil")), 3) == [0, 41, 62, 100, 72]


def test_set_3_always_gives_the_farthest_100():
    assert {profits(at((0, 0), (x, 1)), 3)[1] for x in range(300)} == {100}


def test_set_3_of_coincident_points():
    assert profits(at((5, 5), (5, 5), (5, 5)), 3) == [0, 1, 1]


def test_there_are_three_sets():
    with pytest.raises(InputError, match="choose 1, 2 or 3"):
        with_profit_set(worked_example(), 4)


def test_a_random_instance_depends_on_its_seed_alone():
    one, same, other = (random_instance(500, seed=seed) for seed in (1, 1, 2))
    assert one.nodes == same.nodes != other.nodes
    assert one.depot.at == (134, 848)  # published results rely on the sequence staying as it is
    assert {site.profit for site in one.customers} <= set(range(1, 101))
    with pytest.raises(InputError, match="199,999"):
        random_instance(10**9)
