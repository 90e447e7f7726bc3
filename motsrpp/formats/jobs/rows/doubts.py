"""Speaking up where every row can be read, but probably not as it was meant."""

import math
from collections.abc import Iterator
from statistics import median

from motsrpp.errors import listed, quoted
from motsrpp.formats.jobs.columns.header import Columns, plain_name
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.rows.reader import Job, RowReader
from motsrpp.formats.jobs.rows.timing import several_dates
from motsrpp.formats.jobs.setting import Setting

Doubt = tuple[int, str]  # a row's number, and what is wrong with its cell
_UNITS = {"h": "hours", "s": "seconds"}
_LEAST_METRES = 10_000  # no plane of a benchmark or a town in km has such coordinates


def cell_warnings(
    columns: Columns, doubts: dict[str, list[Doubt]], unit: str, options: DayOptions
) -> Iterator[str]:
    """A warning for each guessed column that has cells that could not be read."""
    for field, found in doubts.items():
        if field in ("profit", "service") and getattr(options, field) is not None:
            continue
        name = columns.name_of(field)
        rows = f"{unit}{'s' * (len(found) > 1)} {listed(number for number, _ in found)}"
        what = listed(dict.fromkeys(text.partition("; ")[0] for _, text in found), 4)
        cure = {
            "profit": "such a job counts 0; add --profit 0 if that is right",
            "service": "such a job takes no time; add a default, as in --service 45m",
        }.get(
            field,
            f"such a job has no {field.rstrip('2')}; correct it, "
            f"or add {flag('ignore', name)} if it is no rule",
        )
        yield f"column {name} (read as {field}): {rows}: {what}, so {cure}"


def list_warnings(reader: RowReader, jobs: list[Job], setting: Setting, options: DayOptions) -> Iterator[str]:
    """The doubts about the open `jobs` of a list."""
    columns = reader.columns
    yield from reader.timing.moments.warnings()
    if "profit" not in columns.fields and "profit" not in options.column and options.profit is None:
        yield (
            "no profit column, so each job counts 1; add --profit 1 if that is right, "
            "or name yours with --column profit=NAME"
        )
    if (
        "demand" not in columns.fields
        and setting.loaded
        and options.capacity != math.inf
        and not setting.carried
    ):
        yield "no demand column, so a capacity limits nothing; name yours with --column demand=NAME"
    yield from _of_the_plane(columns, [job.site.at for job in jobs if job.site.at], options)
    if not setting.carried:
        yield from _of_service(reader, jobs, options)
        yield from _of_states(columns, jobs, options)
    dates = {job.timing.date for job in jobs if job.timing.date}
    if not setting.dates and len(dates) > 1:
        yield several_dates(dates, reader.timing.moments.is_order_open)


def _of_the_plane(columns: Columns, points: list[tuple[float, ...]], options: DayOptions) -> Iterator[str]:
    if "x" not in columns.fields or not points or options.xy_unit:
        return
    axes = list(zip(*points, strict=True))
    is_close = all(max(axis) - min(axis) < 2 and max(map(abs, axis)) <= 180 for axis in axes)
    if is_close and "x" not in options.column and any(abs(at) > 2 and at % 1 for axis in axes for at in axis):
        cure = " ".join(
            flag("column", f"{field}={columns.name_of(axis)}") for field, axis in (("lon", "x"), ("lat", "y"))
        )
        yield f"x and y are read as a flat plane; if they are degrees, add {cure}"
    is_timed = (
        options.start is not None
        or options.shift is not None
        or plain_name(columns.name_of("x")) == "easting"
    )
    has_travel = options.speed or options.distances or options.durations or options.detour
    if is_timed and not has_travel and median(map(abs, axes[0] + axes[1])) >= _LEAST_METRES:
        yield (
            "x and y look like metres, but each unit is read as a minute's travel; "
            "add --xy-unit m if they are"
        )


def _of_service(reader: RowReader, jobs: list[Job], options: DayOptions) -> Iterator[str]:
    columns, unit = reader.columns, reader.likely_unit
    if unit:
        name, words = quoted(columns.name_of("service")), _UNITS[unit]
        if "service" in columns.guessed:
            yield (
                f"{name} has no unit, and is read as {words}; "
                f"add --service-unit {unit} if that is right, or --service-unit min if not"
            )
        else:
            yield (
                f"{name} is read as minutes, but looks like {words}; if it is {words}, "
                f"add --service-unit {unit}"
            )
    gaps = [job.site.id for job in jobs if not job.has_service]
    if not gaps or options.start is None or options.service is not None or "service" in options.column:
        return
    if "service" in columns.fields:
        yield (
            f"there is no service time for {listed(gaps, 6)}, so each takes no time; add a default, "
            "as in --service 45m"
        )
        return
    unread = (
        Profile(at, name, reader.fields.body) for name, at in columns.extra.items() if at not in columns.why
    )
    likely = [
        one.name
        for one in unread
        if not one.meanings and one.holds("number", share=1) and _are_minutes(one.numbers)
    ]
    other = f", or {flag('column', f'service={likely[0]}')} if that column has them" if likely else ""
    yield (
        "there are no service times, so jobs take no time; add a default, "
        f"as in --service 45m{other and ' for all' + other}"
    )


def _are_minutes(numbers: list[float]) -> bool:
    return all(5 <= number <= 480 and number % 5 == 0 for number in numbers)


def _of_states(columns: Columns, jobs: list[Job], options: DayOptions) -> Iterator[str]:
    unknown = list(dict.fromkeys(job.state for job in jobs if job.state not in (None, "open")))
    if not unknown or "status" in options.column:
        return
    name = columns.name_of("status")
    if not any(plain_name(test.partition("=")[0]) == plain_name(name) for test in options.where):
        yield (
            f"the jobs whose {quoted(name)} is {listed(map(quoted, unknown), 6)} are planned; add "
            f"{flag('where', f'{name}!={unknown[0]}')} to leave such jobs out, "
            f"or {flag('column', f'status={name}')} if they are open"
        )
