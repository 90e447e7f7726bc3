"""Sequential 2-opt and 3-opt: chains of exchanged legs, followed only while they shorten the route.

They move and turn segments of any length at little cost. Distance only chooses what is tried;
the cost evaluator decides.
"""

from typing import NamedTuple

from motsrpp.kernels.routes.moves import NOTHING, Move, reverse, segment_of
from motsrpp.kernels.routes.problem import distance
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.acceptance import try_order
from motsrpp.kernels.search import Search


class Cut(NamedTuple):
    """A leg to remove, as positions. The chain enters it at `near` and goes on from `far`."""

    near: int
    far: int


class End(NamedTuple):
    """One end of a removed leg."""

    leg: int
    position: int


@kernel
def sequential_opt(search: Search, route: Route, node: int) -> bool:
    """Make the first improving chain that starts by replacing a leg of the served `node`."""
    problem = search.problem
    own = route.position[node]
    for side in range(-1, 2, 2):
        if not 0 <= own + side <= route.count + 1:
            continue
        first = Cut(own + side, own)
        length = _length(route, first)
        for slot in range(node * problem.neighbour_count, (node + 1) * problem.neighbour_count):
            neighbour = problem.neighbours[slot]
            gain = length - distance(problem, node, neighbour)
            if gain <= 0:
                break
            position = route.position[neighbour]
            if position != ABSENT and _second_cut(search, route, first, position, gain):
                return True
    return False


@inlined
def _second_cut(search: Search, route: Route, first: Cut, position: int, gain: float) -> bool:
    for side in range(-1, 2, 2):
        second = Cut(position, position + side)
        if not 0 <= second.far <= route.count + 1 or _leg(second) == _leg(first):
            continue
        low, high = min(_leg(first), _leg(second)), max(_leg(first), _leg(second))
        if side == first.near - first.far and try_order(search, route, reverse(low + 1, high)):
            return True
        if _third_cut(search, route, first, second, gain + _length(route, second)):
            return True
    return False


@inlined
def _third_cut(search: Search, route: Route, first: Cut, second: Cut, gain: float) -> bool:
    problem = search.problem
    node, origin = route.node[second.far], route.node[first.near]
    # When time counts too, a longer route may still be the better one.
    any_gain = search.evaluator.timed
    for slot in range(node * problem.neighbour_count, (node + 1) * problem.neighbour_count):
        neighbour = problem.neighbours[slot]
        left = gain - distance(problem, node, neighbour)
        if left <= 0:
            break
        position = route.position[neighbour]
        search.other_work += 1
        if position == ABSENT:
            continue
        for side in range(-1, 2, 2):
            third = Cut(position, position + side)
            if 0 <= third.far <= route.count + 1 and _leaves_one_route(first, second, third):
                closed = left + _length(route, third) - distance(problem, route.node[third.far], origin)
                if (any_gain or closed > 0) and _reconnect(search, route, first, second, third):
                    return True
    return False


@inlined
def _leaves_one_route(first: Cut, second: Cut, third: Cut) -> bool:
    """Whether linking each cut's far end to the next one's near end leaves no loop."""
    one, two, three = _leg(first), _leg(second), _leg(third)
    inside, onwards = (one < three) == (three < two), third.far > third.near
    if (second.far > second.near) == (first.near > first.far):
        valid = onwards == (inside == (one < two))  # two 2-opts in a row
    else:
        valid = inside == ((first.far > one) == (one < two))  # the first link closes a loop, to be opened
    return valid & (three != one) & (three != two)


@kernel
def _reconnect(search: Search, route: Route, first: Cut, second: Cut, third: Cut) -> bool:
    """Try the reconnected route: the head leads into one segment, and the other into the tail."""
    one, two, three = _leg(first), _leg(second), _leg(third)
    low, high = min(one, two, three), max(one, two, three)
    middle = one + two + three - low - high
    entry = _mate(first, second, third, End(low, low))
    leave = _mate(first, second, third, End(high, high + 1))
    entry_flipped, exit_flipped = entry.position == entry.leg, leave.position != leave.leg
    if entry.position > middle:
        leading, trailing = (
            segment_of(middle + 1, high, entry_flipped),
            segment_of(low + 1, middle, exit_flipped),
        )
    else:
        leading, trailing = (
            segment_of(low + 1, middle, entry_flipped),
            segment_of(middle + 1, high, exit_flipped),
        )
    return try_order(search, route, Move(low, leading, trailing, NOTHING, high + 1))


@inlined
def _mate(first: Cut, second: Cut, third: Cut, end: End) -> End:
    """What `end` is newly linked to."""
    if end.leg == _leg(first):
        before, own, after = third, first, second
    elif end.leg == _leg(second):
        before, own, after = first, second, third
    else:
        before, own, after = second, third, first
    return End(_leg(after), after.near) if end.position == own.far else End(_leg(before), before.far)


@inlined
def _leg(cut: Cut) -> int:
    """A leg is known by the position that it leaves."""
    return min(cut.near, cut.far)


@inlined
def _length(route: Route, cut: Cut) -> float:
    return abs(route.cost[cut.near] - route.cost[cut.far])
