"""How far one technician has got, by the plan and by what the dispatcher has heard."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from motsrpp.analysis.replanning.news import News
from motsrpp.model.history import TIMES, PastStop, State
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import Leg, Schedule, Visit, step
from motsrpp.model.team import Break

LONG_WAIT = 30  # minutes. Whoever has longer to wait at a door is free to go elsewhere first.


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

    @property
    def job(self) -> str | None:
        return self.past.site and str(self.past.site.id)


def progress(
    instance: Instance, who: int, past: list[PastStop], day: Schedule | None, news: News
) -> Progress:
    """The stops of `who` that can no longer change, given the `past` ones and the planned `day`."""
    vehicle = instance.vehicle_types[who]
    shift = (instance.technicians[who].name, vehicle.date)
    # An earlier day is over, however late it ran.
    now = (
        math.inf
        if vehicle.date and news.now.date and vehicle.date < news.now.date
        else news.now.clock_on(vehicle.date)
    )
    visits = day.visits if day else way_home(instance, who, past)
    planned = [_Stop(stop, vehicle.first_node) for stop in past]
    planned += _planned(instance, who, day.begin if day else vehicle.begin, visits)
    stops = _so_far(instance, who, planned, len(past), now, news)
    late = news.late.get(shift, 0)
    free = max(now, (instance.start or 0) + vehicle.begin if len(stops) <= len(past) else 0)
    if stops and stops[-1].past.departure > now:
        stops[-1] = _delayed(stops[-1], late, now)
        if stops[-1].job in news.cancelled or (shift in news.absent and stops[-1].past.start > now):
            stops[-1] = _without_visit(stops[-1], now)
        free = max(now, stops[-1].past.departure)
    elif stops:
        was_cut_short = past and past[-1].departure > now
        free = (now if was_cut_short else free) + late
    elif late:
        free = max(free, (instance.start or 0) + day.begin if day else 0) + late
    fixed = [corrected(stop.past, now, news) for stop in stops]
    owes_break = _has_break(stop.past for stop in planned) and not _has_break(fixed)
    return Progress(fixed, stops[-1].node if stops else vehicle.first_node, free, owes_break)


def corrected(stop: PastStop, now: float, news: News) -> PastStop:
    """`stop` in the state that it has at the clock time `now`."""
    if stop.site is None:
        return stop
    job = str(stop.site.id)
    if job in news.cancelled:
        return stop.without_job()
    if job in news.failed or (stop.state == State.FAILED and job not in news.done):
        return replace(stop, state=State.FAILED)
    if stop.departure <= now:
        return replace(stop, state=State.DONE)
    return replace(stop, state=State.UNDER_WAY if stop.start <= now else State.ON_THE_WAY)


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
            *(offset + time for time in (left, visit.arrival, visit.start, visit.departure)),
            break_start=None if visit.break_start is None else offset + visit.break_start,
        )
        yield _Stop(stop, visit.node)
        left = visit.departure


def _so_far(
    instance: Instance, who: int, planned: list[_Stop], fixed: int, now: float, news: News
) -> list[_Stop]:
    """The stops that have been set out for by `now`, or are reported as over. The first `fixed` all are."""
    vehicle = instance.vehicle_types[who]
    reported = news.done | news.failed
    stops: list[_Stop] = []
    for index, stop in enumerate(planned):
        is_ahead = stop.job in reported and now >= 0 and (not stops or stops[-1].past.departure <= now)
        if is_ahead:
            stops.append(_over_by(stop, now))
        elif index < fixed or padded(stop.past.left) < now:
            here = stops[-1].node if stops else vehicle.first_node
            pause = index >= fixed and _pause(stop, here, now, vehicle.rest.length if vehicle.rest else 0)
            stops.append(pause or stop)
            if pause:
                break
        else:
            break
    seen = {stop.job for stop in stops}
    early = [stop for stop in planned if stop.job in news.done and stop.job not in seen]
    if not stops or not early:
        return stops
    # Nothing says when these were fitted in, so they take no time, just before the current stop.
    moment = dict.fromkeys(TIMES, stops[-1].past.left)
    squeezed = [replace(stop.past, distance=0, travel_time=0, break_start=None, **moment) for stop in early]
    return [*stops[:-1], *(_Stop(stop, stops[-1].node) for stop in squeezed), stops[-1]]


def _pause(stop: _Stop, here: int, now: float, rest: float) -> _Stop | None:
    """In place of `stop`, the break that comes before driving to it, or a long wait at its door."""
    past = stop.past
    if past.break_start is not None and past.break_start <= padded(past.left) and now <= past.left + rest:
        over = dict.fromkeys(TIMES[1:], past.left + rest)
        return _Stop(replace(past.without_job(), distance=0, travel_time=0, **over), here)
    if past.site is None or not past.arrival <= now < past.start - LONG_WAIT:
        return None
    break_start = past.break_start if past.break_start is not None and past.break_start < now else None
    free = max(now, 0 if break_start is None else break_start + rest)
    waited = replace(past.without_job(), start=free, departure=free, break_start=break_start)
    return _Stop(waited, stop.node)


def _over_by(stop: _Stop, now: float) -> _Stop:
    past = stop.past
    if past.departure <= now:
        return stop
    # A break that came before the visit is known to be over only if the visit was due to have begun.
    break_start = past.break_start if past.start <= now else None
    times = {name: min(getattr(past, name), now) for name in TIMES}
    return stop._replace(past=replace(past, break_start=break_start, **times))


def _delayed(stop: _Stop, late: float, now: float) -> _Stop:
    """Waiting at the door absorbs a delay on the road."""
    past = stop.past
    if not late or past.start <= now:
        return stop._replace(past=replace(past, departure=past.departure + late))
    rests_at_door = past.break_start is not None and past.break_start >= past.arrival
    start = past.start + late if rests_at_door else max(past.start, max(past.arrival, now) + late)
    arrival = past.arrival + late if past.arrival > now else past.arrival
    return stop._replace(
        past=replace(past, arrival=arrival, start=start, departure=past.departure + start - past.start)
    )


def _without_visit(stop: _Stop, now: float) -> _Stop:
    """Only the door is a known place, so the trip to it stays."""
    past = stop.past
    if past.site is None:
        return stop
    free = max(now, past.arrival)
    has_rested = past.break_start is not None and (past.break_start < past.arrival or past.start <= now)
    break_start = past.break_start if has_rested else None
    return stop._replace(
        past=replace(past.without_job(), start=free, departure=free, break_start=break_start)
    )
