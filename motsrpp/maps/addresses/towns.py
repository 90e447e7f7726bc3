"""The towns and postcodes of a map, and how well a spot agrees with those that an address names."""

import sqlite3
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import shapely

from motsrpp.maps.addresses.index import WORLD, Spot
from motsrpp.maps.addresses.indexing import CELLS_PER_DEGREE, MUNICIPALITY, REACH, cell_of
from motsrpp.maps.addresses.spelling import postcode_key, town_key
from motsrpp.maps.addresses.typos import Spellings
from motsrpp.maps.addresses.vocabulary import REGIONS
from motsrpp.maps.extract.geometry import Box, Place, metres_between

# How well a spot agrees with a town or a postcode.
NO, PERHAPS, AMONG_ITS_HOUSES, WITHIN_ITS_BORDER, YES = 0, 0.5, 1, 1.5, 2
_POSTCODE_REACH = 4_000  # metres


class Area(NamedTuple):
    """All that the map has under one name or postcode. `cells` hold houses that are tagged with it."""

    key: str
    cells: frozenset[tuple[int, int]]
    borders: list[shapely.Geometry]
    centres: list[tuple[Place, float]]  # each with its reach in metres
    box: Box
    is_cut: bool  # it lies partly outside the extract, so its border is not known
    towns: "Towns"

    def as_town(self, spot: Spot) -> float:
        """How well `spot` agrees with the town."""
        if self.key in (town_key(spot.town), town_key(spot.district)):
            return YES
        if any(shapely.contains_xy(border, *spot.at) for border in self.borders):
            return WITHIN_ITS_BORDER if spot.town else YES
        if not spot.town and self._has_houses_near(spot):
            return PERHAPS if self.borders else AMONG_ITS_HOUSES
        reached = [(at, reach) for at, reach in self.centres if metres_between(at, spot.at) <= reach]
        if reached and not (self.borders or (self.cells and spot.town)):
            # The map has only the town's name, which reaches no further than its municipality.
            own = [self.towns.municipality_at(at) for at, _ in reached]
            if self.towns.municipality_at(spot.at) in ("", *own):
                return AMONG_ITS_HOUSES if town_key(self.towns.nearest_to(spot.at)) == self.key else PERHAPS
        if self.is_cut and not spot.town and not self.towns.municipality_at(spot.at):
            return PERHAPS
        # The post counts to a city the land round it, but for other municipalities.
        is_near_city = any(reach == REACH["city"] for _, reach in reached)
        return PERHAPS if is_near_city and not (self.borders and self.towns.municipality_at(spot.at)) else NO

    def as_postcode(self, spot: Spot) -> float:
        """How well `spot` agrees with the postcode."""
        if spot.postcode:
            return YES if postcode_key(spot.postcode) == self.key else PERHAPS * self._has_houses_near(spot)
        south, west, north, east = self.box
        is_in_reach = south <= spot.lat <= north and west <= spot.lon <= east
        return AMONG_ITS_HOUSES if self._has_houses_near(spot) else PERHAPS * is_in_reach

    def _has_houses_near(self, spot: Spot) -> bool:
        row, column = cell_of(*spot.at)
        return any((row + up, column + across) in self.cells for up in (-1, 0, 1) for across in (-1, 0, 1))


class Whereabouts(NamedTuple):
    """The towns and postcodes that an address names and the map knows."""

    towns: Sequence[Area]
    postcodes: Sequence[Area]

    @property
    def are_given(self) -> bool:
        """Whether there are any."""
        return bool(self.towns or self.postcodes)

    @property
    def box(self) -> Box:
        """Outside it no spot agrees."""
        corners = [area.box[side : side + 2] for area in (*self.towns, *self.postcodes) for side in (0, 2)]
        return Box.around(corners) if corners else WORLD

    def agreement(self, spot: Spot) -> tuple[bool, float]:
        """Whether `spot` is surely there, and a score that is 0 if it is surely not."""
        if not self.are_given:
            return True, YES
        towns = [area.as_town(spot) for area in self.towns]
        postcode = max((area.as_postcode(spot) for area in self.postcodes), default=NO)
        if towns and not any(towns) and postcode < YES:
            return False, NO
        is_sure = postcode == YES or max(towns, default=postcode) >= AMONG_ITS_HOUSES
        return is_sure, sum(towns) + postcode


class Towns:
    """Names and postcodes are given as their keys."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._ask = database.execute
        self._areas: dict[str, Area] = {}
        self._borders: dict[int, shapely.Geometry] = {}

    def knows(self, key: str) -> bool:
        """Whether the map has such a town or postcode."""
        return key in self._keys

    def is_region(self, key: str) -> bool:
        """Whether it is the name of a state or a country."""
        return key in self._regions

    def misspelt(self, key: str) -> str | None:
        """The one town that is a typo away."""
        found = {town for town in self._spellings.near(key) if len(key) > 3 and town[0] == key[0]}
        return found.pop() if len(found) == 1 else None

    def area(self, key: str) -> Area:
        """That of a known town or postcode."""
        if key not in self._areas:
            cells = frozenset(self._ask("select row, column from cell where key = ?", (key,)))
            numbers = self._ask("select rowid from boundary where key = ?", (key,))
            outlines = [self._border(number) for (number,) in numbers]
            borders = [border for border in outlines if not border.is_empty]
            is_cut = len(borders) < len(outlines)
            places = self._ask("select lat, lon, reach from place where key = ?", (key,))
            centres = [((lat, lon), reach) for lat, lon, reach in places]
            corners = [(row / CELLS_PER_DEGREE, column / CELLS_PER_DEGREE) for row, column in cells]
            corners += [border.bounds[side : side + 2] for border in borders for side in (0, 2)]
            margin = max([_POSTCODE_REACH, *(reach for _, reach in centres)])
            box = WORLD if is_cut else Box.around(corners + [at for at, _ in centres]).widened(margin)
            self._areas[key] = Area(key, cells, borders, centres, box, is_cut, self)
        return self._areas[key]

    def name_at(self, spot: Spot) -> str:
        """The town that `spot` is in; empty if the map does not say."""
        return spot.town or self.municipality_at(spot.at) or self.nearest_to(spot.at)

    def municipality_at(self, at: Place) -> str:
        """The one whose border holds a place, if any."""
        query = f"""select rowid, name from boundary where south <= ?1 and north >= ?1 and west <= ?2
            and east >= ?2 and level >= {MUNICIPALITY - 1} order by abs(level - {MUNICIPALITY})"""
        rows = self._ask(query, at).fetchall()
        return next((name for number, name in rows if shapely.contains_xy(self._border(number), *at)), "")

    def nearest_to(self, at: Place) -> str:
        """The nearest town, for its size, if any reaches a place."""
        query = (
            "select name, lat, lon, reach from place where lat >= ? and lon >= ? and lat <= ? and lon <= ?"
        )
        places = self._ask(query, Box(*at, *at).widened(REACH["city"]))
        shares = [(metres_between((lat, lon), at) / reach, name) for name, lat, lon, reach in places]
        return str(min([(1.0, ""), *shares])[1])

    def _border(self, number: int) -> shapely.Geometry:
        if number not in self._borders:
            (shape,) = self._ask("select shape from boundary where rowid = ?", (number,)).fetchone()
            self._borders[number] = shapely.from_wkb(shape)
            shapely.prepare(self._borders[number])
        return self._borders[number]

    @cached_property
    def _keys(self) -> frozenset[str]:
        query = "select distinct key from cell union select key from place union select key from boundary"
        return frozenset(key for (key,) in self._ask(query) if key)

    @cached_property
    def _regions(self) -> frozenset[str]:
        return frozenset(map(town_key, REGIONS)) | {key for (key,) in self._ask("select key from region")}

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(key for key in self._keys if key.isalpha())
