"""Streets, water and the way that each leg takes, from an OpenStreetMap file. See assets/map/roads.js."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.errors import InputError
from motsrpp.formats.fields import Record
from motsrpp.model.travel import Floats
from motsrpp.report.packing import firsts, packed
from motsrpp.report.places import mercator
from motsrpp.report.shown import Driven, Shown

Place = tuple[float, ...]
Leg = tuple[Place, Place]
Shape = list[Floats]  # lines on the map that are drawn as one

# For a whole page. They keep it to a few megabytes.
MOST_LEGS = 8_000
MOST_WAY_POINTS = 600_000
MOST_STREET_POINTS = 250_000
_TOLERANCE = 4  # metres by which a way may leave its road
_UNIT = 0.002  # km of the map
_MARGIN = 0.6  # of the places' span, since a frame is seldom of their shape
_LEAST_MARGIN = 0.01  # degrees


class Roads(NamedTuple):
    """`layers` are in the order of drawing. `ways` lacks the legs for which the file has no road."""

    layers: dict[str, list[Shape]]
    ways: dict[Leg, Floats]
    credit: str


def read_roads(osm: str, shown: Shown, routes: Sequence[Driven], share: float = 1) -> Roads:
    """The ways of `routes`, which come most wanted first, and what lies round them or else round the nodes.

    `share` is how much of a page they may fill.
    """
    from motsrpp.maps.backdrop import CREDIT, backdrop  # these need the extra "maps"
    from motsrpp.maps.legs import road_legs_between

    instance = shown.instance
    legs = list(dict.fromkeys((instance.nodes[a].at, instance.nodes[b].at) for a, b in _legs(shown, routes)))
    lines: dict = road_legs_between(osm, instance, legs, tolerance=_TOLERANCE) if legs else {}
    ways, room = {}, share * MOST_WAY_POINTS
    for leg in filter(lines.__contains__, legs):
        if (room := room - len(lines[leg])) < 0:
            break
        ways[leg] = mercator(instance, lines[leg])
    places = np.reshape(legs, (-1, 2)) if legs else instance.points
    found = backdrop(osm, _box_round(places), max_points=int(share * MOST_STREET_POINTS))
    if not (ways or any(found.streets.values())):
        raise InputError(
            f"{osm}: it has no street near the jobs of {instance.name}; give an extract of their area"
        )
    shapes = {"water": found.water, "rivers": [found.rivers]}
    shapes |= {name: [streets] for name, streets in reversed(found.streets.items())}
    layers = {
        name: [[mercator(instance, line) for line in shape] for shape in some]
        for name, some in shapes.items()
    }
    return Roads(layers, ways, CREDIT)


def _box_round(places: Floats) -> tuple[float, float, float, float]:
    (south, west), (north, east) = places.min(axis=0).tolist(), places.max(axis=0).tolist()
    squeeze = max(0.1, math.cos(math.radians((south + north) / 2)))
    up = max(_LEAST_MARGIN, _MARGIN * max(north - south, (east - west) * squeeze))
    across = up / squeeze
    return max(-90, south - up), max(-180, west - across), min(90, north + up), min(180, east + across)


def _legs(shown: Shown, routes: Iterable[Driven]) -> dict[tuple[int, int], None]:
    return dict.fromkeys(leg for route in routes for leg in pairwise(shown.path_of(route).tolist()))


def roads_record(osm: str, shown: Shown, order: Sequence[int], share: float) -> Record:
    """The roads of as many plans, taken in `order`, as fit. Points count units east and south of a corner."""
    routes: dict[tuple[bytes, int], Driven] = {}
    legs: dict[tuple[int, int], None] = {}
    for number in order:
        new = {route.key: route for route in shown.routes_of(shown.plans[number]) if route.key not in routes}
        routes |= new
        legs |= _legs(shown, new.values())
        if len(legs) > share * MOST_LEGS:
            break
    roads, sites = read_roads(osm, shown, list(routes.values()), share), shown.sites
    corner = mercator(shown.instance, sites[0].at)[0]
    known = [
        (*leg, _steps(way, corner, _UNIT))
        for leg in legs
        if (way := roads.ways.get((sites[leg[0]].at, sites[leg[1]].at))) is not None
    ]
    steps = np.concatenate([np.zeros((0, 2), np.int64), *(way for *_, way in known)]).ravel()
    columns = {
        "origin": np.array([leg[0] for leg in known], dtype=np.int64),
        "target": np.array([leg[1] for leg in known], dtype=np.int64),
        "firstPoint": firsts([len(way) for *_, way in known]),
        "steps": np.where(steps < 0, -2 * steps - 1, 2 * steps),
    }
    for name, shapes in roads.layers.items():
        text = "\n".join(path_data(shape, corner, _UNIT) for shape in shapes)
        columns[name] = np.frombuffer(text.encode(), dtype=np.uint8)
    record = {"corner": corner.tolist(), "unit": _UNIT, "credit": roads.credit}
    return record | {"columns": {name: packed(column) for name, column in columns.items()}}


def path_data(lines: Iterable[Floats], corner: Floats, unit: float) -> str:
    """SVG path data, in whole units east and south from `corner`."""
    parts = (_steps(line, corner, unit).ravel().tolist() for line in lines)
    return "".join(f"M{x} {y}l{' '.join(map(str, rest))}" for x, y, *rest in parts if rest)


def _steps(line: Floats, corner: Floats, unit: float) -> NDArray[np.int64]:
    """The first point, then the step to each further one that is not the same."""
    points = np.rint((line - corner) * (1 / unit, -1 / unit)).astype(np.int64)
    steps = points[1:] - points[:-1]
    return np.concatenate((points[:1], steps[steps.any(axis=1)]))
