"""tsrpp-vnd as a command."""

import os
import pty
import select
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from motsrpp.cli import vnd as command
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.methods.default.construct import construct
from motsrpp.papers.morante.vnd import paper_vnd
from tests.cli.in_process import call, saved
from tests.solver_support import assert_sound, routes_of, searched, uncovered, with_jobs
from tests.support import random_day, random_instance, records, stream_of, succeed


@pytest.fixture(scope="module")
def start():
    return construct(random_instance(0, 16))


@pytest.fixture
def vnd(tmp_path, capsys):
    return lambda front, *flags: call(
        command, capsys, saved(tmp_path / "in", stream_of(front)), "--threads", 1, *flags
    )


def routes_in(out):
    return [solution["routes"] for solution in records(out, "solution")]


def test_flags_reach_the_search(vnd, start):
    code, out, err = vnd(start, "--effort", 0.02, "--seed", 3, "--max-solutions", 30)
    (front,) = records(out, "front")
    assert (code, err, front["label"]) == (0, "", "vnd")
    assert [stage["command"] for stage in front["stages"]] == ["tsrpp-construct", "tsrpp-vnd"]
    assert routes_in(out) == routes_of(searched(start, effort=0.02, seed=3, max_solutions=30))


def test_flags_reach_the_papers_descent(vnd, start):
    _, out, _ = vnd(start, "--method", "paper", "--order", "Replace, swap", "--gamma", 0.5, "--keep-all")
    assert records(out, "front")[0]["label"] == "paper"
    assert routes_in(out) == routes_of(paper_vnd(start, order=("replace", "swap"), gamma=0.5, keep_all=True))


@pytest.mark.parametrize(
    "flags",
    [
        "--keep-all",
        "--gamma 0.5",
        "--effort 2 --method paper",
        "--effort 1 --time 1",
        "--order swap,swap --method paper",
        "--order 3opt --method paper",
        "--time -1",
        "--effort 0",
        "--threads 0",
    ],
)
def test_bad_flags(flags, vnd, start):
    code, out, err = vnd(start, *flags.split())
    assert (code, out, err.count("\n")) == (2, "", 1) and flags.split()[0] in err


@pytest.mark.parametrize("flags", ["--time 0", "--time 0.1", "--time 0 --method paper"])
def test_little_or_no_time_still_gives_a_front(flags, vnd, start, tmp_path):
    for source in (start, start.instance):
        assert vnd(source, *flags.split(), "-o", tmp_path / "out") == (0, "", "")
        (front,) = read_stream(str(tmp_path / "out"))
        assert_sound(front)
        assert not uncovered(start, front)


def test_infeasible_input_is_left_out_aloud(vnd, start):
    code, out, err = vnd(replace(start, instance=replace(start.instance, max_cost=150)), "--time", 0)
    assert code == 0 and f"left out {sum(plan.cost > 150 for plan in start.solutions)} input solutions" in err
    assert max(solution["cost"] for solution in records(out, "solution")) <= 150


def test_required_jobs_that_do_not_fit_exit_1(vnd):
    code, out, err = vnd(with_jobs(random_day(0, 12, shift=10), lambda _, node: {"required": node == 4}))
    assert (code, out) == (1, "") and "J004" in err


def test_the_pipeline_is_silent_and_passes_the_check():
    script = "tsrpp-construct | tsrpp-vnd --effort 0.02 --threads 1 --max-solutions 50 | tsrpp-check"
    succeed(script, stream_of(random_day(0, 15)))


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 120)[0], seen
        seen += os.read(terminal, 4096)
    return seen


@pytest.mark.parametrize("signum", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_a_signal_writes_whole_fronts(signum, start, tmp_path):
    path = saved(tmp_path / "front", stream_of(start, start))
    words = [Path(sys.executable).with_name("tsrpp-vnd"), path, "-o", path, "--time", "600", "--threads", "1"]
    terminal, stderr = pty.openpty()
    process = subprocess.Popen(words, stderr=stderr, env={**os.environ, "TERM": "xterm"})
    try:
        assert b"tsrpp-vnd [" in read_until(terminal, b" plans")
        process.send_signal(signum)
        assert b"\r\x1b[Ktsrpp-vnd: interrupted" in read_until(terminal, b"so far")
        assert process.wait(60) == 0
    finally:
        process.kill()
        os.close(terminal)
        os.close(stderr)
    fronts = list(read_stream(str(path)))
    assert [front.label for front in fronts] == ["vnd", "vnd"]
    for front in fronts:
        assert_sound(front)
        assert not uncovered(start, front)


def test_a_signal_during_an_unbuffered_write_loses_nothing(tmp_path):
    succeed("tsrpp-gen --random 4000 | tsrpp-construct --max-solutions 3 -o front.ndjson", cwd=tmp_path)
    command = [Path(sys.executable).parent / "tsrpp-vnd", "front.ndjson", "--time", "0"]
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONUNBUFFERED": "1"}, "bufsize": 0}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **options) as process:
        first = process.stdout.read(1)  # the instance's line is longer than a pipe holds
        process.send_signal(signal.SIGINT)
        written = first + process.stdout.readall()
    assert [record["type"] for record in records(written.decode())] == [
        "instance",
        *["solution"] * 3,
        "front",
    ]
