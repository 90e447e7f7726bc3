"""Numbers and coordinates, as people and their spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.columns.names import CURRENCY_CODES
from motsrpp.formats.jobs.tables.table import Cell, text_of

DECIMAL_MARKS = {"point": ".", "comma": ","}
_SIGN = (
    r"(?:[a-z]{0,2}\$|[€£¥₹₩₽₺₪₫₴₱฿¢]|euros?|kr\.?|zł|kč|ft|lei|fr\.|"
    + CURRENCY_CODES.replace(" ", "|")
    + ")"
)
_CURRENCY = re.compile(rf"^([-(]?){_SIGN} ?|(?:[,.]--?)? ?{_SIGN}$|[,.]--?$")
_NO_MONEY = re.compile(rf"{_SIGN} ?-+|-+ ?{_SIGN}")  # how the accounting format shows 0
_PLAIN = re.compile(r"[€£$]?([0-9]{1,12}(?:([.,])[0-9]{1,2})?)(?: ?€)?")
_NEGATIVE = re.compile(r"-\s*(.+)|\((.+)\)|(.+)-")
_FORMS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}]\d*)?(?<=[\d.])(?:e[-+]?\d{{1,3}})?"
    )
    for mark, group in (".,", ",.")
}
_POINT = re.compile(r"(?:srid=\d+; ?)?(?:multi)?point ?z?m? ?\(+ ?([^ ()]+) +([^ ()]+)[^,()]*\)+")
_PLAIN_DEGREES = re.compile(r"-?[0-9]{1,3}[.,][0-9]{1,20}")
_PART = r"(\d+(?:[.,]\d*)?)"
_DEGREES = re.compile(rf"{_PART} ?(?:[°o] ?(?:{_PART} ?['’′] ?(?:{_PART} ?(?:\"|”|''|′′))?)?)?")


@lru_cache(maxsize=2**16, typed=True)
def simplified(cell: Cell) -> str:
    """A cell's text in lower case, with plain digits, spaces and minus signs."""
    text = unicodedata.normalize("NFKC", text_of(cell)).lower()
    return " ".join(text.replace("−", "-").replace("–", "-").split()).removeprefix("'")


def is_number(cell: Cell) -> bool:
    """Whether `cell` is a number under either decimal mark."""
    return bool(_readings(cell))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some of `cells` prove to be in use."""
    readings = (_readings(cell) for cell in cells if isinstance(cell, str))
    return {mark for reading in readings if len(reading) == 1 for mark in reading}


def parse_number(cell: Cell, mark: str | None = None) -> float:
    """A number. The decimal `mark` matters only where there are two readings, as for 1,234.

    >>> [parse_number(text) for text in ("1.234,50 €", "$1,234.50", "1 234", "(5)", "1e3")]
    [1234.5, 1234.5, 1234.0, -5.0, 1000.0]
    """
    readings = _readings(cell)
    if not readings:
        raise InputError(f"{quoted(text_of(cell))} is not a number; write one such as 120 or 99.50")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if mark is None:
        raise InputError(
            f"{quoted(cell)} could be {readings['.']:g} or {readings[',']:g}; "
            "say which with --decimal point or --decimal comma"
        )
    return readings[mark]


def has_currency(cell: Cell) -> bool:
    """Whether `cell` is a sum of money by its sign."""
    return bool(_CURRENCY.search(simplified(cell))) and is_number(cell)


@lru_cache(maxsize=2**15, typed=True)
def _readings(cell: Cell) -> dict[str, float]:
    """The value of `cell` under each decimal mark that can read it."""
    # Nearly all cells are plain, so they are worth a short cut.
    if isinstance(cell, str) and (plain := _PLAIN.fullmatch(cell)):
        return dict.fromkeys(plain[2] or _FORMS, float(plain[1].replace(",", ".")))
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return dict.fromkeys(_FORMS, float(cell)) if math.isfinite(cell) else {}
    if _NO_MONEY.fullmatch(simplified(cell)):
        return dict.fromkeys(_FORMS, 0.0)
    sign, text = _unsigned(_CURRENCY.sub(r"\1", simplified(cell)))
    if not re.match(r"[.,]?\d", text) or len(text) > 400:
        return {}
    return {
        mark: sign * float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def _unsigned(text: str) -> tuple[int, str]:
    if negative := _NEGATIVE.fullmatch(text):
        return -1, next(filter(None, negative.groups()))
    return 1, text.removeprefix("+")


def parse_degrees(cell: Cell, hemispheres: str) -> float:
    """A latitude (`hemispheres` is "ns") or a longitude ("ew"). A point or comma is always decimal.

    >>> parse_degrees("37,389", "ns"), parse_degrees("5.5° W", "ew"), parse_degrees("37°30'36\\"N", "ns")
    (37.389, -5.5, 37.51)
    """
    if isinstance(cell, float):
        return parse_number(cell)
    if isinstance(cell, str) and _PLAIN_DEGREES.fullmatch(cell):
        return float(cell.replace(",", "."))
    text = simplified(cell)
    side = next((end for end in (text[:1], text[-1:]) if end and end in hemispheres), "")
    sign, text = _unsigned(text.strip(side).strip() if side else text)
    # "º" simplifies to the letter o, but a typed O is west in Spanish and east in German.
    match = None if "o" in text_of(cell).lower() else _DEGREES.fullmatch(text)
    if match and not (sign < 0 and side):
        degrees, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
        if max(minutes, seconds) < 60:
            return (-1 if side == hemispheres[1] else sign) * (degrees + (minutes + seconds / 60) / 60)
    if not side and re.fullmatch(r"\d*[.,]?\d+e[-+]?\d+|[.,]\d+", text):
        return sign * float(text.replace(",", "."))
    raise InputError(f"{quoted(text_of(cell))} is not in degrees; write a number such as 37.389 or -5.984")


def split_point(text: str) -> tuple[str, str] | None:
    """The halves of a WKT point, with the latitude first.

    >>> split_point("SRID=4326;POINT Z (4.91 52.41 0)")
    ('52.41', '4.91')
    """
    point = _POINT.fullmatch(text.lower())
    return (point[2], point[1]) if point else None


def split_pair(text: str) -> tuple[str, str] | None:
    """The two halves of a place that is written in one piece.

    >>> split_pair("37.4,-5.9"), split_pair("(37,4; -5,9)"), split_pair("37,4 -5,9"), split_pair("J7")
    (('37.4', '-5.9'), ('37,4', '-5,9'), ('37,4', '-5,9'), None)
    """
    if point := split_point(text):
        return point
    for separator in (";", r",\s+", r"(?<=[\dNS])\s+(?=[-−+\dEW])", ","):
        halves = [half.strip(" ,") for half in re.split(separator, text.strip("()[] "))]
        if len(halves) == 2 and all(re.search(r"\d", half) for half in halves):
            return halves[0], halves[1]
    return None
