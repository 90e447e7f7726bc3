"""Each kind of move's compiled price against the plain evaluator."""

import itertools
import math
import random
from functools import partial

import numpy as np
import pytest

from motsrpp.kernels.routes import moves
from motsrpp.kernels.routes.move_evaluation import statistics_after, timing_bound_after
from motsrpp.kernels.routes.moves import (
    BACKWARD,
    EMPTY,
    UNSERVED,
    Move,
    Segment,
    cross_exchange,
    draft,
    gap_after,
    segment_of,
)
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import IDLE, STATISTICS, Route, Statistics, statistics_of
from motsrpp.kernels.routes.screening import admits, may_be_on_time
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.methods.engine.plans import joined_routes
from motsrpp.model.evaluate import evaluate
from tests.rules_support import ruled_day
from tests.solver_support import KINDS, late_and_uncertain, workspace_with

SIZE = 9
BARS = {"skill", "technician", "date", "due", "jobs"}
PRICED = {**KINDS, "late risk": late_and_uncertain} | {
    " and ".join(rules): partial(ruled_day, rules=rules)
    for rules in (
        ("pace", "rates", "urgency"),
        ("several windows", "own break", "pace"),
        ("flexible start", "windows", "shift", "break"),
        ("days", "due", "issued", "pins"),
    )
}


class Quote(Struct):
    move: Ints  # head, tail, then three segments
    stats: Floats
    least_latency: float
    least_duration: float
    on_time: bool
    admitted: bool


@kernel
def segment_at(numbers: Ints, at: int) -> Segment:
    return Segment(numbers[at], numbers[at + 1], numbers[at + 2])


@entry
def price(problem: Problem, route: Route, source: Route, quote: Quote) -> int:
    numbers = quote.move
    move = Move(
        numbers[0], segment_at(numbers, 2), segment_at(numbers, 5), segment_at(numbers, 8), numbers[1]
    )
    stats, into = statistics_after(problem, route, source, move), quote.stats
    for index in range(STATISTICS):
        into[index] = stats[index]
    bound = timing_bound_after(problem, route, source, move)
    quote.least_latency, quote.least_duration = bound.latency, bound.duration
    quote.on_time = not problem.has_windows or may_be_on_time(problem, route, source, move)
    quote.admitted = admits(problem, route, source, move)
    return draft(route, source, move, 0)


def truth(instance, stops, who):
    """The plain evaluator's stats, and the rules broken."""
    if not stops:
        return IDLE, set()
    found, jobs = evaluate(instance, [stops], [who]), [instance.nodes[node] for node in stops]
    day, solution = found.schedules[0], found.solution
    timing = (math.inf, math.inf) if day.lateness else (day.latency, day.duration)
    variance = ((solution.risk - day.latency) / instance.gamma) ** 2 if instance.gamma else 0
    vehicle, issued = instance.vehicle_types[who], sum(bool(job.issued) for job in jobs)
    stats = Statistics(
        stops=len(stops),
        cost=day.cost,
        latency=timing[0],
        profit=solution.profit,
        duration=timing[1],
        busy=sum(visit.travel_time + visit.departure - visit.start for visit in day.visits),
        variance=variance,
        priority=instance.priorities[stops].sum(),
        load=sum(job.demand for job in jobs),
        issued=issued,
        changes=(solution.changes or 0) - len(instance.issued_nodes) + issued,
        expense=vehicle.rates.expense(day.cost, day.duration),
    )
    return stats, {violation.rule for violation in found.violations}


def assert_same(stats, true):
    """What a late or barred route would cost or change means nothing."""
    if math.inf in (true.duration, stats.changes):
        stats = stats._replace(changes=true.changes, expense=true.expense)
    assert list(stats) == pytest.approx(list(true), rel=1e-8, abs=1e-7)


def punctual_routes(instance, rng):
    """A route for each technician that keeps the windows, as the search's always do."""
    routes = [[] for _ in instance.vehicle_types]
    for node in rng.sample(range(1, SIZE + 1), SIZE - 2):
        who = rng.randrange(len(routes))
        longer = ([*routes[who][:at], node, *routes[who][at:]] for at in range(len(routes[who]) + 1))
        fitting = [
            stops for stops in longer if not truth(instance, stops, who)[1] & {"window", "finish", *BARS}
        ]
        routes[who] = rng.choice(fitting) if fitting else routes[who]
    return routes


def segments_of(stops):
    """Each segment of a route, with its stops."""
    for low, high in itertools.combinations_with_replacement(range(1, len(stops) + 1), 2):
        yield segment_of(low, high, False), stops[low - 1 : high]
        yield segment_of(low, high, True), stops[low - 1 : high][::-1]


def moves_within(stops, unserved):
    """Each move, with the route that it should give."""
    for segment, part in segments_of(stops):
        _, low, high = segment
        head, tail = stops[: low - 1], stops[high:]
        if segment.kind == BACKWARD:
            yield moves.reverse(low, high), head + part + tail
        else:
            yield moves.drop(low, high), head + tail
            if low < high:
                yield moves.swap(low, high), [*head, part[-1], *part[1:-1], part[0], *tail]
        for after in range(low - 1):
            yield moves.relocate_earlier(segment, after), head[:after] + part + head[after:] + tail
        for after in range(high + 1, len(stops) + 1):
            yield moves.relocate_later(segment, after), head + stops[high:after] + part + stops[after:]
    for head, tail in itertools.combinations(range(len(stops) + 2), 2):
        for node in unserved[:2]:
            yield moves.splice(head, node, tail), [*stops[:head], node, *stops[tail - 1 :]]
    for a, b, c, d in itertools.combinations(range(len(stops) + 1), 4):
        segments = segment_of(c + 1, d, False), segment_of(b + 1, c, True), segment_of(a + 1, b, True)
        yield (
            Move(a, *segments, d + 1),
            stops[:a] + stops[c:d] + stops[b:c][::-1] + stops[a:b][::-1] + stops[d:],
        )


def moves_between(stops, others):
    given = [segment for segment, _ in segments_of(stops) if segment.kind != BACKWARD]
    for mine in given + [gap_after(position) for position in range(len(stops) + 1)]:
        for theirs, part in [*segments_of(others), (gap_after(0), [])]:
            yield cross_exchange(mine, theirs), stops[: mine.low - 1] + part + stops[mine.high :]


def check(workspace, who, whose, move, stops):
    """Compare all that the kernels say of a move with the truth about `stops`."""
    problem, route, source = workspace.problem, workspace.plan.routes[who], workspace.plan.routes[whose]
    quote = Quote(
        move=[move.head, move.tail, *move.first, *move.second, *move.third], stats=np.zeros(STATISTICS)
    )
    count = price(problem, route, source, quote)
    true, broken = truth(workspace.instance, stops, who)
    assert route.draft[1 : count + 1].tolist() == stops
    assert_same(Statistics(*quote.stats), true)
    if stops and route.vehicle.pace == source.vehicle.pace and not route.vehicle.flexible:
        assert quote.least_latency <= true.latency + 1e-9 and quote.least_duration <= true.duration + 1e-9
    if stops:
        assert quote.on_time or broken & {"window", "shift", "finish"}
    if move.first.kind == UNSERVED or (who != whose and move.first.kind != EMPTY):
        assert quote.admitted == (not broken & BARS)
    return quote


def check_all(instance, routes, **options):
    workspace = workspace_with(instance, routes, **options)
    unserved = sorted(set(range(1, SIZE + 1)).difference(*routes))
    quotes = []
    for who, whose in itertools.product(range(len(routes)), repeat=2):
        listed = (
            moves_within(routes[who], unserved) if who == whose else moves_between(routes[who], routes[whose])
        )
        quotes += [check(workspace, who, whose, *case) for case in listed]
    return quotes


@pytest.mark.parametrize("kind", PRICED)
@pytest.mark.parametrize("seed", range(2))
def test_every_move_is_priced_as_the_evaluator_would(kind, seed):
    instance = PRICED[kind](seed, SIZE)
    assert len(check_all(instance, punctual_routes(instance, random.Random(seed)), tabulate=bool(seed))) > 50


@pytest.mark.parametrize("kind", ["risk", "own places"])
def test_the_first_jobs_of_an_idle_technician(kind):
    assert check_all(KINDS[kind](0, SIZE), [[3, 1, 4], []])


def test_screening_rejects_most_late_moves():
    instance = KINDS["windows"](3, SIZE)
    quotes = check_all(instance, punctual_routes(instance, random.Random(3)))
    assert np.mean([not quote.on_time for quote in quotes if math.inf in quote.stats]) > 0.5


@pytest.mark.parametrize("kind", PRICED)
def test_sums_stay_right_through_a_chain_of_moves(kind):
    instance, rng = PRICED[kind](5, SIZE), random.Random(5)
    routes = punctual_routes(instance, rng)
    workspace = workspace_with(instance, routes)
    plan = workspace.plan
    for _ in range(25):
        who, unserved = rng.randrange(len(routes)), sorted(set(range(1, SIZE + 1)).difference(*routes))
        if listed := list(moves_within(routes[who], unserved)):
            move, routes[who] = rng.choice(listed)
            moves.apply(workspace.problem, plan, plan.routes[who], move)
        truths = [truth(instance, stops, index)[0] for index, stops in enumerate(routes)]
        assert_same(statistics_of(plan.routes[who]), truths[who])
        total = Statistics(*np.sum(truths, axis=0))
        running = [plan.served, plan.cost, plan.profit, plan.priority, plan.used]
        assert running == pytest.approx(
            [total.stops, total.cost, total.profit, total.priority, sum(map(bool, routes))]
        )
        assert workspace.current()[0].tolist() == joined_routes(routes).tolist()
