import numpy as np
import pytest

from motsrpp.errors import ServiceError
from motsrpp.maps.osrm import road_line, road_table
from motsrpp.maps.osrm_client import Server
from tests.osrm_support import REAL, grid_answer, grid_metres, monaco_day, needs_osrm, send, stand_in


def places_of(size):
    return [site.at for site in monaco_day(size - 1).nodes]


def changed(**changes):
    return stand_in(lambda request: send(request, grid_answer(request.path) | changes))


@pytest.mark.parametrize(("size", "tile", "requests"), [(2, 100, 1), (3, 2, 4), (8, 4, 4), (9, 4, 9)])
def test_tiles_make_up_the_whole_table(size, tile, requests):
    places = places_of(size)
    with stand_in() as server:
        table = road_table(Server(server.url), places, tile)
    metres = np.array([[grid_metres(here, there) for there in places] for here in places])
    np.testing.assert_allclose(table.distances, metres / 1000, atol=1e-4)
    np.testing.assert_allclose(table.durations, metres / 600, atol=1e-4)
    assert len(server.requests) == requests


@pytest.mark.parametrize("size", [2, 4, 5, 7, 8])
def test_a_long_line_is_asked_for_in_parts(size):
    places = places_of(size)
    with stand_in(lambda r: send(r, grid_answer(r.path, snap=places.index))) as server:
        line = road_line(Server(server.url), places, 4)
    assert list(dict.fromkeys(line.points)) == places
    assert line.snaps == list(range(size))
    assert max(request.path.count(";") for request in server.requests) < 4


def test_null_is_a_gap_and_a_hair_below_zero_is_zero():
    with changed(distances=[[0, None], [-2.7, 0]]) as server:
        table = road_table(Server(server.url), places_of(2), 100)
    np.testing.assert_array_equal(table.distances, [[0, np.nan], [0, 0]])


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("distances", [[0, bad], [1, 0]]) for bad in ("1", True, [1], -5000, 1e300)),
        *(("durations", bad) for bad in (None, 7, [[0, 1]], [[0], [1]], ["ab", "cd"])),
        *(("sources", bad) for bad in (None, [], [1, 2], [{}, {}], [{"distance": None}] * 2)),
        *(("routes", bad) for bad in (None, [], [{"geometry": "_p~iF"}])),
        *(("routes", [{"geometry": {"coordinates": bad}}]) for bad in ([], [[1]], [[0, 91]], [["a", "b"]])),
        ("waypoints", [{"distance": 1}]),
    ],
)
def test_a_malformed_answer_is_the_servers_fault(key, value):
    ask = road_line if key in ("routes", "waypoints") else road_table
    with changed(**{key: value}) as server, pytest.raises(ServiceError, match=f'"{key}" in the answer'):
        ask(Server(server.url), places_of(2), 100)


@needs_osrm
def test_the_real_table_does_not_depend_on_the_tiles():
    places = places_of(130)
    one, other = (road_table(Server(REAL), places, tile) for tile in (100, 33))
    np.testing.assert_array_equal(one.durations, other.durations)
    with pytest.raises(ServiceError, match=r"TooBig.*lower --request-size"):
        road_table(Server(REAL), places, 130)
