"""What a route would come to after a move, in O(1). Every move is evaluated here, and only here.

The figures are separate, so that a caller pays only for those that it needs. A move's head and
tail are of `route`, and its segments of `source`: the same route, or another.
"""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.moves import (
    BACKWARD,
    EMPTY,
    FORWARD,
    UNSERVED,
    Move,
    Segment,
    count_after,
    draft,
    first_node,
    last_node,
    length_of,
    node_of,
)
from motsrpp.kernels.routes.problem import Problem, distance, variance
from motsrpp.kernels.routes.route import IDLE, Route, Statistics
from motsrpp.kernels.routes.schedule import Clock, Day, Timing, drive, is_final, settled, timing_of
from motsrpp.kernels.routes.sums import clock_at, weighted_variance
from motsrpp.kernels.routes.vehicle_type import VehicleType, expense_of, leg_time
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats


class Trip(NamedTuple):
    """A route so far, for its cost."""

    last: int
    cost: float


class Progress(NamedTuple):
    """A route so far, for its timing."""

    last: int
    clock: float
    arrivals: float


class Spread(NamedTuple):
    """A route so far, for the variance of its latency."""

    last: int
    waiting: int  # customers still to come
    variance: float


@inlined
def cost_after(problem: Problem, route: Route, source: Route, move: Move) -> float:
    trip = Trip(route.node[move.head], route.cost[move.head])
    trip = _drive_along(problem, source, trip, move.first)
    trip = _drive_along(problem, source, trip, move.second)
    trip = _drive_along(problem, source, trip, move.third)
    return _drive_along(problem, route, trip, Segment(FORWARD, move.tail, route.count + 1)).cost


@inlined
def timing_bound_after(problem: Problem, route: Route, source: Route, move: Move) -> Timing:
    """The timing if nobody idled beyond the head: exact unless `problem.has_windows`, else a lower bound.

    That needs `source` to be of the same pace, and the day to start at once.
    """
    progress = Progress(route.node[move.head], route.start[move.head], route.waiting[move.head])
    progress = progress_along(problem, route.vehicle, source, progress, move.first)
    progress = progress_along(problem, route.vehicle, source, progress, move.second)
    progress = progress_along(problem, route.vehicle, source, progress, move.third)
    progress = progress_along(
        problem, route.vehicle, route, progress, Segment(FORWARD, move.tail, route.count + 1)
    )
    latency = progress.arrivals - progress.clock  # the way back never counts
    if not problem.has_windows:
        return Timing(latency, progress.clock, 0.0)
    opens = total_after(route, route.opens, source.opens, problem.opens, move) - route.opens[move.head]
    latency = 0.0 if problem.has_urgency or problem.has_spans else max(0.0, latency - opens)
    return Timing(latency, progress.clock - route.vehicle.begin, 0.0)


@inlined
def idling_before(route: Route, position: int) -> float:
    return route.start[position] - route.vehicle.begin - route.clock[position]


@kernel
def walked_timing_after(problem: Problem, route: Route, source: Route, move: Move) -> Timing:
    """The exact timing under any rules: a walk from the move's head, until the clock meets the old one."""
    vehicle, clock, here = route.vehicle, clock_at(route, move.head), route.node[move.head]
    for segment in (move.first, move.second, move.third):
        for index in range(length_of(segment)):
            there = node_of(source, segment, index)
            clock, here = drive(problem, vehicle, clock, here, there), there
    for position in range(move.tail, route.count + 2):
        clock, here = drive(problem, vehicle, clock, here, route.node[position]), route.node[position]
        if clock.start == math.inf:
            break
        if clock.start == route.start[position]:
            old, end = clock_at(route, position), clock_at(route, route.count + 1)
            clock = Clock(
                end.start,
                clock.latency + (end.latency - old.latency),
                clock.changes + end.changes - old.changes,
            )
            break
    if is_final(vehicle, clock):
        return timing_of(vehicle, Day(vehicle.begin, clock))
    return settled(problem, vehicle, route.draft, draft(route, source, move, 0), clock)


@inlined
def total_after(route: Route, sums: Floats, source_sums: Floats, values: Floats, move: Move) -> float:
    """The total of something that customers carry, such as profit, from its prefix sums."""
    kept = sums[move.head] + (sums[route.count] - sums[move.tail - 1])
    first, second = _total_of(source_sums, values, move.first), _total_of(source_sums, values, move.second)
    return kept + first + second + _total_of(source_sums, values, move.third)


@kernel
def variance_after(problem: Problem, route: Route, source: Route, move: Move) -> float:
    """A leg that r customers wait for adds r² times its variance."""
    count = count_after(route, move)
    head = weighted_variance(route.moments, 0, move.head, count + 1)
    spread = Spread(route.node[move.head], count - move.head, head)
    for segment in (move.first, move.second, move.third):
        spread = _spread_along(problem, source, spread, segment)
    return _spread_along(problem, route, spread, Segment(FORWARD, move.tail, route.count)).variance


@kernel
def statistics_after(problem: Problem, route: Route, source: Route, move: Move) -> Statistics:
    """Everything, exactly."""
    stops = count_after(route, move)
    if stops == 0:
        return IDLE
    timing = timing_bound_after(problem, route, source, move)
    busy, cost = timing.duration, cost_after(problem, route, source, move)
    if problem.has_windows:
        busy -= idling_before(route, move.head)
        busy += retiming(problem, route, source, move) if problem.has_paces else 0.0
        timing = walked_timing_after(problem, route, source, move)
    return Statistics(
        float(stops),
        cost,
        timing.latency,
        total_after(route, route.profit, source.profit, problem.profit, move),
        timing.duration,
        busy,
        variance_after(problem, route, source, move) if problem.has_variances else 0.0,
        total_after(route, route.priority, source.priority, problem.priority, move),
        total_after(route, route.load, source.load, problem.demand, move),
        total_after(route, route.issued, source.issued, problem.issued, move),
        timing.changes,
        expense_of(route.vehicle, cost, timing.duration),
    )


@kernel
def retiming(problem: Problem, route: Route, source: Route, move: Move) -> float:
    """How much longer the first segment takes at the pace of `route` than the sums of `source` say."""
    service = 0.0
    for index in range(length_of(move.first) - 1 if route.vehicle.pace != source.vehicle.pace else 0):
        service += problem.service[node_of(source, move.first, index)]
    return (route.vehicle.pace - source.vehicle.pace) * service


@inlined
def _drive_along(problem: Problem, route: Route, trip: Trip, segment: Segment) -> Trip:
    if segment.kind == EMPTY:
        return trip
    cost = trip.cost + distance(problem, trip.last, first_node(route, segment))
    if segment.kind != UNSERVED:
        sums = route.back_cost if segment.kind == BACKWARD else route.cost
        cost += sums[segment.high] - sums[segment.low]
    return Trip(last_node(route, segment), cost)


@inlined
def progress_along(
    problem: Problem, vehicle: VehicleType, route: Route, progress: Progress, segment: Segment
) -> Progress:
    if segment.kind == EMPTY:
        return progress
    entered = progress.clock + leg_time(problem, vehicle, progress.last, first_node(route, segment))
    if segment.kind == UNSERVED:
        return Progress(segment.low, entered, progress.arrivals + entered)
    low, high = segment.low, segment.high
    if segment.kind == BACKWARD:
        span = route.back_clock[high] - route.back_clock[low]
        offset = entered + route.back_clock[high]
        arrivals = (high - low + 1) * offset - (route.back_arrivals[high] - route.back_arrivals[low - 1])
    else:
        span = route.clock[high] - route.clock[low]
        offset = entered - route.clock[low]
        arrivals = (high - low + 1) * offset + (route.arrivals[high] - route.arrivals[low - 1])
    return Progress(last_node(route, segment), entered + span, progress.arrivals + arrivals)


@kernel
def _spread_along(problem: Problem, route: Route, spread: Spread, segment: Segment) -> Spread:
    if length_of(segment) == 0:
        return spread
    waiting = spread.waiting
    total = spread.variance + waiting * waiting * variance(problem, spread.last, first_node(route, segment))
    if segment.kind == FORWARD:
        total += weighted_variance(route.moments, segment.low, segment.high, segment.low + waiting)
    elif segment.kind == BACKWARD:
        total += weighted_variance(route.back_moments, segment.low, segment.high, segment.high + 1 - waiting)
    return Spread(last_node(route, segment), waiting - length_of(segment), total)


@inlined
def _total_of(sums: Floats, values: Floats, segment: Segment) -> float:
    if segment.kind == EMPTY:
        return 0.0
    return values[segment.low] if segment.kind == UNSERVED else sums[segment.high] - sums[segment.low - 1]
