import itertools
import math
import random

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.maps.extract.source import Extract
from motsrpp.maps.routing import router as routing
from motsrpp.maps.routing.profiles import PROFILES
from motsrpp.maps.routing.router import Router
from motsrpp.model.travel import great_circle
from tests.osm_support import Map, at, grid


@pytest.fixture
def route(tmp_path):
    def router(drawn, *points, profile="car"):
        return Router(Extract(drawn.save(tmp_path / "map.osm")), PROFILES[profile], [at(*p) for p in points])

    return router


def metres(router):
    return 1000 * router.table().distances


def about(expected):
    return pytest.approx(np.array(expected), abs=1.5, nan_ok=True)


def block(**tags):
    """A square of 200 m, whose southern side runs east and has these tags."""
    drawn = Map()
    drawn.road((0, 0), (100, 0), (200, 0), **tags)
    drawn.road((200, 0), (200, 200), (0, 200), (0, 0))
    return drawn


def test_places_snap_to_the_nearest_point_of_a_road_and_not_to_a_node(route):
    router = route(grid(), (30, 212), (170, 195), (30, 190))
    assert router.snaps == pytest.approx([12, 5, 10], abs=0.1)
    assert metres(router) == about([[0, 140, 0], [140, 0, 140], [0, 140, 0]])
    assert router.table().durations[0, 1] == pytest.approx(0.14 / 25 * 60, abs=0.01)


@pytest.mark.parametrize(
    ("tags", "profile", "there", "back"),
    [
        ({}, "car", 200, 200),
        ({"oneway": "yes"}, "car", 200, 600),
        ({"oneway": "-1"}, "car", 600, 200),
        ({"junction": "roundabout"}, "car", 200, 600),
        ({"oneway": "yes"}, "bicycle", 200, 600),
        ({"oneway": "yes", "oneway__bicycle": "no"}, "bicycle", 200, 200),
        ({"oneway": "yes", "cycleway": "opposite_lane"}, "bicycle", 200, 200),
        ({"oneway": "yes"}, "foot", 200, 200),
        ({"access": "no"}, "car", 600, 600),
        ({"access": "no", "motorcar": "yes"}, "car", 200, 200),
        ({"motor_vehicle": "no"}, "bicycle", 200, 200),
        ({"motor_vehicle__backward": "no"}, "car", 200, 600),
        ({"access": "destination"}, "car", 600, 600),
        ({"maxheight": "6'2\""}, "car", 600, 600),
        ({"maxheight": "12'"}, "car", 200, 200),
        ({"highway": "footway"}, "car", 600, 600),
        ({"highway": "track", "motor_vehicle": "yes", "maxspeed": "30"}, "car", 200, 200),
        ({"highway": "footway"}, "foot", 200, 200),
        ({"highway": "construction"}, "foot", 600, 600),
        ({"highway": "motorway"}, "car", 200, 600),
        ({"highway": "motorway"}, "bicycle", 600, 600),
    ],
)
def test_one_ways_and_access(route, tags, profile, there, back):
    found = metres(route(block(**tags), (0, 10), (200, 10), profile=profile))
    assert [found[0, 1], found[1, 0]] == about([220 if way == 200 else 580 for way in (there, back)])


def test_a_road_for_residents_is_used_to_reach_a_place_on_it(route):
    assert metres(route(block(access="destination"), (0, 10), (150, 0)))[0, 1] == about(160)


@pytest.mark.parametrize(
    ("tags", "speed"),
    [
        ({"highway": "primary"}, 65),
        ({"maxspeed": "50"}, 40),
        ({"maxspeed": "25 mph"}, 32.19),
        ({"maxspeed": "50", "maxspeed__forward": "30"}, 24),
        ({"maxspeed": "80", "surface": "gravel"}, 40),
        ({"maxspeed": "0"}, 25),
    ],
)
def test_speeds(route, tags, speed):
    table = route(block(**tags), (10, 0), (190, 0)).table()
    assert 60 * table.distances[0, 1] / table.durations[0, 1] == pytest.approx(speed, rel=0.01)


@pytest.mark.parametrize(("profile", "length"), [("car", 781), ("bicycle", 19)])
def test_a_bollard_stops_only_cars_even_from_a_place_beside_it(route, profile, length):
    drawn = block()
    drawn.node((100, 0), barrier="bollard")
    assert metres(route(drawn, (99.9, 0), (119, 0), profile=profile))[0, 1] == about(length)


def test_a_ferry_takes_its_timetables_time(route):
    drawn = block()
    drawn.way((200, 0), (1000, 0), (3000, 0), route="ferry", motorcar="yes", duration="00:20")
    drawn.road((3000, 0), (3100, 0))
    assert route(drawn, (200, 0), (3000, 0)).table().durations[0, 1] == pytest.approx(20, abs=0.01)


def test_a_bridge_is_no_junction(route):
    drawn = Map()
    drawn.road((0, 0), (2000, 0))
    drawn.road((1000, -1000), (1000, 1000))
    assert metres(route(drawn, (0, 0), (1000, 900))) == about([[0, math.nan], [math.nan, 0]])


def edge_grid(size, tags_of=dict):
    """A grid of 100 m with a way for each side of a block, and those ways by their two ends."""
    drawn, ways = Map(), {}
    for x, y in itertools.product(range(0, 100 * size, 100), repeat=2):
        for other in ((x + 100, y), (x, y + 100)):
            if max(other) < 100 * size:
                ways[(x, y), other] = ways[other, (x, y)] = drawn.road((x, y), other, **tags_of())
    return drawn, ways


def restrict(drawn, ways, value, *path, **tags):
    first, *via, last = (ways[pair] for pair in itertools.pairwise(path))
    drawn.restrict(value, first, via or path[1], last, **tags)


@pytest.mark.parametrize(
    ("value", "target", "tags", "profile", "length"),
    [
        ("no_left_turn", (100, 200), {}, "car", 500),
        ("only_straight_on", (200, 100), {}, "car", 500),
        ("only_left_turn", (100, 200), {}, "car", 100),
        ("no_left_turn", (100, 200), {}, "foot", 100),
        ("no_left_turn", (100, 200), {"except": "psv;bicycle"}, "bicycle", 100),
        ("no_left_turn", (100, 200), {"type": "restriction:hgv"}, "car", 100),
        ("no_right_turn_on_red", (100, 200), {}, "car", 100),
    ],
)
def test_a_restriction_through_a_node(route, value, target, tags, profile, length):
    drawn, ways = edge_grid(3)
    restrict(drawn, ways, value, (0, 100), (100, 100), target, **tags)
    found = metres(route(drawn, (50, 100), (100, 150), profile=profile))
    assert [found[0, 1], found[1, 0]] == about([100 if length == 100 else 300, 100])


def test_a_restriction_along_a_way_binds_only_those_who_came_by_its_from_way(route):
    drawn, ways = edge_grid(4)
    restrict(drawn, ways, "no_u_turn", (100, 100), (200, 100), (200, 200), (100, 200))
    found = metres(route(drawn, (190, 100), (210, 100), (190, 200), (200, 150), (210, 200)))
    assert [found[0, 2], found[1, 2], found[0, 3], found[0, 4]] == about([280, 120, 60, 120])


def plain_reach(origin, onward, banned):
    """The corners that a walk from `origin` can reach, remembering its last four."""
    seen, waiting = set(), [(origin,)]
    while waiting:
        path = waiting.pop()
        for corner in onward[path[-1]]:
            longer = (*path, corner)
            if corner not in path[-2:] and not any(longer[start:] in banned for start in range(3)):
                waiting += [longer[-4:]] if longer[-4:] not in seen else []
                seen.add(longer[-4:])
    return {path[-1] for path in seen}


@pytest.mark.parametrize("seed", range(6))
def test_random_lines_break_no_restriction_miss_no_way_and_are_as_long_as_the_table_says(route, seed):
    draw = random.Random(seed)
    drawn, ways = edge_grid(4)
    corners = sorted({pair[0] for pair in ways})
    onward = {corner: [there for here, there in ways if here == corner] for corner in corners}
    banned = set()
    while len(banned) < 30:
        path = [draw.choice(corners)]
        for _ in range(draw.randint(2, 4)):
            path.append(draw.choice(onward[path[-1]]))
        if len(set(path)) == len(path):
            banned.add(tuple(path))
            restrict(drawn, ways, "no_entry", *path)
    router = route(drawn, *corners)
    corner_at = {at(*corner): corner for corner in corners}
    stay = {index: corner for index, corner in enumerate(corners) if router.snaps[index] < 1}
    lines, table = dict(router.lines(itertools.permutations(stay, 2))), router.table()
    assert len(stay) >= 14  # a corner that the restrictions make a trap is moved
    for (origin, target), line in lines.items():
        path = tuple(corner_at[tuple(point)] for point in line.round(7).tolist())
        assert (path[0], path[-1]) == (corners[origin], corners[target])
        assert not banned & {
            path[start:end] for start, end in itertools.combinations(range(len(path) + 1), 2)
        }
        assert great_circle(line[:-1], line[1:]).sum() == pytest.approx(
            table.distances[origin, target], abs=1e-3
        )
    for origin, corner in stay.items():
        reached = {corners[target] for start, target in lines if start == origin}
        assert reached >= plain_reach(corner, onward, banned) & set(stay.values()) - {corner}


@pytest.mark.parametrize("seed", range(3))
def test_walking_distances_are_those_of_floyd_and_warshall(route, seed):
    draw = random.Random(seed)
    points = [(draw.randrange(9000), draw.randrange(9000)) for _ in range(25)]
    pairs = [*itertools.pairwise(range(25)), *(draw.sample(range(25), 2) for _ in range(25))]
    drawn, plain = Map(), np.where(np.eye(25), 0, np.inf)
    for here, there in pairs:
        drawn.road(points[here], points[there])
        plain[here, there] = plain[there, here] = great_circle(
            *np.array([at(*points[here]), at(*points[there])])
        )
    for middle in range(25):
        plain = np.minimum(plain, plain[:, [middle]] + plain[[middle]])
    assert route(drawn, *points, profile="foot").table().distances == pytest.approx(plain, abs=0.002)


def test_a_place_beside_a_cut_off_patch_goes_to_the_roads_that_the_others_are_on(route):
    drawn = grid()
    drawn.road((80, 260), (120, 260))
    router = route(drawn, (0, 200), (100, 255), (200, 200))
    assert router.snaps[1] == pytest.approx(55, abs=0.1)
    assert metres(router)[0] == about([0, 100, 200])


def test_jobs_on_a_small_island_stay_there_beside_a_large_mainland(route):
    drawn, _ = edge_grid(18)
    drawn.road((2400, 0), (2400, 300), (2400, 600))
    drawn.road((2400, 300), (2600, 300))
    router = route(drawn, (2400, 0), (2600, 300), (2400, 500), (0, 0))
    assert metres(router)[0] == about([0, 500, 500, math.nan])


def test_only_the_roads_round_the_places_are_loaded_unless_the_way_lies_further_out(route, monkeypatch):
    loaded, load = [], routing.Network.load
    monkeypatch.setattr(routing.Network, "load", lambda *given: loaded.append(load(*given)) or loaded[-1])
    drawn = Map()
    drawn.road((0, 0), (0, 100))
    drawn.road((1000, 0), (1000, 100))
    for x in (0, 1000):
        drawn.road((x, 100), (x, 13_000))
    drawn.road((0, 13_000), (1000, 13_000))
    drawn.road((200_000, 0), (200_100, 0), highway="primary")
    route(drawn, (0, 0), (0, 100))
    assert [len(network.points) for network in loaded] == [8]
    assert metres(route(drawn, (0, 0), (1000, 0)))[0, 1] == pytest.approx(27_000, abs=5)
    assert len(loaded[-1].points) == 10


def test_places_off_the_map_are_far_from_a_road(route):
    assert route(grid(), (0, 0), (0, 90_000)).snaps == pytest.approx([0, 89_200], abs=5)
    router = route(grid(), (0, 90_000), (0, 91_000))
    assert router.snaps.tolist() == [math.inf] * 2
    assert list(router.lines([(0, 1)])) == []


def test_too_many_roads_or_too_wide_a_spread_is_refused(route, monkeypatch):
    drawn = grid()
    drawn.road((0, 1_600_000), (100, 1_600_000))
    with pytest.raises(InputError, match="1,600 km apart, over the limit of 1,500 km"):
        route(drawn, (0, 0), (0, 1_600_000))
    monkeypatch.setattr(routing, "MAX_POINTS", 40)
    with pytest.raises(InputError, match="over the limit of 40; split the jobs by region"):
        route(drawn, (0, 0), (200, 0))
