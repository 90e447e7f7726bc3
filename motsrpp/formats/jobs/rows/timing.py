"""When a job may be served: its windows, its date and its due date."""

import datetime
from typing import NamedTuple

from motsrpp.errors import listed
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.numbers import is_number
from motsrpp.formats.jobs.cells.values import parse_service
from motsrpp.formats.jobs.cells.windows import is_night, merged
from motsrpp.formats.jobs.columns.header import time_unit
from motsrpp.formats.jobs.defaults import WINDOW_FIELDS
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.rows.fields import FieldReader, bounded
from motsrpp.formats.jobs.rows.moments import DATE_FIELDS, Moment, MomentReader
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import Cell
from motsrpp.formats.jobs.vocabulary import meanings_in, words
from motsrpp.formats.times import DAY, clock_text
from motsrpp.model.site import Window
from motsrpp.model.size_limits import MAX_WINDOWS

_MOST_HOURS = 8
_NEVER = Moment()
_ONE_DAY = datetime.timedelta(days=1)


class Timing(NamedTuple):
    """`uses_clock` is false for windows of plain numbers."""

    windows: tuple[Window, ...] = ()
    date: datetime.date | None = None
    due: datetime.date | None = None
    uses_clock: bool = False


class TimingReader:
    """Reads the timing of the current row of `fields`."""

    def __init__(self, fields: FieldReader, setting: Setting, options: DayOptions) -> None:
        self._fields, self._setting, self._options = fields, setting, options
        self.moments = MomentReader(fields, setting, options)
        self._columns = [
            at
            for field, at in fields.columns.fields.items()
            if field in (*WINDOW_FIELDS, *DATE_FIELDS, "width") and field != "logged"
        ]
        name = fields.columns.name_of("date") if "date" in fields.columns.fields and setting.dates else ""
        self._is_start_date = "begins" in meanings_in("header", words(name))
        self._known: dict[tuple[Cell, ...], Timing] = {}  # most jobs share their timing with many others

    def read(self) -> Timing:
        """The row's timing. Its dates are given whether or not the plan has any."""
        fields = self._fields
        cells = tuple(map(fields.row.cell, self._columns))
        if cells not in self._known:
            complaints = len(fields.faults) + len(fields.doubts)
            timing = self._read()
            if len(fields.faults) + len(fields.doubts) > complaints:
                return timing
            self._known[cells] = timing
        return self._known[cells]

    def _read(self) -> Timing:
        get, moments = self._fields.get, self.moments
        day, due, first = (get(field, moments.day) or _NEVER for field in ("date", "due", "first_day"))
        ends = [self._ends(suffix) for suffix in ("", "2")]
        spans = [get(field, moments.spans) or _NEVER for field in ("window", "window2")]
        windows = self._common(
            merged([self._by_night(window) for one in ends for window in one.windows]),
            merged([self._by_night(window) for one in spans for window in one.windows]),
        )
        date = day.date or ends[0].date or spans[0].date
        own = ends[0] if ends[0].date else spans[0]
        if date and not day.date and own.windows and self._by_night(own.windows[0]) != own.windows[0]:
            date -= (
                _ONE_DAY if date > datetime.date.min else datetime.timedelta()
            )  # the night began the day before
        if self._is_start_date and date and due.date and date < self._setting.dates[0] <= due.date:
            date = None  # it runs from a day before the plan
        if not date and first.date and self._setting.dates and first.date > self._setting.dates[0]:
            date = first.date
        if (
            due.time is not None
            and due.date in self._setting.dates
            and due.time > (self._options.start or DAY)
        ):
            windows = self._common(windows, (Window(None, due.time),)) or windows
        if len(windows) > MAX_WINDOWS:
            self._fields.faults.append(f"it has {len(windows)} windows; the limit for a job is {MAX_WINDOWS}")
        uses_clock = any(one.uses_clock for one in ends) or any(one.windows for one in spans)
        return Timing(windows, date, due.date or ends[0].due, uses_clock)

    def _ends(self, suffix: str) -> Timing:
        first, last = (
            self._fields.get(end + suffix, self.moments.end) or _NEVER for end in ("earliest", "latest")
        )
        opens, closes = first.time, last.time
        if opens is None and closes is None:
            return Timing()
        if (
            opens is not None
            and closes is None
            and not suffix
            and (width := self._fields.get("width", self._width))
        ):
            closes = opens + width
        days = (last.date - first.date).days if first.date and last.date else 0
        if self.moments.is_order_open and days and opens is not None and closes is not None:
            days = 1 if is_night(opens, closes) else days
        if (
            last.date
            and (not first.date or days * DAY + (closes or 0) - (opens or 0) >= DAY)
            and self._setting.dates
        ):
            return self._over_days(first, last)
        if opens is not None and closes is not None:
            closes += days * DAY
            is_undated = first.on_clock and not (first.date and last.date)
            closes += DAY * (is_undated and closes < opens and is_night(opens, closes))
            if closes < opens:
                show = clock_text if first.on_clock else str
                self._fields.refuse(
                    f"latest{suffix}",
                    f"{show(last.time or 0)} is before the earliest start, {show(opens)}; "
                    "write 14:00 for 2 PM, 26:00 for 2 AM next day",
                )
                return Timing()
        is_open = (
            first.date and not opens and closes in (0, DAY - 1, DAY)
        )  # how programs write "any time that day"
        windows = () if is_open else (Window(opens, closes),)
        return Timing(
            windows, first.date or last.date, None, first.on_clock and last.on_clock and not is_open
        )

    def _width(self, cell: Cell, field: str) -> float:
        """No window is a few minutes wide, so a small bare number is hours."""
        unit = time_unit(self._fields.columns.name_of(field))
        width = parse_service(cell, unit or 1, self._fields.mark(field))
        return bounded(cell, width * 60 if not unit and is_number(cell) and width <= _MOST_HOURS else width)

    def _over_days(self, first: Moment, last: Moment) -> Timing:
        """A window that opens on one day and closes on a later one. Each end binds only on its own day."""
        dates = self._setting.dates
        is_ahead = first.date is not None and first.date > dates[0]
        opens = first.time if not first.date or first.date >= dates[0] else None
        is_last_day = last.date == first.date or (not is_ahead and last.date in dates)
        closes = (
            last.time
            if is_last_day and (last.time or 0) > max(opens or 0, self._options.start or 0)
            else None
        )
        windows = (Window(opens, closes),) if (opens, closes) != (None, None) else ()
        return Timing(windows, first.date if is_ahead else None, last.date, bool(windows))

    def _by_night(self, window: Window) -> Window:
        """In a night shift, the small hours are those after it has begun."""
        night, time = self._setting.night, window.earliest if window.latest is None else window.latest
        if not night or time is None or not self._setting.next_morning(time):
            return window
        if window.latest is None and time + DAY > night[1]:
            return window
        return Window(*(None if end is None else end + DAY for end in window))

    def _common(self, some: tuple[Window, ...], others: tuple[Window, ...]) -> tuple[Window, ...]:
        """The times that two columns both allow. If there are none, the first column holds."""
        found = []
        for one in some:
            for other in others:
                opens = max((end for end in (one.earliest, other.earliest) if end is not None), default=None)
                closes = min((end for end in (one.latest, other.latest) if end is not None), default=None)
                if closes is None or (opens or 0) <= closes:
                    found.append(Window(opens, closes))
        if some and others and not found:
            field = next(
                field for field in ("window", "window2", "due") if field in self._fields.columns.fields
            )
            self._fields.doubts[field] = "it has no time in common with the job's other window"
        return tuple(Window(*(end and whole(end) for end in window)) for window in found or some or others)


def several_dates(dates: set[datetime.date], is_order_open: bool) -> str:
    """The warning for an undated plan of jobs that are booked for `dates`."""
    order = " --date-order dmy" * is_order_open
    return (
        f"the jobs are booked for {len(dates)} days ({listed(sorted(dates), 3)}), "
        "and all are planned for one; "
        f"add --date {min(dates)}{order} to plan that day alone"
    )
