"""What the solver's tests share: an instance of each kind, a search that cannot hang, and comparisons."""

import random
import threading
from dataclasses import replace

import numpy as np

from motsrpp.analysis.audit import audit
from motsrpp.kernels.search import Halt
from motsrpp.methods.default.search import load_kernels, search
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import encode
from motsrpp.methods.engine.fleet import encode_fleet
from motsrpp.methods.engine.plans import joined_routes
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.dominance import minimised, non_dominated, views
from motsrpp.model.site import Site
from motsrpp.model.team import Break, Technician, numbered_team
from motsrpp.model.travel import Travel
from tests.support import random_day, random_instance
from tests.team_plans import open_vrp, risky_team, team_day

PATIENCE = 8  # seconds, for work of a tenth of one


def with_jobs(instance, change):
    """`change(job, node)` gives the fields to replace in each customer."""
    jobs = (replace(job, **change(job, node)) for node, job in enumerate(instance.customers, 1))
    return replace(instance, customers=tuple(jobs))


def with_matrices(instance, seed, names):
    """`instance` with random asymmetric tables, such as "distances"."""
    rng, count = np.random.default_rng(seed), len(instance.nodes)
    tables = {name: rng.uniform(1, 60, (count, count)) * (1 - np.eye(count)) for name in names}
    cv = None if "variances" in names else instance.travel.cv
    return replace(instance, travel=replace(instance.travel, metric="matrix", cv=cv, **tables))


def own_places(seed, size, **changes):
    """Two technicians, each with a start and an end of their own."""
    team = (
        Technician("a", Site("a0", (5, 90)), Site("a1", (95, 20))),
        Technician("b", Site("b0", (60, 10)), Site("b1", (30, 70))),
    )
    return random_instance(seed, size, **{"technicians": team, **changes})


def served_slowly(seed, size, **changes):
    return with_jobs(random_instance(seed, size, **changes), lambda _, node: {"service": 7 * node % 20})


KINDS = {
    "symmetric": random_instance,
    "asymmetric": lambda seed, size: random_instance(seed, size, asymmetric=True),
    "open": lambda seed, size: random_instance(seed, size, open=True, rounding="none"),
    "own end": lambda seed, size: random_instance(seed, size, end=Site("end", (3, 97))),
    "cost limit": lambda seed, size: random_instance(seed, size, max_cost=220),
    "service": lambda seed, size: served_slowly(seed, size, shift=260),
    "roads": lambda seed, size: with_matrices(served_slowly(seed, size), seed, ("distances", "durations")),
    "windows": lambda seed, size: random_day(seed, size, rest=None),
    "break": lambda seed, size: random_day(seed, size, windows=0),
    "day": lambda seed, size: with_jobs(random_day(seed, size), lambda _, node: {"required": node == 2}),
    "open day": lambda seed, size: random_day(seed, size, end=None, open=True),
    "team": lambda seed, size: random_instance(seed, size, technicians=numbered_team(3), max_jobs=size // 2),
    "team day": team_day,
    "own places": own_places,
    "risk": risky_team,
    "asymmetric risk": lambda seed, size: with_matrices(
        risky_team(seed, size), seed, ("distances", "variances")
    ),
    "open vrp": lambda seed, size: replace(open_vrp(seed, size, 3), capacity=size + 4 + size // 2),
}


def late_and_uncertain(seed, size):
    """Risk for a team of which one starts later."""
    return replace(risky_team(seed, size), technicians=(Technician("a"), Technician("b", start=20)))


def odd_instance(seed, size, teams=(1, 1, 1, 2, 3, 6)):
    """Any objectives under any rules, with numbers that are zero, tiny or huge."""
    rng = random.Random(seed)
    unit, worth = rng.choice([1, 1, 1, 1e-7, 1e8]), rng.choice([1, 1, 1, 0, 1e-9, 1e9])
    side = rng.choice([100, 100, 100, 2, 0])  # on a small grid, places coincide
    names = ["cost", "latency", "profit", "revenue", "duration", "vehicles", "risk"]
    objectives = tuple(rng.sample(names, rng.randint(1, 3)))
    used = {name for name in ("service", "window", "demand", "skills", "end", "own") if rng.random() < 0.3}
    used -= {"window"} if "risk" in objectives else set()
    required = rng.choice([0, 0, 0.1, 1])

    def place():
        return (rng.randint(0, side) * unit, rng.randint(0, side) * unit)

    def sometimes(*values, scale=1):
        return rng.choice(values) * scale if rng.random() < 0.25 else None

    def job(node):
        earliest = rng.randint(0, 300) * unit if "window" in used and rng.random() < 0.5 else None
        return Site(
            node,
            place(),
            rng.choice([0, rng.randint(1, 100), rng.randint(1, 100)]) * worth,
            rng.randint(0, 20) * unit * ("service" in used),
            earliest,
            None if earliest is None else earliest + rng.choice([0, 100, 900]) * unit,
            rng.random() < required,
            demand=rng.randint(0, 9) * ("demand" in used),
            skills=("gas",) * ("skills" in used and rng.random() < 0.3),
        )

    def technician(name):
        if "own" not in used:
            return Technician(name, skills=("gas",))
        depot, end = (rng.choice([None, Site(f"{name}{end}", place())]) for end in "<>")
        hours = sometimes(30, 100, scale=unit), sometimes(0, 200, 600, scale=unit)
        return Technician(name, depot, end, *hours, rng.choice([(), ("gas",), ("gas",)]))

    ending = {"end": Site("end", place())} if "end" in used else {"open": rng.random() < 0.25}
    rest = Break(30 * unit, 100 * unit, 160 * unit)
    instance = replace(
        random_instance(seed, 1),
        depot=Site(0, place()),
        customers=tuple(map(job, range(1, size + 1))),
        travel=Travel(rounding=rng.choice(["none", "nearest"]) if unit == 1 else "none", cv=0.3),
        objectives=objectives,
        technicians=tuple(map(technician, "abcdef"[: rng.choice(teams)])),
        shift=sometimes(0, 150, 400, 900, scale=unit),
        max_cost=sometimes(0, 150, 400, 900, scale=unit),
        rest=rest if "risk" not in objectives and rng.random() < 0.2 else None,
        max_jobs=sometimes(1, 5, 20),
        capacity=rng.choice([0, 30, 100]) if "demand" in used else None,
        gamma=rng.choice([0, 2.0]) if "risk" in objectives else None,
        **ending,
    )
    return with_matrices(instance, seed, ["distances"]) if unit == 1 and rng.random() < 0.25 else instance


def workspace_with(instance, routes, **options):
    """A workspace that holds `routes`, one for each technician."""
    workspace = Workspace(instance, encode(instance, **options), encode_fleet(instance), Halt(), 1000)
    workspace.load(joined_routes(routes))
    return workspace


def searched(source, **options):
    """The front of a short search, which fails rather than hangs."""
    load_kernels()
    control = Control()
    watchdog = threading.Timer(PATIENCE, control.stop)
    watchdog.start()
    try:
        front = search(source, **{"effort": 0.01, "threads": 1, "control": control, **options})
    finally:
        watchdog.cancel()
    assert not control.stopped, "the search did not end"
    return front


def assert_sound(front):
    assert front.solutions
    for solution in front.solutions:
        stops = np.concatenate(solution.routes).tolist()
        assert len(set(stops)) == len(stops) and set(stops) <= set(range(1, front.instance.size + 1))
    assert audit(front).problems == []


def routes_of(front):
    return [[route.tolist() for route in solution.routes] for solution in front.solutions]


def uncovered(front, by):
    """The points of `front`, in any view, that no solution of `by` matches or beats."""
    missed = []
    for names in views(front.instance):
        points, others = minimised(front.solutions, names), minimised(by.solutions, names)
        for point in points[non_dominated(points)]:
            if not (others <= point + 1e-9 * np.abs(point)).all(axis=1).any():
                missed.append(point.tolist())
    return missed


def assert_same_front(front, exact):
    assert_sound(front)
    assert (uncovered(exact, front), uncovered(front, exact)) == ([], [])
