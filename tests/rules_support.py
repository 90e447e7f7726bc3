"""Small made-up days and weeks that use any set of the rules."""

import datetime
import random

from motsrpp.model.instance import Instance
from motsrpp.model.site import Issued, Site, Window
from motsrpp.model.team import NO_BREAK, Break, Technician
from motsrpp.model.travel import Travel

MONDAY = datetime.date(2027, 2, 1)
RULES = (
    *("windows", "several windows", "break", "own break", "shift", "finish", "flexible start", "late start"),
    *("capacity", "jobs", "skills", "pace", "urgency", "pins", "days", "due", "rates", "best effort"),
    *("issued", "own depots", "open"),
)


def some_rules(seed, share=0.35):
    rng = random.Random(seed)
    return {rule for rule in RULES if rng.random() < share}


def ruled_day(seed, size, rules, people=2, **changes):
    """`size` jobs for `people`, under the `rules` named; with "days", each works on two days."""
    rng = random.Random(seed)
    assert set(rules) <= set(RULES)
    dates = (MONDAY, MONDAY + datetime.timedelta(1))[: 2 if "days" in rules else int("due" in rules)]
    names = "ABCDEFGH"[:people]

    def place():
        return (rng.randint(0, 60), rng.randint(0, 60))

    def drawn(rule, *values, otherwise=None):
        return rng.choice(values) if rule in rules else otherwise

    def windows():
        count = drawn("several windows", 1, 2, 3, otherwise=drawn("windows", 0, 1, 1, otherwise=0))
        openings = sorted(rng.sample(range(480, 960, 90), count))
        return tuple(Window(opens, opens + rng.choice([30, 60, 80])) for opens in openings)

    def job(number):
        told = Issued(rng.choice(names), rng.randrange(500, 760, 10), rng.choice(dates or [None]))
        return Site(
            number,
            place(),
            profit=rng.randint(20, 200),
            service=rng.choice([15, 30, 45, 70]),
            required=drawn("best effort", True, False, otherwise=False),
            demand=drawn("capacity", 1, 2, 3, otherwise=0),
            skills=drawn("skills", (), (), ("gas",), otherwise=()),
            windows=windows(),
            urgency=drawn("urgency", 0, 0.5, 1, 4, otherwise=1),
            technicians=drawn("pins", (), (), (names[0],), (names[-1],), otherwise=()),
            date=drawn("days", None, None, dates and dates[-1]),
            due=drawn("due", None, None, MONDAY, MONDAY - datetime.timedelta(3)),
            issued=drawn("issued", None, told, told),
        )

    def technician(name, date):
        return Technician(
            name,
            depot=drawn("own depots", None, Site(f"home {name}", place())),
            start=drawn("late start", None, 540, 620),
            shift=drawn("shift", None, 150, 300),
            skills=drawn("skills", ("gas",), (), otherwise=()) if name != "A" else ("gas",),
            finish=drawn("finish", None, 780, 900),
            rest=drawn("own break", None, NO_BREAK, Break(20, 560, 640), Break(45, 700, 720)),
            capacity=drawn("capacity", None, 3, 7),
            max_jobs=drawn("jobs", None, 1, 3),
            pace=drawn("pace", 1, 0.5, 1.5, otherwise=1),
            cost_per_hour=drawn("rates", None, 12, 40),
            cost_per_day=drawn("rates", None, 50),
            date=date if len(dates) > 1 else None,
        )

    options = {
        "start": 480,
        "shift": drawn("shift", 200, 260),
        "rest": drawn("break", Break(30, 600, 690)),
        "capacity": drawn("capacity", 5),
        "flexible_start": "flexible start" in rules,
        "cost_per_km": drawn("rates", 0.4),
        "best_effort": "best effort" in rules,
        "open": "open" in rules,
        "dates": dates,
        "technicians": tuple(technician(name, date) for date in dates or [None] for name in names),
        "travel": Travel(rounding="floor1"),
    }
    jobs = tuple(map(job, range(1, size + 1)))
    return Instance(f"ruled-{seed}", Site("depot", place()), jobs, **options | changes)
