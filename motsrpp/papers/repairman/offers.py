"""Choosing among the moves of a scan by revenue, and the scans that Dewilde et al. and Ren et al. share.

A scan counts its evaluations once it is done: a store inside its loop would slow every price.
"""

import math

from motsrpp.kernels.routes.moves import UNSERVED, Move, Segment, apply, count_after, drop, splice
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.repairman.revenue import least_gain, revenue_after, revenue_of, sole_route
from motsrpp.papers.repairman.tabu_memory import Memory, is_tabu, toll_after

MOVE_WORDS = 11


class Choice(Struct):
    """The best move offered so far. Its value is the revenue after it, less any toll."""

    threshold: float  # the value to beat
    found: bool
    move: Ints
    hasty: bool  # keep the first move that beats the threshold
    # For a tabu search.
    memory: Memory
    aspiration: float  # a revenue above this lifts a tabu
    floor: float  # the value to beat for a move that keeps the same customers


@kernel
def await_gain(search: Search, choice: Choice) -> None:
    """Start a choice among the moves that raise the revenue."""
    route = sole_route(search)
    choice.threshold, choice.found = revenue_of(route) + least_gain(route), False


@inlined
def offer(search: Search, choice: Choice, move: Move) -> None:
    revenue = revenue_after(search, move)
    value = revenue - toll_after(choice.memory, move) if choice.memory.tolled else revenue
    if value > choice.threshold and (
        not choice.memory.active or _is_allowed(search, choice, move, revenue, value)
    ):
        _choose(choice, move, value)


@kernel
def offer_additions(search: Search, choice: Choice, customer: int) -> None:
    """The unserved `customer` at each place."""
    places = sole_route(search).count + 1
    for after in range(places):
        offer(search, choice, splice(after, customer, after + 1))
    search.evaluations += places


@kernel
def offer_drops(search: Search, choice: Choice) -> None:
    """The route without each stop, unless that is its only one."""
    count = sole_route(search).count
    if count > 1:
        for position in range(1, count + 1):
            offer(search, choice, drop(position, position))
        search.evaluations += count


@kernel
def chosen(choice: Choice) -> Move:
    words = choice.move
    return Move(words[0], _segment_at(words, 1), _segment_at(words, 4), _segment_at(words, 7), words[10])


@kernel
def make_chosen(search: Search, choice: Choice) -> None:
    apply(search.problem, search.plan, sole_route(search), chosen(choice))


@kernel
def _is_allowed(search: Search, choice: Choice, move: Move, revenue: float, value: float) -> bool:
    route = sole_route(search)
    reorders = count_after(route, move) == route.count and move.first.kind != UNSERVED
    if reorders and value <= choice.floor:
        return False
    return revenue > choice.aspiration or not is_tabu(choice.memory, route, move)


@kernel
def _choose(choice: Choice, move: Move, value: float) -> None:
    choice.threshold, choice.found = math.inf if choice.hasty else value, True
    words = choice.move
    words[0], words[10] = move.head, move.tail
    words[1], words[2], words[3] = move.first
    words[4], words[5], words[6] = move.second
    words[7], words[8], words[9] = move.third


@inlined
def _segment_at(words: Ints, at: int) -> Segment:
    return Segment(words[at], words[at + 1], words[at + 2])
