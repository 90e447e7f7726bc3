"""The user's own table of distances, durations or variances: labelled by id, or plain."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.decoding import decode, lines_of
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.geojson_input import parse_json, without_comments
from motsrpp.formats.jobs.cells.numbers import DECIMAL_MARKS, decimal_marks, is_number, parse_number
from motsrpp.formats.jobs.cells.values import is_blank, parse_service
from motsrpp.formats.jobs.defaults import KM_IN, MINUTES_IN
from motsrpp.formats.jobs.matrices.layouts import is_pair_list, mirrored, osrm_table, pair_matrix
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT
from motsrpp.formats.jobs.tables.delimited import (
    SHEET_COLUMNS,
    best_delimiter,
    check_row_width,
    delimited_rows,
)
from motsrpp.formats.jobs.tables.detect import is_json, is_workbook
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Cell, Row, filled, text_of
from motsrpp.formats.large_json import matrix_rows, parse_row
from motsrpp.model.size_limits import MAX_MATRIX_NODES, MAX_NUMBER
from motsrpp.model.travel import Floats

END = "end"


def read_matrix(
    path: str, wanted: Sequence[str], order: Sequence[str] | None, options: DayOptions, kind: str
) -> Floats:
    """The matrix of "distances", "durations" or "variance" between the places `wanted`, from row to column.

    `order` is that of a matrix without labels, or None when it must have them. Durations may also be
    written as 1h30 or 0:45.
    """
    if len(wanted) > MAX_MATRIX_NODES:
        raise InputError(
            f"{display_name(path)}: the limit for a matrix is {MAX_MATRIX_NODES:,} places; use coordinates"
        )
    data = read_bytes(path)
    with located(display_name(path)):
        rows, delimiter, unit = _rows(data, kind, options)
        del data
        head = list(islice(rows, HEADER_ROWS))
        mark = DECIMAL_MARKS[options.decimal] if options.decimal else _decimal_mark(head, delimiter)
        if is_pair_list(head, wanted):
            matrix, unit = pair_matrix(
                head[0], chain(head, rows), wanted, kind, lambda cell: _number(cell, mark, kind)
            )
        else:
            matrix = _gather(*_layout(head, rows, wanted, order), wanted, mark, kind)
    given = {
        "distances": KM_IN.get(options.distance_unit or ""),
        "durations": MINUTES_IN.get(options.duration_unit or ""),
    }
    unit = given.get(kind) or unit or 1
    return matrix if unit == 1 else np.round(matrix * unit, 9)


def _layout(
    head: list[Row], rows: Iterator[Row], wanted: Sequence[str], order: Sequence[str] | None
) -> tuple[list[str], Iterable[tuple[str, Row]]]:
    """The columns' labels, and each row with its own."""
    is_indexed = bool(head) and _is_indexed(head[0], wanted, order)
    top = next((index for index, row in enumerate(head) if _is_header(row, wanted)), None)
    if top is not None and not is_indexed:
        return _labelled(head[top], chain(head[top + 1 :], rows))
    if order is None:
        raise InputError("the order of its rows is not clear here; label rows and columns with the ids")
    if is_indexed:
        return list(order), _plain(order, (Row(row.number, row.cells[1:]) for row in chain(head[1:], rows)))
    top = next((index for index, row in enumerate(head) if any(map(is_number, row.cells))), 0)
    return list(order), _plain(order, chain(head[top:], rows))


def _is_indexed(header: Row, wanted: Sequence[str], order: Sequence[str] | None) -> bool:
    """Whether the labels only count the places, from 0 or from 1, and are not their ids."""
    labels = [text_of(cell) for cell in filled(header.cells)[1:]]
    counts = [[str(first + index) for index in range(len(order or wanted))] for first in (0, 1)]
    return not is_number(header.cells[0]) and labels in counts and not set(wanted) <= set(labels)


def _rows(data: bytes, kind: str, options: DayOptions) -> tuple[Iterator[Row], str, float | None]:
    """The rows, their separator, and the unit that their format has."""
    if is_workbook(data):
        from motsrpp.formats.jobs.tables.workbook import read_workbook

        return iter(read_workbook(data, None, lambda table: len(table.rows) > 1, options.warn).rows), "", None
    text = decode(data, options.encoding)
    if is_json(text):
        lists, unit = _json_rows(text, kind)
        return (Row(number, list(map(str, cells))) for number, cells in enumerate(lists, 1)), ",", unit
    last = text[-(2**18) :].strip()
    if not re.search(r"[,;\t|]", last.rpartition("\n")[2]):
        return _spaced_rows(text), ",", None
    # Decimal commas may outnumber the separators, so any other separator comes first.
    others = [delimiter for delimiter in ";\t|" if delimiter in last.rpartition("\n")[2]]
    delimiter = others[0] if others else best_delimiter(text, lambda row: len(row.cells))
    return delimited_rows(text, delimiter), delimiter, None


def _json_rows(text: str, kind: str) -> tuple[Iterable[list], float | None]:
    data = without_comments(text).encode()
    if (found := matrix_rows(data, 0, SHEET_COLUMNS)) and not data[found[1] :].strip():
        return (parse_row(row, f"row {number}") for number, row in enumerate(found[0], 1)), None
    document = parse_json(text)
    lists, unit = osrm_table(document, kind) if isinstance(document, dict) else (document, None)
    if not isinstance(lists, list) or not all(isinstance(cells, list) for cells in lists):
        raise InputError("give a JSON list of rows, each a list of numbers")
    return lists, unit


def _spaced_rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(lines_of(text), 1):
        if cells := line.split(maxsplit=SHEET_COLUMNS):
            check_row_width(number, len(cells) - 1)
            yield Row(number, list(cells))


def _decimal_mark(head: list[Row], delimiter: str) -> str | None:
    marks = decimal_marks({cell for row in head for cell in row.cells[1:200]})
    return min(marks) if len(marks) == 1 else "." if delimiter == "," else None


def _label(cell: Cell) -> str:
    text = text_of(cell)
    return text.lower() if text.lower() in (DEPOT, END) else text


def _is_header(row: Row, wanted: Sequence[str]) -> bool:
    labels = set(map(_label, row.cells))
    named = labels.intersection(map(_label, wanted))
    return len(labels) > 1 and (
        DEPOT in labels or (not is_number(row.cells[0]) and 2 * len(named) > len(set(wanted)))
    )


def _labelled(header: Row, rows: Iterator[Row]) -> tuple[list[str], Iterable[tuple[str, Row]]]:
    """The columns' labels, and each row without its label."""
    labels = [_label(cell) for cell in filled(header.cells)]
    first = next(rows, Row(0, [""]))
    if _label(first.cells[0]) not in labels and labels[0] == DEPOT:  # only the columns are labelled
        return labels, _plain(labels, chain([first], rows))
    if len(filled(first.cells)) <= len(labels) and not (
        labels[0] and _label(first.cells[0]) == labels[0]
    ):  # the header has a corner cell
        labels = labels[1:]
    return labels, ((_label(row.cells[0]), Row(row.number, row.cells[1:])) for row in chain([first], rows))


def _plain(order: Sequence[str], rows: Iterator[Row]) -> Iterator[tuple[str, Row]]:
    shape = f"give {len(order)} rows of {len(order)} numbers ({listed(order, 3)}), or label them with the ids"
    count = 0
    for count, row in enumerate(rows, 1):
        is_cut = len(row.cells) < len(order) and len(row.cells) not in (
            count - 1,
            count,
        )  # a triangle's rows grow
        if count > len(order) or len(filled(row.cells)) > len(order) or is_cut:
            raise InputError(f"row {row.number} does not fit; {shape}")
        yield _label(order[count - 1]), row
    if count < len(order):
        raise InputError(f"it has {count} rows; {shape}")


def _gather(
    labels: list[str], rows: Iterable[tuple[str, Row]], wanted: Sequence[str], mark: str | None, kind: str
) -> Floats:
    wanted = list(map(_label, wanted))
    spell = _speller(wanted, labels)
    labels = list(map(spell, labels))
    column_of = {label: column for column, label in enumerate(labels)}
    if repeated := [label for column, label in enumerate(labels) if column_of[label] != column]:
        raise InputError(f"the label {quoted(repeated[0])} is repeated; give each place one column")
    _check_has("column", column_of, wanted)
    columns, needed = [column_of[label] for label in wanted], set(wanted)
    found: dict[str, Floats] = {}
    numbers: dict[str, int] = {}
    for written, row in rows:
        label = spell(written)
        if label in found or len(filled(row.cells)) > len(labels):
            raise InputError(
                f"row {row.number} repeats a label or is too long; give one number for each pair"
            )
        if label in needed:
            cells = [row.cell(column) for column in columns]
            with located(f"row {row.number}"):
                found[label] = _numbers(label, cells, wanted, mark, kind)
            numbers[label] = row.number
    _check_has("row", found, wanted)
    matrix = mirrored(np.array([found[label] for label in wanted]), columns)
    if len(blank := np.argwhere(np.isnan(matrix))):
        origin, target = (wanted[index] for index in blank[0])
        raise InputError(f"row {numbers[origin]}: from {origin} to {target}: it is missing; give a number")
    return matrix


def _speller(wanted: Sequence[str], labels: Sequence[str]) -> Callable[[str], str]:
    """Letter case in a label does not count, unless it tells two places apart."""
    if any(len({name.casefold() for name in names}) < len(set(names)) for names in (wanted, labels)):
        return _label
    spellings = {name.casefold(): name for name in wanted}
    return lambda label: spellings.get(label.casefold(), label)


def _check_has(what: str, labels: Iterable[str], wanted: Sequence[str]) -> None:
    if missing := sorted(set(wanted).difference(labels)):
        raise InputError(f"it has no {what} for {listed(map(quoted, missing))}; add one for every place")


def _numbers(origin: str, cells: list[Cell], targets: list[str], mark: str | None, kind: str) -> Floats:
    """A row's numbers, with NaN for a blank off the diagonal."""
    cells = [
        0 if target == origin and is_blank(cell) else cell
        for target, cell in zip(targets, cells, strict=True)
    ]
    try:
        values = np.array(cells, dtype=np.float64) if mark == "." else None
    except (TypeError, ValueError):
        values = None
    if values is not None and ((values >= 0) & (values <= MAX_NUMBER)).all():
        return values
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            values[index] = np.nan if cell in ("", "-") else _number(cell, mark, kind)
        except InputError as error:
            raise InputError(f"from {origin} to {targets[index]}: {error}") from None
    return values


def _number(cell: Cell, mark: str | None, kind: str) -> float:
    value = parse_service(cell, 1, mark) if kind == "durations" else parse_number(cell, mark)
    if not 0 <= value <= MAX_NUMBER:
        raise InputError(f"{quoted(text_of(cell))} is out of range; give 0 to {MAX_NUMBER:g}")
    return value
