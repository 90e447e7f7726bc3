"""Figures and technicians as people read them, with a unit where the instance has one."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING

from motsrpp.errors import InputError, listed, quoted
from motsrpp.model.team import numbered_team

if TYPE_CHECKING:  # flags are read with this module's help, and --help must load no numpy
    from motsrpp.model.instance import Instance
    from motsrpp.model.site import Site

TIME_FIGURES = ("latency", "duration", "risk")
_DAY = 24 * 60
_UNNAMED = numbered_team(1)[0].name


def number_text(value: float, decimals: int = 2) -> str:
    """A number to `decimals` places at most; a small one keeps two digits, so that it never reads as 0.

    >>> [number_text(value) for value in (46.8812, 58.0, 0.00314, -0.0)]
    ['46.88', '58', '0.0031', '0']
    """
    if 0 < abs(value) < 10**-decimals:
        return f"{value:.2g}"
    text = f"{value + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def clock_text(minutes: float) -> str:
    """A clock time to the nearest minute, with the days that have passed.

    >>> clock_text(8 * 60 + 4.6), clock_text(25 * 60)
    ('08:05', '01:00+1d')
    """
    days, rest = divmod(int(minutes + 0.5), _DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + (f"+{days}d" if days else "")


def duration_text(minutes: float) -> str:
    """A length of time to the nearest minute.

    >>> duration_text(45), duration_text(480), duration_text(95.2)
    ('45m', '8h', '1h35')
    """
    hours, rest = divmod(int(minutes + 0.5), 60)
    if not hours:
        return f"{rest}m"
    return f"{hours}h{rest:02}" if rest else f"{hours}h"


def date_text(date: datetime.date, *, year: bool = False) -> str:
    """A day with its weekday.

    >>> date_text(datetime.date(2027, 2, 1)), date_text(datetime.date(2027, 2, 1), year=True)
    ('Mon 1 Feb', 'Mon 1 Feb 2027')
    """
    return f"{date:%a} {date.day} {date:%b}" + (f" {date.year}" if year else "")


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "job"), counted(1200, "job")
    ('1 job', '1,200 jobs')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def in_minutes(instance: Instance) -> bool:
    """Whether times are known to be minutes."""
    return instance.geographic or instance.start is not None


def unit_of(instance: Instance, figure: str) -> str:
    """What follows a value of `figure`: " km", " min" or nothing."""
    if figure == "cost" and instance.geographic:
        return " km"
    return " min" if figure in TIME_FIGURES and in_minutes(instance) else ""


def figure_text(instance: Instance, figure: str, value: float) -> str:
    """A value of `figure` with its unit."""
    return number_text(value) + unit_of(instance, figure)


def rounded_text(instance: Instance, figure: str, value: float) -> str:
    """A value as a person would say it: "9h50" or "12.3 km". `figure_text` gives what a flag needs."""
    if figure in TIME_FIGURES and in_minutes(instance):
        return duration_text(value)
    if figure == "cost" and instance.geographic:
        return f"{number_text(round(value, 1))} km"
    return number_text(value)


def excess_text(instance: Instance, figure: str, excess: float) -> str:
    """By how much a limit is missed. It never reads as 0."""
    text = rounded_text(instance, figure, excess)
    if text != rounded_text(instance, figure, 0):
        return text
    return "less than a minute" if figure in TIME_FIGURES else "less than 0.1 km"


def moment_text(instance: Instance, time: float) -> str:
    """A time counted from the instance's start: on the clock, if there is one."""
    if instance.start is None:
        return rounded_text(instance, "duration", time)
    return clock_text(instance.start + time)


def replanned_text(clock: float, date: datetime.date | None) -> str:
    """When a re-plan was made. One made on a day off counts from the midnight before the next working day.

    >>> replanned_text(660, None), replanned_text(0, datetime.date(2027, 2, 1))
    ('at 11:00', 'before Mon 1 Feb')
    """
    if date is None:
        return f"at {clock_text(clock)}"
    return f"at {clock_text(clock)} on {date_text(date)}" if clock else f"before {date_text(date)}"


def window_text(instance: Instance, site: Site) -> str:
    """When a job may start: "08:00-10:00, from 15:00". It is empty for any time."""

    def span_text(*ends: float | None) -> str:
        opens, closes = (
            "" if end is None else moment_text(instance, end - (instance.start or 0)) for end in ends
        )
        if opens and closes:
            return opens if opens == closes else f"{opens}-{closes}"
        return f"from {opens}" if opens else f"by {closes}" if closes else ""

    return ", ".join(span_text(*span) for span in site.spans)


def beside_limit(instance: Instance, figure: str, value: float, limit: float) -> tuple[str, str]:
    """A value and the limit that it misses, with enough decimals to tell them apart."""
    decimals = next((n for n in range(2, 12) if number_text(value, n) != number_text(limit, n)), 2)
    unit = unit_of(instance, figure)
    return number_text(value, decimals) + unit, number_text(limit, decimals) + unit


def is_team(instance: Instance) -> bool:
    """Whether it is worth saying whose a route is: there are several technicians, or one with a name."""
    return len(instance.technicians) > 1 or instance.technicians[0].name != _UNNAMED


def technician_text(instance: Instance, technician: int, *, heading: bool = False) -> str:
    """A technician's name. A bare number would be taken for a job's."""
    name = instance.technicians[technician].name
    return f"{'Technician' if heading else 'technician'} {name}" if name.isdecimal() else name


def technician_day_text(instance: Instance, technician: int) -> str:
    """A technician's name and, in a plan of several days, which of them is meant."""
    name, date = technician_text(instance, technician), instance.technicians[technician].date
    return f"{name} on {date_text(date)}" if date and len(instance.dates) > 1 else name


def shift_of(instance: Instance, technician: int) -> tuple[str, datetime.date | None]:
    """Whose day it is, and which: the same before and after a re-plan, as the index is not."""
    return instance.technicians[technician].name, instance.vehicle_types[technician].date


def technician_named(instance: Instance, name: str) -> int:
    """The index of the technician whom the user names; that of their first day, if they have several."""
    if name not in instance.technician_of:
        raise InputError(f"{quoted(name)} is not a technician; choose from {listed(instance.technician_of)}")
    return instance.technician_of[name]


def days_named(instance: Instance, name: str) -> list[int]:
    """The indexes of all the days of the technician whom the user names, in order of date."""
    technician_named(instance, name)
    return sorted(instance.days_of[name], key=lambda who: instance.technicians[who].date or datetime.date.min)
