"""The timing of a route with windows or a break: the compiled twin of model/schedule.py."""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.vehicle_type import VehicleType, leg_time
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints
from motsrpp.model.objectives import MOST_DELAYS, TOLERANCE

NO_BREAK = -1  # in place of the leg that takes it


class Clock(NamedTuple):
    """A schedule up to one stop: when its service starts, and the sums so far."""

    start: float
    latency: float
    changes: float


class Day(NamedTuple):
    """A whole schedule: when it sets out, and the Clock where it ends."""

    begin: float
    end: Clock


class Timing(NamedTuple):
    """Latency and duration are infinite when a window is missed."""

    latency: float
    duration: float
    changes: float


LATE = Clock(math.inf, math.inf, 0.0)


@inlined
def step(problem: Problem, vehicle: VehicleType, clock: Clock, node: int, ready: float) -> Clock:
    """Serve `node`, from `ready` on, in its first open window."""
    opens = _opening(problem, node, ready) if problem.has_spans else problem.opens[node]
    start = max(ready, opens)
    if start > problem.closes[node] or start == math.inf:
        return LATE
    waiting, changes = start - opens if node <= problem.size else 0.0, clock.changes
    if problem.has_urgency:
        waiting = problem.urgency[node] * waiting + problem.day_urgency[node] * vehicle.earlier_days
    if problem.issued_count:
        changes += (
            vehicle.charges[node] if problem.issued_from[node] <= start <= problem.issued_until[node] else 1.0
        )
    return Clock(start, clock.latency + waiting, changes)


@inlined
def drive(problem: Problem, vehicle: VehicleType, clock: Clock, here: int, there: int) -> Clock:
    """A step along a leg without the break."""
    return step(problem, vehicle, clock, there, clock.start + leg_time(problem, vehicle, here, there))


@inlined
def after_break(vehicle: VehicleType, arrival: float) -> float:
    """When a stop is ready to be served, if the leg to it takes the break."""
    return max(arrival, vehicle.break_opens) + vehicle.break_length


@inlined
def is_final(vehicle: VehicleType, end: Clock) -> bool:
    """Whether the schedule that sets out at once, takes no break and comes to `end` is the route's."""
    return end.start == math.inf or not (vehicle.flexible or end.start > vehicle.break_closes)


@inlined
def timing_of(vehicle: VehicleType, day: Day) -> Timing:
    if day.end.start > vehicle.finish:
        return Timing(math.inf, math.inf, 0.0)
    return Timing(day.end.latency, day.end.start - day.begin, day.end.changes)


@kernel
def walk(problem: Problem, vehicle: VehicleType, nodes: Ints, count: int) -> Timing:
    """Time `vehicle` along `nodes`: the starting place, `count` customers and the end."""
    end = _onwards(problem, vehicle, nodes, count, 0, Clock(vehicle.begin, 0.0, 0.0), NO_BREAK)
    return settled(problem, vehicle, nodes, count, end)


@kernel
def settled(problem: Problem, vehicle: VehicleType, nodes: Ints, count: int, end: Clock) -> Timing:
    """Choose the departure and the break. `end` is that of a day that starts at once, and has none."""
    day = Day(vehicle.begin, end)
    if count and end.start < math.inf:
        if vehicle.flexible:
            day = _flexible(problem, vehicle, nodes, count, NO_BREAK)
        if day.begin <= vehicle.break_closes < day.end.start:
            day = _with_break(problem, vehicle, nodes, count)
    return timing_of(vehicle, day)


@kernel
def _opening(problem: Problem, node: int, ready: float) -> float:
    span = problem.first_span[node]
    while span + 1 < problem.first_span[node + 1] and ready > problem.spans[2 * span + 1]:
        span += 1
    return problem.spans[2 * span]


@kernel
def _onwards(
    problem: Problem, vehicle: VehicleType, nodes: Ints, count: int, first: int, clock: Clock, break_leg: int
) -> Clock:
    """Carry on to the end, from `clock` at position `first`."""
    for leg in range(first, count + 1):
        ready = clock.start + leg_time(problem, vehicle, nodes[leg], nodes[leg + 1])
        if leg == break_leg:
            on_time = _departure(problem, vehicle, clock, nodes[leg]) <= vehicle.break_closes
            ready = after_break(vehicle, ready) if on_time else math.inf
        clock = step(problem, vehicle, clock, nodes[leg + 1], ready)
        if clock.start == math.inf:
            break
    return clock


@inlined
def _departure(problem: Problem, vehicle: VehicleType, clock: Clock, node: int) -> float:
    return clock.start + vehicle.pace * problem.service[node]


@kernel
def _with_break(problem: Problem, vehicle: VehicleType, nodes: Ints, count: int) -> Day:
    best, clock = Day(vehicle.begin, LATE), Clock(vehicle.begin, 0.0, 0.0)
    for leg in range(count + 1):
        if _departure(problem, vehicle, clock, nodes[leg]) > vehicle.break_closes:
            break
        unbroken = drive(problem, vehicle, clock, nodes[leg], nodes[leg + 1])
        if (
            problem.tries_every_break
            or _departure(problem, vehicle, unbroken, nodes[leg + 1]) > vehicle.break_opens
        ):
            if vehicle.flexible:
                day = _flexible(problem, vehicle, nodes, count, leg)
            else:
                day = Day(vehicle.begin, _onwards(problem, vehicle, nodes, count, leg, clock, leg))
            best = day if day.end.start < math.inf and _is_better(vehicle, day, best) else best
        clock = unbroken
    return best


@kernel
def _flexible(problem: Problem, vehicle: VehicleType, nodes: Ints, count: int, break_leg: int) -> Day:
    """The day from the earliest departure that keeps the shift and does not wait at the first door."""
    begin = _first_departure(problem, vehicle, nodes, break_leg == 0)
    day = Day(begin, _onwards(problem, vehicle, nodes, count, 0, Clock(begin, 0.0, 0.0), break_leg))
    for _ in range(MOST_DELAYS):
        duration = day.end.start - day.begin
        if not vehicle.shift < duration < math.inf:
            break
        begin = day.begin + (duration - vehicle.bare_shift)
        end = _onwards(problem, vehicle, nodes, count, 0, Clock(begin, 0.0, 0.0), break_leg)
        if end.start == math.inf or not _differ(end.start - begin, duration):
            break
        day = Day(begin, end)
    return day


@inlined
def _first_departure(problem: Problem, vehicle: VehicleType, nodes: Ints, takes_break: bool) -> float:
    travel = leg_time(problem, vehicle, nodes[0], nodes[1])
    ready = after_break(vehicle, vehicle.begin + travel) if takes_break else vehicle.begin + travel
    start = step(problem, vehicle, LATE, nodes[1], ready).start
    if takes_break:
        latest = vehicle.break_closes / (1 + TOLERANCE / 2)
        return min(max(vehicle.begin, start - (travel + vehicle.break_length)), latest)
    return max(vehicle.begin, start - travel)


@kernel
def _is_better(vehicle: VehicleType, one: Day, other: Day) -> bool:
    """By keeping the shift, then by the day's end, its length and its latency."""
    duration, other_duration = one.end.start - one.begin, other.end.start - other.begin
    if (duration > vehicle.shift) != (other_duration > vehicle.shift):
        return duration <= vehicle.shift
    if _differ(one.end.start, other.end.start):
        return one.end.start < other.end.start
    if _differ(duration, other_duration):
        return duration < other_duration
    return _differ(one.end.latency, other.end.latency) and one.end.latency < other.end.latency


@inlined
def _differ(one: float, other: float) -> bool:
    return abs(one - other) > TOLERANCE * min(one, other)
