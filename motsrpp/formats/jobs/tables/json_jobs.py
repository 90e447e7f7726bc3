"""Jobs as GeoJSON points, as JSON lines, or as a JSON list of objects."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

import orjson

from motsrpp.errors import InputError, quoted
from motsrpp.formats.decoding import lines_of
from motsrpp.formats.geojson_input import check_degrees, kind_of, parse_json, without_comments
from motsrpp.formats.jobs.columns.header import plain_name
from motsrpp.formats.jobs.tables.table import Cell, Row, Table, check_extent, trimmed
from motsrpp.formats.jobs.vocabulary import meanings_in, words
from motsrpp.formats.large_json import loads

_PLACE_NAMES = ("lat", "lon")


def read_json_jobs(text: str) -> Table:
    """A row for each object, under a header of all their keys."""
    return keyed_table(*_numbered_values(without_comments(text)))


def keyed_table(unit: str, values: Iterable[tuple[int, Any]]) -> Table:
    """The table of some numbered objects, each of which messages call a `unit`."""
    columns: dict[str, int] = {}
    spellings: dict[str, str] = {}
    rows: list[Row] = []
    for number, value in values:
        if not isinstance(value, dict):
            raise InputError(f"{unit} {number} is {quoted(value)}; give an object for each job")
        if value.get("type") == "instance" and "customers" in value:
            raise InputError("this is a stream already; pipe it into tsrpp-construct")
        record = _feature_record(value) if kind_of(value) == "feature" or "geometry" in value else value
        by_column: dict[int, Any] = {}
        for key, cell in _flattened(record):
            key = trimmed(key)
            # "Service" in one job and "service" in the next are one column; in the same job they are two.
            first = spellings.setdefault(key.casefold(), key)
            by_column[columns.setdefault(key if first in record else first, len(columns))] = cell
        check_extent(len(rows) + 1, len(columns))
        rows.append(Row(number, [_cell(by_column.get(column)) for column in range(len(columns))]))
    return Table([Row(0, list(columns)), *rows], unit, keyed=True)


def _flattened(record: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """An object that holds a place or a window becomes columns, such as "position.lat"."""
    for key, value in record.items():
        if isinstance(value, dict) and any(map(_is_part_of_a_rule, value)):
            yield from ((f"{key}.{part}", inner) for part, inner in value.items())
        else:
            yield key, value


@lru_cache(maxsize=1000)
def _is_part_of_a_rule(key: str) -> bool:
    return bool(meanings_in("header", words(key)) & {"lat", "opens", "begins", "closes"})


def _numbered_values(text: str) -> tuple[str, Iterable[tuple[int, Any]]]:
    try:
        document = loads(text)
    except orjson.JSONDecodeError:
        return "line", _json_lines(text)
    if isinstance(document, list):
        return "item", _numbered(document)
    check_degrees(document)
    for key, unit in (("features", "feature"), ("jobs", "item")):
        if isinstance(document.get(key), list):
            return unit, _numbered(document[key])
    return "line", [(1, document)]


def _numbered(values: list[Any]) -> Iterable[tuple[int, Any]]:
    check_extent(len(values), 1)
    return enumerate(values, 1)


def _json_lines(text: str) -> Iterator[tuple[int, Any]]:
    lines = ((number, line.strip()) for number, line in enumerate(lines_of(text), 1) if not line.isspace())
    first = next(lines, (1, ""))
    if not (first[1].startswith("{") and first[1].endswith("}")):
        parse_json(text)  # one document over several lines: this names the place of its fault
    return ((number, parse_json(line, number)) for number, line in chain([first], lines))


def _feature_record(feature: dict[str, Any]) -> dict[str, Any]:
    """The point's place wins over any lat and lon among its properties."""
    properties = feature.get("properties")
    record = dict(properties) if isinstance(properties, dict) else {}
    if "id" in feature and not any(plain_name(key) == "id" for key in record):
        record["id"] = feature["id"]
    geometry = feature.get("geometry")
    match kind_of(geometry), geometry:
        case ("point", {"coordinates": [lon, lat, *_]}) | ("multipoint", {"coordinates": [[lon, lat, *_]]}):
            pass
        case kind, _ if kind not in ("", "point"):
            lat = lon = f"a {kind}, not a point"
        case _:
            lat = lon = None
    record = {key: value for key, value in record.items() if plain_name(key) not in _PLACE_NAMES}
    return {"lat": lat, "lon": lon, **record}


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, list | dict):
        return orjson.dumps(value).decode()
    return "" if value is None else value
