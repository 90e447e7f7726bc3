"""tsrpp-batch with a real Dask scheduler and two workers, on loopback."""

import io
import os
import pickle
import socket
import subprocess
from contextlib import closing

import pytest

from motsrpp.cli import batch
from motsrpp.errors import ServiceError
from tests.batch_support import (
    Cluster,
    batch_process,
    children_of,
    has_ended,
    is_searching,
    saved_results,
    untimed,
    wait_until,
)
from tests.cli.in_process import call, saved
from tests.support import random_instance, stream_of

pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

DAYS = stream_of(*(random_instance(seed, 12) for seed in range(10)))
STAGES = "tsrpp-construct | tsrpp-vnd --effort 0.005"


def test_a_cluster_gives_a_local_runs_solutions_whatever_is_killed(tmp_path, capsys):
    """One story, as a cluster takes seconds to start."""
    source = saved(tmp_path / "in", DAYS)
    (tmp_path / "cluster").mkdir()
    with closing(Cluster(tmp_path / "cluster")) as cluster:

        def run(name, *more):
            words = ("--out", tmp_path / name, "--scheduler", cluster.address, STAGES, source, *more)
            return call(batch, capsys, *words)

        def start(name, stages, **options):
            words = ("--out", tmp_path / name, "--scheduler", cluster.address, stages)
            return batch_process(*words, stdin=subprocess.PIPE, **options)

        def children():
            return [child for worker in workers for child in children_of(worker.pid)]

        code, text, said = run("idle", "--timeout", 2)
        assert (code, text, said.count("\n"), "no workers for 2 s" in said) == (3, "", 1, True)
        workers = [cluster.add_worker(), cluster.add_worker()]
        local = untimed(call(batch, capsys, "--out", tmp_path / "local", "--jobs", 1, STAGES, source)[1])
        cluster.wait_for(2)

        code, text, said = run("whole", saved(tmp_path / "bad", "junk\n"))
        assert (code, untimed(text), "1 of 11 blocks failed" in said) == (2, local, True)
        assert sorted(os.listdir(tmp_path / "whole")) == sorted(os.listdir(tmp_path / "local"))
        warm = children()
        assert len(warm) == 2

        with start("killed", STAGES, stdout=subprocess.DEVNULL) as process:
            print(DAYS, file=process.stdin, flush=True)  # and stays open, so the last block never ends
            wait_until(lambda: len(saved_results(tmp_path / "killed")) == 9)
        kept = saved_results(tmp_path / "killed")
        code, text, said = run("killed")
        assert (code, said, untimed(text), children()) == (0, "", local, warm)
        assert kept.items() < saved_results(tmp_path / "killed").items()

        with start("abandoned", "tsrpp-construct | tsrpp-vnd --time 600") as process:
            print(DAYS, file=process.stdin, flush=True)
            wait_until(lambda: all(map(is_searching, warm)))
        wait_until(lambda: all(map(has_ended, warm)))

        with start("bereaved", STAGES) as process:
            print(DAYS, file=process.stdin, flush=True)
            (orphan,) = wait_until(lambda: children_of(workers[0].pid))  # so it holds a block now
            workers[0].kill()
            text, said = process.communicate(timeout=120)
        assert (process.returncode, said, untimed(text)) == (0, "", local)
        wait_until(lambda: has_ended(orphan))

        with start("headless", "tsrpp-construct | tsrpp-vnd --time 600") as process:
            print(DAYS, file=process.stdin, flush=True)
            wait_until(lambda: any(map(is_searching, children())))
            cluster.scheduler.kill()
            text, said = process.communicate(timeout=120)
        assert (process.returncode, text, said.count("\n")) == (3, "", 1), said


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_is_absent_or_silent_is_exit_3(tmp_path, capsys, listening):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        flags = ("--scheduler", f"127.0.0.1:{port.getsockname()[1]}", "--timeout", 0.2)
        code, text, said = call(
            batch, capsys, "--out", tmp_path, *flags, STAGES, saved(tmp_path / "in", DAYS)
        )
    assert (code, text, said.count("\n"), "no answer" in said) == (3, "", 1, True)


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1:port", "nonsense://127.0.0.1:1"])
def test_a_malformed_address_is_bad_usage(tmp_path, capsys, address):
    code, _, said = call(batch, capsys, "--out", tmp_path, "--scheduler", address, STAGES)
    assert (code, said.count("\n"), said.startswith("--scheduler")) == (2, 1, True)


def test_a_task_unpacks_without_motsrpp_and_refuses_another_version():
    from distributed.protocol.pickle import dumps

    from motsrpp.batching.cluster import portable_task

    class WithoutMotsrpp(pickle.Unpickler):
        def find_class(self, module, name):
            assert not module.startswith("motsrpp")
            return super().find_class(module, name)

    task = WithoutMotsrpp(io.BytesIO(dumps(portable_task()))).load()
    with pytest.raises(ServiceError, match=r"not 0\.0"):
        task(b"", (), "", "0.0")
