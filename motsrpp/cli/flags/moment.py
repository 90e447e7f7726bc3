"""The flags that tsrpp-replan and tsrpp-slots share: the picked plan, the time, and the tolerance."""

from __future__ import annotations

import datetime
import re
from argparse import Namespace
from itertools import islice
from typing import TYPE_CHECKING

from motsrpp.cli.flags.day import parse_date
from motsrpp.cli.shared.command import Parser
from motsrpp.errors import InputError, located, quoted
from motsrpp.flag_values import flag_value
from motsrpp.formats.files import display_name
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.times import clock_text, parse_clock, parse_duration

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front

_DATED = re.compile(r"(\d{4}-\d\d-\d\d|today|tomorrow)(?:[ Tt]+(.+))?")
_PRESENT = "now"


def add_plan_flags(parser: Parser, without_now: str | None) -> None:
    """The plan, --now, --date and --tolerance. --now is required unless `without_now` gives its default."""
    parser.add_argument("files", nargs="*", metavar="FILE", help="the picked plan (default: stdin)")
    parser.add_argument(
        "--now",
        metavar="TIME",
        required=without_now is None,
        type=flag_value(_parse_now),
        help="the time, such as 11:00, '2027-02-03 11:00', or now for this machine's "
        + ("(required)" if without_now is None else f"(default: {without_now})"),
    )
    parser.add_argument(
        "--date",
        metavar="DATE",
        type=flag_value(parse_date),
        help="the day of --now (default: that of the last re-plan, else the plan's first)",
    )
    parser.add_argument(
        "--tolerance",
        metavar="LENGTH",
        type=flag_value(parse_duration),
        help="how far a visit may move without a call to its customer (default: the plan's, at first 30m)",
    )


def read_plan(args: Namespace) -> Front:
    """The one block of the input, which must hold one plan."""
    from motsrpp.analysis.replanning.replan import check_is_picked
    from motsrpp.cli.shared.inputs import read_blocks

    plans = list(islice(read_blocks(args.files), 2))
    with located(", ".join(map(display_name, args.files or ["-"]))):
        if len(plans) > 1:
            raise InputError("there are several blocks where one is needed; give the one picked plan")
        check_is_picked(plans[0])
    return plans[0]


def moment_of(args: Namespace, instance: Instance) -> tuple[float | None, datetime.date | None]:
    """The clock time and the date that the flags give, if they do."""
    if args.now is None:
        return (0, args.date) if args.date else (None, None)
    clock, date = args.now
    if date and args.date and date != args.date:
        raise InputError(f"--now is on {date}, and --date is {args.date}; give one of them")
    date = date or args.date
    if clock is None:
        present = datetime.datetime.now()
        return present.hour * 60 + present.minute, date or (present.date() if instance.dates else None)
    if date is None and len(instance.dates) > 1:
        say(f"taking {clock_text(clock)} to be on {instance.dates[0]}; give --date for another day")
    return clock, date


def _parse_now(text: str) -> tuple[float | None, datetime.date | None]:
    if text.strip().lower() == _PRESENT:
        return None, None
    if not (dated := _DATED.fullmatch(text.strip())):
        return parse_clock(text), None
    if not dated[2]:
        raise InputError(f"{quoted(text)} has no time of day; write it as '{dated[1]} 11:00'")
    return parse_clock(dated[2]), parse_date(dated[1])
