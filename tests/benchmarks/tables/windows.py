"""Tables of the public benchmarks with time windows, beside PyVRP, and of days that are booked full."""

from statistics import fmean
from typing import NamedTuple

from tests.benchmarks.families import family
from tests.benchmarks.jobs import Job, timed
from tests.benchmarks.pipeline import lines, solve
from tests.benchmarks.table import Table, counted, mean_and_worst
from tests.support import DATA

CASES = DATA.parent / "cases" / "search"
SOLVERS = {"search": "ours", "pyvrp": "PyVRP"}
FULL_FLEET = 25  # that of Solomon's own files
BOOKED = {"booked-days": "15 minutes", "tight-days": "none"}
CHECKED = "One thread each. PyVRP reads the files itself, and its evaluator confirms every plan of ours."


class Family(NamedTuple):
    """`overhead` is the seconds of reading, constructing and checking."""

    title: str
    measure: str
    seconds: float
    overhead: float


FAMILIES = {
    "toptw": Family("Team orienteering with time windows", "profit, with 1 to 4 technicians", 5, 1.3),
    "solomon": Family("Solomon's instances", "distance", 5, 1.3),
    "vrptw": Family("Time windows, 1,000 customers", "distance", 30, 3),
    "pcvrptw": Family("Prizes and time windows, 1,000 customers", "distance plus missed prizes", 30, 3),
    "sdvrptw": Family("Vehicles with their own capacities and customers", "distance", 10, 1.5),
    "mdvrptw": Family("Several depots", "distance", 30, 2.5),
}


def confirmed(folder, gen, solver, **settings):
    """A run on a public file, with the value that its family publishes; None without a plan."""
    result = solve(folder, gen, solver, may_refuse=True, peer_reads=True, **settings)
    if not (plan := result["best"]):
        return result | {"value": None}
    path, stream = DATA / gen.split()[0].removeprefix("{data}/"), folder / f"{solver}.ndjson"
    instance = next(lines(stream))
    if solver == "search":
        from tests.benchmarks.pyvrp_files import confirm

        confirm(path, int(gen.partition("--technicians")[2] or 0), stream)
    missed = sum(job.get("profit", 0) for job in instance["customers"]) - plan["profit"]
    values = {"toptw": plan["profit"], "pcvrptw": plan["cost"] + missed}
    return result | {"value": values.get(path.parent.name, plan["cost"])}


def _fleets(name):
    """By the words for a row: the technicians of an entry, where its file does not say."""
    if name == "solomon":
        return {f"{FULL_FLEET} vehicles": lambda entry: FULL_FLEET, "the best known plan's": _listed}
    return {"1 to 4": _listed} if name == "toptw" else {"the file's": lambda entry: None}


def _listed(entry):
    return entry.vehicles


def beside_pyvrp(scope, name):
    about, whole = FAMILIES[name], list(family(name).values())
    entries, seconds = scope.take(whole), scope.time(about.seconds)

    def job(entry, technicians, solver):
        gen = entry.source + (f" --technicians {technicians}" if technicians else "")
        return timed(gen, seconds, overhead=about.overhead, measure=confirmed, solver=solver, threads=1)

    runs = {
        (fleet, solver): {entry: job(entry, size_of(entry), solver) for entry in entries}
        for fleet, size_of in _fleets(name).items()
        for solver in SOLVERS
    }

    def rows(results):
        sign = -1 if name == "toptw" else 1
        for (fleet, solver), jobs in runs.items():
            values = {entry: results[job]["value"] for entry, job in jobs.items()}
            gaps = {entry.name: sign * (value / entry.best - 1) for entry, value in values.items() if value}
            cells = mean_and_worst({key: round(gap, 6) + 0 for key, gap in gaps.items()}, ".2%", max)[1:]
            yield [fleet, SOLVERS[solver], counted(jobs, whole), *cells, len(jobs) - len(gaps)]

    note = (
        f"How far each solver is behind the best known {about.measure}, in {seconds:g} s. {CHECKED} "
        f"Means leave out runs without a plan; PyVRP is stopped without one after twice the time and 10 s. "
        f"The instances are {', '.join(dict.fromkeys(entry.graph for entry in entries))}."
    )
    header = "fleet | solver | instances | mean | worst | without a plan"
    return Table(about.title, note, header, [job for jobs in runs.values() for job in jobs.values()], rows)


def booked_day(folder, file, number, threads):
    (folder / "day.ndjson").write_bytes((CASES / f"{file}.ndjson").read_bytes().splitlines(True)[number])
    return solve(folder, "{folder}/day.ndjson", threads=threads, may_refuse=True)


def booked(scope):
    days = {file: range(len((CASES / f"{file}.ndjson").read_bytes().splitlines())) for file in BOOKED}
    runs = {
        file: [
            Job(booked_day, {"file": file, "number": day, "threads": 1}, 2.5) for day in scope.spread(whole)
        ]
        for file, whole in days.items()
    }

    def rows(results):
        for file, jobs in runs.items():
            found = [results[job] for job in jobs]
            walls = [result["wall"] for result in found]
            refused = sum(not result["best"] for result in found)
            yield [
                BOOKED[file],
                counted(jobs, days[file]),
                refused,
                f"{fmean(walls):.1f} s",
                f"{max(walls):.1f} s",
            ]

    note = (
        "Made-up days of 22 to 118 required jobs with windows, for 3 to 10 technicians. Each was built round "
        "a feasible plan, so every day without a plan is the search's failure. Default effort, one thread."
    )
    header = "time to spare in a shift | days | without a plan | mean wall | longest"
    return Table(
        "Days that are booked full", note, header, [job for jobs in runs.values() for job in jobs], rows
    )
