"""What a table is, and how it is printed."""

import os
import platform
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from tests.benchmarks.families import every, sample


class Scope(NamedTuple):
    """How much of a table to run."""

    step: int = 1
    time_scale: float = 1
    smallest: bool = False
    threads: int = 2  # of the tables against published values
    release: str | None = None  # another checkout

    def take(self, entries):
        return entries[:1] if self.smallest else sample(entries, self.step)

    def spread(self, cases):
        """Every `step`-th of `cases`, which are in order and of one series."""
        return list(cases)[:1] if self.smallest else every(list(cases), self.step)

    def first(self, cases):
        """Cases that are too few to sample."""
        return cases[:1] if self.smallest else cases

    def limit(self, seconds):
        """The words for a time limit and the threads."""
        return f"{self.time(seconds):g} s on {'one thread' if self.threads == 1 else 'two threads'}"

    def time(self, seconds):
        return round(seconds * self.time_scale, 3)


class Table(NamedTuple):
    """`rows(results)` yields lists of cells."""

    title: str
    note: str
    header: str
    jobs: list
    rows: Callable
    contenders: tuple = ()  # (entry, job) where the job's best plan may beat a published record


def markdown(header, rows):
    names = header.split(" | ")
    cells = [names, ["---"] * len(names), *(list(map(str, row)) for row in rows)]
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def counted(taken, whole):
    """How many instances a row stands on."""
    return str(len(whole)) if len(taken) == len(whole) else f"{len(taken)} of {len(whole)}"


def mean_and_worst(values, form, worst=min):
    """The mean of `values`, which are by instance name; then that and the worst one as cells."""
    if not values:
        return None, "-", "-"
    mean, name = fmean(values.values()), worst(values, key=values.get)
    return mean, f"{mean:{form}}", f"{values[name]:{form}} ({name})"


def rate(result):
    return f"{result['evaluations'] / result['seconds'] / 1e6:.1f} M"


def hardware():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"Hardware: {next(models, platform.machine())}, {cores} cores, {memory:.0f} GiB. "
        f"{platform.system()}, Python {platform.python_version()}, {', '.join(_versions())}."
    )


def _versions():
    for name in ("numba", "pyvrp", "pyvroom"):
        try:
            yield f"{name} {version(name)}"
        except PackageNotFoundError:
            yield f"no {name}"
