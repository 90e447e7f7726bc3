"""The lines of a benchmark file, and the numbers on them."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.decoding import marked_encoding
from motsrpp.formats.fields import whole
from motsrpp.model.size_limits import MAX_NODES

_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOT_IN_A_NUMBER = re.compile(r"[^-+.eE0-9\s]")  # float() alone would take nan, inf and 1_0
_DOS_END_OF_FILE = "\x1a"
_PIECE = 2**20  # characters


def content_lines(data: bytes) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a # comment, trimmed, with its number from 1.

    A very long line of words comes in pieces under one number, as a whole matrix may be on it.
    """
    # Only comments and names can hold other text than ASCII, so a code page need not be known.
    text = io.TextIOWrapper(io.BytesIO(data), marked_encoding(data) or "utf-8", errors="replace")
    for number, line in _pieces(text):
        line = line.lstrip("\ufeff").strip().removesuffix(_DOS_END_OF_FILE)
        if line and not line.startswith("#"):
            yield number, line


def _pieces(text: io.TextIOWrapper) -> Iterator[tuple[int, str]]:
    number, held = 1, ""
    while piece := text.readline(_PIECE):
        line, held = held + piece, ""
        if len(piece) == _PIECE and not piece[-1].isspace():  # its last word may go on
            held = line.rsplit(maxsplit=1)[-1]
            line = line.removesuffix(held)
            if len(held) >= _PIECE:
                raise InputError(f"line {number}: a word passes the limit of {_PIECE:,} characters; split it")
        yield number, line
        number += piece.endswith("\n")
    yield number, held


def number_rows(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[float]]]:
    """The numbers on each of `lines`, which hold a place each, with the line's number."""
    for count, (number, line) in enumerate(lines):
        with located(f"line {number}"):
            if count == MAX_NODES:
                raise InputError(f"more rows than the limit of {MAX_NODES:,}; use a smaller instance")
            values = [whole(value) for value in parse_numbers(line)]
        yield number, values


def counted(things: str, value: float, most: int) -> int:
    """`value`, which must be a number of `things` from 1 to `most`."""
    if not isinstance(value, int) or not 1 <= value <= most:
        raise InputError(f"the number of {things} is {quoted(value)}; give 1 to {most:,}")
    return value


def starts_with_number(line: str) -> bool:
    """Whether `line` is data, and not a keyword or a title."""
    return _NUMBER.match(line) is not None


def parse_numbers(line: str) -> list[float]:
    """The numbers on a line, which spaces or tabs separate.

    >>> parse_numbers("1\\t2.5  -3e2")
    [1.0, 2.5, -300.0]
    """
    words = line.split()
    if not _NOT_IN_A_NUMBER.search(line):
        with suppress(ValueError):
            return list(map(float, words))
    odd = next(word for word in words if not _NUMBER.fullmatch(word))
    raise InputError(f"{quoted(odd)} is not a number; write numbers like 12.5, with spaces between them")
