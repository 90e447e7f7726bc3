"""One stop of the plan, as the time and the dispatcher's news leave it. Times are clock times."""

from dataclasses import replace

from motsrpp.analysis.replanning.news import News
from motsrpp.model.history import PastStop, State
from motsrpp.model.objectives import padded

LONG_WAIT = 30  # minutes. Whoever has longer to wait at a door is free to go elsewhere first.


def in_state(stop: PastStop, now: float, news: News) -> PastStop:
    """`stop` in the state that it has `now`."""
    if stop.job is None:
        return stop
    if stop.job in news.cancelled:
        return stop.without_job()
    if stop.job in news.failed or (stop.state == State.FAILED and stop.job not in news.done):
        return replace(stop, state=State.FAILED)
    if stop.departure <= now:
        return replace(stop, state=State.DONE)
    return replace(stop, state=State.UNDER_WAY if stop.start <= now else State.ON_THE_WAY)


def over_by(stop: PastStop, now: float) -> PastStop:
    """A visit that is reported as over. A break before it was taken only if the visit was due to begin."""
    return replace(
        stop,
        left=min(stop.left, now),
        arrival=min(stop.arrival, now),
        start=min(stop.start, now),
        departure=min(stop.departure, now),
        break_start=stop.break_start if stop.start <= now else None,
    )


def fitted_in(stop: PastStop, moment: float) -> PastStop:
    """A visit that was made out of turn. Nothing says when, so it takes no time and no travel."""
    return replace(_on_the_spot(stop, moment), left=moment, break_start=None)


def delayed(stop: PastStop, late: float, now: float) -> PastStop:
    """The stop in hand, for someone who is `late`. Waiting at the door absorbs a delay on the road."""
    if not late or stop.start <= now:
        return replace(stop, departure=stop.departure + late)
    rests_at_door = stop.break_start is not None and stop.break_start >= stop.arrival
    start = stop.start + late if rests_at_door else max(stop.start, max(stop.arrival, now) + late)
    arrival = stop.arrival + late if stop.arrival > now else stop.arrival
    return replace(stop, arrival=arrival, start=start, departure=stop.departure + start - stop.start)


def called_off(stop: PastStop, now: float, break_length: float) -> PastStop:
    """The trip to a door without the visit: it is the only place known. A break that has begun runs on."""
    free, break_start = max(now, stop.arrival), stop.break_start
    if break_start is not None and break_start < free:
        free = max(free, break_start + break_length)
    else:
        break_start = None
    return replace(stop.without_job(), start=free, departure=free, break_start=break_start)


def break_before(stop: PastStop, now: float, break_length: float) -> PastStop | None:
    """The break that is under way `now`, if the drive to `stop` only begins after it."""
    if stop.break_start is None or stop.break_start > padded(stop.left) or now > stop.left + break_length:
        return None
    return _on_the_spot(stop.without_job(), stop.left + break_length)


def is_long_wait(stop: PastStop, now: float) -> bool:
    """Whether its technician is at the door, with time to spare."""
    return stop.site is not None and stop.arrival <= now < stop.start - LONG_WAIT


def _on_the_spot(stop: PastStop, until: float) -> PastStop:
    return replace(stop, distance=0, travel_time=0, arrival=until, start=until, departure=until)
