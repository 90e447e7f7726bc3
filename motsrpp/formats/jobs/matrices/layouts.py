"""Matrices that are not a full square: a triangle, a row for each pair, or a saved OSRM table."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.jobs.cells.numbers import is_number
from motsrpp.formats.jobs.columns.header import time_unit
from motsrpp.formats.jobs.defaults import KM_IN
from motsrpp.formats.jobs.tables.table import Cell, Row, filled, text_of
from motsrpp.formats.jobs.vocabulary import meanings_in, words
from motsrpp.model.travel import Floats

_OSRM_UNITS = {"distances": KM_IN["m"], "durations": 1 / 60}


def mirrored(matrix: Floats, order: Sequence[int]) -> Floats:
    """`matrix`, made symmetric if only one triangle is filled in the file's `order`. A blank is NaN."""
    positions = np.array(order)
    above = positions[:, None] < positions[None]
    is_given = matrix > 0
    for empty in (above, above.T):
        if not is_given[empty].any() and is_given[empty.T].any():
            return np.where(empty, matrix.T, matrix)
    return matrix


def osrm_table(document: dict, kind: str) -> tuple[list, float]:
    """The rows of `kind` in a saved answer of OSRM's table service, and the km or minutes in their unit."""
    if kind not in _OSRM_UNITS or not isinstance(document.get(kind), list):
        others = [f"--{name}" for name in _OSRM_UNITS if name in document]
        cure = f"give it as {others[0]}" if others else "give a JSON list of rows, or a saved OSRM table"
        raise InputError(f"it has no {kind}; {cure}")
    return document[kind], _OSRM_UNITS[kind]


def is_pair_list(head: list[Row], wanted: Sequence[str]) -> bool:
    """Whether the rows begin with two places each, and are too narrow or too many for a square."""
    known = {label.casefold() for label in wanted}
    if len(head) < 2 or len(filled(head[-1].cells)) < 3:
        return False
    said = [meanings_in("matrix", words(text_of(cell))) for cell in head[0].cells[:2]]
    if len(said) == 2 and "origin" in said[0] and said[1] == {"destination"}:
        return True
    return all(
        text_of(row.cell(1)).casefold() in known and not is_number(row.cell(1)) for row in head[1:3]
    ) and (text_of(head[1].cell(0)).casefold() in known and is_number(head[1].cell(2)))


def pair_matrix(
    head: Row, rows: Iterable[Row], wanted: Sequence[str], kind: str, parse: Callable[[Cell], float]
) -> tuple[Floats, float | None]:
    """The matrix of a row for each pair, and any unit in its header. One direction serves for both."""
    has_header = not is_number(head.cell(2))
    column, unit = _value_column(head, kind) if has_header else (2, None)
    labels = list(dict.fromkeys(wanted))
    index_of = {label.casefold(): index for index, label in enumerate(labels)} | {
        label: at for at, label in enumerate(labels)
    }
    matrix = np.full((len(labels), len(labels)), np.nan)
    for row in rows:
        names = [text_of(row.cell(side)) for side in (0, 1)]
        origin, target = (index_of.get(name, index_of.get(name.casefold())) for name in names)
        if origin is not None and target is not None and not (has_header and row is head):
            with located(f"row {row.number}"):
                value = parse(row.cell(column))
                if matrix[origin, target] != value and not np.isnan(matrix[origin, target]):
                    raise InputError(f"it repeats the pair {listed(names)}; give one number for each")
            matrix[origin, target] = value
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal()))
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    if len(missing := np.argwhere(np.isnan(matrix))):
        origin, target = missing[0]
        raise InputError(
            f"it has no row from {quoted(labels[origin])} to {quoted(labels[target])}; add one for every pair"
        )
    nodes = [index_of[label] for label in wanted]
    return matrix[np.ix_(nodes, nodes)], unit


def _value_column(header: Row, kind: str) -> tuple[int, float | None]:
    names = {at: text_of(cell) for at, cell in enumerate(header.cells) if at >= 2 and cell != ""}
    said = {at: meanings_in("matrix", words(name)) for at, name in names.items()}
    timed = [at for at in names if meanings_in("header", words(names[at])) & {"length", "time"}]
    timed += [at for at in names if time_unit(names[at]) and not said[at]]
    measured = [at for at in names if said[at] & {"distance", *KM_IN} and at not in timed]
    found = timed if kind == "durations" else measured if kind == "distances" else []
    others = [at for at in names if at not in (*timed, *measured)]
    if not found and len(others) != 1:
        raise InputError(
            f"none of its columns {listed(map(quoted, names.values()))} plainly holds {kind}; "
            "keep the one that does"
        )
    column = (found or others)[0]
    if kind == "durations":
        return column, time_unit(names[column])
    return column, next((KM_IN[unit] for unit in KM_IN if unit in said[column]), None)
