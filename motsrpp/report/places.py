"""Where each site lies on a flat map."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.travel import EARTH_RADIUS_KM, Floats, radians

MERCATOR_LIMIT = math.radians(85)  # the poles are infinitely far


class Places(NamedTuple):
    """x runs east and y north, at one scale. On the globe they are Web Mercator's, in km at the equator.

    Both are NaN for a site without a place.
    """

    x: Floats
    y: Floats
    on_globe: bool
    note: str


def bases_of(instance: Instance) -> tuple[list[int], list[int]]:
    """The nodes where technicians set out, and the other nodes where their days end."""
    depots = {day.first_node for day in instance.vehicle_types}
    ends = {day.last_node for day in instance.vehicle_types if day.last_node is not None}
    return sorted(depots), sorted(ends - depots)


def places_of(instance: Instance, sites: Sequence[Site] = ()) -> Places | None:
    """The places of `sites`, which begin with the nodes, or else of those; None without coordinates."""
    if not (width := len(instance.depot.at)):
        return None
    points = np.array([site.at or (math.nan,) * width for site in sites or instance.nodes], dtype=np.float64)
    if not instance.geographic and instance.travel.metric != "geo":
        note = "Seen from above: z is not drawn." if width == 3 else ""
        return Places(points[:, 0], points[:, 1], False, note)
    is_tall = np.ptp(radians(instance.travel.metric, instance.points)[:, 0]) > math.radians(5)
    x, y = mercator(instance, points).T
    return Places(x, y, True, "The scale holds at the middle latitude." if is_tall else "")


def mercator(instance: Instance, points: ArrayLike) -> Floats:
    """The x and y of some rows of latitude and longitude, on the map of `instance`."""
    latitude, longitude = radians(instance.travel.metric, np.reshape(points, (-1, 2))).T
    north = np.arcsinh(np.tan(np.clip(latitude, -MERCATOR_LIMIT, MERCATOR_LIMIT)))
    east = longitude % math.tau if _straddles(instance) else longitude
    return EARTH_RADIUS_KM * np.column_stack((east, north))


@lru_cache(maxsize=1)
def _straddles(instance: Instance) -> bool:
    """Neighbours across the 180th meridian stay neighbours, if the nodes then fit in half the globe."""
    longitude = radians(instance.travel.metric, instance.points)[:, 1]
    return bool(np.ptp(longitude % math.tau) < math.pi < np.ptp(longitude))
