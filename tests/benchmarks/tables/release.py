"""The first compilation and the speed of the search, beside another checkout such as the last release."""

import sys

from tests.benchmarks.days import GEN_FLAGS, job_list, made_up_day
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import check, run, summary
from tests.benchmarks.table import Table
from tests.benchmarks.tables.speed import with_profits
from tests.support import DATA, ROOT

WORK = {
    "a280 set 3": with_profits("a280"),
    "trpp 500.1": "{data}/trpp/500.1.txt --objectives revenue",
    "a day of 150 jobs with windows": f"{{folder}}/day.csv {GEN_FLAGS} --shift 8h",
}
# A little fixed work reaches every kernel, where a short --time would leave some uncompiled.
METHODS = {"paper": (), "search": ("--effort", 0.05)}


def cold_then_warm(folder, checkout, seconds, threads):
    """Under the code in `checkout`: each method's first run, then move evaluations a second."""
    (folder / "day.csv").write_text(job_list(made_up_day(0, 150, windows=True)))
    stream = folder / "front.ndjson"

    def planned(gen, cache, *flags):
        words = [word.format(data=DATA, folder=folder) for word in gen.split()]
        stages = [_stage("gen", *words), _stage("construct"), _stage("vnd", "--threads", threads, *flags)]
        env = {"PYTHONPATH": checkout or str(ROOT), "XDG_CACHE_HOME": str(folder / cache)}
        return run(stages, stream, env)

    first = {
        method: planned(WORK["a280 set 3"], method, "--method", method, *flags)
        for method, flags in METHODS.items()
    }
    rates = {}
    for name, gen in WORK.items():
        planned(gen, "search", *METHODS["search"])  # compiles what this kind of instance alone needs
        planned(gen, "search", "--time", seconds)
        check(stream)
        found = summary(stream)
        rates[name] = found["evaluations"] / found["seconds"]
    return {"first": first, "rates": rates}


def _stage(command, *words):
    """-P keeps the working folder off the path, so that PYTHONPATH decides whose code runs."""
    script = f"import sys; from motsrpp.cli.{command} import main; sys.exit(main())"
    return [sys.executable, "-P", "-c", script, *words]


def release(scope):
    seconds, checkouts = scope.time(3), {"this code": ""}
    if scope.release:
        checkouts["the release"] = scope.release
    settings = {"seconds": seconds, "threads": 1}
    jobs = [
        Job(cold_then_warm, settings | {"checkout": path}, 50 + 3 * seconds) for path in checkouts.values()
    ]

    def row(work, values, form):
        ratio = [f"{values[0] / values[1]:.2f} ×"] if scope.release else []
        return [work, *map(form.format, values), *ratio]

    def rows(results):
        found = [results[job] for job in jobs]
        for method in METHODS:
            yield row(f"first run, `--method {method}`", [one["first"][method] for one in found], "{:.1f} s")
        for name in WORK:
            yield row(f"moves a second, {name}", [one["rates"][name] / 1e6 for one in found], "{:.1f} M")

    note = (
        "A first run is the whole pipeline on a280 set 3, with an empty cache and `--effort 0.05`. "
        f"Moves are those that the default search evaluates in {seconds:g} s on one thread."
    )
    header = " | ".join(["work", *checkouts, *(["ratio"] if scope.release else [])])
    return Table("Compiling, and moves a second", note, header, jobs, rows)
