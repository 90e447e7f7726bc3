"""The iterated local search of Bruni et al. (2020), beside their figures and beside the default search."""

from collections import defaultdict
from statistics import fmean

from motsrpp.model.dominance import non_dominated
from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import check, matched, measured, points_of, run, solve
from tests.benchmarks.table import Table
from tests.benchmarks.tables.published import risk_job
from tests.support import DATA

CONFIDENCES = (0.1, 0.5, 0.9)
SEEDS = 10
# Points, density and CPU seconds at each confidence: Tables 1 to 3 for E, and 4 to 6 for P.
PUBLISHED = {
    "P-n16-k8": ((6.3, 0.401, 0.251), (6.3, 0.392, 0.245), (7.5, 0.324, 0.237)),
    "P-n22-k2": ((9.9, 0.188, 0.440), (10.6, 0.182, 0.458), (12.6, 0.162, 0.433)),
    "E-n23-k3": ((10.3, 0.179, 0.382), (9.8, 0.203, 0.376), (9.3, 0.209, 0.386)),
    "E-n33-k4": ((8.9, 0.214, 2.531), (8.2, 0.233, 2.530), (8.2, 0.266, 2.554)),
    "P-n40-k5": ((9.6, 0.173, 14.022), (10.4, 0.168, 13.772), (10.2, 0.184, 13.765)),
    "E-n51-k5": ((15.4, 0.119, 18.679), (16.7, 0.101, 18.524), (16.5, 0.108, 17.648)),
    "P-n60-k10": ((19.6, 0.087, 65.975), (20.8, 0.076, 66.105), (22.9, 0.054, 66.403)),
    "E-n76-k14": ((26.2, 0.065, 173.438), (29.2, 0.057, 173.426), (38.5, 0.046, 193.409)),
    "P-n76-k4": ((9.5, 0.173, 80.482), (12.3, 0.143, 82.182), (9.9, 0.181, 84.142)),
}
INDICATORS = {"points": ".1f", "density": ".3f", "seconds": ".2f"}


def _subset(names):
    return (
        f"These are {len(names)} of the paper's 31 graphs, with [drawn](risk.md) profits, variances and "
        "required customers. A cell has a value for each confidence: 0.1 / 0.5 / 0.9."
    )


def _gen(name, confidence):
    return risk_job(family("ovrp")[f"{name}.vrp"], confidence).settings["gen"]


def seeded_runs(folder, gens, seeds, threads):
    """For each instance, the mean of each indicator over a run with each seed."""
    instances, fronts = [folder / f"{name}.ndjson" for name in gens], folder / "fronts.ndjson"
    for instance, gen in zip(instances, gens.values(), strict=True):
        run([["tsrpp-gen", *(word.format(data=DATA) for word in gen.split())]], instance)
    rows = defaultdict(list)
    for seed in range(seeds):
        run([["tsrpp-vnd", *instances, "--method", "moils", "--seed", seed, "--threads", threads]], fronts)
        check(fronts)
        for name, row in zip(gens, measured(folder, fronts), strict=True):
            rows[name].append(row)
    means = {
        name: [fmean(row[key] for row in runs if row[key] is not None) for key in INDICATORS]
        for name, runs in rows.items()
    }
    return {"means": means}


def bruni_indicators(scope):
    names, confidences = scope.spread(PUBLISHED), scope.first(CONFIDENCES)
    gens = [{name: _gen(name, confidence) for name in names} for confidence in confidences]
    estimate = SEEDS * (1 + 0.12 * len(names))
    jobs = [Job(seeded_runs, {"gens": each, "seeds": SEEDS, "threads": 1}, estimate) for each in gens]

    def rows(results):
        for name in names:
            both = [results[job]["means"][name] for job in jobs], PUBLISHED[name][: len(jobs)]
            columns = [(side, *column) for column in enumerate(INDICATORS.values()) for side in both]
            yield [name, *(_cell((means[at] for means in side), form) for side, at, form in columns)]

    note = (
        f"`--method moils`, the mean of {SEEDS} seeds, beside Tables 1 to 6 of Bruni et al. {_subset(names)} "
        "Their data are unpublished and their density has no formula, so only magnitudes compare. "
        "Their hypervolume has no stated scale, and is left out."
    )
    header = "graph | points | paper's | density | paper's | seconds | paper's"
    return Table("Bruni's indicators", note, header, jobs, rows)


def against_moils(folder, gen, **settings):
    """Each side's indicators, and how many plans of moils the search neither equals nor dominates."""
    solve(folder, gen, "search", **settings)
    solve(folder, gen, "moils", construction="regret", **settings)
    streams = [folder / "search.ndjson", folder / "moils.ndjson"]
    ours, theirs = measured(folder, *streams)
    unmatched = int((~matched(*map(_points, streams))).sum())
    ratio = ours["hypervolume"] / theirs["hypervolume"]
    return {"ratio": ratio, "ours": ours["coverage"], "theirs": theirs["coverage"], "unmatched": unmatched}


def _points(stream):
    """Without the plans that a front keeps only for their short day."""
    points = points_of(stream, ("risk", "profit"))
    return points[non_dominated(points)]


def bruni_equal_time(scope):
    seconds = scope.time(2)
    settings = {"seconds": seconds, "threads": 1}
    runs = {
        name: [
            Job(against_moils, {"gen": _gen(name, confidence), **settings}, 2 * seconds + 3)
            for confidence in scope.first(CONFIDENCES)
        ]
        for name in scope.spread(PUBLISHED)
    }
    forms = {"ratio": ".3f", "ours": ".0%", "theirs": ".0%", "unmatched": "d"}

    def rows(results):
        for name, jobs in runs.items():
            found = [results[job] for job in jobs]
            cells = [_cell((each[key] for each in found), form) for key, form in forms.items()]
            yield [name, *cells]

    note = (
        f"{seconds:g} s on one thread each. {_subset(runs)} Hypervolume is the search's over that of moils, "
        "in the merged front's box. Coverage is the share of a front that the other dominates. Unmatched "
        "are the points of moils that the search neither equals nor dominates."
    )
    header = "graph | hypervolume | coverage, search | coverage, moils | unmatched"
    jobs = [job for each in runs.values() for job in each]
    return Table("The default search beside moils", note, header, jobs, rows)


def _cell(values, form):
    return " / ".join(f"{value:{form}}" for value in values)
