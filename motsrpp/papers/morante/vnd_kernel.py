"""The three neighbourhoods of Morante-González et al. (2023), which accept only dominating moves."""

from motsrpp.kernels.routes.move_evaluation import cost_after, statistics_after
from motsrpp.kernels.routes.moves import Move, apply, first_node, reverse, splice, swap
from motsrpp.kernels.routes.plan import Figures, figures_of, figures_with, is_feasible_with, is_served
from motsrpp.kernels.routes.problem import distance
from motsrpp.kernels.routes.route import Route, cost_of
from motsrpp.kernels.routes.screening import admits
from motsrpp.kernels.runtime.marks import inlined, kernel, specialised
from motsrpp.kernels.runtime.structs import Case, Floats, Struct
from motsrpp.kernels.scoring.local_archive import LocalArchive, is_full, keys_of, offer_move
from motsrpp.kernels.search import Search

NEIGHBOURHOODS = ("2opt", "swap", "replace")
TWO_OPT, SWAP, REPLACE = range(3)
# A loss must be far smaller than a gain to be taken for rounding, or a descent could circle.
EQUAL_WITHIN, BETTER_BY = 1e-13, 1e-11


class Scan(Struct):
    """A round trip through one neighbourhood: a row for each stop, a column for each neighbour."""

    route: Route
    neighbourhood: int
    row: int
    column: int
    quiet_rows: int  # finished since the last improvement
    improved: bool
    moves_left: int
    keep_all: bool
    cost_is_objective: bool
    narrowed: bool
    radius: Floats  # when narrowed, how far each node's neighbours may be


@specialised(Case.PLAINEST)
def scan_neighbourhood(search: Search, scan: Scan) -> bool:
    """Make each dominating move when it is met, until there is none. False if an archive filled up."""
    count = scan.route.count
    while scan.quiet_rows < count and not search.halt.requested:
        if scan.neighbourhood == TWO_OPT:
            finished = _scan_row(search, scan, TWO_OPT)
        elif scan.neighbourhood == SWAP:
            finished = _scan_row(search, scan, SWAP)
        else:
            finished = _scan_row(search, scan, REPLACE)
        if not finished:
            return False
        scan.quiet_rows += 1
        scan.row, scan.column = scan.row % count + 1, 0
    return True


@inlined
def _scan_row(search: Search, scan: Scan, neighbourhood: int) -> bool:
    problem, route, row = search.problem, scan.route, scan.row
    replacing = neighbourhood == REPLACE
    first = max(scan.column, 1 if replacing else row + 1)
    last = problem.size if replacing else route.count
    evaluations = 0
    for column in range(first, last + 1):
        if replacing and (is_served(search.plan, column) or problem.priority[route.node[row]]):
            continue
        neighbour, move = column if replacing else route.node[column], _move(neighbourhood, row, column)
        if scan.narrowed and distance(problem, route.node[row], neighbour) > scan.radius[route.node[row]]:
            continue
        if replacing and not admits(problem, route, route, move):
            continue
        evaluations += 1
        if scan.keep_all and not _keep(search, scan, move, column):
            return False
        if not scan.cost_is_objective or not _lengthens(search, route, move, neighbourhood):
            _make_if_dominating(search, scan, move)
    search.evaluations += evaluations
    return True


@inlined
def _lengthens(search: Search, route: Route, move: Move, neighbourhood: int) -> bool:
    """Most moves do, and for most of those the first new leg is longer than all the legs removed."""
    problem, cost, head, tail = search.problem, route.cost, move.head, move.tail
    removed = cost[head + 1] - cost[head] + cost[tail] - cost[tail - 1]
    if neighbourhood == SWAP:
        removed += cost[head + 2] - cost[head + 1] + cost[tail - 1] - cost[tail - 2]
    rounding = EQUAL_WITHIN * cost_of(route)
    if (
        problem.symmetric
        and distance(problem, route.node[head], first_node(route, move.first)) > removed + rounding
    ):
        return True
    return cost_after(problem, route, route, move) > cost_of(route) + rounding


@inlined
def _move(neighbourhood: int, row: int, column: int) -> Move:
    if neighbourhood == TWO_OPT:
        return reverse(row, column)
    return swap(row, column) if neighbourhood == SWAP else splice(row - 1, column, row + 1)


@kernel
def _keep(search: Search, scan: Scan, move: Move, column: int) -> bool:
    if is_full(search.archives):
        scan.column = column
        return False
    offer_move(search.archives, search.problem, search.plan, scan.route, move)
    return True


@kernel
def _make_if_dominating(search: Search, scan: Scan, move: Move) -> None:
    problem, plan, route = search.problem, search.plan, scan.route
    if scan.moves_left == 0:
        return
    stats = statistics_after(problem, route, route, move)
    after = figures_with(problem, plan, route, stats)
    if is_feasible_with(problem, plan, route, stats) and _dominates(
        search.archives.front, after, figures_of(problem, plan)
    ):
        apply(problem, plan, route, move)
        scan.improved = True
        scan.moves_left -= 1
        scan.quiet_rows = -1  # this row has changed, so it needs a whole visit again


@kernel
def _dominates(objectives: LocalArchive, one: Figures, other: Figures) -> bool:
    mine, theirs = keys_of(objectives, one), keys_of(objectives, other)
    better = False
    for key in range(3):
        if mine[key] > theirs[key] + EQUAL_WITHIN * abs(theirs[key]):
            return False
        better |= mine[key] < theirs[key] - BETTER_BY * (1 + abs(theirs[key]))
    return better
