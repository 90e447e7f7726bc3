"""Reading the fields of one row after another, and keeping what is wrong with them."""

from collections.abc import Callable
from typing import Any, TypeVar

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.cells.numbers import DECIMAL_MARKS, decimal_marks, parse_number
from motsrpp.formats.jobs.cells.values import is_blank
from motsrpp.formats.jobs.columns.header import Columns
from motsrpp.formats.jobs.tables.table import CALCULATE, UNCOMPUTED, Cell, Row, text_of
from motsrpp.model.size_limits import MAX_NUMBER

Value = TypeVar("Value")
_NEW: Any = object()
_NUMERIC = ("x", "y", "profit", "service", "demand", "urgency")


class FieldReader:
    """`faults` and `doubts` are those of the current row. A doubt is a fault in a guessed field."""

    def __init__(self, columns: Columns, body: list[Row], delimiter: str, decimal: str | None) -> None:
        self.columns, self.body = columns, body
        self._marks = (
            dict.fromkeys((*_NUMERIC, ""), DECIMAL_MARKS[decimal])
            if decimal
            else self._decimal_marks(delimiter)
        )
        self._known: dict[tuple[str, type, Cell], Any] = {}  # most columns have few different cells
        self.move_to(Row(0, []))

    def move_to(self, row: Row) -> None:
        """Begin on `row`."""
        self.row = row
        self.faults: list[str] = []
        self.doubts: dict[str, str] = {}

    def cell(self, field: str) -> Cell:
        """The current row's cell for `field`."""
        return self.row.cell(self.columns.fields.get(field))

    def cells(self, field: str) -> set[Cell]:
        """The different cells in a field's column."""
        column = self.columns.fields.get(field)
        if column is None:
            return set()
        return {cells[column] for _, cells in self.body if column < len(cells)} - {""}

    def get(self, field: str, parse: Callable[[Cell, str], Value], cure: str = "") -> Value | None:
        """A field's value; None when it is blank or bad. With a `cure`, a blank is bad."""
        if (column := self.columns.fields.get(field)) is None:
            return None
        cells = self.row.cells
        cell = cells[column] if column < len(cells) else ""
        key = field, type(cell), cell
        if (value := self._known.get(key, _NEW)) is _NEW:
            try:
                value = self._known[key] = None if is_blank(cell) else parse(cell, field)
            except InputError as error:
                is_formula = cell == UNCOMPUTED
                self.refuse(
                    field,
                    f"{quoted(cell)}: its formula was never calculated; {CALCULATE}"
                    if is_formula
                    else str(error),
                )
                return None
        if cure and value is None:
            self.refuse(field, f"it is missing; {cure}")
        return value

    def refuse(self, field: str, text: str) -> None:
        """Note what is wrong with a field of the current row."""
        if field in self.columns.guessed:
            self.doubts[field] = text
        else:
            self.faults.append(f"{self.columns.label(field)}: {text}")

    def mark(self, field: str) -> str | None:
        """The decimal mark of a field's column, if it is known."""
        return self._marks.get(field, self._marks[""])

    def amount(self, cell: Cell, field: str) -> float:
        """A number from 0 up."""
        return bounded(cell, parse_number(cell, self.mark(field)))

    def _decimal_marks(self, delimiter: str) -> dict[str, str | None]:
        """Each column's mark: what its own cells prove, else what the whole list does, else None."""
        own = {field: decimal_marks(self.cells(field)) for field in _NUMERIC}
        degrees = self.cells("lat") | self.cells("lon")
        shared = set(".,").intersection("".join(cell for cell in degrees if isinstance(cell, str)))
        shared = shared.union(*(marks for field, marks in own.items() if field not in self.columns.guessed))
        shared = shared or ({"."} if delimiter == "," else set())
        if delimiter == ";" and shared == {"."}:
            shared = set()  # coordinates pasted from a map keep their points in a sheet of commas
        proven = {field: own.get(field) or shared for field in (*_NUMERIC, "")}
        prices = map(text_of, self.cells("profit"))
        if not own["profit"] and shared == {"."} and any("€" in price and "." in price for price in prices):
            proven["profit"] = set()  # 1.200 € is hardly one euro twenty
        return {field: min(marks) if len(marks) == 1 else None for field, marks in proven.items()}


def bounded(cell: Cell, value: float, least: float = 0) -> float:
    """`value`, which `cell` gave, if a plan can be computed from it."""
    if not least <= value <= MAX_NUMBER:
        raise InputError(f"{quoted(text_of(cell))} is out of range; give {least:g} to {MAX_NUMBER:g}")
    return whole(value)
