"""Changing a route's stops, and bringing its sums up to date."""

from motsrpp.kernels.routes.problem import Problem, distance, service_and_travel, variance
from motsrpp.kernels.routes.route import ABSENT, IDLE, Moments, Route, Tally
from motsrpp.kernels.routes.schedule import Timing, walk
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints


@kernel
def rewrite_route(problem: Problem, route: Route, nodes: Ints, kept: int, count: int) -> None:
    """Keep the route up to position `kept` and take the rest from `nodes`. O(count - kept)."""
    _place(problem, route, nodes, kept, count)
    if problem.required_count:
        _accumulate(route, route.required, problem.required, kept)
    if problem.has_capacity:
        _accumulate(route, route.load, problem.demand, kept)
    if not problem.plain:
        _sum_times(problem, route, kept)
    if problem.has_variances:
        _sum_variances(problem, route, kept)
    timing = Timing(route.arrivals[count], route.clock[count + 1])
    if problem.has_windows:
        _sum_windows(problem, route, kept)
        timing = walk(problem, route, route.node, count)
    route.latency, route.duration = timing
    if count == 0:  # someone without jobs does not set out
        route.cost[1] = route.clock[1] = route.arrivals[1] = route.duration = 0.0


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
    for before in range(kept, route.count + 1):
        position = before + 1
        here, there = route.node[before], route.node[position]
        route.clock[position] = route.clock[before] + service_and_travel(problem, here, there)
        route.arrivals[position] = route.arrivals[before] + route.clock[position]
        route.back_clock[position] = route.back_clock[before] + service_and_travel(problem, there, here)
        route.back_arrivals[position] = route.back_arrivals[before] + route.back_clock[position]
        if not problem.symmetric:
            route.back_cost[position] = route.back_cost[before] + distance(problem, there, here)


@kernel
def _sum_windows(problem: Problem, route: Route, kept: int) -> None:
    _accumulate(route, route.opens, problem.opens, kept)
    for before in range(kept, route.count + 1):
        here, there = route.node[before], route.node[before + 1]
        start = max(route.start[before] + service_and_travel(problem, here, there), problem.opens[there])
        route.start[before + 1], route.starts[before + 1] = start, route.starts[before] + start
    route.latest[route.count + 1] = route.deadline
    for position in range(route.count, 0, -1):
        here, there = route.node[position], route.node[position + 1]
        route.latest[position] = min(
            problem.closes[here], route.latest[position + 1] - service_and_travel(problem, here, there)
        )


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
def tally_along(problem: Problem, route: Route, nodes: Ints, count: int) -> Tally:
    """What `route` would come to along `nodes`, added up leg by leg. O(count)."""
    if count == 0:
        return IDLE
    cost = profit = spread = required = load = 0.0
    for position in range(1, count + 2):
        here, there, waiting = nodes[position - 1], nodes[position], count + 1 - position
        cost, profit = cost + distance(problem, here, there), profit + problem.profit[there]
        required, load = required + problem.required[there], load + problem.demand[there]
        if problem.has_variances:
            spread += waiting * waiting * variance(problem, here, there)
    timing = walk(problem, route, nodes, count)
    return Tally(count, cost, timing.latency, profit, timing.duration, spread, required, load)
