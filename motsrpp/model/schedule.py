"""When everything on one route happens: the plain statement of the working day's rules."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import TOLERANCE, padded
from motsrpp.model.team import VehicleType
from motsrpp.model.travel import Floats

# A leg's node, distance and travel time; when that stop opens and closes, and its service time.
_Leg = tuple[int, float, float, float, float, float]


class Visit(NamedTuple):
    """A leg and the stop that it leads to. Times count from the start of the day."""

    node: int
    distance: float
    travel_time: float
    arrival: float
    start: float
    departure: float
    latency: float
    lateness: float  # past the window's end; 0 when on time
    break_start: float | None  # when the break is taken after the previous stop and before this one


@dataclass(frozen=True, eq=False)
class Schedule:
    """A route's sums, and its visits. Those are made only on demand, as a front has millions."""

    cost: float  # the distance travelled
    latency: float  # the customers' waiting
    finish: float  # when the day is over
    lateness: float  # by how much the windows are missed in all
    begin: float  # when the technician sets out
    first_node: int  # and from where
    rows: Callable[[], list[tuple]]  # the fields of each visit

    @property
    def duration(self) -> float:
        """The length of the day."""
        return self.finish - self.begin

    @cached_property
    def visits(self) -> tuple[Visit, ...]:
        """A visit for each customer, then one for the way back unless the instance is open."""
        return tuple(map(Visit._make, self.rows()))


def schedule(instance: Instance, route: Route, technician: int = 0) -> Schedule:
    """Time a route of at least one customer, whether or not it keeps the rules.

    The break starts inside its window, on the road or beside a stop, never during a service. It
    takes the leg that keeps every window, ends the day soonest, and then makes people wait least.
    It is dropped when the day starts after its latest start, or is over by then.
    """
    vehicle = instance.vehicle_types[technician]
    ending = [] if vehicle.last_node is None else [vehicle.last_node]
    path = np.concatenate(([vehicle.first_node], route, ending)).astype(np.intp)
    origins, targets = path[:-1], path[1:]
    distances = instance.distance(origins, targets)
    is_paced = instance.travel.durations is None
    times = distances * instance.travel.pace if is_paced else instance.travel_time(origins, targets)
    if not instance.has_windows and instance.rest is None:
        return _without_waiting(instance, vehicle, targets, distances, times)
    legs = _legs(instance, targets, distances, times)
    unbroken = _walk(instance, vehicle, legs, None)
    if instance.rest is None:
        return unbroken
    due = padded(instance.rest.latest - (instance.start or 0))
    if due < vehicle.begin or unbroken.finish <= due:
        return unbroken
    departures = [vehicle.begin, *(visit.departure for visit in unbroken.visits[:-1])]
    best = _walk(instance, vehicle, legs, 0)
    for leg, departure in enumerate(departures):
        if leg and departure <= due:
            other = _walk(instance, vehicle, legs, leg)
            best = other if _is_better(other, best) else best
    return best


def _is_better(one: Schedule, other: Schedule) -> bool:
    for name in ("lateness", "duration", "latency"):
        mine, theirs = getattr(one, name), getattr(other, name)
        if not math.isclose(mine, theirs, rel_tol=TOLERANCE):
            return mine < theirs
    return False


def _without_waiting(
    instance: Instance, vehicle: VehicleType, nodes: np.ndarray, distances: Floats, times: Floats
) -> Schedule:
    """What `_walk` gives where the clock only adds up travel and service, to the last bit, but in arrays."""
    steps = np.empty(2 * len(nodes))
    steps[::2], steps[1::2] = times, instance.services[nodes]
    steps[0] += vehicle.begin
    clock = steps.cumsum()
    starts = clock[::2] if vehicle.last_node is None else clock[:-2:2]

    def rows() -> list[tuple]:
        return _walk(instance, vehicle, _legs(instance, nodes, distances, times), None).rows()

    cost, latency = math.fsum(distances.data), math.fsum(starts.data)
    return Schedule(cost, latency, float(clock[-1]), 0.0, vehicle.begin, vehicle.first_node, rows)


def _legs(instance: Instance, nodes: np.ndarray, distances: Floats, times: Floats) -> list[_Leg]:
    day_start = instance.start or 0
    legs = []
    for node, distance, travel_time in zip(nodes.tolist(), distances.tolist(), times.tolist(), strict=True):
        site = instance.nodes[node]
        opens = 0.0 if site.earliest is None else max(0.0, site.earliest - day_start)
        closes = math.inf if site.latest is None else site.latest - day_start
        legs.append((node, distance, travel_time, opens, closes, site.service))
    return legs


def _walk(instance: Instance, vehicle: VehicleType, legs: list[_Leg], break_leg: int | None) -> Schedule:
    customers = instance.size
    rows: list[tuple] = []
    clock = float(vehicle.begin)
    for leg, (node, distance, travel_time, opens, closes, service) in enumerate(legs):
        arrival = ready = clock + travel_time
        break_start = None
        if leg == break_leg and instance.rest:
            break_start = max(clock, instance.rest.earliest - (instance.start or 0))
            ready = max(arrival, break_start) + instance.rest.length
            arrival = ready if break_start < arrival else arrival
        start = ready if ready >= opens else opens
        clock = start + service
        latency = start - opens if 1 <= node <= customers else 0.0
        lateness = start - closes if start > closes and start > padded(closes) else 0.0
        rows.append((node, distance, travel_time, arrival, start, clock, latency, lateness, break_start))
    _, distances, *_, latencies, latenesses, _ = zip(*rows, strict=True)
    sums = math.fsum(distances), math.fsum(latencies), clock, sum(latenesses)
    return Schedule(*sums, vehicle.begin, vehicle.first_node, lambda: rows)
