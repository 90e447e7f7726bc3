"""Tables of tsrpp-exact: its optima and bounds beside Dewilde et al.'s, and what the search finds."""

from dataclasses import replace
from statistics import fmean

from motsrpp.formats.stream.blocks import read_stream
from tests.benchmarks.days import GEN_FLAGS, job_list, made_up_day
from tests.benchmarks.families import sized
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import check, lines, run, solve
from tests.benchmarks.table import Table, counted
from tests.solver_support import uncovered
from tests.support import DATA

# Dewilde et al. 2013. Table 3: Cplex's mean seconds. Table 4: the tabu search's gap to the bound, in %.
CPLEX_SECONDS = {10: 1, 20: 84}
TABU_GAPS = {10: 16.10, 20: 10.54, 50: 7.37, 100: 4.83, 200: 3.15, 500: 8.96}
# The family, the customers, the method, how many instances, and about how many seconds each takes.
PROOFS = (
    ("trpp", 10, "dp", 10, 1),
    ("trpp", 20, "dp", 10, 4),
    ("trpp", 10, "position", 10, 2),
    ("trpp", 20, "position", 2, 50),
    ("team-trpp", 10, "layered", 6, 2),
    ("team-trpp", 20, "layered", 2, 15),
)
CUSTOMERS, SEEDS = 14, (1, 2, 3)
DAY = f"{{folder}}/jobs.csv {GEN_FLAGS} --shift 8h"
KINDS = {
    "random profits": "--random {size} --seed {seed} --profits random",
    **{f"set {number}": f"--random {{size}} --seed {{seed}}{number} --set {number}" for number in (1, 2, 3)},
    "a day": DAY,
    "a day with windows and a break": f"{DAY} --break 30m@12:00-14:00",
}


def stages(folder, files, flags, threads):
    """The last stage of tsrpp-exact on each of `files`, for revenue and with no plan to start from."""
    stream = folder / "exact.ndjson"
    sources = [file.format(data=DATA) for file in files]
    run([["tsrpp-gen", *sources, "--objectives", "revenue"], ["tsrpp-exact", *flags.split()]], stream)
    check(stream)
    return {"stages": [record["stages"][-1] for record in lines(stream) if record["type"] == "front"]}


def _job(entries, flags, estimate):
    return Job(stages, {"files": [entry.source for entry in entries], "flags": flags, "threads": 1}, estimate)


def optima(scope):
    groups = []
    for name, size, method, count, seconds in scope.first(PROOFS):
        whole = sized(name, size, size)
        runs = {entry: _job([entry], f"--method {method}", seconds) for entry in scope.take(whole[:count])}
        theirs = CPLEX_SECONDS[size] if method == "position" else ""
        groups.append(([name, size, f"`{method}`", counted(runs, whole)], theirs, runs))

    def rows(results):
        for cells, theirs, runs in groups:
            ended = {entry: results[job]["stages"][0] for entry, job in runs.items()}
            equal = sum(stage["optimal"] and stage["best"] == entry.best for entry, stage in ended.items())
            seconds = fmean(stage["seconds"] for stage in ended.values())
            yield [*cells, equal, f"{seconds:.2f}", theirs]

    note = (
        "`tsrpp-exact` for revenue, on one thread and with no input plan. It must prove the best "
        "known value optimal to count. Dewilde et al. used Cplex 10.1 on a 3 GHz Core 2 Duo (Table 3)."
    )
    header = "family | size | method | instances | proven and equal | mean, s | Dewilde, s"
    return Table("Proven optima", note, header, [job for *_, runs in groups for job in runs.values()], rows)


def bounds(scope):
    classes = [(name, size) for name in ("trpp", "team-trpp") for size in (*TABU_GAPS, 1000)]
    groups = {case: entries for case in scope.first(classes) if (entries := sized(case[0], case[1], case[1]))}
    jobs = {case: _job(entries, "--bound", 3) for case, entries in groups.items()}

    def rows(results):
        for (name, size), entries in groups.items():
            ended = results[jobs[name, size]]["stages"]
            gaps = [1 - entry.best / stage["bound"] for entry, stage in zip(entries, ended, strict=True)]
            theirs = f"{TABU_GAPS[size]:.2f}%" if name == "trpp" and size in TABU_GAPS else ""
            yield [name, size, len(gaps), f"{fmean(gaps):.2%}", f"{min(gaps):.2%}", theirs]

    note = (
        "How far the best known revenue is below `tsrpp-exact --bound`, as a share of the bound; it must "
        "never be above. Dewilde et al. give that of their tabu search, over 20 instances a size (Table 4)."
    )
    header = "family | size | instances | mean gap | least | Dewilde"
    return Table("The forest bound", note, header, [*jobs.values()], rows)


def missed_points(folder, gen, seed, threads):
    """The points of the exact front, counted in each view, and those that the default search misses."""
    (folder / "jobs.csv").write_text(job_list(made_up_day(seed, CUSTOMERS, windows="--break" in gen)))
    walls = [solve(folder, gen, solver, threads=threads)["wall"] for solver in ("exact", "search")]
    (exact,), (found,) = (read_stream(str(folder / f"{solver}.ndjson")) for solver in ("exact", "search"))
    assert exact.stages[-1]["optimal"] and not uncovered(found, exact)
    points = len(uncovered(exact, replace(exact, solutions=())))
    return {"points": points, "missed": uncovered(exact, found), "walls": walls}


def search_share(scope):
    def job(gen, seed):
        gen = gen.format(size=CUSTOMERS, seed=seed, folder="{folder}")
        return Job(missed_points, {"gen": gen, "seed": seed, "threads": 1}, 5)

    groups = {
        kind: [job(gen, seed) for seed in scope.spread(SEEDS)] for kind, gen in scope.first([*KINDS.items()])
    }
    jobs = [job for group in groups.values() for job in group]

    def rows(results):
        for kind, group in (*groups.items(), ("all", jobs)):
            counts = [(results[job]["points"], len(results[job]["missed"])) for job in group]
            points, missed = map(sum, zip(*counts, strict=True))
            share, worst = 1 - missed / points, min(1 - lost / size for size, lost in counts)
            yield [kind, len(group), points, missed, f"{share:.2%}", f"{worst:.2%}"]

    note = (
        f"The share of the exact front that `tsrpp-vnd` finds at default effort, with {CUSTOMERS} made-up "
        "customers. Days have service times and an 8-hour shift, and "
        "their staircase of profit against duration counts too."
    )
    header = "kind | instances | exact points | missed | found | worst instance"
    return Table("The search against the exact front", note, header, jobs, rows)
