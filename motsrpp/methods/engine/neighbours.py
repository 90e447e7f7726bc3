"""The few other nodes that the search tries each node next to."""

import numpy as np

from motsrpp.kernels.nearest import Sweep, find_nearest
from motsrpp.kernels.routes.problem import Problem
from motsrpp.methods.engine.encoding import kernel_nodes, places_in_space, row_blocks, smallest_in_rows
from motsrpp.methods.engine.insertion_candidates import add_insertion_candidates
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

NEIGHBOUR_COUNT, ADJACENT_COUNT = 16, 100
UNSERVED_TRIED = 4
SWEEP_SLICE = 2000


def add_neighbours(problem: Problem, instance: Instance) -> None:
    """Give each node of `problem` its neighbours and its insertion candidates."""
    problem.neighbour_count = min(NEIGHBOUR_COUNT, problem.size + 1)
    problem.neighbours = _from_table(problem, instance) if problem.dense else _from_sweep(problem, instance)
    problem.assign(
        insertion_candidates=problem.neighbours,
        candidate_count=problem.neighbour_count,
        unserved_tried=UNSERVED_TRIED,
    )
    if problem.dense and (problem.service.any() or instance.has_windows):
        add_insertion_candidates(problem, instance)


def add_adjacent(problem: Problem) -> None:
    """Give each customer its nearest customers. Without a table, they are among its neighbours."""
    nodes, customers = np.arange(problem.size + 1), slice(1, problem.size + 1)
    if problem.dense:
        count, found = min(ADJACENT_COUNT, problem.size), []
        costs, into = (table.reshape(problem.width, -1) for table in (problem.costs, problem.costs_into))
        for rows in row_blocks(nodes):
            lengths = np.where(nodes[1:] == rows[:, None], -1, costs[rows, customers] + into[rows, customers])
            found.append(1 + smallest_in_rows(lengths, count, lengths))
        adjacent = np.concatenate(found)
    else:
        near = problem.neighbours.reshape(problem.width, -1)[nodes]
        adjacent = np.column_stack(
            [nodes, np.where((near >= 1) & (near <= problem.size), near, nodes[:, None])]
        )
    problem.assign(adjacent=adjacent, adjacent_count=adjacent.shape[1])


def _from_table(problem: Problem, instance: Instance) -> np.ndarray:
    width = problem.width
    costs, points = problem.costs.reshape(width, width), instance.points[kernel_nodes(instance)]
    found = []
    for rows in row_blocks(np.arange(width)):
        within = np.arange(len(rows))
        lengths = costs[rows] if problem.symmetric else np.minimum(costs[rows], costs[:, rows].T)
        lengths[within, rows] = np.inf
        lengths[:, problem.size + 2 :] = np.inf  # a team's many depots would crowd the customers out
        ranking = lengths.copy()
        # In a cluster the nearest are all members; one from each quadrant links the clusters.
        for quadrant in _quadrants(points, rows) if problem.neighbour_count == NEIGHBOUR_COUNT else ():
            nearest = np.where(quadrant, lengths, np.inf).argmin(axis=1)
            real = quadrant[within, nearest] & (lengths[within, nearest] < np.inf)
            ranking[within[real], nearest[real]] = -1
        found.append(smallest_in_rows(ranking, problem.neighbour_count, lengths))
    return np.concatenate(found)


def _quadrants(points: Floats, rows: np.ndarray) -> list[np.ndarray]:
    if not points.size:
        return []
    right, above = (points[:, axis] > points[rows, axis, None] for axis in (0, 1))
    left, below = (points[:, axis] < points[rows, axis, None] for axis in (0, 1))
    return [right & ~below, above & ~right, left & ~above, below & ~left]


def _from_sweep(problem: Problem, instance: Instance) -> np.ndarray:
    points = places_in_space(problem)
    points = points[:, np.argsort(-points.std(axis=0), kind="stable")]
    order = np.lexsort(points.T[::-1])
    x, y, z = points[order].T
    count, neighbour_count = len(order), problem.neighbour_count
    sweep = Sweep(
        count=count,
        x=x,
        y=y,
        z=z,
        neighbour_count=neighbour_count,
        nearest=np.zeros(count * neighbour_count),
        squares=np.zeros(neighbour_count),
    )
    for first in range(0, count, SWEEP_SLICE):
        find_nearest(sweep, first, min(first + SWEEP_SLICE, count))
    chosen = np.empty((count, neighbour_count), dtype=np.int64)
    chosen[order] = order[sweep.nearest.reshape(count, neighbour_count)]
    nodes = kernel_nodes(instance)
    lengths = instance.distance(nodes[:, None], nodes[chosen])
    return np.take_along_axis(chosen, np.argsort(lengths, axis=1, kind="stable"), axis=1)
