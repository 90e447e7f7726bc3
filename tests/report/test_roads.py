"""Streets and water under routes that follow the roads."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.model.site import Site
from motsrpp.report.page import page
from motsrpp.report.still import still
from motsrpp.report.technician import technician_page
from tests.osm_support import at, own_map_cache, town  # noqa: F401
from tests.report.samples import front_of, studies_of
from tests.report.test_map import corners
from tests.report.test_still import points, texts
from tests.support import random_day

CREDIT = "© OpenStreetMap contributors"
JOBS = (Site(1, at(400, 600), 9), Site(2, at(800, 200), 9), Site("off the map", at(9000, 0), 1))
DAY = replace(random_day(0, 1, end=None), depot=Site("depot", at(0, 0)), customers=JOBS)


@pytest.fixture(scope="module")
def osm(tmp_path_factory):
    return str(town(tmp_path_factory.mktemp("town")))


@pytest.fixture
def show_roads(open_tab, osm, tmp_path):
    def show(*plans):
        (tmp_path / "roads.html").write_text(page(studies_of(front_of(DAY, *plans)), osm=osm), "utf-8")
        return open_tab(tmp_path / "roads.html").page

    return show


def keeps_to_the_grid(line):
    steps = np.abs(np.diff(line, axis=0))
    return steps.max() > 50 and (steps.min(axis=1) < 2).all()


def test_the_route_lies_on_the_streets_that_are_drawn(show_roads):
    tab = show_roads([[1, 2]])
    line = corners(tab)
    assert keeps_to_the_grid(line)
    gaps = tab.evaluate(
        """points => {
            const toMap = document.querySelector("#map use").transform.baseVal.consolidate().matrix;
            const along = [...document.querySelectorAll("#streets :is(.street, .main)")].flatMap(path =>
                Array.from({ length: path.getTotalLength() / 4 }, (_, step) =>
                    path.getPointAtLength(4 * step).matrixTransform(toMap)));
            return points.map(([x, y]) => Math.min(...along.map(at => Math.hypot(at.x - x, at.y - y))));
        }""",
        line.tolist(),
    )
    assert max(gaps) < 3
    assert tab.get_attribute("#streets .water", "d")
    assert tab.text_content("#map .credit") == CREDIT
    assert "the times are estimates" in tab.inner_text("#map-note")


def test_a_leg_without_a_road_is_dashed(show_roads):
    tab = show_roads([[1, 3]])
    assert tab.locator("#map .direct").count() == 1
    assert "dashed line" in tab.inner_text("#map-note")


def test_a_large_front_has_roads_for_its_likeliest_plans(show_roads, monkeypatch):
    monkeypatch.setattr("motsrpp.report.roads.MOST_LEGS", 1)
    tab = show_roads([[1, 2]], [[2]])
    assert tab.locator("#map .direct").count() == 0
    tab.click("#previous")
    assert tab.locator("#map .direct").count() == 1


def test_an_extract_of_another_area_is_refused(osm):
    with pytest.raises(InputError, match="no street near the jobs"):
        page(studies_of(front_of(random_day(0, 2), [[1]])), osm=osm)


def test_a_picture_and_a_technicians_page_follow_the_roads_too(osm):
    studies = studies_of(front_of(DAY, [[1, 2]]))
    picture = ElementTree.fromstring(still(studies, osm=osm))
    assert keeps_to_the_grid(points(picture.find("{*}path[@stroke-linejoin]")))
    assert CREDIT in texts(picture) and picture.find("{*}svg/{*}path[@fill-rule]") is not None
    assert CREDIT in technician_page(studies[0], "1", osm)
