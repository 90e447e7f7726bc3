"""Tables of the public benchmark families, against their published values."""

import re
from math import inf

from tests.benchmarks.families import family, sized
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import solve
from tests.benchmarks.table import Table, counted, mean_and_worst

BEST_2019 = (
    "The published value is the best of five methods in Santini's results of 2019, branch-and-cut included. "
    "Later work has raised some, so passing it is no record."
)
FIGURES = {"trpp": "revenue", "team-trpp": "revenue", "oplib": "profit"}
BESIDE_PYVRP = (
    *("a280-gen2", "rd400-gen2", "pr1002-gen3"),
    *("kroA150-gen3", "pr299-gen3", "rat575-gen2", "u724-gen3", "d1291-gen2"),
)


def best_of(result, figure):
    """A run that found no plan earns nothing."""
    return result["best"][figure] if result["best"] else 0


def least_cost(result, vehicles=1):
    """Of serving everyone."""
    return min((cost for routes, cost in result["full"] if routes <= vehicles), default=inf)


def _against_published(scope, name, title, note, classes, alone=True):
    """A row for each class: the least and most size, and the seconds."""
    figure, groups = FIGURES[name], []
    flags, overhead = (f" --objectives {figure}", 1.2) if alone else ("", 3)
    for least, most, seconds in scope.first(classes):
        whole, limit = sized(name, least, most), scope.time(seconds)
        runs = {
            entry: timed(entry.source + flags, limit, overhead=overhead, threads=scope.threads)
            for entry in scope.take(whole)
        }
        sizes = " to ".join(dict.fromkeys(f"{entry.size:,}" for entry in (whole[0], whole[-1])))
        groups.append(([sizes, counted(runs, whole), scope.limit(seconds)], runs))

    def rows(results):
        for cells, runs in groups:
            ratios = {entry.name: best_of(results[job], figure) / entry.best for entry, job in runs.items()}
            values = list(ratios.values())
            tally = f"{sum(v > 1 for v in values)} / {values.count(1)} / {sum(v < 1 for v in values)}"
            yield [*cells, *mean_and_worst(ratios, ".5f")[1:], tally]

    contenders = tuple(pair for _, runs in groups for pair in runs.items())
    header = "size | instances | time | mean | worst | above / at / below"
    return Table(title, note, header, [job for _, job in contenders], rows, contenders)


def oplib(scope):
    note = f"The front's best profit over the published one. {BEST_2019}"
    return _against_published(scope, "oplib", "OPLib, three objectives", note, [(0, 400, 5)], alone=False)


def oplib_profit(scope):
    note = "`--objectives profit`, over the best published profit of 2019."
    return _against_published(scope, "oplib", "OPLib, profit alone", note, [(0, 400, 10), (401, inf, 10)])


def trpp(scope):
    note = "`--objectives revenue`, over the best known (Ren et al. 2022: the best of 20 runs of n seconds)."
    seconds = {10: 1, 20: 1, 50: 2, 100: 2, 200: 10, 500: 25, 1000: 50}
    classes = [(size, size, limit) for size, limit in seconds.items()]
    return _against_published(scope, "trpp", "Travelling repairman with profits", note, classes)


def team_trpp(scope):
    note = "`--objectives revenue`, over the best known (Ren, Hao, Wu and Fu)."
    classes = [(10, 10, 1), (20, 20, 1), (50, 50, 3)]
    classes += [(size, size, size / 20) for size in (100, 200, 500, 750, 1000)]
    return _against_published(scope, "team-trpp", "Teams of repairmen with profits", note, classes)


def tsplib(scope):
    whole, seconds = sized("tsplib", 0, 300), scope.time(5)
    runs = {
        entry: timed(entry.source, seconds, overhead=2, threads=scope.threads) for entry in scope.take(whole)
    }

    def rows(results):
        gaps = {entry.name: least_cost(results[job]) / entry.best - 1 for entry, job in runs.items()}
        yield [counted(runs, whole), *mean_and_worst(gaps, ".3%", max)[1:], list(gaps.values()).count(0)]

    note = (
        "How far the front's cheapest full tour is over the optimum, with three objectives, in "
        f"{scope.limit(5)}. The graphs have up to 300 nodes, and each file's own rounding."
    )
    return Table("TSPLIB", note, "instances | mean | worst | optimal", [*runs.values()], rows)


def oplib_pyvrp(scope):
    entries = sorted((family("oplib")[f"{name}-50.oplib"] for name in BESIDE_PYVRP), key=lambda one: one.size)
    runs = {
        entry: [
            timed(f"{entry.source} --objectives profit", scope.time(10), threads=1, solver=solver)
            for solver in ("search", "pyvrp")
        ]
        for entry in scope.spread(entries)
    }

    def rows(results):
        for entry, pair in runs.items():
            yield [entry.name, *(f"{best_of(results[job], 'profit') / entry.best:.4f}" for job in pair)]

    note = f"Profit over the best published one of 2019, in {scope.time(10):g} s on one thread each."
    jobs = [job for pair in runs.values() for job in pair]
    return Table("OPLib beside PyVRP", note, "instance | ours | PyVRP", jobs, rows)


def ovrp(scope):
    whole, seconds = sized("ovrp", 0, inf), scope.time(10)
    gens = {entry: f"{entry.source} --open --require-all" for entry in scope.take(whole)}
    ours = {
        entry: timed(f"{gen} --objectives vehicles,cost,duration", seconds, threads=scope.threads)
        for entry, gen in gens.items()
    }
    theirs = {
        entry: timed(f"{gen} --technicians {entry.vehicles}", seconds, threads=1, solver="pyvrp")
        for entry, gen in gens.items()
    }

    def rows(results):
        for solver, runs in (("ours", ours), ("PyVRP", theirs)):
            costs = {entry: least_cost(results[job], entry.vehicles) for entry, job in runs.items()}
            gaps = {
                entry.name: round(cost, 2) / entry.best - 1 for entry, cost in costs.items() if cost < inf
            }
            lacking = ", ".join(entry.name for entry in runs if entry.name not in gaps)
            yield [solver, counted(runs, whole), *mean_and_worst(gaps, ".3%", max)[1:], lacking or "none"]

    note = (
        f"Cost over LKH-3's, with at most its vehicles. We have {scope.limit(10)} for the front of vehicles, "
        "cost and duration, with a free fleet. PyVRP has as long on one thread, is told the fleet, and "
        "minimises cost alone. Means leave out the instances that lack such a plan."
    )
    header = "solver | instances | mean | worst | lacking"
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
            yield [level, counted(runs, whole), *cells]

    note = (
        "The E and P graphs of up to 76 nodes, with the k of each name as the team, at default effort. "
        "Profits, variances and required customers are [drawn](risk.md), so only the times "
        "compare with those of Bruni et al., which reach 244 s."
    )
    header = "confidence | instances | mean plans | fewest | mean wall, s | slowest"
    return Table(
        "Risk fronts", note, header, [job for runs in levels.values() for job in runs.values()], rows
    )


def risk_job(entry, confidence):
    team = re.search(r"-k(\d+)", entry.file)[1]
    gen = (
        f"{entry.source} --technicians {team} --capacity none --objectives risk,profit --profits random "
        f"--cv 0.1-0.5 --required-share 0.2 --seed 1 --confidence {confidence}"
    )
    return Job(solve, {"gen": gen}, 1.5)
