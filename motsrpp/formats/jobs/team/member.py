"""From one row of a team file to a member of the team."""

import datetime
import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.dates import split_date
from motsrpp.formats.jobs.cells.numbers import (
    DECIMAL_MARKS,
    is_number,
    parse_degrees,
    parse_number,
    simplified,
)
from motsrpp.formats.jobs.cells.values import (
    answer_in,
    is_blank,
    parse_service,
    parse_skills,
    parse_time_of_day,
)
from motsrpp.formats.jobs.cells.windows import NOON, Habits, parse_windows, without_zone
from motsrpp.formats.jobs.columns.header import Columns, time_unit
from motsrpp.formats.jobs.defaults import KM_IN, LUNCH
from motsrpp.formats.jobs.faults import TOO_MANY_CELLS, Fault, Origin
from motsrpp.formats.jobs.options import DayOptions, Place, flag
from motsrpp.formats.jobs.rows.fields import bounded
from motsrpp.formats.jobs.setting import plan_dates
from motsrpp.formats.jobs.tables.table import Cell, Row, text_of
from motsrpp.formats.jobs.team.days import days_in, order_of
from motsrpp.formats.jobs.vocabulary import folded, words
from motsrpp.formats.times import DAY
from motsrpp.model.team import NO_BREAK, PACES, RATES, Break

Value = TypeVar("Value")
_SPAN = re.compile(r"\w ?(?:[-—]|to| bis | a | à | as | às | alle | tot ) ?\w")
_MOST_HOURS = 24  # a bare number up to this is more likely hours than minutes
_LONGEST_NIGHT = 16 * 60


class Member(NamedTuple):
    """One row. `start` and `finish` are clock times; `skills` is None for someone who has them all.

    `rules` are further fields of a Technician, and `dates` the days of the plan on which they work.
    """

    origin: Origin
    name: str
    depot: Place | None = None
    end: Place | None = None
    start: float | None = None
    finish: float | None = None
    shift: float | None = None
    skills: tuple[str, ...] | None = None
    rules: dict[str, Any] = {}  # noqa: RUF012
    dates: frozenset[datetime.date] = frozenset()


class MemberReader:
    """Reads rows under one header, and gathers their faults. A bad cell in a guessed field only warns."""

    def __init__(self, columns: Columns, body: list[Row], delimiter: str, options: DayOptions) -> None:
        self.faults: list[Fault] = []
        self._columns, self._options, self._dates = columns, options, plan_dates(options)
        self._mark = DECIMAL_MARKS.get(options.decimal or "", "." if delimiter == "," else None)
        days = [row.cell(columns.fields.get(field)) for row in body for field in ("days", "days_off")]
        self._order = options.date_order or (order_of(days) if self._dates else None)
        self._seen: dict[str, list[Member]] = {}
        self._row, self._origin, self._count = Row(0, []), Origin(""), 0

    def read(self, row: Row, origin: Origin) -> Member:
        """The row's technician, which is of no use once there are faults."""
        self._row, self._origin, self._count = row, origin, self._count + 1
        if any(cell != "" for cell in row.cells[len(self._columns.names) :]):
            self._fault(TOO_MANY_CELLS)
            return Member(origin, "")
        name = text_of(self._cell("id")) if "id" in self._columns.fields else str(self._count)
        has_all = self._cell("skills") == "*" or answer_in(self._cell("skills")) == "everything"
        skills = (
            None
            if has_all or "skills" not in self._columns.fields
            else self._get("skills", parse_skills) or ()
        )
        places, hours = (self._place(""), self._place("end_")), self._hours()
        member = Member(origin, name, *places, *hours, skills, self._rules(), self._workdays())
        self._check_name(member)
        return member

    def _cell(self, field: str) -> Cell:
        return self._row.cell(self._columns.fields.get(field))

    def _fault(self, text: str, field: str | None = None) -> None:
        label = f"column {self._columns.name_of(field)}: " if field else ""
        if field in self._columns.guessed and field not in (
            "days",
            "days_off",
        ):  # only --date reads these two
            place, ignore = (
                f"{self._origin.unit} {self._origin.number}",
                flag("ignore", self._columns.name_of(field)),
            )
            self._options.warn(f"{place}: {label}it is not read, as {text}, or add {ignore} if it is no rule")
        else:
            self.faults.append(Fault(self._origin, "", label + text))

    def _get(self, field: str, parse: Callable[[Cell], Value]) -> Value | None:
        try:
            return None if is_blank(self._cell(field)) else parse(self._cell(field))
        except InputError as error:
            self._fault(str(error), field)
            return None

    def _check_name(self, member: Member) -> None:
        """Someone whose hours differ by day has a row for each, with days that do not meet."""
        earlier = self._seen.setdefault(member.name, [])
        is_by_day = self._dates and "days" in self._columns.fields
        if not member.name:
            self._fault("it is missing; give the technician a name", "id")
        elif rivals := [other for other in earlier if not is_by_day or other.dates & member.dates]:
            first = f"{self._origin.unit} {rivals[0].origin.number}"
            cure = "use it once" + " a day, with --date" * ("days" in self._columns.fields)
            self._fault(f"{quoted(member.name)} is repeated from {first}; {cure}", "id")
        earlier.append(member)

    def _place(self, prefix: str) -> Place | None:
        """Coordinates win over a place in one cell, which may then be only a description."""
        for axes in (("lat", "lon"), ("x", "y")):
            blank = [axis for axis in axes if is_blank(self._cell(prefix + axis))]
            if len(blank) == 1:
                self._fault("it is missing; give both coordinates, or neither", prefix + blank[0])
            first, second = (self._coordinate(prefix, axis) for axis in axes)
            if first is not None and second is not None:
                return first, second
        return self._get(f"{prefix}latlon", text_of) or self._get(f"{prefix}depot", text_of)

    def _coordinate(self, prefix: str, axis: str) -> float | None:
        sides = {"lat": "ns", "lon": "ew"}.get(axis)
        return self._get(
            prefix + axis, lambda cell: parse_degrees(cell, sides) if sides else self._number(cell)
        )

    def _number(self, cell: Cell) -> float:
        return parse_number(cell, self._mark)

    def _hours(self) -> tuple[float | None, float | None, float | None]:
        """The start, the finish and the longest day."""
        start, finish = self._clock("start"), self._clock("finish")
        lengths = []
        for field in ("shift", "hours"):
            if not _SPAN.search(simplified(self._cell(field))):
                lengths.append(self._length(field))
            elif span := self._get(field, _span):
                if start not in (None, span[0]) or finish not in (None, span[1], span[1] - DAY):
                    self._fault("it disagrees with another column's hours; keep one", field)
                else:
                    start, finish = span
        if start is not None and finish is not None and finish <= start:
            if start >= NOON and finish + DAY - start <= _LONGEST_NIGHT:
                finish += DAY
            else:
                blamed = "finish" if "finish" in self._columns.guessed else None
                self._fault(
                    "the day does not finish after it starts; write 14:00 for 2 PM, 26:00 for 2 AM next day",
                    blamed,
                )
                finish = None
        if (
            finish is not None
            and "finish" in self._columns.guessed
            and start is None
            and self._options.start is None
        ):
            self._fault("the day has no start; add --start 08:00", "finish")
            finish = None
        return start, finish, min((length for length in lengths if length is not None), default=None)

    def _clock(self, field: str) -> float | None:
        def parse(cell: Cell) -> float:
            unit = time_unit(self._columns.name_of(field))
            if unit and unit < 60 and is_number(cell):
                return bounded(cell, self._number(cell) * unit)
            return parse_time_of_day(
                without_zone(split_date(cell)[1])[0], is_clock=field in self._columns.guessed
            )

        return self._get(field, parse)

    def _length(self, field: str) -> float | None:
        def parse(cell: Cell) -> float:
            unit = time_unit(self._columns.name_of(field))
            length = parse_service(cell, unit or 1, self._mark)
            if length < 0:
                raise InputError(f"{quoted(text_of(cell))} is below 0; give a length such as 8h")
            if not unit and is_number(cell) and 0 < length <= _MOST_HOURS:
                raise InputError(f"{length:g} could be hours or minutes; write {length:g}h or {length:g}m")
            return length

        return self._get(field, parse)

    def _rules(self) -> dict[str, Any]:
        rules = {field: self._get(field, self._amount) for field in ("capacity", *RATES)}
        if rules["cost_per_km"] and "mile" in words(self._columns.name_of("cost_per_km")):
            rules["cost_per_km"] /= KM_IN["mi"]
        others = {"max_jobs": self._get("max_jobs", self._count_of), "pace": self._get("pace", self._pace)}
        return {
            name: value
            for name, value in (rules | others | {"rest": self._rest()}).items()
            if value is not None
        }

    def _amount(self, cell: Cell) -> float:
        return bounded(cell, self._number(cell))

    def _count_of(self, cell: Cell) -> int:
        if (count := self._amount(cell)) % 1:
            raise InputError(f"{quoted(text_of(cell))} is not a count; give a whole number")
        return int(count)

    def _pace(self, cell: Cell) -> float:
        text = simplified(cell).strip("x× ")
        pace = self._number(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)
        if not PACES[0] <= pace <= PACES[1]:
            raise InputError(
                f"{quoted(text_of(cell))} is no pace; give a factor on service times, such as 1.2"
            )
        return whole(pace)

    def _rest(self) -> Break | None:
        cell = self._cell("break")
        if simplified(cell) in ("none", "no break") or answer_in(cell) == "no":
            return NO_BREAK
        window = self._get("break_window", _span)
        if window and (last := self._clock("break_latest")) is not None:
            window = window[0], max(last, window[0])
        if is_blank(cell) and window and window[1] > window[0] and "break" not in self._columns.fields:
            return Break(window[1] - window[0], window[0], window[0])  # "12:00-12:30" is the break itself
        if is_blank(cell) and window and self._options.rest:
            return Break(self._options.rest.length, *window)
        return self._get("break", lambda cell: self._break(cell, window))

    def _break(self, cell: Cell, window: tuple[float, float] | None) -> Break:
        """A length alone starts when --break does, or else at lunch time."""
        length, *when = re.split(
            r" ?@ ?| at | (?=between|from)| (?=\d\d?:\d\d)", simplified(cell), maxsplit=1
        )
        if not when and _SPAN.search(length):
            first, last = _span(length)
            return Break(last - first, first, first)
        usual = self._options.rest
        window = _span(when[0]) if when else window or ((usual.earliest, usual.latest) if usual else LUNCH)
        unit = time_unit(self._columns.name_of("break")) or 1
        minutes = bounded(cell, parse_service(length, unit, self._mark))
        return Break(minutes, *window) if minutes else NO_BREAK

    def _workdays(self) -> frozenset[datetime.date]:
        if not self._dates:
            return frozenset()
        days, off = (
            self._get(field, lambda cell: days_in(cell, self._dates, self._order))
            for field in ("days", "days_off")
        )
        if simplified(self._cell("days")) == "none":
            days = frozenset()
        return (frozenset(self._dates) if days is None else days) - (off or frozenset())


def _span(cell: Cell) -> tuple[float, float]:
    """One span of the clock. A single time is both of its ends."""
    text = folded(simplified(cell))
    match parse_windows(text, Habits(leeway=0, at_night=True)):
        case [(int() | float() as first, int() | float() as last)]:
            return first, last
    raise InputError(f"{quoted(text_of(cell))} is not one span of time; write it as 08:00-16:00")
