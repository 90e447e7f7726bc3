"""The shake and the descent (Algorithm 2) of Sánchez-Oro et al. (2017)."""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import apply, splice, swap
from motsrpp.kernels.routes.plan import Plan, figures_of, is_feasible
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.scoring.acceptance import NOISE
from motsrpp.kernels.scoring.local_archive import is_full, offer_plan
from motsrpp.kernels.search import Search
from motsrpp.papers.sanchez_oro.gvns_moves import (
    KINDS,
    NO_CHOICE,
    TRANSFER,
    Choice,
    Neighbourhood,
    best_exchange,
    best_transfer,
    best_within,
    may_exchange,
)

DRAWS_PER_EXCHANGE = 20  # full vehicles refuse most exchanges, and may refuse all


class Descent(Struct):
    order: Ints  # a kind of move to cut the cost, or that plus KINDS to balance
    steps: int  # in the order
    exchanges: int  # of the shake
    begun: bool
    # Where the descent stands, so that it can go on after the local archives are emptied.
    step: int
    turn: int  # the route to try next
    quiet: int  # routes tried since the last move
    # The two objectives undo each other's moves. Only a new low is progress, or the descent would circle.
    least_cost: float
    least_duration: float
    # Routes that have not changed since they were last tried together are not tried again.
    clock: int
    changed: Ints  # for each route
    tried: Ints  # for each route and neighbourhood
    detours: Floats  # room for a number a stop


@entry
def shake_and_descend(search: Search, descent: Descent) -> bool:
    """Offer the local archives every plan on the way. False if they filled up; call again to go on."""
    if not descent.begun:
        _shake(search, descent.exchanges)
        _offer(search)
        _begin(search, descent)
    while descent.step < descent.steps and not search.halt.requested:
        code = descent.order[descent.step]
        around = Neighbourhood(code % KINDS, code >= KINDS)
        if not _exhaust(search, descent, around):
            return False
        descent.step = 0 if _note_lows(search, descent, around) else descent.step + 1
        descent.turn = descent.quiet = 0
    descent.begun = False
    return True


@kernel
def _shake(search: Search, exchanges: int) -> None:
    """Let random stops of random routes, which may be the same route, take each other's places."""
    problem, plan = search.problem, search.plan
    for _ in range(DRAWS_PER_EXCHANGE * exchanges):
        one, other = _any_working(search), _any_working(search)
        own, theirs = between(search.rng, 1, one.count), between(search.rng, 1, other.count)
        mine, yours = one.node[own], other.node[theirs]
        if one.index == other.index and own != theirs:
            apply(problem, plan, one, swap(min(own, theirs), max(own, theirs)))
            exchanges -= 1
        elif one.index != other.index and may_exchange(search, one, own, other, theirs):
            apply(problem, plan, one, splice(own - 1, yours, own + 1))
            apply(problem, plan, other, splice(theirs - 1, mine, theirs + 1))
            exchanges -= 1
        if exchanges == 0:
            return


@kernel
def _any_working(search: Search) -> Route:
    while True:
        route = search.plan.routes[between(search.rng, 0, search.plan.size - 1)]
        if route.count:
            return route


@kernel
def _begin(search: Search, descent: Descent) -> None:
    figures = figures_of(search.problem, search.plan)
    descent.least_cost, descent.least_duration = figures.cost, figures.duration
    descent.step = descent.turn = descent.quiet = 0
    descent.begun = True
    descent.clock += 1
    for index in range(search.plan.size):
        descent.changed[index] = descent.clock


@kernel
def _exhaust(search: Search, descent: Descent, around: Neighbourhood) -> bool:
    """Make the best move of each route in turn, or of the longest, until there is none."""
    plan = search.plan
    while descent.quiet < (1 if around.balancing else plan.size) and not search.halt.requested:
        if is_full(search.archives):
            return False
        route = _longest(plan) if around.balancing else plan.routes[descent.turn]
        choice = _best_move(search, descent, around, route) if route.count else NO_CHOICE
        if choice.gain > 0:
            _make(search, descent, route, choice)
        descent.quiet = 0 if choice.gain > 0 else descent.quiet + 1
        descent.turn = (descent.turn + 1) % plan.size
    return True


@kernel
def _longest(plan: Plan) -> Route:
    longest = plan.routes[0]
    for index in range(1, plan.size):
        if plan.routes[index].duration > longest.duration:
            longest = plan.routes[index]
    return longest


@kernel
def _best_move(search: Search, descent: Descent, around: Neighbourhood, route: Route) -> Choice:
    slot = 2 * (KINDS * route.index + around.kind) + around.balancing
    best, is_new = NO_CHOICE, descent.changed[route.index] > descent.tried[slot]
    if around.kind >= TRANSFER:
        for index in range(search.plan.size):
            other = search.plan.routes[index]
            is_untried = is_new or descent.changed[index] > descent.tried[slot]
            if not is_untried or other.count == 0 or index == route.index:
                continue
            if around.kind == TRANSFER:
                best = best_transfer(search, around, route, other, best)
            else:
                best = best_exchange(search, around, route, other, best, descent.detours)
    elif is_new:
        best = best_within(search, around, route)
    descent.tried[slot] = descent.clock
    return best


@kernel
def _make(search: Search, descent: Descent, route: Route, choice: Choice) -> None:
    apply(search.problem, search.plan, route, choice.move)
    if choice.other != route.index:
        apply(search.problem, search.plan, search.plan.routes[choice.other], choice.counterpart)
    descent.clock += 1
    descent.changed[route.index] = descent.changed[choice.other] = descent.clock
    _offer(search)


@kernel
def _offer(search: Search) -> None:
    if is_feasible(search.problem, search.plan):  # a load on the limit can round either way
        offer_plan(search.archives, search.problem, search.plan)


@kernel
def _note_lows(search: Search, descent: Descent, around: Neighbourhood) -> bool:
    """Whether the neighbourhood's own objective is lower than ever in this descent."""
    figures = figures_of(search.problem, search.plan)
    shorter = figures.duration < descent.least_duration * (1 - NOISE)
    cheaper = figures.cost < descent.least_cost * (1 - NOISE)
    descent.least_duration = min(descent.least_duration, figures.duration)
    descent.least_cost = min(descent.least_cost, figures.cost)
    return shorter if around.balancing else cheaper
