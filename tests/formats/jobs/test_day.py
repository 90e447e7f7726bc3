import random

import pytest

from motsrpp.errors import MotsrppError, NoPlanError
from motsrpp.formats.jobs.day import read_jobs
from motsrpp.model.evaluate import evaluate
from motsrpp.model.team import Break
from tests.formats.jobs.lists import CLEAN, JOBS, day, ids, refusal, saved
from tests.support import ROOT

HEADER = CLEAN.partition("\n")[0] + "\n"


def test_all_bad_rows_are_reported_at_once():
    rows = "B,,,5\nC,37.4,-5.9,lots\nA1,37.4,-5.9,5\nD,-5.9,37.4,5\nE,37.4,5.9,5\n"
    rows += "F,37.4,-5.9,5,,15:00,2:00\n,37.4,-5.9,5\nG,374,-5.9,5\nH,,-5.9,5\n"
    lines = refusal(CLEAN + rows).splitlines()
    expected = [
        ("rows 4, 12", "column lat: it is missing"),
        ("row 4", "column lon: it is missing"),
        ("row 5", "column profit: 'lots'"),
        ("row 6", "'A1' is repeated from row 2"),
        ("row 7", "look swapped"),
        ("row 8", "km from the other places; correct it"),
        ("row 9", "02:00 is before the earliest start"),
        ("row 10", "column id: it is missing"),
        ("row 11", "not on the globe"),
    ]
    for line, (place, words) in zip(lines, expected, strict=True):
        assert line.startswith(f"jobs.csv: {place}: ") and words in line


def test_far_off_places_can_be_accepted_or_skipped():
    data = CLEAN + "M,40.4,-3.7,5\n"
    assert "--accept-far" in refusal(data)
    assert ids(day(data, accept_far=True)) == ["A1", "007", "M"]
    assert day(data + "N,,,5\n", skip=["M, N"]).customers == JOBS


def test_a_swapped_depot_and_swapped_columns_are_caught():
    assert refusal(CLEAN, depot=(-5.984, 37.389)).startswith("--depot: lat -5.984")
    assert "look swapped" in refusal(CLEAN.replace("lat,lon", "lon,lat"))
    assert "look swapped" in refusal(HEADER + "A,-5.9,37.4,5\n")


def test_a_widespread_day_is_not_far_off():
    assert day(HEADER + "A,38,-5,1\nB,37.2,-3.6,1\nC,36.5,-6.2,1\nD,36.7,-4.4,1\n").size == 4


def test_the_depot_is_a_flag_a_row_or_a_job():
    data = CLEAN + "Depot,37.3,-5.9,,,,,,Workshop\n"
    assert day(data, depot=None).depot.extra == {"name": "Workshop"}
    noon = day(data, depot="A1", end="depot", skip=["A1"])
    assert (noon.depot.at, noon.end.at, ids(noon)) == ((37.381, -5.985), (37.3, -5.9), ["007"])
    assert day(data, depot="37,4; -5,8").depot.at == (37.4, -5.8)
    assert "there is no depot" in refusal(CLEAN, depot=None)
    assert "--end: 'home' is neither" in refusal(CLEAN, end="home")


def test_clock_times_need_a_start():
    assert "add --start" in refusal(CLEAN, start=None)
    assert "add --start" in refusal(CLEAN, start=None, skip=["A1"], rest=Break(30, 720, 840))
    assert day(CLEAN, start=None, skip=["A1"]).start is None


def test_a_flat_list_may_have_plain_times():
    instance = day("id,x,y,profit,earliest,latest\nA,3,4,5,9,120.5\n", depot="0,0", start=None)
    assert evaluate(instance, [[1]]).solution.duration == 14
    assert instance.customers[0].latest == 120.5


def test_a_night_break_is_on_the_next_morning():
    assert day(CLEAN, start=22 * 60, rest=Break(30, 120, 180), skip=["A1"]).rest == Break(30, 1560, 1620)
    assert "26:00" in refusal(CLEAN, start=8 * 60, rest=Break(30, 120, 180), skip=["A1"])
    assert day(CLEAN, start=15 * 60, shift=180, rest=Break(30, 720, 840)).rest == Break(30, 720, 840)


def test_skip():
    assert "no job has the id '7'" in refusal(CLEAN, skip=["7"])
    assert "no jobs" in refusal(CLEAN, NoPlanError, skip=["A1", "007"])
    assert day(CLEAN, skip=["007"]).set_aside == ()


def test_carry(tmp_path):
    left = saved(tmp_path, "left.csv", HEADER + "007,37.3,-5.9,99\nOld,37.3,-5.9,7\n")
    merged = day(CLEAN.replace("profit", "Net"), carry=left, column={"profit": "Net"})
    assert (merged.customers[:2], merged.customers[2].profit) == (JOBS, 7)
    assert ids(day(HEADER, carry=left)) == ["007", "Old"]
    for empty in ("", HEADER, "id,x,y\n"):
        assert day(CLEAN, carry=saved(tmp_path, "empty.csv", empty)).customers == JOBS
    assert "id column" in refusal("lat,lon,profit\n37.4,-5.9,5\n", carry=left)
    assert "bad.csv: row 2" in refusal(CLEAN, carry=saved(tmp_path, "bad.csv", HEADER + "B,37.4,,5\n"))
    assert "one kind" in refusal(CLEAN, carry=saved(tmp_path, "flat.csv", "id,x,y,profit\nB,1,2,3\n"))


def test_the_example_day():
    instance = read_jobs(ROOT / "examples" / "jobs.csv", depot=(37.389, -5.984), start=480, shift=240)
    assert (instance.name, instance.size, len(instance.required_nodes)) == ("jobs", 103, 2)
    assert (instance.travel.detour, instance.travel.speed) == (1.3, 30)
    assert not evaluate(instance, [instance.required_nodes]).violations


@pytest.mark.parametrize("text", [CLEAN, '{"id":"A","lat":37.4,"lon":-5.9,"profit":5,"window":"9-11"}\n'])
def test_damaged_lists_are_read_or_refused_but_never_crash(text):
    rng = random.Random(2)
    refused = 0
    for _ in range(300):
        data = bytearray(text.encode())
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 6)] = rng.choices(b',;"\n\r\0-.:e9[]{}\xff ', k=rng.randint(0, 2))
        try:
            day(bytes(data), warn=lambda _: None)
        except MotsrppError:
            refused += 1
    assert 0 < refused < 300
