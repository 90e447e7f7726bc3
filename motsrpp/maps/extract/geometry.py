"""Plane geometry on (lat, lon) points that lie near each other."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from motsrpp.model.travel import EARTH_RADIUS_KM, Floats

METRES_PER_DEGREE = math.radians(1000 * EARTH_RADIUS_KM)

Place = tuple[float, float]
Line = list[Place]


class Box(NamedTuple):
    """An area between two latitudes and two longitudes."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, points: ArrayLike) -> "Box":
        """The least box that holds the rows of `points`."""
        return cls(*np.min(points, axis=0).tolist(), *np.max(points, axis=0).tolist())

    @property
    def diagonal(self) -> float:
        """In metres."""
        return metres_between(self[:2], self[2:])

    def widened(self, metres: float) -> "Box":
        """With a margin on every side."""
        up, across = (metres / scale for scale in scales_at(max(abs(self.south), abs(self.north))))
        return Box(self.south - up, self.west - across, self.north + up, self.east + across)


def scales_at(lat: float) -> tuple[float, float]:
    """The metres in a degree of latitude and in one of longitude."""
    return METRES_PER_DEGREE, METRES_PER_DEGREE * max(math.cos(math.radians(lat)), 0.02)


def metres_between(here: Place, there: Place) -> float:
    """The straight distance.

    >>> round(metres_between((60, 10), (60, 10.01)))
    556
    """
    up, across = scales_at((here[0] + there[0]) / 2)
    return math.hypot((here[0] - there[0]) * up, (here[1] - there[1]) * across)


def area_within(lines: Iterable[Floats]) -> shapely.Geometry:
    """What the ways of a multipolygon enclose. Rings that the extract's border has cut are left out."""
    strings = [shapely.linestrings(line) for line in lines]
    return shapely.build_area(shapely.union_all(strings)) if strings else shapely.Polygon()


def simplified(line: Floats, tolerance: float) -> Floats:
    """`line` without the points that move it by less than `tolerance` metres."""
    if not tolerance:
        return line
    scales = scales_at(line[0, 0])
    kept = shapely.simplify(shapely.linestrings(line * scales), tolerance, preserve_topology=False)
    return shapely.get_coordinates(kept) / scales


def as_line(points: Floats, decimals: int) -> Line:
    """Plain pairs of numbers, rounded."""
    return [(lat, lon) for lat, lon in points.round(decimals).tolist()]
