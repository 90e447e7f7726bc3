"""What a route would come to after a move, in O(1). Every move is priced here, and only here.

The figures are separate, so that a caller pays only for those that it needs. A move's head and
tail are of `route`, and its pieces of `source`: the same route, or another.
"""

from typing import NamedTuple

from motsrpp.kernels.routes.moves import (
    BACKWARD,
    EMPTY,
    FORWARD,
    NEWCOMER,
    Move,
    Piece,
    count_after,
    draft,
    first_node,
    last_node,
    length_of,
)
from motsrpp.kernels.routes.problem import Problem, distance, lag, variance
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
    return _drive_along(problem, route, drive, Piece(FORWARD, move.tail, route.count + 1)).cost


@inlined
def timing_bound_after(problem: Problem, route: Route, source: Route, move: Move) -> Timing:
    """The timing if nobody idled beyond the head: exact unless `problem.timed`, else a lower bound."""
    progress = Progress(route.node[move.head], route.start[move.head], route.starts[move.head])
    progress = progress_along(problem, source, progress, move.first)
    progress = progress_along(problem, source, progress, move.second)
    progress = progress_along(problem, source, progress, move.third)
    progress = progress_along(problem, route, progress, Piece(FORWARD, move.tail, route.count + 1))
    latency = progress.arrivals - progress.clock  # the way back never counts
    if not problem.timed:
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
    for piece in (move.first, move.second, move.third):
        spread = _spread_along(problem, source, spread, piece)
    return _spread_along(problem, route, spread, Piece(FORWARD, move.tail, route.count)).variance


@kernel
def tally_after(problem: Problem, route: Route, source: Route, move: Move) -> Tally:
    """Everything, exactly."""
    stops = count_after(route, move)
    if stops == 0:
        return IDLE
    if problem.timed:
        timing = walked_timing_after(problem, route, source, move)
    else:
        timing = timing_bound_after(problem, route, source, move)
    return Tally(
        stops,
        cost_after(problem, route, source, move),
        timing.latency,
        total_after(route, route.profit, source.profit, problem.profit, move),
        timing.duration,
        variance_after(problem, route, source, move) if problem.uncertain else 0.0,
        total_after(route, route.duty, source.duty, problem.duty, move),
        total_after(route, route.load, source.load, problem.demand, move),
    )


@inlined
def _drive_along(problem: Problem, route: Route, drive: Drive, piece: Piece) -> Drive:
    if piece.kind == EMPTY:
        return drive
    cost = drive.cost + distance(problem, drive.last, first_node(route, piece))
    if piece.kind != NEWCOMER:
        sums = route.back_cost if piece.kind == BACKWARD else route.cost
        cost += sums[piece.high] - sums[piece.low]
    return Drive(last_node(route, piece), cost)


@inlined
def progress_along(problem: Problem, route: Route, progress: Progress, piece: Piece) -> Progress:
    if piece.kind == EMPTY:
        return progress
    entered = progress.clock + lag(problem, progress.last, first_node(route, piece))
    if piece.kind == NEWCOMER:
        return Progress(piece.low, entered, progress.arrivals + entered)
    low, high = piece.low, piece.high
    if piece.kind == BACKWARD:
        span = route.back_clock[high] - route.back_clock[low]
        offset = entered + route.back_clock[high]
        arrivals = (high - low + 1) * offset - (route.back_arrivals[high] - route.back_arrivals[low - 1])
    else:
        span = route.clock[high] - route.clock[low]
        offset = entered - route.clock[low]
        arrivals = (high - low + 1) * offset + (route.arrivals[high] - route.arrivals[low - 1])
    return Progress(last_node(route, piece), entered + span, progress.arrivals + arrivals)


@kernel
def _spread_along(problem: Problem, route: Route, spread: Spread, piece: Piece) -> Spread:
    if length_of(piece) == 0:
        return spread
    waiting = spread.waiting
    total = spread.variance + waiting * waiting * variance(problem, spread.last, first_node(route, piece))
    if piece.kind == FORWARD:
        total += weighted_variance(route.moments, piece.low, piece.high, piece.low + waiting)
    elif piece.kind == BACKWARD:
        total += weighted_variance(route.back_moments, piece.low, piece.high, piece.high + 1 - waiting)
    return Spread(last_node(route, piece), waiting - length_of(piece), total)


@inlined
def _total_of(sums: Floats, values: Floats, piece: Piece) -> float:
    if piece.kind == EMPTY:
        return 0.0
    return values[piece.low] if piece.kind == NEWCOMER else sums[piece.high] - sums[piece.low - 1]
