"""Moves between two routes. Each exchanges a segment of one for a segment of the other; either may be empty.

Relocate, swap, segment exchange and tail exchange differ only in their segments.
"""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import Segment, cross_exchange, gap_after, segment_of, tail_from
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import pair_threshold, try_between
from motsrpp.kernels.search import Search, is_customer

NEIGHBOURS = 6
LONGEST_STRING = 2


@kernel
def exchange(search: Search, route: Route, node: int) -> bool:
    """Make the first improving move that puts `node` beside a customer of another route."""
    problem, plan = search.problem, search.plan
    own, tried = route.position[node], 0
    for slot in range(node * problem.neighbour_count, (node + 1) * problem.neighbour_count):
        neighbour = problem.neighbours[slot]
        if not is_customer(search, neighbour) or not is_served(plan, neighbour):
            continue
        other = route_of(plan, neighbour)
        if other.index != route.index and _beside(search, route, own, other, other.position[neighbour]):
            return True
        tried += 1
        if tried == NEIGHBOURS:
            break
    # Nearness never suggests an idle technician, nor the early place that a far route may have.
    other = plan.routes[between(search.rng, 0, plan.size - 1)]
    return other.index != route.index and _behind(
        search, route, own, other, 0, pair_threshold(search, route, other)
    )


@kernel
def _beside(search: Search, route: Route, own: int, other: Route, place: int) -> bool:
    threshold = pair_threshold(search, route, other)
    return _behind(search, route, own, other, place, threshold) or _before(
        search, route, own, other, place, threshold
    )


@kernel
def _behind(search: Search, route: Route, own: int, other: Route, place: int, threshold: float) -> bool:
    """Let the stop `own` follow the other route's `place`."""
    if _try(search, route, tail_from(route, own), other, tail_from(other, place + 1), threshold):
        return True
    for extra in range(min(LONGEST_STRING, route.count - own + 1)):
        mine = segment_of(own, own + extra, False)
        if _try(search, route, mine, other, gap_after(place), threshold):
            return True
        for high in range(place + 1, min(place + 1 + extra, other.count) + 1):
            if _try(search, route, mine, other, segment_of(place + 1, high, False), threshold):
                return True
    return own > 1 and _try(search, route, segment_of(own - 1, own, True), other, gap_after(place), threshold)


@kernel
def _before(search: Search, route: Route, own: int, other: Route, place: int, threshold: float) -> bool:
    """Let the stop `own` precede the other route's `place`, or take it."""
    if _try(search, route, tail_from(route, own + 1), other, tail_from(other, place), threshold):
        return True
    mine = segment_of(own, own, False)
    if _try(search, route, mine, other, gap_after(place - 1), threshold):
        return True
    for position in range(max(1, place - 1), place + 1):
        if _try(search, route, mine, other, segment_of(position, position, False), threshold):
            return True
    if own > 1 and _try(
        search, route, segment_of(own - 1, own, False), other, gap_after(place - 1), threshold
    ):
        return True
    return own < route.count and _try(
        search, route, segment_of(own, own + 1, True), other, gap_after(place - 1), threshold
    )


@kernel
def _try(
    search: Search, route: Route, mine: Segment, other: Route, theirs: Segment, threshold: float
) -> bool:
    return try_between(
        search, route, cross_exchange(mine, theirs), other, cross_exchange(theirs, mine), threshold
    )
