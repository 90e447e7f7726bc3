"""From one line of the stream to its record."""

import codecs
import re

import orjson

from motsrpp.errors import InputError
from motsrpp.formats.fields import Record
from motsrpp.formats.large_json import loads, matrix_rows
from motsrpp.model.size_limits import MAX_MATRIX_NODES

LONG_LINE = 2**20  # from here on, matrices are left for `parse_instance` to read by rows
_MATRIX_KEY = re.compile(rb'"(distances|durations|variances)"\s*:')
_OBJECT = re.compile(rb"(?:\xef\xbb\xbf)?\s*\{")
_END = re.compile(rb"\}\s*\Z")


def parse_line(line: bytes) -> Record:
    """The JSON object on `line`."""
    line = line.removeprefix(codecs.BOM_UTF8)
    is_long = len(line) >= LONG_LINE
    if is_long and _OBJECT.match(line) and not line.endswith(b"\n") and not _END.search(line[-LONG_LINE:]):
        raise InputError("bad JSON at its end; rerun what was cut off")
    try:
        record = (is_long and _with_unparsed_matrices(line)) or loads(line)
    except orjson.JSONDecodeError as error:
        if not _OBJECT.match(line):
            raise InputError(
                "not a UTF-8 stream of JSON lines; pass instance files to tsrpp-gen first"
            ) from None
        if "UTF-8" in error.msg:
            raise InputError("not valid UTF-8; save the stream as UTF-8") from None
        cure = (
            "give one whole object a line, without NaN" if line.endswith(b"\n") else "rerun what was cut off"
        )
        raise InputError(f"bad JSON at column {error.colno}; {cure}") from None
    if not isinstance(record, dict):
        raise InputError("not a JSON object; pass instance files to tsrpp-gen first")
    return record


def _with_unparsed_matrices(line: bytes) -> Record | None:
    """The record, with the rows of its travel matrices as slices of `line`. None if it has none."""
    rest, matrices, done, at = [], {}, 0, 0
    while (key := _MATRIX_KEY.search(line, at)) and (name := key[1].decode()) not in matrices:
        at = key.end()
        if found := matrix_rows(line, at, MAX_MATRIX_NODES):
            rest += [line[done:at], b"[]"]
            matrices[name], done = found
            at = done
    if not matrices:
        return None
    try:
        record = loads(b"".join([*rest, line[done:]]))
    except orjson.JSONDecodeError:
        raise InputError("bad JSON; give one whole object a line, without NaN") from None
    match record:
        case {"type": "instance", "travel": dict(travel)} if all(travel.get(name) == [] for name in matrices):
            travel.update(matrices)
            return record
    return None
