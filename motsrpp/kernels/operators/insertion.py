"""Finding the best place for an unserved customer."""

import math
from typing import NamedTuple

from motsrpp.kernels.operators.neighbours import find_neighbour_positions
from motsrpp.kernels.routes.moves import splice
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import appraise_selection, focus
from motsrpp.kernels.search import Search, is_customer, list_idle_routes, make
from motsrpp.kernels.worklist import pop, push

NEIGHBOURS = 6
SMALL_TEAM = 4  # up to here every route is a candidate
NOWHERE = -1


class Place(NamedTuple):
    after: int  # a position, or NOWHERE
    loss: float  # the rise in score; below 0 for an improvement


@kernel
def insert(search: Search, customer: int, forced: bool) -> bool:
    """Serve `customer` at its best place: if that improves, or if `forced` and the hard rules allow it."""
    plan = search.plan
    if plan.size > SMALL_TEAM and _insert_among(search, customer, forced, False):
        return True
    return (plan.size <= SMALL_TEAM or forced) and _insert_among(search, customer, forced, True)


@kernel
def best_place(search: Search, route: Route, customer: int, most_loss: float) -> Place:
    """The best place on the route in focus that loses less than `most_loss`."""
    best, best_after = search.threshold + most_loss, NOWHERE
    found = find_neighbour_positions(search, route, customer, NEIGHBOURS)
    # With no stop nearby, or with windows, nearness says little about the best place.
    everywhere = (most_loss > 0 and found == 2) or search.problem.has_windows or found == route.count + 2
    for index in range(route.count + 1 if everywhere else 2 * found):
        after = index if everywhere else search.neighbour_positions[index >> 1] - (index & 1)
        if 0 <= after <= route.count:
            value = appraise_selection(search, route, splice(after, customer, after + 1), best)
            if value < best:
                best, best_after = value, after
    return Place(best_after, best - search.threshold)


@kernel
def _insert_among(search: Search, customer: int, forced: bool, all_routes: bool) -> bool:
    plan = search.plan
    _list_candidates(search, customer, all_routes)
    best, best_route = Place(NOWHERE, math.inf if forced else 0.0), plan.routes[0]
    while search.candidate_routes.count:
        route = plan.routes[pop(search.candidate_routes)]
        focus(search, route)
        place = best_place(search, route, customer, best.loss)
        if place.after != NOWHERE:
            best, best_route = place, route
    if best.after != NOWHERE:
        make(search, best_route, splice(best.after, customer, best.after + 1))
    return best.after != NOWHERE


@kernel
def _list_candidates(search: Search, customer: int, all_routes: bool) -> None:
    """The routes in use, or those that pass nearby; and an idle route of each type."""
    problem, plan = search.problem, search.plan
    list_idle_routes(search)
    for index in range(plan.size if all_routes else 0):
        if plan.routes[index].count:
            push(search.candidate_routes, index)
    for slot in range(0 if all_routes else problem.neighbour_count):
        neighbour = problem.neighbours[customer * problem.neighbour_count + slot]
        if is_customer(search, neighbour) and is_served(plan, neighbour):
            push(search.candidate_routes, plan.owner[neighbour])
