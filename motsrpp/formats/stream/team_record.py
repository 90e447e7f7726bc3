"""Technicians in the stream's `instance` line."""

from typing import Any

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.fields import NUMBER, Record, field, only_keys
from motsrpp.formats.stream.site_record import (
    Axes,
    optional_date,
    parse_site,
    parse_texts,
    present,
    site_record,
)
from motsrpp.model.size_limits import MAX_TECHNICIANS
from motsrpp.model.team import NO_BREAK, RATES, Break, Technician, numbered_team

_KEYS = ("name", "depot", "end", "start", "shift", "skills")
TECHNICIAN_KEYS_2 = frozenset(
    ("date", "fixed_start", "finish", "break", "capacity", "jobs", "pace", *RATES)
)  # new in format 2
_BREAK_KEYS = ("length", "earliest", "latest")


def team_record(team: tuple[Technician, ...], axes: Axes) -> int | list[Record] | None:
    """A count for a numbered team, and nothing for one plain technician."""
    if team == numbered_team(len(team)):
        return len(team) if len(team) > 1 else None
    return [_technician_record(technician, axes) for technician in team]


def parse_team(value: object, axes: Axes) -> tuple[Technician, ...]:
    """The team in `value`: a count, or a list of technicians."""
    if type(value) is int and 1 <= value <= MAX_TECHNICIANS:
        return numbered_team(value)
    if type(value) is not list:
        raise InputError(
            f'"technicians" is {quoted(value)}; give a count from 1 to {MAX_TECHNICIANS:,}, or a list'
        )
    if len(value) > MAX_TECHNICIANS:
        raise InputError(f"there are {len(value):,} technicians; give 1 to {MAX_TECHNICIANS:,}")
    return tuple(_parse_technician(each, axes, f"technicians[{index}]") for index, each in enumerate(value))


def break_record(rest: Break | None) -> Record | None:
    """The record of a break, if there is one."""
    return present(**vars(rest)) if rest else None


def parse_break(record: Record) -> Break | None:
    """The break of an instance's or a technician's `record`, if it has one."""
    if "break" not in record:
        return None
    with located("break"):
        values = only_keys(record["break"], _BREAK_KEYS)
        return Break(*(field(values, key, NUMBER) for key in _BREAK_KEYS))


def parse_rates(record: Record) -> dict[str, Any]:
    """The rates of an instance's or a technician's `record`, by name."""
    return {rate: field(record, rate, NUMBER, None) for rate in RATES}


def _technician_record(technician: Technician, axes: Axes) -> Record:
    return present(
        name=technician.name,
        date=technician.date,
        depot=technician.depot and site_record(technician.depot, axes),
        end=technician.end and site_record(technician.end, axes),
        start=technician.start,
        fixed_start=technician.fixed_start or None,
        finish=technician.finish,
        shift=technician.shift,
        skills=technician.skills or None,
        **{"break": technician.rest != NO_BREAK and break_record(technician.rest)},
        capacity=technician.capacity,
        jobs=technician.max_jobs,
        pace=None if technician.pace == 1 else technician.pace,
        **{rate: getattr(technician, rate) for rate in RATES},
    )


def _parse_technician(value: object, axes: Axes, place: str) -> Technician:
    with located(place):
        record = only_keys(value, (*_KEYS, *sorted(TECHNICIAN_KEYS_2)))
        return Technician(
            name=field(record, "name", str),
            depot=parse_site(record["depot"], axes, "depot") if "depot" in record else None,
            end=parse_site(record["end"], axes, "end") if "end" in record else None,
            start=field(record, "start", NUMBER, None),
            shift=field(record, "shift", NUMBER, None),
            skills=parse_texts(record, "skills"),
            finish=field(record, "finish", NUMBER, None),
            rest=NO_BREAK if record.get("break") is False else parse_break(record),
            capacity=field(record, "capacity", NUMBER, None),
            max_jobs=field(record, "jobs", int, None),
            pace=field(record, "pace", NUMBER, 1),
            date=optional_date(record, "date"),
            fixed_start=field(record, "fixed_start", bool, False),
            **parse_rates(record),
        )
