"""What a list is read against: the days, the hours and the team of the plan."""

import datetime
from dataclasses import dataclass

from motsrpp.errors import InputError
from motsrpp.formats.jobs.defaults import WORKDAYS
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.times import DAY
from motsrpp.model.size_limits import MAX_DAYS

_NIGHT_STARTS, _LONG_NIGHT = 18 * 60, 12 * 60  # a day with no limit that starts this late may last this long


@dataclass(frozen=True)
class Setting:
    """Skills are read only for a `skilled` team, and demands only for a `loaded` one."""

    dates: tuple[datetime.date, ...] = ()
    team: tuple[str, ...] = ()
    skilled: bool = False
    loaded: bool = False
    night: tuple[float, float] | None = None  # the hours of a day that runs over midnight
    carried: bool = False  # the list is that of --carry

    def next_morning(self, time: float) -> bool:
        """Whether a clock time before the start means the morning after it."""
        if not self.night or time >= DAY / 2:
            return False
        return time + DAY - self.night[1] < self.night[0] - time


def night_of(start: float | None, end: float | None) -> tuple[float, float] | None:
    """The hours from `start` to `end`, if they are a night shift."""
    if start is None or start < DAY / 2:
        return None
    if end is None:
        return (start, start + _LONG_NIGHT) if start >= _NIGHT_STARTS else None
    return (start, end) if end > DAY else None


def day_end(options: DayOptions) -> float | None:
    """The clock time by which the flags have the day end."""
    if options.finish is not None or options.shift is None:
        return options.finish
    return (options.start or 0) + options.shift


def plan_dates(options: DayOptions) -> tuple[datetime.date, ...]:
    """The days of the plan, from --date or today. A day alone is planned even if it is no workday."""
    if all(value is None for value in (options.date, options.days, options.workdays, options.max_age)):
        return ()
    first = options.date or datetime.date.today()
    if options.days is None and options.workdays is None:
        return (first,)
    count, workdays = options.days or 1, set(WORKDAYS if options.workdays is None else options.workdays)
    if not 1 <= count <= MAX_DAYS or not workdays & set(range(7)) or first.year >= datetime.MAXYEAR - 1:
        raise InputError(f"--days: give 1 to {MAX_DAYS}, on at least one workday, before the year 9998")
    days = (first + datetime.timedelta(days=ahead) for ahead in range(7 * count))
    return tuple(day for day in days if day.weekday() in workdays)[:count]
