"""The formats of an xlsx cell that show zeros before a number, as ids, postcodes and phone numbers have."""

import re
from xml.etree.ElementTree import Element

_PIECE = re.compile(r'"([^"]*)"|\\(.)|([0#])|([-+() ])|\[\$-\w+\]|(.)')
_LONGEST = 60


def padding_formats(styles: Element) -> dict[str, list[str]]:
    """By the number of a cell's style, its format as pieces: "0", "#", or text after an apostrophe."""
    codes = {
        one.get("numFmtId"): _pieces(one.get("formatCode", "")) for one in styles.iterfind("{*}numFmts/*")
    }
    formats = (codes.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/*"))
    return {str(number): pieces for number, pieces in enumerate(formats) if pieces}


def _pieces(code: str) -> list[str]:
    found = _PIECE.findall(code.partition(";")[0]) if len(code) <= _LONGEST else []
    digits = "".join(digit for _, _, digit, *_ in found)
    if any(other for *_, other in found) or len(digits) < 2 or digits[0] != "0":
        return []
    return [digit or "'" + quoted + escaped + sign for quoted, escaped, digit, sign, _ in found]


def shown(digits: str, pieces: list[str]) -> str:
    """A whole number as its format shows it.

    >>> shown("7", _pieces("00000")), shown("612345678", _pieces('0#" "##" "##" "##" "##'))
    ('00007', '06 12 34 56 78')
    """
    places = sum(piece in ("0", "#") for piece in pieces)
    padded = digits.zfill(places)
    fill = iter([padded[: len(padded) - places + 1], *padded[len(padded) - places + 1 :]])
    return "".join(piece[1:] if piece[0] == "'" else next(fill) for piece in pieces)
