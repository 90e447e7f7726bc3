"""The rows of tsrpp-metrics as JSON lines, CSV or a table."""

from collections.abc import Iterable, Iterator, Sequence

from motsrpp.formats.fields import Record
from motsrpp.formats.stream.blocks import encode
from motsrpp.formats.terminal.table import Column, csv_line, table_lines
from motsrpp.formats.text import printable

_NAMES = ("instance", "label")
_OF_THE_BOX = ("box", "reference_point")
_DECIMALS = {"size": 2, "points": 2, "seconds": 2, "best": 2, "gap": 6}
_COUNTS = ("instances", "missing", "fronts", "size", "points")


def encoded_rows(rows: Iterable[Record], form: str) -> Iterator[bytes]:
    """`rows` as "ndjson" or "csv", each as it comes, or as a "table" once all are in."""
    if form == "table":
        yield "".join(f"{line}\n" for line in _table(list(rows))).encode()
        return
    for index, row in enumerate(rows):
        if form == "ndjson":
            yield encode(row)
        else:
            yield (b"" if index else csv_line(row)) + csv_line((row | _box_texts(row)).values())


def _table(rows: Sequence[Record]) -> list[str]:
    filled = {key for row in rows for key, value in row.items() if value not in (None, "")}
    keys = [key for key in rows[0] if key in filled and key not in _OF_THE_BOX]
    columns = [Column(key, [_cell(key, row[key]) for row in rows], right=key not in _NAMES) for key in keys]
    notes = dict.fromkeys(
        "{}: box (best..worst) {box}; reference point {reference_point}".format(
            row["instance"], **_box_texts(row)
        )
        for row in rows
        if row.get("box")
    )
    return [*table_lines(columns), *([""] if notes else []), *map(printable, notes)]


def _cell(key: str, value: str | float | None) -> str:
    if value is None:
        return "-"
    if isinstance(value, str) or (key in _COUNTS and isinstance(value, int)):
        return str(value)
    return f"{value:.{_DECIMALS.get(key, 4)}f}"


def _box_texts(row: Record) -> dict[str, str]:
    if not row.get("box"):
        return {}
    return {
        "box": " ".join(f"{name}={best}..{worst}" for name, (best, worst) in row["box"].items()),
        "reference_point": " ".join(map(str, row["reference_point"])),
    }
