"""A look at a worksheet's XML, for what calamine does not tell: its extent, errors, zeros and hidden rows."""

import posixpath
import re
from array import array
from collections.abc import Sequence
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from motsrpp.errors import InputError
from motsrpp.formats.jobs.tables.number_formats import padding_formats, shown
from motsrpp.formats.jobs.tables.table import UNCOMPUTED, check_cells, check_extent, check_size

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


def style_formats(archive: ZipFile) -> dict[str, list[str]]:
    """The styles that show zeros before a number. A bloated list of styles is not searched."""
    path = "xl/styles.xml"
    is_there = path in archive.namelist() and archive.getinfo(path).file_size <= _LARGEST_INDEX
    return padding_formats(_index(archive, path)) if is_there else {}


def awaits_calculation(archive: ZipFile) -> bool:
    """Whether the program that wrote the workbook left its formulas for the next one to calculate."""
    return any(
        one.get("fullCalcOnLoad") in ("1", "true")
        for one in _index(archive, "xl/workbook.xml").iterfind("{*}calcPr")
    )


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

    def __init__(
        self, xml: IO[bytes], shared_lengths: Sequence[int], formats: dict[str, list[str]], awaits: bool
    ) -> None:
        self._shared_lengths, self._formats = shared_lengths, formats
        self._zeros: list[tuple[int, int]] = []  # the formulas whose value is 0
        self._is_calculated = not awaits
        self._style = ""
        self.shared_text = 0  # characters
        self.shown: dict[tuple[int, int], str] = {}  # errors and padded numbers, by row and column from 1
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
        if not self._is_calculated:  # such programs write 0 for every formula
            self.shown |= dict.fromkeys(self._zeros, UNCOMPUTED)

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
            self._style = attributes.get("s", "")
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
            self.shown[self._row, self._column] = self._value or "#N/A"
        elif self._has_formula and not self._value and self._kind == "n":
            self.shown[self._row, self._column] = UNCOMPUTED
        elif self._has_formula and self._value == "0":
            self._zeros.append((self._row, self._column))
        elif self._kind == "n" and self._style in self._formats and self._value.isdecimal():
            self.shown[self._row, self._column] = shown(self._value, self._formats[self._style])
        self._is_calculated |= self._has_formula and self._value not in ("", "0")
