"""Choosing rows by the cells of any column, as --where does."""

from collections.abc import Sequence
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.numbers import simplified
from motsrpp.formats.jobs.columns.header import columns_called, no_such_column
from motsrpp.formats.jobs.tables.table import Row
from motsrpp.formats.jobs.vocabulary import folded


class Condition(NamedTuple):
    """A row passes if its cell in `column` is among `values`, or with `negated` if it is not."""

    text: str
    column: int
    values: frozenset[str]
    negated: bool

    def passes(self, row: Row) -> bool:
        """Whether `row` is kept."""
        return (folded(simplified(row.cell(self.column))) in self.values) != self.negated


def conditions_of(texts: Sequence[str], names: list[str], *, optional: bool) -> list[Condition]:
    """The conditions on the columns `names`. If they are `optional`, one on another column is left out."""
    found = []
    for text in texts:
        name, equals, values = text.partition("=")
        if not equals:
            raise InputError(f"--where: {quoted(text)} is no condition; write COLUMN=a,b or COLUMN!=a,b")
        columns = columns_called(names, name.removesuffix("!"))
        if len(columns) == 1:
            wanted = frozenset(folded(simplified(value)) for value in (values, *values.split(",")))
            found.append(Condition(text, columns[0], wanted, name.endswith("!")))
        elif not optional:
            raise no_such_column("--where", names, name.removesuffix("!"))
    return found
