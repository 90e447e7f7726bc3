"""Keeps the non-dominated plans that one task meets.

A local archive starts from the points already known, sorted by their first key. It stores only the plans
of new points, in a fixed number of slots; a task that runs out of slots returns to have them emptied.
"""

from typing import NamedTuple

from motsrpp.kernels.routes.move_evaluation import statistics_after
from motsrpp.kernels.routes.moves import Move, draft
from motsrpp.kernels.routes.plan import (
    FIGURES,
    Figures,
    Plan,
    figures_of,
    figures_with,
    flatten,
    is_feasible_with,
    weighted,
)
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.sums import statistics_along
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct

KEYS = 4
ROW = KEYS + 1  # a point's keys, then its slot
KNOWN = -1  # the slot of a point whose plan is held elsewhere
NOISE = 1e-12  # keys that differ by less are equal


class Keys(NamedTuple):
    """Up to three objectives to minimise, and what decides between equal points."""

    first: float
    second: float
    third: float
    tie: float


BEST_KEYS = Keys(*[-1e300] * KEYS)


class LocalArchive(Struct):
    active: bool
    weights: Floats  # KEYS rows of FIGURES: each key as a sum of figures
    rows: Floats
    count: int
    last_dominator: int
    free: Ints
    free_count: int
    width: int
    plans: Ints  # `width` numbers a slot: a flat plan's length, then the plan
    figures: Floats


class LocalArchives(Struct):
    """A local archive for each view of a front."""

    front: LocalArchive
    staircase: LocalArchive
    priority: float  # of every plan in them: no figure makes up for a required or due job


@inlined
def is_full(archives: LocalArchives) -> bool:
    return archives.front.free_count == 0 or archives.staircase.free_count == 0


@kernel
def offer_plan(archives: LocalArchives, problem: Problem, plan: Plan) -> None:
    """Keep the feasible `plan` if it is not dominated."""
    first = plan.routes[0]
    _keep(archives, figures_of(problem, plan), plan, first, first.node, first.count)


@kernel
def offer_move(archives: LocalArchives, problem: Problem, plan: Plan, route: Route, move: Move) -> None:
    """Keep the plan that a move within `route` would give, if it is feasible and not dominated."""
    stats = statistics_after(problem, route, route, move)
    if not is_feasible_with(problem, plan, route, stats):
        return
    figures = figures_with(problem, plan, route, stats)
    if is_wanted(archives, figures):
        # A move's price is a difference of sums: good enough to reject by, but not to publish.
        stats = statistics_along(problem, route, route.draft, draft(route, route, move, 0))
        if is_feasible_with(problem, plan, route, stats):
            _keep(
                archives,
                figures_with(problem, plan, route, stats),
                plan,
                route,
                route.draft,
                int(stats.stops),
            )


@kernel
def _keep(
    archives: LocalArchives, figures: Figures, plan: Plan, changed: Route, nodes: Ints, count: int
) -> None:
    if figures.priority < archives.priority:
        return
    for archive in (archives.front, archives.staircase):
        if archive.active and figures.priority > archives.priority:
            _remove_covered(archive, BEST_KEYS)
        if is_new(archive, figures):
            _store(archive, figures, plan, changed, nodes, count)
    archives.priority = figures.priority


@kernel
def is_wanted(archives: LocalArchives, figures: Figures) -> bool:
    """Whether a feasible plan with these figures would be kept."""
    if figures.priority != archives.priority:
        return figures.priority > archives.priority
    return is_new(archives.front, figures) or is_new(archives.staircase, figures)


@kernel
def keys_of(archive: LocalArchive, figures: Figures) -> Keys:
    weights = archive.weights
    first, second = weighted(weights, 0, figures), weighted(weights, 1, figures)
    return Keys(first, second, weighted(weights, 2, figures), weighted(weights, 3, figures))


@inlined
def _loosened(keys: Keys, noise: float) -> Keys:
    first, second, third, tie = keys
    return Keys(
        first + noise * abs(first),
        second + noise * abs(second),
        third + noise * abs(third),
        tie + noise * abs(tie),
    )


@inlined
def _row(archive: LocalArchive, index: int) -> Keys:
    rows, at = archive.rows, ROW * index
    return Keys(rows[at], rows[at + 1], rows[at + 2], rows[at + 3])


@inlined
def _covers(one: Keys, other: Keys) -> bool:
    return one.second <= other.second and one.third <= other.third and one.first <= other.first


@kernel
def _rows_up_to(archive: LocalArchive, first_key: float) -> int:
    """How many rows have a first key of at most `first_key`."""
    low, high = 0, archive.count
    while low < high:
        middle = (low + high) >> 1
        if archive.rows[ROW * middle] <= first_key:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def is_new(archive: LocalArchive, figures: Figures) -> bool:
    if not archive.active or archive.free_count == 0:
        return False
    keys = keys_of(archive, figures)
    upper, lower = _loosened(keys, NOISE), _loosened(keys, -NOISE)
    # Plans met in a row are alike, and so are the points that dominate them.
    if archive.last_dominator < archive.count and _covers(_row(archive, archive.last_dominator), lower):
        row = _row(archive, archive.last_dominator)
        if not _covers(lower, row):
            return False
    for index in range(_rows_up_to(archive, upper.first) - 1, -1, -1):
        row = _row(archive, index)
        if _covers(row, upper) and not (_covers(lower, row) and upper.tie < row.tie):
            archive.last_dominator = index
            return False
    return True


@kernel
def _store(
    archive: LocalArchive, figures: Figures, plan: Plan, changed: Route, nodes: Ints, count: int
) -> None:
    keys = keys_of(archive, figures)
    _remove_covered(archive, _loosened(keys, -NOISE))
    archive.free_count -= 1
    slot = archive.free[archive.free_count]
    archive.plans[slot * archive.width] = flatten(
        plan, changed, nodes, count, archive.plans, slot * archive.width + 1
    )
    rows, at = archive.rows, ROW * _rows_up_to(archive, keys.first)
    for index in range(ROW * archive.count - 1, at - 1, -1):
        rows[index + ROW] = rows[index]
    for index in range(KEYS):
        rows[at + index] = keys[index]
    for index in range(FIGURES):
        archive.figures[FIGURES * slot + index] = figures[index]
    rows[at + KEYS] = slot
    archive.count += 1


@kernel
def _remove_covered(archive: LocalArchive, keys: Keys) -> None:
    rows = archive.rows
    kept = _rows_up_to(archive, keys.first - NOISE * abs(keys.first) - NOISE)
    for index in range(kept, archive.count):
        if not _covers(keys, _row(archive, index)):
            if kept < index:
                for column in range(ROW):
                    rows[ROW * kept + column] = rows[ROW * index + column]
            kept += 1
        elif rows[ROW * index + KEYS] != KNOWN:
            archive.free[archive.free_count] = int(rows[ROW * index + KEYS])
            archive.free_count += 1
    archive.count = kept
