"""Every route and its times, packed small. assets/base/study.js reads them back.

Routes share most of their legs, so each leg is listed once, sorted by origin, and a route is its
exits: which of the legs out of each node it takes. Times follow by adding up legs and services,
except at the visits that a window or the break affects; those are copied from the schedule.
"""

import math
import zlib
from base64 import b64encode
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.formats.fields import Record
from motsrpp.model.instance import Instance, Route
from motsrpp.model.schedule import schedule
from motsrpp.model.solution import Solution

_ROUTES_AT_ONCE = 64  # bounds the memory spent on finding the distinct legs


class Driven(NamedTuple):
    """A route, and whose it is."""

    stops: Route
    technician: int

    @property
    def key(self) -> tuple[bytes, int]:
        """The same for equal routes, of which a team's front has many."""
        return self.stops.tobytes(), self.technician


def path_of(instance: Instance, route: Driven) -> NDArray[np.int64]:
    """The nodes from where the technician sets out to where the day ends."""
    day = instance.vehicle_types[route.technician]
    ending = [] if day.last_node is None else [day.last_node]
    return np.concatenate(([day.first_node], route.stops, ending)).astype(np.int64)


def routes_record(instance: Instance, plans: Sequence[Solution]) -> Record:
    """Packed columns. Each `first...` column gives where a plan's, route's or node's rows begin."""
    routes = [Driven(*pair) for plan in plans for pair in zip(plan.routes, plan.technicians, strict=True)]
    width = len(instance.nodes)
    legs = _distinct_legs(instance, routes)
    origins, targets = np.divmod(legs, width)
    first_leg = np.searchsorted(origins, np.arange(width))
    exits = [
        (np.searchsorted(legs, keys) - first_leg[keys // width]).astype(np.uint32)
        for keys in (_leg_keys(instance, route) for route in routes)
    ]
    distinct = {route.key: route for route in routes} if instance.has_windows or instance.rest else {}
    timed = {key: np.array(list(_exceptions(instance, route))).ravel() for key, route in distinct.items()}
    exceptions = [timed[route.key] if timed else np.zeros(0) for route in routes]
    columns = {
        "firstRoute": _firsts([len(plan.routes) for plan in plans]),
        "technician": np.array([route.technician for route in routes], dtype=np.int64),
        "firstExit": _firsts([len(each) for each in exits]),
        "exits": np.concatenate([np.zeros(0, np.uint32), *exits]),
        "firstLeg": first_leg,
        "legTarget": targets,
        "legDistance": instance.distance(origins, targets),
        "legTime": instance.travel_time(origins, targets),
        "legVariance": instance.variance(origins, targets) if instance.travel.is_uncertain else np.zeros(0),
        "firstException": _firsts([len(rows) // 6 for rows in exceptions]),
        "exceptions": np.concatenate([np.zeros(0), *exceptions]),
    }
    return {name: _packed(column) for name, column in columns.items()}


def _leg_keys(instance: Instance, route: Driven) -> NDArray[np.int64]:
    nodes = path_of(instance, route)
    return nodes[:-1] * len(instance.nodes) + nodes[1:]


def _distinct_legs(instance: Instance, routes: Sequence[Driven]) -> NDArray[np.int64]:
    found = [np.zeros(0, np.int64)]
    for first in range(0, len(routes), _ROUTES_AT_ONCE):
        batch = routes[first : first + _ROUTES_AT_ONCE]
        found.append(_distinct([_leg_keys(instance, route) for route in batch]))
    return _distinct(found)


def _distinct(parts: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    keys = np.sort(np.concatenate(parts))  # several times as quick as np.unique, which hashes
    return keys[np.diff(keys, prepend=-1) > 0]


def _exceptions(instance: Instance, route: Driven) -> Iterator[tuple[float, ...]]:
    """Six numbers for each visit whose times are not just the last departure plus the drive."""
    day = schedule(instance, *route)
    clock = day.begin
    for stop, visit in enumerate(day.visits):
        plain = clock + visit.travel_time
        times = (visit.arrival, visit.start, visit.latency, visit.lateness)
        waited = plain if stop < len(route.stops) else 0
        if times != (plain, plain, waited, 0) or visit.break_start is not None:
            yield (stop, *times, math.nan if visit.break_start is None else visit.break_start)
        clock = visit.departure


def _firsts(counts: ArrayLike) -> NDArray[np.int64]:
    return np.concatenate(([0], np.cumsum(counts, dtype=np.int64)))


def _packed(column: NDArray) -> Record:
    kind = np.dtype(float) if column.dtype.kind == "f" else np.min_scalar_type(column.max(initial=0))
    data = zlib.compress(column.astype(kind.newbyteorder("<")).tobytes(), 4)
    return {"type": kind.name, "data": b64encode(data).decode()}
