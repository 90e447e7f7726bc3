"""The greedy randomised construction of Morante-González et al. (2023), under any rules."""

import math

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.move_evaluation import tally_after
from motsrpp.kernels.routes.moves import Move, apply, relocate_earlier, segment_of, splice
from motsrpp.kernels.routes.plan import is_feasible_with, is_served
from motsrpp.kernels.routes.problem import distance
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.routes.screening import admits
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.search import Search


class Greedy(Struct):
    """`customers` holds the `chosen` ones in order, then the candidates."""

    alpha: float
    has_rules: bool  # a rule may bar a candidate
    customers: Ints
    chosen: int
    chooser: Ints  # the route of each chosen customer
    placed: Ints  # how many each route has chosen
    finished: Ints  # 1 for a route that nothing more fits on
    ratio: Floats  # of each candidate; infinite when it is barred


@entry
def extend_greedily(search: Search, greedy: Greedy, steps: int) -> bool:
    """Choose up to `steps` more customers. True when none is left that fits.

    When `has_rules`, each route of `search.plan` is its chosen customers followed by the required ones
    still to come, and the plan stays feasible throughout.
    """
    for _ in range(steps):
        turn = _first_to_be_free(search, greedy)
        if turn < 0:
            return True
        route = search.plan.routes[turn]
        index = _choose(search, greedy, route, True)
        if index < 0:  # customers without profit come last, nearest first
            index = _choose(search, greedy, route, False)
        if index < 0:
            greedy.finished[turn] = 1
        else:
            _serve(search, greedy, route, index)
    return False


@kernel
def _first_to_be_free(search: Search, greedy: Greedy) -> int:
    best, earliest = -1, math.inf
    for index in range(search.plan.size):
        clock = search.plan.routes[index].start[greedy.placed[index]] if greedy.has_rules else 0.0
        if clock < earliest and not greedy.finished[index]:
            best, earliest = index, clock
    return best


@kernel
def _choose(search: Search, greedy: Greedy, route: Route, paying: bool) -> int:
    """The index of the next customer, or -1."""
    problem, customers, placed = search.problem, greedy.customers, greedy.placed[route.index]
    here = route.node[placed] if greedy.has_rules or not placed else customers[placed - 1]
    best, least, most = -1, math.inf, 0.0
    for index in range(greedy.chosen, problem.size):
        customer = customers[index]
        greedy.ratio[index] = math.inf
        if (problem.profit[customer] > 0) != paying:
            continue
        ratio = min(distance(problem, here, customer) / (problem.profit[customer] if paying else 1.0), 1e300)
        leads = ratio < least or (ratio == least and customer < customers[best])
        if (leads or greedy.alpha > 0) and (not greedy.has_rules or _fits(search, route, placed, customer)):
            greedy.ratio[index], most = ratio, max(most, ratio)
            if leads:
                best, least = index, ratio
    if best < 0 or greedy.alpha == 0:
        return best
    # The restricted candidate list stays implicit: draw until a candidate is within the threshold.
    threshold = most if greedy.alpha == 1 else least + greedy.alpha * (most - least)
    while True:
        index = between(search.rng, greedy.chosen, problem.size - 1)
        if greedy.ratio[index] <= threshold:
            return index


@kernel
def _serve(search: Search, greedy: Greedy, route: Route, index: int) -> None:
    customer, placed = greedy.customers[index], greedy.placed[route.index]
    if greedy.has_rules and route.position[customer] != placed + 1:
        apply(search.problem, search.plan, route, _serve_next(route, placed, customer))
    greedy.customers[index], greedy.customers[greedy.chosen] = greedy.customers[greedy.chosen], customer
    greedy.chooser[greedy.chosen] = route.index
    greedy.placed[route.index] += 1
    greedy.chosen += 1


@kernel
def _fits(search: Search, route: Route, placed: int, customer: int) -> bool:
    problem, position = search.problem, route.position[customer]
    if position == placed + 1:
        return True
    move = _serve_next(route, placed, customer)
    if position == ABSENT and (is_served(search.plan, customer) or not admits(problem, route, route, move)):
        return False
    return is_feasible_with(problem, search.plan, route, tally_after(problem, route, route, move))


@inlined
def _serve_next(route: Route, placed: int, customer: int) -> Move:
    position = route.position[customer]
    if position == ABSENT:
        return splice(placed, customer, placed + 1)
    return relocate_earlier(segment_of(position, position, False), placed)
