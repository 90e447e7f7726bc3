"""Random changes that a descent cannot simply undo."""

from motsrpp.kernels.operators.draws import any_length, any_rich_unserved, any_route
from motsrpp.kernels.operators.insertion import insert
from motsrpp.kernels.operators.ruin_kick import ruin_and_refill
from motsrpp.kernels.operators.selection import remove_worst
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.moves import (
    Move,
    cross_exchange,
    drop,
    relocate_earlier,
    relocate_later,
    reverse,
    segment_of,
    tail_from,
)
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.scoring.acceptance import force, keeps_windows, may_cross_exchange
from motsrpp.kernels.search import Search, is_selective, lacks_priority, make_between

# The chance of each kick, when the ones before it were not drawn. What is left ruins and refills.
FORCE_IN, CROSS, REORDER, DROP = 0.2, 0.1, 0.35, 0.1
BRIDGE = 0.3  # of the reorderings
REMOVE_WORST = 0.3  # of the clusters forced in
LARGEST_CLUSTER = 12
CLUSTER_NEIGHBOURS = 8
LONGEST_BRIDGE = 50


@kernel
def kick(search: Search) -> None:
    problem, plan, rng = search.problem, search.plan, search.rng
    if is_selective(search) and plan.served < problem.size and (uniform(rng) < FORCE_IN or not plan.served):
        _force_in(search)
    elif plan.served:
        _disturb(search, any_route(search))
    if lacks_priority(search):
        _insert_by_priority(search)


@kernel
def _disturb(search: Search, route: Route) -> None:
    rng = search.rng
    if search.plan.size > 1 and uniform(rng) < CROSS:
        _cross(search, route)
    elif route.count >= 4 and uniform(rng) < REORDER:
        force(search, route, _bridge(search, route) if uniform(rng) < BRIDGE else _shift(search, route))
    elif is_selective(search) and uniform(rng) < DROP:
        _drop_segment(search, route)
    else:
        ruin_and_refill(search, route.node[between(rng, 1, route.count)])


@kernel
def _insert_by_priority(search: Search) -> None:
    problem = search.problem
    first = between(search.rng, 0, problem.size - 1)
    for step in range(problem.size):
        customer = (first + step) % problem.size + 1
        if problem.priority[customer] and not is_served(search.plan, customer) and lacks_priority(search):
            insert(search, customer, True)


@kernel
def _bridge(search: Search, route: Route) -> Move:
    """The double bridge: three segments in a row change places, and none turns."""
    longest = min(route.count // 3, LONGEST_BRIDGE)
    one, two, three = any_length(search, longest), any_length(search, longest), any_length(search, longest)
    head = between(search.rng, 0, route.count - one - two - three)
    second, third, tail = head + 1 + one, head + 1 + one + two, head + 1 + one + two + three
    late, middle = segment_of(third, tail - 1, False), segment_of(second, third - 1, False)
    return Move(head, late, middle, segment_of(head + 1, second - 1, False), tail)


@kernel
def _shift(search: Search, route: Route) -> Move:
    """Move a segment of any length next to a neighbour of one of its ends, or turn it."""
    problem, rng = search.problem, search.rng
    length = any_length(search, route.count - 1)
    low = between(rng, 1, route.count - length + 1)
    high = low + length - 1
    from_low = uniform(rng) < 0.5
    node = route.node[low if from_low else high]
    other = route.position[
        problem.neighbours[node * problem.neighbour_count + between(rng, 0, problem.neighbour_count - 1)]
    ]
    if other == ABSENT or low <= other <= high:
        other = between(rng, 0, route.count + 1)
    behind = other == 0 or (other <= route.count and uniform(rng) < 0.5)
    segment, after = segment_of(low, high, behind != from_low), other if behind else other - 1
    if after < low - 1:
        return relocate_earlier(segment, after)
    return relocate_later(segment, after) if after > high else reverse(low, high)


@kernel
def _drop_segment(search: Search, route: Route) -> None:
    length = any_length(search, (route.count + 1) // 2)
    low = between(search.rng, 1, route.count - length + 1)
    if route.priority[low + length - 1] == route.priority[low - 1] and length < search.plan.served:
        force(search, route, drop(low, low + length - 1))


@kernel
def _cross(search: Search, route: Route) -> None:
    """Exchange tails with any other route, at about the same depth."""
    plan, rng = search.plan, search.rng
    other = plan.routes[(route.index + between(rng, 1, plan.size - 1)) % plan.size]
    low = any_length(search, route.count)
    mine, theirs = (
        tail_from(route, low),
        tail_from(other, max(1, min(low + between(rng, -1, 1), other.count + 1))),
    )
    move, counterpart = cross_exchange(mine, theirs), cross_exchange(theirs, mine)
    on_time = keeps_windows(search, route, other, move) and keeps_windows(search, other, route, counterpart)
    if on_time and may_cross_exchange(search, route, move, other, counterpart):
        make_between(search, route, move, other, counterpart)


@kernel
def _force_in(search: Search) -> None:
    """Serve a cluster of unserved customers, none of whom may be worth the trip alone."""
    problem, plan = search.problem, search.plan
    wanted = any_length(search, LARGEST_CLUSTER)
    search.removed[0] = any_rich_unserved(search)
    placed, grown = int(insert(search, search.removed[0], True)), 0
    while grown < placed < wanted:
        centre = search.removed[grown]
        grown += 1
        for slot in range(
            centre * problem.neighbour_count,
            centre * problem.neighbour_count + min(problem.neighbour_count, CLUSTER_NEIGHBOURS),
        ):
            neighbour = problem.neighbours[slot]
            if placed < wanted and not is_served(plan, neighbour) and insert(search, neighbour, True):
                search.removed[placed] = neighbour
                placed += 1
    # The descent looks only nearby, but the room may best be made at the other end of the route.
    for _ in range(2 * placed if uniform(search.rng) < REMOVE_WORST else 0):
        if not remove_worst(search, route_of(plan, search.removed[0]), placed):
            break
