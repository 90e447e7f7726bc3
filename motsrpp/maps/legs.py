"""The lines that the legs of a plan follow, on the roads of a map file."""

import os
from collections.abc import Iterable, Sequence
from itertools import pairwise

from motsrpp.maps.extract.geometry import Line, Place, as_line, simplified
from motsrpp.maps.extract.source import Extract
from motsrpp.maps.routing.profiles import PROFILES
from motsrpp.maps.routing.router import Router
from motsrpp.maps.travel_source import recorded
from motsrpp.model.instance import Instance

_DECIMALS = 6


def road_legs_between(
    osm: str | os.PathLike[str],
    instance: Instance,
    sequences: Iterable[Iterable[Sequence[float]]],
    *,
    max_snap: float = 1000,
    tolerance: float = 0,
) -> dict[tuple[Place, Place], Line]:
    """The line of each leg of `sequences` of (lat, lon), by the profile that timed `instance`.

    A line runs from road to road, simplified to within `tolerance` metres. A leg has none if no road
    leads along it, or if either end is more than `max_snap` metres from one.
    """
    legs = {leg for sequence in sequences for leg in pairwise((lat, lon) for lat, lon in sequence)}
    # With all the nodes, the places snap as they did when the instance was timed.
    places = list(
        {place for leg in legs for place in leg} | {(lat, lon) for lat, lon in instance.points.tolist()}
    )
    router = Router(Extract(osm), PROFILES[recorded(instance.travel.source).profile], places)
    index_of = {place: index for index, place in enumerate(places) if router.snaps[index] <= max_snap}
    near = [
        (index_of[here], index_of[there]) for here, there in legs if here in index_of and there in index_of
    ]
    return {
        (places[origin], places[target]): as_line(simplified(line, tolerance), _DECIMALS)
        for (origin, target), line in router.lines(near)
    }


def road_legs(
    osm: str | os.PathLike[str],
    instance: Instance,
    sequences: Iterable[Iterable[int]],
    *,
    max_snap: float = 1000,
    tolerance: float = 0,
) -> dict[tuple[int, int], Line]:
    """As `road_legs_between`, for sequences of node numbers."""
    at = [(lat, lon) for lat, lon in instance.points.tolist()]
    legs = {leg for sequence in sequences for leg in pairwise(map(int, sequence))}
    ends = {leg: (at[leg[0]], at[leg[1]]) for leg in legs}
    lines = road_legs_between(osm, instance, ends.values(), max_snap=max_snap, tolerance=tolerance)
    return {leg: lines[places] for leg, places in ends.items() if places in lines}
