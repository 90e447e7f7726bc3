"""Tables of planning a week, re-planning a day and offering slots."""

from statistics import median

from tests.benchmarks.days import GEN_FLAGS, job_list, made_up_day
from tests.benchmarks.jobs import Job
from tests.benchmarks.pipeline import check, lines, run, solve
from tests.benchmarks.table import Table
from tests.support import DATA

CASES = DATA.parent / "cases" / "week"
MONDAY, DAYS = "2027-02-01", 5
PLANNING = (["tsrpp-construct"], ["tsrpp-vnd"])


def week_and_days(folder, jobs, technicians, effort):
    """The richest plan of the week, then that of each day on the jobs that the earlier days left."""
    (folder / "jobs.csv").write_text(job_list(made_up_day(0, jobs, windows=True)))
    gen = f"{{folder}}/jobs.csv {GEN_FLAGS} --shift 8h --technicians {technicians}"
    settings = {"flags": f"--effort {effort}", "weigh": True}
    together = solve(folder, f"{gen} --date {MONDAY} --days {DAYS}", **settings)
    apart, served = [], []
    while len(apart) < DAYS and len(served) < jobs:
        apart.append(solve(folder, gen + (f" --skip {','.join(served)}" if served else ""), **settings))
        served += [job for route in apart[-1]["best"]["routes"] for job in route]
    return {"together": _totals([together]), "apart": _totals(apart)}


def _totals(runs):
    sums = {key: sum(result["best"][key] for result in runs) for key in ("profit", "served", "cost")}
    return sums | {
        "wall": sum(result["wall"] for result in runs),
        "peak": max(result["peak"] for result in runs),
    }


def week(scope):
    jobs, technicians = (100, 1) if scope.smallest else (1000, 10)
    effort = scope.time(1)
    job = Job(week_and_days, {"jobs": jobs, "technicians": technicians, "effort": effort}, 12 + 70 * effort)

    def rows(results):
        for key, way in (("together", f"`--days {DAYS}`"), ("apart", "day after day")):
            found = results[job][key]
            figures = f"{found['profit']:,}", found["served"], f"{found['cost']:,.0f} km"
            yield [way, *figures, f"{found['wall']:.1f} s", f"{found['peak'] / 1e6:.0f} MB"]

    note = (
        f"{jobs:,} made-up jobs, most with a window, for {technicians} technicians on {DAYS} days of 8 h, "
        f"at `--effort {effort:g}`. Each row has the richest plan. Day after day plans each day for the "
        "jobs that the earlier days left."
    )
    return Table("A week", note, "way | profit | jobs | travel | wall | largest process", [job], rows)


def news_and_calls(folder, repeats):
    front, plan, roomy, again = (folder / name for name in ("front", "plan", "roomy", "again"))
    team = ["--technicians", CASES / "team.csv", "--break", "30m@12:00-13:30"]
    run([["tsrpp-gen", CASES / "mon.csv", *team], *PLANNING], front)
    run([["tsrpp-pick", front, "--best", "profit"]], plan)
    run([["tsrpp-pick", front]], roomy)  # the richest plan has no room for a caller
    news = ["tsrpp-replan", plan, "--now", "11:00", "--add", CASES / "emergency.csv", "--absent", "East van"]
    replans = [run([news, *PLANNING, ["tsrpp-pick", "--best", "changes"]], again) for _ in range(repeats)]
    check(again)
    call = ["tsrpp-slots", roomy, "--at", "53.80,-1.55", "--service", "45m"]
    calls = [run([call], folder / "offers") for _ in range(repeats)]
    counts = {"changes": [*lines(again)][1]["changes"], "offers": len([*lines(folder / "offers")])}
    return {"replan": median(replans), "slots": median(calls), **counts}


def replan(scope):
    job = Job(news_and_calls, {"repeats": 1 if scope.smallest else 3}, 16)

    def rows(results):
        found = results[job]
        yield ["from tsrpp-replan to tsrpp-pick", f"{found['replan']:.2f} s", f"{found['changes']} changes"]
        yield ["tsrpp-slots", f"{found['slots']:.2f} s", f"{found['offers']} offers"]

    note = (
        "A made-up day of 120 jobs for 4 technicians. At 11:00 an emergency comes in and a driver falls "
        f"sick, and the calmest plan is picked. Walls are the median of {job.settings['repeats']}."
    )
    return Table("Re-planning and slots", note, "work | wall | answer", [job], rows)
