"""The flags of tsrpp-export --format ics, and what they describe."""

from __future__ import annotations

import os
from argparse import ArgumentTypeError, Namespace
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser
from motsrpp.errors import InputError, located, quoted
from motsrpp.formats.files import read_bytes

if TYPE_CHECKING:
    from motsrpp.formats.exports.ics import Calendar
    from motsrpp.model.instance import Instance

MAX_CALENDAR_BYTES = 16 * 2**20
_DAYS_AHEAD = {"today": 0, "tomorrow": 1}


def add_calendar_flags(parser: Parser) -> None:
    """Add --date, --timezone, --calendar and --replaces."""
    add = parser.add_argument_group("calendar (ics)").add_argument
    add("--date", type=_date, help="the plan's day: YYYY-MM-DD, today or tomorrow (default: today)")
    add(
        "--timezone",
        metavar="ZONE",
        type=_zone,
        help="the zone of the plan's clock times, such as Europe/Madrid (default: this computer's)",
    )
    add("--calendar", metavar="NAME", help="keeps apart job lists that share ids and a date (default: none)")
    add(
        "--replaces",
        metavar="FILE",
        help="the day's earlier ics file; the visits dropped since are cancelled (default: none)",
    )


def calendar_of(instance: Instance, args: Namespace) -> Calendar:
    """The calendar that the flags describe."""
    from motsrpp.formats.exports.calendar_day import CalendarDay
    from motsrpp.formats.exports.ics import PRODUCT, Calendar
    from motsrpp.formats.exports.ics_syntax import read_events

    if instance.start is None:
        raise InputError("ics needs clock times; give tsrpp-gen a --start")
    now, day = _now(), args.date or "today"
    if isinstance(day, str):
        day = now.astimezone(args.timezone).date() + timedelta(days=_DAYS_AHEAD[day])
    earlier = []
    if args.replaces is not None:
        data = read_bytes(args.replaces, MAX_CALENDAR_BYTES)
        with located(args.replaces):
            earlier = read_events(data, PRODUCT)
    name = os.fsencode(args.calendar or "").decode(errors="replace")
    return Calendar(name, CalendarDay(day, args.timezone, instance.start), now, earlier)


def _now() -> datetime:
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(f"SOURCE_DATE_EPOCH is {quoted(fixed)}; give seconds since 1970") from None


def _date(text: str) -> date | str:
    try:
        return text if text in _DAYS_AHEAD else date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{quoted(text)} is not a date; write YYYY-MM-DD") from None


def _zone(text: str) -> tzinfo:
    import difflib
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        zones = {zone.lower(): zone for zone in zoneinfo.available_timezones()}
        cities = {lower.rpartition("/")[2]: zone for lower, zone in sorted(zones.items())}
        near = difflib.get_close_matches(text.lower(), zones | cities, 1)
        example = (zones | cities)[near[0]] if near else "Europe/Madrid"
        raise ArgumentTypeError(f"{quoted(text)} is not a time zone; give one such as {example}") from None
