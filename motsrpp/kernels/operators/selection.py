"""Moves that change who is served: add, drop and replace."""

from motsrpp.kernels.operators.neighbours import find_neighbour_positions
from motsrpp.kernels.routes.moves import drop, splice
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.acceptance import appraise_selection, focus, try_selection
from motsrpp.kernels.search import Search, make

NEIGHBOURS = 6


@kernel
def select_around(search: Search, route: Route, node: int) -> bool:
    """Make the first improving change of customers beside `node`, on the route in focus."""
    problem = search.problem
    own, tried = route.position[node], 0
    for slot in range(node * problem.candidate_count, (node + 1) * problem.candidate_count):
        candidate = problem.insertion_candidates[slot]
        if not is_served(search.plan, candidate):
            if _bring_in(search, route, candidate, own):
                return True
            tried += 1
            if tried == problem.unserved_tried and search.margin == 0:
                break
    if _drop(search, route, own, own):
        return True
    for index in range(find_neighbour_positions(search, route, node, NEIGHBOURS)):
        other = search.neighbour_positions[index]
        if _drop(search, route, min(own, other) + 1, max(own, other) - 1):
            return True
    return False


@kernel
def remove_worst(search: Search, route: Route, spared: int) -> bool:
    """Make the best improving drop of one customer from `route`, but not of `search.removed[:spared]`."""
    focus(search, route)
    best, best_position = search.threshold, 0
    for position in range(1, route.count + 1 if search.plan.served > 1 else 0):
        value = appraise_selection(search, route, drop(position, position), best)
        if value < best and not is_removed(search, route.node[position], spared):
            best, best_position = value, position
    if best_position:
        make(search, route, drop(best_position, best_position))
    return best_position > 0


@kernel
def is_removed(search: Search, node: int, count: int) -> bool:
    found = False
    for index in range(count):
        found |= search.removed[index] == node
    return found


@inlined
def _bring_in(search: Search, route: Route, customer: int, position: int) -> bool:
    """Serve `customer` after, before or instead of the stop at `position`."""
    for variant in range(3):
        head, tail = position - (variant != 0), position + (variant != 1)
        if (
            head >= 0
            and tail <= route.count + 1
            and try_selection(search, route, splice(head, customer, tail))
        ):
            return True
    return False


@kernel
def _drop(search: Search, route: Route, low: int, high: int) -> bool:
    possible = 1 <= low <= high <= route.count and high - low + 1 < search.plan.served
    return possible and try_selection(search, route, drop(low, high))
