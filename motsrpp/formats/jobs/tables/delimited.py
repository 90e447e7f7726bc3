"""CSV and TSV, with whichever separator the file uses."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from motsrpp.errors import InputError
from motsrpp.formats.decoding import lines_of
from motsrpp.formats.formula_guard import unguard
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, check_extent, filled, trimmed

DELIMITERS = ",;\t|"
SHEET_COLUMNS = 16_384  # Excel may pad a row with this many empty cells
_SHEET_ROWS = 2**20  # and a sheet with this many empty rows
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep a spreadsheet from dropping the zeros of 007


def read_delimited(text: str, score: Callable[[Row], int]) -> Table:
    """The table under the separator that gives the best header, as `score` judges rows."""
    delimiter = best_delimiter(text, score)
    rows: list[Row] = []
    width = 0
    for row in delimited_rows(text, delimiter):
        cells = filled(row.cells)
        # A header keeps its unnamed columns; below, padding would only fill memory.
        rows.append(row if len(rows) < HEADER_ROWS else Row(row.number, cells))
        width = max(width, len(cells))
        check_extent(len(rows), width)
    return Table(rows, delimiter=delimiter)


def best_delimiter(text: str, score: Callable[[Row], int]) -> str:
    """The separator under which one of the first rows scores highest."""

    def best_score(delimiter: str) -> int:
        best = 0
        with suppress(InputError):
            for row in islice(delimited_rows(text[: 2**18], delimiter), HEADER_ROWS):
                best = max(best, score(row))
        return best

    return max(DELIMITERS, key=best_score)


def delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Each row that holds anything, numbered as a spreadsheet would show it."""
    taken: list[str] = []

    def lines() -> Iterator[str]:
        separators = 0
        for line in lines_of(text):
            separators = line.count(delimiter) + (separators if taken else 0)
            if taken and separators >= SHEET_COLUMNS:
                raise csv.Error  # a quote is open
            check_row_width(number + 1, separators)
            taken.append(line)
            yield line
        taken.append("\n")  # so that a quote left open on the last line spans two
        yield "\n"

    number = 0
    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(taken) > 1:  # a stray quote must not swallow the rows below it
                list(csv.reader(taken, delimiter=delimiter, skipinitialspace=True, strict=True))
            taken.clear()
            number += 1
            if number > _SHEET_ROWS + 1:  # `lines` adds one
                check_extent(number, 1)
            if _is_plain("".join(cells)):
                if any(plain := [cell.strip(" ") for cell in cells]):
                    yield Row(number, list(plain))
            elif any(map(trimmed, cells)):
                yield Row(number, [_value(cell) for cell in cells])
    except csv.Error:
        raise InputError(
            f"row {number + 1}: a quote is not closed, or a cell passes {csv.field_size_limit():,} "
            'characters; close the quote, and write " inside quotes as ""'
        ) from None


def check_row_width(number: int, separators: int) -> None:
    """Refuse a row that no spreadsheet could hold, before it is split into cells."""
    if separators >= SHEET_COLUMNS:
        raise InputError(f"row {number}: it passes the limit of {SHEET_COLUMNS:,} columns; keep fewer")


def _is_plain(text: str) -> bool:
    """Whether a row's cells need no more than their spaces cut, as in nearly all rows."""
    return (
        text.isprintable() and "=" not in text and "'" not in text and unicodedata.is_normalized("NFKC", text)
    )


def _value(cell: str) -> str:
    cell = trimmed(cell)
    if cell.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        return kept[1]
    return unguard(cell)
