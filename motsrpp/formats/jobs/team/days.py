"""The days on which someone works, or is off: days of the week, dates, and runs of dates."""

import datetime
import re
from collections.abc import Sequence

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.dates import Written, parse_weekdays, proven_order, split_known_date
from motsrpp.formats.jobs.cells.values import answer_in
from motsrpp.formats.jobs.tables.table import Cell, text_of

_RUN = re.compile(
    r" ?(?:\.\.+|[–—]) ?| (?:-|to|until|bis|a|al|au|tot|t/m) |(?<=[/.]\d{4})-|(?<=-\d\d-\d\d)[/:-](?=\d{4})"
)


def order_of(cells: Sequence[Cell]) -> str | None:
    """The order of day and month that `cells` show."""
    ends = (end for cell in cells for item in _items(cell) for end in _RUN.split(item))
    return proven_order(written for end in ends if (written := split_known_date(end)[0]))


def days_in(cell: Cell, dates: Sequence[datetime.date], order: str | None) -> frozenset[datetime.date]:
    """Those of `dates` that a cell names.

    >>> week = [datetime.date(2027, 2, day) for day in range(1, 6)]
    >>> sorted(date.day for date in days_in("Fri; 2027-02-02 to 2027-02-03", week, None))
    [2, 3, 5]
    """
    found: set[datetime.date] = set()
    for item in () if answer_in(cell) == "no" else _items(cell):
        if not any(map(str.isdigit, item)):
            found.update(date for date in dates if date.weekday() in parse_weekdays(item))
        else:
            ends = [_date(end, order).date(order, dates[0]) for end in _RUN.split(item)]
            found.update(date for date in dates if min(ends) <= date <= max(ends))
    return frozenset(found)


def _items(cell: Cell) -> list[str]:
    text = text_of(cell).strip("[]").replace('"', "")
    return [
        item.strip()
        for item in re.split(r"[;|\n]|,(?! \d{4}(?![-/.]))|(?<=\d\d) (?=\d+[-/.]\d)", text)
        if item.strip()
    ]


def _date(text: str, order: str | None) -> Written:
    written, rest = split_known_date(text)
    if written is None or rest.strip("0:"):
        raise InputError(
            f"{quoted(text)} is not a day; write Mon-Fri, 2027-02-01, or 2027-02-01 to 2027-02-05"
        )
    if written.is_ambiguous and not order:
        raise InputError(f"either number of {quoted(text)} could be the month; add --date-order dmy or mdy")
    return written
