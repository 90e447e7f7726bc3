"""A move says which segments make up the changed route. It knows nothing of prices or rules."""

from typing import NamedTuple

from motsrpp.kernels.routes.plan import Plan, rewrite
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints

EMPTY, FORWARD, BACKWARD, UNSERVED = range(4)


class Segment(NamedTuple):
    """The positions `low` to `high` of the route, in either direction; or the unserved node `low`."""

    kind: int
    low: int
    high: int


class Move(NamedTuple):
    """The route up to position `head`, then three segments, then the route from position `tail`."""

    head: int
    first: Segment
    second: Segment
    third: Segment
    tail: int


NOTHING = Segment(EMPTY, 0, 0)


@inlined
def segment_of(low: int, high: int, flipped: bool) -> Segment:
    return Segment(BACKWARD if flipped else FORWARD, low, high)


@inlined
def gap_after(position: int) -> Segment:
    """No stops, at a certain place."""
    return Segment(EMPTY, position + 1, position)


@inlined
def tail_from(route: Route, position: int) -> Segment:
    return Segment(FORWARD if position <= route.count else EMPTY, position, route.count)


@inlined
def cross_exchange(mine: Segment, theirs: Segment) -> Move:
    """Give up a segment, and put another route's segment in its place."""
    return Move(mine.low - 1, theirs, NOTHING, NOTHING, mine.high + 1)


@inlined
def reverse(low: int, high: int) -> Move:
    """2-opt."""
    return Move(low - 1, Segment(BACKWARD, low, high), NOTHING, NOTHING, high + 1)


@inlined
def relocate_earlier(segment: Segment, after: int) -> Move:
    """Put `segment` behind the earlier position `after`, which is before `segment.low` - 1."""
    return Move(after, segment, Segment(FORWARD, after + 1, segment.low - 1), NOTHING, segment.high + 1)


@inlined
def relocate_later(segment: Segment, after: int) -> Move:
    """Put `segment` behind the later position `after`."""
    return Move(segment.low - 1, Segment(FORWARD, segment.high + 1, after), segment, NOTHING, after + 1)


@inlined
def swap(early: int, late: int) -> Move:
    """Exchange two customers."""
    middle = Segment(FORWARD if late > early + 1 else EMPTY, early + 1, late - 1)
    return Move(early - 1, Segment(FORWARD, late, late), middle, Segment(FORWARD, early, early), late + 1)


@inlined
def drop(low: int, high: int) -> Move:
    return Move(low - 1, NOTHING, NOTHING, NOTHING, high + 1)


@inlined
def splice(head: int, customer: int, tail: int) -> Move:
    """Serve `customer` between the positions `head` and `tail`, instead of whoever is there."""
    return Move(head, Segment(UNSERVED, customer, customer), NOTHING, NOTHING, tail)


@inlined
def first_node(route: Route, segment: Segment) -> int:
    if segment.kind == UNSERVED:
        return segment.low
    return route.node[segment.high if segment.kind == BACKWARD else segment.low]


@inlined
def last_node(route: Route, segment: Segment) -> int:
    if segment.kind == UNSERVED:
        return segment.low
    return route.node[segment.low if segment.kind == BACKWARD else segment.high]


@inlined
def node_of(route: Route, segment: Segment, index: int) -> int:
    """The segment's stop at `index`, counted from 0 in the order of visiting."""
    if segment.kind == UNSERVED:
        return segment.low
    return route.node[segment.high - index if segment.kind == BACKWARD else segment.low + index]


@inlined
def length_of(segment: Segment) -> int:
    return 0 if segment.kind == EMPTY else segment.high - segment.low + 1


@inlined
def count_after(route: Route, move: Move) -> int:
    kept = move.head + route.count + 1 - move.tail
    return kept + length_of(move.first) + length_of(move.second) + length_of(move.third)


@kernel
def draft(route: Route, source: Route, move: Move, known: int) -> int:
    """Write the changed route into `route.draft`, beyond position `known`; give its customer count."""
    filled = _write(route.draft, known, route, Segment(FORWARD, known + 1, move.head))
    for segment in (move.first, move.second, move.third):
        filled = _write(route.draft, filled, source, segment)
    return _write(route.draft, filled, route, Segment(FORWARD, move.tail, route.count + 1)) - 1


@kernel
def apply(problem: Problem, plan: Plan, route: Route, move: Move) -> None:
    """Make a move within one route."""
    rewrite(problem, plan, route, route.draft, move.head, draft(route, route, move, move.head))


@kernel
def _write(nodes: Ints, filled: int, source: Route, segment: Segment) -> int:
    length = length_of(segment)
    if segment.kind == UNSERVED:
        nodes[filled + 1] = segment.low
    elif segment.kind == BACKWARD:
        for step in range(length):
            nodes[filled + 1 + step] = source.node[segment.high - step]
    else:
        for step in range(length):
            nodes[filled + 1 + step] = source.node[segment.low + step]
    return filled + length
