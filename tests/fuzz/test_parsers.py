"""Whatever is done to a file or a flag's value, it is read or refused, and what is read can be planned."""

import json
import os
from itertools import count

import orjson
import pytest

from motsrpp.errors import ServiceError
from motsrpp.maps.osrm import road_line, road_table
from tests.formats.jobs.command import CASES
from tests.fuzz import samples
from tests.fuzz.harness import assert_reads_back, command, fuzz, through_every_stage
from tests.fuzz.mutation import mutated_bytes, mutated_json, mutated_zip
from tests.support import stream_of
from tests.team_plans import team_day, team_plan

DAY = "--depot 37.389,-5.984 --start 08:00"
WEEK = "--date 2027-02-15 --days 2 --best-effort"
PLANNED_EVERY = 20  # of the files that are read; the rest only have to make a stream that reads back
# A good file, what changes it, and the arguments of tsrpp-gen, with {} for the file.
FORMATS = {
    "tsplib": (samples.TSPLIB, mutated_bytes, "{}"),
    "tsplib matrix": (samples.EXPLICIT, mutated_bytes, "{} --set 3"),
    "cvrplib": (samples.CVRPLIB, mutated_bytes, "{} --require-all --objectives vehicles,cost"),
    "x y profit": (samples.XY_PROFIT, mutated_bytes, "{} --cv 0.1-0.3 --objectives risk,profit"),
    "csv": (samples.JOBS, mutated_bytes, f"{{}} {DAY} --capacity 5 --technicians team.csv"),
    "csv of a plane": (samples.PLANE_JOBS, mutated_bytes, "{} --depot 0,0 --start 08:00"),
    "carried jobs": (samples.JOBS.replace("C,", "D,"), mutated_bytes, f"jobs.csv {DAY} --carry {{}}"),
    "xlsx": (samples.workbook(), mutated_zip, f"{{}} {DAY}"),
    "json lines": (samples.JSON_LINES, mutated_json, f"{{}} {DAY}"),
    "geojson": (samples.GEOJSON, mutated_json, f"{{}} {DAY}"),
    "an export": (samples.EXPORT, mutated_bytes, f"{{}} {DAY} {WEEK} --max-age 5d --technicians team.csv"),
    "kml": (samples.KML, mutated_bytes, f"{{}} {DAY}"),
    "ods": ((CASES / "book.ods").read_bytes(), mutated_zip, "{} --depot 52.4,4.9 --start 08:00"),
    "vroom": (samples.VROOM, mutated_json, "{}"),
    "a team's week": (samples.WEEK_TEAM, mutated_bytes, f"jobs.csv {DAY} {WEEK} --technicians {{}}"),
    "pairs": (samples.PAIRS, mutated_bytes, f"jobs.csv {DAY} --skip B,C --distances {{}}"),
    "team": (samples.TEAM, mutated_bytes, f"jobs.csv {DAY} --technicians {{}}"),
    "area": (samples.AREA, mutated_json, f"jobs.csv {DAY} --area {{}}"),
    "labelled matrix": (samples.LABELLED, mutated_bytes, f"jobs.csv {DAY} --durations {{}}"),
    "plain matrix": (samples.PLAIN, mutated_bytes, f"jobs.csv {DAY} --distances {{}}"),
    "json matrix": (samples.JSON_MATRIX, mutated_json, f"jobs.csv {DAY} --distances {{}}"),
}
FLAGS = {
    "gen": "--depot=37.389,-5.984 --end=A --start=8:00 --shift=7h30 --break=30m@12:00-14:00 --skip=B,C",
    "pick": "--shift=4h,450 --weights=cost=1,profit=2 --max-cost=99.5",
    "check": "--route=Ana=J001,J002 --route=J003",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with the good files that the arguments name."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(samples.JOBS)
    (tmp_path / "team.csv").write_text(samples.TEAM)
    (tmp_path / "plan.ndjson").write_text(stream_of(team_plan(team_day(1, 4), {0: [1], 2: [3]})))
    return tmp_path


@pytest.mark.parametrize("name", FORMATS)
def test_files(name, folder):
    good, mutate, arguments = FORMATS[name]
    good, stream, taken = good if isinstance(good, bytes) else good.encode(), folder / "stream", count()

    def attempt(path):
        command("gen", *arguments.format(path).split(), output=stream)
        assert_reads_back(stream)
        if next(taken) % PLANNED_EVERY == 0:
            through_every_stage(stream)

    (folder / "good").write_bytes(good)
    attempt(folder / "good")  # else every case could be refused for the same dull reason
    fuzz(name, 25, folder, lambda rng: mutate(good, rng), attempt)


@pytest.mark.parametrize("name", FLAGS)
def test_the_values_of_flags(name, folder):
    def make(rng):
        flags = [flag.partition("=") for flag in FLAGS[name].split()]
        chosen = rng.choice(flags)
        words = [
            f"{flag[0]}=".encode()
            + (mutated_bytes(flag[2].encode(), rng) if flag is chosen else flag[2].encode())
            for flag in flags
        ]
        return b"\0".join(word.replace(b"\0", b"") for word in words)

    def attempt(path):
        flags = map(os.fsdecode, path.read_bytes().split(b"\0"))
        command(name, "jobs.csv" if name == "gen" else "plan.ndjson", *flags, output=folder / "out")

    assert fuzz(name, 50, folder, make, attempt) > 0


def test_an_earlier_calendar(folder):
    export = "export --format ics --date 2025-03-03 --timezone UTC"
    good = command(export, "plan.ndjson", output=folder / "out")

    def attempt(path):
        command(f"{export} --technician Ana --replaces {path}", "plan.ndjson", output=folder / "out")

    assert fuzz("ics", 50, folder, lambda rng: mutated_bytes(good, rng), attempt) > 0


class SavedAnswer:
    """Stands in for a road server, without a connection."""

    def __init__(self, path):
        try:
            self.answer = dict(orjson.loads(path.read_bytes()))
        except (TypeError, ValueError):
            raise ServiceError("not an answer") from None

    def ask(self, *question):
        return self.answer

    def failure(self, *words):
        return ServiceError(*words)


def test_a_road_servers_answers(folder):
    places, snaps, table = [(37.1, -5.1), (37.2, -5.2)], [{"distance": 3.5}] * 2, [[0, 950.5], [None, 0]]
    line = {"geometry": {"coordinates": [place[::-1] for place in places]}}
    good = {"distances": table, "durations": table, "sources": snaps, "waypoints": snaps, "routes": [line]}

    def attempt(path):
        assert not (road_table(SavedAnswer(path), places, 100).distances < 0).any()
        assert len(road_line(SavedAnswer(path), places, 100).points) > 1

    assert fuzz("osrm", 100, folder, lambda rng: mutated_json(json.dumps(good).encode(), rng), attempt) > 0
