"""Tables of time and memory, and of the search against the paper's descent."""

import os
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from statistics import fmean, median

import numpy as np

from motsrpp.model.objectives import DEFAULT_OBJECTIVES
from tests.benchmarks.days import GEN_FLAGS
from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import matched, measured, points_of, run, solve
from tests.benchmarks.table import Table, rate
from tools.commands import command_modules

METRICS = "tsrpp-metrics"
A280_SEEDS = 4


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


def first_run(folder, **settings):
    return solve(folder, **settings, env={"XDG_CACHE_HOME": str(folder / "cache")})


def against_paper(folder, gen, seed):
    ours, paper = (
        solve(folder, gen, solver, last=METRICS, flags=f"--seed {seed}") for solver in ("search", "paper")
    )
    streams = [folder / "search.ndjson", folder / "paper.ndjson"]
    volume, paper_volume = (row["hypervolume"] for row in measured(folder, *streams))
    share = matched(*(points_of(stream, DEFAULT_OBJECTIVES) for stream in streams)).mean()
    return ours | {"ratio": volume / paper_volume, "matched": float(share), "paper_size": paper["size"]}


def _walls(cases, results):
    for name, limit, job in cases:
        wall = results[job]["wall"]
        yield [name, f"{limit} s", f"{wall:.2f} s", wall <= limit]


def speed(scope):
    repeats = 1 if scope.smallest else 3

    def warm(gen, estimate, solver="search", last=METRICS):
        return Job(
            repeated, {"gen": gen, "solver": solver, "last": last, "repeats": repeats}, estimate * repeats
        )

    day = f"examples/jobs.csv {GEN_FLAGS} --shift 8h"
    cases = [
        ("the example day of 103 jobs", 3, warm(day, 3, last="tsrpp-pick --best profit")),
        ("kroA100 set 3", 2.5, warm(with_profits("kroA100"), 4)),
        ("a280 set 3, `--method paper`", 2, warm(with_profits("a280"), 2, "paper")),
        ("pr1002 set 3, `--method paper`", 20, warm(with_profits("pr1002"), 8, "paper")),
    ]
    cases, helps = scope.first(cases), Job(help_times, {"repeats": repeats}, repeats)

    def rows(results):
        slowest, seconds = max(results[helps].items(), key=lambda pair: pair[1])
        yield [f"`--help` of the slowest command, {slowest}", "0.15 s", f"{seconds:.3f} s", seconds <= 0.15]
        yield from _walls(cases, results)

    note = f"Default effort, from tsrpp-gen to tsrpp-metrics or tsrpp-pick; the median of {repeats}."
    return Table(
        "Warm runs", note, "work | target | wall | result", [helps, *(case[2] for case in cases)], rows
    )


def first_compile(scope):
    settings = {"gen": with_profits("a280"), "last": METRICS}
    methods = scope.first([("paper", 30), ("search", 45)])
    cases = [
        (f"`--method {solver}`", limit, Job(first_run, settings | {"solver": solver}, limit * 0.8))
        for solver, limit in methods
    ]
    note = "The whole pipeline on a280 set 3 with an empty XDG_CACHE_HOME, search included."
    jobs = [case[2] for case in cases]
    return Table(
        "The first run", note, "work | target | wall | result", jobs, lambda found: _walls(cases, found)
    )


def a280(scope):
    targets, seeds = (
        scope.first([(1, 1.11), (2, 1.17), (3, 1.29)]),
        scope.first(range(A280_SEEDS))[:: scope.step],
    )
    jobs = {
        number: [Job(against_paper, {"gen": with_profits("a280", number), "seed": seed}, 6) for seed in seeds]
        for number, _ in targets
    }

    def rows(results):
        for number, target in targets:
            runs = [results[job] for job in jobs[number]]
            ratios, first = [run["ratio"] for run in runs], runs[0]
            least, wall = min(run["matched"] for run in runs), max(run["wall"] for run in runs)
            yield [
                *(number, f"{first['size']:,} / {first['paper_size']:,}", rate(first)),
                f"≥ {target} ×, ≥ 99%, 5 s",
                f"{fmean(ratios):.3f} × ({min(ratios):.3f} to {max(ratios):.3f})",
                *(f"{least:.1%}", f"{wall:.2f} s"),
                fmean(ratios) >= target and least >= 0.99 and wall <= 5,
            ]

    note = (
        f"Default effort against `--method paper`, with {len(seeds)} seeds. Hypervolume is in the merged "
        "front's box, with reference point 1.1: the mean, and the range. Matched is the least share of the "
        "paper's plans that ours equal or dominate, and the wall is the longest."
    )
    header = "set | plans, ours / paper's | moves a second | target | hypervolume | matched | wall | result"
    return Table("a280 against the paper's descent", note, header, [*chain(*jobs.values())], rows)


def d18512(scope):
    entry = family("tsplib")["a280.tsp" if scope.smallest else "d18512.tsp"]
    job = timed(f"{entry.source} --set 3 --rounding nearest", scope.time(40), overhead=35, weigh=True)

    def rows(results):
        found = results[job]
        gap = min((cost for _, cost in found["full"]), default=np.inf) / entry.best - 1
        yield ["wall", "60 s", f"{found['wall']:.1f} s", found["wall"] <= 60]
        yield ["largest process", "1.5 GB", f"{found['peak'] / 1e9:.2f} GB", found["peak"] <= 1.5e9]
        stream = f"{found['bytes'] / 1e6:.1f} MB, {found['size']:,} plans"
        yield ["stream", "about 50 MB (≤ 55)", stream, found["bytes"] <= 55e6]
        yield ["full tour over the optimum", "8%", f"{gap:.2%}", gap <= 0.08]

    note = (
        f"`--set 3 --rounding nearest`, the rule of the published optimum, and `--time {scope.time(40):g}`."
    )
    return Table(entry.name, note, "figure | target | measured | result", [job], rows)


def threads(scope):
    profit = "{data}/oplib/rd400-gen2-50.oplib --objectives profit"
    cases = scope.first([("a280 set 3", with_profits("a280")), ("rd400-gen2, profit alone", profit)])
    jobs = [
        Job(on_one_and_two, {"gen": gen, "seconds": scope.time(3)}, 9 * scope.time(3) + 15)
        for _, gen in cases
    ]

    def rows(results):
        for (name, _), job in zip(cases, jobs, strict=True):
            runs = results[job]["runs"]
            one, two, *apart = (sum(run["evaluations"] for run in runs[kind::4]) for kind in range(4))
            rates = (
                f"{count / sum(run['seconds'] for run in runs[kind::4]) / 1e6:.1f} M"
                for kind, count in enumerate((one, two))
            )
            yield [
                name,
                *rates,
                f"{sum(apart) / one:.2f} ×",
                "≥ 1.7 ×",
                f"{two / one:.2f} ×",
                two / one >= 1.7,
            ]

    note = (
        f"Move evaluations a second in `--time {scope.time(3):g}`, over three rounds. Two separate "
        "one-thread processes show what this machine's two cores can give together."
    )
    heads = "work | 1 thread | 2 threads | 2 processes | target | gain | result"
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
        timed(with_profits(name), scope.time(seconds), overhead=2 + seconds * 2)
        for name, seconds in cases
    ]

    def row(name, runs):
        worst = max(runs, key=_strain)
        times = f"{worst['limit']:g} s", f"{worst['seconds']:.2f} s", f"{worst['wall']:.2f} s"
        return [name.format(worst["name"]), *times, "± (5% + 0.3 s)", _strain(worst) <= 1]

    def rows(results):
        yield from (row("{}", [results[job]]) for job in jobs)
        every = [result for result in results.ours() if result.get("limit")]
        yield row(f"the worst of all {len(every)} timed runs, {{}}", every)

    note = "The search's time is the one that tsrpp-vnd records; the pipeline's is measured from outside."
    return Table(
        "Keeping to `--time`", note, "work | limit | search | pipeline | target | result", jobs, rows
    )


def _strain(result):
    """The share of the allowed deviation that a run used."""
    return abs(result["seconds"] - result["limit"]) / (0.05 * result["limit"] + 0.3)
