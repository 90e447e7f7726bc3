"""The cheapest place for a job that keeps every rule. No limit is passed, at any price."""

import math
from typing import NamedTuple

from motsrpp.kernels.random_numbers import uniform
from motsrpp.kernels.routes.move_evaluation import statistics_after
from motsrpp.kernels.routes.moves import splice
from motsrpp.kernels.routes.plan import is_served, keeps_limits
from motsrpp.kernels.routes.problem import Problem, distance, distance_into
from motsrpp.kernels.routes.route import BUSY, CHANGES, COST, DURATION, EXPENSE, LATENCY, Route
from motsrpp.kernels.routes.schedule import LATE, step
from motsrpp.kernels.routes.screening import ROUNDING
from motsrpp.kernels.routes.vehicle_type import leg_time
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.scoring.cost_evaluator import penalised_cost, score_of
from motsrpp.kernels.search import Search, list_idle_routes, rewrite_counted, walk_work
from motsrpp.kernels.worklist import pop, push

NOWHERE = -1
FEW_ROUTES = 12  # up to here every route is a candidate
NEAR_JOBS = 40  # beyond, the routes of so many are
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
    for index in range(plan.changed.count if plan.changed.count <= FEW_ROUTES else 0):
        if plan.routes[plan.changed.nodes[index]].count:
            push(search.candidate_routes, plan.changed.nodes[index])
    for rank in range(min(NEAR_JOBS, problem.adjacent_count)):
        near = problem.adjacent[job * problem.adjacent_count + rank]
        if is_served(plan, near):
            push(search.candidate_routes, plan.owner[near])


@inlined
def _among_candidates(search: Search, job: int, best: Place, blink: float) -> Place:
    while search.candidate_routes.count:
        best = _on_route(search, search.plan.routes[pop(search.candidate_routes)], job, best, blink)
    return best


@kernel
def _on_route(search: Search, route: Route, job: int, best: Place, blink: float) -> Place:
    """`best`, or a better place on `route`."""
    problem, vehicle, weight = search.problem, route.vehicle, search.evaluator.weight
    search.other_work += 1
    if not _has_room(problem, route, job):
        return best
    cost_weight = weight[COST] + weight[EXPENSE] * vehicle.cost_rate
    opening = 0.0 if route.count else weight[EXPENSE] * vehicle.day_rate
    first, stop = _open_places(problem, route, job)
    search.evaluations += 1 + (stop - first) // 2
    for after in range(first, stop):
        detour = distance_into(problem, job, route.node[after]) + distance(
            problem, job, route.node[after + 1]
        )
        detour -= route.cost[after + 1] - route.cost[after]
        loss = opening + cost_weight * detour
        if loss < best.loss and search.plan.cost + detour <= problem.max_cost:
            delay = _delay(problem, route, job, after)
            loss += weight[BUSY] * delay
            if delay < math.inf and loss < best.loss and uniform(search.rng) >= blink:
                if _needs_walk(search, route):
                    loss = weight[COST] * detour + _walked_loss(search, route, job, after)
                best = Place(route.index, after, loss) if loss < best.loss else best
    return best


@inlined
def _has_room(problem: Problem, route: Route, job: int) -> bool:
    vehicle = route.vehicle
    if problem.has_restrictions and (vehicle.charges[job] == math.inf or route.count >= vehicle.max_jobs):
        return False
    return not problem.has_capacity or route.load[route.count] + problem.demand[job] <= vehicle.capacity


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
def _delay(problem: Problem, route: Route, job: int, after: int) -> float:
    """The travel and service that `job` adds; infinite if a window or the shift must then be missed."""
    vehicle = route.vehicle
    there, onwards = (
        leg_time(problem, vehicle, route.node[after], job),
        leg_time(problem, vehicle, job, route.node[after + 1]),
    )
    delay = there + onwards - (route.clock[after + 1] - route.clock[after])
    if route.clock[route.count + 1] + delay > vehicle.shift:
        return math.inf
    if problem.has_windows:
        start = step(problem, vehicle, LATE, job, route.start[after] + there).start
        if start == math.inf or start + onwards > route.latest[after + 1] + ROUNDING:
            return math.inf
    return delay


@inlined
def _needs_walk(search: Search, route: Route) -> bool:
    """Whether a place's rules or its loss depend on more than `_delay` has seen."""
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
    search.other_work += 2 + walk_work(route) if problem.has_windows else 2
    stats = statistics_after(problem, route, route, splice(after, job, after + 1))
    if not keeps_limits(route.vehicle, stats):
        return math.inf
    return score_of(evaluator, problem, route.vehicle, stats) - penalised_cost(evaluator, problem, route)
