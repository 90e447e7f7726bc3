"""Variable neighbourhood descent over the nodes that were touched."""

from motsrpp.kernels.operators.exchange import exchange
from motsrpp.kernels.operators.insertion import insert
from motsrpp.kernels.operators.neighbours import SHORT_ROUTE
from motsrpp.kernels.operators.reorder import reorder
from motsrpp.kernels.operators.selection import select_around
from motsrpp.kernels.operators.sequential_opt import sequential_opt
from motsrpp.kernels.routes.plan import is_served, route_of
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.scoring.acceptance import focus
from motsrpp.kernels.search import Search, is_customer, is_selective, lacks_priority, touch
from motsrpp.kernels.worklist import pop

VISIT_WORK = 4
MOVES_PER_NODE = 50  # far more than a descent needs: where rounding misleads it, it would circle


@kernel
def descend(search: Search) -> None:
    """Improve until no touched node has an improving move.

    Order is settled first, so that customers forced in are judged in their best places.
    """
    moves_left = MOVES_PER_NODE * search.problem.width
    while search.to_reorder.count or search.to_select.count:
        ordering = search.to_reorder.count > 0
        node = pop(search.to_reorder if ordering else search.to_select)
        if search.halt.requested or moves_left == 0:
            continue
        search.other_work += VISIT_WORK
        if _improve_order(search, node) if ordering else _improve_selection(search, node):
            touch(search, node)
            moves_left -= 1


@kernel
def touch_all(search: Search) -> None:
    for index in range(search.plan.size):
        route = search.plan.routes[index]
        for position in range(route.count, -1, -1):
            touch(search, route.node[position])


@kernel
def _improve_order(search: Search, node: int) -> bool:
    plan = search.plan
    if not is_served(plan, node):
        return False
    route = route_of(plan, node)
    focus(search, route)
    if sequential_opt(search, route, node):
        return True
    if (
        is_customer(search, node)
        and not _sequential_opt_suffices(search, route)
        and reorder(search, route, node)
    ):
        return True
    return (
        plan.size > 1
        and (search.margin == 0 or search.evaluator.epsilon_constraint)
        and exchange(search, route, node)
    )


@inlined
def _sequential_opt_suffices(search: Search, route: Route) -> bool:
    """Where distance is all that counts, a move that sequential 3-opt does not try cannot improve."""
    problem = search.problem
    distance_decides = problem.symmetric and not problem.has_windows and not search.evaluator.timed
    return distance_decides and (route.count > SHORT_ROUTE or search.plan.size > 1) and search.margin == 0


@kernel
def _improve_selection(search: Search, node: int) -> bool:
    if not is_served(search.plan, node):
        return search.margin == 0 and insert(
            search, node, search.problem.priority[node] > 0 and lacks_priority(search)
        )
    if not is_selective(search):
        return False
    route = route_of(search.plan, node)
    focus(search, route)
    return select_around(search, route, node)
