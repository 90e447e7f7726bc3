import itertools
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.maps.road_matrix import RoadTable, on_roads, unreachable_jobs
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from tests.support import random_day

CLOSED, OPEN, HOME = {"end": None}, {"end": None, "open": True}, {}


def table_for(day, gaps=(), snaps=()):
    size = len(day.nodes)
    matrix, far = 1 + np.arange(size * size, dtype=float).reshape(size, size), np.zeros(size)
    for gap in gaps:
        matrix[gap] = np.nan
    np.fill_diagonal(matrix, 0)
    far[list(snaps)] = 5000
    return RoadTable(matrix, 2 * matrix, far)


@pytest.mark.parametrize(
    ("ending", "gaps", "expected"),
    [
        (CLOSED, [np.s_[:, 2]], {2: "no road from the depot to it"}),
        (CLOSED, [np.s_[2, :]], {2: "no road from it to the depot"}),
        (HOME, [np.s_[2, :]], {2: "no road from it to the end place"}),
        (OPEN, [np.s_[2, :]], {2: "no road from it to J001"}),
        (OPEN, [np.s_[:, 0]], {}),
        (HOME, [np.s_[:, 0], np.s_[5, :]], {}),
    ],
)
def test_only_legs_that_a_route_can_take_must_exist(ending, gaps, expected):
    day = random_day(1, 4, **ending)
    assert unreachable_jobs(day, table_for(day, gaps), 1000) == expected


@pytest.mark.parametrize(
    ("ending", "faults", "words"),
    [
        (CLOSED, {"snaps": [0, 1]}, "the depot is 5,000 m from the nearest road"),
        (HOME, {"snaps": [5]}, "the end place is 5,000 m"),
        (OPEN, {"gaps": [np.s_[0, :]]}, "from the depot to any job"),
        (CLOSED, {"gaps": [np.s_[:, 0]]}, "from any job to the depot"),
        (HOME, {"gaps": [np.s_[:, 5]]}, "from any job to the end place"),
    ],
)
def test_a_bad_base_is_blamed_and_not_the_jobs(ending, faults, words):
    day = random_day(1, 4, **ending)
    with pytest.raises(InputError, match=words):
        unreachable_jobs(day, table_for(day, **faults), 1000)


def test_an_optional_job_gives_way_to_a_required_one():
    day = random_day(1, 3, **OPEN)
    day = replace(day, customers=(replace(day.customers[0], required=True), *day.customers[1:]))
    assert list(unreachable_jobs(day, table_for(day, [np.s_[1, :]]), 1000)) == [2, 3]


@pytest.mark.parametrize("seed", range(30))
def test_every_leg_left_is_the_tables_own(seed):
    day = random_day(seed, 7, **(CLOSED, OPEN, HOME)[seed % 3])
    gaps = np.random.default_rng(seed).integers(0, len(day.nodes), (4, 2))
    table = table_for(day, map(tuple, gaps), snaps=[3])
    dropped = list(unreachable_jobs(day, table, 1000))
    roads = on_roads(day, table, dropped, "test")
    assert 3 in dropped and len(dropped) <= 5
    assert [job.site for job in roads.set_aside] == [day.nodes[node] for node in dropped]
    before = [day.nodes.index(site) for site in roads.nodes]
    jobs = range(1, roads.size + 1)
    legs = [*itertools.product([0, *jobs], jobs), *((job, roads.last_node) for job in jobs if not day.open)]
    for here, there in legs:
        assert roads.distance(here, there) == table.distances[before[here], before[there]]
        assert roads.travel_time(here, there) == table.durations[before[here], before[there]]


def test_every_technicians_places_count_and_an_unused_depot_does_not():
    day = random_day(1, 4, end=None, technicians=(Technician("a", Site("yard {1}", (37.4, -6))),))
    table = table_for(day, [np.s_[0, :], (5, 2), (3, 5)], snaps=[0])
    assert unreachable_jobs(day, table, 1000) == {
        2: "no road from the place 'yard {1}' to it",
        3: "no road from it to the place 'yard {1}'",
    }
    with pytest.raises(InputError, match=r"the place 'yard .* is 5,000 m"):
        unreachable_jobs(day, table_for(day, snaps=[5]), 1000)
