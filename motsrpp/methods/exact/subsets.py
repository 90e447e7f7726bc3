"""The complete front of one technician, by dynamic programming over subsets."""

import math
from functools import partial

import numpy as np

from motsrpp.kernels.exact.labels import Label, Table, keep
from motsrpp.kernels.exact.subsets import solve_subsets
from motsrpp.methods.engine import scope
from motsrpp.methods.engine.archive import Found
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import EMPTY_PLAN
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.dominance import views
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded

FEATURES = frozenset(
    {
        *(Feature.LATE_START, Feature.REQUIRED, Feature.WINDOWS, Feature.BREAK, Feature.SHIFT),
        *(
            Feature.COST_LIMIT,
            Feature.CAPACITY,
            Feature.JOB_LIMIT,
            Feature.SKILLS,
            Feature.PINS,
            Feature.JOB_DATES,
        ),
    }
)
MOST_CUSTOMERS = 24
# By the number of keys in a label: the customers that are accepted where a route may serve them all.
MOST_UNLIMITED = {1: 22, 2: 20, 3: 19, 4: 18}
TABLE_BYTES = 2 * 2**30
SLICES = 100  # for the progress bar


def refusal(instance: Instance) -> str | None:
    """Why the method cannot take `instance`, if it cannot."""
    if len(instance.vehicle_types) > 1:
        return "does not handle a team"
    if beyond := scope.refusal(instance, FEATURES):
        return beyond
    size, most = instance.size, MOST_UNLIMITED[_keys_needed(instance).count(True)]
    if size > MOST_CUSTOMERS or _states(size, _most_stops(instance)) > _states(most, most):
        return f"takes {most} customers of this kind, or {MOST_CUSTOMERS} if limits keep routes short"
    return None


def add_best_routes(context: SolverContext) -> bool:
    """Add the exact front to the archive. False if a halt or the table's end cut that short."""
    subsets = 1 << context.instance.size

    def task(workspace: Workspace) -> tuple[Found, bool]:
        workspace.begin(EMPTY_PLAN, context.archive.known)
        table = _new_table(workspace)
        for stop in np.linspace(0, subsets, SLICES + 1).astype(int).tolist():
            workspace.finish(partial(solve_subsets, workspace.search, table, stop))
            context.share_done = table.traced / subsets
            if table.traced < stop:
                break
        return workspace.collect(), table.traced == subsets

    ((found, complete),) = context.run([task])
    context.archive.add([found])
    return complete


def _idles(instance: Instance) -> bool:
    return instance.has_windows or instance.has_breaks


def _keys_needed(instance: Instance) -> Label:
    """Which keys bear on a figure of the front, or on a rule."""
    figures = {name for view in views(instance) for name in view}
    needed = Label(
        cost="cost" in figures or instance.max_cost is not None,
        clock="duration" in figures or instance.vehicle_types[0].shift is not None or _idles(instance),
        latency=not figures.isdisjoint(("latency", "revenue", "risk")),
        variance="risk" in figures and bool(instance.gamma),
        break_pending=instance.has_breaks,
    )
    return needed if any(needed) else needed._replace(cost=True)  # any order would do: take the shortest


def _most_stops(instance: Instance) -> int:
    """No route is longer, even if each customer is reached by its shortest leg."""
    nodes, customers = np.arange(len(instance.nodes))[:, None], np.arange(1, instance.size + 1)
    costs, times = (
        np.where(nodes == customers, math.inf, legs(nodes, customers)).min(axis=0)
        for legs in (instance.distance, instance.travel_time)
    )
    limits = (
        (costs, instance.max_cost),
        (times + [site.service for site in instance.customers], instance.vehicle_types[0].shift),
        ([site.demand for site in instance.customers], instance.vehicle_types[0].capacity),
        (np.ones(instance.size), instance.vehicle_types[0].max_jobs or instance.size),
    )
    return min(
        int((np.sort(needs).cumsum() <= padded(limit)).sum()) for needs, limit in limits if limit is not None
    )


def _states(size: int, most_stops: int) -> int:
    """The pairs of a subset and its last customer."""
    return sum(math.comb(size, stops) * stops for stops in range(most_stops + 1))


def _new_table(workspace: Workspace) -> Table:
    """A table that holds the empty subset. Rows take memory only once they are written."""
    instance, route = workspace.instance, workspace.plan.routes[0]
    size, needed, forward = instance.size, np.array(_keys_needed(instance)), _idles(instance)
    width = 1 + int(needed.sum())
    table = Table(problem=workspace.problem, route=route, forward=forward, width=width, filled=1, traced=1)
    # Each order of each subset, with the break on any leg or none, and as much again to spare.
    table.room = min(TABLE_BYTES // (8 * width), 6 * math.factorial(size + 1))
    table.assign(column=needed * needed.cumsum(), rows=np.empty(table.room * width))
    table.first_row = np.zeros((1 << size) + 1, dtype=np.int64)
    table.assign(trail=np.zeros(size + 1), tried=np.zeros(size + 1))
    origin, table.trail[0] = (0, route.vehicle.end) if forward else (route.vehicle.end, 0)
    keep(table, 0, origin, Label(0, route.vehicle.begin, 0, 0, route.vehicle.break_closes < math.inf))
    table.first_row[1] = table.count
    return table
