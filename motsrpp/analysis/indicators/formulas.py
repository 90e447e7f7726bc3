"""Quality indicators over arrays: a row a point, every objective minimised, no row dominated."""

import moocore
import numpy as np

from motsrpp.model.dominance import non_dominated
from motsrpp.model.travel import Floats

DENSITY_NEIGHBOUR = 3
_ROWS_AT_ONCE = 64


def hypervolume(points: Floats, reference: float) -> float:
    """The volume that `points` dominate, up to `reference` on every axis. Points past it add nothing.

    >>> hypervolume(np.array([[0, 0.5], [0.5, 0], [-1, 2]]), 1)
    0.75
    """
    inside = points[(points < reference).all(axis=1)]
    if not len(inside):
        return 0.0
    if inside.shape[1] == 1:
        return float(reference - inside.min())
    return float(moocore.hypervolume(inside, ref=np.full(inside.shape[1], reference)))


def coverage(points: Floats, reference: Floats) -> float:
    """The share of `points` that a point of `reference` dominates. An equal point does not."""
    return float(1 - non_dominated(np.vstack([points, reference]), keep_equal=True)[: len(points)].mean())


def distances(points: Floats, reference: Floats) -> dict[str, float]:
    """The additive epsilon, and the mean distances gd, igd and igd_plus. O(points × reference)."""
    if points.shape[1] == 1:
        gap = float(points.min() - reference.min())
        return {"epsilon": gap, "gd": abs(gap), "igd": abs(gap), "igd_plus": max(gap, 0)}
    return {
        "epsilon": moocore.epsilon_additive(points, ref=reference),
        "gd": moocore.igd(reference, ref=points),
        "igd": moocore.igd(points, ref=reference),
        "igd_plus": moocore.igd_plus(points, ref=reference),
    }


def epsilon_mult(points: Floats, reference: Floats, signs: Floats) -> float | None:
    """The factor by which `points` fall short of `reference`; None unless every figure is above 0.

    It takes unscaled points. Multiplying them by `signs` gives the figures.
    """
    figures, best = points * signs, reference * signs
    if min(figures.min(), best.min()) <= 0:
        return None
    if len(signs) == 1:
        return float((figures[0, 0] / best[0, 0]) ** signs[0])
    return moocore.epsilon_mult(figures, ref=best, maximise=(signs < 0).tolist())


def gap(points: Floats, reference: Floats) -> float | None:
    """On one unscaled objective, the shortfall as a share of the reference's best. None for a share of 0.

    >>> gap(np.array([[-90.0]]), np.array([[-100.0]]))
    0.1
    """
    found, best = float(points.min()), float(reference.min())
    if found == best:
        return 0.0
    return (found - best) / abs(best) if best else None


def spread(points: Floats, reference: Floats) -> float | None:
    """The generalised spread: 0 for even gaps that reach the ends of `reference`. None for one point."""
    if len(points) < 2:
        return None
    # An end is the worst point in one objective; the next objectives break ties.
    ends = [
        reference[np.lexsort(np.roll(reference, -axis, axis=1).T[::-1])[-1]]
        for axis in range(points.shape[1])
    ]
    short = sum(np.linalg.norm(points - end, axis=1).min() for end in ends)
    gaps = neighbour_distances(points, 1)
    return float((short + np.abs(gaps - gaps.mean()).sum()) / (short + gaps.sum() or 1))


def density(points: Floats) -> float | None:
    """The mean distance to the third-nearest neighbour; None for fewer than four points."""
    if len(points) <= DENSITY_NEIGHBOUR:
        return None
    return float(neighbour_distances(points, DENSITY_NEIGHBOUR).mean())


def neighbour_distances(points: Floats, rank: int) -> Floats:
    """Each point's distance to its `rank`-th nearest other point, exactly.

    Neighbours along the widest axis bound that distance, so only a slab of the front is searched.
    """
    axis = np.ptp(points, axis=0).argmax()
    order = np.argsort(points[:, axis])
    ordered = points[order]
    along = ordered[:, axis].copy()
    found = np.empty(len(points))
    for first in range(0, len(points), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        near = slice(max(0, first - _ROWS_AT_ONCE - rank), rows.stop + _ROWS_AT_ONCE + rank)
        reach = _ranked(ordered[rows], ordered[near], rank)
        low, high = np.searchsorted(along, [(along[rows] - reach).min(), (along[rows] + reach).max()])
        found[order[rows]] = _ranked(
            ordered[rows], ordered[min(low, near.start) : max(high, near.stop)], rank
        )
    return found


def _ranked(points: Floats, among: Floats, rank: int) -> Floats:
    """Each of `points` is itself `among` the others, at rank 0."""
    squares = sum((mine[:, None] - theirs) ** 2 for mine, theirs in zip(points.T, among.T, strict=True))
    return np.sqrt(np.partition(squares, rank, axis=1)[:, rank])
