"""The cheapest place for a job that keeps every rule. No limit is passed, at any price."""

import math
from typing import NamedTuple

from motsrpp.kernels.random_numbers import uniform
from motsrpp.kernels.routes.move_evaluation import statistics_after
from motsrpp.kernels.routes.moves import splice
from motsrpp.kernels.routes.plan import is_served, keeps_limits
from motsrpp.kernels.routes.problem import Problem, distance, distance_into, travel_time
from motsrpp.kernels.routes.route import BUSY, CHANGES, COST, DURATION, EXPENSE, LATENCY, Route
from motsrpp.kernels.routes.screening import ROUNDING
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.scoring.cost_evaluator import penalised_cost, score_of
from motsrpp.kernels.search import Search, list_idle_routes, rewrite_counted, walk_work
from motsrpp.kernels.worklist import clear, push

NOWHERE = -1
FEW_ROUTES = 12  # up to here every route is a candidate
NEAR_JOBS = 30  # beyond, the routes of so many are
PLACES_PER_WORK = 8


class Place(NamedTuple):
    route: int  # or NOWHERE
    after: int
    loss: float  # the rise in score, prizes aside


class Span(NamedTuple):
    first: int
    stop: int


class Jobs(Struct):
    count: int
    nodes: Ints


@entry
def place_all(search: Search, jobs: Jobs) -> int:
    """Serve each of `jobs` in turn, if it fits anywhere. Gives how many did."""
    placed = 0
    for index in range(jobs.count):
        job = jobs.nodes[index]
        if not is_served(search.plan, job):
            place = cheapest_place(search, job, math.inf, 0.0, True)
            if place.route != NOWHERE:
                serve(search, job, place)
                placed += 1
    return placed


@kernel
def cheapest_place(search: Search, job: int, most_loss: float, blink: float, thorough: bool) -> Place:
    """The best place that loses less than `most_loss`, passing over the share `blink` of them.

    In a large team, far routes are tried only if the search is to be `thorough` and no near one has room.
    Any that the caller has put among the candidate routes are tried too.
    """
    plan, best = search.plan, Place(NOWHERE, 0, most_loss)
    few = plan.used <= FEW_ROUTES or not search.problem.adjacent_count
    if not few:
        _list_near_routes(search, job)
        best = _among_candidates(search, job, best, blink)
    if few or (thorough and best.route == NOWHERE):
        left, index = plan.used, 0
        while left:
            if plan.routes[index].count:
                best, left = _on_route(search, plan.routes[index], job, best, blink), left - 1
            index += 1
    list_idle_routes(search)
    return _among_candidates(search, job, best, blink)


@kernel
def serve(search: Search, job: int, place: Place) -> None:
    route = search.plan.routes[place.route]
    route.draft[place.after + 1] = job
    for position in range(place.after + 1, route.count + 1):
        route.draft[position + 1] = route.node[position]
    route.draft[route.count + 2] = route.vehicle.end
    rewrite_counted(search, route, route.draft, place.after, route.count + 1)


@inlined
def _list_near_routes(search: Search, job: int) -> None:
    problem, plan = search.problem, search.plan
    search.other_work += NEAR_JOBS // PLACES_PER_WORK
    for rank in range(min(NEAR_JOBS, problem.adjacent_count)):
        near = problem.adjacent[job * problem.adjacent_count + rank]
        if is_served(plan, near):
            push(search.candidate_routes, plan.owner[near])
    for index in range(plan.changed.count if plan.changed.count <= FEW_ROUTES else 0):
        if plan.routes[plan.changed.nodes[index]].count:
            push(search.candidate_routes, plan.changed.nodes[index])


@inlined
def _among_candidates(search: Search, job: int, best: Place, blink: float) -> Place:
    candidates = search.candidate_routes
    for index in range(candidates.count):
        best = _on_route(search, search.plan.routes[candidates.nodes[index]], job, best, blink)
    clear(candidates)
    return best


@inlined
def _on_route(search: Search, route: Route, job: int, best: Place, blink: float) -> Place:
    """`best`, or a better place on `route`."""
    search.other_work += 1
    return (
        _scan(search, route, job, best, blink) if _has_room(search.problem, route, job, blink > 0) else best
    )


@inlined
def _has_room(problem: Problem, route: Route, job: int, hasty: bool) -> bool:
    """A `hasty` test takes it that no detour is quicker than the direct leg."""
    vehicle = route.vehicle
    if problem.has_restrictions and (vehicle.charges[job] == math.inf or route.count >= vehicle.max_jobs):
        return False
    if hasty and vehicle.pace * problem.service[job] > min(route.room, _spare_time(route)) + ROUNDING:
        return False
    return not problem.has_capacity or route.load[route.count] + problem.demand[job] <= vehicle.capacity


@inlined
def _spare_time(route: Route) -> float:
    return route.vehicle.shift - route.clock[route.count + 1]


@kernel
def _scan(search: Search, route: Route, job: int, best: Place, blink: float) -> Place:
    """Earliest and latest starts make each place O(1). Its tests are joined, as their outcome is random."""
    problem, vehicle, weight = search.problem, route.vehicle, search.evaluator.weight
    cost_weight, busy_weight = weight[COST] + weight[EXPENSE] * vehicle.cost_rate, weight[BUSY]
    opening = 0.0 if route.count else weight[EXPENSE] * vehicle.day_rate
    spare_cost, spare_time = problem.max_cost - search.plan.cost, _spare_time(route)
    opens, closes, service = problem.opens[job], problem.closes[job], vehicle.pace * problem.service[job]
    first, stop = _open_places(problem, route, job)
    search.evaluations += stop - first
    search.other_work += 2 - (stop - first) // 2  # a place takes half the work of a move
    for after in range(first, stop):
        here, there = route.node[after], route.node[after + 1]
        into, out = distance_into(problem, job, here), distance(problem, job, there)
        coming = vehicle.pace * problem.service[here] + travel_time(problem, here, job, into)
        going = service + travel_time(problem, job, there, out)
        detour = into + out - (route.cost[after + 1] - route.cost[after])
        delay = coming + going - (route.clock[after + 1] - route.clock[after])
        start, loss = (
            max(route.start[after] + coming, opens),
            opening + cost_weight * detour + busy_weight * delay,
        )
        late = max(start - closes, start + going - route.latest[after + 1] - ROUNDING)
        if (
            max(late, delay - spare_time, detour - spare_cost, loss - best.loss) <= 0
            and uniform(search.rng) >= blink
        ):
            if _needs_walk(search, route):
                loss = weight[COST] * detour + _walked_loss(search, route, job, after)
            best = Place(route.index, after, loss) if loss < best.loss else best
    return best


@inlined
def _open_places(problem: Problem, route: Route, job: int) -> Span:
    """The positions that `job` may follow, as far as its window goes."""
    first, stop = 0, route.count + 1
    if problem.has_windows:
        over = problem.opens[job] + route.vehicle.pace * problem.service[job] - ROUNDING
        while first < stop and route.latest[first + 1] < over:
            first += 1
        while first < stop and route.start[stop - 1] > problem.closes[job]:
            stop -= 1
    return Span(first, stop)


@inlined
def _needs_walk(search: Search, route: Route) -> bool:
    """Whether a place's rules or its loss depend on more than `_scan` has seen."""
    problem, vehicle, weight = search.problem, route.vehicle, search.evaluator.weight
    timed = (
        weight[LATENCY]
        + weight[CHANGES]
        + weight[EXPENSE] * vehicle.time_rate
        + search.evaluator.penalty[DURATION]
    )
    return timed > 0 or vehicle.flexible or problem.has_spans or vehicle.break_closes < math.inf


@kernel
def _walked_loss(search: Search, route: Route, job: int, after: int) -> float:
    problem, evaluator = search.problem, search.evaluator
    search.other_work += 4 + 2 * walk_work(route) * problem.has_windows
    stats = statistics_after(problem, route, route, splice(after, job, after + 1))
    if not keeps_limits(route.vehicle, stats):
        return math.inf
    return score_of(evaluator, problem, route.vehicle, stats) - penalised_cost(evaluator, problem, route)
