"""The first compilation and the speed of the search, beside another checkout such as the last release."""

import sys
from statistics import median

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
COLD_ROUNDS, WARM_ROUNDS = 2, 5


def in_turns(folder, checkouts, seconds):
    """For each checkout, each method's first run and then move evaluations a second.

    The checkouts take turns, so that a machine whose speed drifts treats them alike.
    """
    (folder / "day.csv").write_text(job_list(made_up_day(0, 150, windows=True)))
    stream = folder / "front.ndjson"

    def planned(checkout, gen, cache, *flags):
        words = [word.format(data=DATA, folder=folder) for word in gen.split()]
        stages = [_stage("gen", *words), _stage("construct"), _stage("vnd", "--threads", 1, *flags)]
        cache = folder / f"{cache}-{checkouts.index(checkout)}"
        return run(stages, stream, {"PYTHONPATH": checkout or str(ROOT), "XDG_CACHE_HOME": str(cache)})

    def first_run(checkout, method, turn):
        return planned(checkout, WORK["a280 set 3"], f"{method}{turn}", "--method", method, *METHODS[method])

    def rate(checkout, gen, turn):
        if not turn:  # compiles what this kind of instance alone needs
            planned(checkout, gen, "search0", *METHODS["search"])
        planned(checkout, gen, "search0", "--time", seconds)
        check(stream)
        found = summary(stream)
        return found["evaluations"] / found["seconds"]

    def medians(measure, what, rounds):
        taken = [[measure(checkout, what, turn) for checkout in checkouts] for turn in range(rounds)]
        return [median(values) for values in zip(*taken, strict=True)]

    first = {method: medians(first_run, method, COLD_ROUNDS) for method in METHODS}
    return {"first": first, "rates": {name: medians(rate, gen, WARM_ROUNDS) for name, gen in WORK.items()}}


def _stage(command, *words):
    """-P keeps the working folder off the path, so that PYTHONPATH decides whose code runs."""
    script = f"import sys; from motsrpp.cli.{command} import main; sys.exit(main())"
    return [sys.executable, "-P", "-c", script, *words]


def release(scope):
    seconds, checkouts = scope.time(3), {"this code": ""}
    if scope.release:
        checkouts["the release"] = scope.release
    estimate = len(checkouts) * (40 * COLD_ROUNDS + len(WORK) * WARM_ROUNDS * (seconds + 2))
    job = Job(in_turns, {"checkouts": [*checkouts.values()], "seconds": seconds}, estimate)

    def row(work, values, form):
        ratio = [f"{values[0] / values[1]:.2f} ×"] if scope.release else []
        return [work, *map(form.format, values), *ratio]

    def rows(results):
        for method, walls in results[job]["first"].items():
            yield row(f"first run, `--method {method}`", walls, "{:.1f} s")
        for name, rates in results[job]["rates"].items():
            yield row(f"moves a second, {name}", [rate / 1e6 for rate in rates], "{:.1f} M")

    note = (
        "A first run is the whole pipeline on a280 set 3, with an empty cache and `--effort 0.05`; the mean "
        f"of {COLD_ROUNDS}. Moves are those that the default search evaluates in {seconds:g} s on one "
        f"thread; the median of {WARM_ROUNDS}."
    )
    header = " | ".join(["work", *checkouts, *(["ratio"] if scope.release else [])])
    return Table("Compiling, and moves a second", note, header, [job], rows)
