"""The map: its aspect, its scale, its gestures and its tiles."""

import math
import threading
from base64 import b64decode
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations

import numpy as np
import pytest

from motsrpp.model.site import Site
from motsrpp.model.travel import Travel, great_circle
from motsrpp.report.page import page
from motsrpp.report.places import places_of
from motsrpp.report.tiles import parse_tiles
from tests.browser import PHONE
from tests.report.samples import front_of, studies_of
from tests.support import random_day, random_instance

PIXEL = b64decode("R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==")
OSLO = [(60, 10.7), (60.03, 10.7), (60.03, 10.8)]
FIJI = [(-16.8, 179.97), (-16.77, 179.97), (-16.77, -179.98)]


def day_at(places):
    jobs = tuple(Site(number, at, 1) for number, at in enumerate(places[1:], 1))
    return replace(random_day(0, 1, end=None), depot=Site(0, places[0]), customers=jobs)


def corners(tab):
    """The route's corners, in the map's pixels."""
    d = tab.get_attribute("#map .line", "d")
    return np.array([point.split() for point in d[1:].split("L")], dtype=float)


def settle(tab):
    tab.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


@pytest.mark.parametrize("places", [OSLO, FIJI], ids=["far north", "across 180 degrees"])
def test_every_leg_measures_true_against_the_scale(show, places):
    tab = show(front_of(day_at(places), [[1, 2]]))
    for _ in range(2):
        number, unit = tab.text_content("#map .scale-length").split()
        bar = tab.eval_on_selector("#map .scale", "bar => bar.getBBox().width")
        legs = np.diff(corners(tab), axis=0)
        kilometres = np.hypot(*legs.T) / bar * float(number) * {"km": 1, "m": 0.001}[unit]
        assert kilometres == pytest.approx(
            great_circle(np.array(places), np.roll(places, -1, axis=0)), rel=0.01
        )
        assert legs[0, 1] < 0 < legs[1, 0]  # north is up and east is right
        tab.click("#zoom-in")
        settle(tab)


def test_tsplib_geo_coordinates_are_degrees_and_minutes():
    sites = (Site(1, (0, 0.30)), Site(2, (0, 1.0)))
    instance = replace(random_instance(0, 1), depot=Site(0, (0, 0)), customers=sites, travel=Travel("geo"))
    assert places_of(instance).x == pytest.approx([0, 55.6, 111.2], abs=0.05)


def test_the_map_zooms_drags_and_names_what_is_clicked(show):
    tab = show(front_of(random_instance(0, 6), [[1, 2, 3]]))
    assert tab.get_attribute("#map .unserved", "d").count("M") == 3
    start = corners(tab)
    tab.click("#map", position=dict(zip("xy", start[2].tolist(), strict=True)))
    assert "Stop 2" in tab.inner_text("#map-tip")
    assert tab.get_attribute("tr.marked", "data-site") == "2"
    tab.press("#map", "+")
    settle(tab)
    zoomed = corners(tab)
    assert np.diff(zoomed, axis=0) == pytest.approx(2 * np.diff(start, axis=0), abs=0.3)
    tab.drag_and_drop("#map", "#map", source_position={"x": 99, "y": 99}, target_position={"x": 139, "y": 99})
    settle(tab)
    assert corners(tab) == pytest.approx(zoomed + np.array([40, 0]), abs=0.3)
    tab.press("#map", "0")
    settle(tab)
    assert corners(tab) == pytest.approx(start)


def test_stops_at_one_door_keep_their_numbers_and_nothing_covers_the_scale(show):
    tab = show(
        front_of(day_at([OSLO[0], *[OSLO[0]] * 3, *[OSLO[2]] * 9]), [list(range(1, 13))]), options=PHONE
    )
    boxes = "all => all.map(each => each.getBoundingClientRect().toJSON())"
    badges, (scale,) = (tab.eval_on_selector_all(f"#map .{part}", boxes) for part in ("badge", "scale"))
    assert tab.locator("#map .number").all_text_contents() == list(map(str, range(1, 13)))
    assert all(math.hypot(a["x"] - b["x"], a["y"] - b["y"]) > 19 for a, b in combinations(badges, 2))
    assert max(badge["bottom"] for badge in badges) < scale["top"]
    tab.locator("#map .badge").nth(9).tap(force=True)
    assert "Stop 10" in tab.inner_text("#map-tip")


def test_two_fingers_zoom_the_map(show):
    tab = show(front_of(random_instance(0, 6), [[1, 2, 3]]), options=PHONE)
    start, box = corners(tab), tab.locator("#map").bounding_box()
    screen = tab.context.new_cdp_session(tab)
    for kind, reach in (("touchStart", 30), ("touchMove", 45), ("touchMove", 60)):
        fingers = [{"x": 180 + side * reach, "y": box["y"] + 100} for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    settle(tab)
    assert np.diff(corners(tab), axis=0) == pytest.approx(2 * np.diff(start, axis=0), abs=0.5)


def test_the_map_follows_a_days_route_until_all_jobs_are_asked_for(show):
    tab = show(front_of(day_at([*OSLO, (60.3, 11.4)]), [[1, 2]], [[1]]))
    assert np.ptp(corners(tab), axis=0).max() > 300
    tab.click("#previous")
    assert np.ptp(corners(tab), axis=0).max() > 300
    tab.click("#zoom-all")
    tab.click("#next")
    assert np.ptp(corners(tab), axis=0).max() < 100
    assert tab.get_attribute("#map .unserved", "d").count("M") == 1


@pytest.fixture
def tile_server():
    """A server on loopback: its address, and the paths that it was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(PIXEL)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_tiles_lie_under_the_places_that_they_show(open_tab, tile_server, tmp_path):
    address, asked = tile_server
    tiles = parse_tiles(address + "/{z}/{x}/{y}.png?key=a&b", "© <b>Mock</b>")
    (tmp_path / "tiled.html").write_text(
        page(studies_of(front_of(day_at(OSLO), [[1, 2]])), tiles=tiles), "utf-8"
    )
    opened = open_tab(tmp_path / "tiled.html")
    tab = opened.page
    tab.wait_for_load_state("networkidle")
    z, (lat, lon) = int(asked[0].split("/")[1]), OSLO[0]
    x, y = 2**z * (lon + 180) / 360, 2**z * (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    path = f"/{z}/{int(x)}/{int(y)}.png?key=a&b"
    tile = tab.locator(f'image[href="{address}{path}"]')
    left, top, size = (float(tile.get_attribute(name)) for name in ("x", "y", "width"))
    assert path in asked
    assert corners(tab)[0] == pytest.approx([left + x % 1 * size, top + y % 1 * size], abs=1)
    assert "© <b>Mock</b>" in tab.inner_text("#map-note")
    opened.requests[:] = [url for url in opened.requests if not url.startswith(address)]


def test_the_policy_blocks_every_request_that_was_not_asked_for(open_tab, tile_server, tmp_path):
    address, asked = tile_server
    (tmp_path / "plain.html").write_text(page(studies_of(random_day(0, 2))), "utf-8")
    opened = open_tab(tmp_path / "plain.html")
    opened.page.evaluate(
        """url => Promise.allSettled([fetch(url), Object.assign(new Image(), { src: url }).decode()])""",
        address,
    )
    assert asked == []
    assert any("Content Security Policy" in complaint for complaint in opened.complaints)
    opened.complaints.clear()
    opened.requests.clear()
