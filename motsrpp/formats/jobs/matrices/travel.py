"""A day's travel model: the estimate from coordinates, or the user's own matrices."""

import os
from collections.abc import Sequence

import numpy as np

from motsrpp.errors import InputError
from motsrpp.formats.jobs.defaults import DETOUR, SPEED
from motsrpp.formats.jobs.matrices.matrix import read_matrix
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.model.site import Site
from motsrpp.model.travel import Floats, Travel, great_circle


def day_travel(
    nodes: Sequence[Site],
    geographic: bool,
    labels: Sequence[str],
    order: Sequence[str] | None,
    options: DayOptions,
) -> Travel:
    """Travel between `nodes`, which matrices know as `labels`; `order` is that of a plain matrix.

    Distances alone are driven at the speed. Durations alone leave the cost to the coordinates,
    and are the cost where there are none.
    """
    has_own_distances = bool(options.distances) or not nodes[0].at
    if has_own_distances and options.detour is not None:
        raise InputError("--detour stretches straight lines, and a matrix gives the distances; drop one")
    if options.durations and options.speed is not None:
        raise InputError("--speed and --durations both give the travel times; drop one")
    distances, durations, variances = (
        read_matrix(path, labels, order, options, times=times) if path else None
        for path, times in ((options.distances, False), (options.durations, True), (options.variance, False))
    )
    if geographic:
        _warn_of_units(nodes, distances, durations, options)
    source = ", ".join(os.path.basename(path) for path in (options.distances, options.durations) if path)
    speed = SPEED if options.speed is None and geographic and durations is None else options.speed
    if has_own_distances:
        distances = durations if distances is None else distances
        return Travel(
            "matrix",
            speed=speed,
            distances=distances,
            durations=durations,
            source=source,
            variances=variances,
        )
    metric, detour = ("great-circle", DETOUR) if geographic else ("euclidean", 1.0)
    detour = detour if options.detour is None else options.detour
    return Travel(
        metric, detour=detour, speed=speed, durations=durations, source=source or None, variances=variances
    )


def _warn_of_units(
    nodes: Sequence[Site], distances: Floats | None, durations: Floats | None, options: DayOptions
) -> None:
    """Compare the trips from the depot with straight lines, to notice metres, miles, seconds and hours."""
    points = np.array([site.at for site in nodes])
    straight = great_circle(points[0], points)
    apart = straight > 0.5
    if not apart.any():
        return
    if distances is not None:
        ratio = np.median(distances[0, apart] / straight[apart])
        if not 0.95 <= ratio <= 20:
            options.warn(
                f"{options.distances}: its trips are {ratio:,.2f} times the straight line; are they km?"
            )
    if durations is not None:
        pace = np.median(durations[0, apart] / straight[apart])
        if not 0.2 <= pace <= 30:
            options.warn(f"{options.durations}: its trips take {pace:,.2f} for each km; are they minutes?")
