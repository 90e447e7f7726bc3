"""The greedy randomised construction of Morante-González et al. (2023), under any rules."""

import math

from motsrpp.kernels.profit_tree import LEAF, ProfitTree, least_ratio, remove
from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.move_evaluation import statistics_after
from motsrpp.kernels.routes.moves import Move, apply, relocate_earlier, segment_of, splice
from motsrpp.kernels.routes.plan import is_feasible_with, is_served
from motsrpp.kernels.routes.problem import Problem, distance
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
    index_of: Ints  # each customer's, in `customers`
    has_tree: bool  # it finds the best candidate without a look at all; for an alpha of 0
    tree: ProfitTree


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
    if greedy.has_tree:
        return _best_in_tree(search, greedy, route, here, paying)
    best, least, most = -1, math.inf, 0.0
    for index in range(greedy.chosen, problem.size):
        customer = customers[index]
        greedy.ratio[index], ratio = math.inf, _ratio(problem, here, customer, paying)
        if ratio == math.inf:
            continue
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
def _best_in_tree(search: Search, greedy: Greedy, route: Route, here: int, paying: bool) -> int:
    """Branch and bound, the more promising branch first."""
    problem, tree, placed = search.problem, greedy.tree, greedy.placed[route.index]
    best, least, depth, tree.stack[0] = 0, 1e300, 1, 1
    while depth:
        depth -= 1
        branch = tree.stack[depth]
        if least_ratio(problem, tree, branch, here, paying) > least:
            continue
        if branch < tree.first_leaf:
            left = 2 * branch
            later = left + (
                least_ratio(problem, tree, left, here, paying)
                <= least_ratio(problem, tree, left + 1, here, paying)
            )
            tree.stack[depth], tree.stack[depth + 1], depth = later, later ^ 1, depth + 2
            continue
        for slot in range((branch - tree.first_leaf) * LEAF, (branch - tree.first_leaf + 1) * LEAF):
            customer = tree.customers[slot]
            ratio = _ratio(problem, here, customer, paying) if customer else math.inf
            leads = ratio < least or (ratio == least and (customer < best or not best))
            if leads and (not greedy.has_rules or _fits(search, route, placed, customer)):
                best, least = customer, ratio
    return greedy.index_of[best] if best else -1


@inlined
def _ratio(problem: Problem, here: int, customer: int, paying: bool) -> float:
    """Distance for each unit of profit, or among those who pay nothing, distance. Infinite for the others."""
    if (problem.profit[customer] > 0) != paying:
        return math.inf
    return min(distance(problem, here, customer) / (problem.profit[customer] if paying else 1.0), 1e300)


@kernel
def _serve(search: Search, greedy: Greedy, route: Route, index: int) -> None:
    customer, placed = greedy.customers[index], greedy.placed[route.index]
    if greedy.has_rules and route.position[customer] != placed + 1:
        apply(search.problem, search.plan, route, _serve_next(route, placed, customer))
    greedy.customers[index], greedy.customers[greedy.chosen] = greedy.customers[greedy.chosen], customer
    greedy.index_of[greedy.customers[index]] = index
    if greedy.has_tree:
        remove(search.problem, greedy.tree, customer)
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
    return is_feasible_with(problem, search.plan, route, statistics_after(problem, route, route, move))


@inlined
def _serve_next(route: Route, placed: int, customer: int) -> Move:
    position = route.position[customer]
    if position == ABSENT:
        return splice(placed, customer, placed + 1)
    return relocate_earlier(segment_of(position, position, False), placed)
