"""The cells of a list that say when: a date, a time or spans of time, or a date with either."""

import datetime
import re
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.dates import Written, proven_order, split_date, split_known_date
from motsrpp.formats.jobs.cells.numbers import is_number, parse_number, simplified
from motsrpp.formats.jobs.cells.values import parse_time_of_day
from motsrpp.formats.jobs.cells.windows import Habits, parse_windows, without_zone
from motsrpp.formats.jobs.columns.header import time_unit
from motsrpp.formats.jobs.defaults import MORNING, WINDOW_FIELDS
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.rows.fields import FieldReader, bounded
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import Cell, text_of
from motsrpp.formats.jobs.vocabulary import meaning_of, words
from motsrpp.formats.times import DAY, zone_called
from motsrpp.model.site import Window

DATE_FIELDS = ("date", "due", "first_day", "logged")


class Moment(NamedTuple):
    """What a cell says. A plain number in a list without a clock is not `on_clock`."""

    date: datetime.date | None = None
    time: float | None = None
    windows: tuple[Window, ...] = ()
    on_clock: bool = True


class MomentReader:
    """Reads each cell with what its whole column shows, such as the order of day and month."""

    def __init__(self, fields: FieldReader, setting: Setting, options: DayOptions) -> None:
        self._fields, self._options = fields, options
        self._habits = Habits(
            options.am,
            options.pm,
            options.leeway,
            bool(setting.night),
            MORNING[0] if options.start is None else options.start,
        )
        self._clockless = "x" in fields.columns.fields and options.start is None
        self._near = setting.dates[0] if setting.dates else datetime.date.today()
        self._zone = zone_called(options.timezone) if options.timezone else None
        self.in_utc: set[str] = set()  # the fields whose times were taken as local though they are not
        ends = {simplified(cell) for field in ("earliest", "latest") for cell in fields.cells(field)}
        self._is_clock = _are_on_the_clock(ends)
        self._orders: dict[str, str | None] = {}
        self.is_order_open = False  # some dates have two readings, and nothing needs them yet
        self._settle_orders(bool(setting.dates), setting.carried)

    def day(self, cell: Cell, field: str) -> Moment:
        """A cell that must have a date. Midnight is how programs write a date without a time."""
        written, rest = split_known_date(cell)
        if written is None:
            raise InputError(f"{quoted(text_of(cell))} is not a date; write it as 2027-02-01")
        if field == "logged" and written.is_ambiguous and not self._orders[field]:
            return Moment()  # in a carried list, whose `due` and `first seen` say enough
        date = written.date(self._orders[field], self._near)
        try:
            moment = self._at(date, rest, field) if rest else Moment(date)
        except InputError:
            return Moment(date)
        return moment if 0 < (moment.time or 0) < DAY - 1 else Moment(moment.date)

    def end(self, cell: Cell, field: str) -> Moment:
        """One end of a window."""
        written, rest = split_date(cell)
        if is_number(cell) and (self._clockless or not written):
            unit = time_unit(self._fields.columns.name_of(field))
            if self._clockless or (unit and unit < 60):
                value = parse_number(cell, self._fields.mark(field)) * (1 if self._clockless else unit or 1)
                return Moment(time=bounded(cell, value), on_clock=not self._clockless)
        if written and not rest:
            raise InputError(f"{quoted(text_of(cell))} has no time of day; write it as 14:30")
        return self._at(written and written.date(self._orders[field], self._near), rest, field)

    def spans(self, cell: Cell, field: str) -> Moment:
        """A whole window."""
        written, rest = split_date(cell)
        date = written and written.date(self._orders[field], self._near)
        if (
            written
            and (again := re.fullmatch(r"(.+?)(?: - | to |/)(\d.*)", rest))
            and split_date(again[2])[0]
        ):
            rest = f"{without_zone(again[1])[0]} - {without_zone(split_date(again[2])[1])[0]}"
        if date and re.fullmatch(r"[0:.]*|12:00(:00)? am", rest):
            return Moment(date)
        if without_zone(rest)[1] is not None or re.fullmatch(r"0[.,]\d+", rest):
            date, time, *_ = self._at(date, rest, field)
            return Moment(date, windows=(Window(time, (time or 0) + self._habits.leeway),))
        if meaning_of("time").get("".join(words(self._fields.columns.name_of(field))[-1:])) == "between":
            rest = re.sub(r"^(?=\d[^,;]* [a-z&]+ \d[^,;]*$)", "between ", rest)  # "Home between: 9 and 12"
        return Moment(date, windows=parse_windows(rest, self._habits))

    def _at(self, date: datetime.date | None, text: str, field: str) -> Moment:
        text, offset = without_zone(text)
        is_clock = self._is_clock or field in self._fields.columns.guessed or date is not None
        time = whole(parse_time_of_day(text, is_clock=is_clock))
        if offset is not None and self._zone and 1900 < (day := date or self._near).year < 9000:
            midnight = datetime.datetime.combine(day, datetime.time(), datetime.UTC)
            local = (midnight + datetime.timedelta(minutes=time - offset)).astimezone(self._zone)
            return Moment(date and local.date(), whole(local.hour * 60 + local.minute + local.second / 60))
        if offset == 0 and text and field != "logged" and time:
            self.in_utc.add(field)
        return Moment(date, time)

    def _settle_orders(self, is_dated: bool, carried: bool) -> None:
        """A column's own dates settle the order of day and month, and else those of the whole list."""
        columns, dates = self._fields.columns, dict[str, list[Written]]()
        for field in (*WINDOW_FIELDS, *DATE_FIELDS):
            if (
                field == "logged"
                and self._options.max_age is None
                and not any(date.is_ambiguous for known in dates.values() for date in known)
            ):
                dates[field] = []  # it is not read, and has nothing to settle
                continue
            split = split_known_date if field in DATE_FIELDS else split_date
            dates[field] = [written for cell in self._fields.cells(field) if (written := split(cell)[0])]
        shared = proven_order(date for column in dates.values() for date in column)
        for field, column in dates.items():
            self._orders[field] = self._options.date_order or proven_order(column) or shared
            unclear = [date for date in column if date.is_ambiguous]
            if (
                not unclear
                or self._orders[field]
                or (field == "logged" and (carried or self._options.max_age is None))
            ):
                continue
            if is_dated:
                first, second = min(date[1:3] for date in unclear)
                raise InputError(
                    f"the column {quoted(columns.name_of(field))} has dates such as "
                    f"{first}/{second}, in which "
                    "either could be the month; add --date-order dmy if the day comes first, "
                    "or --date-order mdy if not"
                )
            self.is_order_open = True

    def warnings(self) -> list[str]:
        """What the user should know about the cells that were read."""
        names = [quoted(self._fields.columns.name_of(field)) for field in sorted(self.in_utc)]
        cure = f"add your own zone, as in {flag('timezone', 'Europe/London')}"
        return (
            [f"the times in {' and '.join(names)} are in UTC, and are taken as local; {cure}"]
            if names
            else []
        )


def _are_on_the_clock(ends: set[str]) -> bool:
    """Whether 930 and 9.30 are clock times, as 0930 shows, or as 800, 1000 and 1300 do together."""
    if any(re.fullmatch(r"0\d\.?[0-5]\d", text) for text in ends):
        return True
    are_quarters = all(re.fullmatch(r"([6-9]|1\d|2[0-2])([03]0|[14]5)", text) for text in ends)
    return len(ends) > 2 and are_quarters and any(int(text) % 15 for text in ends)  # minutes would be round
