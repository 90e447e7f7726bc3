"""A move says which pieces make up the changed route. It knows nothing of prices or rules."""

from typing import NamedTuple

from motsrpp.kernels.routes.plan import Plan, rewrite
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints

EMPTY, FORWARD, BACKWARD, NEWCOMER = range(4)


class Piece(NamedTuple):
    """The positions `low` to `high` of the route, in either direction; or the unserved node `low`."""

    kind: int
    low: int
    high: int


class Move(NamedTuple):
    """The route up to position `head`, then three pieces, then the route from position `tail`."""

    head: int
    first: Piece
    second: Piece
    third: Piece
    tail: int


NOTHING = Piece(EMPTY, 0, 0)


@inlined
def stretch(low: int, high: int, flipped: bool) -> Piece:
    return Piece(BACKWARD if flipped else FORWARD, low, high)


@inlined
def gap_after(position: int) -> Piece:
    """No stops, at a certain place."""
    return Piece(EMPTY, position + 1, position)


@inlined
def tail_from(route: Route, position: int) -> Piece:
    return Piece(FORWARD if position <= route.count else EMPTY, position, route.count)


@inlined
def trade(mine: Piece, theirs: Piece) -> Move:
    """Give up a piece, and put another route's piece in its place."""
    return Move(mine.low - 1, theirs, NOTHING, NOTHING, mine.high + 1)


@inlined
def reverse(low: int, high: int) -> Move:
    """2-opt."""
    return Move(low - 1, Piece(BACKWARD, low, high), NOTHING, NOTHING, high + 1)


@inlined
def advance(piece: Piece, after: int) -> Move:
    """Put `piece` behind the earlier position `after`, which is before `piece.low` - 1."""
    return Move(after, piece, Piece(FORWARD, after + 1, piece.low - 1), NOTHING, piece.high + 1)


@inlined
def postpone(piece: Piece, after: int) -> Move:
    """Put `piece` behind the later position `after`."""
    return Move(piece.low - 1, Piece(FORWARD, piece.high + 1, after), piece, NOTHING, after + 1)


@inlined
def swap(early: int, late: int) -> Move:
    """Exchange two customers."""
    middle = Piece(FORWARD if late > early + 1 else EMPTY, early + 1, late - 1)
    return Move(early - 1, Piece(FORWARD, late, late), middle, Piece(FORWARD, early, early), late + 1)


@inlined
def drop(low: int, high: int) -> Move:
    return Move(low - 1, NOTHING, NOTHING, NOTHING, high + 1)


@inlined
def splice(head: int, customer: int, tail: int) -> Move:
    """Serve `customer` between the positions `head` and `tail`, instead of whoever is there."""
    return Move(head, Piece(NEWCOMER, customer, customer), NOTHING, NOTHING, tail)


@inlined
def first_node(route: Route, piece: Piece) -> int:
    if piece.kind == NEWCOMER:
        return piece.low
    return route.node[piece.high if piece.kind == BACKWARD else piece.low]


@inlined
def last_node(route: Route, piece: Piece) -> int:
    if piece.kind == NEWCOMER:
        return piece.low
    return route.node[piece.low if piece.kind == BACKWARD else piece.high]


@inlined
def length_of(piece: Piece) -> int:
    return 0 if piece.kind == EMPTY else piece.high - piece.low + 1


@inlined
def count_after(route: Route, move: Move) -> int:
    kept = move.head + route.count + 1 - move.tail
    return kept + length_of(move.first) + length_of(move.second) + length_of(move.third)


@kernel
def draft(route: Route, source: Route, move: Move, known: int) -> int:
    """Write the changed route into `route.draft`, beyond position `known`; give its customer count."""
    filled = _write(route.draft, known, route, Piece(FORWARD, known + 1, move.head))
    for piece in (move.first, move.second, move.third):
        filled = _write(route.draft, filled, source, piece)
    return _write(route.draft, filled, route, Piece(FORWARD, move.tail, route.count + 1)) - 1


@kernel
def apply(problem: Problem, plan: Plan, route: Route, move: Move) -> None:
    """Make a move within one route."""
    rewrite(problem, plan, route, route.draft, move.head, draft(route, route, move, move.head))


@kernel
def _write(nodes: Ints, filled: int, source: Route, piece: Piece) -> int:
    length = length_of(piece)
    if piece.kind == NEWCOMER:
        nodes[filled + 1] = piece.low
    elif piece.kind == BACKWARD:
        for step in range(length):
            nodes[filled + 1 + step] = source.node[piece.high - step]
    else:
        for step in range(length):
            nodes[filled + 1 + step] = source.node[piece.low + step]
    return filled + length
