"""Quick tests that rule a move out, whatever it would gain."""

import math

from motsrpp.kernels.routes.moves import (
    BACKWARD,
    EMPTY,
    UNSERVED,
    Move,
    Segment,
    count_after,
    first_node,
    last_node,
)
from motsrpp.kernels.routes.problem import Problem, service_and_travel
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel

ROUNDING = 1e-7  # of `latest`, which is summed backwards


@inlined
def admits(problem: Problem, route: Route, source: Route, move: Move) -> bool:
    """Whether `route` may take on the move's first segment: its technician's skills and limit on jobs."""
    return not problem.has_restrictions or _is_qualified(problem, route, source, move)


@kernel
def _is_qualified(problem: Problem, route: Route, source: Route, move: Move) -> bool:
    segment = move.first
    needed = 0
    if segment.kind == UNSERVED:
        needed = problem.skills[segment.low]
    elif segment.kind != EMPTY:
        for position in range(segment.low, segment.high + 1):
            needed |= problem.skills[source.node[position]]
    return not needed & ~route.skills and count_after(route, move) <= problem.max_jobs


@kernel
def may_be_on_time(problem: Problem, route: Route, source: Route, move: Move) -> bool:
    """False only if the move must miss a window or the deadline. O(1): it looks at the seams alone."""
    here, start = route.node[move.head], route.start[move.head]
    for segment in (move.first, move.second, move.third):
        if segment.kind != EMPTY:
            start = _earliest_exit(problem, source, here, start, segment)
            if start == math.inf:
                return False
            here = last_node(source, segment)
    return (
        start + service_and_travel(problem, here, route.node[move.tail]) <= route.latest[move.tail] + ROUNDING
    )


@inlined
def _earliest_exit(problem: Problem, source: Route, here: int, start: float, segment: Segment) -> float:
    """A lower bound on the start at the segment's last stop; infinite if either end is late."""
    first, last = first_node(source, segment), last_node(source, segment)
    start = max(start + service_and_travel(problem, here, first), problem.opens[first])
    if start > problem.closes[first]:
        return math.inf
    if first == last:
        return start
    clock = source.back_clock if segment.kind == BACKWARD else source.clock
    start = max(start + clock[segment.high] - clock[segment.low], problem.opens[last])
    return start if start <= problem.closes[last] + ROUNDING else math.inf
