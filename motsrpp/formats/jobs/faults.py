"""Reporting every bad row at once."""

from collections.abc import Sequence
from typing import NamedTuple

from motsrpp.errors import InputError, listed

MAX_LINES = 200
TOO_MANY_CELLS = "more cells than the header has; quote text that holds the separator"


class Origin(NamedTuple):
    """Where a job was written. A place that a flag gave has only the flag's name, as `file`."""

    file: str
    unit: str = ""
    number: int = 0


class Fault(NamedTuple):
    """What is wrong with the row of the job `id`, with the cure."""

    origin: Origin
    id: str
    text: str


class BadRows(InputError):
    """`lines` has one line for each fault; rows with the same fault share a line."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        alike: dict[tuple[str, str, str], list[int]] = {}
        for origin, _, text in sorted(faults, key=lambda fault: fault.origin):
            alike.setdefault((origin.file, origin.unit, text), []).append(origin.number)
        self.lines = [
            f"{file}: {unit}{'s' * (len(numbers) > 1)} {listed(numbers, MAX_LINES)}: {text}"
            if unit
            else f"{file}: {text}"
            for (file, unit, text), numbers in alike.items()
        ]
        if len(self.lines) > MAX_LINES:
            more = len(self.lines) - MAX_LINES
            self.lines[MAX_LINES:] = [f"and {more:,} more faults; correct those above and run again"]
        super().__init__("\n".join(self.lines))
