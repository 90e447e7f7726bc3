"""Dates as people and their programs write them, and the days of the week."""

import datetime
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.numbers import simplified
from motsrpp.formats.jobs.tables.table import Cell
from motsrpp.formats.jobs.vocabulary import LANGUAGES, folded, meaning_of

PLAIN = "plain"  # the order of a date whose form names its month, and so says nothing of other dates
_WEEKDAY = r"(?:[a-z-]{2,13}\.?,? )?"
_ENDS = r"(?=$|[ ,t])"
_NUMERIC = re.compile(
    rf"{_WEEKDAY}(?:(?P<iso>\d{{4}})([-/.])(\d\d?)\2(\d\d?)|(\d\d?)([-/.])(\d\d?)\6(\d{{4}}|\d\d)){_ENDS}"
)
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|o)?", r"(?P<month>[a-z]{3,12})\.?"
_YEAR = r"(?:(?:,? |-|/| de )(?P<year>\d{4}|\d\d(?![-:.h\d]| ?[ap]m)))?"
_WORDED = [
    re.compile(f"{_WEEKDAY}{form}{_YEAR}{_ENDS}")
    for form in (rf"{_DAY}(?:\.? |[-/.]| de ){_MONTH}", rf"{_MONTH}[ -]{_DAY}")
]
# Every month's name starts so. Babel is then not loaded for "12 High St".
_MONTH_START = re.compile(
    "ja[ne]|ene|gen|fe[bv]|m[aer]|a[bpv]r|ju[nli]|giu|lug|a[ugo]|se[pt]|o[cktu]t|nov|d[ei][cz]"
)
_YEARLESS = re.compile(rf"{_WEEKDAY}(\d\d?)(?:/(\d\d?)|\.(\d\d?)\.){_ENDS}")
# A spreadsheet keeps 25:00 as one in the morning on the first day of its calendar.
_FIRST_DAYS = {(1899, 12, 30): 0, (1899, 12, 31): 1, (1900, 1, 1): 1, (1900, 1, 2): 2}
_FIRST_DAYS |= {(1904, 1, 1): 0, (1904, 1, 2): 1}
_SERIAL_ZERO, _SERIALS = datetime.datetime(1899, 12, 30), (40_000, 60_000)  # the years 2009 to 2064
_EPOCH = re.compile(r"(1[3-9]\d{8}|2\d{9})(\d{3})?")


class Written(NamedTuple):
    """A date as it stands. Without an `order`, either of `first` and `second` may be the day."""

    year: int | None
    first: int
    second: int
    order: str | None

    @property
    def is_ambiguous(self) -> bool:
        """Whether it has two readings."""
        return self.order is None and self.first != self.second

    def date(self, order: str | None, near: datetime.date) -> datetime.date:
        """The date, in the year that is nearest to `near` if it names none."""
        day, month = (self.second, self.first) if (self.order or order) == "mdy" else self[1:3]
        found = []
        for year in [self.year] if self.year else [near.year, near.year + 1, near.year - 1]:
            try:
                found.append(datetime.date(year, month, day))
            except ValueError:
                continue
        if not found:
            raise InputError(f"the calendar has no day {day} of month {month}; write it as 2027-02-01")
        return min(found, key=lambda date: abs(date - near))


@lru_cache(maxsize=2**15, typed=True)
def split_date(cell: Cell) -> tuple[Written | None, str]:
    """The date at the start of a cell, if any, and the rest of it in plain letters.

    >>> split_date("21-Dec-26 09:00"), split_date("1/2/2027")[0].is_ambiguous
    ((Written(year=2026, first=21, second=12, order='plain'), '09:00'), True)
    """
    text = folded(simplified(cell))
    if epoch := _EPOCH.fullmatch(text):
        text = f"{datetime.datetime.fromtimestamp(int(epoch[1]), datetime.UTC):%Y-%m-%d %H:%M:%S}z"
    written, end = _written(text) if len(text) < 200 else (None, 0)
    rest = re.sub(r"^(?:t(?=\d)|[ ,]*(?:[-@] )?)", "", text[end:]) if written else text
    if written and (days := _FIRST_DAYS.get((written.year or 0, written.second, written.first))) is not None:
        return None, f"{rest or '00:00'}+{days}d"
    return written, rest


def _written(text: str) -> tuple[Written | None, int]:
    if match := _NUMERIC.match(text):
        if match["iso"]:
            return Written(int(match["iso"]), int(match[4]), int(match[3]), PLAIN), match.end()
        return _numeric(match[8], int(match[5]), int(match[7]), match[6] == "."), match.end()
    for form in _WORDED:
        match = form.match(text)
        if not match or not _MONTH_START.match(match["month"]) or match["month"] in meaning_of("time"):
            continue
        if month := _months().get(match["month"]):
            return Written(_year(match["year"]), int(match["day"]), month, PLAIN), match.end()
    return None, 0


def _numeric(year: str | None, first: int, second: int, dotted: bool) -> Written | None:
    if not (1 <= min(first, second) <= 12 and max(first, second) <= 31):
        return None
    return Written(
        _year(year), first, second, "mdy" if second > 12 else "dmy" if dotted or first > 12 else None
    )


def _year(text: str | None) -> int | None:
    return None if text is None else int(text) + (2000 if len(text) == 2 else 0)


def split_known_date(cell: Cell) -> tuple[Written | None, str]:
    """As `split_date`, in a column of dates, where 21/12, 20261221 and the serial 46377 are dates too."""
    written, text = split_date(cell)
    if written:
        return written, text
    if match := _YEARLESS.match(text):
        written = _numeric(None, int(match[1]), int(match[2] or match[3]), bool(match[3]))
        return written, text[match.end() :].strip(" ,") if written else text
    if match := re.fullmatch(r"(20\d\d)([01]\d)([0-3]\d)", text):
        return Written(int(match[1]), int(match[3]), int(match[2]), PLAIN), ""
    if (
        re.fullmatch(r"\d{5}([.,]\d+)?", text)
        and _SERIALS[0] < (days := float(text.replace(",", "."))) < _SERIALS[1]
    ):
        return split_date(_SERIAL_ZERO + datetime.timedelta(minutes=round(days * 1440)))
    return None, text


def proven_order(dates: Iterable[Written]) -> str | None:
    """The order of day and month that some of `dates` show, if they agree."""
    orders = {date.order for date in dates if date.order != PLAIN and max(date.first, date.second) > 12}
    return orders.pop() if len(orders) == 1 else None


@cache
def _months() -> dict[str, int]:
    return _calendar_names("months") | {"sept": 9}


@cache
def _weekdays() -> dict[str, int]:
    return _calendar_names("days") | {"tues": 1, "weds": 2, "thur": 3, "thurs": 3}


def _calendar_names(kind: str) -> dict[str, int]:
    """The number of each name. Where languages disagree, the one listed first wins."""
    from babel import Locale  # slow to load, and most lists write their dates in digits

    names: dict[str, int] = {}
    for language in reversed(LANGUAGES[:7]):
        for number, name in (
            pair
            for width in ("wide", "abbreviated", *(("short",) if kind == "days" else ()))
            for pair in getattr(Locale(language), kind)["format"][width].items()
        ):
            plain = folded(name).rstrip(".")
            names |= {plain: number, plain.partition("-")[0]: number}
    return names


def parse_weekdays(text: str) -> tuple[int, ...]:
    """Days of the week, from 0 for Monday.

    >>> parse_weekdays("Mon-Wed, Fri"), parse_weekdays("sa-mo"), parse_weekdays("lunes a jueves")
    ((0, 1, 2, 4), (0, 5, 6), (0, 1, 2, 3))
    """
    plain = folded(simplified(text)).replace("-feira", "").replace("t/m", "-")
    if meaning_of("answer").get(plain) == "everything" or plain in ("daily", "every day"):
        return tuple(range(7))
    days: list[int] = []
    in_range = False
    for word in re.findall(r"[^\W_]+|-", "mon-fri" if plain == "weekdays" else plain):
        if word in _weekdays():
            day = _weekdays()[word]
            days += [(days[-1] + step) % 7 for step in range((day - days[-1]) % 7 + 1)] if in_range else [day]
            in_range = False
        elif days and (word in ("-", "au", "al") or meaning_of("time").get(word) in ("to", "until")):
            in_range = True
        elif meaning_of("time").get(word) not in ("and", "from"):
            days = []
            break
    if not days or in_range:
        raise InputError(f"{quoted(text)} names no days of the week; write them as mon-fri or mon,wed,sat")
    return tuple(sorted(set(days)))
