"""What the tabu search of Dewilde et al. (2013) remembers: three tabu lists, and tolls on much-used legs.

A list holds the legs that its moves cut, and a move is tabu if every leg that it makes is on a list.
So a move cannot be undone by its twin in another neighbourhood either.
"""

from motsrpp.kernels.random_numbers import RandomGenerator, between
from motsrpp.kernels.routes.move_evaluation import cost_after
from motsrpp.kernels.routes.moves import BACKWARD, EMPTY, FORWARD, Move, first_node, last_node
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct

LISTS = 3
SELECTION_LIST, STOP_LIST, SEGMENT_LIST = range(LISTS)
LEAST_TENURE, MOST_TENURE = (10, 10, 3), (20, 20, 7)
LONGEST_TENURE = max(MOST_TENURE)


class Memory(Struct):
    active: bool  # else no move is tabu
    width: int
    clock: Ints  # each list's number of updates; a tenure runs down only with its own list
    keeper: Ints  # for each leg, the list that took it last
    expiry: Ints  # by that list's clock
    # Tolls are the costs of a second problem, so that a move's toll is evaluated like any cost.
    tolled: bool
    tolls: Problem
    tolled_route: Route  # the searched route, with the sums of its tolls


@inlined
def toll_after(memory: Memory, move: Move) -> float:
    return cost_after(memory.tolls, memory.tolled_route, memory.tolled_route, move)


@kernel
def is_tabu(memory: Memory, route: Route, move: Move) -> bool:
    here = route.node[move.head]
    for segment in (move.first, move.second, move.third):
        if segment.kind != EMPTY:
            if not _is_listed(memory, here, first_node(route, segment)):
                return False
            here = last_node(route, segment)
    return _is_listed(memory, here, route.node[move.tail])


@kernel
def forbid_reverse(memory: Memory, rng: RandomGenerator, route: Route, move: Move, keeper: int) -> None:
    """Put on the list `keeper` the legs that `move` is about to cut."""
    memory.clock[keeper] += 1
    expiry = memory.clock[keeper] + between(rng, LEAST_TENURE[keeper], MOST_TENURE[keeper])
    _list_leg_into(memory, route, move.head + 1, keeper, expiry)
    _list_leg_into(memory, route, move.tail, keeper, expiry)
    for segment in (move.first, move.second, move.third):
        if segment.kind in (FORWARD, BACKWARD):
            _list_leg_into(memory, route, segment.low, keeper, expiry)


@kernel
def clear_lists(memory: Memory) -> None:
    for keeper in range(LISTS):
        memory.clock[keeper] += LONGEST_TENURE


@inlined
def _leg(memory: Memory, one: int, other: int) -> int:
    return min(one, other) * memory.width + max(one, other)


@inlined
def _is_listed(memory: Memory, one: int, other: int) -> bool:
    leg = _leg(memory, one, other)
    return memory.expiry[leg] > memory.clock[memory.keeper[leg]]


@kernel
def _list_leg_into(memory: Memory, route: Route, position: int, keeper: int, expiry: int) -> None:
    leg = _leg(memory, route.node[position - 1], route.node[position])
    memory.keeper[leg], memory.expiry[leg] = keeper, expiry
