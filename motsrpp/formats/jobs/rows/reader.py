"""From one row of a job list to a site."""

import datetime
import re
from statistics import median
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.dates import split_known_date
from motsrpp.formats.jobs.cells.numbers import is_number, parse_degrees, parse_number, split_pair, split_point
from motsrpp.formats.jobs.cells.values import (
    answer_in,
    closing_in,
    is_blank,
    parse_service,
    parse_skills,
    parse_technicians,
    parse_urgency,
    parse_yes,
    state_in,
    unit_in,
)
from motsrpp.formats.jobs.columns.header import Columns, plain_name, time_unit
from motsrpp.formats.jobs.defaults import MINUTES_IN
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT, check_on_globe
from motsrpp.formats.jobs.rows.fields import FieldReader, bounded
from motsrpp.formats.jobs.rows.timing import Timing, TimingReader
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import Cell, Row, text_of
from motsrpp.formats.jobs.vocabulary import meanings_in, words
from motsrpp.model.site import CLOSED_REASONS, Site
from motsrpp.model.size_limits import MAX_NUMBER

NO_PLACE = "without a place"
_PLACE_FIELDS = ("lat", "lon", "latlon", "x", "y")
_LONGEST_HOURS, _SURELY_HOURS, _LEAST_SECONDS = 8, 4, 600  # bare numbers that are hardly minutes


class Job(NamedTuple):
    """A row as it was read. `state` is what its status says, or the status itself if that is unknown."""

    site: Site
    timing: Timing = Timing()
    state: str | None = None
    logged: datetime.date | None = None
    has_service: bool = True


class RowReader:
    """Reads rows under one header. What is wrong with the last one is in `fields`."""

    def __init__(
        self, columns: Columns, body: list[Row], delimiter: str, setting: Setting, options: DayOptions
    ) -> None:
        self.columns, self._setting, self._options = columns, setting, options
        self.geographic = "lat" in columns.fields or "latlon" in columns.fields
        self.fields = FieldReader(columns, body, delimiter, options.decimal)
        self.timing = TimingReader(self.fields, setting, options)
        self._extra = columns.extra
        price = columns.name_of("profit") if "profit" in columns.fields else ""
        self._is_in_cents = "cents" in meanings_in("header", words(price))
        self.likely_unit = self._likely_unit()
        name = columns.name_of("service") if "service" in columns.fields else ""
        unit = options.service_unit or (self.likely_unit if "service" in columns.guessed else None)
        is_ours = setting.carried and name == "service"
        self._unit = 1 if is_ours else MINUTES_IN[unit] if unit else time_unit(name) or 1
        if "technician" in columns.fields and self._pins_are_plain():
            columns.guessed.discard("technician")

    def read(self, row: Row, job_id: str) -> Job:
        """The row's job, which is of no use if there are faults."""
        self.fields.move_to(row)
        cells, count = row.cells, len(row.cells)
        extra = {
            name: text_of(cells[at]) for name, at in self._extra.items() if at < count and cells[at] != ""
        }
        if job_id == DEPOT:
            return Job(Site(DEPOT, self._place(needed=True), extra=extra))
        state = self._state()
        is_closed = state in CLOSED_REASONS
        is_left_unplaced = self._setting.carried and all(
            self.fields.cell(axis) == "" for axis in _PLACE_FIELDS
        )
        at = self._place(needed=not (self._options.set_aside_unplaced or is_left_unplaced or is_closed))
        if is_closed and self.fields.faults:
            at = ()
        job = self._job(job_id, at, extra, state)
        if is_closed:  # nothing that is wrong with it matters any more
            self.fields.move_to(row)
        for field in self.fields.doubts:
            extra[self.columns.name_of(field)] = text_of(self.fields.cell(field))
        return job

    def _job(self, job_id: str, at: tuple[float, ...], extra: dict[str, str], state: str | None) -> Job:
        fields, options = self.fields, self._options
        get = fields.get
        profit = get(
            "profit", self._profit, "" if options.profit is not None else "give a number, or add --profit 0"
        )
        if profit is None:
            profit = (
                options.profit if options.profit is not None else int("profit" not in self.columns.fields)
            )
        service = get("service", self._service)
        if (
            service
            and (unit := get("unit", lambda cell, _: unit_in(cell)))
            and is_number(fields.cell("service"))
        ):
            service = whole(round(service / self._unit * unit, 9))
        timing = self.timing.read()
        urgency = get("urgency", lambda cell, field: bounded(cell, parse_urgency(cell, fields.mark(field))))
        is_dated = bool(self._setting.dates)
        if not is_dated and "date" in self.columns.fields and fields.cell("date") != "":
            extra[self.columns.name_of("date")] = text_of(fields.cell("date"))
        site = Site(
            job_id,
            at,
            profit,
            (options.service or 0) if service is None else service,
            required=bool(get("required", lambda cell, _: parse_yes(cell))),
            extra=extra,
            demand=get("demand", fields.amount) or 0,
            skills=get("skills", lambda cell, _: parse_skills(cell)) or (),
            windows=timing.windows,
            urgency=1 if urgency is None else urgency,
            technicians=get("technician", lambda cell, _: parse_technicians(cell, self._setting.team)) or (),
            date=timing.date if is_dated else None,
            due=timing.due if is_dated else None,
        )
        logged = None if options.max_age is None else get("logged", self.timing.moments.day)
        return Job(site, timing, state, logged and logged.date, service is not None)

    def _state(self) -> str | None:
        states = self.fields.get("status", self._status), self.fields.get("status2", self._status)
        if states[1] is None:
            return states[0]
        return next((state for state in CLOSED_REASONS if state in states), states[0])

    def _status(self, cell: Cell, field: str) -> str:
        name = self.columns.name_of(field)
        if named := closing_in(name):
            if "%" in name and is_number(share := text_of(cell).rstrip("% ")):
                return named if parse_number(share, ".") >= 100 else "open"
            if (answer := answer_in(cell)) in ("yes", "no"):
                return named if answer == "yes" else "open"
            if split_known_date(cell)[0]:
                return named
        state = state_in(cell)
        return text_of(cell) if state in (None, "held") else str(state)

    def _pins_are_plain(self) -> bool:
        """An unknown name is a fault only under our own heading, beside a team file, in today's list."""
        has_file = self._options.technicians is not None and not isinstance(self._options.technicians, int)
        is_numbered = all(map(is_number, self.fields.cells("technician")))
        is_named = plain_name(self.columns.name_of("technician")) in ("technician", "technicians")
        return is_named and (has_file or is_numbered) and not self._setting.carried

    def _place(self, needed: bool) -> tuple[float, ...]:
        fields = self.fields
        if not needed and any(
            is_blank(fields.cell(axis)) for axis in _PLACE_FIELDS if axis in self.columns.fields
        ):
            return ()
        cure = "give the place's coordinates, or add --set-aside-unplaced"
        if "x" in self.columns.fields:
            return tuple(fields.get(axis, self._coordinate, cure) or 0 for axis in "xy")
        if not self.geographic:
            return ()
        if "latlon" in self.columns.fields:
            lat, lon = fields.get("latlon", self._pair, cure) or (0, 0)
        else:
            lat, lon = fields.get("lat", _degrees, cure) or 0, fields.get("lon", _degrees, cure) or 0
        try:
            check_on_globe(lat, lon)
        except InputError as error:
            fields.faults.append(str(error))
        return lat, lon

    def _pair(self, cell: Cell, field: str) -> tuple[float, float]:
        text = text_of(cell)
        if not (halves := split_pair(text)):
            raise InputError(f"{quoted(text)} is not a place; write it as 37.389, -5.984")
        if re.search("(lon|lng).*lat", self.columns.name_of(field).lower()) and not split_point(text):
            halves = halves[1], halves[0]
        return _degrees(halves[0], "lat"), _degrees(halves[1], "lon")

    def _profit(self, cell: Cell, field: str) -> float:
        amount = self.fields.amount(cell, field)
        return whole(amount / 100) if self._is_in_cents else amount

    def _coordinate(self, cell: Cell, field: str) -> float:
        return bounded(cell, parse_number(cell, self.fields.mark(field)), -MAX_NUMBER)

    def _service(self, cell: Cell, field: str) -> float:
        return bounded(cell, parse_service(cell, self._unit, self.fields.mark(field)))

    def _likely_unit(self) -> str | None:
        """The unit of service times that have none, where they are hardly minutes."""
        cells = [cell for cell in self.fields.cells("service") if not is_blank(cell)]
        is_ours = self._setting.carried or self._options.service_unit or "unit" in self.columns.fields
        if not self.geographic or is_ours or not cells or time_unit(self.columns.name_of("service")):
            return None
        times = [parse_number(cell, self.fields.mark("service") or ".") for cell in cells if is_number(cell)]
        if len(times) < len(cells) / 2 or not any(times):
            return None
        if max(times) <= (_LONGEST_HOURS if any(time % 1 for time in times) else _SURELY_HOURS):
            return "h"
        return "s" if median(filter(None, times)) >= _LEAST_SECONDS else None


def _degrees(cell: Cell, field: str) -> float:
    return parse_degrees(cell, "ns" if field == "lat" else "ew")
