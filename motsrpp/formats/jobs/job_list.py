"""From the bytes of a job list to its sites and its faults."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.decoding import decode
from motsrpp.formats.jobs.columns.header import (
    Columns,
    header_index,
    header_score,
    map_columns,
    plain_name,
    time_unit,
)
from motsrpp.formats.jobs.columns.names import MEANINGS, OWN, SYNONYM
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.faults import Fault, Origin
from motsrpp.formats.jobs.options import DayOptions, Warn
from motsrpp.formats.jobs.rows import DEPOT, RowReader
from motsrpp.formats.jobs.tables.delimited import read_delimited
from motsrpp.formats.jobs.tables.detect import is_json, is_workbook
from motsrpp.formats.jobs.tables.json_jobs import read_json_jobs
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, check_size, filled, text_of
from motsrpp.model.site import Site

TOO_MANY_CELLS = "more cells than the header has; quote text that holds the separator"
_EXPORTED = {"id", "profit", "service", "earliest", "latest", "required"}


@dataclass
class JobList:
    """`origins` has every id, in the file's order; `sites` has those whose rows are good."""

    origins: dict[str, Origin] = field(default_factory=dict)
    sites: dict[str, Site] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    axes: tuple[str, ...] = ()
    has_ids: bool = True
    uses_clock: set[str] = field(default_factory=set)

    @property
    def geographic(self) -> bool:
        """Whether places are (lat, lon)."""
        return "lat" in self.axes


def read_job_list(
    name: str, data: bytes, options: DayOptions, *, carried: bool = False, skilled: bool = False
) -> JobList:
    """The list in `data`. A fault of the whole file is raised; those of single rows are gathered.

    A `carried` list may be empty, and needs none of the user's column names if it has our own.
    Skills are read only for a `skilled` team, and demands only under a capacity.
    """
    warn = options.warn
    options = replace(options, warn=lambda message: warn(f"{name}: {message}"))
    with located(name):
        table = _table(data, options, carried)
        if not table.rows and not carried:
            raise InputError("the file is empty; export the jobs again")
        if len(table.rows) <= table.keyed:
            return JobList()
        top = header_index(table, options.column)
        header, body = table.rows[top], table.rows[top + 1 :]
        chosen = options.column
        if carried and _EXPORTED.issubset(header.cells):  # these two are not in every export
            chosen = {field: "" for field in ("skills", "demand") if chosen.get(field) == ""}
        heading = filled(header.cells)
        body = [row for row in body if filled(row.cells) != heading]  # lists joined end to end
        columns = map_columns(header, body, _less_idle_rules(header, chosen, skilled, options), options.warn)
        if not table.keyed:
            columns, body = without_furniture(columns, body, options.warn)
        jobs = _read_rows(name, table, columns, body, options)
        if body:
            _check_whole_list(jobs, columns, options)
        return jobs


def read_table(
    data: bytes,
    score: Callable[[Row], int],
    fits: Callable[[Table], bool],
    sheet: str | None,
    encoding: str | None,
    warn: Warn,
) -> Table:
    """The rows of a file of any format. `score` judges a header, and `fits` a workbook's sheet."""
    check_size(len(data))
    if is_workbook(data):
        from motsrpp.formats.jobs.tables.workbook import read_workbook

        return read_workbook(data, sheet, fits, warn)
    if sheet is not None:
        raise InputError("only a workbook has sheets; drop --sheet")
    text = decode(data, encoding)
    return read_json_jobs(text) if is_json(text) else read_delimited(text, score)


def _table(data: bytes, options: DayOptions, carried: bool) -> Table:
    score = partial(header_score, chosen=options.column)

    def holds_jobs(table: Table) -> bool:
        return any(score(row) >= 3 for row in table.rows[:HEADER_ROWS])

    sheet = None if carried else options.sheet
    return read_table(data, score, holds_jobs, sheet, options.encoding, options.warn)


def _less_idle_rules(
    header: Row, chosen: Mapping[str, str], skilled: bool, options: DayOptions
) -> Mapping[str, str]:
    """`chosen`, with no column for a rule that is not in force. That column then travels as text."""
    fields = dict(chosen)
    if options.capacity is None:
        fields.setdefault("demand", "")
    if not skilled:
        meanings = {MEANINGS.get(plain_name(text_of(cell))) for cell in header.cells}
        is_named = meanings & {("skills", OWN), ("skills", SYNONYM)} and options.technicians is not None
        if chosen.get("skills", is_named):
            options.warn(
                "the team lists no skills, so anyone may take any job; "
                "give --technicians a file with a skills column, or add --column skills="
            )
        fields["skills"] = ""
    return fields


def _read_rows(name: str, table: Table, columns: Columns, body: list[Row], options: DayOptions) -> JobList:
    reader = RowReader(columns, body, table.delimiter, options)
    axes = ("lat", "lon") if reader.geographic else ("x", "y") if "x" in columns.fields else ()
    jobs = JobList(axes=axes, has_ids="id" in columns.fields, uses_clock=reader.uses_clock)
    for count, row in enumerate(body, 1):
        origin = Origin(name, table.unit, row.number)
        job_id = text_of(row.cell(columns.fields["id"])) if jobs.has_ids else str(count)
        job_id = DEPOT if job_id.lower() == DEPOT else job_id
        if any(cell != "" for cell in row.cells[len(columns.names) :]):
            site, faults = None, [TOO_MANY_CELLS]
        else:
            site, faults = reader.read(row, job_id)
        if not job_id:
            faults.append(f"{columns.label('id')}: it is missing; give the job an id")
        elif job_id in jobs.origins:
            first = f"{table.unit} {jobs.origins[job_id].number}"
            faults.append(
                f"{columns.label('id')}: {quoted(job_id)} is repeated from {first}; give each job its own id"
            )
        else:
            jobs.origins[job_id] = origin
            jobs.sites.update({job_id: site} if site else {})
        jobs.faults += [Fault(origin, job_id, text) for text in faults]
    return jobs


def _check_whole_list(jobs: JobList, columns: Columns, options: DayOptions) -> None:
    """Speak up where every row can be read, but probably not as it was meant."""
    if not jobs.axes and not (options.distances or options.durations):
        raise InputError(
            "there are no lat and lon (or x and y) columns, and addresses are not looked up; "
            "add them, name yours with --column lat=NAME --column lon=NAME, or give --distances"
        )
    if "profit" not in columns.fields and "profit" not in options.column:
        options.warn("no profit column, so each job counts 1; name yours with --column profit=NAME")
    if "demand" not in columns.fields and options.capacity not in (None, math.inf):
        options.warn("no demand column, so --capacity limits nothing; name yours with --column demand=NAME")
    sites = jobs.sites.values()
    if jobs.axes == ("x", "y") and "x" not in options.column and _look_like_degrees([s.at for s in sites]):
        options.warn(
            "x and y are read as a flat plane; if they are degrees, add --column lon=x --column lat=y"
        )
    services = [site.service for site in sites]
    if jobs.geographic and any(time % 1 for time in services) and max(services) <= 8:
        name = columns.names[columns.fields["service"]]
        if not time_unit(name):
            options.warn(
                f"{quoted(name)} is read as minutes; if it is hours, call it {quoted(f'{name} (h)')}"
            )


def _look_like_degrees(points: list[tuple[float, ...]]) -> bool:
    axes = list(zip(*points, strict=True))
    close = all(max(axis) - min(axis) < 2 and max(map(abs, axis)) <= 180 for axis in axes)
    return close and any(abs(value) > 2 and value % 1 for axis in axes for value in axis)
