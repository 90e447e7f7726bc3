import datetime
from dataclasses import replace

import pytest

from motsrpp.cli import replan
from motsrpp.model.solution import Front
from tests.cli.in_process import call, saved
from tests.replanning_support import on_matrices, plan_of, street_plan, week_plan
from tests.support import random_day, records, stream_of


@pytest.fixture
def plan(tmp_path):
    return saved(tmp_path / "plan.ndjson", stream_of(street_plan()))


def replanned(capsys, *words):
    code, out, err = call(replan, capsys, *words)
    (instance,) = records(out)
    assert code == 0
    return instance, err


def test_every_flag_reaches_the_instance(capsys, plan, tmp_path):
    added = saved(
        tmp_path / "new.csv", "id,x,y,profit,service,window,required\nf,5,5,70,20,10:00-11:00,yes\n"
    )
    news = [
        "--add",
        added,
        "--done",
        "d",
        "--failed",
        "a",
        "--cancel",
        "e",
        "--absent",
        "Bob",
        "--late",
        "Ann=10m",
    ]
    rest, err = replanned(
        capsys, plan, "--now", "9:20", "--tolerance", "1h", "--objectives", "changes,cost", *news
    )
    ann, bob = rest["technicians"]
    assert (err, ann["start"], bob["jobs"], rest["tolerance"]) == ("", 610, 0, 60)
    assert rest["objectives"] == ["changes", "cost"]
    assert [(job["id"], job.get("earliest")) for job in rest["customers"]] == [("c", None), ("f", 600)]
    assert {job["id"] for job in rest["set_aside"]} == {"a", "d", "e"}


@pytest.mark.parametrize(
    ("words", "first", "hint"),
    [
        (["--now", "08:30"], "2027-02-01", "taking 08:30 to be on 2027-02-01"),
        (["--now", "08:30", "--date", "2027-02-02"], "2027-02-02", ""),
        (["--now", "2027-02-02T08:30"], "2027-02-02", ""),
        (["--now", "2027-02-02 8:30 am", "--absent", "Ann=2027-02-04"], "2027-02-02", ""),
    ],
)
def test_the_day_of_a_week_is_given_or_said(capsys, tmp_path, words, first, hint):
    rest, err = replanned(capsys, saved(tmp_path / "week", stream_of(week_plan())), *words)
    assert (rest["dates"][0], rest["history"]["now"]) == (first, 510)
    assert hint in err and bool(err) == bool(hint)


def test_now_is_this_machines_time_and_date(capsys, tmp_path):
    yesterday = datetime.date.today() - datetime.timedelta(2)
    stale = saved(tmp_path / "stale", stream_of(street_plan(dates=(yesterday,))))
    assert f"the plan ends on {yesterday}" in call(replan, capsys, stale, "--now", "now")[2]


def test_a_new_place_on_roads_asks_for_them_again(capsys, tmp_path):
    roads = saved(
        tmp_path / "roads", stream_of(on_matrices(plan_of(random_day(1, 4, windows=0), {0: [1, 2]})))
    )
    added = saved(tmp_path / "new.csv", "id,lat,lon,profit\nf,37.4,-5.9,70\n")
    assert "run tsrpp-roads again" in replanned(capsys, roads, "--now", "08:20", "--add", added)[1]
    assert replanned(capsys, roads, "--now", "08:20")[1] == ""


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "required: --now"),
        (["--now", "soon"], "not a clear clock time"),
        (["--now", "2027-02-01"], "has no time of day"),
        (["--now", "2027-02-31 08:00"], "is not a date"),
        (["--now", "2027-02-01 08:00", "--date", "2027-02-02"], "give one of them"),
        (["--now", "9", "--late", "Ann"], "is not NAME=LENGTH"),
        (["--now", "9", "--late", "Ann=5", "--late", "ann=9"], "twice"),
        (["--now", "9", "--absent", "Cy"], "choose from Ann, Bob"),
        (["--now", "9", "--done", "z"], "no job has the id 'z'"),
        (["--now", "9", "--add", "missing.csv"], "cannot read"),
        (["--now", "9", "--objectives", "net"], "needs a rate"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(capsys, plan, words, message):
    before = plan.read_bytes()
    code, out, err = call(replan, capsys, plan, "-o", plan, *words)
    assert (code, out, err.count("\n"), plan.read_bytes()) == (2, "", 1, before) and message in err


def test_only_one_picked_plan_is_taken(capsys, tmp_path):
    one = street_plan()
    for blocks, message in (
        ([one, one], "several blocks"),
        ([Front(one.instance, one.solutions * 3, "front")], "a front of 3 plans; choose one with tsrpp-pick"),
        ([one.instance], "no plan yet"),
    ):
        code, _, err = call(replan, capsys, saved(tmp_path / "in", stream_of(*blocks)), "--now", "9")
        assert code == 2 and message in err


@pytest.mark.parametrize(
    ("now", "cells", "due"),
    [
        ("2027-02-01 11:00", "11:00-13:00,yes,,", "2027-02-01"),
        ("2027-02-02 11:00", ",,urgent,", "2027-02-02"),
        ("2027-02-01 11:00", ",,,", None),
        ("2027-02-01 11:00", ",yes,,2027-02-02", None),
        ("2027-02-01 13:30", "11:00-13:00,yes,,", None),
        ("2027-02-01 16:00", ",yes,,", None),
        ("2027-02-04 11:00", ",yes,,", None),
    ],
)
def test_an_added_emergency_is_for_today_while_that_can_be_meant(capsys, tmp_path, now, cells, due):
    week = week_plan()
    week = saved(tmp_path / "week", stream_of(replace(week, instance=replace(week.instance, shift=480))))
    added = saved(
        tmp_path / "new.csv", f"id,x,y,profit,service,window,required,urgency,date\nf,5,5,9,9,{cells}\n"
    )
    rest, err = replanned(capsys, week, "--now", now, "--add", added)
    assert (rest["customers"][-1]["id"], rest["customers"][-1].get("due")) == ("f", due)
    assert (f"taking f to be due on {due};" in err) if due else not err


def test_an_urgency_that_no_objective_weighs_gets_a_warning(capsys, plan, tmp_path):
    added = saved(tmp_path / "new.csv", "id,x,y,profit,service,urgency\nf,5,5,9,9,urgent\n")
    words = (plan, "--now", "9:00", "--add", added)
    assert replanned(capsys, *words)[1].endswith("or --objectives changes,profit,latency\n")
    assert not replanned(capsys, *words, "--objectives", "changes,profit,latency")[1]
