"""Tables 2 to 7 of Morante-González et al. (2023), measured by examples/studies/morante.sh."""

import csv
from functools import partial

from tests.benchmarks import morante_paper as paper
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import lines, run
from tests.benchmarks.table import Table
from tests.support import DATA, ROOT

INSTANCES = ("eil51", "kroA100", "ch150", "kroA200", "a280", "lin318")
SETS = 3
SECONDS_EACH = 2
DAY = "examples/jobs.csv --depot 37.389,-5.984"
TIMED_METHODS = {"rivals": 3, "equal-time": 4}
SECONDS_A_DESCENT = 0.2  # on the mean instance, roughly
FORMS = {"size": ".0f", "seconds": ".2f"}
LEGEND = (
    "Each cell is our mean, then the paper's in brackets. Its instances are larger, its Java ran on another "
    "machine and it gives no scale, so compare the order within a column, not the values."
)


def study(folder, name, sources, threads, seconds=0):
    """The script's rows, by label. The script checks every front."""
    words = [word.format(data=DATA) for word in sources.split()]
    settings = {"SECONDS_EACH": str(seconds), "THREADS": str(threads), "SETS": "1 2 3", "SEED": "0"}
    run([[ROOT / "examples/studies/morante.sh", name, *words]], folder / "rows", settings)
    with (folder / "rows").open() as file:
        rows = _plans(file) if name == "shifts" else lines(folder / "rows")
        return {"rows": {row.pop("label"): row for row in rows}}


def _plans(file):
    for row in csv.DictReader(file, delimiter="\t"):
        yield {key: text if key == "label" else float(text) for key, text in row.items()}


def _job(scope, name):
    seconds = scope.time(SECONDS_EACH)
    if name == "shifts":
        return Job(study, {"name": name, "sources": DAY, "threads": 1, "seconds": seconds}, seconds + 3)
    instances = scope.first(INSTANCES)
    sources = " ".join(f"{{data}}/tsplib/{instance}.tsp" for instance in instances)
    settings, each = {"name": name, "sources": sources, "threads": 1}, SECONDS_A_DESCENT
    if name in TIMED_METHODS:
        settings["seconds"] = seconds
        each += TIMED_METHODS[name] * (seconds + 0.3)
    else:
        each *= len(paper.TABLES[name].rows)
    return Job(study, settings, 3 + each * SETS * len(instances))


def _subset(scope):
    return f"{', '.join(scope.first(INSTANCES))}, each with the three profit sets, on one thread."


def _cell(key, value):
    return "-" if value is None else f"{value:{FORMS.get(key, '.4f')}}"


def beside_the_paper(scope, name):
    job, printed = _job(scope, name), paper.TABLES[name]

    def rows(results):
        for label, theirs in printed.rows.items():
            ours = results[job]["rows"][label]
            pairs = zip(paper.KEYS, theirs, strict=True)
            yield [label, *(f"{_cell(key, ours[key])} ({_cell(key, value)})" for key, value in pairs)]

    note = f"{_subset(scope)} {LEGEND}"
    if name == "rivals":
        note += f" The rivals start from random plans, and have {job.settings['seconds']:g} s an instance."
    title = f"Morante-González et al., Table {printed.number}: {name}"
    return Table(title, note, " | ".join(["variant", *paper.KEYS]), [job], rows)


def shifts(scope):
    job = _job(scope, "shifts")

    def rows(results):
        plans = results[job]["rows"]
        for hours, theirs in paper.SHIFTS.items():
            ours = [plans[f"{method} {hours}h"] for method in ("greedy", "paper", "search")]
            days = [*((plan["cost"], plan["served"], plan["profit"]) for plan in ours), *theirs]
            yield [f"{hours} h", *(f"{cost:.1f} / {served:g} / {profit:g}" for cost, served, profit in days)]

    note = (
        "Kilometres / customers / profit of the most profitable plan within each shift. The paper's day is "
        "unpublished; ours is `examples/jobs.csv` without windows or required jobs. "
        f"The search has {job.settings['seconds']:g} s on one thread."
    )
    header = "shift | greedy | paper | search | their greedy | their VND"
    return Table("Morante-González et al., Table 7: shifts", note, header, [job], rows)


def equal_time(scope):
    job = _job(scope, "equal-time")
    keys = ("size", "coverage", "hypervolume", "epsilon", "igd", "seconds")

    def rows(results):
        found = results[job]["rows"]
        for label, row in found.items():
            yield [label, *(_cell(key, row[key]) for key in keys)]

    note = (
        f"{_subset(scope)} All start from the greedy front and have {job.settings['seconds']:g} s an "
        "instance, but the paper's descent runs to its end."
    )
    header = " | ".join(["method", *keys])
    return Table("The default search beside the evolutionary rivals", note, header, [job], rows)


def findings(scope):
    jobs = {name: _job(scope, name) for name in paper.FINDINGS}

    def rows(results):
        for name, job in jobs.items():
            number = paper.TABLES[name].number if name in paper.TABLES else paper.SHIFTS_TABLE
            for claim, holds in paper.FINDINGS[name].items():
                yield [number, claim, "yes" if holds(results[job]["rows"]) else "**no**"]

    note = f"{_subset(scope)} The paper has 231 instances for Table 6, and a quarter of them for 2 to 5."
    title = "Morante-González et al.: which findings reproduce"
    return Table(title, note, "table | finding | reproduced", [*jobs.values()], rows)


TABLES = {
    **{f"morante-{name}": partial(beside_the_paper, name=name) for name in paper.TABLES},
    "morante-shifts": shifts,
    "morante-findings": findings,
    "morante-equal-time": equal_time,
}
