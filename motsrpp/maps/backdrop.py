"""Streets and water to draw under routes, simplified to fit a budget of points."""

import os
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from motsrpp.maps.extract.geometry import Box, Line, as_line, scales_at
from motsrpp.maps.extract.roads import LAYERS, RoadStore, is_joined, road_store
from motsrpp.maps.extract.source import Extract
from motsrpp.maps.extract.water import AREA, COAST, RIVER, STREAM, water_in

CREDIT = "© OpenStreetMap contributors"
_CLASSES = {
    "motorway": "motorway trunk",
    "main": "primary secondary tertiary",
    "street": "residential unclassified living_street road pedestrian",
    "service": "service track",
    "path": "path footway cycleway bridleway steps",
}
_CLASS_OF = {highway: name for name, highways in _CLASSES.items() for highway in highways.split()}
_BY_NEED = ("motorway", "main", "water", "rivers", "street", "streams", "service", "path")
_ALWAYS = 4  # of those, how many are made coarser rather than left out
_MOST_LOADED = 2_000_000  # points of road; past that, the smaller roads would not fit the budget anyway
_FINEST, _PIXELS = 1.5, 8_000  # metres, and the detail across the box
_DECIMALS = 5

Shapes = NDArray[np.object_]


class Backdrop(NamedTuple):
    """Lines of (lat, lon). `streets` are by class, the largest first; `water` holds polygons' rings."""

    streets: dict[str, list[Line]]
    water: list[list[Line]]
    rivers: list[Line]


def backdrop(
    osm: str | os.PathLike[str], box: tuple[float, float, float, float], max_points: int = 120_000
) -> Backdrop:
    """What the map has within (south, west, north, east), in at most `max_points` points."""
    extract, area = Extract(osm), Box(*box).widened(1)
    with road_store(extract) as store:
        layers = _streets(store, area)
    water = water_in(extract, area)
    layers["water"] = _clipped([*water[AREA], *_sea(water[COAST], area)], area, dimensions=2)
    layers["rivers"], layers["streams"] = (_merged(water[kind], area) for kind in (RIVER, STREAM))
    kept = _within_budget(layers, area, max_points)
    return Backdrop(
        {name: _lines(kept[name]) for name in _CLASSES},
        [_lines(shapely.get_rings(polygon)) for polygon in kept["water"]],
        _lines(kept["rivers"]) + _lines(kept["streams"]),
    )


def _streets(store: RoadStore, box: Box) -> dict[str, Shapes]:
    tiles = store.tiles(box, LAYERS[:1])
    for layer in LAYERS[1:]:
        if sum((more := tiles | store.tiles(box, [layer])).values()) > _MOST_LOADED:
            break
        tiles = more
    points = store.points(tiles)
    kinds = np.unique(points["kind"])
    classes = [
        _CLASS_OF.get(tags.get("highway", "").removesuffix("_link")) for tags in store.tags(kinds.tolist())
    ]
    layers = {}
    for name in _CLASSES:
        own = points[np.isin(points["kind"], kinds[[found == name for found in classes]])]
        runs = np.concatenate([[0], np.cumsum(~is_joined(own))])[: len(own)]
        is_line = np.bincount(runs)[runs] > 1
        numbers = np.unique(runs[is_line], return_inverse=True)[1]
        lines = shapely.linestrings(own["at"][is_line], indices=numbers) if len(numbers) else []
        layers[name] = _merged(list(lines), box)
    return layers


def _sea(coasts: list[shapely.Geometry], box: Box) -> list[shapely.Geometry]:
    """The parts into which the coast cuts `box` that lie on its wet side."""
    frame, closed = shapely.box(*box), []
    for coast in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(coasts), directed=True)):
        closed.append(coast if coast.is_closed else _drawn_out(shapely.get_coordinates(coast), frame))
    shores = [shapely.get_coordinates(line) for line in _clipped(closed, box, dimensions=1)]
    if not shores:
        return []
    # The sea is on the right of a coastline: on its left here, where x is the latitude.
    middles = np.concatenate([(shore[1:] + shore[:-1]) / 2 for shore in shores])
    aside = np.concatenate([np.diff(shore, axis=0)[:, ::-1] * (-1e-4, 1e-4) for shore in shores])
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([frame.exterior, *closed])]))
    shapely.prepare(faces)
    wet, dry = middles + aside, middles - aside
    return [
        face for face in faces if shapely.contains_xy(face, wet).sum() > shapely.contains_xy(face, dry).sum()
    ]


def _drawn_out(coast: NDArray[np.float64], frame: shapely.Polygon) -> shapely.Geometry:
    """A coast that the extract's border has cut, carried on in its overall direction to beyond the frame."""
    onward = (coast[-1] - coast[0]) * frame.length / np.linalg.norm(coast[-1] - coast[0])
    before = [coast[0] - onward] if shapely.contains_xy(frame, *coast[0]) else []
    after = [coast[-1] + onward] if shapely.contains_xy(frame, *coast[-1]) else []
    return shapely.linestrings([*before, *coast, *after])


def _clipped(shapes: list[shapely.Geometry], box: Box, dimensions: int) -> Shapes:
    parts: Shapes = shapely.get_parts(shapely.clip_by_rect(np.array(shapes, dtype=object), *box))
    return parts[shapely.get_dimensions(parts) == dimensions]


def _merged(lines: list[shapely.Geometry], box: Box) -> Shapes:
    """Ways that continue each other become one line, which needs fewer points."""
    return shapely.get_parts(
        shapely.line_merge(shapely.MultiLineString(list(_clipped(lines, box, dimensions=1))))
    )


def _within_budget(layers: dict[str, Shapes], box: Box, budget: int) -> dict[str, Shapes]:
    tolerance = max(_FINEST, box.diagonal / _PIXELS) / scales_at(0)[0]
    while True:
        kept = {name: _simplified(layers[name], tolerance) for name in _BY_NEED}
        totals = np.cumsum([shapely.get_num_coordinates(shapes).sum() for shapes in kept.values()])
        if totals[_ALWAYS - 1] <= max(budget, 0):
            return {
                name: kept[name][: None if total <= budget else 0]
                for name, total in zip(kept, totals, strict=True)
            }
        tolerance *= 2


def _simplified(shapes: Shapes, tolerance: float) -> Shapes:
    parts: Shapes = shapely.get_parts(shapely.simplify(shapes, tolerance, preserve_topology=False))
    return parts[shapely.length(parts) > tolerance]


def _lines(shapes: Shapes) -> list[Line]:
    return [as_line(shapely.get_coordinates(shape), _DECIMALS) for shape in shapes]
