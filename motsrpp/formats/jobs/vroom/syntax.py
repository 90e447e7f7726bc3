"""The keys and values of a VROOM problem, and those that have no rule here."""

from typing import Any

import orjson

from motsrpp.errors import InputError, quoted
from motsrpp.formats.decoding import decode
from motsrpp.formats.fields import NUMBER, Record, field
from motsrpp.formats.geojson_input import without_comments
from motsrpp.formats.jobs.tables.detect import is_workbook
from motsrpp.formats.large_json import loads
from motsrpp.model.site import check_number

_KEYS = {
    "problem": "jobs vehicles matrices matrix options description",
    "job": "id description location location_index setup service delivery pickup amount "
    "skills priority time_windows",
    "vehicle": "id description profile type start start_index end end_index capacity costs "
    "skills time_window breaks max_tasks",
    "break": "id description time_windows service",
    "costs": "fixed per_km",
    "matrices": "durations distances",
}
_IDLE = {"speed_factor": 1, "per_hour": 3600, "per_task_hour": 0}  # VROOM's defaults, which change nothing


def vroom_problem(data: bytes, encoding: str | None) -> Record | None:
    """The problem in `data`; None if it is some other job list."""
    if is_workbook(data) or not any(
        '"vehicles"'.encode(code)[:-1] in data for code in ("ascii", "utf-16-le")
    ):
        return None
    try:
        document = loads(without_comments(decode(data, encoding)))
    except (orjson.JSONDecodeError, InputError):  # the reader of job lists will say what is wrong
        return None
    if not isinstance(document, dict) or not isinstance(document.get("vehicles"), list):
        return None
    jobs = document.get("jobs")
    records = [job for job in jobs if isinstance(job, dict)] if isinstance(jobs, list) else []
    places = (job.get("location", job.get("location_index")) for job in records)
    is_vroom = any(isinstance(place, list | int) for place in places)
    return document if is_vroom or document.get("shipments") else None


def checked(value: object, kind: str) -> Record:
    """`value`, if it is an object of `kind` whose keys can all be modelled."""
    if not isinstance(value, dict):
        raise InputError(f"found {quoted(value)}; give an object")
    for key, given in value.items():
        if key not in _KEYS[kind].split() and given not in (None, [], {}, _IDLE.get(key)):
            raise InputError(f"{quoted(key)} has no rule here, and would be ignored; remove it")
    return {key: given for key, given in value.items() if given is not None}


def number(record: Record, key: str, default: Any = 0) -> Any:
    """A number from 0 up."""
    if key in record:
        check_number(key, field(record, key, NUMBER))
    return record.get(key, default)


def pair(value: object, key: str) -> tuple[float, float]:
    """Two numbers: a place or a window."""
    match value:
        case [int() | float() as first, int() | float() as second]:
            return first, second
    raise InputError(f'"{key}" holds {quoted(value)}; give a list of two numbers')


def window(value: object, key: str) -> tuple[float, float]:
    """A window, in seconds."""
    first, last = pair(value, key)
    check_number(f"the start of {key}", first)
    check_number(f"the end of {key}", last, first)
    return first, last


def amount(record: Record, key: str) -> float | None:
    """A quantity, which VROOM gives as a list."""
    values = field(record, key, list, [])
    if len(values) > 1:
        raise InputError(f'"{key}" has {len(values)} dimensions, and a load has one here; keep one')
    return number({key: values[0]}, key) if values else None


def skills(record: Record) -> tuple[str, ...]:
    """The skills, as texts."""
    return tuple(dict.fromkeys(map(str, field(record, "skills", list, []))))
