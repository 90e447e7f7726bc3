"""The methods of Dewilde et al. (2013) and Ren et al. (2022), beside the default search and their papers."""

from statistics import fmean

from tests.benchmarks.families import sized
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import check, run, summary
from tests.benchmarks.table import Table, counted, mean_and_worst
from tests.support import DATA

CONSTRUCTIONS = {"tabu": "insertion", "idls": "ratio", "search": "greedy"}
READINGS = ("", "--each-ratio")
# By customers: how many instances are run, from the first on, and for how many seconds.
RUNS = {10: (10, 0.3), 20: (10, 0.5), 50: (10, 2.5), 100: (2, 5), 200: (2, 60), 500: (2, 60)}
# Ren et al., Tables 5 to 7: the mean revenue of 20 runs. Up to 50 customers it is the best known (Table 3).
REN_MEANS = {
    "100.1": 209952.00,
    "100.2": 196296.10,
    "200.1": 877400.65,
    "200.2": 901472.25,
    "500.1": 6666525.45,
    "500.2": 6452465.40,
}
# Dewilde et al., Table 4: the percent below their bound of the construction and of tabu; tabu's seconds.
DEWILDE = {
    10: (16.27, 16.10, 0),
    20: (12.19, 10.54, 0),
    50: (8.71, 7.37, 10),
    100: (6.09, 4.83, 105),
    200: (4.32, 3.15, 1005),
    500: (10.87, 8.96, 1999),
}


def _classes(scope):
    """For each size: the instances to run, those as a cell, and the seconds."""
    for size, (count, seconds) in scope.first(list(RUNS.items())):
        whole = sized("trpp", size, size)
        entries = scope.take(whole[:count])
        # Much under a second, a run would spend its time on starting.
        yield size, entries, counted(entries, whole), max(scope.time(seconds), min(seconds, 1))


def _searched(entry, seconds, solver):
    gen = f"{entry.source} --objectives revenue"
    return timed(gen, seconds, threads=1, solver=solver, construction=CONSTRUCTIONS[solver])


def _revenue(result):
    return result["best"]["revenue"]


def trpp_methods(scope):
    classes = list(_classes(scope))
    jobs = {
        (entry, solver): _searched(entry, seconds, solver)
        for _, entries, _, seconds in classes
        for entry in entries
        for solver in CONSTRUCTIONS
    }

    def rows(results):
        for size, entries, count, seconds in classes:
            gaps = {
                solver: {
                    entry.name: 1 - _revenue(results[jobs[entry, solver]]) / entry.best for entry in entries
                }
                for solver in CONSTRUCTIONS
            }
            for solver, own in gaps.items():
                cells = mean_and_worst(own, ".3%", max)[1:]
                paper = _published_gap(solver, size, entries)
                yield [size, count, f"{seconds:g} s", solver, *cells, paper]

    note = (
        "How far the revenue is below the best known, on one thread, each method from its own construction. "
        "From 100 customers on, the instances are among the first two of a size. The paper's figure for idls "
        "is the mean of 20 runs of n seconds on the same instances (Ren et al. 2022, Tables 3 and 5 to 7). "
        "For tabu it is known only where the optimum is (Dewilde et al. 2013, Table 3)."
    )
    header = "size | instances | `--time` | method | mean | worst | paper's mean"
    contenders = tuple((entry, job) for (entry, _), job in jobs.items())
    return Table("Published methods for revenue", note, header, list(jobs.values()), rows, contenders)


def _published_gap(solver, size, entries):
    if solver == "idls":
        return f"{fmean(1 - REN_MEANS.get(entry.name, entry.best) / entry.best for entry in entries):.3%}"
    return f"{0:.3%}" if solver == "tabu" and size <= 20 else ""


def inserted(folder, gen, flags, threads):
    """The measure of Dewilde's construction alone. `threads` only lets the job run in a pair."""
    stream = folder / "insertion.ndjson"
    stages = [
        ["tsrpp-gen", gen.format(data=DATA), "--objectives", "revenue"],
        ["tsrpp-construct", "--method", "insertion", *flags.split()],
    ]
    wall = run(stages, stream)
    check(stream)
    return {"wall": wall, "limit": None, "solver": "insertion", **summary(stream)}


def trpp_insertion(scope):
    classes = list(_classes(scope))
    searched = {entry: _searched(entry, seconds, "tabu") for _, some, _, seconds in classes for entry in some}
    built = {
        (entry, flags): Job(inserted, {"gen": entry.source, "flags": flags, "threads": 1}, 0.8)
        for entry in searched
        for flags in READINGS
    }

    def shortfall(results, entry, flags):
        return 1 - _revenue(results[built[entry, flags]]) / _revenue(results[searched[entry]])

    def rows(results):
        for size, entries, count, seconds in classes:
            ours = (fmean(shortfall(results, entry, flags) for entry in entries) for flags in READINGS)
            before, after, their_seconds = DEWILDE[size]
            cells = [f"{share:.2%}" for share in (*ours, 1 - (100 - before) / (100 - after))]
            yield [size, count, *cells, f"{seconds:g} s", f"{their_seconds} s"]

    note = (
        "How far the construction's revenue is below that of the tabu search. The paper's figure follows "
        "from its two gaps to its bound, over 20 instances a size (Dewilde et al. 2013, Table 4)."
    )
    header = "size | instances | by the text | `--each-ratio` | paper | our tabu's time | the paper's"
    return Table("Ratio insertion", note, header, [*built.values(), *searched.values()], rows)
