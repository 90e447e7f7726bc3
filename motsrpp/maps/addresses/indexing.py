"""Reading a map's houses, streets and towns into the address index."""

import sqlite3
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from motsrpp.maps.addresses.spelling import (
    keys_of,
    loose_keys,
    numbers_in,
    postcode_key,
    spellings_of,
    town_key,
    value_of,
    words_of,
)
from motsrpp.maps.extract.geometry import area_within
from motsrpp.maps.extract.source import Reading
from motsrpp.model.travel import Floats

CELLS_PER_DEGREE = 250
REACH = {"city": 20_000, "borough": 6_000, "town": 5_000, "village": 2_500, "suburb": 2_500}  # metres
REACH |= {"quarter": 1_500, "hamlet": 1_500, "neighbourhood": 1_000}
_COUNTY, MUNICIPALITY = 6, 8  # the usual levels of administration; countries and states have lower numbers
_STEPS = {"odd": 2, "even": 2, "all": 1, "1": 1, "2": 2, "4": 4}
_OTHER_NAMES = ("alt_name", "old_name", "official_name", "short_name", "loc_name", "name_1", "ref")
_NO_STREETS = ("motorway", "motorway_link", "proposed", "bus_stop", "platform")
_SCHEMA = """
create table street (id integer primary key, name);
create table alias (key, street, is_loose, primary key (key, street, is_loose)) without rowid;
create table house (street, number, lat, lon, town, district, postcode, node);
create table run (street, low, high, step, town, district, postcode, points);
create table piece (street, lat, lon, points);
create table place (key, name, lat, lon, reach);
create table boundary (key, name, level, south, west, north, east, shape);
create table region (key primary key) without rowid;
create table cell (key, row, column, primary key (key, row, column)) without rowid;
create index nodes on house (node) where node is not null;
"""
_FINISH = """
drop index nodes;
create index houses on house (street, number);
create index runs on run (street);
create index pieces on piece (street, lat);
create index places on place (key);
create index places_by_lat on place (lat);
create index boundaries on boundary (key);
create index boundaries_by_box on boundary (south, north, west, east);
"""

Tags = dict[str, str]


def cell_of(lat: float, lon: float) -> tuple[int, int]:
    """The square of a few hundred metres that a place is in."""
    return int(lat * CELLS_PER_DEGREE // 1), int(lon * CELLS_PER_DEGREE // 1)


def build_index(reading: Reading, database: sqlite3.Connection) -> None:
    """Fill an empty database."""
    database.executescript(_SCHEMA)
    writer = _Writer(database)
    outlined = list(writer.relations(reading))
    for node in reading.nodes("addr:housenumber", "place"):
        writer.point(dict(node.tags), node.lat, node.lon, "n", node.id)
    for way in reading.ways("addr:housenumber", "addr:interpolation", "highway", "place", "boundary"):
        tags = dict(way.tags)
        if "name" in tags or "addr:housenumber" in tags or "addr:interpolation" in tags:
            writer.way(way, tags, reading.points(way))
    lines = reading.lines({way for _, _, ways in outlined for way in ways})
    for number, tags, ways in outlined:
        outline = [lines[way] for way in ways if way in lines]
        if "boundary" in tags:
            writer.boundary(tags, outline if len(outline) == len(ways) else [])
        elif outline:
            writer.point(tags, *_middle(np.concatenate(outline)), "r", number)
    database.executescript(_FINISH)


def _middle(points: Floats) -> tuple[float, float]:
    lats, lons = points.T.tolist()
    return (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2


def _names(tags: Tags) -> set[str]:
    """The name, and those in each language."""
    return {value for key, value in tags.items() if key == "name" or (key[:5] == "name:" and len(key) == 7)}


class _Writer:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._run = database.execute
        self._streets: dict[str, int] = {}
        self._associated: dict[tuple[str, int], str] = {}  # the street of a house that only a relation gives
        self._last_cell: tuple[object, ...] = ()

    def relations(self, reading: Reading) -> Iterator[tuple[int, Tags, list[int]]]:
        """The boundaries and buildings among them, with the ways of their outlines."""
        for relation in reading.relations("addr:housenumber", "boundary", "place", "type"):
            tags = dict(relation.tags)
            if tags.get("type") in ("associatedStreet", "street") and "name" in tags:
                houses = (member for member in relation.members if member.role in ("house", "address"))
                self._associated |= {(house.type, house.ref): tags["name"] for house in houses}
            elif "addr:housenumber" in tags or "place" in tags or tags.get("boundary") == "administrative":
                ways = [member.ref for member in relation.members if member.type == "w"]
                yield relation.id, tags, ways

    def point(self, tags: Tags, lat: float, lon: float, kind: str, number: int) -> None:
        """A house or a town. `kind` and `number` identify the map's object."""
        if "addr:housenumber" in tags:
            name = tags.get("addr:street") or self._associated.get((kind, number)) or tags.get("addr:place")
            street, area = self._street(name) if name else None, self._area(tags, lat, lon)
            for house in numbers_in(tags["addr:housenumber"]):
                row = (street, house, lat, lon, *area, number if kind == "n" else None)
                self._run("insert into house values (?, ?, ?, ?, ?, ?, ?, ?)", row)
        if tags.get("place") in REACH and "name" in tags:
            for key in set(map(town_key, {*_names(tags), tags.get("short_name", tags["name"])})):
                place = (key, tags["name"], lat, lon, REACH[tags["place"]])
                self._run("insert into place values (?, ?, ?, ?, ?)", place)

    def way(self, way: Any, tags: Tags, points: Floats) -> None:
        """A building, a street, a boundary or a run of house numbers."""
        if np.isnan(points).any():
            points = points[~np.isnan(points[:, 0])]
        elif tags.get("addr:interpolation") in _STEPS:
            self._runs(tags, [node.ref for node in way.nodes], points)
        if not len(points):
            return
        self.point(tags, *_middle(points), "w", way.id)
        if "name" not in tags:
            return
        if tags.get("highway", "proposed") not in _NO_STREETS or tags.get("place") == "square":
            street = self._street(tags["name"])
            self._run("insert into piece values (?, ?, ?, ?)", (street, *_middle(points), points.tobytes()))
            for name in _names(tags) - {tags["name"]}:
                self._aliases(street, keys_of(words_of(name)), is_loose=False)
            for name in (name for key in _OTHER_NAMES if key in tags for name in tags[key].split(";")):
                self._aliases(street, keys_of(words_of(name)), is_loose=True)
        elif tags.get("boundary") == "administrative" and len(points) > 3 and way.is_closed():
            self.boundary(tags, [points])

    def boundary(self, tags: Tags, outline: list[Floats]) -> None:
        """A state is only a name to pass over. A town whose outline the extract cuts has an empty shape."""
        level = int(text) if (text := tags.get("admin_level", "")).isdecimal() else MUNICIPALITY
        area = area_within(outline if level >= _COUNTY else [])
        for key in set(map(town_key, _names(tags))):
            if area.is_empty and level < MUNICIPALITY:
                self._run("insert or ignore into region values (?)", (key,))
            else:
                row = (key, tags.get("name", ""), level, *area.bounds, shapely.to_wkb(area))
                self._run("insert into boundary values (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def _runs(self, tags: Tags, nodes: list[int], points: Floats) -> None:
        """The numbers between each two numbered nodes of an interpolation line."""
        query = "select street, number, town, district, postcode from house where node = ?"
        houses = ((index, self._run(query, (node,)).fetchone()) for index, node in enumerate(nodes))
        ends = [(value, index, row) for index, row in houses if row and (value := value_of(row[1]))]
        for pair in pairwise(ends):
            (low, first, house), (high, last, _) = sorted(pair)
            street = self._street(tags["addr:street"]) if "addr:street" in tags else house[0]
            line = points[first : last + 1] if first < last else points[last : first + 1][::-1]
            area = (mine or its for mine, its in zip(house[2:], self._area(tags, *line[0]), strict=True))
            row = (street, low, high, _STEPS[tags["addr:interpolation"]], *area, line.tobytes())
            self._run("insert into run values (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def _area(self, tags: Tags, lat: float, lon: float) -> tuple[str, str, str]:
        """The town, district and postcode in `tags`, which are noted as in use at this place."""
        town, postcode = tags.get("addr:city") or tags.get("addr:town", ""), tags.get("addr:postcode", "")
        district = tags.get("addr:suburb") or tags.get("addr:hamlet") or tags.get("addr:village", "")
        if (cell := (town, district, postcode, *cell_of(lat, lon))) != self._last_cell:
            self._last_cell = cell
            for key in filter(None, (town_key(town), town_key(district), postcode_key(postcode))):
                self._run("insert or ignore into cell values (?, ?, ?)", (key, *cell[3:]))
        return town, district, postcode

    def _street(self, name: str) -> int:
        if name not in self._streets:
            street = self._streets[name] = len(self._streets)
            self._run("insert into street values (?, ?)", (street, name))
            for words in spellings_of(name):
                self._aliases(street, keys := keys_of(words), is_loose=False)
                self._aliases(street, loose_keys(words) - keys, is_loose=True)
        return self._streets[name]

    def _aliases(self, street: int, keys: set[str], *, is_loose: bool) -> None:
        for key in keys - {""}:
            self._run("insert or ignore into alias values (?, ?, ?)", (key, street, is_loose))
