"""A look at a worksheet's XML, for what calamine does not tell: its extent, errors and hidden rows."""

import posixpath
import re
from array import array
from collections.abc import Sequence
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from motsrpp.errors import InputError
from motsrpp.formats.jobs.tables.table import check_cells, check_extent, check_size

UNCOMPUTED = "#FORMULA-NOT-COMPUTED"
_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d+)")
_LARGEST_INDEX = 4 * 2**20  # bytes in a list of sheets, which is parsed whole


def sheet_paths(archive: ZipFile) -> dict[str, str]:
    """Where each sheet is in the archive, by its name."""
    links = _index(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[value]).lstrip("/")
        for sheet in _index(archive, "xl/workbook.xml").iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _index(archive: ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _LARGEST_INDEX:
        raise InputError(
            f"its sheets and names pass the limit of {_LARGEST_INDEX >> 20} MiB; "
            "copy the jobs to a new workbook"
        )
    return ElementTree.fromstring(archive.read(path))


def shared_text_lengths(archive: ZipFile) -> Sequence[int]:
    """The length of each text that cells refer to by number."""
    lengths = array("q")

    def open_element(name: str, _: object) -> None:
        if name.rpartition(":")[2] == "si":
            lengths.append(0)
            check_cells(len(lengths))

    def read(text: str) -> None:
        if lengths:
            lengths[-1] += len(text)

    for path in archive.namelist():
        if path.lower().endswith("sharedstrings.xml"):
            parser = expat.ParserCreate()
            parser.StartElementHandler, parser.CharacterDataHandler = open_element, read
            with archive.open(path) as xml:
                parser.ParseFile(xml)
    return lengths


class SheetScan:
    """Refuses a sheet that spans too much: calamine would allocate the whole rectangle, and a copy
    of a shared text for each cell that refers to it.

    Calamine also reads #N/A as an empty cell, which would pass for "no window" or "no service time".
    """

    def __init__(self, xml: IO[bytes], shared_lengths: Sequence[int]) -> None:
        self._shared_lengths = shared_lengths
        self.shared_text = 0  # characters
        self.errors: dict[tuple[int, int], str] = {}  # by row and column, from 1
        self.hidden_rows: set[int] = set()
        self._row = self._column = self._height = self._width = 0
        self._kind = self._tag = self._value = ""
        self._has_formula = False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._open
        parser.CharacterDataHandler = self._read
        parser.EndElementHandler = self._close
        parser.ParseFile(xml)

    @property
    def cells(self) -> int:
        """The cells from A1 to the farthest value."""
        return self._height * self._width

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        self._tag = name.rpartition(":")[2]
        if self._tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if attributes.get("hidden") in ("1", "true"):
                self.hidden_rows.add(self._row)
        elif self._tag == "c":
            self._kind, self._value, self._has_formula = attributes.get("t", "n"), "", False
            self._move(attributes.get("r", ""))
        elif self._tag == "f":
            self._has_formula = True
        elif self._tag in ("v", "is"):
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
            check_extent(self._height, self._width)

    def _move(self, reference: str) -> None:
        if match := _REFERENCE.fullmatch(reference):
            self._row, self._column = int(match[2]), 0
            for letter in match[1].upper():
                self._column = self._column * 26 + ord(letter) - ord("A") + 1
        else:
            self._column += 1

    def _read(self, text: str) -> None:
        if self._tag == "v":
            self._value += text.strip()

    def _close(self, name: str) -> None:
        if name.rpartition(":")[2] != "c":
            return
        if self._kind == "s" and self._value:
            self.shared_text += self._shared_lengths[int(self._value)]
            check_size(self.shared_text)
        elif self._kind == "e":
            self.errors[self._row, self._column] = self._value or "#N/A"
        elif self._has_formula and not self._value and self._kind == "n":
            self.errors[self._row, self._column] = UNCOMPUTED
