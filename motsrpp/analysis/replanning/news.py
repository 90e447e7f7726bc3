"""What the dispatcher tells a re-plan, checked against the plan."""

import datetime
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from motsrpp.errors import InputError, listed, quoted
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.history import Shift
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import DAY
from motsrpp.model.site import SiteId, check_date, check_number
from motsrpp.model.team import VehicleType
from motsrpp.model.units import clock_text


class Moment(NamedTuple):
    """A clock time on one of a plan's dates."""

    date: datetime.date | None
    clock: float

    def clock_on(self, date: datetime.date | None) -> float:
        """The same moment on the clock of `date`."""
        return self.clock + (DAY * (self.date - date).days if self.date and date else 0)

    def __str__(self) -> str:
        return clock_text(self.clock) + (f" on {self.date}" if self.date else "")


@dataclass(frozen=True)
class News:
    """Ids are held as text, as a command line gives them."""

    now: Moment
    done: frozenset[str] = frozenset()
    failed: frozenset[str] = frozenset()
    cancelled: frozenset[str] = frozenset()
    absent: frozenset[Shift] = frozenset()
    late: Mapping[Shift, float] = field(default_factory=dict)

    def time_on(self, date: datetime.date | None) -> float:
        """Now, on the clock of `date`. An earlier day is over, however late it ran."""
        return math.inf if date and self.now.date and date < self.now.date else self.now.clock_on(date)


def moment_of(instance: Instance, plan: Evaluation, clock: float, date: datetime.date | None) -> Moment:
    """The moment on the clock of the working day that it belongs to. `date` is the first by default."""
    check_number("--now", clock)
    check_date("--date", date)
    if date and not instance.dates:
        raise InputError("the plan has no dates; give the time alone, or plan with tsrpp-gen --date")
    end = _end_of_work(instance, plan)
    if date is None:
        is_small_hours = clock < (instance.start or 0) and clock + DAY <= end
        now = Moment(next(iter(instance.dates), None), clock + DAY * is_small_hours)
    else:
        now = _on_a_working_day(instance, Moment(date, clock), end)
    if instance.history and now.clock_on(next(iter(instance.dates), None)) < instance.history.now:
        last = Moment(next(iter(instance.dates), None), instance.history.now)
        raise InputError(f"{now} is before the last re-plan, at {last}; give that time or a later one")
    return now


def job_ids(instance: Instance, flags: Mapping[str, Iterable[SiteId]]) -> list[frozenset[str]]:
    """The ids given to each flag. A text is one id, or several between commas."""
    past = instance.history.stops if instance.history else ()
    sites = (*instance.customers, *(job.site for job in instance.set_aside), *(stop.site for stop in past))
    known = {str(site.id) for site in sites if site}
    found: dict[str, frozenset[str]] = {}
    for flag, values in flags.items():
        ids = frozenset(_split([values] if isinstance(values, str) else values, known))
        if unknown := sorted(ids - known):
            raise InputError(
                f"{flag}: no job has the id {listed(map(quoted, unknown))}; write ids as the itinerary does"
            )
        for other, others in found.items():
            if both := sorted(ids & others):
                raise InputError(f"{other} and {flag} both name {listed(both)}; give each job to one of them")
        found[flag] = ids
    return list(found.values())


def absences(
    instance: Instance, now: Moment, absent: Iterable[str] | Mapping[str, datetime.date | None]
) -> frozenset[Shift]:
    """The days off of those who are absent today, or until the date beside their name."""
    names = [absent] if isinstance(absent, str) else absent
    shifts: set[Shift] = set()
    for name, until in (names if isinstance(names, Mapping) else dict.fromkeys(names)).items():
        if until is None:
            shifts.add(shift_of(instance, now, name, "--absent"))
            continue
        name = _name_in_team(instance, name, "--absent")
        if not now.date or until < now.date:
            fault = f"{until} has passed" if now.date else "the plan has no dates"
            raise InputError(f"--absent: {fault}; give the name alone for today")
        dates = (instance.vehicle_types[who].date for who in instance.days_of[name])
        shifts.update((name, date) for date in dates if date and now.date <= date <= until)
    return frozenset(shifts)


def shift_of(instance: Instance, now: Moment, name: str, flag: str) -> Shift:
    """Today's shift of the technician whom the user names."""
    name = _name_in_team(instance, name, flag)
    if all(instance.vehicle_types[who].date != now.date for who in instance.days_of[name]):
        raise InputError(f"{flag}: {quoted(name)} does not work on {now.date}; check the name and the date")
    return name, now.date


def end_of_shifts(instance: Instance, date: datetime.date) -> float:
    """The clock time at which the last shift of `date` ends."""
    ends = (_end_of_shift(vehicle, math.inf) for vehicle in instance.vehicle_types if vehicle.date == date)
    return (instance.start or 0) + max(ends, default=-math.inf)


def _name_in_team(instance: Instance, name: str, flag: str) -> str:
    alike = [known for known in instance.days_of if known.casefold() == name.strip().casefold()]
    if name not in instance.days_of and len(alike) != 1:
        raise InputError(
            f"{flag}: {quoted(name)} is not a technician; choose from {listed(instance.days_of)}"
        )
    return name if name in instance.days_of else alike[0]


def _split(values: Iterable[SiteId], known: Collection[str]) -> Iterable[str]:
    for value in map(str, values):
        parts = [value] if value in known else value.replace("\n", ",").split(",")
        yield from (part if part in known else part.strip() for part in parts if part.strip())


def _end_of_work(instance: Instance, plan: Evaluation) -> float:
    """The latest clock time at which anyone is known to be on duty."""
    ends = [day.finish for day in plan.schedules]
    ends += [_end_of_shift(vehicle, vehicle.begin) for vehicle in instance.vehicle_types]
    return (instance.start or 0) + max(ends)


def _end_of_shift(vehicle: VehicleType, unlimited: float) -> float:
    limits = (vehicle.finish, None if vehicle.shift is None else vehicle.begin + vehicle.shift)
    return min((limit for limit in limits if limit is not None), default=unlimited)


def _on_a_working_day(instance: Instance, now: Moment, end: float) -> Moment:
    """A night shift keeps its date after midnight, and a day off leads to the next working day."""
    assert now.date
    for date in instance.dates:
        is_last_night = (now.date - date).days == 1 and now.clock < (instance.start or 0)
        if date == now.date or (is_last_night and now.clock_on(date) <= end):
            return Moment(date, now.clock_on(date))
        if date > now.date:
            is_past = instance.history and instance.history.now and date == instance.dates[0]
            return now if is_past else Moment(date, 0)
    raise InputError(
        f"the plan ends on {instance.dates[-1]}, before {now.date}; make a new one with tsrpp-gen"
    )
