"""From a team file to what it says about each technician."""

from dataclasses import dataclass, replace

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.jobs.columns import header as job_header
from motsrpp.formats.jobs.columns.header import Columns
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.faults import BadRows, Origin
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.setting import plan_dates
from motsrpp.formats.jobs.tables.load import read_table
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, MAX_LIST_BYTES, Row, Table
from motsrpp.formats.jobs.team.columns import header_score, map_columns
from motsrpp.formats.jobs.team.member import Member, MemberReader
from motsrpp.formats.jobs.vocabulary import meanings_in, words
from motsrpp.model.size_limits import MAX_TECHNICIANS


@dataclass(frozen=True)
class Roster:
    """A team as its file gives it. `axes` are those of its coordinate columns, if any."""

    members: tuple[Member, ...]
    axes: frozenset[str]
    columns: Columns
    body: list[Row]


def read_roster(path: str, options: DayOptions) -> Roster:
    """The team in any format that a job list can have. Raises BadRows with every bad row."""
    name, data, warn = display_name(path), read_bytes(path, MAX_LIST_BYTES), options.warn
    options = replace(options, warn=lambda message: warn(f"{name}: {message}"))
    with located(name):
        table = read_table(data, _score, _holds_a_team, None, options.encoding, options.warn)
        header, body = _header_and_body(table)
        columns = map_columns(header, body[: MAX_TECHNICIANS + HEADER_ROWS], options)
        if not table.keyed:
            others = [field for field in columns.fields if field != "id"]
            columns, body = without_furniture(columns, body, options.warn, "technician", others)
        if not 1 <= len(body) <= MAX_TECHNICIANS:
            raise InputError(f"it lists {len(body):,} technicians; give 1 to {MAX_TECHNICIANS:,}, a row each")
    reader = MemberReader(columns, body, table.delimiter, options)
    members = tuple(reader.read(row, Origin(name, table.unit, row.number)) for row in body)
    if reader.faults:
        raise BadRows(reader.faults)
    _warn_of_gaps(members, columns, body, options)
    axes = {field.removeprefix("end_")[:3] for field in columns.fields} & {"lat", "x"}
    return Roster(members, frozenset(axes), columns, body)


def _score(row: Row) -> int:
    return 4 * header_score(row) + job_header.header_score(row, {}) // 2


def _holds_a_team(table: Table) -> bool:
    headers = (row for row in table.rows[:HEADER_ROWS] if header_score(row) >= 2)
    return any("profit" not in job_header.named_fields(row, {}) for row in headers)


def _header_and_body(table: Table) -> tuple[Row, list[Row]]:
    scores = [_score(row) for row in table.rows[: 1 if table.keyed else HEADER_ROWS]]
    if not any(scores):
        raise InputError("found no header; put names such as name, lat, lon, start, shift, skills on top")
    top = scores.index(max(scores))
    header = table.rows[top]
    return header, [row for row in table.rows[top + 1 :] if row.cells != header.cells]


def _warn_of_gaps(
    members: tuple[Member, ...], columns: Columns, body: list[Row], options: DayOptions
) -> None:
    """Rules that the file states, but that cannot hold as things are."""
    if not plan_dates(options) and (
        days := [columns.name_of(f) for f in ("days", "days_off") if f in columns.fields]
    ):
        options.warn(
            f"{listed(map(quoted, days))} is not read, as the plan has no date; add --date today, "
            f"or add {' '.join(flag('ignore', name) for name in days)} if everyone works"
        )
    for column, name in enumerate(columns.names):
        said = meanings_in("header", words(name))
        if "address" in said and not said & {"party", "remark", "closes"} and column not in columns.why:
            rows = zip(members, body, strict=True)
            if lost := [one.name for one, row in rows if one.depot is None and row.cell(column) != ""]:
                options.warn(
                    f"{listed(lost)} will start at the depot, having an address but no coordinates; "
                    f"find them with tsrpp-geocode, or add {flag('ignore', name)} if that is right"
                )
            break
