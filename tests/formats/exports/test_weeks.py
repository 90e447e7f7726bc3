import re
from dataclasses import replace
from itertools import pairwise

import gpxpy
import icalendar
import orjson
import pytest

from motsrpp.errors import InputError
from motsrpp.model.instance import Instance
from motsrpp.model.site import SetAside, Site, Window
from motsrpp.model.team import Break, Technician
from motsrpp.model.travel import Travel
from tests.export_support import exported, sheet_rows
from tests.line_plans import job, line, replanned, week_plan
from tests.osm_support import at, own_map_cache, town  # noqa: F401
from tests.replanning_support import found_in, plan_of, ruled_plans
from tests.rules_support import MONDAY

ICS = "ics --timezone UTC"


def events(text):
    calendar = icalendar.Calendar.from_ical(text)
    assert calendar.subcomponents and not [part.errors for part in calendar.walk() if part.errors]
    found = {str(event["SUMMARY"]): event for event in calendar.walk("VEVENT")}
    assert len({event["UID"] for event in found.values()}) == len(found)
    return found


def starts(text):
    return {name: f"{event.start:%d %H:%M} {event['STATUS']}" for name, event in events(text).items()}


def replacing(tmp_path, text):
    (tmp_path / "old.ics").write_bytes(text.encode())
    return f"--replaces {tmp_path}/old.ics"


def test_a_week_has_its_own_dates_and_breaks():
    assert starts(exported(f"{ICS} --technician Ana", week_plan())) == {
        "a (Ana)": "01 08:10 CONFIRMED",
        "d (Ana)": "02 08:10 CONFIRMED",
        "Break (Ana)": "02 09:10 CONFIRMED",
        "e (Ana)": "02 09:30 CONFIRMED",
    }
    rows = [row for row in sheet_rows(exported("csv", week_plan())) if row["kind"] == "job"]
    assert [(row["date"], row["id"]) for row in rows] == [
        *(("2027-02-01", name) for name in "abc"),
        *(("2027-02-02", name) for name in "de"),
    ]
    assert len(events(exported(f"{ICS} --date 2027-02-01", week_plan()))) == 6
    with pytest.raises(InputError, match="the plan is for 2027-02-01 to 2027-02-02; remove --date"):
        exported(f"{ICS} --date 2027-02-03", week_plan())


def test_a_replanned_day_is_whole_and_an_absent_technician_is_cleared(tmp_path):
    old = replacing(tmp_path, exported(f"{ICS} --technician Bo", week_plan()))
    noon = replanned(week_plan(), 545, done=["b"], absent=["Bo"])
    assert starts(exported(f"{ICS} --technician Bo {old}", noon)) == {
        "b (Bo)": "01 08:10 CONFIRMED",
        "c (Bo)": "01 09:10 CANCELLED",
    }
    states = {row["id"]: row["state"] for row in sheet_rows(exported("csv", noon)) if row["kind"] == "job"}
    assert states == {"a": "under way", "b": "done", "d": "planned", "e": "planned"}
    assert [(row["id"], row["change"]) for row in sheet_rows(exported("changes", noon))] == [("c", "dropped")]


def test_an_empty_calendar_has_a_component_and_can_be_replaced(tmp_path):
    empty = exported(ICS, plan_of(line(job("a"), best_effort=True), {}))
    assert events(empty) == {}
    assert len(events(exported(f"{ICS} {replacing(tmp_path, empty)}", week_plan()))) == 6


@pytest.mark.parametrize("marked", [True, False])
def test_another_dates_calendar_is_never_cancelled(tmp_path, monkeypatch, marked):
    plan = plan_of(line(job("a"), job("b")), {0: [1, 2]})
    text = exported(f"{ICS} --date 2027-02-05", plan)
    old = replacing(tmp_path, text if marked else re.sub("X-MOTSRPP-DAY.*\n", "", text))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1801440000")  # 1 February 2027
    assert starts(exported(f"{ICS} {old}", plan_of(plan.instance, {0: [2]}))) == {
        "b": "05 08:10 CONFIRMED",
        "a": "05 08:10 CANCELLED",
    }
    for flags, other in (("--date 2027-02-04", plan), ("", week_plan())):
        with pytest.raises(InputError, match="is for 2027-02-05, and this plan for 2027-02-0"):
            exported(f"{ICS} {old} {flags}", other)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1802440000")
    with pytest.raises(InputError, match="or --date 2027-02-05"):
        exported(f"{ICS} {old}", plan)


def test_an_unmarked_night_belongs_to_the_day_that_it_began(tmp_path):
    plan = plan_of(line(job("a", earliest=1500), job("b"), start=1320, dates=(MONDAY,)), {0: [1, 2]})
    old = replacing(tmp_path, re.sub("X-MOTSRPP-DAY.*\n", "", exported(ICS, plan)))
    assert starts(exported(f"{ICS} {old}", plan_of(plan.instance, {0: [1]})))["b"] == "02 02:00 CANCELLED"


def test_a_day_replaces_only_its_own_part_of_a_week_and_keeps_finished_visits(tmp_path, capsys):
    old = replacing(tmp_path, exported(ICS, week_plan()))
    aside = (SetAside(job("b"), "finished"), SetAside(job("c"), "cancelled"))
    monday = plan_of(line(job("a"), dates=(MONDAY,), set_aside=aside), {0: [1]})
    assert starts(exported(f"{ICS} {old}", monday)) == {
        "a": "01 08:10 CONFIRMED",
        "c (Bo)": "01 09:10 CANCELLED",
    }
    assert "also has 2027-02-02, which this plan leaves as it is" in capsys.readouterr().err


def test_row_numbers_do_not_pass_a_uid_to_another_customer():
    def uids(*customers):
        jobs = [job(str(row), x, extra={"who": who}) for row, (x, who) in enumerate(customers, 1)]
        text = exported(ICS, plan_of(line(*jobs, dates=(MONDAY,)), {0: list(range(1, len(jobs) + 1))}))
        return {event["DESCRIPTION"][-1]: event["UID"] for event in events(text).values()}

    customers = [(10, "A"), (20, "B"), (30, "C"), (30, "D")]
    assert uids(*customers[1:]).items() < uids(*customers).items()


def test_the_users_own_ids_keep_their_uids_when_a_place_is_corrected():
    def uid(x):
        return events(exported(ICS, plan_of(line(job("4711", x), dates=(MONDAY,)), {0: [1]})))["4711"]["UID"]

    assert uid(10) == uid(20)


def test_a_flexible_departure_a_pace_and_the_window_used():
    twice = job("a", windows=(Window(480, 485), Window(600, 660)))
    day = line(twice, flexible_start=True, technicians=(Technician("Ana", pace=0.5),))
    home, visit, _ = sheet_rows(exported("csv", plan_of(day, {0: [1]})))
    assert (home["departure"], visit["service"], visit["earliest"]) == ("09:50", "30", "10:00")
    assert visit["windows"] == "08:00-08:05, 10:00-11:00"


def test_own_hours_and_several_windows_stay_on_the_wall_clock_in_a_week(capsys):
    spring = MONDAY.replace(2027, 3, 28)
    dates = (spring.replace(day=27), spring)
    jobs = [job(name, windows=(Window(0, 5), Window(300, 310))) for name in "ab"]
    team = tuple(Technician("Ana", date=date, rest=Break(10, 360, 370), finish=385) for date in dates)
    text = exported(
        "ics --timezone Europe/Madrid",
        plan_of(line(*jobs, start=0, dates=dates, technicians=team), {0: [1], 1: [2]}),
    )
    assert re.findall(r"DTSTART:202703(\d\dT\d{4})", text) == ["27T0400", "28T0300"]
    assert not capsys.readouterr().err


def test_the_short_sheet_and_the_calendar_give_the_whole_address():
    extra = {
        "note": "dog",
        "street": "Elm St",
        "number": "4",
        "city": "Troy",
        "Customer": "A",
        "Tel": "555 0100",
    }
    day = line(job("a", earliest=600, extra=extra), job("b", 20), rest=Break(15, 660, 670))
    plan = plan_of(day, {0: [1, 2]})
    assert exported("csv --short", plan)[1:].splitlines() == [
        "start,id,name,address,phone,window,end,note",
        "09:50,,(leave),,,,,",
        '10:00,a,A,"4 Elm St, Troy",555 0100,from 10:00,11:00,dog',
        "11:00,,(break),,,,11:15,",
        '11:25,b,,"20, 0",,,12:25,',
    ]
    event = events(exported(ICS, plan))["a A"]
    assert event["LOCATION"] == "4 Elm St, Troy" and "leave at: 09:50" in event["DESCRIPTION"]


def test_maps_follow_the_roads_of_a_file(tmp_path, capsys):
    jobs = (Site("near", at(400, 400)), Site("far", at(9000, 0)))
    day = Instance(
        "town", Site("depot", at(0, 0)), jobs, Travel("great-circle"), geographic=True, dates=(MONDAY,)
    )
    plan, flag = plan_of(day, {0: [1]}), f"--osm {town(tmp_path)}"
    route = orjson.loads(exported(f"geojson {flag}", plan))["features"][0]
    points = route["geometry"]["coordinates"]
    assert len(points) > 4 and all(
        a == pytest.approx(c, abs=2e-6) or b == pytest.approx(d, abs=2e-6)
        for (a, b), (c, d) in pairwise(points)
    )
    assert "OpenStreetMap" in route["properties"]["attribution"] and not capsys.readouterr().err
    (track,) = gpxpy.parse(exported(f"gpx {flag}", plan)).tracks
    assert (track.name, len(track.segments[0].points)) == ("town 2027-02-01", len(points))
    exported(f"gpx {flag}", plan_of(day, {0: [1, 2]}))
    assert "no road from near to far, far to depot" in capsys.readouterr().err
    assert gpxpy.parse(exported(f"gpx {flag}", plan_of(replace(day, best_effort=True), {}))).tracks == []


def test_sheets_and_calendars_agree_with_the_evaluator_under_any_rules():
    for rng, plan in ruled_plans(range(15)):
        found, instance = found_in(plan), plan.instance
        visits = [
            visit for day in found.schedules for visit in day.visits if 1 <= visit.node <= instance.size
        ]
        times = {
            str(visit.node): "{:02}:{:02}".format(*divmod(int(480.5 + visit.start), 60)) for visit in visits
        }
        for shown in (plan, replanned(plan, rng.randrange(480, 800))):
            for flags in ("csv", "csv --short"):
                rows = [row for row in sheet_rows(exported(flags, shown)) if row["id"].isdigit()]
                assert {row["id"] for row in rows} == times.keys()
                assert shown is not plan or {row["id"]: row["start"] for row in rows} == times
            calendar = icalendar.Calendar.from_ical(exported(ICS, shown)).walk("VEVENT")
            listed = {one["SUMMARY"].split()[0]: f"{one.start:%H:%M}" for one in calendar}
            assert {name: listed[name] for name in times} == {row["id"]: row["start"] for row in rows}
