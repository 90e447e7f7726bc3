"""A fair tour without any search, as a yardstick. It reads distances alone, so it exists under any rule."""

import numpy as np
from numpy.typing import NDArray

from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

_MOST_FOR_NEAREST = 2000  # it is quadratic
_CURVE_BITS = 16


def plain_tour(instance: Instance, nodes: NDArray[np.intp]) -> NDArray[np.intp]:
    """`nodes` by nearest neighbour from the depot; many with coordinates, along a Hilbert curve."""
    nodes = np.sort(nodes)
    if len(nodes) <= _MOST_FOR_NEAREST or instance.travel.distances is not None:
        return _nearest_neighbour(instance, nodes)
    places = _along_curve(instance.points[[0, *nodes]])
    return nodes[np.argsort((places[1:] - places[0]) % 4**_CURVE_BITS, kind="stable")]


def _nearest_neighbour(instance: Instance, nodes: NDArray[np.intp]) -> NDArray[np.intp]:
    tour = [0]
    while len(nodes):
        nearest = instance.distance(tour[-1], nodes).argmin()
        tour.append(nodes[nearest])
        nodes = np.delete(nodes, nearest)
    return np.array(tour[1:])


def _along_curve(points: Floats) -> NDArray[np.int64]:
    """How far along a Hilbert curve over the two widest axes each point lies."""
    widths = np.ptp(points, axis=0)
    plane = (points - points.min(axis=0))[:, np.sort(np.argsort(-widths, kind="stable")[:2])]
    x, y = (plane / (widths.max() or 1) * (2**_CURVE_BITS - 1)).astype(np.int64).T
    place = np.zeros(len(points), dtype=np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        right, upper = x >> bit & 1, y >> bit & 1
        place = 4 * place + (3 * right ^ upper)
        # The curve runs through the lower quarters mirrored in one diagonal or the other.
        x, y = np.where(upper, x, np.where(right, ~y, y)), np.where(upper, y, np.where(right, ~x, x))
    return place
