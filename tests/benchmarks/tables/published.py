"""Tables of the public benchmark families, against their published values."""

import re
from collections.abc import Callable
from math import inf
from statistics import fmean
from typing import NamedTuple

from tests.benchmarks.families import family, sized
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import solve
from tests.benchmarks.records import OBJECTIVES
from tests.benchmarks.table import Table, counted, mean_and_worst

EA4OP = "The published values are those of the heuristic EA4OP, not the best known."
BESIDE_PYVRP = (
    *("a280-gen2", "rd400-gen2", "pr1002-gen3"),
    *("kroA150-gen3", "pr299-gen3", "rat575-gen2", "u724-gen3", "d1291-gen2"),
)


class Target(NamedTuple):
    """`holds` takes the ratios of our values to the published ones."""

    text: str
    holds: Callable


def mean_of(least):
    return Target(f"mean ≥ {least}", lambda ratios: fmean(ratios) >= least)


EVERY = Target("every one ≥ 1", lambda ratios: min(ratios) >= 1)
ABOVE = Target("mean > 1", lambda ratios: fmean(ratios) > 1)


def best_of(result, figure):
    """A run that found no plan earns nothing."""
    return result["best"][figure] if result["best"] else 0


def least_cost(result, vehicles=1):
    """Of serving everyone."""
    return min((cost for routes, cost in result["full"] if routes <= vehicles), default=inf)


def _against_published(scope, name, title, note, classes, alone=True):
    """A row for each class: the least and most size, the seconds and the target."""
    figure, groups = OBJECTIVES[name], []
    flags, overhead = (f" --objectives {figure}", 1.5) if alone else ("", 3)
    for least, most, seconds, target in scope.first(classes):
        whole, limit = sized(name, least, most), scope.time(seconds)
        runs = {entry: timed(entry.source + flags, limit, overhead=overhead) for entry in scope.take(whole)}
        sizes = " to ".join(dict.fromkeys(f"{entry.size:,}" for entry in (whole[0], whole[-1])))
        groups.append(([sizes, counted(runs, whole), f"{limit:g} s", target.text], target, runs))

    def rows(results):
        for cells, target, runs in groups:
            ratios = {entry.name: best_of(results[job], figure) / entry.best for entry, job in runs.items()}
            values = list(ratios.values())
            tally = f"{sum(v > 1 for v in values)} / {values.count(1)} / {sum(v < 1 for v in values)}"
            yield [*cells, *mean_and_worst(ratios, ".5f")[1:], tally, target.holds(values)]

    contenders = tuple(pair for *_, runs in groups for pair in runs.items())
    header = "size | instances | `--time` | target | mean | worst | above / at / below | result"
    return Table(title, note, header, [job for _, job in contenders], rows, contenders)


def oplib(scope):
    note = f"The front's best profit over the published one. {EA4OP}"
    classes = [(0, 400, 5, mean_of(0.995))]
    return _against_published(scope, "oplib", "OPLib, three objectives", note, classes, alone=False)


def oplib_profit(scope):
    note = f"`--objectives profit`, over the published profit. {EA4OP}"
    classes = [(0, 400, 10, mean_of(1)), (401, inf, 10, mean_of(0.99))]
    return _against_published(scope, "oplib", "OPLib, profit alone", note, classes)


def trpp(scope):
    note = (
        "`--objectives revenue`, over the best known (Ren et al. 2022: the best of 20 runs of n seconds). "
        "The target allows 5 s up to 100 customers; these runs take less."
    )
    classes = [(size, size, seconds, EVERY) for size, seconds in ((10, 1), (20, 1), (50, 2), (100, 2))]
    classes += [(200, 200, 10, mean_of(0.9999)), (500, 500, 25, ABOVE), (1000, 1000, 50, ABOVE)]
    return _against_published(scope, "trpp", "Travelling repairman with profits", note, classes)


def team_trpp(scope):
    note = (
        "`--objectives revenue`, over the best known (Ren, Hao, Wu and Fu). "
        "The target allows 3 s up to 20 customers; these runs take less."
    )
    classes = [(10, 10, 1, EVERY), (20, 20, 1, EVERY), (50, 50, 3, EVERY)]
    classes += [(size, size, size / 20, mean_of(0.9995)) for size in (100, 200, 500, 750, 1000)]
    return _against_published(scope, "team-trpp", "Teams of repairmen with profits", note, classes)


def tsplib(scope):
    whole = sized("tsplib", 0, 300)
    runs = {entry: timed(entry.source, scope.time(5), overhead=2) for entry in scope.take(whole)}

    def rows(results):
        gaps = {entry.name: least_cost(results[job]) / entry.best - 1 for entry, job in runs.items()}
        mean, *cells = mean_and_worst(gaps, ".3%", max)
        yield [counted(runs, whole), "mean ≤ 0.3%", *cells, list(gaps.values()).count(0), mean <= 0.003]

    note = (
        f"Up to 300 nodes, each file's own rounding, three objectives, `--time {scope.time(5):g}`: "
        "how far the front's cheapest full tour is over the optimum."
    )
    return Table(
        "TSPLIB", note, "instances | target | mean | worst | optimal | result", [*runs.values()], rows
    )


def oplib_pyvrp(scope):
    entries = [family("oplib")[f"{name}-50.oplib"] for name in scope.first(BESIDE_PYVRP)]
    runs = {
        entry: [
            timed(f"{entry.source} --objectives profit", scope.time(10), threads=1, solver=solver)
            for solver in ("search", "pyvrp")
        ]
        for entry in sorted(entries, key=lambda entry: entry.size)
    }

    def rows(results):
        for entry, pair in runs.items():
            ours, theirs = (best_of(results[job], "profit") / entry.best for job in pair)
            yield [entry.name, "ahead", f"{ours:.4f}", f"{theirs:.4f}", ours > theirs]

    note = f"Profit over EA4OP's, in {scope.time(10):g} s on one thread each."
    jobs = [job for pair in runs.values() for job in pair]
    contenders = tuple((entry, pair[0]) for entry, pair in runs.items())
    return Table(
        "OPLib beside PyVRP", note, "instance | target | ours | PyVRP | result", jobs, rows, contenders
    )


def ovrp(scope):
    whole, seconds = sized("ovrp", 0, inf), scope.time(10)
    gens = {entry: f"{entry.source} --open --require-all" for entry in scope.take(whole)}
    ours = {
        entry: timed(f"{gen} --objectives vehicles,cost,duration", seconds) for entry, gen in gens.items()
    }
    theirs = {
        entry: timed(f"{gen} --technicians {entry.vehicles}", seconds, threads=1, solver="pyvrp")
        for entry, gen in gens.items()
    }

    def measured(runs, results):
        costs = {entry: least_cost(results[job], entry.vehicles) for entry, job in runs.items()}
        gaps = {entry.name: round(cost, 2) / entry.best - 1 for entry, cost in costs.items() if cost < inf}
        lacking = [entry.name for entry in runs if entry.name not in gaps]
        mean, *cells = mean_and_worst(gaps, ".3%", max) if gaps else (inf, "", "")
        return [counted(runs, whole), *cells, ", ".join(lacking) or "none"], mean <= 0.003 and not lacking

    def rows(results):
        cells, met = measured(ours, results)
        yield ["ours", *cells, "mean ≤ 0.3%, none lacking", met]
        yield ["PyVRP", *measured(theirs, results)[0], "", ""]

    note = (
        f"Cost over LKH-3's with at most its vehicles, in {seconds:g} s. We search the front of vehicles, "
        "cost and duration on two threads, with a free fleet. PyVRP has one thread, is told the fleet, and "
        "minimises cost alone. Means leave out the instances that lack such a plan."
    )
    header = "solver | instances | mean | worst | lacking | target | result"
    return Table("Open routes", note, header, [*ours.values(), *theirs.values()], rows)


def risk(scope):
    whole = [entry for entry in sized("ovrp", 0, 76) if entry.series in ("E", "P")]
    entries = scope.take(whole)
    levels = {
        level: {entry.name: risk_job(entry, level) for entry in entries}
        for level in scope.first([0.1, 0.5, 0.9])
    }

    def rows(results):
        for level, runs in levels.items():
            walls = {name: results[job]["wall"] for name, job in runs.items()}
            sizes = {name: results[job]["size"] for name, job in runs.items()}
            cells = [*mean_and_worst(sizes, ".0f")[1:], *mean_and_worst(walls, ".2f", max)[1:]]
            yield [level, counted(runs, whole), *cells, "5 s each", max(walls.values()) <= 5]

    note = (
        "The E and P graphs of up to 76 nodes, with the k of each name as the team, at default effort. "
        "Profits, variances and required customers are [drawn](teams.md#drawn-data), so only the times "
        "compare with those of Bruni et al., which reach 244 s."
    )
    header = "confidence | instances | mean plans | fewest | mean wall, s | slowest | target | result"
    return Table(
        "Risk fronts", note, header, [job for runs in levels.values() for job in runs.values()], rows
    )


def risk_job(entry, confidence):
    team = re.search(r"-k(\d+)", entry.file)[1]
    gen = (
        f"{entry.source} --technicians {team} --capacity none --objectives risk,profit --profits random "
        f"--cv 0.1-0.5 --required-share 0.2 --seed 1 --confidence {confidence}"
    )
    return Job(solve, {"gen": gen}, 1.5 + entry.size / 40)
