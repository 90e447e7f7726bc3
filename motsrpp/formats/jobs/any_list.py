"""A job list or a team file as plain rows, for commands that rewrite a list and plan nothing."""

from typing import NamedTuple

from motsrpp.errors import InputError
from motsrpp.formats.jobs.columns.header import header_score, plain_name
from motsrpp.formats.jobs.columns.names import MEANINGS
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.load import read_table
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, filled, text_of
from motsrpp.formats.jobs.team import columns as team_columns


class AnyList(NamedTuple):
    """`fields` gives the column of each field that a name makes plain, such as id, lat and lon."""

    table: Table
    names: list[str]
    body: list[Row]
    fields: dict[str, int]


def read_any_list(
    data: bytes, warn: Warn, *, sheet: str | None = None, encoding: str | None = None
) -> AnyList:
    """The header and the rows under it, from a file of any format that tsrpp-gen reads."""

    def fits(table: Table) -> bool:
        return any(_score(row) >= 2 for row in table.rows[:HEADER_ROWS])

    table = read_table(data, _score, fits, sheet, encoding, warn)
    scores = [_score(row) for row in table.rows[: 1 if table.keyed else HEADER_ROWS]]
    if not scores:
        raise InputError("the file is empty; export the list again")
    top = scores.index(max(scores))
    header = table.rows[top].cells
    names = [text_of(cell) for cell in header]
    meanings = [
        (*MEANINGS[key], column) for column, key in enumerate(map(plain_name, names)) if key in MEANINGS
    ]
    fields = {field: column for field, _, column in sorted(meanings, reverse=True)}
    return AnyList(
        table, names, [row for row in table.rows[top + 1 :] if filled(row.cells) != filled(header)], fields
    )


def _score(row: Row) -> int:
    return max(header_score(row, {}), team_columns.header_score(row))
