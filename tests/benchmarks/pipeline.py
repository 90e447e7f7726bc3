"""Running the real commands as a pipeline, and checking and summing up what they write."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import orjson

from motsrpp.model.objectives import SIGN
from tests.support import DATA, ROOT

PATIENCE = 600  # seconds, after which a pipeline is taken to hang
PEERS = ("pyvrp", "vroom")
RSS_BYTES = 1 if sys.platform == "darwin" else 1024
# A process inherits its parent's peak memory, so a stage is weighed from a small go-between.
WEIGH = """import os, sys
_, status, usage = os.wait4(os.spawnvp(os.P_NOWAIT, sys.argv[2], sys.argv[2:]), 0)
with open(sys.argv[1], "a") as file:
    print(usage.ru_maxrss, file=file)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Failure(Exception):
    """A stage failed, or a result did not pass tsrpp-check."""


def weighed_run(stages, output, env=None, may_refuse=False):
    """The wall time of `run`, and the largest process's bytes."""
    with tempfile.NamedTemporaryFile("r") as peaks:
        weighed = [[sys.executable, "-IS", "-c", WEIGH, peaks.name, *stage] for stage in stages]
        wall = run(weighed, output, env, may_refuse)
        return wall, max(map(int, peaks)) * RSS_BYTES


def run(stages, output, env=None, may_refuse=False):
    """Pipe `stages` into the file `output`. Gives the wall time. `may_refuse` allows "no plan"."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"env": {**os.environ, "PATH": path, **(env or {})}, "cwd": ROOT}
    processes = []
    with open(output, "wb") as sink, tempfile.TemporaryFile() as errors:
        watchdog = threading.Timer(PATIENCE, _kill, [processes])
        watchdog.start()
        began = time.perf_counter()
        try:
            for number, stage in enumerate(stages, 1):
                source = processes[-1].stdout if processes else subprocess.DEVNULL
                target = sink if number == len(stages) else subprocess.PIPE
                words = [str(word) for word in stage]
                processes.append(
                    subprocess.Popen(words, stdin=source, stdout=target, stderr=errors, **options)
                )
                if number > 1:
                    source.close()
            for process in processes:
                process.wait()
            wall = time.perf_counter() - began
        finally:
            watchdog.cancel()
            _kill(processes)
        if failed := [process for process in processes if process.returncode]:
            errors.seek(0)
            text = errors.read().decode(errors="replace")
            if may_refuse and failed[0].returncode == 1 and "Traceback" not in text:
                return wall
            said = " / ".join(text.splitlines()[-3:])
            codes = ", ".join(
                f"{Path(process.args[0]).name} exited {process.returncode}" for process in failed
            )
            raise Failure(f"{codes}: {said}")
    return wall


def _kill(processes):
    for process in processes:
        if process.returncode is None:
            process.kill()


def check(*streams):
    run([["tsrpp-check", *streams]], os.devnull)


def solve(
    folder,
    gen,
    solver="search",
    seconds=None,
    threads=2,
    last=None,
    env=None,
    construction="greedy",
    flags="",
    weigh=False,
    may_refuse=False,
    peer_reads=False,
):
    """Time a whole pipeline, then check its front, which stays in `folder` under the solver's name.

    `gen` holds the arguments of tsrpp-gen, or names a stream. `flags` are the solver's, and `last` is a stage
    to time after it. With `peer_reads`, a peer makes its model from the benchmark file itself.
    """
    stream = folder / f"{solver}.ndjson"
    words = [word.format(data=DATA, folder=folder) for word in gen.split()]
    stages = [["cat" if gen.endswith(".ndjson") else "tsrpp-gen", *words]]
    if solver in PEERS:
        peer = [sys.executable, "-m", "tests.benchmarks.peers", solver, seconds, threads]
        stages.append(peer + words[:1] * peer_reads)
    else:
        stages += [["tsrpp-construct", "--method", construction]] if construction else []
        stages.append([*_command(solver, threads), *flags.split(), *(["--time", seconds] if seconds else [])])
    if last:
        stages += [["tee", stream], last.split()]
    output = os.devnull if last else stream
    running = stages, output, env, may_refuse
    wall, peak = weighed_run(*running) if weigh else (run(*running), None)
    if may_refuse and not any(record["type"] == "solution" for record in lines(stream)):
        return {"wall": wall, "solver": solver, "best": None}
    check(stream)
    return {"wall": wall, "peak": peak, "limit": seconds, "solver": solver, **summary(stream)}


def _command(solver, threads):
    """A solver is a method of tsrpp-vnd, "evolve:METHOD" or "exact"."""
    if solver == "exact":
        return ["tsrpp-exact"]
    command, _, method = solver.rpartition(":")
    return [f"tsrpp-{command or 'vnd'}", "--method", method, "--threads", threads]


def lines(stream):
    with open(stream, "rb") as file:
        yield from map(orjson.loads, file)


def measured(folder, *streams, bounds="reference"):
    """The fronts' indicators, by default in the box of each instance's merged front."""
    run([["tsrpp-metrics", *streams, "--bounds", bounds]], folder / "metrics.ndjson")
    return list(lines(folder / "metrics.ndjson"))


def points_of(stream, objectives):
    """A row for each solution, signed so that less is better."""
    plans = (record for record in lines(stream) if record["type"] == "solution")
    return np.array([[SIGN[name] * plan[name] for name in objectives] for plan in plans], dtype=float)


def matched(points, rivals):
    """For each of `rivals`, whether one of `points` equals or dominates it."""
    return np.array([(points <= rival).all(axis=1).any() for rival in rivals], dtype=bool)


def summary(stream):
    """Of a front: its best plan, and the least cost of serving everyone with each number of routes."""
    best, size, full = None, 0, {}
    for record in lines(stream):
        if record["type"] == "instance":
            name, customers = record["name"], len(record["customers"])
        elif record["type"] == "front":
            stage = record["stages"][-1]
        else:
            size += 1
            best = max(best or record, record, key=_merit)
            if record["served"] == customers:
                routes = len(record["routes"])
                full[routes] = min(full.get(routes, record["cost"]), record["cost"])
    work = {"seconds": stage["seconds"], "evaluations": stage.get("evaluations", 0)}
    found = {"size": size, "best": best, "full": sorted(full.items())}
    return {"name": name, "bytes": stream.stat().st_size, **work, **found}


def _merit(solution):
    return solution.get("revenue", solution["profit"]), -solution["latency"], -solution["cost"]
