"""Sites in the stream's `instance` line."""

import datetime
from typing import Any

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.fields import NUMBER, Record, field, only_keys, whole
from motsrpp.model.site import Issued, Site, Window

Axes = tuple[str, ...]  # the keys of a site's coordinates
_JOB_KEYS = ("profit", "service", "earliest", "latest", "required", "demand", "skills", "extra")
_KEYS_2 = ("windows", "urgency", "technicians", "date", "due", "issued")
JOB_KEYS_2 = frozenset(_KEYS_2)  # new in format 2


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
        earliest=None if site.windows else site.earliest,
        latest=None if site.windows else site.latest,
        windows=[present(**window._asdict()) for window in site.windows] or None,
        required=site.required or None,
        demand=site.demand or None,
        skills=site.skills or None,
        urgency=None if site.urgency == 1 else site.urgency,
        technicians=site.technicians or None,
        date=site.date,
        due=site.due,
        issued=site.issued and present(**site.issued._asdict()),
        extra=dict(site.extra) or None,
    )


def parse_site(value: object, axes: Axes, place: str, also: tuple[str, ...] = ()) -> Site:
    """The site in `value`, which may hold the keys `also` for the caller."""
    try:
        record = only_keys(value, ("id", *axes, *_JOB_KEYS, *_KEYS_2, *also))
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
            skills=parse_texts(record, "skills") if "skills" in record else (),
            **({} if JOB_KEYS_2.isdisjoint(record) else _parse_format_2(record)),
        )
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def parse_texts(record: Record, key: str) -> tuple[str, ...]:
    """The list of texts under `key`, if there is one."""
    texts = field(record, key, list, [])
    if not all(type(text) is str and text for text in texts):
        raise InputError(f'"{key}" is {quoted(texts)}; give a list of texts, none empty')
    return tuple(texts)


def parse_date(value: object, key: str) -> datetime.date:
    """The date in `value`, which stands under `key`."""
    try:
        if isinstance(value, str) and (date := datetime.date.fromisoformat(value)).isoformat() == value:
            return date
    except ValueError:
        pass
    raise InputError(f'"{key}" holds {quoted(value)}; give a date such as "2027-02-01"')


def optional_date(record: Record, key: str) -> datetime.date | None:
    """The date under `key`, if there is one."""
    return parse_date(record[key], key) if key in record else None


def _parse_format_2(record: Record) -> dict[str, Any]:
    if "windows" in record and ("earliest" in record or "latest" in record):
        raise InputError('give "windows", or "earliest" and "latest", but not both')
    return {
        "windows": tuple(map(_parse_window, field(record, "windows", list, []))),
        "urgency": field(record, "urgency", NUMBER, 1),
        "technicians": parse_texts(record, "technicians"),
        "date": optional_date(record, "date"),
        "due": optional_date(record, "due"),
        "issued": _parse_issued(record["issued"]) if "issued" in record else None,
    }


def _parse_window(value: object) -> Window:
    with located("windows"):
        record = only_keys(value, Window._fields)
        return Window(*(field(record, key, NUMBER, None) for key in Window._fields))


def _parse_issued(value: object) -> Issued:
    with located("issued"):
        record = only_keys(value, Issued._fields)
        return Issued(
            field(record, "technician", str), field(record, "start", NUMBER), optional_date(record, "date")
        )
