"""When everything on one route happens: the plain statement of the working day's rules."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motsrpp.model.features import ADDITIVE, Feature
from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import MOST_DELAYS, TOLERANCE, padded
from motsrpp.model.team import Break, VehicleType
from motsrpp.model.travel import Floats

DAY = 24 * 60
_SUMMED = ADDITIVE | {Feature.LATE_START, Feature.FINISH, Feature.ISSUED}


class Leg(NamedTuple):
    """The way to a stop, and the stop's rules. Times count from the start of the day."""

    node: int
    distance: float
    travel_time: float
    spans: tuple[tuple[float, float], ...]  # when it opens and closes
    service: float
    urgency: float  # 0 where the day ends
    waited: float  # the earlier days of the plan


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
    walk: Callable[[], Sequence[Visit]]

    @property
    def duration(self) -> float:
        """The length of the day."""
        return self.finish - self.begin

    @cached_property
    def visits(self) -> tuple[Visit, ...]:
        """A visit for each customer, then one for the way back unless the instance is open."""
        return tuple(self.walk())


def schedule(instance: Instance, route: Route, technician: int = 0) -> Schedule:
    """Time a route of at least one customer, whether or not it keeps the rules.

    The break starts inside its window, on the road or beside a stop, never during a service. It
    takes the leg that keeps every window, ends the day soonest, and then makes people wait least.
    It is dropped when the day starts after its latest start, or is over by then.

    A flexible start is the earliest that keeps the shift and does not wait at the first door.
    """
    vehicle = instance.vehicle_types[technician]
    ending = [] if vehicle.last_node is None else [vehicle.last_node]
    path = np.concatenate(([vehicle.first_node], route, ending)).astype(np.intp)
    origins, targets = path[:-1], path[1:]
    distances = instance.distance(origins, targets)
    is_paced = instance.travel.durations is None
    times = distances * instance.travel.pace if is_paced else instance.travel_time(origins, targets)
    if instance.features <= _SUMMED:
        return _without_waiting(instance, vehicle, targets, distances, times)
    legs = legs_to(instance, vehicle, targets, distances, times)
    unbroken = _timed(vehicle, legs)
    if vehicle.rest is None:
        return unbroken
    day_start = instance.start or 0
    rest = Break(vehicle.rest.length, vehicle.rest.earliest - day_start, vehicle.rest.latest - day_start)
    if not unbroken.begin <= padded(rest.latest) < unbroken.finish:
        return unbroken
    best = _timed(vehicle, legs, rest, 0)
    for leg in range(1, len(legs)):
        other = _timed(vehicle, legs, rest, leg)
        if _is_break_late(other, rest, leg):
            break
        best = other if _is_better(vehicle, other, best) else best
    return best


def legs_to(
    instance: Instance, vehicle: VehicleType, nodes: np.ndarray, distances: Floats, times: Floats
) -> list[Leg]:
    """The legs of `vehicle` that lead to `nodes`."""
    day_start, legs = instance.start or 0, []
    earlier_days = DAY * (vehicle.date - instance.dates[0]).days if vehicle.date else 0
    for node, distance, travel_time in zip(nodes.tolist(), distances.tolist(), times.tolist(), strict=True):
        site = instance.nodes[node]
        spans = tuple(
            (max(0.0, (earliest or 0) - day_start), math.inf if latest is None else latest - day_start)
            for earliest, latest in site.spans
        )
        urgency = site.urgency if 1 <= node <= instance.size else 0
        waited = 0 if site.date else earlier_days
        legs.append(Leg(node, distance, travel_time, spans, site.service * vehicle.pace, urgency, waited))
    return legs


def step(clock: float, leg: Leg, rest: Break | None = None) -> Visit:
    """Leave a stop at `clock`, take `rest` if it is given, and serve the next in its first open window.

    The window of `rest` counts from the start of the day, as the leg's do.
    """
    arrival = ready = clock + leg.travel_time
    break_start = None
    if rest:
        break_start = max(clock, rest.earliest)
        ready = max(arrival, break_start) + rest.length
        arrival = ready if break_start < arrival else arrival
    for opens, closes in leg.spans:
        start = ready if ready >= opens else opens
        if on_time := start <= closes or start <= padded(closes):
            break
    latency, lateness = leg.urgency * (start - opens + leg.waited), 0.0 if on_time else start - closes
    return Visit(*leg[:3], arrival, start, start + leg.service, latency, lateness, break_start)


def _timed(vehicle: VehicleType, legs: list[Leg], rest: Break | None = None, break_leg: int = -1) -> Schedule:
    """The day from its departure, with the break on one leg or on none."""
    if not vehicle.flexible:
        return _walk(vehicle, legs, vehicle.begin, rest, break_leg)
    first_rest = rest if break_leg == 0 else None
    on_the_way = legs[0].travel_time + (first_rest.length if first_rest else 0)
    begin = max(vehicle.begin, step(vehicle.begin, legs[0], first_rest).start - on_the_way)
    day = _walk(vehicle, legs, min(begin, first_rest.latest) if first_rest else begin, rest, break_leg)
    for _ in range(MOST_DELAYS):
        if not (overrun := _overrun(vehicle, day)):
            break
        # A later start never ends the day sooner, so no shorter delay can keep the shift.
        later = _walk(vehicle, legs, day.begin + overrun, rest, break_leg)
        unchanged = math.isclose(later.duration, day.duration, rel_tol=TOLERANCE)
        if unchanged or later.lateness or (rest and _is_break_late(later, rest, break_leg)):
            break
        day = later
    return day


def _overrun(vehicle: VehicleType, day: Schedule) -> float:
    return (
        day.duration - vehicle.shift
        if vehicle.shift is not None and day.duration > padded(vehicle.shift)
        else 0.0
    )


def _is_break_late(day: Schedule, rest: Break, leg: int) -> bool:
    return (day.visits[leg - 1].departure if leg else day.begin) > padded(rest.latest)


def _is_better(vehicle: VehicleType, one: Schedule, other: Schedule) -> bool:
    def faults(day: Schedule) -> tuple[float, ...]:
        return day.lateness, bool(_overrun(vehicle, day)), day.finish, day.duration, day.latency

    for mine, theirs in zip(faults(one), faults(other), strict=True):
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

    def walked() -> tuple[Visit, ...]:
        return _walk(vehicle, legs_to(instance, vehicle, nodes, distances, times), vehicle.begin).visits

    cost, latency = math.fsum(distances.data), math.fsum(starts.data)
    return Schedule(cost, latency, float(clock[-1]), 0.0, vehicle.begin, vehicle.first_node, walked)


def _walk(
    vehicle: VehicleType, legs: list[Leg], begin: float, rest: Break | None = None, break_leg: int = -1
) -> Schedule:
    visits, clock = [], float(begin)
    for index, leg in enumerate(legs):
        visits.append(step(clock, leg, rest if index == break_leg else None))
        clock = visits[-1].departure
    _, distances, *_, latencies, latenesses, _ = zip(*visits, strict=True)
    sums = math.fsum(distances), math.fsum(latencies), clock, sum(latenesses)
    return Schedule(*sums, begin, vehicle.first_node, lambda: visits)
