"""Picked plans to re-plan and to offer slots on, made without the solver."""

import io
import random

import orjson

from motsrpp.formats.stream.blocks import write_block
from motsrpp.formats.stream.instance_record import parse_instance
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from tests.rules_support import ruled_day, some_rules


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


def stream_of(front):
    file = io.BytesIO()
    write_block(file, front)
    return file.getvalue()


def through_the_stream(instance):
    return parse_instance(orjson.loads(stream_of(Front(instance))))
