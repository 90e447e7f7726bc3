"""Every route and its times, packed small. assets/base/study.js reads them back.

Plans share routes, so each route is listed once. Routes share most of their legs, so each leg is listed
once, sorted by origin, and a route is its exits: which of the legs out of each node it takes. The page adds
up legs and services. Wherever the schedule says anything else, by whatever rule, its times are copied.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.formats.fields import Record
from motsrpp.model.eligibility import is_as_issued
from motsrpp.model.features import ADDITIVE, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule
from motsrpp.report.packing import firsts, packed
from motsrpp.report.shown import Driven, Shown

_ROUTES_AT_ONCE = 64  # bounds the memory spent on finding the distinct legs
# Under just these rules, the page's sums are the whole truth, and no schedule need be made.
_ADDED_UP = (ADDITIVE | {Feature.LATE_START, Feature.FINISH}) - {Feature.RATES}


def routes_record(shown: Shown) -> Record:
    """Packed columns. Each `first...` column gives where a plan's, route's or node's rows begin."""
    numbers: dict[tuple[bytes, int], int] = {}
    routes: list[Driven] = []
    plan_routes = []
    for route in (route for plan in shown.plans for route in shown.routes_of(plan)):
        plan_routes.append(numbers.setdefault(route.key, len(numbers)))
        if len(numbers) > len(routes):
            routes.append(route)
    columns = {
        "firstRoute": firsts([len(plan.routes) for plan in shown.plans]),
        "planRoutes": np.array(plan_routes, dtype=np.int64),
        "technician": np.array([route.technician for route in routes], dtype=np.int64),
        **_leg_columns(shown, routes),
        **({} if shown.planned.features <= _ADDED_UP else _time_columns(shown, routes)),
        **(_past_columns(shown, routes) if shown.planned.history else {}),
    }
    return {name: packed(column) for name, column in columns.items()}


def _leg_columns(shown: Shown, routes: Sequence[Driven]) -> dict[str, NDArray]:
    instance, width = shown.instance, len(shown.instance.nodes)
    legs = _distinct_legs(shown, routes)
    origins, targets = np.divmod(legs, width)
    first_leg = np.searchsorted(origins, np.arange(width))
    exits = [
        (np.searchsorted(legs, keys) - first_leg[keys // width]).astype(np.uint32)
        for keys in (_leg_keys(shown, route) for route in routes)
    ]
    return {
        "firstExit": firsts([len(each) for each in exits]),
        "exits": np.concatenate([np.zeros(0, np.uint32), *exits]),
        "firstLeg": first_leg,
        "legTarget": targets,
        "legDistance": instance.distance(origins, targets),
        "legTime": instance.travel_time(origins, targets),
        "legVariance": instance.variance(origins, targets) if instance.travel.is_uncertain else np.zeros(0),
    }


def _time_columns(shown: Shown, routes: Sequence[Driven]) -> dict[str, NDArray]:
    """What the model says of each route. `ranges` has a pair for each exit, where travel is uncertain."""
    instance = shown.instance
    begins, leaves, expenses, kept, exceptions, ranges = [], [], [], [], [], []
    for route in routes:
        vehicle, day = instance.vehicle_types[route.technician], shown.schedule_of(route)
        begins.append(day.begin)
        leaves.append(shown.later_departure(day, route.technician) or 0)
        expenses.append(vehicle.rates.expense(day.cost, day.duration))
        kept.append(
            sum(is_as_issued(instance, vehicle, instance.nodes[one.node], one.start) for one in day.visits)
        )
        exceptions.append(np.array(list(_exceptions(instance, day))))
        if instance.travel.is_uncertain:
            ranges.append([ends or (math.nan, math.nan) for ends in shown.ranges_of(route)])
    return {
        "begin": np.array(begins, dtype=float),
        "laterDeparture": np.array(leaves, dtype=float),
        "expense": np.array(expenses, dtype=float),
        "asIssued": np.array(kept, dtype=np.int64),
        "firstException": firsts([len(rows) for rows in exceptions]),
        "exceptions": _joined(exceptions),
        "ranges": _joined(ranges),
    }


def _past_columns(shown: Shown, routes: Sequence[Driven]) -> dict[str, NDArray]:
    """A leg for each exit. One that was driven before a re-plan may not be the shortest between its ends."""
    visits = [visit for route in routes for visit in shown.schedule_of(route).visits]
    return {
        "exitDistance": np.array([visit.distance for visit in visits], dtype=float),
        "exitTime": np.array([visit.travel_time for visit in visits], dtype=float),
    }


def _joined(parts: Sequence[ArrayLike]) -> NDArray:
    return np.concatenate([np.zeros(0), *map(np.ravel, parts)])


def _leg_keys(shown: Shown, route: Driven) -> NDArray[np.int64]:
    nodes = shown.path_of(route)
    return nodes[:-1] * len(shown.instance.nodes) + nodes[1:]


def _distinct_legs(shown: Shown, routes: Sequence[Driven]) -> NDArray[np.int64]:
    found = [np.zeros(0, np.int64)]
    for first in range(0, len(routes), _ROUTES_AT_ONCE):
        batch = routes[first : first + _ROUTES_AT_ONCE]
        found.append(_distinct([_leg_keys(shown, route) for route in batch]))
    return _distinct(found)


def _distinct(parts: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    keys = np.sort(np.concatenate(parts))  # several times as quick as np.unique, which hashes
    return keys[np.diff(keys, prepend=-1) > 0]


def _exceptions(instance: Instance, day: Schedule) -> Iterator[tuple[float, ...]]:
    """Seven numbers for each visit whose times are not just the last departure, the drive and the service."""
    clock = day.begin
    for stop, visit in enumerate(day.visits):
        plain = clock + visit.travel_time
        latency = plain if 1 <= visit.node <= instance.size else 0
        added_up = (plain, plain, plain + instance.nodes[visit.node].service, latency, 0)
        times = (visit.arrival, visit.start, visit.departure, visit.latency, visit.lateness)
        if times != added_up or visit.break_start is not None:
            yield (stop, *times, math.nan if visit.break_start is None else visit.break_start)
        clock = visit.departure
