"""Picked plans to re-plan and to offer slots on, made without the solver."""

import datetime
import random
from dataclasses import replace

import numpy as np
import orjson

from motsrpp.analysis.replanning.replan import issued_plan
from motsrpp.formats.stream.instance_record import parse_instance
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.rules_support import MONDAY, ruled_day, some_rules
from tests.support import stream_of

TUESDAY, THURSDAY = MONDAY + datetime.timedelta(1), MONDAY + datetime.timedelta(3)


def street(jobs=(), **changes):
    """Jobs of 50 minutes along one street, 10 minutes apart: a at 10, b at 20, and so on to e.

    Ann and Bob set out from 0 at 08:00. `jobs` gives some ids other values.
    """
    customers = tuple(
        Site(job, (10 * number, 0), **{"profit": 100, "service": 50} | dict(jobs).get(job, {}))
        for number, job in enumerate("abcde", 1)
    )
    rules = {"start": 480, "technicians": (Technician("Ann"), Technician("Bob")), "travel": Travel()}
    return Instance("street", Site("depot", (0, 0)), customers, **rules | changes)


def street_plan(jobs=(), **changes):
    """Ann starts a at 08:10, b at 09:10 and c at 10:10, and is home at 11:30. Bob is idle."""
    return plan_of(street(jobs, **changes), {0: [1, 2, 3]})


def week_plan(**jobs):
    dates = (MONDAY, TUESDAY, THURSDAY)
    team = (*(Technician("Ann", date=date) for date in dates), Technician("Bob", date=MONDAY))
    return plan_of(street(jobs, dates=dates, technicians=team), {0: [1], 1: [2, 3], 2: [4]})


def on_matrices(plan):
    """The same plan, with travel that only a matrix knows."""
    nodes = np.arange(len(plan.instance.nodes))
    matrix = plan.instance.distance(nodes[:, None], nodes)
    return replace(plan, instance=replace(plan.instance, travel=Travel("matrix", distances=matrix)))


def unchanged(rest):
    """The picked plan of a re-plan that keeps every issued visit."""
    return Front(rest, (issued_plan(rest).solution,), "picked")


def plan_of(instance, routes):
    """The picked plan with `routes`, which gives each technician's index a list of nodes."""
    routes = {who: route for who, route in routes.items() if route}
    found = evaluate(instance, list(routes.values()), list(routes))
    assert not found.violations
    return Front(instance, (found.solution,), "picked")


def found_in(plan):
    return evaluate(plan.instance, plan.solutions[0].routes, plan.solutions[0].technicians)


def drawn_plan(instance, rng):
    """A plan that takes the jobs in a random order, each at some place where it fits. None if none does."""
    routes = {}
    for node in rng.sample(range(1, instance.size + 1), instance.size):
        for who in rng.sample(range(len(instance.technicians)), len(instance.technicians)):
            route = routes.get(who, [])
            at = rng.randint(0, len(route))
            tried = routes | {who: [*route[:at], node, *route[at:]]}
            if not evaluate(instance, list(tried.values()), list(tried)).violations:
                routes = tried
                break
    return plan_of(instance, routes) if routes or instance.best_effort else None


def ruled_plans(seeds, size=8, always=(), **changes):
    """A random generator and a drawn plan for each seed, under some of the rules and those in `always`."""
    for seed in seeds:
        rng = random.Random(seed)
        if plan := drawn_plan(ruled_day(seed, size, some_rules(seed) | set(always), **changes), rng):
            yield rng, plan


def through_the_stream(instance):
    return parse_instance(orjson.loads(stream_of(instance)))
