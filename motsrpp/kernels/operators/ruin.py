"""Ruin and recreate: remove a few strings that pass near one customer, and fill the room again."""

from motsrpp.kernels.operators.draws import any_outsider
from motsrpp.kernels.operators.insertion import NOWHERE, Place, best_place, insert
from motsrpp.kernels.operators.selection import is_loose
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.moves import drop, splice
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import focus, force
from motsrpp.kernels.search import Search, is_customer, is_selective, make

LONGEST_STRING = 20
MOST_STRINGS = 3
LOOSE_ROOM = LONGEST_STRING * MOST_STRINGS
# A string's largest share of its route. A good choice of customers is harder to find again than an order.
SELECTIVE_SHARE, FIXED_SHARE = 0.25, 0.6
REFILL = 0.3  # the chance that outsiders come first
RESTORE = 0.1  # the chance that all removed customers return, worth it or not
SAMPLE = 6


@kernel
def ruin_and_recreate(search: Search, centre: int) -> None:
    problem, plan, dice = search.problem, search.plan, search.dice
    route = route_of(plan, centre)
    removed = _remove_string(search, centre, 0)
    strings = between(dice, 1, MOST_STRINGS)
    for slot in range(centre * problem.reach, (centre + 1) * problem.reach):
        neighbour = problem.neighbours[slot]
        if strings > 1 and is_customer(search, neighbour) and is_served(plan, neighbour):
            removed = _remove_string(search, neighbour, removed)
            strings -= 1
    if is_selective(search) and removed and uniform(dice) < REFILL:
        _refill(search, route, removed)
    forced = not is_selective(search) or uniform(dice) < RESTORE
    for left in range(removed, 0, -1):
        index = between(dice, 0, left - 1)
        customer = search.loose[index]
        search.loose[index] = search.loose[left - 1]
        insert(search, customer, forced or problem.duty[customer] > 0 or not plan.served)


@kernel
def _remove_string(search: Search, node: int, removed: int) -> int:
    """Move a string through `node` into `search.loose`, behind the `removed` customers there."""
    route = route_of(search.plan, node)
    share = SELECTIVE_SHARE if is_selective(search) else FIXED_SHARE
    length = between(search.dice, 1, min(LONGEST_STRING, 1 + int(route.count * share)))
    low = max(1, min(route.position[node] - between(search.dice, 0, length - 1), route.count - length + 1))
    for step in range(length):
        search.loose[removed + step] = route.node[low + step]
    return removed + length if force(search, route, drop(low, low + length - 1)) else removed


@kernel
def _refill(search: Search, route: Route, removed: int) -> None:
    """Give outsiders from anywhere the first claim on the room: each time, the best of a sample."""
    for _ in range(removed):
        focus(search, route)
        best, best_customer = Place(NOWHERE, 0.0), 0
        for _ in range(SAMPLE if search.plan.served < search.problem.size else 0):
            customer = _candidate(search, removed)
            if not is_served(search.plan, customer) and not is_loose(search, customer, removed):
                place = best_place(search, route, customer, best.loss)
                if place.after != NOWHERE:
                    best, best_customer = place, customer
        if not best_customer:
            return
        make(search, route, splice(best.after, best_customer, best.after + 1))


@kernel
def _candidate(search: Search, removed: int) -> int:
    """An outsider from anywhere, or a prospect of a removed customer, who may be served already."""
    problem, dice = search.problem, search.dice
    if uniform(dice) < 0.5:
        return any_outsider(search)
    near = search.loose[between(dice, 0, removed - 1)]
    return problem.prospects[near * problem.horizon + between(dice, 0, problem.horizon - 1)]
