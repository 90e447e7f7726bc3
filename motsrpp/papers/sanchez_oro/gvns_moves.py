"""The five kinds of move of Sánchez-Oro et al. (2017): the best one that takes a stop of a given route."""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.move_evaluation import cost_after, timing_bound_after
from motsrpp.kernels.routes.moves import (
    NOTHING,
    UNSERVED,
    Move,
    Segment,
    drop,
    relocate_earlier,
    relocate_later,
    segment_of,
    splice,
    swap,
)
from motsrpp.kernels.routes.route import Route, cost_of
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats
from motsrpp.kernels.scoring.acceptance import NOISE
from motsrpp.kernels.search import Search

SHIFT, SWAP_NEXT, SWAP_APART, TRANSFER, EXCHANGE = range(5)
KINDS = 5


class Neighbourhood(NamedTuple):
    kind: int
    balancing: bool  # shortens the longest day, rather than the total cost


class Option(NamedTuple):
    """A move, and the length of its route afterwards: a duration when balancing, else a cost."""

    length: float
    move: Move


class Choice(NamedTuple):
    """A move of one route and one of the route `other`, unless that is the same."""

    gain: float
    move: Move
    other: int
    counterpart: Move


NO_MOVE = Move(0, NOTHING, NOTHING, NOTHING, 1)
NO_OPTION = Option(math.inf, NO_MOVE)
NO_CHOICE = Choice(0.0, NO_MOVE, 0, NO_MOVE)


@kernel
def best_within(search: Search, around: Neighbourhood, route: Route) -> Choice:
    """The best shift or swap. It gains 0 if none improves."""
    best = NO_OPTION
    for early in range(1, route.count):
        first = early + 2 if around.kind == SWAP_APART else early + 1
        last = early + 1 if around.kind == SWAP_NEXT else route.count
        for late in range(first, last + 1):
            if around.kind == SHIFT:
                best = _shorter(
                    search, around, route, relocate_later(segment_of(early, early, False), late), best
                )
                best = _shorter(
                    search, around, route, relocate_earlier(segment_of(late, late, False), early - 1), best
                )
            else:
                best = _shorter(search, around, route, swap(early, late), best)
    gain = _gain(_length(around, route), best.length)
    return Choice(gain, best.move, route.index, NO_MOVE) if gain > 0 else NO_CHOICE


@kernel
def best_transfer(search: Search, around: Neighbourhood, route: Route, other: Route, best: Choice) -> Choice:
    """The best move of a stop to `other`, if that gains more than `best`."""
    for own in range(1, route.count + 1):
        customer = route.node[own]
        if other.load[other.count] + search.problem.demand[customer] <= other.vehicle.capacity:
            mine = Option(_length_after(search, around, route, drop(own, own)), drop(own, own))
            best = _better(around, route, mine, other, _best_added(search, around, other, customer), best)
    return best


@kernel
def best_exchange(
    search: Search, around: Neighbourhood, route: Route, other: Route, best: Choice, detours: Floats
) -> Choice:
    """The best exchange with `other`, if that gains more than `best`. `detours` is room for its stops."""
    for theirs in range(1, other.count + 1):
        detours[theirs] = _least_detour(search, around, route, other.node[theirs])
    for own in range(1, route.count + 1):
        leaver = route.node[own]
        detour = _least_detour(search, around, other, leaver)
        for theirs in range(1, other.count + 1):
            if search.halt.requested or not may_exchange(search, route, own, other, theirs):
                continue
            comer = other.node[theirs]
            my_bound = _bound_instead(search, around, route, own, comer, detours[theirs])
            your_bound = _bound_instead(search, around, other, theirs, leaver, detour)
            if _joint_gain(around, route, my_bound, other, your_bound) > best.gain:
                mine = _best_instead(search, around, route, own, comer)
                yours = _best_instead(search, around, other, theirs, leaver)
                best = _better(around, route, mine, other, yours, best)
    return best


@inlined
def may_exchange(search: Search, one: Route, own: int, other: Route, theirs: int) -> bool:
    """Whether two routes have room for each other's stop."""
    problem = search.problem
    more = problem.demand[other.node[theirs]] - problem.demand[one.node[own]]
    return max(one.load[one.count] + more, other.load[other.count] - more) <= one.vehicle.capacity


@kernel
def _best_added(search: Search, around: Neighbourhood, route: Route, customer: int) -> Option:
    best = NO_OPTION
    for after in range(route.count + 1):
        best = _shorter(search, around, route, splice(after, customer, after + 1), best)
    return best


@kernel
def _least_detour(search: Search, around: Neighbourhood, route: Route, customer: int) -> float:
    return _best_added(search, around, route, customer).length - _length(around, route)


@inlined
def _bound_instead(
    search: Search, around: Neighbourhood, route: Route, leaving: int, customer: int, detour: float
) -> float:
    """At most `_best_instead`, in O(1): `customer` takes the free place, or makes at least `detour`."""
    in_place = _length_after(search, around, route, splice(leaving - 1, customer, leaving + 1))
    return min(in_place, _length_after(search, around, route, drop(leaving, leaving)) + detour)


@kernel
def _best_instead(search: Search, around: Neighbourhood, route: Route, leaving: int, customer: int) -> Option:
    """The best place for `customer` once the stop at position `leaving` is gone."""
    added = Segment(UNSERVED, customer, customer)
    best = _shorter(search, around, route, splice(leaving - 1, customer, leaving + 1), NO_OPTION)
    for after in range(leaving - 1):
        earlier = Move(after, added, segment_of(after + 1, leaving - 1, False), NOTHING, leaving + 1)
        best = _shorter(search, around, route, earlier, best)
    for after in range(leaving + 1, route.count + 1):
        later = Move(leaving - 1, segment_of(leaving + 1, after, False), added, NOTHING, after + 1)
        best = _shorter(search, around, route, later, best)
    return best


@inlined
def _length(around: Neighbourhood, route: Route) -> float:
    return route.duration if around.balancing else cost_of(route)


@inlined
def _length_after(search: Search, around: Neighbourhood, route: Route, move: Move) -> float:
    search.evaluations += 1
    if around.balancing:
        return timing_bound_after(search.problem, route, route, move).duration
    return cost_after(search.problem, route, route, move)


@inlined
def _shorter(search: Search, around: Neighbourhood, route: Route, move: Move, best: Option) -> Option:
    length = _length_after(search, around, route, move)
    return Option(length, move) if length < best.length else best


@inlined
def _better(
    around: Neighbourhood, one: Route, mine: Option, other: Route, yours: Option, best: Choice
) -> Choice:
    gain = _joint_gain(around, one, mine.length, other, yours.length)
    return Choice(gain, mine.move, other.index, yours.move) if gain > best.gain else best


@inlined
def _joint_gain(around: Neighbourhood, one: Route, mine: float, other: Route, yours: float) -> float:
    if around.balancing:
        return _gain(one.duration, max(mine, yours))
    return _gain(cost_of(one) + cost_of(other), mine + yours)


@inlined
def _gain(before: float, after: float) -> float:
    return before * (1 - NOISE) - after
