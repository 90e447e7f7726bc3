"""Tables of time and memory."""

import os
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import numpy as np

from tests.benchmarks.days import GEN_FLAGS
from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import run, solve
from tests.benchmarks.table import Table
from tools.commands import command_modules

METRICS = "tsrpp-metrics"


def with_profits(name, profit_set=3):
    return f"{{data}}/tsplib/{name}.tsp --set {profit_set}"


def help_times(folder, repeats):
    return {
        command: median(run([[command, "--help"]], os.devnull) for _ in range(repeats))
        for command in command_modules()
    }


def repeated(folder, repeats, **settings):
    """The run of median wall time."""
    runs = [solve(folder, **settings) for _ in range(repeats)]
    return sorted(runs, key=lambda result: result["wall"])[repeats // 2]


def speed(scope):
    repeats = 1 if scope.smallest else 3

    def warm(gen, estimate, solver="search", last=METRICS):
        return Job(
            repeated, {"gen": gen, "solver": solver, "last": last, "repeats": repeats}, estimate * repeats
        )

    day = f"examples/jobs.csv {GEN_FLAGS} --shift 8h"
    cases = [
        ("the example day of 103 jobs", warm(day, 2, last="tsrpp-pick --best profit")),
        ("kroA100 set 3", warm(with_profits("kroA100"), 2.5)),
        ("a280 set 3, `--method paper`", warm(with_profits("a280"), 1.2, "paper")),
        ("pr1002 set 3, `--method paper`", warm(with_profits("pr1002"), 5.5, "paper")),
    ]
    cases, helps = scope.first(cases), Job(help_times, {"repeats": repeats}, repeats)

    def rows(results):
        slowest, seconds = max(results[helps].items(), key=lambda pair: pair[1])
        yield [f"`--help` of the slowest command, {slowest}", f"{seconds:.3f} s"]
        yield from ([name, f"{results[job]['wall']:.2f} s"] for name, job in cases)

    note = f"Default effort, from tsrpp-gen to tsrpp-metrics or tsrpp-pick; the median of {repeats}."
    return Table("Warm runs", note, "work | wall", [helps, *(job for _, job in cases)], rows)


def d18512(scope):
    entry = family("tsplib")["a280.tsp" if scope.smallest else "d18512.tsp"]
    job = timed(f"{entry.source} --set 3 --rounding nearest", scope.time(40), overhead=12, weigh=True)

    def rows(results):
        found = results[job]
        gap = min((cost for _, cost in found["full"]), default=np.inf) / entry.best - 1
        yield ["wall", f"{found['wall']:.1f} s"]
        yield ["largest process", f"{found['peak'] / 1e9:.2f} GB"]
        stream = f"{found['bytes'] / 1e6:.1f} MB, {found['size']:,} plans"
        yield ["stream", stream]
        yield ["full tour over the optimum", f"{gap:.2%}"]

    note = (
        f"`--set 3 --rounding nearest`, the rule of the published optimum, and `--time {scope.time(40):g}`."
    )
    return Table(entry.name, note, "figure | measured", [job], rows)


def threads(scope):
    profit = "{data}/oplib/rd400-gen2-50.oplib --objectives profit"
    cases = scope.first([("a280 set 3", with_profits("a280")), ("rd400-gen2, profit alone", profit)])
    jobs = [
        Job(on_one_and_two, {"gen": gen, "seconds": scope.time(3)}, 9 * scope.time(3) + 9) for _, gen in cases
    ]

    def rows(results):
        for (name, _), job in zip(cases, jobs, strict=True):
            runs = results[job]["runs"]
            one, two, *apart = (sum(run["evaluations"] for run in runs[kind::4]) for kind in range(4))
            rates = (
                f"{count / sum(run['seconds'] for run in runs[kind::4]) / 1e6:.1f} M"
                for kind, count in enumerate((one, two))
            )
            yield [name, *rates, f"{sum(apart) / one:.2f} ×", f"{two / one:.2f} ×"]

    note = (
        f"Move evaluations a second in `--time {scope.time(3):g}`, over three rounds. Two separate "
        "one-thread processes show what this machine's two cores can give together."
    )
    heads = "work | 1 thread | 2 threads | 2 processes | gain"
    return Table("Threads", note, heads, jobs, rows)


def on_one_and_two(folder, **settings):
    """One job, so that the run on one thread never shares the machine."""
    runs, beside = [], folder / "beside"
    beside.mkdir(exist_ok=True)
    for _ in range(3):
        runs += [solve(folder, **settings, threads=count) for count in (1, 2)]
        with ThreadPoolExecutor(2) as pool:
            runs += pool.map(lambda own: solve(own, **settings, threads=1), (folder, beside))
    return {"runs": runs}


def time_limit(scope):
    cases = scope.first([("kroA100", 0.5), ("a280", 2), ("pr2392", 5)])
    jobs = [
        timed(with_profits(name), scope.time(seconds), overhead=1 + seconds / 2) for name, seconds in cases
    ]

    def row(name, runs):
        worst = max(runs, key=_strain)
        times = f"{worst['limit']:g} s", f"{worst['seconds']:.2f} s", f"{worst['wall']:.2f} s"
        return [name.format(worst["name"]), *times]

    def rows(results):
        yield from (row("{}", [results[job]]) for job in jobs)
        every = [result for result in results.ours() if result.get("limit")]
        yield row(f"the worst of all {len(every)} timed runs, {{}}", every)

    note = "The search's time is the one that tsrpp-vnd records; the pipeline's is measured from outside."
    return Table("Keeping to `--time`", note, "work | limit | search | pipeline", jobs, rows)


def _strain(result):
    """How far a run is off its limit, in units of 5% of that plus 0.3 s."""
    return abs(result["seconds"] - result["limit"]) / (0.05 * result["limit"] + 0.3)
