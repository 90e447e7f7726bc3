"""A day's travel model: the estimate from coordinates, or the user's own matrices."""

import os
from collections.abc import Sequence

import numpy as np

from motsrpp.errors import InputError
from motsrpp.formats.jobs.defaults import DETOUR, KM_IN, SPEED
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
    for unit, needed in (("distance", options.distances), ("duration", options.durations)):
        if getattr(options, f"{unit}_unit") and not needed:
            raise InputError(f"--{unit}-unit is the unit of a matrix; give --{unit}s too, or drop it")
    if options.xy_unit and (geographic or not nodes[0].at):
        raise InputError("--xy-unit is the unit of x and y, which the list does not have; drop it")
    is_on_roads = geographic or bool(options.xy_unit)
    distances, durations, variances = (
        read_matrix(path, labels, order, options, kind) if (path := getattr(options, kind)) else None
        for kind in ("distances", "durations", "variance")
    )
    if geographic:
        _warn_of_units(nodes, distances, durations, options)
    source = ", ".join(os.path.basename(path) for path in (options.distances, options.durations) if path)
    speed = SPEED if options.speed is None and is_on_roads and durations is None else options.speed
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
    metric = "great-circle" if geographic else "euclidean"
    detour = (DETOUR if is_on_roads else 1.0) if options.detour is None else options.detour
    detour = round(detour * KM_IN[options.xy_unit or "km"], 12)  # the places keep the user's own numbers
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
        if not 0.95 <= ratio <= 20 and not options.distance_unit:
            unit = "m" if ratio > 1 else "mi"
            options.warn(
                f"{options.distances}: its trips are {ratio:,.2f} times the straight line; are they km? "
                f"Add --distance-unit km if so, or else --distance-unit {unit}"
            )
    if durations is not None:
        pace = np.median(durations[0, apart] / straight[apart])
        if not 0.2 <= pace <= 30 and not options.duration_unit:
            unit = "s" if pace > 1 else "h"
            options.warn(
                f"{options.durations}: its trips take {pace:,.2f} for each km; are they minutes? "
                f"Add --duration-unit min if so, or else --duration-unit {unit}"
            )
