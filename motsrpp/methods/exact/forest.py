"""The forest bound of Dewilde et al. (2013), section 3.3, widened to teams and windows.

The legs that lead to k customers form a forest, so the i-th shortest is no shorter than the i-th edge of
a minimum spanning tree; at best, the shortest legs are those that most customers wait for.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from motsrpp.kernels.routes.problem import Problem
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.methods.engine.scope import check_features
from motsrpp.model.features import ADDITIVE, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.size_limits import MAX_MATRIX_NODES
from motsrpp.model.travel import Floats

# The rules that only forbid plans or delay visits. The others weigh waiting, or shorten service.
FEATURES = (ADDITIVE - {Feature.DUE, Feature.BEST_EFFORT}) | {
    Feature.LATE_START,
    Feature.WINDOWS,
    Feature.BREAK,
    Feature.FINISH,
    Feature.FLEXIBLE_START,
}
BOUNDED = ("revenue", "latency", "risk")
MOST_SPANNED = MAX_MATRIX_NODES  # customers; above, there is no matrix, and n² steps would be slow


def forest_floors(instance: Instance, problem: Problem, objective: str) -> Floats:
    """For 1, 2, ... customers served: a value that no plan is below, signed so that less is better.

    Limits and a break are left out, as they can only make a plan worse. Risk is at least latency.
    """
    check_features(instance, "the forest bound", FEATURES)
    customers, team = slice(1, instance.size + 1), len(instance.vehicle_types)
    services = np.concatenate([np.zeros(team), np.sort(problem.service[customers])])[: instance.size]
    begin = min(vehicle.begin for vehicle in instance.vehicle_types)
    starts = _least_waiting(_tree_edges(instance, problem) + services, team)
    starts += begin * np.arange(1, instance.size + 1)
    profit, required = problem.profit[customers] * (objective == "revenue"), problem.priority[customers] > 0
    # Waiting counts from a window's opening, and is never negative.
    return np.maximum(starts - _most(profit + problem.opens[customers], required), -_most(profit, required))


def _least_waiting(steps: Floats, team: int) -> Floats:
    """The sum of the first k start times, if the ascending `steps` are dealt out to the team in turn."""
    rounds = np.pad(steps, (0, -len(steps) % team)).reshape(-1, team)
    # One more customer makes every team-th step count once more.
    return rounds.cumsum(axis=0).ravel()[: len(steps)].cumsum()


def _most(values: Floats, required: NDArray[np.bool_]) -> Floats:
    """The largest sum of k values that include the required ones."""
    sums = values[np.lexsort((-values, ~required))].cumsum()
    sums[: max(0, int(required.sum()) - 1)] = -math.inf
    return sums


def _tree_edges(instance: Instance, problem: Problem) -> Floats:
    """The ascending travel times in a minimum spanning tree. All starting places count as one node."""
    customers = np.arange(1, instance.size + 1)
    starts = {vehicle.first_node for vehicle in instance.vehicle_types}
    from_start = np.min([instance.travel_time(start, customers) for start in starts], axis=0)
    if instance.size <= MOST_SPANNED:
        return np.sort(_prim(instance, customers, from_start))
    return _kruskal(*_near_edges(instance, problem, from_start), instance.size)


def _prim(instance: Instance, outside: np.ndarray, reach: Floats) -> list[float]:
    """O(n²) time and O(n) memory. An edge is as short as the quicker of its two directions."""
    edges = []
    while len(outside):
        nearest = reach.argmin()
        edges.append(reach[nearest])
        node, outside, reach = outside[nearest], np.delete(outside, nearest), np.delete(reach, nearest)
        reach = np.minimum(reach, instance.travel_time(node, outside))
        if instance.travel.matrices:
            reach = np.minimum(reach, instance.travel_time(outside, node))
    return edges


def _near_edges(
    instance: Instance, problem: Problem, from_start: Floats
) -> tuple[np.ndarray, np.ndarray, Floats]:
    """A sparse graph whose tree is nowhere longer than that of all edges, as two ends and a time.

    It has each customer's neighbours. Any other edge is as long as the reach of both its ends' neighbours,
    so an edge of just that reach, from each customer to the one that reaches least far, stands for them.
    """
    add_neighbours(problem, instance)
    size = instance.size
    customers, near = (
        np.arange(1, size + 1),
        problem.neighbours.reshape(-1, problem.neighbour_count)[1 : size + 1],
    )
    is_customer = (near >= 1) & (near <= size)
    origins = np.broadcast_to(customers[:, None], near.shape)
    near = np.where(is_customer, near, origins)
    reach = _beyond(instance, origins, near).max(axis=1)
    hub = np.full(size, customers[reach.argmin()])
    origins, near = origins[is_customer], near[is_customer]
    return (
        np.concatenate([origins, customers, customers]),
        np.concatenate([near, hub, np.zeros_like(hub)]),
        np.concatenate([instance.travel_time(origins, near), reach, from_start]),
    )


def _beyond(instance: Instance, origins: np.ndarray, targets: np.ndarray) -> Floats:
    """The least time to any place that is as far as a target in a straight line, which ranks neighbours."""
    travel, points = instance.travel, instance.points
    if travel.metric in ("manhattan", "maximum"):
        shrink = math.sqrt(points.shape[1]) if travel.metric == "maximum" else 1
        travel, points = replace(travel, metric="euclidean"), points / shrink
    return travel.between(points[origins], points[targets]) * travel.pace


def _kruskal(origins: np.ndarray, targets: np.ndarray, times: Floats, size: int) -> Floats:
    leader = list(range(size + 1))

    def root(node: int) -> int:
        while leader[node] != node:
            leader[node] = node = leader[leader[node]]
        return node

    taken: list[int] = []
    for block in np.array_split(np.argsort(times, kind="stable"), len(times) // size):
        for edge, one, other in zip(
            block.tolist(), origins[block].tolist(), targets[block].tolist(), strict=True
        ):
            if (one := root(one)) != (other := root(other)):
                leader[one] = other
                taken.append(edge)
    return times[taken]
