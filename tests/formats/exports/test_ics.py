import re
import uuid
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest

from motsrpp.errors import InputError
from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import Site
from tests.export_support import HOSTILE, day_plan, exported, hostile_plan, plan_of
from tests.osrm_support import monaco_day
from tests.support import stream_of, succeed, worked_example

MADRID = ZoneInfo("Europe/Madrid")
SPRING, AUTUMN = "2026-03-29", "2026-10-25"


def ics(front, flags="", date="2026-06-01"):
    return exported(f"ics --date {date} --timezone Europe/Madrid {flags}", front)


def events_of(text):
    events = icalendar.Calendar.from_ical(text).walk("VEVENT")
    assert not [event.errors for event in events if event.errors]
    assert len({event["UID"] for event in events}) == len(events)
    return {str(event["SUMMARY"]): event for event in events}


def wall(moment):
    return f"{moment.astimezone(MADRID):%H:%M}"


def on_the_spot(start, *rules):
    """A plan of jobs at the depot, so that only their own times count."""
    day = monaco_day(1, start=start)
    jobs = tuple(Site(name, day.depot.at, 1, **rule) for name, rule in zip("abc", rules, strict=False))
    return plan_of(replace(day, customers=jobs), range(1, len(jobs) + 1))


def test_each_visit_and_the_break_is_an_event_at_its_time():
    front = day_plan()
    day, events = front.instance, events_of(ics(front))
    assert set(events) == {"J004", "J002", "J007", "J001", "J005", "Break"}
    assert events["Break"].duration == timedelta(minutes=30)
    for visit in evaluate(day, front.solutions[0].routes).schedules[0].visits[:-1]:
        site = day.nodes[visit.node]
        event = events[site.id]
        assert event.start == datetime(2026, 6, 1, 8, tzinfo=MADRID) + timedelta(minutes=round(visit.start))
        assert event.duration == timedelta(minutes=site.service)
        assert (event["GEO"].latitude, event["GEO"].longitude) == site.at


@pytest.mark.parametrize(
    ("date", "start", "times"),
    [
        (SPRING, 480, ["08:00", "10:00", "12:00"]),
        (AUTUMN, 480, ["08:00", "10:00", "12:00"]),
        (SPRING, 60, ["01:00", "04:00", "06:00"]),
        (AUTUMN, 90, ["01:30", "02:30", "04:30"]),
        (SPRING, 150, ["03:30", "05:30", "07:30"]),
        ("2026-03-28", 23 * 60, ["23:00", "01:00", "04:00"]),
    ],
)
def test_work_keeps_its_length_across_a_clock_change(date, start, times):
    first, second = events_of(ics(on_the_spot(start, {"service": 120}, {"service": 120}), date=date)).values()
    assert [wall(moment) for moment in (first.start, second.start, second.end)] == times
    assert first.end == second.start and first.duration == second.duration == timedelta(hours=2)


@pytest.mark.parametrize("date", [SPRING, AUTUMN])
def test_a_window_stays_on_the_wall_clock(date, capsys):
    front = on_the_spot(60, {"service": 30, "earliest": 300, "latest": 310})
    assert wall(events_of(ics(front, date=date))["a"].start) == "05:00" and not capsys.readouterr().err


def test_a_window_that_the_lost_hour_breaks_gets_a_warning(capsys):
    events = events_of(ics(on_the_spot(60, {"service": 150}, {"latest": 240}), date=SPRING))
    assert "starts b late by 30" in capsys.readouterr().err
    assert "DTEND" not in events["b"]  # an end must be later than its start


def test_a_new_plan_of_the_day_updates_the_same_events(monkeypatch):
    front = day_plan()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1780000000")
    old = events_of(ics(front))["J002"]
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1780000060")
    new = events_of(ics(plan_of(replace(front.instance, name="noon").without({1: None}), [1])))["J002"]
    assert new["UID"] == old["UID"] and new.start != old.start
    assert new["SEQUENCE"] > old["SEQUENCE"] and new["DTSTAMP"].dt > old["DTSTAMP"].dt
    for other in (ics(front, date="2026-06-02"), ics(front, "--calendar van-2")):
        assert events_of(other)["J002"]["UID"] != old["UID"]


def test_replaces_cancels_dropped_visits_but_not_finished_ones(tmp_path):
    morning = on_the_spot(480, {"service": 60}, {"service": 60}, {"service": 60})
    (tmp_path / "old.ics").write_bytes(ics(morning).encode())
    old = events_of(ics(morning))
    # At 09:30, a is done, b was missed and is still open, c is withdrawn, and d is new.
    b = morning.instance.customers[1]
    later = replace(morning.instance, start=570, customers=(b, replace(b, id="d")))
    new = events_of(ics(plan_of(later, [2]), f"--replaces {tmp_path}/old.ics"))
    assert {name: event["STATUS"] for name, event in new.items()} == {
        "d": "CONFIRMED",
        "b": "CANCELLED",
        "c": "CANCELLED",
    }
    assert (new["c"]["UID"], new["c"].start) == (old["c"]["UID"], old["c"].start)


def test_replaces_outranks_a_file_from_a_faster_clock(tmp_path):
    (tmp_path / "old.ics").write_bytes(
        re.sub(r"SEQUENCE:\d+", "SEQUENCE:2000000000", ics(day_plan())).encode()
    )
    assert events_of(ics(day_plan(), f"--replaces {tmp_path}/old.ics"))["J002"]["SEQUENCE"] == 2000000001


@pytest.mark.parametrize(("old", "new"), [("END:VCALENDAR", ""), ("motsrpp", "other"), ("SEQUENCE:", "S:")])
def test_replaces_refuses_any_other_file(tmp_path, old, new):
    (tmp_path / "old.ics").write_bytes(ics(day_plan()).replace(old, new).encode())
    with pytest.raises(InputError, match=r"old\.ics: not a whole calendar"):
        ics(day_plan(), f"--replaces {tmp_path}/old.ics")


def test_hostile_text_stays_in_its_property():
    text = ics(hostile_plan())
    assert all(len(line.encode()) <= 75 and "\n" not in line for line in text.split("\r\n"))
    spelt = {
        HOSTILE[1]: "two\nlines\nEND:VEVENT\nthree",
        HOSTILE[5]: "\\x1b[2J\\x07\\x9b31m\u202e",
        HOSTILE[6]: "null\\x00\\x0b\uffff",
    }
    titles = [f"{spelt.get(name, name)} {spelt.get(name, name)}" for name in HOSTILE]
    titles[1] = f"{spelt[HOSTILE[1]]} two, lines, END:VEVENT, three"  # a name is on one line
    assert list(events_of(text)) == titles


def test_the_defaults_are_today_in_the_computers_zone():
    env = {"TZ": "JST-9", "SOURCE_DATE_EPOCH": "1780261200"}  # 21:00 UTC on 31 May 2026
    text = succeed("tsrpp-export --format ics", stream_of(on_the_spot(480, {})), env=env)
    assert events_of(text)["a"].start == datetime(2026, 6, 1, 8, tzinfo=ZoneInfo("Asia/Tokyo"))


@pytest.mark.parametrize(
    ("front", "flags", "words"),
    [
        (plan_of(worked_example(), [1]), "", "give tsrpp-gen a --start"),
        (day_plan(), "--date 01/06/2026", "write YYYY-MM-DD"),
        (day_plan(), "--timezone lisbon", "such as Europe/Lisbon"),
        (day_plan(), "--timezone Europe", "not a time zone"),
        (on_the_spot(480, {"service": 1e11}), "", "off the calendar"),
    ],
)
def test_refusals(front, flags, words):
    with pytest.raises(InputError, match=words):
        ics(front, flags)


def numbered(*places, ids=None):
    """A plan of the jobs at these places of the example day, with ids that count up from 1."""
    day = monaco_day(3, start=480)
    ids = ids or range(1, len(places) + 1)
    jobs = tuple(Site(str(n), day.nodes[place].at, 1, 30) for n, place in zip(ids, places, strict=True))
    return plan_of(replace(day, customers=jobs), range(1, len(jobs) + 1))


def uid_by_id(job):
    return str(uuid.uuid5(uuid.UUID("6f0f5c1e-52b7-4d0a-9c63-1b7d3a84e2c9"), f"2026-06-01 job 0  {job}"))


def statuses(text):
    return {str(event["UID"]): event["STATUS"] for event in icalendar.Calendar.from_ical(text).walk("VEVENT")}


def test_a_calendar_with_uids_from_the_ids_is_updated_in_place(tmp_path):
    text, file = re.sub("X-MOTSRPP-DAY.*\n", "", ics(numbered(1, 2, 3))), tmp_path / "day.ics"
    for job, event in events_of(text).items():
        text = text.replace(event["UID"], uid_by_id(job))
    for _ in range(2):
        file.write_bytes(text.encode())
        text = ics(numbered(1, 2, 3), f"--replaces {file}")
        assert statuses(text) == {uid_by_id(job): "CONFIRMED" for job in "123"}
    # With the second row deleted, its number passes to the third customer, but its event must not.
    after = statuses(ics(numbered(1, 3), f"--replaces {file}"))
    assert [after.pop(uid_by_id(job)) for job in "123"] == ["CONFIRMED", "CANCELLED", "CANCELLED"]
    assert list(after.values()) == ["CONFIRMED"]


def test_small_ids_that_are_no_row_numbers_make_the_uids():
    assert set(statuses(ics(numbered(1, 2, 3, ids=(7, 12, 15))))) == set(map(uid_by_id, (7, 12, 15)))
