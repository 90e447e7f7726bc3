"""Sites and technicians in the stream's `instance` line."""

from typing import Any

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.fields import NUMBER, Record, field, only_keys, whole
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_TECHNICIANS
from motsrpp.model.team import Technician, numbered_team

Axes = tuple[str, ...]  # the keys of a site's coordinates
_JOB_KEYS = ("profit", "service", "earliest", "latest", "required", "demand", "skills", "extra")
_TECHNICIAN_KEYS = ("name", "depot", "end", "start", "shift", "skills")


def present(**values: Any) -> Record:
    """A record of the `values` that apply."""
    return {
        key: whole(value) if isinstance(value, float) else value
        for key, value in values.items()
        if value is not None
    }


def site_record(site: Site, axes: Axes) -> Record:
    """The record of `site`."""
    return present(
        id=site.id,
        **dict(zip(axes, site.at, strict=False)),
        profit=site.profit,
        service=site.service or None,
        earliest=site.earliest,
        latest=site.latest,
        required=site.required or None,
        demand=site.demand or None,
        skills=site.skills or None,
        extra=dict(site.extra) or None,
    )


def parse_site(value: object, axes: Axes, place: str, also: tuple[str, ...] = ()) -> Site:
    """The site in `value`, which may hold the keys `also` for the caller."""
    try:
        record = only_keys(value, ("id", *axes, *_JOB_KEYS, *also))
        given = sum(axis in record for axis in axes)
        extra = field(record, "extra", dict, {})
        return Site(
            id=field(record, "id", (int, str)),
            at=tuple(field(record, axis, NUMBER) for axis in axes[:given]),
            profit=field(record, "profit", NUMBER, 0),
            service=field(record, "service", NUMBER, 0),
            earliest=field(record, "earliest", NUMBER, None),
            latest=field(record, "latest", NUMBER, None),
            required=field(record, "required", bool, False),
            extra={column: field(extra, column, str) for column in extra},
            demand=field(record, "demand", NUMBER, 0),
            skills=_parse_skills(record) if "skills" in record else (),
        )
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def team_record(team: tuple[Technician, ...], axes: Axes) -> int | list[Record] | None:
    """A count for a numbered team, and nothing for one plain technician."""
    if team == numbered_team(len(team)):
        return len(team) if len(team) > 1 else None
    return [
        present(
            name=technician.name,
            depot=technician.depot and site_record(technician.depot, axes),
            end=technician.end and site_record(technician.end, axes),
            start=technician.start,
            shift=technician.shift,
            skills=technician.skills or None,
        )
        for technician in team
    ]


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


def _parse_technician(value: object, axes: Axes, place: str) -> Technician:
    with located(place):
        record = only_keys(value, _TECHNICIAN_KEYS)
        return Technician(
            name=field(record, "name", str),
            depot=parse_site(record["depot"], axes, "depot") if "depot" in record else None,
            end=parse_site(record["end"], axes, "end") if "end" in record else None,
            start=field(record, "start", NUMBER, None),
            shift=field(record, "shift", NUMBER, None),
            skills=_parse_skills(record),
        )


def _parse_skills(record: Record) -> tuple[str, ...]:
    skills = field(record, "skills", list, [])
    if not all(type(skill) is str and skill for skill in skills):
        raise InputError(f'"skills" is {quoted(skills)}; give a list of texts, none empty')
    return tuple(skills)
