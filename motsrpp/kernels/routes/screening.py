"""Quick tests that rule a move out, whatever it would gain."""

import math

from motsrpp.kernels.routes.moves import (
    BACKWARD,
    EMPTY,
    Move,
    Segment,
    count_after,
    first_node,
    last_node,
    length_of,
    node_of,
)
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.vehicle_type import VehicleType, leg_time
from motsrpp.kernels.runtime.marks import inlined, kernel

ROUNDING = 1e-7  # of `latest`, which is summed backwards


@inlined
def admits(problem: Problem, route: Route, source: Route, move: Move) -> bool:
    """Whether `route` may take on the move's first segment: by the job × type table, and its job limit."""
    return not problem.has_restrictions or _is_qualified(route, source, move)


@kernel
def _is_qualified(route: Route, source: Route, move: Move) -> bool:
    charges = 0.0
    for index in range(length_of(move.first)):
        charges += route.vehicle.charges[node_of(source, move.first, index)]
    return charges < math.inf and count_after(route, move) <= route.vehicle.max_jobs


@kernel
def may_be_on_time(problem: Problem, route: Route, source: Route, move: Move) -> bool:
    """False only if the move must miss a window or the deadline. O(1): it looks at the seams alone."""
    vehicle, here, start = route.vehicle, route.node[move.head], route.start[move.head]
    for segment in (move.first, move.second, move.third):
        if segment.kind != EMPTY:
            start = _earliest_exit(problem, vehicle, source, here, start, segment)
            if start == math.inf:
                return False
            here = last_node(source, segment)
    return (
        start + leg_time(problem, vehicle, here, route.node[move.tail]) <= route.latest[move.tail] + ROUNDING
    )


@inlined
def _earliest_exit(
    problem: Problem, vehicle: VehicleType, source: Route, here: int, start: float, segment: Segment
) -> float:
    """A lower bound on the start at the segment's last stop; infinite if either end is late."""
    first, last = first_node(source, segment), last_node(source, segment)
    start = max(start + leg_time(problem, vehicle, here, first), problem.opens[first])
    if start > problem.closes[first]:
        return math.inf
    if first == last or vehicle.pace != source.vehicle.pace:  # its sums are of another pace
        return start
    clock = source.back_clock if segment.kind == BACKWARD else source.clock
    start = max(start + clock[segment.high] - clock[segment.low], problem.opens[last])
    return start if start <= problem.closes[last] + ROUNDING else math.inf
