"""When to set out, and how early or late each arrival may be where travel times are uncertain."""

import math
from statistics import NormalDist

import numpy as np

from motsrpp.analysis.whole_day import WholeDay
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule
from motsrpp.model.units import in_minutes, shift_of

DEVIATIONS = NormalDist().inv_cdf(0.95)  # either way, for 9 days in 10
WORTH_STAYING = 5  # minutes
Range = tuple[float, float]


def later_departure(instance: Instance, day: Schedule, technician: int) -> float | None:
    """When to set out so as not to wait at the first door, to the minute; None if there is little waiting."""
    first, rest = day.visits[0], instance.vehicle_types[technician].rest
    leave = first.start - first.travel_time
    if rest and first.break_start is not None and first.break_start + rest.length > leave:
        leave = min(leave - rest.length, first.break_start)
    is_job = 1 <= first.node <= instance.size
    return (
        math.floor(leave) if is_job and in_minutes(instance) and leave >= day.begin + WORTH_STAYING else None
    )


def arrival_ranges(instance: Instance, day: Schedule, technician: int = 0) -> list[Range]:
    """The 5th and 95th percentile of each visit's arrival, for independent, normal travel times.

    Exact while nothing can make the technician wait; see _Clock for the rest. The break stays on
    its planned leg, and a job in its planned window. O(stops × windows).
    """
    nodes = [day.first_node, *(visit.node for visit in day.visits)]
    variances = instance.variance(nodes[:-1], nodes[1:]).tolist()
    start, rest = instance.start or 0, instance.vehicle_types[technician].rest
    clock, ranges = _Clock(day.begin), []
    for visit, variance in zip(day.visits, variances, strict=True):
        site = instance.nodes[visit.node]
        clock.drive(visit.travel_time, variance)
        arrival = clock.range()
        if rest and visit.break_start is not None:
            clock.wait_until(rest.earliest - start)
            clock.spend(rest.length)
            arrival = clock.range() if visit.break_start < visit.arrival else arrival
        ranges.append(arrival)
        opened = [span.earliest - start for span in site.spans if span.earliest is not None]
        if opened := [time for time in opened if time <= visit.start]:
            clock.wait_until(opened[-1])
        clock.spend(visit.departure - visit.start)
    return ranges


def whole_day_ranges(instance: Instance, found: Evaluation, whole: WholeDay) -> dict[int, list[Range | None]]:
    """For each route of `whole`, by technician, a range for each visit; None where it is certain or past."""
    ahead = {}
    for who, day in zip(found.solution.technicians, found.schedules, strict=True):
        if instance.travel.is_uncertain:
            ahead[shift_of(instance, who)] = arrival_ranges(instance, day, who)
    ranges: dict[int, list[Range | None]] = {}
    for who, day in zip(whole.found.solution.technicians, whole.found.schedules, strict=True):
        coming = ahead.get(shift_of(whole.instance, who), [])
        ranges[who] = [*[None] * (len(day.visits) - len(coming)), *coming]
    return ranges


class _Clock:
    """The time is the latest of several normal sums: one from setting out, one from each possible wait.

    Each percentile is taken as the latest of theirs, which is a little early where two sums are close.
    """

    def __init__(self, begin: float) -> None:
        self.means, self.variances = np.array([begin], dtype=np.float64), np.zeros(1)
        self.soonest = begin  # if travel took no time

    def drive(self, mean: float, variance: float) -> None:
        self.means += mean
        self.variances += variance

    def spend(self, time: float) -> None:
        self.means += time
        self.soonest += time

    def wait_until(self, time: float) -> None:
        self.means, self.variances = np.append(self.means, time), np.append(self.variances, 0)
        self.soonest = max(self.soonest, time)

    def range(self) -> tuple[float, float]:
        reach = DEVIATIONS * np.sqrt(self.variances)
        return max(self.soonest, float((self.means - reach).max())), float((self.means + reach).max())
