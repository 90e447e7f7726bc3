"""Which solutions belong on a front."""

from collections.abc import Sequence
from itertools import compress
from operator import attrgetter

import moocore
import numpy as np
from numpy.typing import NDArray

from motsrpp.model.evaluate import stops_of
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN
from motsrpp.model.solution import Solution
from motsrpp.model.travel import Floats

Mask = NDArray[np.bool_]
SHIFT_STAIRCASE = ("duration", "profit")


def views(instance: Instance) -> tuple[tuple[str, ...], ...]:
    """A front keeps a solution that is non-dominated in any one of these sets of figures.

    The second view, where there is one, lets a plan be picked for any shift afterwards.
    """
    names = instance.objectives
    if (
        len(names) > 1
        and "profit" in names
        and "duration" not in names
        and not instance.duration_follows_cost
    ):
        return (names, SHIFT_STAIRCASE)
    return (names,)


def minimised(solutions: Sequence[Solution], names: Sequence[str]) -> Floats:
    """A row of the figures `names` for each solution, signed so that smaller is better."""
    rows = np.array(list(map(attrgetter(*names), solutions)), dtype=np.float64)
    return rows.reshape(len(solutions), len(names)) * [SIGN[name] for name in names] + 0.0  # never -0.0


def non_dominated(points: Floats, *, keep_equal: bool = False) -> Mask:
    """Which rows no other row dominates. Of equal rows the first is kept, or all. O(n log n).

    >>> non_dominated(np.array([[1.0, 2], [2, 2], [2, 1], [1, 2]])).tolist()
    [True, False, True, False]
    """
    if len(points) == 0:
        return np.zeros(0, dtype=bool)
    if points.shape[1] == 1:
        least = points[:, 0] == points.min()
        return least if keep_equal else np.arange(len(points)) == least.argmax()
    return moocore.is_nondominated(points, keep_weakly=keep_equal)


def foremost(instance: Instance, solutions: Sequence[Solution]) -> Mask:
    """Which of `solutions` serve the most required jobs, and then the most due ones."""
    if not solutions or not (instance.best_effort or instance.due_nodes):
        return np.ones(len(solutions), dtype=bool)
    served = np.array([instance.priorities[stops_of(solution.routes)].sum() for solution in solutions])
    return served == served.max()


def on_front(instance: Instance, solutions: Sequence[Solution], *, keep_equal: bool = False) -> Mask:
    """Which of `solutions` a front of `instance` keeps. No figure makes up for a required or due job."""
    kept = foremost(instance, solutions)
    rivals = list(compress(solutions, kept))
    masks = [non_dominated(minimised(rivals, names), keep_equal=keep_equal) for names in views(instance)]
    kept[kept] = np.logical_or.reduce(masks)
    return kept
