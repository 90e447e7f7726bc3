"""A k-d tree of the customers not yet chosen, which bounds the least distance for each unit of profit."""

import math

import numpy as np

from motsrpp.kernels.routes.problem import AXES, EUCLIDEAN, GEO, Problem, in_space, rounded
from motsrpp.kernels.runtime.marks import kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.model.travel import EARTH_RADIUS_KM

LEAF = 8  # customers
EMPTY = -1.0  # the richest profit of a branch that has nobody left


class ProfitTree(Struct):
    """Branch b has the children 2b and 2b + 1. The root is 1, and the leaves start at `first_leaf`."""

    first_leaf: int
    customers: Ints  # LEAF for each leaf; 0 where there is none, or none any more
    slot: Ints  # of each customer there
    places: Floats  # of each node, in space
    low: Floats  # each branch's box
    high: Floats
    richest: Floats
    stack: Ints


def new_tree(problem: Problem, places: Floats) -> ProfitTree:
    """`places` has a row of AXES numbers for each node; on a globe, they lie on the unit sphere."""
    levels = max(0, math.ceil(math.log2(problem.size / LEAF)))
    order = np.minimum(np.arange(1, (LEAF << levels) + 1), problem.size)  # the last one fills the room
    for level in range(levels):
        branches = order.reshape(1 << level, -1)
        points = places[branches]
        widest = np.take_along_axis(points, np.ptp(points, axis=1).argmax(axis=1)[:, None, None], axis=2)
        order = np.take_along_axis(branches, widest[..., 0].argsort(axis=1, kind="stable"), axis=1).ravel()
    slot = np.zeros(problem.size + 1, dtype=np.int64)
    slot[order] = np.arange(len(order))
    customers = np.where(slot[order] == np.arange(len(order)), order, 0)
    tree = ProfitTree(first_leaf=1 << levels, customers=customers, slot=slot, places=places)
    tree.assign(low=_by_branch(places[order], np.minimum), high=_by_branch(places[order], np.maximum))
    tree.richest = _by_branch(np.where(customers, problem.profit[order], EMPTY)[:, None], np.maximum)
    tree.stack = np.zeros(levels + 2, dtype=np.int64)
    return tree


def _by_branch(values: Floats, combine: np.ufunc) -> Floats:
    levels = [combine.reduce(values.reshape(-1, LEAF, values.shape[1]), axis=1)]
    while len(levels[0]) > 1:
        levels.insert(0, combine(levels[0][::2], levels[0][1::2]))
    return np.concatenate([levels[0], *levels])


@kernel
def remove(problem: Problem, tree: ProfitTree, customer: int) -> None:
    leaf = tree.slot[customer] // LEAF
    tree.customers[tree.slot[customer]] = 0
    richest, branch = EMPTY, tree.first_leaf + leaf
    for slot in range(leaf * LEAF, (leaf + 1) * LEAF):
        richest = max(richest, problem.profit[tree.customers[slot]] if tree.customers[slot] else EMPTY)
    while branch:
        tree.richest[branch] = richest
        richest, branch = max(richest, tree.richest[branch ^ 1]), branch >> 1


@kernel
def least_ratio(problem: Problem, tree: ProfitTree, branch: int, here: int, paying: bool) -> float:
    """No customer of `branch` is nearer to `here`, for each unit of profit if `paying`."""
    if tree.richest[branch] == EMPTY or (paying and tree.richest[branch] == 0):
        return math.inf
    x, y, z = _gap(tree, branch, here, 0), _gap(tree, branch, here, 1), _gap(tree, branch, here, 2)
    if problem.metric >= GEO:  # a chord is shorter than its arc
        length = EARTH_RADIUS_KM * max(0.0, in_space(EUCLIDEAN, x, y, z) - 1e-12)
    else:
        length = in_space(problem.metric, x, y, z)
    return min(rounded(problem, length) / (tree.richest[branch] if paying else 1.0), 1e300)


@kernel
def _gap(tree: ProfitTree, branch: int, here: int, axis: int) -> float:
    place = tree.places[AXES * here + axis]
    return max(0.0, tree.low[AXES * branch + axis] - place, place - tree.high[AXES * branch + axis])
