"""From the bytes of a job list to its sites and its faults."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.jobs.columns.header import Columns, header_index, header_score, named_fields
from motsrpp.formats.jobs.columns.mapping import map_columns
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.faults import TOO_MANY_CELLS, Fault, Origin
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT
from motsrpp.formats.jobs.rows.doubts import Doubt, cell_warnings, list_warnings
from motsrpp.formats.jobs.rows.reader import Job, RowReader
from motsrpp.formats.jobs.rows.where import conditions_of
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.load import read_table
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, filled, text_of
from motsrpp.model.site import CLOSED_REASONS, Site


@dataclass
class JobList:
    """`origins` has every id, in the file's order; `jobs` has those whose rows are good and chosen."""

    origins: dict[str, Origin] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    faulty: set[str] = field(default_factory=set)  # the ids that have faults
    axes: tuple[str, ...] = ()
    has_ids: bool = True
    columns: Columns | None = None
    body: list[Row] = field(default_factory=list)
    passed_over: list[tuple[Origin, str, str]] = field(default_factory=list)  # with the id and the reason

    @property
    def geographic(self) -> bool:
        """Whether places are (lat, lon)."""
        return "lat" in self.axes

    @cached_property
    def sites(self) -> dict[str, Site]:
        """The sites that have a place, if any need one, by id."""
        return {key: job.site for key, job in self.jobs.items() if job.site.at or not self.axes}


def read_job_list(name: str, data: bytes, setting: Setting, options: DayOptions) -> JobList:
    """The list in `data`. A fault of the whole file is raised; those of single rows are gathered.

    A carried list may be empty, and needs none of the user's column names if it has our own.
    """
    warn = options.warn
    options = replace(options, warn=lambda message: warn(f"{name}: {message}"))
    with located(name):
        table = _table(data, options, setting.carried)
        if not table.rows and not setting.carried:
            raise InputError("the file is empty; export the jobs again")
        if len(table.rows) <= table.keyed:
            return JobList()
        top = header_index(table, options.column)
        header, heading = table.rows[top], filled(table.rows[top].cells)
        rows = [
            row for row in table.rows[top + 1 :] if filled(row.cells) != heading
        ]  # lists joined end to end
        columns, body = map_columns(header, rows, table.keyed, setting, options)
        jobs = _read_rows(
            name, table, RowReader(columns, body, table.delimiter, setting, options), setting, options
        )
        kept = {row.number for row in body}
        others = [row for row in table.rows if row is not header and row.number not in kept]
        jobs.passed_over += [(Origin(name, table.unit, row.number), "", "not a job") for row in others]
        return jobs


def check_has_places(name: str, jobs: JobList, options: DayOptions) -> None:
    """Refuse a list that has neither coordinates nor a matrix."""
    if jobs.axes or options.distances or options.durations or not jobs.body or not jobs.columns:
        return
    cure = "name yours with --column lat=NAME --column lon=NAME, or give --distances"
    if any(Profile(0, column, []).says("address") for column in jobs.columns.names):
        source = "LIST" if name == "stdin" else name
        cure = f"look its addresses up with tsrpp-geocode {source} --osm FILE, or {cure}"
    else:
        cure = f"add them (tsrpp-geocode finds them for addresses), {cure}"
    raise InputError(f"{name}: there are no lat and lon (or x and y) columns; {cure}")


def _table(data: bytes, options: DayOptions, carried: bool) -> Table:
    def holds_jobs(table: Table) -> bool:
        return any(len(named_fields(row, options.column)) >= 3 for row in table.rows[:HEADER_ROWS])

    score, sheet = partial(header_score, chosen=options.column), None if carried else options.sheet
    return read_table(data, score, holds_jobs, sheet, options.encoding, options.warn)


def _read_rows(name: str, table: Table, reader: RowReader, setting: Setting, options: DayOptions) -> JobList:
    columns, body = reader.columns, reader.fields.body
    axes = ("lat", "lon") if reader.geographic else ("x", "y") if "x" in columns.fields else ()
    jobs = JobList(axes=axes, has_ids="id" in columns.fields, columns=columns, body=body)
    conditions = conditions_of(options.where, columns.names, optional=setting.carried)
    doubts: dict[str, list[Doubt]] = {}
    for count, row in enumerate(body, 1):
        origin = Origin(name, table.unit, row.number)
        job_id = text_of(row.cell(columns.fields["id"])) if jobs.has_ids else str(count)
        job_id = DEPOT if job_id.lower() == DEPOT else job_id
        if job_id != DEPOT and (failed := [one for one in conditions if not one.passes(row)]):
            jobs.origins.setdefault(job_id, origin)
            jobs.passed_over.append((origin, job_id, f"--where {failed[0].text}"))
        elif any(cell != "" for cell in row.cells[len(columns.names) :]):
            jobs.origins.setdefault(job_id, origin)
            jobs.faults.append(Fault(origin, job_id, TOO_MANY_CELLS))
        else:
            _add(jobs, reader, reader.read(row, job_id or "?"), job_id, origin)
            for field_name, text in reader.fields.doubts.items():
                doubts.setdefault(field_name, []).append((row.number, text))
    open_jobs = [job for key, job in jobs.jobs.items() if key != DEPOT and job.state not in CLOSED_REASONS]
    if body and not jobs.faults and (axes or options.distances or options.durations):
        for text in (
            *cell_warnings(columns, doubts, table.unit, options),
            *list_warnings(reader, open_jobs, setting, options),
        ):
            options.warn(text)
    return jobs


def _add(jobs: JobList, reader: RowReader, job: Job, job_id: str, origin: Origin) -> None:
    """A closed row may share its id with another, as when a job was cancelled and booked again."""
    faults, known = list(reader.fields.faults), jobs.jobs.get(job_id)
    is_rival = (known and known.state not in CLOSED_REASONS) or job_id in jobs.faulty
    if job.state in CLOSED_REASONS and (not job_id or known or is_rival):
        jobs.passed_over.append((origin, job_id, str(job.state)))
    elif not job_id:
        faults.append(f"{reader.columns.label('id')}: it is missing; give the job an id")
    elif is_rival:
        first = f"{origin.unit} {jobs.origins[job_id].number}"
        faults.append(
            f"{reader.columns.label('id')}: {quoted(job_id)} is repeated from {first}; "
            "give each job its own id"
        )
    else:
        jobs.origins[job_id] = origin
        jobs.jobs.pop(job_id, None)
        jobs.jobs.update({} if faults else {job_id: job})
    jobs.faults += [Fault(origin, job_id, text) for text in faults]
    jobs.faulty.update([job_id] if faults else ())
