"""CSV that a spreadsheet opens as it was meant."""

from collections.abc import Iterable, Sequence

import numpy as np

from motsrpp.formats.formula_guard import SEPARATORS, guard
from motsrpp.model.instance import Instance

Cell = str | float | None
BOM = "\ufeff"  # without it, Excel reads UTF-8 as the local code page


def sheet_text(rows: Iterable[Sequence[Cell]], *, decimal_comma: bool = False) -> str:
    """RFC 4180 text, with no text that starts a formula. With `decimal_comma`, semicolons part the cells."""

    def cell_text(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return _quoted(guard(cell or ""))
        text = str(cell) if isinstance(cell, int) else np.format_float_positional(cell + 0.0, trim="-")
        return text.replace(".", ",") if decimal_comma else text

    separator = ";" if decimal_comma else ","
    return BOM + "".join(separator.join(map(cell_text, row)) + "\r\n" for row in rows)


def _quoted(text: str) -> str:
    """Any separator is quoted, since a spreadsheet may split on several at once."""
    is_plain = not any(char in text for char in f'"{SEPARATORS}')
    return text if is_plain else '"{}"'.format(text.replace('"', '""'))


def axes_of(instance: Instance) -> tuple[str, ...]:
    """The headings of the coordinates that the instance has."""
    return ("lat", "lon") if instance.geographic else ("x", "y", "z")[: len(instance.depot.at)]


def hours_text(minutes: float, *, exact: bool = False) -> str:
    """A clock time whose hours may pass 24, which spreadsheets read. With `exact`, to the second.

    >>> hours_text(485.4), hours_text(1500, exact=True), hours_text(485.4, exact=True)
    ('08:05', '25:00', '08:05:24')
    """
    whole, seconds = divmod(round(minutes * 60), 60) if exact else (int(minutes + 0.5), 0)
    return f"{whole // 60:02}:{whole % 60:02}" + (f":{seconds:02}" if seconds else "")
