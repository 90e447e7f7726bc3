import datetime
from dataclasses import replace

import pytest

from motsrpp.cli import roads
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.model.evaluate import evaluate
from motsrpp.model.history import UNMEASURED, History
from motsrpp.model.instance import Instance
from motsrpp.model.site import SetAside, Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.cli.in_process import call, saved
from tests.osm_support import at, own_map_cache, town  # noqa: F401
from tests.osrm_support import grid_answer, send, stand_in
from tests.support import stream_of

JOBS = (Site("a", at(200, 5), 10), Site("b", at(600, -5), 10))
DAY = Instance("day", Site("depot", at(0, 0)), JOBS, Travel("great-circle"), geographic=True, start=480)
FAR = Site("far", at(0, 4000), 10)
DATES = tuple(datetime.date(2026, 12, day) for day in range(21, 26))
WEEK = replace(
    DAY,
    dates=DATES,
    technicians=tuple(Technician("Van", Site("home", at(0, 400)), date=date) for date in DATES),
    set_aside=(SetAside(Site("lost"), "no place"),),
)


@pytest.fixture
def on_roads(tmp_path, capsys):
    def run(block, *flags):
        source, target = saved(tmp_path / "in", stream_of(block)), tmp_path / "out"
        where = () if "--osrm" in flags else ("--osm", town(tmp_path))
        code, _, said = call(roads, capsys, source, *where, "-o", target, *flags)
        return (code if code else next(read_stream(str(target)))), said

    return run


@pytest.mark.parametrize(
    ("flags", "source", "speed"),
    [
        ((), "OpenStreetMap (car)", 65),
        (("--profile", "driving", "--traffic", 1.25), "OpenStreetMap (car, traffic 1.25)", 52),
        (("--profile", "bicycle"), "OpenStreetMap (bicycle)", 15),
        (("--profile", "walking"), "OpenStreetMap (foot)", 5),
    ],
)
def test_profiles_and_traffic(on_roads, flags, source, speed):
    front, said = on_roads(DAY, *flags)
    assert (front.instance.travel.source, said) == (source, "")
    assert front.instance.distance(0, 2) == pytest.approx(0.6, abs=0.001)
    assert front.instance.travel_time(0, 2) == pytest.approx(36 / speed, rel=0.01)


def test_a_far_job_is_named_or_set_aside(on_roads):
    day = replace(DAY, customers=(*JOBS, FAR))
    code, said = on_roads(day)
    assert code == 2 and "far (3,200 m from the nearest road)" in said
    front, _ = on_roads(day, "--skip-unreachable")
    assert front.instance.set_aside == (SetAside(FAR, "unreachable by road"),)
    assert on_roads(day, "--max-snap", 4000)[0].instance.size == 3
    required = replace(day, customers=(*JOBS, replace(FAR, required=True)))
    assert on_roads(required, "--skip-unreachable")[0] == 1
    assert on_roads(replace(required, best_effort=True), "--skip-unreachable")[0].instance.size == 2


def test_the_map_of_another_region_is_refused(on_roads):
    elsewhere = replace(DAY, depot=Site("depot", (10, 10)), customers=(Site("a", (10, 10.01)),))
    code, said = on_roads(elsewhere)
    assert code == 2 and "the depot is far from every road on the map" in said


@pytest.mark.parametrize("flags", [(), ("--osm", "m", "--osrm", "u"), ("--osm", "m", "--profile", "horse")])
def test_usage(capsys, flags):
    code, _, said = call(roads, capsys, *flags)
    assert code == 2 and ("choose car" if "horse" in flags else "either --osm FILE or --osrm URL") in said


def test_a_week_keeps_its_fields_and_its_homes_are_asked_for_once(on_roads):
    with stand_in(
        lambda request: asked.append(request.path) or send(request, grid_answer(request.path))
    ) as server:
        asked = []
        assert (
            on_roads(WEEK, "--osrm", server.url, "--traffic", 2)[0].instance.travel.source
            == "OSRM (traffic 2)"
        )
    assert [path.partition("?")[0].count(",") for path in asked] == [4]
    found = on_roads(WEEK)[0].instance
    assert (found.dates, found.technicians, found.set_aside) == (DATES, WEEK.technicians, WEEK.set_aside)
    assert found.distance(0, range(3, 8)) == pytest.approx([0.4] * 5, abs=0.001)


def test_a_replanned_day_gets_times_for_its_added_jobs_by_its_own_profile(on_roads):
    timed = on_roads(DAY, "--profile", "foot", "--traffic", 2)[0].instance
    added, history = Site("new", at(800, 0), 10), History(600, timed.technicians)
    found = on_roads(replace(timed, history=history, set_aside=(SetAside(added, UNMEASURED),)))[0].instance
    assert (found.customers, found.set_aside, found.history) == ((*JOBS, added), (), history)
    assert found.travel_time(0, 3) == pytest.approx(2 * 0.8 * 12, rel=0.01)
    assert on_roads(timed)[0].instance.travel.source == "OpenStreetMap (car)"


def test_a_day_with_nothing_left_to_do_keeps_its_empty_plan(on_roads):
    over = replace(DAY, customers=(), best_effort=True)
    front, said = on_roads(Front(over, (evaluate(over, [], []).solution,), "over"))
    assert ([plan.routes for plan in front.solutions], said) == ([()], "")
