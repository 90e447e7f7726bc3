"""Which columns of a list hold an address, and which its coordinates."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats import contact_words
from motsrpp.formats.jobs.cells.numbers import split_pair
from motsrpp.formats.jobs.cells.values import is_blank
from motsrpp.formats.jobs.columns.header import plain_name
from motsrpp.formats.jobs.columns.names import MEANINGS
from motsrpp.formats.jobs.tables.table import Row, text_of
from motsrpp.formats.jobs.vocabulary import words
from motsrpp.maps.addresses.fields import END

_PART_OF = {word: part for part, text in contact_words.PARTS.items() for word in text.split()}
_PART_OF |= dict.fromkeys(("citystatezip", "citystate", "postcodecity", "postcodeplaats", "cpville"), "city")
_PART_OF |= dict.fromkeys(("place", "lugar", "sitio"), "location")
_PART_OF |= dict.fromkeys(("toevoeging", "huisnummertoevoeging", "zusatz", "hausnummerzusatz"), "suffix")
_FILLERS = frozenset(f"{contact_words.CUSTOMER} {contact_words.FILLERS} user work full".split())
_STARTS = "start from depot base origin inicio salida origen depart partenza partida vertrek thuis heim wohn"
_ENDS = "end finish to destination ziel ende fin final llegada destino arrivee arrivo fine chegada fim eind"
_ROLE = re.compile("|".join(sorted(f"{_STARTS} {_ENDS}".split(), key=len, reverse=True)))
_AXES = ("lat", "lon", "latlon")
# Words and a number, which are no time or date.
_HAS_STREET_AND_NUMBER = re.compile(
    r"(?is)^(?!.*(\d:\d\d|\d ?[ap]m\b|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b))"
    r"(?=.*[^\W\d]{3})(?=.* )(?=.*\d)"
)


@dataclass(frozen=True)
class AddressColumns:
    """The columns of each part of one address. `prefix` is END for where a technician's day ends."""

    prefix: str
    parts: Mapping[str, Sequence[int]]

    def one(self, part: str) -> int | None:
        """The first column of `part`."""
        return next(iter(self.parts.get(part, ())), None)

    def text(self, row: Row) -> str:
        """The row's address in one piece; empty if it has no street."""
        lines, streets, numbers, suffixes, postcodes, towns = (
            [text_of(cell) for column in self.parts.get(part, ()) if not is_blank(cell := row.cell(column))]
            for part in ("address", "street", "number", "suffix", "postcode", "city")
        )
        if len(lines) > 1 and re.fullmatch(r"\d+ ?\w?", lines[0]):  # the number has a line of its own
            lines[:2] = [f"{lines[0]} {lines[1]}"]
        if not (
            lines := streets + [line for line in lines if not streets or streets[0] not in line] or lines
        ):
            return ""
        if numbers and not re.search(
            rf"(^|, ?){re.escape(numbers[0])} | {re.escape(numbers[0])}(,|$)", lines[0]
        ):
            number = " ".join(numbers[:1] + suffixes[:1])
            has_more = re.search(r"[\d,\n]", lines[0])  # such as a flat, which must not take the number
            lines[0] = f"{number} {lines[0]}" if has_more else f"{lines[0]} {number}"
        return ", ".join(filter(None, [*lines, " ".join(postcodes[:1] + towns[:1]), *towns[1:]]))


def address_columns(names: list[str], body: list[Row], chosen: Mapping[str, str]) -> list[AddressColumns]:
    """Those of the list's address, and of an end address if it has one. `chosen` names columns by field."""
    found: dict[str, dict[str, list[int]]] = {"": {}, END: {}}
    mine = {field: _column_called(names, field, name) for field, name in chosen.items() if name}
    for column, name in enumerate(names):
        prefix, part = _meaning(name)
        if part and prefix + part not in chosen and column not in mine.values():
            found[prefix].setdefault(part, []).append(column)
    for field, column in mine.items():
        found[END if field.startswith(END) else ""][field.removeprefix(END)] = [column]
    settled = [AddressColumns(prefix, _settled(parts, body)) for prefix, parts in found.items()]
    usable = [columns for columns in settled if {"address", "street"} & set(columns.parts)]
    if not usable and {"lat", "latlon"} & set(found[""]):
        return settled[:1]  # every row may have its coordinates
    if not usable:
        raise InputError(
            f"found no address among the columns {listed(map(quoted, filter(None, names)))}; "
            "name yours with --column address=NAME"
        )
    return usable


def _meaning(name: str) -> tuple[str, str]:
    """The prefix and the part that a heading stands for; no part if it is none of an address."""
    given = [word for word in words(name.replace("º", "").replace("#", " no")) if not word.isdigit()]
    key = re.sub(r"\d+$", "", "".join(word for word in given if word not in _FILLERS))
    if part := _part_called(key):
        is_someones = part == "bare number" and len(given) > 1  # "Customer no" is no house's
        return "", "" if is_someones else part
    for role in (_ROLE.match(key), re.search(f"({_ROLE.pattern})$", key)):
        rest = key[: role.start()] + key[role.end() :] if role else ""
        if role and (part := _part_called(rest) if rest else "location") not in ("", "bare number"):
            return END if role[0] in _ENDS.split() else "", part
    return "", "location" if given == ["home"] else ""


def _part_called(key: str) -> str:
    field = MEANINGS.get(plain_name(key), ("",))[0]
    return field if field in _AXES else _PART_OF.get(key) or _PART_OF.get(key.removeprefix("addr"), "")


def _settled(parts: dict[str, list[int]], body: list[Row]) -> dict[str, list[int]]:
    """`parts`, with the columns whose headings leave doubt taken by what they hold."""

    def mostly(column: int, pattern: re.Pattern[str]) -> bool:
        texts = [text for row in body if (text := text_of(row.cell(column))) and text.lower() != "depot"]
        return 2 * sum(bool(pattern.search(text[:300])) for text in texts if not is_pair(text)) > len(texts)

    lines = parts.get("street") or parts.get("address")
    places = [column for column in parts.get("location", ()) if mostly(column, _HAS_STREET_AND_NUMBER)]
    if not lines:
        return parts | ({"address": places[:1]} if places else {})
    # "No." is the house's number if it stands beside streets that have none, and is not the first column.
    bare = [column for column in parts.get("bare number", ()) if column and abs(column - lines[0]) == 1]
    if bare and "number" not in parts and not mostly(lines[0], re.compile(r"^\d+\w?,? |\d ?\w?(,|$)")):
        return parts | {"number": bare[-1:]}
    return parts


def is_pair(text: str) -> bool:
    """Whether `text` is coordinates rather than an address."""
    return bool(split_pair(text)) and not re.search(r"[^\W\d]{2}", text)


def _column_called(names: list[str], field: str, wanted: str) -> int:
    matches = [column for column, name in enumerate(names) if words(name) == words(wanted)]
    if len(matches) != 1:
        raise InputError(
            f"--column {field}: no single column is called {quoted(wanted)}; "
            f"choose from {listed(map(quoted, filter(None, names)), 30)}"
        )
    return matches[0]
