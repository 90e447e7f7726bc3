import pytest

from motsrpp.maps.legs import road_legs, road_legs_between
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import Travel
from tests.osm_support import at, grid, town


def day(*points, source=None):
    depot, *jobs = (Site(number, at(*point)) for number, point in enumerate(points))
    return Instance("day", depot, tuple(jobs), Travel("great-circle", source=source), geographic=True)


def line(*points):
    return [pytest.approx(at(*point), abs=2e-6) for point in points]


def test_each_leg_runs_from_road_to_road_and_one_off_the_map_has_no_line(tmp_path):
    instance = day((100, -20), (410, 100), (410, 100), (0, 5000))
    legs = road_legs(town(tmp_path), instance, [[0, 1, 2, 3], [1, 0]])
    there = line((100, 0), (200, 0), (400, 0), (400, 100))
    assert legs == {(0, 1): there, (1, 0): there[::-1], (1, 2): there[-1:] * 2}
    assert road_legs(town(tmp_path), instance, [[0, 1]], tolerance=2)[0, 1] == [there[0], *there[2:]]


@pytest.mark.parametrize(
    ("source", "points"), [(None, 3), ("OSRM", 3), ("OpenStreetMap (foot, traffic 2)", 2)]
)
def test_lines_follow_the_profile_that_timed_the_instance(tmp_path, source, points):
    drawn = grid()
    drawn.road((0, 0), (200, 200), highway="footway")
    places = at(0, 0), at(200, 200)
    legs = road_legs_between(drawn.save(tmp_path / "m"), day((0, 0), (0, 800), source=source), [places])
    assert len(legs[places]) == points
