"""From a team file to what it says about each technician."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.jobs.cells.numbers import (
    DECIMAL_MARKS,
    is_number,
    parse_degrees,
    parse_number,
    simplified,
)
from motsrpp.formats.jobs.cells.values import (
    is_blank,
    parse_service,
    parse_skills,
    parse_time_of_day,
    split_date,
)
from motsrpp.formats.jobs.columns.header import Columns, plain_name, time_unit
from motsrpp.formats.jobs.columns.names import MEANINGS
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.faults import BadRows, Fault, Origin
from motsrpp.formats.jobs.job_list import TOO_MANY_CELLS, read_table
from motsrpp.formats.jobs.options import DayOptions, Place
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, MAX_LIST_BYTES, Cell, Row, Table, text_of
from motsrpp.formats.jobs.team.columns import header_score, map_columns
from motsrpp.formats.times import parse_clock_range
from motsrpp.model.size_limits import MAX_TECHNICIANS

Value = TypeVar("Value")
_EVERY_SKILL = ("all", "any", "*")
_SPAN = re.compile(r"\w ?(?:[-—]|to) ?\w")
_MOST_HOURS = 24  # a bare number up to this is more likely hours than minutes


class Member(NamedTuple):
    """One row. `start` and `finish` are clock times; `skills` is None for someone who has them all."""

    origin: Origin
    name: str
    depot: Place | None
    end: Place | None
    start: float | None
    finish: float | None
    shift: float | None
    skills: tuple[str, ...] | None


@dataclass(frozen=True)
class Roster:
    """A team as its file gives it. `axes` are those of its coordinate columns, if any."""

    members: tuple[Member, ...]
    axes: frozenset[str]
    has_skills: bool


def read_roster(path: str, options: DayOptions) -> Roster:
    """The team in any format that a job list can have. Raises BadRows with every bad row."""
    name, data = display_name(path), read_bytes(path, MAX_LIST_BYTES)

    def warn(message: str) -> None:
        options.warn(f"{name}: {message}")

    with located(name):
        table = read_table(data, header_score, _holds_a_team, None, options.encoding, warn)
        header, body = _header_and_body(table)
        columns = map_columns(header, body, warn)
        if not table.keyed:
            others = [field for field in columns.fields if field != "id"]
            columns, body = without_furniture(columns, body, warn, "technician", others)
        if not 1 <= len(body) <= MAX_TECHNICIANS:
            raise InputError(f"it lists {len(body):,} technicians; give 1 to {MAX_TECHNICIANS:,}, a row each")
    mark = DECIMAL_MARKS.get(options.decimal or "", "." if table.delimiter == "," else None)
    reader = _MemberReader(columns, mark)
    members = tuple(reader.read(row, Origin(name, table.unit, row.number)) for row in body)
    if reader.faults:
        raise BadRows(reader.faults)
    axes = {field.removeprefix("end_")[:3] for field in columns.fields} & {"lat", "x"}
    return Roster(members, frozenset(axes), "skills" in columns.fields)


def _holds_a_team(table: Table) -> bool:
    headers = (row for row in table.rows[:HEADER_ROWS] if header_score(row) >= 2)
    meanings = ({MEANINGS.get(plain_name(text_of(cell)), ("",))[0] for cell in row.cells} for row in headers)
    return any("profit" not in fields for fields in meanings)


def _header_and_body(table: Table) -> tuple[Row, list[Row]]:
    scores = [header_score(row) for row in table.rows[: 1 if table.keyed else HEADER_ROWS]]
    if not any(scores):
        raise InputError("found no header; put names such as name, lat, lon, start, shift, skills on top")
    top = scores.index(max(scores))
    header = table.rows[top]
    return header, [row for row in table.rows[top + 1 :] if row.cells != header.cells]


class _MemberReader:
    """Reads rows under one header, and gathers their faults."""

    def __init__(self, columns: Columns, mark: str | None) -> None:
        self.faults: list[Fault] = []
        self._columns, self._mark = columns, mark
        self._seen: dict[str, int] = {}
        self._row, self._origin, self._count = Row(0, []), Origin(""), 0

    def read(self, row: Row, origin: Origin) -> Member:
        """The row's technician, which is of no use once there are faults."""
        self._row, self._origin, self._count = row, origin, self._count + 1
        if any(cell != "" for cell in row.cells[len(self._columns.names) :]):
            self._fault(TOO_MANY_CELLS)
            return Member(origin, "", None, None, None, None, None, ())
        has_all = "skills" not in self._columns.fields or simplified(self._cell("skills")) in _EVERY_SKILL
        skills = None if has_all else self._get("skills", parse_skills) or ()
        return Member(origin, self._name(), self._place(""), self._place("end_"), *self._hours(), skills)

    def _cell(self, field: str) -> Cell:
        return self._row.cell(self._columns.fields.get(field))

    def _fault(self, text: str, field: str | None = None) -> None:
        label = f"column {self._columns.names[self._columns.fields[field]]}: " if field else ""
        self.faults.append(Fault(self._origin, "", label + text))

    def _get(self, field: str, parse: Callable[[Cell], Value]) -> Value | None:
        try:
            return None if is_blank(self._cell(field)) else parse(self._cell(field))
        except InputError as error:
            self._fault(str(error), field)
            return None

    def _name(self) -> str:
        name = text_of(self._cell("id")) if "id" in self._columns.fields else str(self._count)
        if not name:
            self._fault("it is missing; give the technician a name", "id")
        elif (first := self._seen.setdefault(name, self._row.number)) != self._row.number:
            self._fault(f"{quoted(name)} is repeated from {self._origin.unit} {first}; use it once", "id")
        return name

    def _place(self, prefix: str) -> Place | None:
        """Coordinates win over a place in one cell, which may then be only a description."""
        for axes in (("lat", "lon"), ("x", "y")):
            blank = [axis for axis in axes if is_blank(self._cell(prefix + axis))]
            if len(blank) == 1:
                self._fault("it is missing; give both coordinates, or neither", prefix + blank[0])
            if len(blank) < 2:
                first, second = (self._coordinate(prefix, axis) for axis in axes)
                return first, second
        return self._get(f"{prefix}latlon", text_of) or self._get(f"{prefix}depot", text_of)

    def _coordinate(self, prefix: str, axis: str) -> float:
        sides = {"lat": "ns", "lon": "ew"}.get(axis)

        def parse(cell: Cell) -> float:
            return parse_degrees(cell, sides) if sides else parse_number(cell, self._mark)

        return self._get(prefix + axis, parse) or 0

    def _hours(self) -> tuple[float | None, float | None, float | None]:
        """The start, the finish and the longest day."""
        start, finish = (self._get(field, _clock) for field in ("start", "finish"))
        lengths = []
        for field in ("shift", "hours"):
            if not _SPAN.search(simplified(self._cell(field))):
                lengths.append(self._length(field))
            elif span := self._get(field, lambda cell: parse_clock_range(simplified(cell))):
                if start not in (None, span[0]) or finish not in (None, span[1]):
                    self._fault("it disagrees with another column's hours; keep one", field)
                start, finish = span
        if start is not None and finish is not None and finish <= start:
            self._fault(
                "the day does not finish after it starts; write 14:00 for 2 PM, 26:00 for 2 AM next day"
            )
        return start, finish, min((length for length in lengths if length is not None), default=None)

    def _length(self, field: str) -> float | None:
        def parse(cell: Cell) -> float:
            unit = time_unit(self._columns.names[self._columns.fields[field]])
            length = parse_service(cell, unit or 1, self._mark)
            if length < 0:
                raise InputError(f"{quoted(text_of(cell))} is below 0; give a length such as 8h")
            if not unit and is_number(cell) and 0 < length <= _MOST_HOURS:
                raise InputError(f"{length:g} could be hours or minutes; write {length:g}h or {length:g}m")
            return length

        return self._get(field, parse)


def _clock(cell: Cell) -> float:
    return parse_time_of_day(split_date(cell)[1])
