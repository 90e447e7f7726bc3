"""The rows under a header that are not jobs: units, totals and notes."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.numbers import decimal_marks, is_number, parse_number, simplified
from motsrpp.formats.jobs.cells.values import is_blank
from motsrpp.formats.jobs.columns.header import Columns, time_unit
from motsrpp.formats.jobs.columns.names import OTHER_UNITS, TIME_UNITS
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.table import Cell, Row, text_of
from motsrpp.formats.jobs.vocabulary import meaning_of, words

_UNIT = re.compile(r"[(\[]\D*[)\]]|[°€$£]|h+:mm|:?-{3,}:?|units?|text")


def without_furniture(
    columns: Columns,
    body: list[Row],
    warn: Warn,
    what: str = "job",
    telling: Sequence[str] = ("lat", "latlon", "x"),
) -> tuple[Columns, list[Row]]:
    """The true rows of `body`, and `columns` with any unit of time that a second header row gives.

    Totals and notes leave empty the first of the `telling` fields that has a column.
    """
    body = [row for row in body if not all(map(is_blank, row.cells))]
    if body and _is_units(body[0], columns):
        names = list(columns.names)
        for column in columns.fields.values():
            if time_unit(unit := text_of(body[0].cell(column))):
                names[column] += f" {unit}"
        columns, body = replace(columns, names=names), body[1:]
    place = next((columns.fields[name] for name in telling if name in columns.fields), None)
    jobs: list[Row] = []
    for row in body:
        filled = [cell for cell in row.cells if cell != ""]
        # A customer may be called Total; a row of totals has no place, or the sum of the places.
        is_last = row is body[-1]
        if row.cell(place) == "" and (
            _says_total(filled[0]) or (is_last and _is_bare_total(row, jobs, columns))
        ):
            continue
        if is_last and _says_total(filled[0]) and _sums(row, jobs, place):
            continue
        if place is not None and len(filled) == 1 and len(text_of(filled[0]).split()) >= 3:
            warn(f"row {row.number} is taken for a note, not a {what}: {quoted(filled[0])}")
        else:
            jobs.append(row)
    return columns, jobs


def _says_total(cell: Cell) -> bool:
    return (
        meaning_of("answer").get(
            " ".join(word for word in words(text_of(cell).lower()) if not word.isdecimal())
        )
        == "total"
    )


def _is_bare_total(row: Row, above: list[Row], columns: Columns) -> bool:
    """A row of numbers alone, without an id or a place, of which one is the sum of its column."""
    filled = [column for column, cell in enumerate(row.cells) if cell != ""]
    if row.cell(columns.fields.get("id")) != "" or not all(is_number(row.cells[column]) for column in filled):
        return False
    return bool(columns.fields.keys() & {"id", "lat", "latlon", "x"}) and any(
        _sums(row, above, column) for column in filled
    )


def _is_units(row: Row, columns: Columns) -> bool:
    """A row without an id or a digit, whose cells are short and say something."""
    texts = {field: simplified(row.cell(column)) for field, column in columns.fields.items()}
    label = texts.pop("id", "")
    if label and not _UNIT.fullmatch(label):
        return False
    units = [text for text in texts.values() if not is_blank(text)]
    # Without an id column, a job with "?" for its coordinates must not pass for units.
    is_known = "id" in columns.fields or any(
        _UNIT.fullmatch(u) or u in TIME_UNITS or u in OTHER_UNITS for u in units
    )
    return len(units) > 0 and is_known and all(re.fullmatch(r"\D{1,12}", unit) for unit in units)


def _sums(total: Row, rows: list[Row], column: int | None) -> bool:
    cells = [total.cell(column), *(row.cell(column) for row in rows if not is_blank(row.cell(column)))]
    mark = min(decimal_marks(cells[-200:]), default=".")
    try:
        last, *others = (parse_number(cell, mark) for cell in cells)
    except InputError:
        return False
    return len(rows) > 1 and math.isclose(last, sum(others), rel_tol=1e-4)
