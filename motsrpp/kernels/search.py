"""The state of one search task, and how it makes a move."""

from motsrpp.kernels.random_numbers import RandomGenerator
from motsrpp.kernels.routes.moves import EMPTY, Move, Segment, draft, first_node, last_node
from motsrpp.kernels.routes.plan import Plan, rewrite
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import ABSENT, Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.kernels.scoring.local_archive import LocalArchives
from motsrpp.kernels.worklist import Worklist, clear, pop, push

STOPS_PER_WORK = 4  # rewriting this many stops takes about as long as evaluating one move


class Halt(Struct):
    """Set from outside to end every task soon: kernels see neither a clock nor a signal."""

    requested: bool


class Search(Struct):
    problem: Problem
    plan: Plan
    archives: LocalArchives
    halt: Halt
    rng: RandomGenerator
    evaluator: CostEvaluator
    # For moves within the route in focus.
    threshold: float  # a move must score below this
    others_cost: float
    others_profit: float
    prize_and_load: float  # of its present profit and load
    margin: float  # above 0, moves up to this much worse are offered to the local archives, and none is made
    to_reorder: Worklist
    to_select: Worklist
    neighbour_positions: Ints
    candidate_routes: Worklist  # routes
    removed: Ints  # the customers that a kick is about to place
    evaluations: int
    other_work: int


@inlined
def work_done(search: Search) -> int:
    """A reproducible stand-in for time."""
    return search.evaluations + search.other_work


@inlined
def walk_work(route: Route) -> int:
    return 4 + 2 * route.count // STOPS_PER_WORK


@inlined
def lacks_priority(search: Search) -> bool:
    """Whether the plan serves fewer required or due jobs than the front does."""
    return search.plan.priority < search.archives.priority


@inlined
def is_selective(search: Search) -> bool:
    """Whether there is any choice of customers."""
    return search.problem.priority_count < search.problem.size and not search.evaluator.fixed


@inlined
def is_customer(search: Search, node: int) -> bool:
    return 0 < node <= search.problem.size


@inlined
def list_idle_routes(search: Search) -> None:
    """Add an idle route of each type to the candidates, unless the fleet is all in use."""
    plan = search.plan
    for kind in range(plan.type_count if plan.used < search.evaluator.fleet else 0):
        if plan.first_idle[kind] != ABSENT:
            push(search.candidate_routes, plan.first_idle[kind])


@kernel
def make(search: Search, route: Route, move: Move) -> None:
    """Make a move within one route, and note the nodes at its seams for another look."""
    _touch_seams(search, route, route, move)
    rewrite_counted(search, route, route.draft, move.head, draft(route, route, move, move.head))


@kernel
def make_between(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> None:
    """Make two moves that each take their segments from the other's route."""
    _touch_seams(search, one, other, move)
    _touch_seams(search, other, one, counterpart)
    rewrite_both(search, one, move, other, counterpart)


@kernel
def rewrite_both(search: Search, one: Route, move: Move, other: Route, counterpart: Move) -> None:
    count, other_count = draft(one, other, move, move.head), draft(other, one, counterpart, counterpart.head)
    rewrite_counted(search, one, one.draft, move.head, count)
    rewrite_counted(search, other, other.draft, counterpart.head, other_count)


@kernel
def rewrite_counted(search: Search, route: Route, nodes: Ints, kept: int, count: int) -> None:
    rewrite(search.problem, search.plan, route, nodes, kept, count)
    search.other_work += 8 + (count - kept) // (STOPS_PER_WORK if search.problem.plain else 1)


@kernel
def restore(search: Search, route: Route) -> None:
    """Go back to the route that was last accepted."""
    if route.changed:
        rewrite_counted(search, route, route.accepted, route.unchanged, route.accepted_count)
        route.unchanged, route.changed = route.count, False


@kernel
def restore_plan(search: Search) -> None:
    """Go back to the plan that was last accepted."""
    changed = search.plan.changed
    for index in range(changed.count):
        restore(search, search.plan.routes[changed.nodes[index]])
    clear(changed)


@kernel
def accept_plan(plan: Plan) -> None:
    while plan.changed.count:
        route = plan.routes[pop(plan.changed)]
        for position in range(route.unchanged, route.count + 2 if route.changed else 0):
            route.accepted[position] = route.node[position]
        route.accepted_count, route.unchanged, route.changed = route.count, route.count, False


@kernel
def touch(search: Search, node: int) -> None:
    if search.plan.size == 1 or is_customer(search, node):  # a team's depot is on no one route
        push(search.to_reorder, node)
        push(search.to_select, node)


@kernel
def _touch_seams(search: Search, route: Route, source: Route, move: Move) -> None:
    touch(search, route.node[move.head])
    touch(search, route.node[move.tail])
    if move.tail > move.head + 1:
        push(search.to_select, route.node[move.head + 1])  # it may be dropped, and fit elsewhere
    _touch_ends(search, source, move.first)
    _touch_ends(search, source, move.second)
    _touch_ends(search, source, move.third)


@kernel
def _touch_ends(search: Search, source: Route, segment: Segment) -> None:
    if segment.kind != EMPTY:
        touch(search, first_node(source, segment))
        touch(search, last_node(source, segment))
