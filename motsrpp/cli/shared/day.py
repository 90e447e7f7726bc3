"""The part of tsrpp-gen that reads job lists and applies the rules of a working day."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from motsrpp.cli.flags.day import add_day_flags
from motsrpp.errors import InputError
from motsrpp.formats.jobs.tables.detect import is_job_list
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.formats.jobs.options import DayOptions
    from motsrpp.model.instance import Instance

__all__ = ["add_day_flags", "apply_day_flags", "is_job_list", "read_day"]

_FOR_JOB_LISTS = (
    "depot",
    "end",
    "column",
    "carry",
    "sheet",
    "accept_far",
    "detour",
    "distances",
    "durations",
)
_FOR_ANY_LIST = ("encoding", "decimal")


def read_day(name: str, data: bytes, args: Namespace) -> Instance:
    """The instance of a job list, with every day flag applied. Each bad row gets a line on stderr."""
    from motsrpp.formats.jobs.day import parse_day

    with _a_line_for_each_bad_row():
        return parse_day("stdin" if name == "-" else name, data, _options(args))


def apply_day_flags(instance: Instance, args: Namespace) -> Instance:
    """A benchmark instance under the flags that can apply to it; the others are refused."""
    from motsrpp.formats.jobs.rules import apply_rules

    has_lists = isinstance(args.technicians, str) or args.variance
    idle = _FOR_JOB_LISTS if has_lists else (*_FOR_JOB_LISTS, *_FOR_ANY_LIST)
    if given := [f"--{name.replace('_', '-')}" for name in idle if getattr(args, name)]:
        raise InputError(f"{instance.name} is not a job list; drop {' and '.join(given)}")
    with _a_line_for_each_bad_row():
        return apply_rules(instance, _options(args))


@contextmanager
def _a_line_for_each_bad_row() -> Iterator[None]:
    from motsrpp.formats.jobs.faults import BadRows

    try:
        yield
    except BadRows as error:
        for line in error.lines[:-1]:
            say(line)
        raise InputError(error.lines[-1]) from None


def _options(args: Namespace) -> DayOptions:
    from motsrpp.formats.jobs.options import DayOptions
    from motsrpp.model.team import Break

    given = {field.name: getattr(args, field.name, None) for field in fields(DayOptions)}
    rest = _only(args.rest, "--break")
    given |= {
        "rest": rest and Break(*rest),
        "carry": _only(args.carry, "--carry"),
        "column": dict(args.column or ()),
        "warn": lambda message: say(f"warning: {message}"),
    }
    return DayOptions(**{name: value for name, value in given.items() if value is not None})


def _only(values: list[Any] | None, flag: str) -> Any:
    """The value of a flag that people expect to repeat, so that none is dropped in silence."""
    if values and len(values) > 1:
        raise InputError(f"{flag} is given {len(values)} times; a day takes one")
    return values[0] if values else None
