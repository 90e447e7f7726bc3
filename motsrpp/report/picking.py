"""What the page needs to write a command that selects exactly one plan. See assets/front/command.js."""

import os
import shlex
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from motsrpp.formats.fields import Record
from motsrpp.formats.files import GZIP_MAGIC
from motsrpp.formats.stream.blocks import is_bare
from motsrpp.model.dominance import Mask, minimised, non_dominated
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN, TOLERANCE
from motsrpp.model.size_limits import MAX_NUMBER
from motsrpp.model.solution import Front
from motsrpp.model.travel import Floats

BY_FIGURES, WITH_SHIFT, BY_LINE = "012"
# The first two have no filter.
_STATED = ("net", "revenue", "cost", "risk", "profit", "latency", "changes", "vehicles", "duration")
SMALLEST_PLAIN = 1e-6  # JavaScript writes anything smaller with an exponent


class Source(NamedTuple):
    """Shell text for a stream: as an argument (empty for a pipe), and a command that gives its lines."""

    argument: str
    lines: str


class Origin(NamedTuple):
    """Where a front stands in its stream. Lines count from 1, leaving out blank ones."""

    source: Source
    instance_line: int
    first_line: int
    alone: bool = False  # the stream has no other block


def source_of(path: str) -> Source:
    """How to read `path` again. Stdin and named pipes cannot be, so the user pipes the stream in."""
    if path == "-" or path.startswith(("/dev/", "/proc/")) or not os.path.isfile(path):
        return Source("", "grep '{'")
    word = shell_word(f"./{path}" if path.startswith("-") else path)
    with open(path, "rb") as file:
        packed = file.read(2) == GZIP_MAGIC
    return Source(word, f"gzip -dc < {word} | grep '{{'" if packed else f"grep '{{' {word}")


def shell_word(text: str) -> str:
    r"""`text` as one word of a shell, with nothing in it that a terminal would obey when it is pasted.

    >>> print(shell_word("my day"), shell_word("a\nb"))
    'my day' $'a\012b'
    """
    if text.isprintable():
        return shlex.quote(text)
    escaped = (chr(byte) if bytes([byte]).isalnum() else f"\\{byte:03o}" for byte in os.fsencode(text))
    return f"$'{''.join(escaped)}'"


def with_origins(path: str, fronts: Iterable[Front]) -> Iterator[tuple[Front, Origin]]:
    """Each of `fronts`, which are all the blocks of the stream `path`, with its place there."""
    held = None  # a block is alone only if no other follows
    instance, instance_line, line = None, 0, 1
    for front in fronts:
        if held:
            yield held
        if front.instance is not instance:
            instance, instance_line, line = front.instance, line, line + 1
        held = (front, Origin(held[1].source if held else source_of(path), instance_line, line))
        line += 0 if is_bare(front) else len(front.solutions) + 1
    if held:
        yield held[0], held[1]._replace(alone=held[1].first_line == 2)


def stated_figures(instance: Instance) -> list[str]:
    """What a command says of a plan: the figure for --best, then those for filters."""
    is_usual = {"risk", "vehicles", "net", "changes"}.isdisjoint(instance.objectives)
    first, *others = sorted(
        ("cost", "latency", "profit") if is_usual else instance.objectives, key=_STATED.index
    )
    return [first, *(name for name in others if name != "revenue")]


def picking_record(front: Front, origin: Origin) -> Record:
    """The source, the block's lines, and for each solution the simplest way that selects it alone."""
    ways = np.full(len(front.solutions), BY_LINE)
    if origin.alone and front.solutions:
        names = [*stated_figures(front.instance), "duration"]
        points = minimised(front.solutions, names)
        limits = points[:, 1:] * [SIGN[name] for name in names[1:]]
        writable = ((limits == 0) | ((limits >= SMALLEST_PLAIN) & (limits < MAX_NUMBER))).all(axis=1)
        ways[writable & _unrivalled(points)] = WITH_SHIFT
        ways[writable & _unrivalled(points[:, :-1])] = BY_FIGURES
    closing = origin.first_line + len(front.solutions)
    lines = {"instance": origin.instance_line, "first": origin.first_line, "front": closing}
    return {"source": origin.source._asdict(), "lines": lines, "ways": "".join(ways)}


def _unrivalled(points: Floats) -> Mask:
    """The rows that no other matches or beats in every column, given the filters' tolerance."""
    ranks = np.column_stack([_ranks(column) for column in points.T])
    _, group, sizes = np.unique(ranks, axis=0, return_inverse=True, return_counts=True)
    return non_dominated(ranks) & (sizes[group.ravel()] == 1)


def _ranks(values: Floats) -> Floats:
    distinct, place = np.unique(values, return_inverse=True)
    apart = np.diff(distinct) > 2 * TOLERANCE * np.abs(distinct[1:])
    return np.concatenate(([0.0], np.cumsum(apart)))[place]
