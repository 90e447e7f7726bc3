"""The flags of tsrpp-export --format ics, and what they describe."""

from __future__ import annotations

import os
from argparse import ArgumentTypeError, Namespace
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser
from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.files import read_bytes
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.formats.exports.ics import Calendar
    from motsrpp.model.evaluate import Evaluation
    from motsrpp.model.instance import Instance

MAX_CALENDAR_BYTES = 16 * 2**20
_DAYS_AHEAD = {"today": 0, "tomorrow": 1}


def add_calendar_flags(parser: Parser) -> None:
    """Add --date, --timezone, --calendar and --replaces."""
    add = parser.add_argument_group("calendar (ics)").add_argument
    add(
        "--date",
        type=_date,
        help="the day of a plan without dates: YYYY-MM-DD, today or tomorrow "
        "(default: today, or the later day of --replaces)",
    )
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
        help="an earlier ics file of the same days; the visits dropped since are cancelled (default: none)",
    )


def calendar_of(instance: Instance, args: Namespace) -> Calendar:
    """The calendar that the flags describe."""
    from motsrpp.formats.exports.calendar_day import CalendarDay
    from motsrpp.formats.exports.event_ids import EventIds
    from motsrpp.formats.exports.ics import PRODUCT, Calendar, by_day
    from motsrpp.formats.exports.ics_syntax import read_events

    if instance.start is None:
        raise InputError("ics needs clock times; give tsrpp-gen a --start")
    now, earlier = _now(), {}
    ids = EventIds(instance, os.fsencode(args.calendar or "").decode(errors="replace"))
    if args.replaces is not None:
        data = read_bytes(args.replaces, MAX_CALENDAR_BYTES)
        with located(args.replaces):
            earlier = by_day(instance, read_events(data, PRODUCT), ids, args.timezone)
    dates = _dates(instance, args.date, now.astimezone(args.timezone).date(), sorted(earlier))
    if earlier and earlier.keys().isdisjoint(dates):
        cure = "give the file of the same day" + ("" if instance.dates else f", or --date {min(earlier)}")
        raise InputError(
            f"{args.replaces} is for {_span(sorted(earlier))}, and this plan for {_span(dates)}; {cure}"
        )
    for day, events in earlier.items():
        ids.keep(day, events)
    if later := sorted(day for day in earlier if day > dates[0] and day not in dates):
        say(f"warning: {args.replaces} also has {listed(later, 5)}, which this plan leaves as it is")
    return Calendar(
        ids, {day: CalendarDay(day, args.timezone, instance.start) for day in dates}, now, earlier
    )


def across_clock_changes(instance: Instance, found: Evaluation, calendar: Calendar) -> Evaluation:
    """`found`, with those routes timed again during which the clock is put forward or back."""
    from motsrpp.model.evaluate import evaluate

    schedules, broken = list(found.schedules), []
    for index, (route, who) in enumerate(zip(found.solution.routes, found.solution.technicians, strict=True)):
        day = calendar.day_of(instance, who)
        if day.changes_within(schedules[index].finish):
            again = evaluate(day.steady(instance), [route], [who])
            schedules[index] = again.schedules[0]
            broken += [
                one for one in again.violations if one.rule != "required" and one not in found.violations
            ]
    if broken:
        faults = listed((one.text for one in broken), 3)
        say(f"warning: {instance.name}: as the clock changes, the plan {faults}")
    return found._replace(schedules=tuple(schedules))


def _dates(instance: Instance, asked: date | str | None, today: date, earlier: list[date]) -> list[date]:
    day = today + timedelta(_DAYS_AHEAD[asked]) if isinstance(asked, str) else asked
    if instance.dates:
        if day not in (None, instance.dates[0]):
            raise InputError(f"--date is {day}, but the plan is for {_span(instance.dates)}; remove --date")
        return list(instance.dates)
    # Yesterday's file is more likely a slip than a sign that the plan is for yesterday.
    return [day or (earlier[0] if len(earlier) == 1 and earlier[0] > today else today)]


def _span(dates: Sequence[date]) -> str:
    return f"{dates[0]} to {dates[-1]}" if len(dates) > 1 else str(dates[0])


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
