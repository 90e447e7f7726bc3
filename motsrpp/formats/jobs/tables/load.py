"""From the bytes of a file to its rows, whichever format it has."""

from collections.abc import Callable

from motsrpp.errors import InputError
from motsrpp.formats.decoding import decode
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.delimited import read_delimited
from motsrpp.formats.jobs.tables.detect import is_json, is_workbook, is_xml
from motsrpp.formats.jobs.tables.json_jobs import read_json_jobs
from motsrpp.formats.jobs.tables.table import Row, Table, check_size


def read_table(
    data: bytes,
    score: Callable[[Row], int],
    fits: Callable[[Table], bool],
    sheet: str | None,
    encoding: str | None,
    warn: Warn,
) -> Table:
    """The rows of a file of any format. `score` judges a header, and `fits` a workbook's sheet."""
    check_size(len(data))
    if is_workbook(data):
        from motsrpp.formats.jobs.tables.workbook import read_workbook, zipped_map

        if (kml := zipped_map(data)) is None:
            return read_workbook(data, sheet, fits, warn)
        data = kml
    if sheet is not None:
        raise InputError("only a workbook has sheets; drop --sheet")
    text = decode(data, encoding)
    if is_xml(text):
        from motsrpp.formats.jobs.tables.map_pins import read_map_pins

        return read_map_pins(text)
    return read_json_jobs(text) if is_json(text) else read_delimited(text, score)
