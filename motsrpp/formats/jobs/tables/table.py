"""Rows of cells, whichever format they came from, and the limits of their size."""

import datetime
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from motsrpp.errors import InputError

MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_LIST_BYTES = 128 * 2**20  # a list, an area, or a workbook once unpacked
HEADER_ROWS = 50  # how far down a header is looked for
UNCOMPUTED = "#FORMULA-NOT-COMPUTED"  # stands for the value of such a cell
CALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"

Cell = str | float | bool | datetime.time | datetime.date | datetime.timedelta
_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\u200e\u200f\ufeff"


class Row(NamedTuple):
    """`number` is the row's number as its user sees it, from 1."""

    number: int
    cells: list[Cell]

    def cell(self, column: int | None) -> Cell:
        """The cell in `column`; empty when the row has none."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows that hold anything. With `keyed`, the first one is made of JSON keys."""

    rows: list[Row]
    unit: str = "row"  # what messages call a row
    delimiter: str = ""
    keyed: bool = False


def filled(cells: list[Cell]) -> list[Cell]:
    """`cells` without the empty ones at the end."""
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return cells[:end]


def trimmed(text: str) -> str:
    """`text` without padding, and with one spelling for each accented letter."""
    return unicodedata.normalize("NFC", text.strip(_PADDING))


def text_of(cell: Cell) -> str:
    """A cell as its user would write it.

    >>> [text_of(cell) for cell in (7.0, 0.1 + 0.2, True, datetime.time(9), datetime.timedelta(hours=25))]
    ['7', '0.3', 'true', '09:00', '25:00']
    """
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(cell, datetime.datetime):
        return f"{cell.date()} {text_of(cell.time())}"
    return str(cell)


def check_extent(rows: int, columns: int) -> None:
    """Refuse a table that is past the limits."""
    _check_count(rows, MAX_ROWS, "rows")
    _check_count(columns, MAX_COLUMNS, "columns")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    """Refuse more cells than a table, or a whole workbook, may have."""
    _check_count(cells, MAX_CELLS, "cells")


def _check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"it spans more than the limit of {limit:,} {what}; keep only the day's jobs")


def check_size(size: int) -> None:
    """Refuse a file that is past the limit, in bytes."""
    if size > MAX_LIST_BYTES:
        raise InputError(
            f"larger than the limit of {MAX_LIST_BYTES >> 20} MiB, once unpacked; keep only the day's jobs"
        )
