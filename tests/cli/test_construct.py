"""tsrpp-construct as a command."""

import re

import pytest

from motsrpp.cli import construct as command
from motsrpp.methods.default.construct import construct
from motsrpp.methods.engine.thinning import default_most
from tests.cli.in_process import call, saved
from tests.solver_support import routes_of, with_jobs
from tests.support import random_day, random_instance, records, refuse, stream_of, succeed, worked_example


def test_flags_reach_the_method(tmp_path, capsys):
    instance = random_instance(0, 20)
    flags = ["--alpha", "random", "--repeats", 3, "--seed", 5, "--max-solutions", 9, "--label", "mine"]
    code, out, err = call(command, capsys, saved(tmp_path / "in", stream_of(instance)), *flags)
    expected = construct(instance, alpha=None, repeats=3, seed=5, max_solutions=9)
    assert (code, err, records(out, "front")[0]["label"]) == (0, "", "mine")
    assert [solution["routes"] for solution in records(out, "solution")] == routes_of(expected)


def test_each_block_gets_a_front_that_passes_the_check():
    blocks = stream_of(worked_example(), random_instance(0, 1), random_day(0, 12))
    out = succeed("tsrpp-construct", blocks)
    assert [front["label"] for front in records(out, "front")] == ["construct"] * 3
    succeed("tsrpp-check", out)


@pytest.mark.parametrize(
    "flags", ["--alpha 1.1", "--alpha nan", "--alpha some", "--repeats 0", "--max-solutions 0"]
)
def test_bad_flags(flags, capsys):
    code, out, err = call(command, capsys, *flags.split())
    assert (code, out, err.count("\n")) == (2, "", 1) and flags.split()[0] in err


@pytest.mark.parametrize("text", ["", "{", stream_of(worked_example())[:-9]])
def test_bad_streams(text, tmp_path, capsys):
    code, out, err = call(command, capsys, saved(tmp_path / "in", text))
    assert (code, out, err.count("\n")) == (2, "", 1)


def test_required_jobs_that_do_not_fit_exit_1_and_keep_the_old_output(tmp_path):
    instance = with_jobs(random_day(0, 12, shift=10), lambda _, node: {"required": node == 4})
    old = saved(tmp_path / "front", "old")
    message = refuse(f"tsrpp-construct -o {old}", stream_of(instance), code=1)
    assert "J004" in message and "proven" in message and old.read_text() == "old"


def test_a_closed_pipe_ends_it_quietly():
    assert len(records(succeed("tsrpp-construct | head -1", stream_of(random_instance(0, 400))))) == 1


def test_help_states_the_true_cap():
    stated = re.search(r"solutions\s+\(default:\s+([\d,]+)", command.build_parser().format_help())[1]
    assert int(stated.replace(",", "")) == default_most(worked_example())
