import time

import pytest

from motsrpp.cli.gen import build_parser
from motsrpp.cli.shared.day import apply_day_flags, read_day
from motsrpp.errors import InputError
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.team import Break
from tests.formats.jobs.lists import CLEAN, day, ids
from tests.support import ROOT, records, shell, stream_of, succeed, worked_example


def flags(text):
    return build_parser().parse_intermixed_args(text.split())


def test_every_rule_reaches_the_stream():
    script = (
        "tsrpp-gen jobs.csv --depot 37.389,-5.984 --end 37.4,-6 --start 8am --shift 7h30 --skip J001,J002 "
        "--break 30m@12:00-14:00 --area area.geojson --detour 1.4 --speed 25"
    )
    (found,) = records(succeed(script, cwd=ROOT / "examples"))
    assert (found["start"], found["limits"], found["end"]["lon"]) == (480, {"shift": 450}, -6)
    assert found["break"] == {"length": 30, "earliest": 720, "latest": 840}
    assert (found["travel"]["detour"], found["travel"]["speed"]) == (1.4, 25)
    assert (len(found["customers"]), len(found["set_aside"])) == (92, 9)


def test_each_bad_row_gets_a_line():
    done = shell("tsrpp-gen --depot 37.4,-5.9 --start 8:00", CLEAN + "B,37.4,,5\nC,37.4,-5.9,lots\n")
    assert (done.returncode, done.stdout) == (2, "")
    assert [line[:23] for line in done.stderr.splitlines()] == [f"tsrpp-gen: stdin: row {n}" for n in (4, 5)]


def test_a_place_may_begin_with_a_minus():
    args = flags("--depot -33.9,18.4 --end -.5,18 --accept-far")
    instance = read_day("-", b"id,lat,lon,profit\nA,-33.8,18.5,5\n", args)
    assert (instance.depot.at, instance.end.at) == ((-33.9, 18.4), (-0.5, 18))


def test_start_now(monkeypatch):
    monkeypatch.setattr(time, "strftime", lambda _: "12:07")
    assert flags("--start now").start == 727


def test_rules_apply_to_benchmarks():
    instance = apply_day_flags(worked_example(), flags("--shift 90 --skip 3 --start 0:00 --break 5@0:30"))
    assert (ids(instance), instance.shift, instance.rest) == ([2, 4, 5], 90, Break(5, 30, 30))


@pytest.mark.parametrize(
    "flag",
    [
        *("--depot 1,2", "--end 1,2", "--column id=a", "--carry a", "--sheet a", "--encoding a"),
        *("--decimal comma", "--accept-far", "--detour 2", "--distances a", "--durations a"),
    ],
)
def test_flags_for_job_lists_are_refused_on_benchmarks(flag):
    with pytest.raises(InputError, match=f"not a job list; drop {flag.split()[0]}"):
        apply_day_flags(worked_example(), flags(flag))


@pytest.mark.parametrize(
    "text",
    [
        "--start 9.30",
        "--shift 0",
        "--break 30m",
        "--break 30m@14:00-12:00",
        "--column cost=A",
        "--break 5@9 --break 5@11",
    ],
)
def test_bad_values_name_their_flag(text):
    with pytest.raises(InputError, match=text.split()[0]):
        apply_day_flags(worked_example(), flags(text))


def test_the_unserved_export_reads_back_exactly(tmp_path):
    rows = '=1+1,37.3,-5.9,1.234,0.5,23:00,25:30,,\'@a\n-B,37.3,-5.8,7,20,,9:00,,"two\nlines"\n'
    instance = day(CLEAN + rows)
    plan = Front(instance, (evaluate(instance, [[1]]).solution,), "plan")
    succeed("tsrpp-export --format unserved -o left.csv", stream_of(plan), cwd=tmp_path)
    assert day((tmp_path / "left.csv").read_bytes()).customers == instance.customers[1:]
