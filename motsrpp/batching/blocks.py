"""Cuts streams into blocks without judging them, so that a damaged block spoils no other."""

import codecs
import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from io import BufferedIOBase
from itertools import islice
from typing import Any

import orjson

from motsrpp.errors import InputError
from motsrpp.formats.files import display_name, opened, read_line
from motsrpp.formats.terminal.messages import hint_if_waiting
from motsrpp.model.size_limits import MAX_INPUT_BYTES

# How our own commands start a line. This spares parsing it, and still works if it is cut off.
_USUAL_START = re.compile(
    rb'\{"type": ?"(instance|solution|front)"(?:, ?"format": ?\d+, ?"name": ?("(?:[^"\\]|\\.){0,1000}"))?'
)


@dataclass
class Block:
    """An instance line and all its fronts, as they were read; or a `fault`, where there is nothing to run."""

    source: str
    line: int = 1
    name: str = ""
    fault: str = ""
    data: bytearray = field(default_factory=bytearray)
    digest: Any = field(default_factory=hashlib.sha256)  # of what matters in `data`

    @property
    def place(self) -> str:
        where = f"{self.source}, line {self.line}"
        return f"{self.name[:60]} ({where})" if self.name else where

    def add(self, line: bytes, kind: str) -> None:
        if self.fault or len(self.data) + len(line) > MAX_INPUT_BYTES:
            self.data.clear()
            self.fault = f"{self.place}: larger than the limit of {MAX_INPUT_BYTES >> 20} MiB; split it"
            return
        self.data += line
        if kind != "blank":
            self.digest.update(_untimed(line) if kind == "front" else line.strip())
            self.digest.update(b"\n")


def split_blocks(paths: Sequence[str]) -> Iterator[Block]:
    """Each block of `paths`, or of stdin."""
    for path in paths or ["-"]:
        hint_if_waiting(path)
        try:
            with opened(path) as file:
                yield from _blocks_of(file, display_name(path))
        except InputError as error:
            yield Block(display_name(path), fault=str(error))


def _blocks_of(file: BufferedIOBase, source: str) -> Iterator[Block]:
    block, previous = None, ""
    for number, line, kind, name in _labelled(file):
        if kind != "blank":
            # Where a block could end, an unreadable line is taken for the next one's instance line.
            if not block or kind == "instance" or (not kind and previous in ("instance", "front")):
                if block:
                    yield block
                block = Block(source, number, name)
            previous = kind
        if block:
            block.add(line, kind)
    if not block:
        raise InputError(f"{source}: the input is empty; see the earlier stage's message, or use tsrpp-gen")
    yield block


def _labelled(file: BufferedIOBase) -> Iterator[tuple[int, bytes, str, str]]:
    """Each line's number, text, type and name."""
    lines = ((number, line, *_glance(line)) for number, line in enumerate(_lines(file), 1))
    previous = ""
    for number, line, kind, name in lines:
        following = list(islice(lines, 1)) if previous == "instance" and not kind else []
        if following and following[0][2] in ("solution", "front"):
            kind = "solution"  # a damaged first one; its instance must not pass for one without a front
        for labelled in ((number, line, kind, name), *following):
            previous = labelled[2]
            yield labelled


def _lines(file: BufferedIOBase) -> Iterator[bytes]:
    """Of a line that is too long, only enough to show that it is."""
    while line := read_line(file, MAX_INPUT_BYTES):
        yield line.removeprefix(codecs.BOM_UTF8) if len(line) <= MAX_INPUT_BYTES else line
        while len(line) > MAX_INPUT_BYTES and not line.endswith(b"\n"):
            line = read_line(file, MAX_INPUT_BYTES)


def _glance(line: bytes) -> tuple[str, str]:
    """A line's type and its instance's name; each is empty if it cannot be told."""
    if not line or line.isspace():
        return "blank", ""
    start = _USUAL_START.match(line)
    kind = start[1].decode() if start else ""
    with suppress(orjson.JSONDecodeError):
        if start and start[2]:
            return kind, orjson.loads(start[2])
        if kind in ("", "instance") and len(line) <= MAX_INPUT_BYTES:
            match orjson.loads(line):
                case {"type": "instance", "name": str(name)}:
                    return "instance", name
                case {"type": "instance" | "solution" | "front" as known}:
                    return known, ""
    return kind, ""


def _untimed(line: bytes) -> bytes:
    """A front line without its stages' seconds, which differ each time that the same input is made."""
    try:
        record = orjson.loads(line)
        stages = [{**stage, "seconds": 0} for stage in record.get("stages", [])]
        return orjson.dumps(record | {"stages": stages})
    except (ValueError, TypeError):
        return line  # the first stage will say what is wrong with it
