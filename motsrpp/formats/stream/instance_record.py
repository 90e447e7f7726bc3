"""The stream's `instance` line."""

import io
from typing import Any

import numpy as np
import orjson

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.fields import NUMBER, Record, field, only_keys
from motsrpp.formats.large_json import parse_row
from motsrpp.formats.stream.history_record import history_record, parse_history
from motsrpp.formats.stream.site_record import JOB_KEYS_2, parse_date, parse_site, present, site_record
from motsrpp.formats.stream.team_record import (
    TECHNICIAN_KEYS_2,
    break_record,
    parse_break,
    parse_rates,
    parse_team,
    team_record,
)
from motsrpp.model.instance import DEFAULT_TOLERANCE, Instance
from motsrpp.model.site import SetAside
from motsrpp.model.size_limits import MAX_MATRIX_NODES
from motsrpp.model.team import RATES
from motsrpp.model.travel import FLOOR_SCALES, Floats, Travel
from motsrpp.model.validation import check_node_count

FORMATS = (1, 2)
_PLANE, _GLOBE = ("x", "y", "z"), ("lat", "lon")
_LIMIT_KEYS = ("shift", "cost", "jobs", "capacity")
_TRAVEL_KEYS = (
    "metric",
    "rounding",
    "detour",
    "speed",
    "source",
    "cv",
    "distances",
    "durations",
    "variances",
)
_INSTANCE_KEYS = (
    *("type", "format", "name", "objectives", "open", "start", "limits", "break", "gamma"),
    *("depot", "end", "technicians", "customers", "set_aside", "travel"),
)
# New in format 2.
_INSTANCE_KEYS_2 = ("dates", "finish", "flexible_start", *RATES, "best_effort", "tolerance", "history")
_OBJECTIVES_2 = ("net", "changes")


def instance_record(instance: Instance) -> Record:
    """The record of `instance`, in the oldest format that can hold it. What does not apply is left out."""
    axes = _GLOBE if instance.geographic else _PLANE
    aside = [{**site_record(job.site, axes), "reason": job.reason} for job in instance.set_aside]
    limits = present(
        shift=instance.shift, cost=instance.max_cost, jobs=instance.max_jobs, capacity=instance.capacity
    )
    record = present(
        type="instance",
        format=FORMATS[0],
        name=instance.name,
        objectives=instance.objectives,
        open=instance.open,
        dates=instance.dates or None,
        start=instance.start,
        finish=instance.finish,
        flexible_start=instance.flexible_start or None,
        best_effort=instance.best_effort or None,
        tolerance=None if instance.tolerance == DEFAULT_TOLERANCE else instance.tolerance,
        **{rate: getattr(instance, rate) for rate in RATES},
        limits=limits or None,
        **{"break": break_record(instance.rest)},
        gamma=instance.gamma,
        depot=site_record(instance.depot, axes),
        end=instance.end and site_record(instance.end, axes),
        technicians=team_record(instance.technicians, axes),
        customers=[site_record(site, axes) for site in instance.customers],
        set_aside=aside or None,
        history=instance.history and history_record(instance.history, axes),
        travel=_travel_record(instance.travel),
    )
    return record | {"format": 2} if _needs_format_2(instance, record) else record


def parse_instance(record: Record) -> Instance:
    """The validated instance in `record`."""
    version = field(record, "format", int)
    if version not in FORMATS:
        raise InputError(f"the stream has format {version}, and this release reads 1 and 2; upgrade motsrpp")
    only_keys(record, (*_INSTANCE_KEYS, *_INSTANCE_KEYS_2))
    depot = field(record, "depot", dict)
    axes = _GLOBE if "lat" in depot else _PLANE
    customers, aside = field(record, "customers", list), field(record, "set_aside", list, [])
    check_node_count(1 + len(customers) + len(aside))
    with located("limits"):
        limits = only_keys(record.get("limits", {}), _LIMIT_KEYS)
    return Instance(
        name=field(record, "name", str),
        depot=parse_site(depot, axes, "depot"),
        customers=tuple(
            parse_site(site, axes, f"customers[{index}]") for index, site in enumerate(customers)
        ),
        travel=_parse_travel(field(record, "travel", dict)),
        objectives=tuple(field(record, "objectives", list)),
        geographic=axes is _GLOBE,
        open=field(record, "open", bool, False),
        end=parse_site(record["end"], axes, "end") if "end" in record else None,
        start=field(record, "start", NUMBER, None),
        shift=field(limits, "shift", NUMBER, None),
        max_cost=field(limits, "cost", NUMBER, None),
        rest=parse_break(record),
        set_aside=tuple(
            _parse_set_aside(job, axes, f"set_aside[{index}]") for index, job in enumerate(aside)
        ),
        technicians=parse_team(record.get("technicians", 1), axes),
        max_jobs=field(limits, "jobs", int, None),
        capacity=field(limits, "capacity", NUMBER, None),
        gamma=field(record, "gamma", NUMBER, None),
        flexible_start=field(record, "flexible_start", bool, False),
        finish=field(record, "finish", NUMBER, None),
        best_effort=field(record, "best_effort", bool, False),
        dates=tuple(parse_date(value, "dates") for value in field(record, "dates", list, [])),
        tolerance=field(record, "tolerance", NUMBER, DEFAULT_TOLERANCE),
        history=parse_history(record["history"], axes) if "history" in record else None,
        **parse_rates(record),
    )


def _needs_format_2(instance: Instance, record: Record) -> bool:
    """Whether a release that reads only format 1 would not know something in `record`."""
    team = record["technicians"] if isinstance(record.get("technicians"), list) else []
    return (
        any(key in record for key in _INSTANCE_KEYS_2)
        or any(name in instance.objectives for name in _OBJECTIVES_2)
        or instance.travel.rounding in FLOOR_SCALES
        or not all(map(TECHNICIAN_KEYS_2.isdisjoint, team))
        or not all(map(JOB_KEYS_2.isdisjoint, (*record["customers"], *record.get("set_aside", ()))))
        or any(len(job.site.at) != len(instance.depot.at) for job in instance.set_aside)
    )


def _travel_record(travel: Travel) -> Record:
    return present(
        metric=travel.metric,
        rounding=travel.rounding,
        detour=None if travel.detour == 1 else travel.detour,
        speed=travel.speed,
        source=travel.source,
        cv=travel.cv,
        **{name: _matrix_json(matrix) for name, matrix in travel.matrices.items()},
    )


def _matrix_json(matrix: Floats) -> orjson.Fragment:
    """Written a row at a time, without an object for each number. Whole numbers lose their ".0"."""
    rows = (
        orjson.dumps(np.array(row + 0.0, np.float64), option=orjson.OPT_SERIALIZE_NUMPY) for row in matrix
    )
    text = io.BytesIO()
    for row in rows:
        text.writelines((b"," if text.tell() else b"[", row.replace(b".0,", b",").replace(b".0]", b"]")))
    text.write(b"]")
    return orjson.Fragment(text.getvalue())


def _parse_set_aside(value: Any, axes: tuple[str, ...], place: str) -> SetAside:
    site = parse_site(value, axes, place, also=("reason",))
    with located(place):
        return SetAside(site, field(value, "reason", str))


def _parse_travel(record: Record) -> Travel:
    with located("travel"):
        only_keys(record, _TRAVEL_KEYS)
        values = (
            field(record, "metric", str),
            field(record, "rounding", str, "none"),
            field(record, "detour", NUMBER, 1.0),
            field(record, "speed", NUMBER, None),
            _parse_matrix(record, "distances"),
            _parse_matrix(record, "durations"),
            field(record, "source", str, None),
            _parse_matrix(record, "variances"),
            field(record, "cv", NUMBER, None),
        )
    return Travel(*values)


def _parse_matrix(record: Record, key: str) -> Floats | None:
    rows = field(record, key, list, None)
    if rows is None:
        return None
    if len(rows) > MAX_MATRIX_NODES:
        raise InputError(f"{key}: the limit is {MAX_MATRIX_NODES:,} nodes; use coordinates")
    matrix = np.empty((len(rows), len(rows)))
    for index, row in enumerate(rows):
        row = parse_row(row, f"{key}[{index}]") if type(row) is memoryview else row
        if type(row) is not list or len(row) != len(rows) or not set(map(type, row)) <= set(NUMBER):
            raise InputError(f"{key}[{index}] is {quoted(row)}; give {len(rows)} numbers")
        matrix[index] = row
    return matrix
