"""The roads of a map, stored by tile with the tags that matter to any traveller."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

from motsrpp.errors import InputError
from motsrpp.maps.extract.cache import cached
from motsrpp.maps.extract.geometry import Box
from motsrpp.maps.extract.source import Extract, Reading
from motsrpp.model.travel import Floats

TILE = 0.05  # degrees
THROUGH, LOCAL, PATHS = LAYERS = range(3)
_THROUGH = frozenset({"motorway", "trunk", "primary", "secondary", "tertiary"})
_PATHS = frozenset({"path", "footway", "cycleway", "bridleway", "steps", "track", "pedestrian", "platform"})
_MODES = ("access", "vehicle", "motor_vehicle", "motorcar", "bicycle", "foot")
_KEYS = frozenset(
    [f"{key}{side}" for key in (*_MODES, "maxspeed") for side in ("", ":forward", ":backward")]
    + [
        "highway",
        "route",
        "ferry",
        "duration",
        "area",
        "service",
        "junction",
        "oneway",
        "oneway:bicycle",
        "oneway:foot",
        "oneway:motorcar",
        "oneway:motor_vehicle",
        "oneway:vehicle",
        "cycleway",
        "cycleway:left",
        "cycleway:right",
        "cycleway:both",
        "surface",
        "smoothness",
        "tracktype",
        "motorroad",
        "tunnel",
        "barrier",
        "kerb",
        "bollard",
        "maxheight",
        "maxwidth",
        "maxspeed:advisory",
    ]
)
_BUFFERED_POINTS = 200_000
POINT = np.dtype([("node", "<i8"), ("at", "<f8", 2), ("way", "<i8"), ("kind", "<i4"), ("index", "<i4")])
_SCHEMA = """
create table kind (number integer primary key, tags);
create table tile (layer, row, column, size, points);
create index tiles on tile (layer, row, column, size);
create table obstacle (lat, lon, node, kind);
create index obstacles on obstacle (lat, lon);
create table restriction (way, record);
create index restrictions on restriction (way);
"""

Tags = dict[str, str]
Tile = tuple[int, int, int]  # layer, row, column
Points = NDArray[np.void]  # of POINT: the nodes of ways, in order; `index` counts along each way


class Restriction(NamedTuple):
    """A turn restriction, by the ids of its members. It goes through one node or along some ways."""

    tags: Tags
    from_ways: list[int]
    via_nodes: list[int]
    via_ways: list[int]
    to_ways: list[int]


class RoadStore:
    """Reads parts of the stored roads. A kind is a set of tags that many ways or nodes share."""

    def __init__(self, name: str, database: sqlite3.Connection) -> None:
        self.name, self._database = name, database

    def tiles(self, box: Box, layers: Iterable[int]) -> dict[Tile, int]:
        """The tiles that touch `box` and hold anything, with their numbers of points."""
        south, west, north, east = (int(side // TILE) for side in box)
        query = """select layer, row, column, sum(size) from tile
            where layer = ? and row between ? and ? and column between ? and ? group by row, column"""
        found = (self._database.execute(query, (layer, south, north, west, east)) for layer in layers)
        return {(layer, row, column): size for rows in found for layer, row, column, size in rows}

    def points(self, tiles: Iterable[Tile]) -> Points:
        """The whole of every way that has a node in `tiles`."""
        query = "select points from tile where layer = ? and row = ? and column = ?"
        blobs = (blob for tile in tiles for (blob,) in self._database.execute(query, tile))
        points = np.frombuffer(b"".join(blobs), POINT)
        order = np.lexsort((points["index"], points["way"]))
        is_new = np.diff(points["way"][order], prepend=0) | np.diff(points["index"][order], prepend=-1)
        return points[order[is_new != 0]]

    def tags(self, kinds: Iterable[int]) -> list[Tags]:
        """Those of each kind."""
        query = "select tags from kind where number = ?"
        return [orjson.loads(self._database.execute(query, (kind,)).fetchone()[0]) for kind in kinds]

    def obstacles(self, box: Box) -> dict[int, int]:
        """The kind of each barrier, signal and stop sign, by its node."""
        query = "select node, kind from obstacle where lat >= ? and lon >= ? and lat <= ? and lon <= ?"
        return dict(self._database.execute(query, box))

    def restrictions(self, ways: list[int]) -> list[Restriction]:
        """Those that begin on any of `ways`."""
        query = "select distinct record from restriction where way in (select value from json_each(?))"
        rows = self._database.execute(query, (orjson.dumps(ways).decode(),))
        return [Restriction(*orjson.loads(record)) for (record,) in rows]


@contextmanager
def road_store(extract: Extract) -> Iterator[RoadStore]:
    """The map's roads, from the cache."""
    with cached(extract, "roads", _build) as database:
        if not database.execute("select 1 from tile").fetchone():
            raise InputError(f"{extract.name}: the map has no roads; give a whole extract of the region")
        yield RoadStore(extract.name, database)


def is_joined(points: Points) -> NDArray[np.bool_]:
    """Whether a segment of road leads from each point but the last to the next."""
    return (np.diff(points["way"]) == 0) & (np.diff(points["index"]) <= 1)


def _build(reading: Reading, database: sqlite3.Connection) -> None:
    database.executescript(_SCHEMA)
    kinds: dict[tuple[tuple[str, str], ...], int] = {}

    def kind_of(item: Any) -> int:
        return kinds.setdefault(tuple((key, value) for key, value in item.tags if key in _KEYS), len(kinds))

    database.executemany("insert into restriction values (?, ?)", _restrictions(reading))
    nodes = filter(_is_obstacle, reading.nodes("barrier", "highway", *_MODES))
    database.executemany(
        "insert into obstacle values (?, ?, ?, ?)", ((n.lat, n.lon, n.id, kind_of(n)) for n in nodes)
    )
    writer = _TileWriter(database)
    for way in reading.ways("highway", "route"):
        if (layer := _layer_of(way.tags)) is not None and len(way.nodes) > 1:
            writer.add(layer, way.id, kind_of(way), [node.ref for node in way.nodes], reading.points(way))
    writer.flush()
    database.executemany(
        "insert into kind values (?, ?)",
        ((number, orjson.dumps(dict(tags))) for tags, number in kinds.items()),
    )


def _is_obstacle(node: Any) -> bool:
    tags = node.tags
    return "barrier" in tags or tags.get("highway") in (None, "traffic_signals", "stop", "give_way")


def _layer_of(tags: Any) -> int | None:
    if tags.get("route") in ("ferry", "shuttle_train"):
        return THROUGH
    if not (highway := tags.get("highway")):
        return None
    if highway.removesuffix("_link") in _THROUGH:
        return THROUGH
    # Cars load no paths, so one that may let them in counts as a road.
    keys = ("motorcar", "motor_vehicle", *(("vehicle", "access") if highway == "track" else ()))
    return PATHS if highway in _PATHS and all(tags.get(key, "no") == "no" for key in keys) else LOCAL


def _restrictions(reading: Reading) -> Iterator[tuple[int, bytes]]:
    for relation in reading.relations("type"):
        if relation.tags["type"].startswith("restriction"):
            members = defaultdict(list)
            for member in relation.members:
                members[f"{member.role} {member.type}"].append(member.ref)
            roles = (members[role] for role in ("from w", "via n", "via w", "to w"))
            record = orjson.dumps([dict(relation.tags), *roles])
            yield from ((way, record) for way in members["from w"])


class _TileWriter:
    """Gathers ways, and writes each into every tile in which it has a node."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._ways: list[tuple[int, int, int, int]] = []
        self._nodes: list[int] = []
        self._lines: list[Floats] = []

    def add(self, layer: int, way: int, kind: int, nodes: list[int], line: Floats) -> None:
        self._ways.append((layer, way, kind, len(nodes)))
        self._nodes += nodes
        self._lines.append(line)
        if len(self._nodes) > _BUFFERED_POINTS:
            self.flush()

    def flush(self) -> None:
        if not self._ways:
            return
        layers, ways, kinds, sizes = np.array(self._ways).T
        owners = np.repeat(np.arange(len(ways)), sizes)
        points = np.empty(len(owners), POINT)
        points["node"], points["at"] = self._nodes, np.concatenate(self._lines)
        points["way"], points["kind"] = ways[owners], kinds[owners]
        points["index"] = np.arange(len(owners)) - (sizes.cumsum() - sizes)[owners]
        known = ~np.isnan(points["at"][:, 0])
        points, owners = points[known], owners[known]
        keys = np.column_stack([layers[owners], (points["at"] // TILE).astype(int), owners])
        members = defaultdict(set)
        for layer, row, column, owner in keys[np.diff(keys, axis=0, prepend=-1).any(axis=1)].tolist():
            members[layer, row, column].add(owner)
        bounds = np.searchsorted(owners, np.arange(len(ways) + 1)).tolist()
        whole, width = points.tobytes(), POINT.itemsize
        for tile, held in members.items():
            blob = b"".join(
                whole[bounds[owner] * width : bounds[owner + 1] * width] for owner in sorted(held)
            )
            self._database.execute(
                "insert into tile values (?, ?, ?, ?, ?)", (*tile, len(blob) // width, blob)
            )
        self._ways, self._nodes, self._lines = [], [], []
