"""tsrpp-report's flags, messages and limits. The page itself is tested in tests/report."""

import sys
from dataclasses import replace

import pytest

from motsrpp.cli.report import build_parser, run
from motsrpp.errors import InputError
from motsrpp.report import study
from tests.support import brute_force, refuse, stream_of, succeed, worked_example

STREAM = stream_of(brute_force(worked_example()))
TILES = "http://127.0.0.1/{z}/{x}/{y}.png"


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Runs the command in this process, on a stream in a scratch folder."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "front.ndjson").write_text(STREAM)
    return lambda *flags: run(build_parser().parse_args(["front.ndjson", *flags]))


def test_the_same_stream_gives_the_same_page():
    page = succeed("tsrpp-report", STREAM)
    assert page.startswith("<!doctype html>")
    assert succeed("tsrpp-report", STREAM) == page


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        (["-o", "a.SVG"], "<svg"),
        (["--format", "svg", "-o", "a"], "<svg"),
        (["--format", "html", "-o", "a.svg"], "<!doc"),
    ],
)
def test_the_format_follows_the_flag_and_then_the_name(report, tmp_path, flags, start):
    report(*flags)
    assert (tmp_path / flags[-1]).read_text("utf-8").startswith(start)


def test_a_technicians_page_of_a_front_says_which_plan_it_shows(report, tmp_path, capsys):
    report("--technician", "1", "-o", "mine.html")
    assert "this page shows that of tsrpp-pick --best balanced" in capsys.readouterr().err
    assert "Set out" in (tmp_path / "mine.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("stream", "cure"),
    [
        (stream_of(worked_example()), "no plan yet"),
        (STREAM + stream_of(replace(worked_example(), name="other")), "report on each"),
    ],
    ids=["bare", "two instances"],
)
def test_a_technicians_page_needs_one_plan(report, tmp_path, stream, cure):
    (tmp_path / "front.ndjson").write_text(stream)
    with pytest.raises(InputError, match=cure):
        report("--technician", "1", "-o", "mine.html")
    assert not (tmp_path / "mine.html").exists()


def test_a_cut_off_stream_leaves_the_last_report_alone(tmp_path):
    (tmp_path / "report.html").write_text("yesterday")
    cut = STREAM + STREAM[: STREAM.rindex('{"type":"front"')]
    assert "cut off" in refuse("tsrpp-report -o report.html", cut, cwd=tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["yesterday"]


def test_a_terminal_gets_a_hint_and_no_html(report, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with pytest.raises(InputError, match=r"add -o report\.html"):
        report()
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("flags", "cure"),
    [
        (["--axes", "cost"], "two or three"),
        (["--axes", "cost,cost"], "each once"),
        (["--axes", "cost,price"], "unknown figure 'price'"),
        (["--axes", "cost,risk"], "risk is not an objective"),
        (["--axes", "cost,net"], "net needs a rate"),
        (["--axes", "changes,cost"], "changes needs the issued visits"),
        (["--technician", "Zoe"], "'Zoe' is not a technician; choose from 1"),
        (["--technician", "1", "--format", "svg"], "no plot or tiles"),
        (["--osm", ""], "--osm is empty"),
        (["--osm", "town.osm"], "--osm needs an instance with latitude"),
        (["--osm", "town.osm", "--tiles", TILES], "give one of them"),
        (["--osm", "town.osm", "--format", "svg", "--picture", "plot"], "--osm is for the route"),
        (["--picture", "plot"], "add --format svg"),
        (["--format", "svg", "--picture", "route", "--axes", "cost,profit"], "--axes is for the plot"),
        (["--attribution", "me"], "add --tiles"),
        (["--tiles", TILES], "needs --attribution"),
        (["--tiles", TILES, "--attribution", "me"], "latitude and longitude"),
        (["--tiles", TILES, "--format", "svg"], "no map tiles"),
        (["--tiles", "http://127.0.0.1/{z}/{x}.png"], "give an address like"),
        (["--tiles", TILES + "{r}"], "no other placeholder"),
        (["--tiles", TILES.replace("//", "//{s}.")], "no other placeholder"),
        (["--tiles", TILES.replace("//", "//me:word@")], "no login"),
        (["--tiles", TILES.replace(".1/", '.1;script-src *"/')], "give an address like"),
        (["--tiles", "file:///{z}/{x}/{y}.png"], "give an address like"),
    ],
)
def test_flags_that_make_no_sense_are_refused(report, flags, cure):
    with pytest.raises(InputError, match=cure):
        report(*flags)


@pytest.mark.parametrize("limit", ["MAX_SOLUTIONS", "MAX_STOPS"])
def test_a_stream_past_a_limit_is_refused(report, monkeypatch, limit):
    monkeypatch.setattr(study, limit, 3)
    with pytest.raises(InputError, match="a report holds at most"):
        report()
