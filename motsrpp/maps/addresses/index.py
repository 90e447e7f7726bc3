"""Looking up streets and their houses in the address index."""

import sqlite3
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from rapidfuzz import fuzz, process

from motsrpp.maps.addresses.typos import Spellings
from motsrpp.maps.extract.geometry import Box, Place, scales_at

WORLD = Box(-90, -180, 90, 180)
_SPACING = 100  # metres between the points that stand for a street
_IN_BOX = "lat >= ? and lon >= ? and lat <= ? and lon <= ?"
_HOUSES = """select lat, lon, name, number, town, district, postcode from house join street on street = id
    where street = ?"""


class Spot(NamedTuple):
    """A house, or without a number a point of a street. The map may not say which town or postcode."""

    lat: float
    lon: float
    street: str
    number: str = ""
    town: str = ""
    district: str = ""
    postcode: str = ""

    @property
    def at(self) -> Place:
        """Its (lat, lon)."""
        return self.lat, self.lon


class Streets:
    """Streets are numbered by name, so that one number stands for all the streets called so."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._ask = database.execute

    def called(self, keys: Iterable[str], *, loosely: bool = False) -> set[int]:
        """The streets that have any of `keys`."""
        query = "select street from alias where key = ? and is_loose <= ?"
        return {street for key in keys for (street,) in self._ask(query, (key, loosely))}

    def misspelt(self, keys: Iterable[str]) -> set[int]:
        """The streets that are one typo from any of `keys`."""
        return self.called({found for key in keys for found in self._spellings.near(key)})

    def resembling(self, key: str, most: int) -> list[int]:
        """The streets to suggest for `key`, the most alike first."""
        alike = process.extract(key, self._keys, scorer=fuzz.ratio, score_cutoff=75, limit=3 * most)
        streets = (street for found, _, _ in alike for street in sorted(self.called([found])))
        return list(dict.fromkeys(streets))[:most]

    def name(self, street: int) -> str:
        """As the map writes it."""
        return str(self._ask("select name from street where id = ?", (street,)).fetchone()[0])

    def houses(self, streets: Iterable[int], number: str) -> list[Spot]:
        """Those that have this number."""
        query = f"{_HOUSES} and number = ?"
        return [Spot(*row) for street in streets for row in self._ask(query, (street, number))]

    def in_runs(self, streets: Iterable[int], value: int) -> list[Spot]:
        """Where the map's interpolation lines put this number."""
        query = """select low, high, points, town, district, postcode from run
            where street = ?1 and ?2 between low and high and (?2 - low) % step = 0"""
        spots = []
        for street in streets:
            for low, high, points, *area in self._ask(query, (street, value)):
                line, scales = _on_plane(points)
                point = line.interpolate((value - low) / max(high - low, 1), normalized=True)
                spots.append(
                    Spot(point.x / scales[0], point.y / scales[1], self.name(street), str(value), *area)
                )
        return spots

    def spots(self, streets: Iterable[int], box: Box) -> list[Spot]:
        """Every house of `streets` within `box`, and points along them."""
        spots = []
        for street in streets:
            spots += [Spot(*row) for row in self._ask(f"{_HOUSES} and {_IN_BOX}", (street, *box))]
            name = self.name(street)
            for (points,) in self._ask(
                f"select points from piece where street = ? and {_IN_BOX}", (street, *box)
            ):
                line, scales = _on_plane(points)
                shares = np.linspace(0, 1, 2 * int(line.length / _SPACING / 2) + 3)
                along = shapely.get_coordinates(shapely.line_interpolate_point(line, shares, normalized=True))
                spots += [Spot(lat, lon, name) for lat, lon in (along / scales).tolist()]
        return spots

    @cached_property
    def _keys(self) -> list[str]:
        return [key for (key,) in self._ask("select distinct key from alias where not is_loose")]

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self._keys)


def _on_plane(points: bytes) -> tuple[shapely.LineString, tuple[float, float]]:
    """A stored line in metres, and the scales that made it so."""
    line = np.frombuffer(points).reshape(-1, 2)
    scales = scales_at(line[0, 0])
    return shapely.linestrings(np.concatenate([line, line[-1:]]) * scales), scales
