"""How far one technician has got, by the plan and by what the dispatcher has heard."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from motsrpp.analysis.replanning import corrections
from motsrpp.analysis.replanning.news import News
from motsrpp.model.history import PastStop, State
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import Leg, Schedule, Visit, step
from motsrpp.model.team import Break, VehicleType


class Progress(NamedTuple):
    """`node` is where the technician is free to go on from, at the clock time `free`."""

    stops: list[PastStop]
    node: int
    free: float
    owes_break: bool


class _Stop(NamedTuple):
    """A stop of the plan. Those that an earlier re-plan fixed have the node where it left the technician."""

    past: PastStop
    node: int


def progress(
    instance: Instance, who: int, past: list[PastStop], day: Schedule | None, news: News
) -> Progress:
    """The stops of `who` that can no longer change, given the `past` ones and the planned `day`."""
    vehicle, offset = instance.vehicle_types[who], instance.start or 0
    shift, now = (instance.technicians[who].name, vehicle.date), news.time_on(vehicle.date)
    begin = day.begin if day else vehicle.begin
    planned = [_Stop(stop, vehicle.first_node) for stop in past]
    planned += _planned(instance, who, begin, day.visits if day else way_home(instance, who, past))
    reached = _so_far(vehicle, planned, len(past), now, news)
    stops, late = [stop.past for stop in reached], news.late.get(shift, 0)
    if stops and stops[-1].departure > now:
        last = corrections.delayed(stops[-1], late, now)
        if last.job in news.cancelled or (last.job and shift in news.absent and last.start > now):
            last = corrections.called_off(last, now, vehicle.rest.length if vehicle.rest else 0)
        stops[-1], free = last, last.departure
    elif len(stops) > len(past) or (past and past[-1].departure > now):
        free = now + late
    else:  # the instance's start still holds, with any lateness that an earlier re-plan was told of
        free = max(now, offset + (begin if late else vehicle.begin)) + late
    stops = [corrections.in_state(stop, now, news) for stop in stops]
    owes_break = _has_break(stop.past for stop in planned) and not _has_break(stops)
    return Progress(stops, reached[-1].node if reached else vehicle.first_node, free, owes_break)


def way_home(instance: Instance, who: int, past: list[PastStop]) -> tuple[Visit, ...]:
    """The last leg of someone who is out and gets no more visits; none for anyone else."""
    vehicle = instance.vehicle_types[who]
    if not past or past[-1].state == State.HOME or vehicle.last_node is None:
        return ()
    ends = vehicle.first_node, vehicle.last_node
    distance, time = float(instance.distance(*ends)), float(instance.travel_time(*ends))
    offset, rest = instance.start or 0, vehicle.rest
    rest = rest and Break(rest.length, rest.earliest - offset, rest.latest - offset)
    is_owed = rest and vehicle.begin <= padded(rest.latest) < vehicle.begin + time
    leg = Leg(vehicle.last_node, distance, time, ((0, math.inf),), 0, 0, 0)
    return (step(vehicle.begin, leg, rest if is_owed else None),)


def _has_break(stops: Iterable[PastStop]) -> bool:
    return any(stop.break_start is not None for stop in stops)


def _planned(instance: Instance, who: int, begin: float, visits: tuple[Visit, ...]) -> Iterator[_Stop]:
    offset, left = instance.start or 0, begin
    for visit in visits:
        site = instance.nodes[visit.node] if 1 <= visit.node <= instance.size else None
        stop = PastStop(
            instance.technicians[who].name,
            instance.vehicle_types[who].date,
            site,
            State.ON_THE_WAY if site else State.HOME,
            visit.distance,
            visit.travel_time,
            left=offset + left,
            arrival=offset + visit.arrival,
            start=offset + visit.start,
            departure=offset + visit.departure,
            break_start=None if visit.break_start is None else offset + visit.break_start,
        )
        yield _Stop(stop, visit.node)
        left = visit.departure


def _so_far(vehicle: VehicleType, planned: list[_Stop], fixed: int, now: float, news: News) -> list[_Stop]:
    """The stops that have been set out for by `now`, or are reported as over. The first `fixed` all are."""
    reported, rest = news.done | news.failed, vehicle.rest.length if vehicle.rest else 0
    stops: list[_Stop] = []
    for index, (stop, node) in enumerate(planned):
        if stop.job in reported and now >= 0 and (not stops or stops[-1].past.departure <= now):
            stops.append(_Stop(corrections.over_by(stop, now), node))
        elif index < fixed:
            stops.append(_Stop(stop, node))
        elif padded(stop.left) >= now:
            break
        elif pause := corrections.break_before(stop, now, rest):
            stops.append(_Stop(pause, stops[-1].node if stops else vehicle.first_node))
            break
        else:
            is_waiting = corrections.is_long_wait(stop, now)
            stops.append(_Stop(corrections.called_off(stop, now, rest) if is_waiting else stop, node))
    return _with_those_out_of_turn(stops, planned, news)


def _with_those_out_of_turn(stops: list[_Stop], planned: list[_Stop], news: News) -> list[_Stop]:
    """Later visits that are done already go just before the stop in hand."""
    if not stops:
        return stops
    (last, node), early = stops[-1], news.done - {stop.past.job for stop in stops}
    fitted = (corrections.fitted_in(stop, last.left) for stop, _ in planned if stop.job in early)
    return [*stops[:-1], *(_Stop(stop, node) for stop in fitted), stops[-1]]
