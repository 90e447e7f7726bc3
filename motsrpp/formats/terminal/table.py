"""Rows of cells as an aligned table for a terminal, or as CSV for a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from motsrpp.formats.formula_guard import guard
from motsrpp.formats.text import printable

WIDEST = 60  # a longer cell is shown whole, but does not widen its column


class Column(NamedTuple):
    """A heading and the cells under it. Numbers align to the `right`."""

    heading: str
    cells: Sequence[str]
    right: bool = False


def table_lines(columns: Iterable[Column]) -> list[str]:
    """The lines of a table, less its empty columns. Any text is safe, and wide characters line up.

    >>> table_lines([Column("id", ["東京", "b"]), Column("note", ["", ""]), Column("km", ["5", "120"], True)])
    ['id     km', '東京    5', 'b     120']
    """
    padded = [_padded(column) for column in columns if any(column.cells)]
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def csv_line(cells: Iterable[str | float | None]) -> bytes:
    r"""One line of CSV in which no text is a formula. None is an empty cell.

    >>> csv_line(["=1+1", "a,b", -2, None])
    b'\'=1+1,"a,b",-2,\n'
    """
    line = io.StringIO()
    # The writer quotes a carriage return only while its own line ending has one.
    csv.writer(line).writerow(guard(cell) if isinstance(cell, str) else cell for cell in cells)
    return line.getvalue().removesuffix("\r\n").encode() + b"\n"


def _padded(column: Column) -> list[str]:
    texts = [printable(text) for text in (column.heading, *column.cells)]
    from wcwidth import wcswidth  # slow to import, and a pipe never needs it

    widths = [wcswidth(text) for text in texts]
    widest = min(max(widths), WIDEST)
    gaps = [" " * (widest - width) for width in widths]
    return [gap + text if column.right else text + gap for text, gap in zip(texts, gaps, strict=True)]
