"""Workbooks: xlsx, xls and ods."""

import zlib
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from io import BytesIO
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.ods_scan import Merge, OdsScan, SheetNotes
from motsrpp.formats.jobs.tables.sheet_scan import (
    SheetScan,
    awaits_calculation,
    shared_text_lengths,
    sheet_paths,
    style_formats,
)
from motsrpp.formats.jobs.tables.table import (
    MAX_LIST_BYTES,
    Cell,
    Row,
    Table,
    check_cells,
    check_extent,
    check_size,
    trimmed,
)

_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, RuntimeError),
    *(CalamineError, ExpatError, ParseError, LookupError, ValueError, OverflowError),
)


def read_workbook(data: bytes, sheet: str | None, fits: Callable[[Table], bool], warn: Warn) -> Table:
    """The sheet called `sheet`, else the only visible one that `fits`."""
    try:
        book, notes = _opened(data, sheet)
        sheets = {name: _read_sheet(book.get_sheet_by_name(name), notes[name]) for name in notes}
        if not sheets:
            raise CalamineError
    except InputError:
        raise
    except BaseException as error:  # a panic inside calamine is no Exception
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError("not a whole workbook; save it again as .xlsx or CSV, without a password") from None
    fitting = [name for name, (table, _) in sheets.items() if fits(table)]
    if len(fitting) > 1:
        raise InputError(f"the sheets {listed(map(quoted, fitting))} all hold data; keep one or use --sheet")
    table, hidden = sheets[(fitting or list(sheets))[0]]
    if hidden:
        warn(f"the hidden rows {listed(hidden)} are read too; delete them, or use --skip, to leave them out")
    return table


def zipped_map(data: bytes) -> bytes | None:
    """The KML inside a KMZ file; None for any other file."""
    with suppress(*_DAMAGE), ZipFile(BytesIO(data)) as archive:
        maps = [member for member in archive.infolist() if member.filename.lower().endswith(".kml")]
        if maps and maps[0].file_size <= MAX_LIST_BYTES:
            return archive.read(maps[0])
    return None


def _opened(data: bytes, sheet: str | None) -> tuple[CalamineWorkbook, dict[str, SheetNotes]]:
    """The workbook, once it is known to be within the limits, and notes on the sheets to read."""
    if not data.startswith(b"PK"):  # xls, whose format keeps a sheet small
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        return book, {name: SheetNotes() for name in _names(book, sheet)}
    with ZipFile(BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()))
        # This reads no more than the declared sizes, so a false one fails its checksum.
        if archive.testzip():
            raise BadZipFile
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as xml:
                notes = OdsScan(xml).sheets
            book = CalamineWorkbook.from_filelike(BytesIO(data))
            return book, {name: notes[name] for name in _names(book, sheet)}
        paths, lengths = sheet_paths(archive), shared_text_lengths(archive)
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        scans = _scans(archive, {name: paths[name] for name in _names(book, sheet)}, lengths)
        return book, {name: SheetNotes(scan.shown, scan.hidden_rows) for name, scan in scans.items()}


def _names(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        raise InputError(f"no sheet {quoted(wanted)}; choose from {listed(map(quoted, book.sheet_names))}")
    return names


def _scans(archive: ZipFile, paths: dict[str, str], shared_lengths: Sequence[int]) -> dict[str, SheetScan]:
    """A scan of each sheet. They are all held at once, so the limits are on their sum."""
    scans, cells, size = {}, 0, 0
    formats, awaits = style_formats(archive), awaits_calculation(archive)
    for name, path in paths.items():
        with located(f"sheet {quoted(name)}"), archive.open(path) as xml:
            scan = scans[name] = SheetScan(xml, shared_lengths, formats, awaits)
        cells, size = cells + scan.cells, size + scan.shared_text + archive.getinfo(path).file_size
        with located("with all its visible sheets (--sheet reads one)") if len(scans) > 1 else nullcontext():
            check_cells(cells)
            check_size(size)
    return scans


def _read_sheet(sheet: CalamineSheet, notes: SheetNotes) -> tuple[Table, list[int]]:
    """The sheet's table, and the numbers of its rows that are hidden."""
    last_row, last_column = sheet.end or (0, 0)
    check_extent(last_row + 1, last_column + 1)
    grid: list[list[Cell]] = [
        [trimmed(cell) if isinstance(cell, str) else cell for cell in cells]
        for cells in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), text in notes.shown.items():
        if 0 < row <= len(grid):
            grid[row - 1] += [""] * (column - len(grid[row - 1]))
            grid[row - 1][column - 1] = text
    rows = {number: cells for number, cells in enumerate(grid, 1) if any(cell != "" for cell in cells)}
    _fill_merged(sheet.merged_cell_ranges or notes.merges, rows)
    return Table([Row(*row) for row in rows.items()]), sorted(notes.hidden_rows & rows.keys())


def _fill_merged(merges: Sequence[Merge], rows: dict[int, list[Cell]]) -> None:
    """A cell that is merged down over several rows holds for each of them."""
    last = max(rows, default=0)
    for (top, left), (bottom, _) in merges:
        if left < len(rows.get(top + 1, ())):
            for number in range(top + 2, min(bottom + 1, last) + 1):
                if left < len(rows.get(number, ())):
                    rows[number][left] = rows[top + 1][left]
