"""Where each site lies on a flat map."""

import math
from typing import NamedTuple

import numpy as np

from motsrpp.model.instance import Instance
from motsrpp.model.travel import EARTH_RADIUS_KM, Floats, radians

MERCATOR_LIMIT = math.radians(85)  # the poles are infinitely far


class Places(NamedTuple):
    """x runs east and y north, at one scale. On the globe they are Web Mercator's, in km at the equator."""

    x: Floats
    y: Floats
    on_globe: bool
    note: str


def bases_of(instance: Instance) -> tuple[list[int], list[int]]:
    """The nodes where technicians set out, and the other nodes where their days end."""
    depots = {day.first_node for day in instance.vehicle_types}
    ends = {day.last_node for day in instance.vehicle_types if day.last_node is not None}
    return sorted(depots), sorted(ends - depots)


def places_of(instance: Instance) -> Places | None:
    """The places of `instance.all_sites`; None when the instance has no coordinates."""
    points = np.array([site.at for site in instance.all_sites], dtype=np.float64)
    if not points.shape[1]:
        return None
    if not instance.geographic and instance.travel.metric != "geo":
        note = "Seen from above: z is not drawn." if points.shape[1] == 3 else ""
        return Places(points[:, 0], points[:, 1], False, note)
    latitude, longitude = radians(instance.travel.metric, points).T
    north = np.arcsinh(np.tan(np.clip(latitude, -MERCATOR_LIMIT, MERCATOR_LIMIT)))
    east = _unwrapped(longitude)
    notes = ["Lines join the stops; they are not the roads."] if instance.geographic else []
    if np.ptp(latitude[: len(instance.nodes)]) > math.radians(5):
        notes.append("The scale holds at the middle latitude.")
    return Places(EARTH_RADIUS_KM * east, EARTH_RADIUS_KM * north, True, " ".join(notes))


def _unwrapped(longitude: Floats) -> Floats:
    """Neighbours across the 180th meridian stay neighbours, if the sites then fit in half the globe."""
    shifted = longitude % math.tau
    return shifted if np.ptp(shifted) < math.pi < np.ptp(longitude) else longitude
