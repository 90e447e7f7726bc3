"""A job is one measurement. Results are appended to a file, so that a stopped run resumes."""

import hashlib
import json
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.pipeline import PEERS, Failure, solve
from tests.support import ROOT

_WITH_WINDOWS = (
    *("{data}/toptw/pr01.txt", "{data}/solomon/C101.vrptw", "{data}/sdvrptw/PR01.vrp"),
    "{data}/toptw/pr01.txt --technicians 2 --objectives cost,latency,profit",
    "{data}/toptw/pr01.txt --technicians 2 --objectives net --cost-per-km 1",
)


class Job(NamedTuple):
    """`measure(folder, **settings)` gives the result, in about `estimate` seconds."""

    measure: Callable
    settings: dict
    estimate: float

    @property
    def key(self):
        return f"{self.measure.__name__} {json.dumps(self.settings, sort_keys=True)}"

    @property
    def is_single(self):
        """Whether it keeps to one core, and so may run beside another that does."""
        return self.settings.get("threads") == 1

    @property
    def code(self):
        """A digest of the code that the result depends on."""
        if self.settings.get("solver") in PEERS:
            return _digest("tests/benchmarks/peers.py") + _digest("tests/benchmarks/pyvrp_files.py")
        return _digest("motsrpp/**/*.py")


@cache
def _digest(pattern):
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(ROOT.glob(pattern)))).hexdigest()[:12]


def timed(gen, seconds, *, overhead=1.5, measure=solve, **settings):
    """The job of a search with a time limit. `overhead` is for starting, writing and checking."""
    return Job(measure, {"gen": gen, "seconds": seconds, "threads": 2, **settings}, seconds + overhead)


class Results:
    """The results file. Results of other code are passed over, unless `keep_old`."""

    def __init__(self, path, keep_old=False, again=False):
        self.path, self.keep_old, self.failures = path, keep_old, {}
        self._saved, self._warm = {}, False
        for line in path.read_text().splitlines() if path.exists() else ():
            with suppress(json.JSONDecodeError):  # a line cut off by a stop
                saved = json.loads(line)
                if not again or saved["result"].get("solver") in PEERS:
                    self._saved[saved["job"]] = saved

    def __contains__(self, job):
        return job.key in self._saved and (self.keep_old or not self.is_old(job))

    def __getitem__(self, job):
        return self._saved[job.key]["result"]

    def is_old(self, job):
        return self._saved[job.key]["code"] != job.code

    def ours(self):
        """Every usable result of our own commands."""
        code = _digest("motsrpp/**/*.py")
        usable = (saved["result"] for saved in self._saved.values() if self.keep_old or saved["code"] == code)
        return [result for result in usable if result.get("solver") not in PEERS]

    def pending(self, jobs):
        return list({job.key: job for job in jobs if job not in self}.values())

    def complete(self, jobs, pair):
        """Run what has no result yet. With `pair`, one-thread jobs run two at a time."""
        pending = self.pending(jobs)
        if pending and not self._warm:
            _warm_up()
            self._warm = True
        # The longest go first, so that the two cores finish together.
        shared = sorted((job for job in pending if pair and job.is_single), key=lambda job: -job.estimate)
        for job in pending:
            if job not in shared:
                self._save(job, _attempt(job))
        pool = ThreadPoolExecutor(2)
        try:
            running = {pool.submit(_attempt, job): job for job in shared}
            for future in as_completed(running):
                self._save(running[future], {**future.result(), "paired": True})
        finally:
            pool.shutdown(cancel_futures=True)

    def _save(self, job, result):
        print(job.key, result.get("failure", ""), file=sys.stderr, flush=True)
        if "failure" in result:
            self.failures[job.key] = result["failure"]
            return
        self._saved[job.key] = {"job": job.key, "code": job.code, "result": result}
        with self.path.open("a") as file:
            file.write(f"\n{json.dumps(self._saved[job.key])}")  # the newline first ends any cut-off line


def _attempt(job):
    with tempfile.TemporaryDirectory(prefix="motsrpp-benchmark-") as folder:
        try:
            return job.measure(Path(folder), **job.settings)
        except Failure as failure:
            return {"failure": str(failure)}
        except Exception as error:  # one broken table must not cost the others their run
            return {"failure": repr(error)}


def _warm_up():
    """Compile what is not in the cache yet, so that no measurement pays for it."""
    vrp = "{data}/ovrp/P-n16-k8.vrp"
    for gen, construction, solvers in (
        ("--random 12", "greedy", ("search", "paper", "evolve:nsga2", "exact")),
        ("--random 12 --objectives revenue", "insertion", ("tabu",)),
        ("--random 12 --objectives revenue", "ratio", ("idls",)),
        ("--random 12 --objectives risk,profit --cv 0.3", "regret", ("moils",)),
        (f"{vrp} --open --require-all --objectives vehicles,cost,duration", "sweep", ("gvns",)),
        *((gen, "greedy", ("search",)) for gen in _WITH_WINDOWS),
    ):
        for solver in solvers:
            # Fixed work reaches every kernel of the search, which a short time limit may not.
            brief = {"flags": "--effort 0.05"} if solver == "search" else {"seconds": 0.05}
            settings = {"gen": gen, "solver": solver, "construction": construction, "may_refuse": True}
            _attempt(Job(solve, settings | brief, 1))
