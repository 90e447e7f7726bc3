"""The lakes, rivers and coasts of a map. Shapes have the latitude as x and the longitude as y."""

import sqlite3
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from motsrpp.maps.extract.cache import cached
from motsrpp.maps.extract.geometry import Box, area_within
from motsrpp.maps.extract.source import Extract, Reading

AREA, RIVER, STREAM, COAST = KINDS = range(4)
_LINES = {"river": RIVER, "canal": RIVER, "stream": STREAM}
_KEYS = ("natural", "waterway", "landuse")


def water_in(extract: Extract, box: Box) -> dict[int, list[shapely.Geometry]]:
    """The shapes that may touch `box`, by kind."""
    query = "select shape from water where kind = ? and north >= ? and east >= ? and south <= ? and west <= ?"
    with cached(extract, "water", _build) as database:
        return {
            kind: [shapely.from_wkb(shape) for (shape,) in database.execute(query, (kind, *box))]
            for kind in KINDS
        }


def _build(reading: Reading, database: sqlite3.Connection) -> None:
    database.execute("create table water (kind, south, west, north, east, shape)")
    rows = ((kind, *shape.bounds, shape.wkb) for kind, shape in _shapes(reading) if not shape.is_empty)
    database.executemany("insert into water values (?, ?, ?, ?, ?, ?)", rows)
    database.execute("create index places on water (kind, north, east, south, west)")


def _shapes(reading: Reading) -> Iterator[tuple[int, shapely.Geometry]]:
    lakes = [
        [member.ref for member in relation.members if member.type == "w"]
        for relation in reading.relations(*_KEYS)
        if _is_area(relation.tags)
    ]
    reading.remember_nodes()
    for way in reading.ways(*_KEYS):
        if (kind := _kind_of(way)) is not None:
            points = reading.points(way)
            points = points[~np.isnan(points[:, 0])]
            if len(points) > (3 if kind == AREA else 1):
                yield (
                    kind,
                    shapely.polygons(points).buffer(0) if kind == AREA else shapely.linestrings(points),
                )
    shores = reading.lines({way for lake in lakes for way in lake})
    for lake in lakes:
        lines = [shores[way] for way in lake if way in shores]
        area = area_within(lines)
        # Of a lake that the extract's border cuts, only the shore is known, and its islands are no water.
        if len(lines) == len(lake) and not area.is_empty:
            yield AREA, area
        else:
            yield from ((RIVER, shapely.linestrings(line)) for line in lines)


def _is_area(tags: Any) -> bool:
    return (
        tags.get("natural") == "water"
        or tags.get("waterway") == "riverbank"
        or tags.get("landuse") == "reservoir"
    )


def _kind_of(way: Any) -> int | None:
    tags = way.tags
    if tags.get("natural") == "coastline":
        return COAST
    if _is_area(tags):
        return AREA if len(way.nodes) > 3 and way.is_closed() else None
    return None if "tunnel" in tags else _LINES.get(tags.get("waterway"))
