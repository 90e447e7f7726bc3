from dataclasses import replace

import gpxpy
import icalendar
import orjson
import pytest
import vrplib

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.analysis.choice import Request
from motsrpp.errors import InputError
from motsrpp.formats.times import clock_text
from tests.export_support import exported, sheet_rows
from tests.formats.exports.test_unserved import read_back
from tests.team_plans import UNCERTAIN, evaluated, open_vrp, team_day, team_plan

DAY = team_day(1, travel=UNCERTAIN)
ROUTES = {1: [3, 1], 2: [2, 5]}
PLAN, FOUND = team_plan(DAY, ROUTES), evaluated(DAY, ROUTES)
ICS = "ics --date 2026-06-01 --timezone UTC"


def events_of(text):
    return {str(event["UID"]): event for event in icalendar.Calendar.from_ical(text).walk("VEVENT")}


def test_a_sheet_names_each_technician_and_starts_at_their_place_and_hour():
    rows = sheet_rows(exported("csv", PLAN))
    assert [(row["technician"], row["id"]) for row in rows] == [
        *(("Bo", place) for place in ("Bo's home", "J003", "J001", "Bo's home")),
        *(("Cy", place) for place in ("Cy's home", "J002", "J005", "store")),
    ]
    assert (rows[0]["departure"], rows[4]["departure"]) == ("10:00", "09:00")
    assert (rows[1]["demand"], rows[1]["skills"]) == (str(DAY.nodes[3].demand), ",".join(DAY.nodes[3].skills))
    ends = arrival_ranges(DAY, FOUND.schedules[1])[0]
    assert [rows[5]["arrival_from"], rows[5]["arrival_to"]] == [clock_text(480 + end) for end in ends]
    assert sheet_rows(exported("csv --technician Cy", PLAN)) == rows[4:]


def test_maps_have_a_route_each():
    lines = [feature["properties"] for feature in orjson.loads(exported("geojson", PLAN))["features"][:2]]
    assert [(line["technician"], line["duration"]) for line in lines] == [
        (name, pytest.approx(day.duration)) for name, day in zip(("Bo", "Cy"), FOUND.schedules, strict=True)
    ]
    routes = gpxpy.parse(exported("gpx", PLAN)).routes
    assert [(route.name, route.points[0].latitude) for route in routes] == [
        ("day-1 Bo", 37.43),
        ("day-1 Cy", 37.34),
    ]
    assert [route.name for route in gpxpy.parse(exported("gpx --technician Cy", PLAN)).routes] == ["day-1 Cy"]


def test_an_idle_technician_gets_empty_files_and_an_unknown_one_an_error():
    assert exported("csv --technician Ana", PLAN).splitlines() == exported("csv", PLAN).splitlines()[:1]
    assert orjson.loads(exported("geojson --technician Ana", PLAN))["features"] == []
    assert gpxpy.parse(exported("gpx --technician Ana", PLAN)).routes == []
    assert events_of(exported(f"{ICS} --technician Ana", PLAN)) == {}
    with pytest.raises(InputError, match="choose from Ana, Bo, Cy"):
        exported("csv --technician Di", PLAN)
    with pytest.raises(InputError, match="only for"):
        exported("unserved --technician Bo", PLAN)


def test_a_job_keeps_its_event_when_it_changes_hands(tmp_path):
    earlier = exported(f"{ICS} --technician Bo", PLAN)
    (tmp_path / "bo.ics").write_text(earlier)
    (uid,) = [uid for uid, event in events_of(earlier).items() if event["SUMMARY"] == "J003 (Bo)"]
    moved = team_plan(DAY, {0: [3], 2: [2]})
    assert events_of(exported(ICS, moved))[uid]["SUMMARY"] == "J003 (Ana)"
    now = events_of(exported(f"{ICS} --technician Bo --replaces {tmp_path / 'bo.ics'}", moved))
    assert uid in now and {str(event["STATUS"]) for event in now.values()} == {"CANCELLED"}


def test_a_later_start_stays_on_the_wall_clock_when_that_changes():
    jobs = tuple(replace(job, earliest=None, latest=None) for job in DAY.customers)
    plan = team_plan(replace(DAY, customers=jobs, start=0, rest=None), {1: [3]})
    usual, changed = (
        next(iter(events_of(exported(f"ics --date {date} --timezone Europe/Madrid", plan)).values()))
        for date in ("2026-03-30", "2026-03-29")
    )
    assert changed["DTSTART"].dt.time() == usual["DTSTART"].dt.time()
    assert changed["DESCRIPTION"] == usual["DESCRIPTION"] and "9 days in 10: 10:" in usual["DESCRIPTION"]


def test_vrplib_keeps_a_line_for_the_idle_only_where_technicians_differ(tmp_path):
    def read(plan):
        (tmp_path / "plan.sol").write_text(exported("vrplib", plan))
        return vrplib.read_solution(tmp_path / "plan.sol")

    assert read(PLAN)["routes"] == [[], [3, 1], [2, 5]]
    found = read(team_plan(open_vrp(1, 3), {1: [2], 3: [3, 1]}))
    assert (found["routes"], found["vehicles"]) == ([[2], [3, 1]], 2)


def test_unserved_jobs_keep_their_demand_and_skills(tmp_path):
    left = [job for node, job in enumerate(DAY.customers, 1) if node not in (1, 2, 3, 5)]
    assert any(len(job.skills) > 1 for job in left)
    rows = sheet_rows(exported("unserved", PLAN))
    assert [(row["demand"], row["skills"]) for row in rows] == [
        (str(job.demand), ",".join(job.skills)) for job in left
    ]
    (tmp_path / "team.csv").write_text("name,skills\nAna,gas;electric\n")
    assert read_back(PLAN, capacity=10, technicians=str(tmp_path / "team.csv")) == left


def test_a_demand_that_today_ignored_is_there_for_tomorrow():
    day = team_day(1, customers=(replace(DAY.nodes[1], demand=0, skills=(), extra={"demand": "4"}),))
    assert read_back(day, capacity=10)[0].demand == 4


def test_reasons_follow_the_picked_shift_and_replace_carried_ones():
    jobs = [
        replace(job, skills=(), earliest=None, latest=None, extra={"left_out_because": "old"})
        for job in DAY.customers
    ]
    plan = team_plan(replace(DAY, customers=tuple(jobs)), {0: [1]})
    plan = replace(plan, stages=(Request(shift=15).stage(DAY),))
    rows = sheet_rows(exported("unserved --reasons", plan))
    assert all("over the shift of 15m" in row["left_out_because"] for row in rows)
    assert "old" not in exported("unserved", plan)
    with pytest.raises(InputError, match="needs a plan"):
        exported("unserved --reasons", DAY)
