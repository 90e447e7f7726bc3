"""Moves between two routes. Each trades a stretch of one for a stretch of the other; either may be empty.

Relocate, swap, segment exchange and tail exchange differ only in their stretches.
"""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import Piece, gap_after, stretch, tail_from, trade
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import pair_bar, try_between
from motsrpp.kernels.search import Search, is_customer

PARTNERS = 6
LONGEST_STRING = 2


@kernel
def exchange(search: Search, route: Route, node: int) -> bool:
    """Make the first improving move that puts `node` beside a customer of another route."""
    problem, plan = search.problem, search.plan
    own, tried = route.position[node], 0
    for slot in range(node * problem.reach, (node + 1) * problem.reach):
        neighbour = problem.neighbours[slot]
        if not is_customer(search, neighbour) or not is_served(plan, neighbour):
            continue
        other = route_of(plan, neighbour)
        if other.index != route.index and _beside(search, route, own, other, other.position[neighbour]):
            return True
        tried += 1
        if tried == PARTNERS:
            break
    # Nearness never suggests an idle technician, nor the early place that a far route may have.
    other = plan.routes[between(search.dice, 0, plan.size - 1)]
    return other.index != route.index and _behind(
        search, route, own, other, 0, pair_bar(search, route, other)
    )


@kernel
def _beside(search: Search, route: Route, own: int, other: Route, place: int) -> bool:
    bar = pair_bar(search, route, other)
    return _behind(search, route, own, other, place, bar) or _before(search, route, own, other, place, bar)


@kernel
def _behind(search: Search, route: Route, own: int, other: Route, place: int, bar: float) -> bool:
    """Let the stop `own` follow the other route's `place`."""
    if _try(search, route, tail_from(route, own), other, tail_from(other, place + 1), bar):
        return True
    for extra in range(min(LONGEST_STRING, route.count - own + 1)):
        mine = stretch(own, own + extra, False)
        if _try(search, route, mine, other, gap_after(place), bar):
            return True
        for high in range(place + 1, min(place + 1 + extra, other.count) + 1):
            if _try(search, route, mine, other, stretch(place + 1, high, False), bar):
                return True
    return own > 1 and _try(search, route, stretch(own - 1, own, True), other, gap_after(place), bar)


@kernel
def _before(search: Search, route: Route, own: int, other: Route, place: int, bar: float) -> bool:
    """Let the stop `own` precede the other route's `place`, or take it."""
    if _try(search, route, tail_from(route, own + 1), other, tail_from(other, place), bar):
        return True
    mine = stretch(own, own, False)
    if _try(search, route, mine, other, gap_after(place - 1), bar):
        return True
    for position in range(max(1, place - 1), place + 1):
        if _try(search, route, mine, other, stretch(position, position, False), bar):
            return True
    if own > 1 and _try(search, route, stretch(own - 1, own, False), other, gap_after(place - 1), bar):
        return True
    return own < route.count and _try(
        search, route, stretch(own, own + 1, True), other, gap_after(place - 1), bar
    )


@kernel
def _try(search: Search, route: Route, mine: Piece, other: Route, theirs: Piece, bar: float) -> bool:
    return try_between(search, route, trade(mine, theirs), other, trade(theirs, mine), bar)
