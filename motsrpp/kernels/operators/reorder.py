"""Moves that put one customer next to a neighbour, and keep everyone on the route."""

from motsrpp.kernels.operators.neighbours import SHORT_ROUTE, find_neighbour_positions
from motsrpp.kernels.routes.moves import relocate_earlier, relocate_later, reverse, segment_of, swap
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.acceptance import try_order
from motsrpp.kernels.search import Search

NEIGHBOURS = 5
LONGEST_STRING = 2


@kernel
def reorder(search: Search, route: Route, node: int) -> bool:
    """Make the first improving 2-opt, or-opt or swap around the served customer `node`."""
    own = route.position[node]
    for index in range(find_neighbour_positions(search, route, node, NEIGHBOURS)):
        other = search.neighbour_positions[index]
        if other != own and (_two_opt(search, route, own, other) or _or_opt(search, route, own, other)):
            return True
        # Two or-opts usually do what a swap does, unless windows or a lack of room stand between them.
        if (search.problem.has_windows or route.count <= SHORT_ROUTE) and _swap(search, route, own, other):
            return True
    return False


@inlined
def _two_opt(search: Search, route: Route, own: int, other: int) -> bool:
    low, high = min(own, other), max(own, other)
    if high - low < 2:
        return False
    if high <= route.count and try_order(search, route, reverse(low + 1, high)):
        return True
    return low > 0 and try_order(search, route, reverse(low, high - 1))


@inlined
def _or_opt(search: Search, route: Route, own: int, other: int) -> bool:
    """Move a short string that ends in `own`, so that `own` lies beside `other`."""
    if _relocate(search, route, own, own, other, False) or _relocate(
        search, route, own, own, other - 1, False
    ):
        return True
    for extra in range(1, LONGEST_STRING):
        if own + extra <= route.count and (
            _relocate(search, route, own, own + extra, other, False)
            or _relocate(search, route, own, own + extra, other - 1, True)
        ):
            return True
        if own - extra >= 1 and (
            _relocate(search, route, own - extra, own, other, True)
            or _relocate(search, route, own - extra, own, other - 1, False)
        ):
            return True
    return False


@kernel
def _relocate(search: Search, route: Route, low: int, high: int, after: int, flipped: bool) -> bool:
    if 0 <= after < low - 1:
        return try_order(search, route, relocate_earlier(segment_of(low, high, flipped), after))
    return high < after <= route.count and try_order(
        search, route, relocate_later(segment_of(low, high, flipped), after)
    )


@inlined
def _swap(search: Search, route: Route, own: int, other: int) -> bool:
    if not 0 < other <= route.count or abs(own - other) < 2:
        return False
    return try_order(search, route, swap(min(own, other), max(own, other)))
