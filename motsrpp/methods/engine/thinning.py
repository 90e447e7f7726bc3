"""Choosing which solutions of a crowded front to keep."""

from collections.abc import Sequence

import numpy as np

from motsrpp.model.dominance import Mask, non_dominated
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

MOST_SOLUTIONS = 20_000
STREAM_BYTES = 45_000_000
USUAL_SHARE = 0.65  # of the optional customers, in an average plan: more plans are long than short
NEARBY = 1000  # solutions
FINEST_GRID = 20  # halvings of each axis; three axes still fit one integer


def default_most(instance: Instance) -> int:
    """How many solutions keep a block below about 50 MB."""
    full_route = sum(
        len(str(site.id).encode()) + 3 * isinstance(site.id, str) + 1 for site in instance.customers
    )
    share = USUAL_SHARE + (1 - USUAL_SHARE) * len(instance.required_nodes) / instance.size
    room = max(STREAM_BYTES - 60 * instance.size, STREAM_BYTES // 4)
    names = sum(len(technician.name.encode()) + 5 for technician in instance.technicians[: instance.size])
    return max(2, min(MOST_SOLUTIONS, int(room / (share * full_route + names + 150))))


def thin(
    views: Sequence[Floats],
    most: int,
    *,
    staircases: Sequence[Floats] = (),
    to_cover: Sequence[Floats] | None = None,
) -> Mask:
    """Which `most` solutions to keep. Every argument has a row a solution, to be minimised.

    In order: the extremes of each view; a cover for every `to_cover` point, if all of them fit; the
    staircases; the rest. A group that does not fit whole is spread evenly.
    """
    count = len(views[0])
    if count <= most:
        return np.ones(count, dtype=bool)
    kept, stairs = np.zeros(count, dtype=bool), np.zeros(count, dtype=bool)
    extremes = dict.fromkeys(np.lexsort((*view.T, column))[0] for view in views for column in view.T[::-1])
    kept[list(extremes)[:most]] = True
    for points in staircases:
        stairs |= non_dominated(points)
    if to_cover is not None:
        covering = kept.copy()
        for view, points in zip(views, to_cover, strict=True):
            _cover(view, points[non_dominated(points)], covering, stairs)
        kept = covering if covering.sum() <= most else kept
    for group in (stairs, ~stairs):
        _spread(views[0], kept, group & ~kept, most - int(kept.sum()))
    return kept


def _cover(view: Floats, to_cover: Floats, kept: Mask, preferred: Mask) -> None:
    """Add to `kept` until some kept point is at least as good as each of `to_cover`."""
    order = np.argsort(view[:, 0], kind="stable")
    columns = np.ascontiguousarray(view[order].T)
    merit = (1 + preferred.astype(np.int8) + 2 * kept.astype(np.int8))[order]
    for point, stop in zip(
        to_cover[:, :, None], np.searchsorted(columns[0], to_cover[:, 0], "right").tolist(), strict=True
    ):
        for first in (max(0, stop - NEARBY), 0):  # a cover is nearly always close by
            merits = merit[first:stop] * (columns[:, first:stop] <= point).all(axis=0)
            if merits.any():
                best = first + merits.argmax()
                kept[order[best]], merit[best] = True, 3
                break


def _spread(points: Floats, kept: Mask, candidates: Mask, room: int) -> None:
    """Keep `room` of the candidates: one in each empty cell of ever finer grids."""
    if candidates.sum() <= room:
        kept |= candidates
        return
    # Short plans differ by little, yet matter as much: measure on a scale that spreads them out.
    points = np.sign(points) * np.sqrt(np.abs(points))
    unit = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300)
    finest = (unit * (2**FINEST_GRID - 1)).astype(np.int64)
    places = 1 << FINEST_GRID * np.arange(points.shape[1])
    for halvings in range(1, FINEST_GRID + 2):
        rows = np.flatnonzero(candidates & ~kept)
        if halvings <= FINEST_GRID:
            cells = (finest >> FINEST_GRID - halvings) @ places
            rows = rows[~np.isin(cells[rows], cells[kept])]
            rows = rows[np.unique(cells[rows], return_index=True)[1]]
        if len(rows) >= room:
            kept[rows[np.linspace(0, len(rows) - 1, room).astype(int)]] = True
            return
        kept[rows] = True
        room -= len(rows)
