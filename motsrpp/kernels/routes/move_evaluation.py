"""What a route would come to after a move, in O(1). Every move is evaluated here, and only here.

The figures are separate, so that a caller pays only for those that it needs. A move's head and
tail are of `route`, and its segments of `source`: the same route, or another.
"""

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
)
from motsrpp.kernels.routes.problem import Problem, distance, service_and_travel, variance
from motsrpp.kernels.routes.route import IDLE, Route, Tally
from motsrpp.kernels.routes.schedule import Timing, walk
from motsrpp.kernels.routes.sums import weighted_variance
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats


class Drive(NamedTuple):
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
    drive = Drive(route.node[move.head], route.cost[move.head])
    drive = _drive_along(problem, source, drive, move.first)
    drive = _drive_along(problem, source, drive, move.second)
    drive = _drive_along(problem, source, drive, move.third)
    return _drive_along(problem, route, drive, Segment(FORWARD, move.tail, route.count + 1)).cost


@inlined
def timing_bound_after(problem: Problem, route: Route, source: Route, move: Move) -> Timing:
    """The timing if nobody idled beyond the head: exact unless `problem.has_windows`, else a lower bound."""
    progress = Progress(route.node[move.head], route.start[move.head], route.starts[move.head])
    progress = progress_along(problem, source, progress, move.first)
    progress = progress_along(problem, source, progress, move.second)
    progress = progress_along(problem, source, progress, move.third)
    progress = progress_along(problem, route, progress, Segment(FORWARD, move.tail, route.count + 1))
    latency = progress.arrivals - progress.clock  # the way back never counts
    if not problem.has_windows:
        return Timing(latency, progress.clock)
    opens = total_after(route, route.opens, source.opens, problem.opens, move)
    return Timing(max(0.0, latency - opens), progress.clock - route.begin)


@kernel
def walked_timing_after(problem: Problem, route: Route, source: Route, move: Move) -> Timing:
    """The exact timing under windows and a break. O(count)."""
    return walk(problem, route, route.draft, draft(route, source, move, 0))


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
def tally_after(problem: Problem, route: Route, source: Route, move: Move) -> Tally:
    """Everything, exactly."""
    stops = count_after(route, move)
    if stops == 0:
        return IDLE
    if problem.has_windows:
        timing = walked_timing_after(problem, route, source, move)
    else:
        timing = timing_bound_after(problem, route, source, move)
    return Tally(
        stops,
        cost_after(problem, route, source, move),
        timing.latency,
        total_after(route, route.profit, source.profit, problem.profit, move),
        timing.duration,
        variance_after(problem, route, source, move) if problem.has_variances else 0.0,
        total_after(route, route.required, source.required, problem.required, move),
        total_after(route, route.load, source.load, problem.demand, move),
    )


@inlined
def _drive_along(problem: Problem, route: Route, drive: Drive, segment: Segment) -> Drive:
    if segment.kind == EMPTY:
        return drive
    cost = drive.cost + distance(problem, drive.last, first_node(route, segment))
    if segment.kind != UNSERVED:
        sums = route.back_cost if segment.kind == BACKWARD else route.cost
        cost += sums[segment.high] - sums[segment.low]
    return Drive(last_node(route, segment), cost)


@inlined
def progress_along(problem: Problem, route: Route, progress: Progress, segment: Segment) -> Progress:
    if segment.kind == EMPTY:
        return progress
    entered = progress.clock + service_and_travel(problem, progress.last, first_node(route, segment))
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
