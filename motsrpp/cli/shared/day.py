"""The part of tsrpp-gen that reads job lists and applies the rules of a working day."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from motsrpp.cli.flags.day import add_day_flags
from motsrpp.cli.flags.reading import READING_FLAGS, reading_options
from motsrpp.errors import InputError
from motsrpp.formats.jobs.tables.detect import is_job_list
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.formats.jobs.options import DayOptions, Warn
    from motsrpp.model.instance import Instance

__all__ = [
    "Warnings",
    "a_line_for_each_bad_row",
    "add_day_flags",
    "apply_day_flags",
    "explain_day",
    "is_job_list",
    "read_day",
]

_FOR_ANY_LIST = ("encoding", "decimal", "ignore", "date_order")
_FOR_JOB_LISTS = (
    *("depot", "end", "carry", "where", "max_age", "detour", "distances", "durations"),
    *("distance_unit", "duration_unit", "xy_unit"),
    *(name for name in READING_FLAGS if name not in _FOR_ANY_LIST),
)


class Warnings:
    """Says each warning, and counts them for --strict."""

    def __init__(self) -> None:
        self.count = 0

    def __call__(self, message: str) -> None:
        self.count += 1
        say(f"warning: {message}")

    def refuse_any(self) -> None:
        """Fail if there has been a warning."""
        if self.count:
            what = "the warning" if self.count == 1 else f"the {self.count} warnings"
            raise InputError(
                f"--strict: nothing is written because of {what} above; follow the advice, or drop --strict"
            )


def read_day(name: str, data: bytes, args: Namespace, warn: Warn | None = None) -> Instance:
    """The instance of a job list, with every day flag applied. Each bad row gets a line on stderr."""
    from motsrpp.formats.jobs.day import parse_day

    options = _options(args, warn)
    if sys.stderr.isatty():
        options = replace(options, inform=say)
    with a_line_for_each_bad_row():
        return parse_day("stdin" if name == "-" else name, data, options)


def explain_day(name: str, data: bytes, args: Namespace, warn: Warn, write: Callable[[str], object]) -> None:
    """Write how a job list is understood. Its bad rows are then refused as ever."""
    from motsrpp.formats.jobs.explain import explanation
    from motsrpp.formats.jobs.faults import BadRows

    with a_line_for_each_bad_row():
        text, faults = explanation(name, data, _options(args, warn))
        write(text)
        if faults:
            raise BadRows(faults)


def apply_day_flags(instance: Instance, args: Namespace, warn: Warn | None = None) -> Instance:
    """A benchmark instance under the flags that can apply to it; the others are refused."""
    from motsrpp.formats.jobs.rules import apply_rules

    has_lists = isinstance(args.technicians, str) or args.variance
    idle = _FOR_JOB_LISTS if has_lists else (*_FOR_JOB_LISTS, *_FOR_ANY_LIST)
    values = {name: getattr(args, name) for name in idle}
    if given := [
        f"--{name.replace('_', '-')}"
        for name, value in values.items()
        if value or (value == 0 and value is not False)
    ]:
        raise InputError(f"{instance.name} is not a job list; drop {' and '.join(given)}")
    with a_line_for_each_bad_row():
        return apply_rules(instance, _options(args, warn))


@contextmanager
def a_line_for_each_bad_row() -> Iterator[None]:
    """Say each fault of a list that is refused inside."""
    from motsrpp.formats.jobs.faults import BadRows

    try:
        yield
    except BadRows as error:
        for line in error.lines[:-1]:
            say(line)
        raise InputError(error.lines[-1]) from None


def _options(args: Namespace, warn: Warn | None) -> DayOptions:
    from motsrpp.formats.jobs.options import DayOptions
    from motsrpp.model.team import Break

    given = {field.name: getattr(args, field.name, None) for field in fields(DayOptions)}
    rest = _only(args.rest, "--break")
    given |= reading_options(args) | {
        "rest": rest and Break(*rest),
        "carry": _only(args.carry, "--carry"),
        "for_risk": "risk" in (args.objectives or ()),
        "warn": warn or Warnings(),
    }
    return DayOptions(**{name: value for name, value in given.items() if value is not None})


def _only(values: list[Any] | None, flag: str) -> Any:
    """The value of a flag that people expect to repeat, so that none is dropped in silence."""
    if values and len(values) > 1:
        raise InputError(f"{flag} is given {len(values)} times; a day takes one")
    return values[0] if values else None
