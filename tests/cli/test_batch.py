"""tsrpp-batch on local processes."""

import os
import signal
import subprocess
from dataclasses import replace

import pytest

from motsrpp import construct, search
from motsrpp.batching import pool
from motsrpp.batching.worker import Request
from motsrpp.cli import batch
from tests.batch_support import (
    batch_process,
    children_of,
    has_ended,
    is_searching,
    saved_results,
    untimed,
    wait_until,
)
from tests.cli.in_process import call, saved
from tests.support import random_day, random_instance, records, stream_of

DAYS = [random_instance(seed, size) for seed, size in enumerate([30, 4, 12, 5])]
STAGES = "tsrpp-construct | tsrpp-vnd --effort 0.01 --seed 3"
ENDLESS = "tsrpp-construct | tsrpp-vnd --time 600"


def planned(days):
    return untimed(stream_of(*(search(construct(day), effort=0.01, seed=3, threads=1) for day in days)))


def test_results_are_the_pipelines_own_and_a_rerun_does_only_what_is_new(tmp_path, capsys):
    out, days = tmp_path / "a" / "b", [*DAYS, DAYS[1]]
    source = saved(tmp_path / "in", stream_of(*days))
    code, text, said = call(batch, capsys, "--out", out, STAGES, source)
    assert (code, said, untimed(text)) == (0, "", planned(days))
    files = saved_results(out)
    assert len(files) == len(os.listdir(out)) == len(days)
    assert sorted("".join((out / name).read_text() for name in files)) == sorted(text)

    edited = replace(DAYS[2], name=DAYS[0].name)
    saved(source, stream_of(edited, *days))
    code, again, said = call(batch, capsys, STAGES, source, "--out", out, "--jobs", 1)
    assert (code, said, untimed(again)) == (0, "", planned([edited, *days]))
    assert again.endswith(text)
    assert len(saved_results(out).items() - files.items()) == 1


def test_bad_blocks_are_named_and_the_rest_are_done(tmp_path, capsys):
    good, hopeless = stream_of(DAYS[1]), stream_of(replace(DAYS[3], name="tight\x1b", max_cost=0.5))
    source = saved(tmp_path / "in", good + good[:90] + "\n" + hopeless + "junk\n" + stream_of(DAYS[2]))
    code, text, said = call(batch, capsys, "--out", tmp_path / "out", "--jobs", 1, STAGES, source, "missing")
    assert (code, untimed(text), len(os.listdir(tmp_path / "out"))) == (2, planned(DAYS[1:3]), 2)
    assert f"random-1 ({source}, line 2): tsrpp-construct: line 2: bad JSON" in said
    assert f"tight\\x1b ({source}, line 3): tsrpp-construct: " in said
    assert f"{source}, line 4: tsrpp-construct: line 4: not a" in said
    assert "missing: cannot read" in said
    assert "4 of 6 blocks failed" in said.splitlines()[4]


def test_a_batch_with_no_result_keeps_the_old_output_and_the_stages_exit_code(tmp_path, capsys):
    source, old = saved(tmp_path / "in", stream_of(construct(DAYS[1]))), saved(tmp_path / "old", "old")
    code, _, said = call(batch, capsys, "--out", tmp_path, "tsrpp-pick --min-profit 1e9", source, "-o", old)
    assert (code, said.count("\n"), old.read_text()) == (1, 1, "old")


def test_a_last_stage_need_not_write_a_stream_and_its_warnings_are_passed_on(tmp_path, capsys):
    front = construct(random_day(1, 8))
    wrong = replace(front, solutions=tuple(replace(plan, cost=0.001) for plan in front.solutions))
    source = saved(tmp_path / "in", stream_of(wrong))
    code, text, said = call(
        batch, capsys, "--out", tmp_path, "tsrpp-pick | tsrpp-export --format gpx", source
    )
    assert (code, [path.read_text() for path in tmp_path.glob("day-1-*.gpx")]) == (0, [text])
    assert "<gpx" in text
    assert f"day-1 ({source}, line 1): tsrpp-pick: day-1: the front fails tsrpp-check" in said


def test_a_folder_that_cannot_be_made_is_one_line(tmp_path, capsys):
    source = saved(tmp_path / "in", stream_of(DAYS[1]))
    code, text, said = call(batch, capsys, "--out", source, STAGES, source)
    assert (code, text, said.count("\n"), "cannot use it as a folder" in said) == (2, "", 1, True)


def test_a_stage_gets_no_more_threads_than_its_share(monkeypatch):
    from motsrpp.cli.shared import stages

    def threads(*flags, share):
        stage = stages.parse_stage(("tsrpp-vnd", *flags))._replace(run=lambda args: args.threads)
        with monkeypatch.context() as patch:
            patch.setattr(stages, "parse_stage", lambda words: stage)
            return stages.run_stage((), share)

    assert [threads(share=1), threads(share=4)] == [1, 4]
    assert [threads("--threads", "8", share=2), threads("--threads", "1", share=2)] == [2, 1]


def test_a_worker_that_keeps_dying_fails_its_block_with_the_cause(monkeypatch):
    monkeypatch.setattr(pool, "_COMMAND", ("sh", "-c", "echo Traceback >&2; echo it broke >&2; exit 1"))
    outcome = pool.Pool().perform(Request(b"", (), 1, ""), lambda: True)
    assert (outcome.code, "died twice (it broke)" in outcome.messages[0]) == (2, True)


def searching_child(pid, besides=None):
    return wait_until(lambda: [c for c in children_of(pid) if c != besides and is_searching(c)])[0]


def test_an_interrupted_search_is_no_result_and_workers_die_with_the_batch(tmp_path):
    source = saved(tmp_path / "in", stream_of(DAYS[0]))
    with batch_process("--out", tmp_path / "out", ENDLESS, source) as process:
        first = searching_child(process.pid)
        os.kill(first, signal.SIGTERM)
        second = searching_child(process.pid, besides=first)
        process.kill()
        wait_until(lambda: has_ended(second))
    assert os.listdir(tmp_path / "out") == []


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_quietly_while_input_is_still_open(tmp_path, number):
    def usual_signals():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # ignored in a background job

    options = {"stdin": subprocess.PIPE, "process_group": 0, "preexec_fn": usual_signals}
    with batch_process("--out", tmp_path, ENDLESS, **options) as process:
        print(stream_of(*DAYS[:2]), file=process.stdin, flush=True)
        child = searching_child(process.pid)
        os.killpg(process.pid, number)
        assert (process.wait(60), process.stdout.read(), process.stderr.read()) == (128 + number, "", "")
    assert (has_ended(child), os.listdir(tmp_path)) == (True, [])


def test_results_flow_before_the_input_ends_and_survive_a_kill(tmp_path, capsys):
    out = tmp_path / "out"
    with batch_process("--out", out, "--jobs", 1, STAGES, stdin=subprocess.PIPE) as process:
        print(stream_of(*DAYS[:3]), file=process.stdin, flush=True)
        assert records(process.stdout.readline())[0]["name"] == DAYS[0].name
        assert len(children_of(process.pid)) == 1
    kept = saved_results(out)
    code, text, _ = call(
        batch, capsys, "--out", out, "--jobs", 1, STAGES, saved(tmp_path / "in", stream_of(*DAYS))
    )
    assert (code, untimed(text)) == (0, planned(DAYS))
    assert kept
    assert kept.items() < saved_results(out).items()
