"""The layered network behind the models of Dewilde et al. (2013) and Bruni et al. (2020).

An arc at level r leads to a customer who is r-th from the end of a route, so r customers wait for it, and
every figure is a sum over the arcs in use. In Bruni's model a route may set out at any level. Dewilde's
model for k customers has one route that sets out at level k: its position l is the level k + 1 - l.
"""

import math
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import FIGURES
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.methods.engine.archive import COST, DURATION, LATENCY, PROFIT, RISK, VEHICLES
from motsrpp.methods.engine.encoding import leg_times
from motsrpp.methods.engine.plans import Flat, joined_routes, routes_in
from motsrpp.model.travel import Floats


class Arcs(NamedTuple):
    """Each arc's ends, in the kernels' nodes, its level, and what it adds to the Figures."""

    origin: np.ndarray
    target: np.ndarray
    level: np.ndarray
    figures: Floats

    def subset(self, kept: np.ndarray) -> "Arcs":
        return Arcs(*(column[kept] for column in self))


class Rows(NamedTuple):
    """Constraints: each entry's row, arc and coefficient, and each row's limits."""

    row: np.ndarray
    arc: np.ndarray
    value: Floats
    lower: Floats
    upper: Floats


def all_arcs(problem: Problem, route: Route) -> Arcs:
    """Every arc that a technician like that of `route` may take."""
    nodes, levels = problem.size + 1, route.vehicle.max_jobs
    origin, target, level = np.mgrid[:nodes, 1:nodes, 1 : levels + 1].reshape(3, -1)
    able = route.vehicle.charges < math.inf
    kept = (origin != target) & able[origin] & able[target] & ((origin == 0) | (level < levels))
    origin, target, level = origin[kept], target[kept], level[kept]
    costs, times = problem.costs.reshape(problem.width, -1), leg_times(problem)
    figures = np.zeros((len(level), FIGURES))
    for figure, table in ((COST, costs), (DURATION, times)):
        figures[:, figure] = table[origin, target] + (level == 1) * table[target, route.vehicle.end]
    figures[:, LATENCY] = figures[:, RISK] = level * times[origin, target] + route.vehicle.begin
    figures[:, PROFIT], figures[:, VEHICLES] = problem.profit[target], origin == 0
    return Arcs(origin, target, level, figures)


def serving(arcs: Arcs, count: int) -> Arcs:
    """The arcs of Dewilde's model for `count` customers."""
    return arcs.subset(np.where(arcs.origin == 0, arcs.level == count, arcs.level < count))


def constraints(arcs: Arcs, problem: Problem, route: Route, team: int) -> Rows:
    """The papers' constraints, then the instance's limits. A shift or capacity needs a team of one."""
    every, size = np.arange(len(arcs.level)), problem.size
    visits = Rows(arcs.target - 1, every, np.ones(len(every)), problem.priority[1 : size + 1], np.ones(size))
    # Whoever is reached at a level above the first is left at the level below.
    reached, left = every[arcs.level > 1], every[arcs.origin > 0]
    copies = np.concatenate(
        [
            arcs.level[reached] * (size + 1) + arcs.target[reached],
            (arcs.level[left] + 1) * (size + 1) + arcs.origin[left],
        ]
    )
    distinct, row = np.unique(copies, return_inverse=True)
    signs, zeros = np.repeat([1.0, -1.0], [len(reached), len(left)]), np.zeros(len(distinct))
    flow = Rows(row, np.concatenate([reached, left]), signs, zeros, zeros)
    limits = (
        (arcs.figures[:, COST], problem.max_cost),
        (arcs.figures[:, DURATION], route.vehicle.shift),
        (problem.demand[arcs.target], route.vehicle.capacity),
    )
    # HiGHS's tolerances are absolute, so each limit is its own unit. An arc that passes it alone counts 2.
    shares = [
        np.where(values > limit, 2, values / (limit or 1)) for values, limit in limits if limit < math.inf
    ]
    routes = _total(arcs.figures[:, VEHICLES], 1, team)
    return _stacked([visits, flow, routes, *(_total(values, 0, 1) for values in shares)])


def _total(values: Floats, lower: float, upper: float) -> Rows:
    used = np.flatnonzero(values)
    return Rows(np.zeros_like(used), used, values[used], np.array([lower]), np.array([upper]))


def _stacked(parts: list[Rows]) -> Rows:
    offsets = np.cumsum([0, *(len(part.lower) for part in parts[:-1])])
    moved = [part._replace(row=part.row + offset) for part, offset in zip(parts, offsets, strict=True)]
    return Rows(*map(np.concatenate, zip(*moved, strict=True)))


def plan_along(arcs: Arcs) -> Flat:
    """The plan that uses just `arcs`."""
    following = dict(zip(arcs.origin.tolist(), arcs.target.tolist(), strict=True))
    routes = [[first] for first in arcs.target[arcs.origin == 0].tolist()]
    for route in routes:
        while route[-1] in following:
            route.append(following[route[-1]])
    return joined_routes([np.array(route) for route in routes])


def used_by(arcs: Arcs, plan: Flat) -> np.ndarray:
    """Which of `arcs` are on `plan`."""
    before, level = np.zeros((2, max(plan.max(), arcs.target.max()) + 1), dtype=np.int64)
    for route in routes_in(plan):
        before[route[1:]], level[route] = route[:-1], np.arange(len(route), 0, -1)
    return (arcs.origin == before[arcs.target]) & (arcs.level == level[arcs.target])
