"""The GVNS of Sánchez-Oro et al. (2017): their findings beside ours, and the default search beside it."""

from statistics import fmean

import numpy as np

from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import matched, measured, points_of, run, solve
from tests.benchmarks.table import Table

OBJECTIVES = ("vehicles", "cost", "duration")
# All are among the 26 instances that the paper tunes on. F10 is its F-n45-k4.
FOR_ORDERS = ("P-n20-k2", "E-n30-k3", "A-n33-k5", "A-n45-k7", "F10", "P-n50-k10", "A-n55-k9", "P-n60-k15")
FOR_RIVALS = (*FOR_ORDERS[:6], "A-n65-k9", "E-n76-k8", "P-n76-k5", "E-n101-k8", "M-n121-k7", "M-n200-k17")
# The mean coverage, hypervolume and epsilon of Tables 5, 6 and 7.
PUBLISHED = {
    "sweep": (0.9519, 0.7491, 0.1892),
    "VND1": (0.6976, 0.8294, 0.0437),
    "VND2": (0.6128, 0.8321, 0.0328),
    "VND3": (0.7048, 0.8321, 0.0524),
    "VND4": (0.6656, 0.8285, 0.0387),
    "VND5": (0.6896, 0.8302, 0.0465),
    "VND6": (0.6248, 0.8295, 0.0402),
}
# How often GVNS beats NSGA-II on its 92 instances, by the paper's account of Table 11.
PUBLISHED_WINS = {"coverage": 92, "hypervolume": 88, "epsilon": 88}
SIGNS = {"coverage": -1, "hypervolume": 1, "epsilon": -1}
CONSTRUCTIONS = {"search": "greedy", "gvns": "sweep", "evolve:nsga2": None}


def _gen(name):
    return f"{family('ovrp')[f'{name}.vrp'].source} --open --require-all --objectives {','.join(OBJECTIVES)}"


def _indicators(folder, *streams):
    """Of each front, against the merged one."""
    return [row | {"epsilon": row["epsilon_mult"] - 1} for row in measured(folder, *streams)]


def all_orders(folder, gen, **settings):
    """The indicators of the sweep and of each order."""
    streams = [folder / f"{name}.ndjson" for name in PUBLISHED]
    for order, stream in enumerate(streams[1:], 1):
        solve(folder, gen, "gvns", construction="sweep", flags=f"--order {order}", **settings)
        (folder / "gvns.ndjson").rename(stream)
    instance = folder / "instance.ndjson"
    instance.write_bytes(streams[1].read_bytes().partition(b"\n")[0] + b"\n")
    run([["tsrpp-construct", instance, "--method", "sweep"]], streams[0])
    return dict(zip(PUBLISHED, _indicators(folder, *streams), strict=True))


def ovrp_orders(scope):
    seconds, names = scope.time(2), scope.spread(FOR_ORDERS)
    jobs = [
        Job(all_orders, {"gen": _gen(name), "seconds": seconds, "threads": 1}, 6 * (seconds + 1) + 1)
        for name in names
    ]

    def rows(results):
        means = {
            method: [fmean(results[job][method][key] for job in jobs) for key in SIGNS]
            for method in PUBLISHED
        }
        for method, ours in means.items():
            yield [
                method,
                *(f"{value:.4f}" for pair in zip(ours, PUBLISHED[method], strict=True) for value in pair),
            ]
        yield ["best", *(_best(side, at, key) for at, key in enumerate(SIGNS) for side in (means, PUBLISHED))]

    note = (
        f"`--method gvns` for {seconds:g} s on one thread, beside Tables 5 to 7 of Sánchez-Oro et al. Ours "
        f"are means over {len(names)} of their 26 instances: {', '.join(names)}. Each front is measured "
        "against the merged one, and epsilon is `epsilon_mult` − 1. Their hypervolume has no stated scale, "
        "so only its ranking compares."
    )
    header = "method | coverage | paper's | hypervolume | paper's | epsilon | paper's"
    return Table("Open routes: the order of neighbourhoods", note, header, jobs, rows)


def _best(means, column, key):
    merits = {method: round(SIGNS[key] * values[column], 4) for method, values in means.items()}
    return ", ".join(method for method, merit in merits.items() if merit == max(merits.values()))


def all_rivals(folder, gen, **settings):
    """Indicators of the three together and of the paper's pair alone, and what the search misses."""
    for solver, construction in CONSTRUCTIONS.items():
        solve(folder, gen, solver, construction=construction, **settings)
    streams = [folder / f"{solver}.ndjson" for solver in CONSTRUCTIONS]
    ours, *others = (points_of(stream, OBJECTIVES) for stream in streams)
    rivals = np.concatenate(others)
    missed = [int(point[0]) for point in rivals[~matched(ours, rivals)]]
    return {"all": _indicators(folder, *streams), "pair": _indicators(folder, *streams[1:]), "missed": missed}


def _rival_jobs(scope):
    seconds = scope.time(5)
    return seconds, {
        name: Job(all_rivals, {"gen": _gen(name), "seconds": seconds, "threads": 1}, 3 * (seconds + 1.3) + 1)
        for name in scope.spread(FOR_RIVALS)
    }


def ovrp_nsga2(scope):
    seconds, jobs = _rival_jobs(scope)

    def rows(results):
        pairs = [results[job]["pair"] for job in jobs.values()]
        for key, sign in SIGNS.items():
            means = (f"{fmean(row[key] for row in side):.4f}" for side in zip(*pairs, strict=True))
            wins = sum(sign * gvns[key] > sign * nsga2[key] for gvns, nsga2 in pairs)
            yield [key, *means, f"{wins} of {len(pairs)}", f"{PUBLISHED_WINS[key]} of 92"]

    note = (
        f"{seconds:g} s on one thread each, on {', '.join(jobs)}; NSGA-II starts from random plans. In "
        "Table 11 of Sánchez-Oro et al., NSGA-II has almost three times the time of GVNS, and merges 30 "
        "runs."
    )
    header = "indicator | GVNS | NSGA-II | GVNS is better on | paper's"
    return Table("Open routes: GVNS against NSGA-II", note, header, [*jobs.values()], rows)


def ovrp_equal_time(scope):
    seconds, jobs = _rival_jobs(scope)

    def rows(results):
        for name, job in jobs.items():
            found = results[job]["all"]
            cells = (" / ".join(f"{row[key]:.3f}" for row in found) for key in ("hypervolume", "coverage"))
            yield [name, *cells, _missed(results[job]["missed"])]

    note = (
        f"{seconds:g} s on one thread each. A cell has the default search / GVNS / NSGA-II, against their "
        "merged front. Coverage is the share of a front that is dominated. Unmatched are the rivals' "
        "points that the search neither equals nor dominates."
    )
    header = "instance | hypervolume | coverage | unmatched"
    return Table("Open routes: the default search beside its rivals", note, header, [*jobs.values()], rows)


def _missed(fleets):
    if not fleets:
        return "none"
    sizes = " to ".join(map(str, sorted({min(fleets), max(fleets)})))
    return f"{len(fleets)}, with {sizes} vehicles"
