"""The five neighbourhoods of Bruni et al. (2020). None changes who is served, so each lowers risk alone."""

from motsrpp.kernels.routes.moves import (
    Move,
    cross_exchange,
    gap_after,
    relocate_earlier,
    relocate_later,
    reverse,
    segment_of,
    swap,
)
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.search import Search, make, make_between
from motsrpp.papers.bruni.risk import LatencyMoments, moments_after, moments_of, risk_of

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
    return risk_of(search.problem, moments_of(search.plan))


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
    problem, moments = search.problem, moments_of(search.plan)
    threshold = _threshold(search, moments)
    for place in range(1 if neighbourhood == REALLOCATION else own + 1, route.count + 1):
        if place != own:
            move = _reordering(neighbourhood, own, place)
            search.evaluations += 1
            if risk_of(problem, moments_after(problem, moments, route, route, move)) < threshold:
                make(search, route, move)
                return


@inlined
def _reordering(neighbourhood: int, own: int, place: int) -> Move:
    if neighbourhood == REALLOCATION:
        stop = segment_of(own, own, False)
        return relocate_earlier(stop, place - 1) if place < own else relocate_later(stop, place)
    return reverse(own, place) if neighbourhood == TWO_OPT else swap(own, place)


@kernel
def _move_between(search: Search, neighbourhood: int, route: Route, own: int) -> None:
    problem, plan, moments = search.problem, search.plan, moments_of(search.plan)
    threshold, mine, inserting = (
        _threshold(search, moments),
        segment_of(own, own, False),
        neighbourhood == INSERTION,
    )
    for index in range(0 if inserting else route.index + 1, plan.size):
        if index == route.index:
            continue
        other = plan.routes[index]
        for place in range(0 if inserting else 1, other.count + 1):
            theirs = gap_after(place) if inserting else segment_of(place, place, False)
            move, counterpart = cross_exchange(mine, theirs), cross_exchange(theirs, mine)
            halfway = moments_after(problem, moments, route, other, move)
            search.evaluations += 1
            if risk_of(problem, moments_after(problem, halfway, other, route, counterpart)) < threshold:
                make_between(search, route, move, other, counterpart)
                return


@inlined
def _threshold(search: Search, moments: LatencyMoments) -> float:
    """The risk that a move must get below."""
    return (1 - BETTER_BY) * risk_of(search.problem, moments)
