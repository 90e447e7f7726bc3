"""From one row of a job list to a site."""

from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.numbers import (
    DECIMAL_MARKS,
    decimal_marks,
    is_number,
    parse_degrees,
    parse_number,
    simplified,
    split_pair,
)
from motsrpp.formats.jobs.cells.values import (
    is_blank,
    parse_service,
    parse_skills,
    parse_time_of_day,
    parse_yes,
    split_date,
)
from motsrpp.formats.jobs.columns.header import Columns, time_unit
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.tables.table import Cell, Row, text_of
from motsrpp.formats.times import clock_text, parse_clock_range
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_NUMBER

DEPOT = "depot"
Value = TypeVar("Value")


def check_on_globe(lat: float, lon: float) -> None:
    """Refuse degrees that no place has."""
    if abs(lat) > 90 or abs(lon) > 180:
        swapped = abs(lon) <= 90 and abs(lat) <= 180
        cure = "they look swapped, so exchange them" if swapped else "give degrees, with their decimal mark"
        raise InputError(f"lat {lat:.10g}, lon {lon:.10g} is not on the globe; {cure}")


class RowReader:
    """Reads rows under one header, with what the whole list says about decimal marks and dates."""

    def __init__(self, columns: Columns, body: list[Row], delimiter: str, options: DayOptions) -> None:
        self.columns = columns
        self.geographic = "lat" in columns.fields or "latlon" in columns.fields
        self._extra = columns.extra
        self._units = {field: time_unit(columns.names[column]) for field, column in columns.fields.items()}
        self._clockless = "x" in columns.fields and options.start is None
        self._marks = self._decimal_marks(body, delimiter, options.decimal)
        times = [self._cell(row, field) for row in body for field in ("earliest", "latest")]
        dates = Counter(date for cell in times if cell and (date := split_date(cell)[0]))
        self._date = max(dates, key=dates.__getitem__, default=None)
        self.uses_clock: set[str] = set()  # the ids that have a clock time
        self._row, self._id, self._faults = Row(0, []), "", list[str]()

    def read(self, row: Row, job_id: str) -> tuple[Site | None, list[str]]:
        """The row's site, unless it has faults, and those faults."""
        self._row, self._id, self._faults = row, job_id, []
        extra = {name: text for name, column in self._extra.items() if (text := text_of(row.cell(column)))}
        at = self._place()
        if job_id == DEPOT:
            site = Site(DEPOT, at, extra=extra)
        else:
            has_profits = "profit" in self.columns.fields
            profit = self._get("profit", self._amount, needed=True) if has_profits else 1
            service = self._get("service", self._service)
            earliest, latest = self._window()
            required = self._get("required", lambda cell, _: parse_yes(cell))
            demand = self._get("demand", self._amount) or 0
            skills = self._get("skills", lambda cell, _: parse_skills(cell)) or ()
            rules = (earliest, latest, bool(required))
            site = Site(job_id, at, profit or 0, service or 0, *rules, extra, demand, skills)
        return None if self._faults else site, self._faults

    def _cell(self, row: Row, field: str) -> Cell:
        return row.cell(self.columns.fields.get(field))

    def _decimal_marks(self, body: list[Row], delimiter: str, given: str | None) -> dict[str, str | None]:
        """Each column's mark: what its own cells prove, else what the whole list does, else None."""
        fields = ("x", "y", "profit", "service", "demand", "earliest", "latest")
        if given:
            return dict.fromkeys(fields, DECIMAL_MARKS[given])
        own = {field: decimal_marks({self._cell(row, field) for row in body}) for field in fields[:5]}
        degrees = [self._cell(row, field) for row in body for field in ("lat", "lon")]
        shared = {mark for cell in degrees if isinstance(cell, str) for mark in ".," if mark in cell}
        shared = shared.union(*own.values()) or ({"."} if delimiter == "," else set())
        if delimiter == ";" and shared == {"."}:
            shared = set()  # coordinates pasted from a map keep their points in a sheet of commas
        proven = {field: own.get(field) or shared for field in fields}
        prices = (text_of(self._cell(row, "profit")) for row in body)
        if not own["profit"] and shared == {"."} and any("€" in price and "." in price for price in prices):
            proven["profit"] = set()  # 1.200 € is hardly one euro twenty
        return {field: min(marks) if len(marks) == 1 else None for field, marks in proven.items()}

    def _get(self, field: str, parse: Callable[[Cell, str], Value], needed: bool = False) -> Value | None:
        """A field's value; None when it is blank or bad."""
        cell = self._cell(self._row, field)
        try:
            if not is_blank(cell):
                return parse(cell, field)
            if needed:
                cure = "give a number, or 0" if field == "profit" else "give the place's coordinates"
                raise InputError(f"it is missing; {cure}")
        except InputError as error:
            self._faults.append(f"{self.columns.label(field)}: {error}")
        return None

    def _place(self) -> tuple[float, ...]:
        fields = self.columns.fields
        if "x" in fields:
            return tuple(self._get(axis, self._coordinate, needed=True) or 0 for axis in "xy")
        if not self.geographic:
            return ()
        if "latlon" in fields:
            lat, lon = self._get("latlon", _pair, needed=True) or (0, 0)
        else:
            lat, lon = (self._get(axis, _degrees, needed=True) or 0 for axis in ("lat", "lon"))
        try:
            check_on_globe(lat, lon)
        except InputError as error:
            self._faults.append(str(error))
        return lat, lon

    def _coordinate(self, cell: Cell, field: str) -> float:
        return _bounded(cell, parse_number(cell, self._marks[field]), -MAX_NUMBER)

    def _amount(self, cell: Cell, field: str) -> float:
        return _bounded(cell, parse_number(cell, self._marks[field]))

    def _service(self, cell: Cell, field: str) -> float:
        return _bounded(cell, parse_service(cell, self._units[field] or 1, self._marks[field]))

    def _time(self, cell: Cell, field: str) -> float:
        if self._clockless and is_number(cell):
            return _bounded(cell, parse_number(cell, self._marks[field]))
        self.uses_clock.add(self._id)
        if (unit := self._units[field]) and unit < 60 and is_number(cell):
            return _bounded(cell, parse_number(cell, self._marks[field]) * unit)
        date, time = split_date(cell)
        if date not in (None, self._date):
            raise InputError(
                f"it is on {date}, and others on {self._date}; list one day, with 25:00 for 1 AM after it"
            )
        return whole(parse_time_of_day(time))

    def _window(self) -> tuple[float | None, float | None]:
        if span := self._get("window", lambda cell, _: parse_clock_range(simplified(cell))):
            self.uses_clock.add(self._id)
            return whole(span[0]), whole(span[1])
        earliest, latest = self._get("earliest", self._time), self._get("latest", self._time)
        if earliest is not None and latest is not None and latest < earliest:
            show = str if self._clockless else clock_text
            self._faults.append(
                f"{self.columns.label('latest')}: {show(latest)} is before the "
                f"earliest start, {show(earliest)}; write 14:00 for 2 PM, 26:00 for 2 AM next day"
            )
        return earliest, latest


def _degrees(cell: Cell, field: str) -> float:
    return parse_degrees(cell, "ns" if field == "lat" else "ew")


def _pair(cell: Cell, _: str) -> tuple[float, float]:
    if not (halves := split_pair(text_of(cell))):
        raise InputError(f"{quoted(text_of(cell))} is not a place; write it as 37.389, -5.984")
    return _degrees(halves[0], "lat"), _degrees(halves[1], "lon")


def _bounded(cell: Cell, value: float, least: float = 0) -> float:
    if not least <= value <= MAX_NUMBER:
        raise InputError(f"{quoted(text_of(cell))} is out of range; give {least:g} to {MAX_NUMBER:g}")
    return whole(value)
