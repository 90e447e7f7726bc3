"""Tables of the default search on the main problem: against a long run, and against the paper's descent."""

from statistics import fmean

from motsrpp.model.objectives import DEFAULT_OBJECTIVES
from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import check, lines, matched, measured, points_of, run, solve, summary
from tests.benchmarks.table import Table, mean_and_worst, rate
from tests.benchmarks.tables.speed import METRICS, with_profits
from tests.support import DATA

A280_SEEDS = 4
LONG_RUN, MOST_PLANS = 75, 40_000
PAPERS_LIMIT = 2  # seconds for the descent, which would take hours on the largest graphs
SIZES = ((0, 100), (101, 300), (301, 1000), (1001, 3000), (3001, 20_000))


def against_paper(folder, gen, seed):
    ours, paper = (
        solve(folder, gen, solver, last=METRICS, flags=f"--seed {seed}") for solver in ("search", "paper")
    )
    streams = [folder / "search.ndjson", folder / "paper.ndjson"]
    volume, paper_volume = (row["hypervolume"] for row in measured(folder, *streams))
    share = matched(*(points_of(stream, DEFAULT_OBJECTIVES) for stream in streams)).mean()
    return ours | {"ratio": volume / paper_volume, "matched": float(share), "paper_size": paper["size"]}


def a280(scope):
    seeds = scope.first(range(A280_SEEDS))[:: scope.step]
    jobs = {
        number: [Job(against_paper, {"gen": with_profits("a280", number), "seed": seed}, 6) for seed in seeds]
        for number in scope.first([1, 2, 3])
    }

    def rows(results):
        for number, own in jobs.items():
            runs = [results[job] for job in own]
            ratios, first = [run["ratio"] for run in runs], runs[0]
            least, wall = min(run["matched"] for run in runs), max(run["wall"] for run in runs)
            spread = f" ({min(ratios):.3f} to {max(ratios):.3f})" if len(seeds) > 1 else ""
            yield [
                *(number, f"{first['size']:,} / {first['paper_size']:,}", rate(first)),
                *(f"{fmean(ratios):.3f} ×{spread}", f"{least:.1%}", f"{wall:.2f} s"),
            ]

    note = (
        "Default effort against `--method paper`. Hypervolume is in the merged front's box, with reference "
        "point 1.1. Matched is the share of the paper's plans that ours equal or dominate."
    )
    if len(seeds) > 1:
        note += f" Of {len(seeds)} seeds, the table has the mean ratio, the least share and the longest wall."
    header = "set | plans, ours / paper's | moves a second | hypervolume | matched | wall"
    every = [job for own in jobs.values() for job in own]
    return Table("a280 against the paper's descent", note, header, every, rows)


def against_long_run(folder, gen, seconds):
    streams = [folder / "search.ndjson", folder / "long.ndjson"]
    long = solve(folder, gen, seconds=seconds, flags=f"--max-solutions {MOST_PLANS}")
    streams[0].rename(streams[1])
    ours = solve(folder, gen)
    volumes = [measured(folder, *streams, bounds=bounds) for bounds in ("instance", "reference")]
    shares = [short["hypervolume"] / full["hypervolume"] for short, full in volumes]
    return ours | {"long_size": long["size"], "shares": shares}


def long_run(scope):
    seconds = scope.time(LONG_RUN)
    jobs = {
        name: Job(against_long_run, {"gen": with_profits(name), "seconds": seconds}, seconds + overhead)
        for name, overhead in scope.first([("a280", 12), ("pr1002", 35)])
    }

    def rows(results):
        for name, job in jobs.items():
            found = results[job]
            plans = f"{found['size']:,} / {found['long_size']:,}"
            yield [name, f"{found['wall']:.1f} s", plans, *(f"{share:.2%}" for share in found["shares"])]

    note = (
        f"The hypervolume of the default front on set 3, as a share of that of `--time {seconds:g} "
        f"--max-solutions {MOST_PLANS}`, in each of the two boxes of tsrpp-metrics."
    )
    header = "graph | wall | plans, default / long | instance's box | merged front's box"
    return Table("The default front against a long run", note, header, [*jobs.values()], rows)


def at_equal_time(folder, gen, seconds, threads):
    """The search gets the time that the descent took."""
    start, paper, ours = (folder / f"{name}.ndjson" for name in ("start", "paper", "search"))
    run([["tsrpp-gen", *(word.format(data=DATA) for word in gen.split())], ["tsrpp-construct"]], start)
    run([["tsrpp-vnd", start, "--method", "paper", "--time", seconds, "--threads", threads]], paper)
    took = summary(paper)["seconds"]
    run([["tsrpp-vnd", start, "--time", max(took, 0.001), "--threads", threads]], ours)
    check(paper, ours)
    theirs, own = measured(folder, paper, ours)
    times = [took, [*lines(ours)][-1]["stages"][-1]["seconds"]]
    ratio = own["hypervolume"] / theirs["hypervolume"]
    return {"ratio": ratio, "times": times, "coverages": [theirs["coverage"], own["coverage"]]}


def papers_graphs():
    """The Euclidean ones. linhp318 is lin318 again, with a fixed edge."""
    entries = [entry for entry in family("tsplib").values() if entry.name != "linhp318"]
    return [entry for entry in entries if "EUC_2D" in (DATA / "tsplib" / entry.file).read_text()[:1000]]


def graphs(scope):
    whole, seconds = papers_graphs(), scope.time(PAPERS_LIMIT)

    def job(entry):
        settings = {"gen": f"{entry.source} --set {whole.index(entry) % 3 + 1}", "seconds": seconds}
        estimate = 2 * min(seconds, (entry.size / 400) ** 2) + 1.8 + min(8, entry.size / 500)
        return Job(at_equal_time, settings | {"threads": 1}, estimate)

    jobs = {entry: job(entry) for entry in scope.take(whole)}

    def rows(results):
        groups = [[entry for entry in jobs if least <= entry.size <= most] for least, most in SIZES]
        for group in (*filter(None, groups), list(jobs)):
            found = {entry.name: results[jobs[entry]] for entry in group}
            ratios = {name: result["ratio"] for name, result in found.items()}
            times, coverages = (
                [fmean(side) for side in zip(*(result[key] for result in found.values()), strict=True)]
                for key in ("times", "coverages")
            )
            yield [
                *(f"{group[0].size:,} to {group[-1].size:,}", len(group)),
                *("{:.2f} / {:.2f}".format(*times), *mean_and_worst(ratios, ".3f")[1:]),
                *(sum(ratio > 1 for ratio in ratios.values()), "{:.0%} / {:.0%}".format(*coverages)),
            ]

    note = (
        f"The paper's {len(whole)} graphs, with the profit sets 1, 2 and 3 in turn. `--method paper` runs "
        f"to its end, or for {seconds:g} s at most, and the default search then gets the time that it "
        "took. Both start from the greedy front, on one thread. The ratio is the search's hypervolume over "
        "the descent's, in the merged front's box. Pairs are the descent's figure, then the search's. The "
        "last row has all the graphs."
    )
    header = "nodes | graphs | mean seconds | mean ratio | least | search is ahead on | plans dominated"
    return Table("The default search beside the paper's descent", note, header, [*jobs.values()], rows)
