import pytest
import shapely

from motsrpp.maps.backdrop import backdrop
from tests.osm_support import at, grid, town

BOX = (*at(-100, -100), *at(900, 900))


def size(found):
    return sum(len(line) for lines in (*found.streets.values(), *found.water, found.rivers) for line in lines)


def is_wet(found, x, y):
    return any(
        shapely.Polygon(rings[0], rings[1:]).contains(shapely.Point(at(x, y))) for rings in found.water
    )


def test_streets_come_by_class_and_are_cut_at_the_box(tmp_path):
    found = backdrop(town(tmp_path), (*at(-50, -50), *at(300, 100)))
    assert {name: len(lines) for name, lines in found.streets.items() if lines} == {"main": 1, "street": 2}
    assert found.streets["main"] == [[pytest.approx(at(x, 0), abs=3e-5) for x in (0, 300)]]
    assert (found.water, found.rivers) == ([], [])
    assert size(backdrop(town(tmp_path), (10, 10, 11, 11))) == 0


def test_lakes_keep_their_islands_and_the_sea_is_right_of_the_coast(tmp_path):
    drawn = grid()
    halves = drawn.way((20, 20), (180, 20), (180, 180)), drawn.way((20, 20), (20, 180), (180, 180))
    members = [*(("outer", "way", half) for half in halves), ("inner", "way", drawn.square(80, 80, 40))]
    drawn.relation(*members, type="multipolygon", natural="water")
    drawn.way((-500, -40), (400, -40), natural="coastline")
    drawn.way((400, -40), (700, -40), natural="coastline")  # the extract ends inside the box
    drawn.way((300, 850), (300, -40), waterway="river")
    found = backdrop(drawn.save(tmp_path / "map.osm"), BOX)
    assert all(is_wet(found, *point) for point in ((500, 500), (40, 100), (0, -70), (850, -70)))
    assert not any(is_wet(found, *point) for point in ((100, 100), (300, 300), (0, -20)))
    assert len(found.rivers) == 1


def test_a_short_budget_leaves_out_the_smallest_roads_first(tmp_path):
    drawn = grid()
    drawn.road(*((x, 100 + x % 20 * 3) for x in range(0, 800, 10)), highway="path")
    path = drawn.save(tmp_path / "map.osm")
    assert backdrop(path, BOX).streets["path"]
    assert not (found := backdrop(path, BOX, 60)).streets["path"] and found.streets["street"]
    assert all(size(backdrop(path, BOX, budget)) <= budget for budget in (0, 5, 20, 60))
