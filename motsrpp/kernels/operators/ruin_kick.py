"""A kick that removes a few strings that pass near one customer, and fills the room again."""

from motsrpp.kernels.operators.draws import any_rich_unserved
from motsrpp.kernels.operators.insertion import NOWHERE, Place, best_place, insert
from motsrpp.kernels.operators.selection import is_removed
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.moves import drop, splice
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import focus, force
from motsrpp.kernels.search import Search, is_customer, is_selective, make

LONGEST_STRING = 20
MOST_STRINGS = 3
MOST_REMOVED = LONGEST_STRING * MOST_STRINGS
# A string's largest share of its route. A good choice of customers is harder to find again than an order.
SELECTIVE_SHARE, FIXED_SHARE = 0.25, 0.6
REFILL = 0.3  # the chance that unserved customers come first
RESTORE = 0.1  # the chance that all removed customers return, worth it or not
SAMPLE = 6


@kernel
def ruin_and_refill(search: Search, centre: int) -> None:
    problem, plan, rng = search.problem, search.plan, search.rng
    route = route_of(plan, centre)
    removed = _remove_string(search, centre, 0)
    strings = between(rng, 1, MOST_STRINGS)
    for slot in range(centre * problem.neighbour_count, (centre + 1) * problem.neighbour_count):
        neighbour = problem.neighbours[slot]
        if strings > 1 and is_customer(search, neighbour) and is_served(plan, neighbour):
            removed = _remove_string(search, neighbour, removed)
            strings -= 1
    if is_selective(search) and removed and uniform(rng) < REFILL:
        _refill(search, route, removed)
    forced = not is_selective(search) or uniform(rng) < RESTORE
    for left in range(removed, 0, -1):
        index = between(rng, 0, left - 1)
        customer = search.removed[index]
        search.removed[index] = search.removed[left - 1]
        insert(search, customer, forced or problem.priority[customer] > 0 or not plan.served)


@kernel
def _remove_string(search: Search, node: int, removed: int) -> int:
    """Move a string through `node` into `search.removed`, behind the `removed` customers there."""
    route = route_of(search.plan, node)
    share = SELECTIVE_SHARE if is_selective(search) else FIXED_SHARE
    length = between(search.rng, 1, min(LONGEST_STRING, 1 + int(route.count * share)))
    low = max(1, min(route.position[node] - between(search.rng, 0, length - 1), route.count - length + 1))
    for step in range(length):
        search.removed[removed + step] = route.node[low + step]
    return removed + length if force(search, route, drop(low, low + length - 1)) else removed


@kernel
def _refill(search: Search, route: Route, removed: int) -> None:
    """Give unserved customers from anywhere the first claim on the room: each time, the best of a sample."""
    for _ in range(removed):
        focus(search, route)
        best, best_customer = Place(NOWHERE, 0.0), 0
        for _ in range(SAMPLE if search.plan.served < search.problem.size else 0):
            customer = _candidate(search, removed)
            if not is_served(search.plan, customer) and not is_removed(search, customer, removed):
                place = best_place(search, route, customer, best.loss)
                if place.after != NOWHERE:
                    best, best_customer = place, customer
        if not best_customer:
            return
        make(search, route, splice(best.after, best_customer, best.after + 1))


@kernel
def _candidate(search: Search, removed: int) -> int:
    """Anyone unserved, or an insertion candidate of a removed customer, who may be served already."""
    problem, rng = search.problem, search.rng
    if uniform(rng) < 0.5:
        return any_rich_unserved(search)
    near = search.removed[between(rng, 0, removed - 1)]
    return problem.insertion_candidates[
        near * problem.candidate_count + between(rng, 0, problem.candidate_count - 1)
    ]
