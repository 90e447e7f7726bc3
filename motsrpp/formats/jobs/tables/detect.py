"""Telling job lists from benchmark files, and their formats from each other."""

import re

from motsrpp.formats.decoding import marked_encoding

SUFFIXES = (
    ".csv",
    ".tsv",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
    ".geojson",
    ".json",
    ".jsonl",
    ".ndjson",
    ".kml",
    ".kmz",
    ".gpx",
)
_WORKBOOK_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TSPLIB = re.compile(r"^\s*(DIMENSION\s*[: ]\s*\d+|[A-Z_]+_SECTION\s*:?)\s*$", re.MULTILINE | re.IGNORECASE)
_JSON = re.compile(r'\s*+(```\w*\s*)?((//|#).*+\s*+)*+(\{\s*["}/]|\[\s*[\[{\]])')
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|(\w+:)?(kml|gpx)\b)", re.IGNORECASE)
_NUMBERS = re.compile(r"[-+.\deE\s]+")
_HEADER = re.compile(r"[^\W\d]{2}.*[,;\t|]|[,;\t|].*[^\W\d]{2}")


def is_workbook(data: bytes) -> bool:
    """Whether `data` is a spreadsheet program's own file."""
    return data.startswith(_WORKBOOK_MAGIC)


def is_json(text: str) -> bool:
    """Whether `text` begins as JSON does."""
    return bool(_JSON.match(text))


def is_xml(text: str) -> bool:
    """Whether `text` begins as KML and GPX do."""
    return bool(_XML.match(text))


def is_job_list(name: str, data: bytes) -> bool:
    """Whether a source is a job list, by its content and then by its name."""
    if is_workbook(data):
        return True
    head = data[:16384].decode(marked_encoding(data) or "utf-8", "replace").lstrip("\ufeff")
    if is_json(head) or is_xml(head):
        return True
    if _TSPLIB.search(head) or (head.strip() and _NUMBERS.fullmatch(head)):
        return False
    if name.lower().removesuffix(".gz").endswith(SUFFIXES):
        return True
    lines = [line.strip()[:500] for line in head.splitlines()[:50]]
    if any(re.match(r"(NAME|TYPE|COMMENT)\s*:", line) for line in lines[:1]):
        return False
    return any(_HEADER.search(line) for line in lines if not line.startswith("#"))
