"""Changing a route's stops, and bringing its sums up to date."""

import math

from motsrpp.kernels.routes.problem import Problem, distance, variance
from motsrpp.kernels.routes.route import ABSENT, IDLE, Moments, Route, Statistics
from motsrpp.kernels.routes.schedule import Clock, Timing, drive, settled, walk
from motsrpp.kernels.routes.vehicle_type import expense_of, leg_time
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints


@kernel
def rewrite_route(
    problem: Problem, route: Route, nodes: Ints, kept: int, count: int, reversible: bool
) -> None:
    """Keep the route up to position `kept` and take the rest from `nodes`. O(count - kept).

    Unless it is to be `reversible`, the sums that only a turned segment needs are left stale.
    """
    _place(problem, route, nodes, kept, count)
    if problem.priority_count:
        _accumulate(route, route.priority, problem.priority, kept)
    if problem.has_capacity:
        _accumulate(route, route.load, problem.demand, kept)
    if problem.issued_count:
        _accumulate(route, route.issued, problem.issued, kept)
    if not problem.plain:
        _sum_times(problem, route, kept)
    if reversible and not problem.plain:
        _sum_backwards(problem, route, kept)
    if problem.has_variances:
        _sum_variances(problem, route, kept)
    timing = Timing(route.arrivals[count], route.clock[count + 1], 0.0)
    if problem.has_windows:
        timing = _sum_windows(problem, route, kept)
    route.latency, route.duration, route.changes = timing
    if count == 0:  # someone without jobs does not set out
        route.cost[1] = route.clock[1] = route.arrivals[1] = route.duration = route.latency = 0.0


@inlined
def _place(problem: Problem, route: Route, nodes: Ints, kept: int, count: int) -> None:
    for position in range(kept + 1, route.count + 1):
        route.position[route.node[position]] = ABSENT
    route.count = count
    here, cost, profit, arrivals = (
        route.node[kept],
        route.cost[kept],
        route.profit[kept],
        route.arrivals[kept],
    )
    for position in range(kept + 1, count + 2):
        there = nodes[position]
        cost += distance(problem, here, there)
        arrivals += cost  # right when time is cost; otherwise _sum_times corrects it
        profit += problem.profit[there]
        route.node[position], route.position[there] = there, position
        route.cost[position], route.arrivals[position], route.profit[position] = cost, arrivals, profit
        here = there


@kernel
def _accumulate(route: Route, sums: Floats, values: Floats, kept: int) -> None:
    total = sums[kept]
    for position in range(kept + 1, route.count + 2):
        total += values[route.node[position]]
        sums[position] = total


@kernel
def _sum_times(problem: Problem, route: Route, kept: int) -> None:
    clock, arrivals = route.clock[kept], route.arrivals[kept]
    for before in range(kept, route.count + 1):
        clock += leg_time(problem, route.vehicle, route.node[before], route.node[before + 1])
        arrivals += clock
        route.clock[before + 1], route.arrivals[before + 1] = clock, arrivals


@kernel
def _sum_backwards(problem: Problem, route: Route, kept: int) -> None:
    for before in range(kept, route.count + 1):
        position = before + 1
        here, there = route.node[before], route.node[position]
        route.back_clock[position] = route.back_clock[before] + leg_time(problem, route.vehicle, there, here)
        route.back_arrivals[position] = route.back_arrivals[before] + route.back_clock[position]
        if not problem.symmetric:
            route.back_cost[position] = route.back_cost[before] + distance(problem, there, here)


@kernel
def _sum_windows(problem: Problem, route: Route, kept: int) -> Timing:
    vehicle, nodes, clock, opens = route.vehicle, route.node, clock_at(route, kept), route.opens[kept]
    for position in range(kept + 1, route.count + 2):
        clock = drive(problem, vehicle, clock, nodes[position - 1], nodes[position])
        opens += problem.opens[nodes[position]]
        route.start[position], route.waiting[position], route.moves[position] = clock
        route.opens[position] = opens
    latest, room = vehicle.deadline, 0.0
    for position in range(route.count, -1, -1):
        route.latest[position + 1] = latest
        latest -= route.clock[position + 1] - route.clock[position]
        room, latest = max(room, latest - route.start[position]), min(latest, problem.closes[nodes[position]])
    route.room = room if route.count else math.inf
    return settled(problem, vehicle, nodes, route.count, clock)


@inlined
def clock_at(route: Route, position: int) -> Clock:
    return Clock(route.start[position], route.waiting[position], route.moves[position])


@kernel
def _sum_variances(problem: Problem, route: Route, kept: int) -> None:
    for position in range(kept + 1, route.count + 1):
        here, there = route.node[position - 1], route.node[position]
        _add_leg(route.moments, position, variance(problem, here, there))
        _add_leg(route.back_moments, position, variance(problem, there, here))
    route.variance = weighted_variance(route.moments, 0, route.count, route.count + 1)


@inlined
def _add_leg(moments: Moments, position: int, leg: float) -> None:
    moments.plain[position] = moments.plain[position - 1] + leg
    moments.linear[position] = moments.linear[position - 1] + leg * position
    moments.square[position] = moments.square[position - 1] + leg * position * position


@kernel
def weighted_variance(moments: Moments, low: int, high: int, pivot: int) -> float:
    """The sum of (pivot - q)² × variance over the legs into the positions q from `low` + 1 to `high`."""
    plain, linear = moments.plain[high] - moments.plain[low], moments.linear[high] - moments.linear[low]
    return max(0.0, pivot * (pivot * plain - 2 * linear) + moments.square[high] - moments.square[low])


@kernel
def statistics_along(problem: Problem, route: Route, nodes: Ints, count: int) -> Statistics:
    """What `route` would come to along `nodes`, added up leg by leg. O(count)."""
    if count == 0:
        return IDLE
    vehicle = route.vehicle
    cost = profit = busy = spread = priority = load = issued = 0.0
    for position in range(1, count + 2):
        here, there, waiting = nodes[position - 1], nodes[position], count + 1 - position
        cost, busy = cost + distance(problem, here, there), busy + leg_time(problem, vehicle, here, there)
        profit, priority = profit + problem.profit[there], priority + problem.priority[there]
        load, issued = load + problem.demand[there], issued + problem.issued[there]
        if problem.has_variances:
            spread += waiting * waiting * variance(problem, here, there)
    latency, duration, changes = walk(problem, vehicle, nodes, count)
    expense = expense_of(vehicle, cost, duration)
    return Statistics(
        float(count), cost, latency, profit, duration, busy, spread, priority, load, issued, changes, expense
    )
