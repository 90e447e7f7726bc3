import fcntl
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import icalendar
import pytest

from tests.examples.warm_commands import warm_commands
from tests.export_support import sheet_rows
from tests.osrm_support import send, stand_in
from tests.support import ROOT, records, shell

HEADER = "id,lat,lon,profit,service\n"
FILES = {
    "itinerary.txt",
    "report.html",
    "plan.csv",
    "plan.ics",
    "unserved.csv",
    "plan.ndjson",
    "front.ndjson",
}
MONDAY, TUESDAY, THURSDAY = "2026-06-01", "2026-06-02", "2026-06-04"
# A shift has room for one job, so the richest is served and the rest are left over.
FLAGS = ["--depot", "37.389,-5.984", "--shift", "90m"]


def cron(folder, date, rows, *flags, **settings):
    """Run the script in an empty environment. `rows` are the profits by id, or the list's own text."""
    if isinstance(rows, dict):
        rows = "".join(f"{job},37.39,-5.99,{profit},60\n" for job, profit in rows.items())
    jobs = folder.parent / "job list.csv"
    jobs.write_text(HEADER + rows)
    return script(date, jobs, folder, *FLAGS, *flags, **settings)


def script(date, *arguments, **settings):
    settings = {"TSRPP_BIN": os.environ["TSRPP_BIN"], "TSRPP_DATE": date, "TSRPP_EFFORT": 0.1} | settings
    words = [f"{name}={value}" for name, value in settings.items()]
    command = ["env", "-i", *words, ROOT / "examples/cron.sh", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def planned(folder, date, rows, *flags, **settings):
    """The ids served and left over by a run that must succeed in silence."""
    done = cron(folder, date, rows, *flags, **settings)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert os.readlink(folder / "latest") == date
    plan = folder / date / "plan.csv"
    served = [row["id"] for row in sheet_rows(plan.read_text("utf-8"))][1:-1] if plan.exists() else []
    left = (folder / date / "unserved.csv").read_text("utf-8").splitlines()[1:]
    return served, sorted(line.split(",")[0] for line in left)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module", autouse=True)
def commands():
    with warm_commands() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("TSRPP_BIN", folder)
        yield


@pytest.fixture(scope="module")
def first_day(tmp_path_factory):
    """This one is planned by the commands as they are installed."""
    folder = tmp_path_factory.mktemp("cron") / "plans"
    jobs, installed = {"a": 30, "b": 20, "c": 10}, Path(sys.executable).parent
    assert planned(folder, MONDAY, jobs, TSRPP_BIN=installed) == (["a"], ["b", "c"])
    return folder


@pytest.fixture
def plans(first_day, tmp_path):
    return shutil.copytree(first_day, tmp_path / "the plans", symlinks=True)


def test_a_day_has_all_its_files(plans):
    assert {path.name for path in (plans / "latest").iterdir()} == FILES
    assert "08:0" in (plans / "latest/itinerary.txt").read_text()


def test_jobs_are_carried_over_a_skipped_day_and_a_second_run(plans):
    assert planned(plans, THURSDAY, {"d": 15}) == (["b"], ["c", "d"])
    assert planned(plans, THURSDAY, {"d": 15, "e": 99}) == (["e"], ["b", "c", "d"])
    events = icalendar.Calendar.from_ical((plans / "latest/plan.ics").read_bytes()).walk("VEVENT")
    assert {event["SUMMARY"]: event["STATUS"] for event in events} == {"e": "CONFIRMED", "b": "CANCELLED"}
    assert len(list((plans / ".runs").iterdir())) == 2


@pytest.mark.parametrize(("team", "start"), [("name,start\nAna,06:30\n", "06:30"), ("name\nAna\n", "08:00")])
def test_a_team_keeps_its_own_hours(tmp_path, team, start):
    (tmp_path / "team.csv").write_text(team)
    planned(tmp_path / "plans", MONDAY, "a,37.39,-5.99,50,30\n", "--technicians", str(tmp_path / "team.csv"))
    first = sheet_rows((tmp_path / "plans/latest/plan.csv").read_text())[0]
    assert (first["technician"], first["departure"]) == ("Ana", start)


def test_a_first_day_without_jobs_is_published(tmp_path):
    assert planned(tmp_path / "plans", MONDAY, "") == ([], [])
    assert "No jobs" in (tmp_path / "plans/latest/itinerary.txt").read_text()
    assert planned(tmp_path / "plans", TUESDAY, "") == ([], [])


def test_a_day_of_only_jobs_outside_the_area_loses_none(plans, tmp_path):
    area = tmp_path / "the area.geojson"
    area.write_text(
        '{"type":"Polygon","coordinates":[[[-5.985,37],[-5,37],[-5,38],[-5.985,38],[-5.985,37]]]}'
    )
    assert planned(plans, TUESDAY, {"d": 5}, "--area", area, "--speed", "20") == ([], ["b", "c", "d"])


@pytest.mark.parametrize(
    ("date", "rows", "flags", "code", "words"),
    [
        (TUESDAY, "d,north,-5.99,5,60\n", [], 2, "row 2"),
        (MONDAY, {"d": 5, "e": 5}, ["--require-all"], 1, "required"),
        ("2026-05-31", {"d": 5}, [], 2, "is planned already"),
        ("../x", {"d": 5}, [], 2, "YYYY-MM-DD"),
    ],
)
def test_a_failed_run_changes_nothing(plans, date, rows, flags, code, words):
    before = contents(plans)
    done = cron(plans, date, rows, *flags)
    assert done.returncode == code and words in done.stderr
    assert contents(plans) == before


def test_a_failed_road_server_changes_nothing(plans):
    before = contents(plans)
    with stand_in(lambda request: send(request, b"", 404)) as server:
        assert cron(plans, TUESDAY, {"d": 5}, TSRPP_OSRM=server.url).returncode == 3
    assert contents(plans) == before


def test_a_second_run_leaves_the_first_alone(plans):
    (plans / ".draft").mkdir()
    with open(plans / ".lock") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert cron(plans, TUESDAY, {"d": 5}).returncode == 75
    assert (plans / ".draft").exists() and not (plans / TUESDAY).exists()


def ids_in(path, kind=None):
    return [row["id"] for row in sheet_rows(path.read_text("utf-8")) if kind in (None, row.get("kind"))]


def events_in(path):
    events = icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    return {event["SUMMARY"].split()[0]: event["STATUS"] for event in events}


def test_no_job_is_lost_in_a_week_of_trouble(tmp_path):
    """Two vans have room for four jobs a day, and five or more come in, so some must always wait."""
    folder, team, extra = tmp_path / "plans", tmp_path / "team.csv", tmp_path / "emergency.csv"
    team.write_text("name,start,finish\nEast van,08:00,10:30\nO'Neil/2,08:00,10:30\n")
    flags = ["--technicians", team, "--shift", "3h", "--max-age", "2d", "--best-effort"]
    known, done, cancelled = set(), [], set()

    def account(run):
        assert run.returncode == 0, run.stderr
        (plan,) = records((folder / "latest/plan.ndjson").read_text("utf-8"), "instance")
        failed = {
            stop["job"]["id"]
            for stop in plan.get("history", {}).get("stops", [])
            if stop["state"] == "failed"
        }
        today = [job for job in ids_in(folder / "latest/plan.csv", "job") if job not in failed]
        assert sorted([*done, *cancelled, *today, *ids_in(folder / "latest/unserved.csv")]) == sorted(known)
        return today

    for date in (MONDAY, TUESDAY, THURSDAY):
        jobs = {f"{date}-{number}": 100 + number for number in range(4)} | {f"{date}-recall": 1}
        known |= set(jobs)
        today = account(cron(folder, date, jobs, *flags))
        if date == MONDAY:
            east = set(events_in(folder / "latest/technicians/East-van.ics"))
            extra.write_text(HEADER.replace("\n", ",required\n") + "flood,37.39,-5.99,5,20,yes\n")
            known.add("flood")
            news = ["--now", "08:00", "--absent", "East van", "--add", extra]
            today = account(script(date, "--replan", folder, *news))
            assert "flood" in today and east <= set(ids_in(folder / "latest/changes.csv"))
            assert events_in(folder / "latest/technicians/East-van.ics") == dict.fromkeys(east, "CANCELLED")
            assert "flood" in (folder / "latest/technicians/O-Neil-2.txt").read_text("utf-8")
            cancelled.add(today[-1])
            today = account(
                script(
                    date, "--replan", folder, "--now", "08:10", "--failed", today[0], "--cancel", today[-1]
                )
            )
        done += today
    assert f"{MONDAY}-recall" in done, "once it is due, it comes before the richer jobs of the day"
    assert len(list((folder / ".runs").iterdir())) == 3


def test_the_later_days_of_a_longer_plan_are_carried(tmp_path):
    served, left = planned(tmp_path / "plans", MONDAY, {"a": 30, "b": 20, "c": 10}, "--days", "2")
    monday = served[0]
    assert left == ["c"]
    served, left = planned(tmp_path / "plans", TUESDAY, "")
    assert sorted([monday, *served, *left]) == ["a", "b", "c"]


def test_a_failed_re_plan_changes_nothing_and_a_re_plan_is_not_forgotten(plans, tmp_path):
    before = contents(plans)
    done = script(MONDAY, "--replan", plans, "--now", "08:30", "--cancel", "z")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and contents(plans) == before
    assert script(MONDAY, "--replan", tmp_path / "none").returncode == 2 and not (tmp_path / "none").exists()
    (plans / "latest/changes.csv").touch()
    assert "has been re-planned" in cron(plans, MONDAY, {"d": 5}).stderr


def test_a_re_plan_names_what_the_published_plan_misses(plans, tmp_path):
    (tmp_path / "new.csv").write_text(HEADER.replace("\n", ",required\n") + "flood,37.39,-5.99,5,60,yes\n")
    done = script(MONDAY, "--replan", plans, "--now", "08:30", "--add", tmp_path / "new.csv")
    assert (done.returncode, done.stderr) == (0, "Required, but not served: flood. See itinerary.txt.\n")


def test_the_ci_script_fails_only_below_the_floor():
    def gate(least):
        return shell(f"TSRPP_EFFORT=0.1 {shlex.quote(str(ROOT))}/examples/ci.sh {least} --random 12")

    failed = gate(1)
    reached = records(failed.stdout)[0]["hypervolume"]
    assert failed.returncode == 1 and "hypervolume" in failed.stderr and 0 < reached < 1
    assert gate(reached * 0.999).returncode == 0
