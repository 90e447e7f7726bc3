"""The five neighbourhoods of Bruni et al. (2020). None changes who is served, so each lowers risk alone."""

from motsrpp.kernels.routes.moves import Move, advance, gap_after, postpone, reverse, stretch, swap, trade
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.search import Search, make, make_between
from motsrpp.papers.bruni.risk import Exposure, exposure_after, exposure_of, risk_of

REALLOCATION, TWO_OPT, SWAP, INSERTION, INTERCHANGE = range(5)  # three within a route, two between routes
BETTER_BY = 1e-10  # a smaller share of the risk is rounding


@kernel
def lower_risk(search: Search) -> None:
    """Moves within routes and moves between them take turns, until neither gains."""
    while True:
        before = _risk(search)
        _exhaust(search, REALLOCATION, SWAP)
        _exhaust(search, INSERTION, INTERCHANGE)
        if _risk(search) >= before:
            return


@kernel
def _exhaust(search: Search, first: int, last: int) -> None:
    """A group's last neighbourhood opens; then all go round until a round gains nothing."""
    _scan(search, last)
    while True:
        before = _risk(search)
        for neighbourhood in range(first, last + 1):
            _scan(search, neighbourhood)
        if _risk(search) >= before:
            return


@kernel
def _risk(search: Search) -> float:
    return risk_of(search.problem, exposure_of(search.plan))


@kernel
def _scan(search: Search, neighbourhood: int) -> None:
    """Give each position in turn its first improving move."""
    plan = search.plan
    for index in range(plan.size):
        route, own = plan.routes[index], 1
        while own <= route.count and not search.halt.requested:
            if neighbourhood <= SWAP:
                _move_within(search, neighbourhood, route, own)
            elif neighbourhood == INTERCHANGE or route.count > 1:  # the paper's fleet is always out in full
                _move_between(search, neighbourhood, route, own)
            own += 1


@kernel
def _move_within(search: Search, neighbourhood: int, route: Route, own: int) -> None:
    problem, exposure = search.problem, exposure_of(search.plan)
    bar = _bar(search, exposure)
    for place in range(1 if neighbourhood == REALLOCATION else own + 1, route.count + 1):
        if place != own:
            move = _reordering(neighbourhood, own, place)
            search.evaluations += 1
            if risk_of(problem, exposure_after(problem, exposure, route, route, move)) < bar:
                make(search, route, move)
                return


@inlined
def _reordering(neighbourhood: int, own: int, place: int) -> Move:
    if neighbourhood == REALLOCATION:
        stop = stretch(own, own, False)
        return advance(stop, place - 1) if place < own else postpone(stop, place)
    return reverse(own, place) if neighbourhood == TWO_OPT else swap(own, place)


@kernel
def _move_between(search: Search, neighbourhood: int, route: Route, own: int) -> None:
    problem, plan, exposure = search.problem, search.plan, exposure_of(search.plan)
    bar, mine, inserting = _bar(search, exposure), stretch(own, own, False), neighbourhood == INSERTION
    for index in range(0 if inserting else route.index + 1, plan.size):
        if index == route.index:
            continue
        other = plan.routes[index]
        for place in range(0 if inserting else 1, other.count + 1):
            theirs = gap_after(place) if inserting else stretch(place, place, False)
            move, counterpart = trade(mine, theirs), trade(theirs, mine)
            halfway = exposure_after(problem, exposure, route, other, move)
            search.evaluations += 1
            if risk_of(problem, exposure_after(problem, halfway, other, route, counterpart)) < bar:
                make_between(search, route, move, other, counterpart)
                return


@inlined
def _bar(search: Search, exposure: Exposure) -> float:
    """The risk that a move must get below."""
    return (1 - BETTER_BY) * risk_of(search.problem, exposure)
