"""Random changes that a descent cannot simply undo."""

from motsrpp.kernels.operators.draws import any_length, any_outsider, any_route
from motsrpp.kernels.operators.insertion import insert
from motsrpp.kernels.operators.ruin import ruin_and_recreate
from motsrpp.kernels.operators.selection import shed
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.moves import Move, advance, drop, postpone, reverse, stretch, tail_from, trade
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import force, keeps_windows, may_trade
from motsrpp.kernels.search import Search, is_selective, make_between

# The chance of each kick, when the ones before it were not drawn. What is left is ruin and recreate.
FORCE_IN, CROSS, REORDER, DROP = 0.2, 0.1, 0.35, 0.1
BRIDGE = 0.3  # of the reorderings
SHED = 0.3  # of the clusters forced in
LARGEST_CLUSTER = 12
CLUSTER_REACH = 8
LONGEST_BRIDGE = 50


@kernel
def kick(search: Search) -> None:
    problem, plan, dice = search.problem, search.plan, search.dice
    if is_selective(search) and plan.served < problem.size and (uniform(dice) < FORCE_IN or not plan.served):
        _force_in(search)
    elif plan.served:
        _disturb(search, any_route(search))
    if plan.duties < problem.duties:
        _insert_required(search)


@kernel
def _disturb(search: Search, route: Route) -> None:
    dice = search.dice
    if search.plan.size > 1 and uniform(dice) < CROSS:
        _cross(search, route)
    elif route.count >= 4 and uniform(dice) < REORDER:
        force(search, route, _bridge(search, route) if uniform(dice) < BRIDGE else _shift(search, route))
    elif is_selective(search) and uniform(dice) < DROP:
        _drop_stretch(search, route)
    else:
        ruin_and_recreate(search, route.node[between(dice, 1, route.count)])


@kernel
def _insert_required(search: Search) -> None:
    problem = search.problem
    first = between(search.dice, 0, problem.size - 1)
    for step in range(problem.size):
        customer = (first + step) % problem.size + 1
        if problem.duty[customer] and not is_served(search.plan, customer):
            insert(search, customer, True)


@kernel
def _bridge(search: Search, route: Route) -> Move:
    """The double bridge: three stretches in a row change places, and none turns."""
    longest = min(route.count // 3, LONGEST_BRIDGE)
    one, two, three = any_length(search, longest), any_length(search, longest), any_length(search, longest)
    head = between(search.dice, 0, route.count - one - two - three)
    second, third, tail = head + 1 + one, head + 1 + one + two, head + 1 + one + two + three
    late, middle = stretch(third, tail - 1, False), stretch(second, third - 1, False)
    return Move(head, late, middle, stretch(head + 1, second - 1, False), tail)


@kernel
def _shift(search: Search, route: Route) -> Move:
    """Move a stretch of any length next to a neighbour of one of its ends, or turn it."""
    problem, dice = search.problem, search.dice
    length = any_length(search, route.count - 1)
    low = between(dice, 1, route.count - length + 1)
    high = low + length - 1
    from_low = uniform(dice) < 0.5
    node = route.node[low if from_low else high]
    other = route.position[problem.neighbours[node * problem.reach + between(dice, 0, problem.reach - 1)]]
    if other == ABSENT or low <= other <= high:
        other = between(dice, 0, route.count + 1)
    behind = other == 0 or (other <= route.count and uniform(dice) < 0.5)
    piece, after = stretch(low, high, behind != from_low), other if behind else other - 1
    if after < low - 1:
        return advance(piece, after)
    return postpone(piece, after) if after > high else reverse(low, high)


@kernel
def _drop_stretch(search: Search, route: Route) -> None:
    length = any_length(search, (route.count + 1) // 2)
    low = between(search.dice, 1, route.count - length + 1)
    if route.duty[low + length - 1] == route.duty[low - 1] and length < search.plan.served:
        force(search, route, drop(low, low + length - 1))


@kernel
def _cross(search: Search, route: Route) -> None:
    """Trade tails with any other route, at about the same depth."""
    plan, dice = search.plan, search.dice
    other = plan.routes[(route.index + between(dice, 1, plan.size - 1)) % plan.size]
    low = any_length(search, route.count)
    mine, theirs = (
        tail_from(route, low),
        tail_from(other, max(1, min(low + between(dice, -1, 1), other.count + 1))),
    )
    move, counterpart = trade(mine, theirs), trade(theirs, mine)
    on_time = keeps_windows(search, route, other, move) and keeps_windows(search, other, route, counterpart)
    if on_time and may_trade(search, route, move, other, counterpart):
        make_between(search, route, move, other, counterpart)


@kernel
def _force_in(search: Search) -> None:
    """Serve a cluster of outsiders, none of whom may be worth the trip alone."""
    problem, plan = search.problem, search.plan
    wanted = any_length(search, LARGEST_CLUSTER)
    search.loose[0] = any_outsider(search)
    placed, grown = int(insert(search, search.loose[0], True)), 0
    while grown < placed < wanted:
        centre = search.loose[grown]
        grown += 1
        for slot in range(centre * problem.reach, centre * problem.reach + min(problem.reach, CLUSTER_REACH)):
            neighbour = problem.neighbours[slot]
            if placed < wanted and not is_served(plan, neighbour) and insert(search, neighbour, True):
                search.loose[placed] = neighbour
                placed += 1
    # The descent looks only nearby, but the room may best be made at the other end of the route.
    for _ in range(2 * placed if uniform(search.dice) < SHED else 0):
        if not shed(search, route_of(plan, search.loose[0]), placed):
            break
