"""Giving the rows of a job list or a team file their coordinates."""

import csv
import functools
import io
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from motsrpp.formats.formula_guard import guard
from motsrpp.formats.jobs.any_list import AnyList
from motsrpp.formats.jobs.cells.numbers import decimal_marks, split_pair
from motsrpp.formats.jobs.cells.values import is_blank
from motsrpp.formats.jobs.columns.header import Columns
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.tables.table import Row, text_of
from motsrpp.formats.jobs.vocabulary import words
from motsrpp.maps.addresses.columns import AddressColumns, is_pair
from motsrpp.maps.addresses.geocoder import STREET, Match, Miss

_NUMBER = re.compile(r"-[\d.,]+|-")
_ZERO = re.compile(r"[0.,; ]*")  # what other geocoders write when they fail
_TEAM_WORDS = frozenset(
    [
        "technician",
        "tech",
        "engineer",
        "driver",
        "van",
        "vehicle",
        "shift",
        "hours",
        "home",
        "techniker",
        "tecnico",
        "technicien",
        "monteur",
    ]
)


class Remark(NamedTuple):
    """A row that has no place, or only that of its street."""

    row: Row
    address: str
    outcome: Match | Miss


class PlacedList:
    """A list's cells as text, with the columns that geocoding adds."""

    def __init__(self, source: AnyList) -> None:
        self._source = source
        width = max(len(source.names), *(len(row.cells) for row in source.body), 0)
        self._names = source.names + [""] * (width - len(source.names))
        self._rows = [{column: text_of(cell) for column, cell in enumerate(row.cells)} for row in source.body]
        # Between semicolons 1.200 may be a thousand, so they stay; and so does a spreadsheet's decimal comma.
        self._delimiter = ";" if source.table.delimiter == ";" else ","
        cells = {cell for row in source.body for cell in row.cells} if self._delimiter == ";" else ()
        self._mark = "," if decimal_marks(cells) == {","} else "."

    def place(self, columns: AddressColumns, find: Callable[[str], Match | Miss]) -> Iterator[Remark]:
        """Fill in the rows that have an address and no coordinates."""
        find = functools.cache(find)
        if (both := columns.one("latlon")) is None or "lat" in columns.parts:
            axes = [self._column(columns.prefix + axis, columns.one(axis)) for axis in ("lat", "lon")]
        else:
            axes = [both]
        notes = [
            self._column(columns.prefix.replace("_", " ") + name) for name in ("match", "matched address")
        ]
        for row, cells in zip(self._source.body, self._rows, strict=True):
            address = columns.text(row)
            known = [text for axis in axes if not is_blank(text := cells.get(axis, ""))]
            if not all(map(_ZERO.fullmatch, known)) or (known and not address) or address.lower() == "depot":
                continue
            if is_pair(address) and (halves := split_pair(address)):
                cells |= _spread(list(halves), axes)
                continue
            if not address and (columns.prefix or row.number not in self._jobs):
                continue
            cells |= dict.fromkeys([*axes, *notes], "")
            outcome = find(address) if address else Miss("has no address")
            if isinstance(outcome, Match):
                degrees = [f"{value:.6f}".replace(".", self._mark) for value in outcome.at]
                cells |= _spread(degrees, axes) | dict(zip(notes, outcome[1:], strict=True))
            if isinstance(outcome, Miss) or outcome.quality == STREET:
                yield Remark(row, address, outcome)

    @functools.cached_property
    def _jobs(self) -> set[int]:
        """The rows that need a place: no total or note, and no technician, who may start at the depot."""
        names, body, fields = self._source[1:]
        if _TEAM_WORDS.intersection(words(" ".join(names))) and not fields.keys() & {"profit", "service"}:
            return set()
        known = {field: column for field, column in fields.items() if field not in ("lat", "lon", "latlon")}
        columns = Columns(names, known | {"lat": len(self._names)})  # the place of every row counts as empty
        return {row.number for row in without_furniture(columns, body, lambda _: None)[1]}

    def csv_text(self) -> str:
        """With no text that a spreadsheet would take for a formula."""
        file = io.StringIO()
        writer = csv.writer(file, delimiter=self._delimiter)
        for cells in (dict(enumerate(self._names)), *self._rows):
            texts = (cells.get(column, "") for column in range(len(self._names)))
            writer.writerow(text if _NUMBER.fullmatch(text) else guard(text) for text in texts)
        return file.getvalue()

    def _column(self, name: str, found: int | None = None) -> int:
        """The column `found`, or the one called `name`, which is added if need be."""
        if found is not None:
            return found
        if name not in self._names:
            self._names.append(name)
        return self._names.index(name)


def _spread(degrees: list[str], axes: list[int]) -> dict[int, str]:
    return dict(zip(axes, degrees if len(axes) == 2 else [", ".join(degrees)], strict=True))
