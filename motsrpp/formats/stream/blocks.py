"""The stream that joins the commands: one JSON object a line. See docs/stream.md."""

from collections.abc import Iterator
from itertools import count
from typing import BinaryIO

import orjson

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import NUMBER, Record, field
from motsrpp.formats.files import display_name, opened, read_line
from motsrpp.formats.stream.instance_record import instance_record, parse_instance
from motsrpp.formats.stream.line import parse_line
from motsrpp.formats.stream.solution_record import parse_solution, solution_record
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.size_limits import MAX_INPUT_BYTES
from motsrpp.model.solution import Front, Solution

MAX_FRONT_SOLUTIONS = 1_000_000


def read_stream(path: str) -> Iterator[Front]:
    """Each block of the file `path` ("-" is stdin), as it arrives.

    An instance line that no front follows gives a Front with no solutions, label or stages.
    """
    name = display_name(path)
    reader = _BlockReader()
    with opened(path) as file:
        for number in count(1):
            if not (line := read_line(file, MAX_INPUT_BYTES)):
                break
            try:
                _check_length(len(line))
                front = None if line.isspace() else reader.take(parse_line(line))
            except InputError as error:
                raise InputError(f"{name}: line {number}: {error}") from None
            except RecursionError:  # from quoting a value in a message
                raise InputError(f"{name}: line {number}: nested too deeply; give plain values") from None
            del line  # it may be larger than all that is made from it
            if front:
                yield front
    if reader.instance is None:
        raise InputError(
            f"{name}: the input is empty; see the earlier stage's message, or start with tsrpp-gen"
        )
    if reader.solutions:
        raise InputError(f"{name}: cut off: the last solutions have no closing front line; rerun their stage")
    if not reader.closed:
        yield Front(reader.instance)


def is_bare(front: Front) -> bool:
    """Whether `front` stands for an instance line alone, as tsrpp-gen writes it."""
    return not (front.solutions or front.label or front.stages)


def write_block(file: BinaryIO, front: Front) -> None:
    """Write and flush one block. What can fail to encode is encoded first, so that no part is left."""
    opening = instance_line(front.instance)
    closing = (
        b"" if is_bare(front) else encode({"type": "front", "label": front.label, "stages": front.stages})
    )
    file.write(opening)
    file.writelines(encode(solution_record(front.instance, solution)) for solution in front.solutions)
    file.write(closing)
    file.flush()


def instance_line(instance: Instance) -> bytes:
    """The line of `instance`, unless it is too long for the next stage."""
    subject = f"{instance.name}: its line would be "
    # A column's name is written again for every job, so a small list can make a huge line.
    cells = (cell for site in instance.all_sites for cell in site.extra.items())
    _check_length(sum(len(column) + len(text) for column, text in cells), subject)
    line = encode(instance_record(instance))
    _check_length(len(line), subject)
    return line


def encode(record: Record) -> bytes:
    """One line of JSON."""
    try:
        return orjson.dumps(record, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE)
    except orjson.JSONEncodeError as error:
        raise InputError(f"cannot write JSON: {error}; use UTF-8 in names, and shorter numbers") from None


def _check_length(size: int, subject: str = "") -> None:
    if size > MAX_INPUT_BYTES:
        raise InputError(
            f"{subject}longer than the limit of {MAX_INPUT_BYTES >> 20} MiB; "
            "use fewer nodes, columns or decimals"
        )


class _BlockReader:
    """Gathers records into fronts."""

    def __init__(self) -> None:
        self.instance: Instance | None = None
        self.solutions: list[Solution] = []
        self.closed = False  # a front line has followed the current instance

    def take(self, record: Record) -> Front | None:
        """Take the next record; give the block that it completes, if any."""
        kind = field(record, "type", str)
        if kind == "instance":
            return self._open(record)
        if kind not in ("solution", "front"):
            raise InputError(
                f"unknown type {quoted(kind)}; a stream holds instance, solution and front lines"
            )
        if self.instance is None:
            raise InputError(f"a {kind} line comes before any instance; keep the instance line")
        if kind == "solution":
            if len(self.solutions) == MAX_FRONT_SOLUTIONS:
                raise InputError(f"the limit for a front is {MAX_FRONT_SOLUTIONS:,} solutions; split it")
            self.solutions.append(parse_solution(self.instance, record))
            return None
        front = Front(self.instance, tuple(self.solutions), field(record, "label", str), _stages(record))
        self.solutions, self.closed = [], True
        return front

    def _open(self, record: Record) -> Front | None:
        if self.solutions:
            raise InputError("cut off: the solutions above have no closing front line; rerun their stage")
        bare = Front(self.instance) if self.instance and not self.closed else None
        self.instance, self.closed = parse_instance(record), False
        return bare


def _stages(record: Record) -> tuple[Record, ...]:
    stages = field(record, "stages", list, [])
    for stage in stages:
        if type(stage) is not dict:
            raise InputError(f'"stages" holds {quoted(stage)}; give objects')
        check_number("seconds", field(stage, "seconds", NUMBER, 0))
    return tuple(stages)
