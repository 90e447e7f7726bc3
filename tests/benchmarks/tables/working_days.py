"""Tables of made-up working days, beside PyVRP and VROOM."""

from statistics import fmean
from typing import NamedTuple

from tests.benchmarks.days import GEN_FLAGS, job_list, made_up_day
from tests.benchmarks.jobs import timed
from tests.benchmarks.pipeline import check, lines, run, solve
from tests.benchmarks.table import Table, counted, mean_and_worst
from tests.benchmarks.tables.published import best_of

SECONDS = 3
SHIFTS = ("4h", "8h")
OURS = {"ours": "", "ours, profit alone": " --objectives profit"}
PEERS = {"PyVRP": "pyvrp", "VROOM": "vroom"}
MODELS = (
    "The peers get travel times rounded up to 0.1 s, and do not try to shorten waiting. VROOM has profits as "
    "priorities from 0 to 100, and may stop before or after the limit. Waiting is latency per job served."
)


class Day(NamedTuple):
    """The arguments of `made_up_day`."""

    seed: int
    jobs: int
    technicians: int
    windows: bool

    @property
    def series(self):
        return self.windows

    @property
    def name(self):
        return f"{self.jobs} jobs{', windows' * self.windows}"


DAYS = [Day(seed, 50 + round(250 * seed / 19), 1, seed % 2 == 1) for seed in range(20)]


def solve_day(folder, day, gen, **settings):
    """With no shift in `gen`, also the profit that tsrpp-pick finds for each of SHIFTS."""
    day = Day(*day)
    (folder / "day.csv").write_text(job_list(made_up_day(*day)))
    result = solve(
        folder, f"{{folder}}/day.csv {GEN_FLAGS} --technicians {day.technicians} {gen}", **settings
    )
    if "--shift" not in gen:
        picked = folder / "picked.ndjson"
        run([["tsrpp-pick", folder / "search.ndjson", "--shift", ",".join(SHIFTS)]], picked)
        check(picked)
        profits = [record["profit"] for record in lines(picked) if record["type"] == "solution"]
        result["picked"] = dict(zip(SHIFTS, profits, strict=True))
    return result | {"name": day.name}


def _job(day, gen, seconds, solver="search", threads=1):
    overhead = 1.2 + day.jobs / 400
    return timed(gen, seconds, overhead=overhead, measure=solve_day, day=day, solver=solver, threads=threads)


def _beside_peers(title, note, days, seconds, threads):
    runs = {
        name: [_job(day, f"--shift 8h{flags}", seconds, threads=threads) for day in days]
        for name, flags in OURS.items()
    }
    for name, peer in PEERS.items():
        runs[name] = [
            _job(day, "--shift 8h", seconds, peer, 1 if peer == "pyvrp" else threads) for day in days
        ]

    def rows(results):
        found = {name: [results[job] for job in jobs] for name, jobs in runs.items()}
        profits = {name: [best_of(result, "profit") for result in found[name]] for name in runs}
        to_beat = [max(pair) for pair in zip(*(profits[name] for name in PEERS), strict=True)]
        for name, own in profits.items():
            ratios = {
                day.name: ours / max(peer, 1) for day, ours, peer in zip(days, own, to_beat, strict=True)
            }
            plans = [result["best"] for result in found[name] if result["best"]]
            waiting = (
                f"{fmean(plan['latency'] / plan['served'] for plan in plans):.0f} min" if plans else "no plan"
            )
            took = fmean(result["seconds"] for result in found[name])
            yield [name, f"{fmean(own):,.1f}", *mean_and_worst(ratios, ".4f")[1:], waiting, f"{took:.1f} s"]

    header = "solver | mean profit | over the better peer | worst | waiting | search"
    return Table(title, f"{note} {MODELS}", header, [job for jobs in runs.values() for job in jobs], rows)


def days(scope):
    taken, seconds = scope.take(DAYS), scope.time(SECONDS)
    note = (
        f"{counted(taken, DAYS)} made-up days of 50 to 300 jobs, half with windows, and an 8 h shift; "
        f"{seconds:g} s on one thread each. Ours is the most profitable plan of the whole front."
    )
    return _beside_peers("Working days", note, taken, seconds, 1)


def big_day(scope):
    day, seconds = Day(0, 60, 3, True) if scope.smallest else Day(0, 1000, 25, True), scope.time(30)
    note = (
        f"A made-up day with windows and 8 h shifts, in {seconds:g} s. We and VROOM have two threads; "
        "PyVRP can use only one."
    )
    return _beside_peers(f"{day.jobs:,} jobs and {day.technicians} technicians", note, [day], seconds, 2)


def shifts(scope):
    taken, seconds = scope.take(DAYS), scope.time(SECONDS)
    unlimited = {day: _job(day, "", seconds) for day in taken}
    made_for = {(day, shift): _job(day, f"--shift {shift}", seconds) for day in taken for shift in SHIFTS}

    def ratio(results, day, shift):
        return results[unlimited[day]]["picked"][shift] / best_of(results[made_for[day, shift]], "profit")

    def rows(results):
        for shift in SHIFTS:
            _, *cells = mean_and_worst({day.name: ratio(results, day, shift) for day in taken}, ".4f")
            yield [shift, counted(taken, DAYS), *cells]

    note = (
        "The profit that `tsrpp-pick --shift` finds in a front made without a shift, over that of a run made "
        f"for the shift. The same made-up days, in {seconds:g} s on one thread."
    )
    header = "shift | days | mean | worst"
    return Table("Shifts picked afterwards", note, header, [*unlimited.values(), *made_for.values()], rows)
