"""Service areas and avoided areas, from GeoJSON polygons."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.decoding import decode
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.geojson_input import check_degrees, kind_of, parse_json
from motsrpp.formats.jobs.tables.table import MAX_LIST_BYTES
from motsrpp.model.size_limits import MAX_NUMBER
from motsrpp.model.travel import Floats

OUTSIDE = "outside the area"
AVOIDED = "inside an avoided area"
_NOT_AREAS = ("point", "multipoint", "linestring", "multilinestring")
_FAR_DEGREES = 1


def reasons_to_set_aside(
    places: Floats, geographic: bool, areas: Sequence[str], avoided: Sequence[str]
) -> dict[int, str]:
    """Why each of `places` that cannot be served cannot, by its index. A border belongs to its polygon."""
    reasons: dict[int, str] = {}
    if avoided:
        reasons |= dict.fromkeys(np.flatnonzero(_covered(places, geographic, avoided)).tolist(), AVOIDED)
    if areas:
        reasons |= dict.fromkeys(np.flatnonzero(~_covered(places, geographic, areas)).tolist(), OUTSIDE)
    return reasons


def _covered(places: Floats, geographic: bool, paths: Sequence[str]) -> Any:
    x, y = places.T[::-1] if geographic else places.T
    covered = np.zeros(len(places), dtype=bool)
    for path in paths:
        data = read_bytes(path, MAX_LIST_BYTES)
        with located(display_name(path)):
            area = parse_area(data, geographic)
            inside = shapely.intersects_xy(area, x, y)
            if geographic and not inside.any():
                _check_order(area, x, y)
        covered |= inside
    return covered


def _check_order(area: Any, lon: Floats, lat: Floats) -> None:
    as_given, swapped = (area.distance(shapely.multipoints(np.c_[xy])) for xy in ((lon, lat), (lat, lon)))
    if swapped < _FAR_DEGREES < as_given / 2:
        raise InputError("its coordinates look swapped; GeoJSON puts longitude first, as in [-5.98, 37.39]")


def parse_area(data: bytes, geographic: bool) -> Any:
    """The union of all polygons in a GeoJSON file, for shapely. Points and lines are passed over."""
    document = parse_json(decode(data))
    if geographic and isinstance(document, dict):
        check_degrees(document)
    polygons = [_polygon(rings, number) for number, rings in enumerate(_ring_lists(document), 1)]
    if not polygons:
        raise InputError(
            "it holds no Polygon or MultiPolygon; draw the area as a polygon, and save as GeoJSON"
        )
    area = shapely.union_all(polygons)
    if geographic and max(map(abs, area.bounds)) > 180:
        raise InputError("its coordinates are not degrees; export it in WGS 84 (EPSG:4326)")
    shapely.prepare(area)
    return area


def _ring_lists(document: Any) -> Iterator[Any]:
    waiting = [document]
    while waiting:
        value = waiting.pop()
        match kind_of(value), value:
            case "polygon", {"coordinates": rings}:
                yield rings
            case "multipolygon", {"coordinates": list(parts)}:
                yield from parts
            case _, {"features": list(members)} | {"geometries": list(members)} | list(members):
                waiting += reversed(members)
            case _, {"geometry": geometry}:
                waiting.append(geometry)
            case kind, _ if value is not None and kind not in _NOT_AREAS:
                raise InputError(f"{quoted(value)} is not GeoJSON; give a Polygon or a MultiPolygon")


def _polygon(rings: Any, number: int) -> Any:
    try:
        shell, *holes = ([(float(x), float(y)) for x, y, *_ in ring] for ring in rings)
        is_plain = all((np.abs(ring) <= MAX_NUMBER).all() for ring in (shell, *holes))  # and so no NaN
        polygon = shapely.Polygon(shell, holes) if is_plain else shapely.Polygon()
    except (TypeError, ValueError, shapely.errors.ShapelyError):
        polygon = shapely.Polygon()
    if polygon.is_empty:
        raise InputError(f"polygon {number} is {quoted(rings)}; give rings of three or more [lon, lat] pairs")
    if not polygon.is_valid:
        raise InputError(
            f"polygon {number} has no clear inside ({shapely.is_valid_reason(polygon)}); redraw it"
        )
    return polygon
