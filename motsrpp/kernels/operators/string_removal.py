"""Slack induction by string removals (Christiaens and Vanden Berghe 2020): the ruin."""

from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.move_evaluation import statistics_after
from motsrpp.kernels.routes.moves import Move, cross_exchange, tail_from
from motsrpp.kernels.routes.plan import is_served, keeps_limits, route_of
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.routes.screening import admits, may_be_on_time
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.search import Search, rewrite_both, rewrite_counted
from motsrpp.kernels.worklist import Worklist, push

MEAN_REMOVED, LONGEST_STRING = 10, 10
SPLIT, SPLIT_END = 0.5, 0.3  # the chances that a run of jobs inside a string stays, and that it ends
HAND_OVER = 0.3  # of the crossings are with an idle route: no single job pays for opening one


class Ruin(Struct):
    """The settings and the memory of a run of ruin and recreate."""

    crossing: float  # the chance that two routes which are cut exchange their tails
    unserved_tried: int  # optional jobs near the seed
    boost: float  # in half the rounds, prizes count up to so many times
    orders: Floats  # the cumulative chance of each order of insertion
    order_keys: Floats  # a row over the nodes for each, from 0 to 1
    noise: float  # on those keys
    issued_route: Ints  # of each job; ABSENT if it has none
    jobs: Worklist  # to be placed in this round
    keys: Floats  # what they are sorted by
    # A required or due job may stay out, at a price that rises while it does.
    absent: Worklist
    prices: Floats
    price_step: float
    sought_priority: float  # the run ends once it serves this much
    offers_all: bool  # every accepted plan is offered to the local archives, not only records
    score: float  # since the run began
    least_score: float
    most_profit: float


@kernel
def remove_strings(search: Search, ruin: Ruin, seed: int) -> None:
    """Going through the jobs nearest to `seed`, cut a string from each route met, and list its jobs."""
    problem, plan = search.problem, search.plan
    longest = min(float(LONGEST_STRING), plan.served / max(1, plan.used))
    strings = int(1 + uniform(search.rng) * (4 * MEAN_REMOVED / (1 + longest) - 1))
    # With fewer routes than strings, a route is cut again.
    again, first_route, first_gap = strings > plan.used, ABSENT, 0
    crossing = uniform(search.rng) < ruin.crossing
    if crossing and plan.used < search.evaluator.fleet and uniform(search.rng) < HAND_OVER:
        first_route = plan.first_idle[between(search.rng, 0, plan.type_count - 1)]
    for slot in range(seed * problem.adjacent_count, (seed + 1) * problem.adjacent_count):
        job = problem.adjacent[slot]
        if is_served(plan, job) and (again or not route_of(plan, job).changed):
            route = route_of(plan, job)
            length = int(1 + uniform(search.rng) * min(float(route.count), longest))
            gap = _cut(search, ruin, route, route.position[job], length, not crossing)
            if crossing and first_route not in (ABSENT, route.index):
                crossing = not _cross(search, plan.routes[first_route], first_gap, route, gap)
            first_route, first_gap = route.index, gap
            strings -= 1
            if strings == 0:
                break


@kernel
def clear_issued_place(search: Search, ruin: Ruin, job: int) -> None:
    """Cut a string from the route that `job` was issued to, at the time told. It may be nowhere near."""
    problem, route = search.problem, search.plan.routes[ruin.issued_route[job]]
    position = 1
    while position < route.count and route.start[position] < problem.issued_from[job]:
        position += 1
    length = between(search.rng, 1, min(route.count, 3))
    if route.count:
        _cut(search, ruin, route, position, length, False)


@kernel
def _cut(search: Search, ruin: Ruin, route: Route, position: int, length: int, may_split: bool) -> int:
    """Remove `length` jobs from a string that passes `position`. Gives the position before it."""
    rng, spared = search.rng, 0
    if may_split and 1 < length < route.count and uniform(rng) < SPLIT:
        spared = 1
        while length + spared < route.count and uniform(rng) > SPLIT_END:
            spared += 1
    span = length + spared
    low = between(rng, max(1, position - span + 1), min(position, route.count - span + 1))
    first_spared = low + between(rng, 1, length - 1) if spared else low
    count = low - 1
    for at in range(low, route.count + 2):
        if at >= low + span or first_spared <= at < first_spared + spared:
            count += 1
            route.draft[count] = route.node[at]
        else:
            push(ruin.jobs, route.node[at])
    rewrite_counted(search, route, route.draft, low - 1, count - 1)
    return low - 1


@kernel
def _cross(search: Search, one: Route, gap: int, other: Route, other_gap: int) -> bool:
    """Exchange what follows the two gaps, if that keeps every rule. No series of insertions would."""
    mine, theirs = tail_from(one, gap + 1), tail_from(other, other_gap + 1)
    move, counterpart = cross_exchange(mine, theirs), cross_exchange(theirs, mine)
    if _fits(search, one, other, move) and _fits(search, other, one, counterpart):
        rewrite_both(search, one, move, other, counterpart)
        return True
    return False


@kernel
def _fits(search: Search, route: Route, source: Route, move: Move) -> bool:
    problem = search.problem
    search.other_work += 2
    if not admits(problem, route, source, move) or (
        problem.has_windows and not may_be_on_time(problem, route, source, move)
    ):
        return False
    return keeps_limits(route.vehicle, statistics_after(problem, route, source, move))
