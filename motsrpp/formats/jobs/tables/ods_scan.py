"""A look at an OpenDocument spreadsheet's XML, for what calamine does not tell."""

import re
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from motsrpp.formats.jobs.tables.table import check_cells, check_extent, check_size

_OVER_A_DAY = re.compile(r"PT0*(2[4-9]|[3-9]\d|\d{3,4})H(\d\d)M(\d\d)[.\d]*S")
Merge = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, from 0


@dataclass
class SheetNotes:
    """`shown` has the cells whose text says more than their value, by row and column from 1."""

    shown: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)


class OdsScan:
    """Refuses a file that spans too much: a cell or a row may claim to be repeated a billion times."""

    def __init__(self, xml: IO[bytes]) -> None:
        self.sheets: dict[str, SheetNotes] = {}
        self._notes, self._cell = SheetNotes(), dict[str, str]()
        self._row = self._rows = self._column = self._width = self._height = 0
        self._earlier_cells = self._size = 0
        self._text, self._is_hidden = "", False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._open, self._close
        parser.CharacterDataHandler = self._read
        parser.ParseFile(xml)

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self._notes = self.sheets[attributes.get("table:name", "")] = SheetNotes()
            self._earlier_cells += self._height * self._width
            self._row = self._rows = self._width = self._height = 0
        elif name == "table:table-row":
            self._row, self._column = self._row + self._rows, 0
            self._rows = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name.endswith("table-cell"):
            self._cell, self._text = attributes, ""
        elif name == "text:s":
            self._size += int(attributes.get("text:c", 1))
            check_size(self._size)

    def _read(self, text: str) -> None:
        self._text += text

    def _close(self, name: str) -> None:
        if not name.endswith("table-cell"):
            return
        cell, first = self._cell, self._column
        self._column += max(1, int(cell.get("table:number-columns-repeated", 1)))
        if not (self._text.strip() or "office:value-type" in cell or "table:formula" in cell):
            return
        self._height, self._width = self._row + self._rows, max(self._width, self._column)
        check_extent(self._height, self._width)
        check_cells(self._earlier_cells + self._height * self._width)
        rows, columns = range(self._row + 1, self._height + 1), range(first + 1, self._column + 1)
        self._size += (len(self._text) + len(cell.get("office:string-value", ""))) * len(rows) * len(columns)
        check_size(self._size)
        self._notes.hidden_rows.update(rows if self._is_hidden else ())
        if (spanned := int(cell.get("table:number-rows-spanned", 1))) > 1:
            self._notes.merges.append(((self._row, first), (self._row + spanned - 1, first)))
        if hours := _OVER_A_DAY.fullmatch(
            cell.get("office:time-value", "")
        ):  # calamine leaves these as they are
            self._text = ":".join(hours.groups())
        has_zeros = cell.get("office:value-type") == "float" and re.fullmatch(r"0[\d -]+", self._text)
        if hours or has_zeros or cell.get("calcext:value-type") == "error":
            self._notes.shown.update({(row, column): self._text for row in rows for column in columns})
