"""The flags of tsrpp-gen that describe a working day and its job list."""

import argparse
import datetime
import re
import time

from motsrpp.cli.flags.reading import add_reading_flags
from motsrpp.errors import InputError, quoted
from motsrpp.flag_values import flag_value, integer, number
from motsrpp.formats.jobs.defaults import DETOUR, KM_IN, MINUTES_IN, SPEED
from motsrpp.formats.times import parse_clock, parse_clock_range, parse_duration
from motsrpp.model.size_limits import MAX_DAYS


def add_day_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `read_day` and `apply_day_flags` read."""
    # Before Python 3.14, argparse takes the value in --depot -33.9,18.4 for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    _add_rules(parser.add_argument_group("the working day"))
    _add_dates(parser.add_argument_group("dates"))
    _add_choice(parser.add_argument_group("choosing jobs"))
    add_reading_flags(parser)
    _add_travel(parser.add_argument_group("travel"))


def _add_rules(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--depot",
        metavar="LAT,LON",
        help="where the day starts; also X,Y or a row's id (default: the row with id depot)",
    )
    add("--end", metavar="LAT,LON", help="where the day ends; also X,Y or a row's id (default: the depot)")
    add(
        "--start",
        metavar="TIME",
        type=flag_value(parse_start),
        help="when the day starts, such as 08:00, or now; windows and --break need it (default: no clock)",
    )
    add(
        "--finish",
        metavar="TIME",
        type=flag_value(parse_clock),
        help="the time by which everyone is back, such as 17:30 (default: no limit)",
    )
    add(
        "--flexible-start",
        action="store_true",
        help="let each route set out when it suits, between the start and the finish; "
        "the shift counts from then (default: set out at the start)",
    )
    add(
        "--shift",
        metavar="LENGTH",
        type=flag_value(parse_shift),
        help="the longest day, such as 8h or 7h30; a bare number is minutes (default: no limit)",
    )
    add(
        "--break",
        dest="rest",
        metavar="LENGTH@FROM-TO",
        type=flag_value(parse_break),
        action="append",
        help="a break that starts within a span, such as 30m@12:00-14:00 (default: none)",
    )
    add(
        "--best-effort",
        action="store_true",
        help="when the required jobs cannot all be served, serve as many as possible (default: exit 1)",
    )


def _add_dates(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--date",
        type=flag_value(parse_date),
        help="the plan's day: YYYY-MM-DD, "
        "today or tomorrow. Jobs of other days are set aside (default: no date)",
    )
    add(
        "--days",
        metavar="N",
        type=integer(1, MAX_DAYS),
        help="plan N workdays together, from --date or today (default: 1)",
    )
    add(
        "--workdays",
        metavar="DAYS",
        type=flag_value(_parse_workdays),
        help="the days of the week that --days counts, such as mon-sat or mon,wed,fri (default: mon-fri)",
    )
    add(
        "--max-age",
        metavar="DAYS",
        type=flag_value(parse_age),
        help="a job is due this long after it was logged or first seen, such as 5d or 2w (default: never)",
    )


def _add_choice(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--require",
        metavar="ID,...",
        action="append",
        help="these jobs must be served; repeatable (default: none)",
    )
    add(
        "--where",
        metavar="COLUMN=A,B",
        action="append",
        help="keep the rows with one of these values, or with != those without; "
        "repeatable (default: all rows)",
    )
    add(
        "--carry",
        metavar="FILE",
        action="append",
        help="add the jobs of a second list, such as yesterday's unserved; "
        "today's row wins on the same id (default: none)",
    )
    add("--skip", metavar="ID,...", action="append", help="leave these jobs out; repeatable (default: none)")
    add(
        "--area",
        metavar="FILE",
        action="append",
        help="set aside jobs outside these GeoJSON polygons; repeatable (default: no bounds)",
    )
    add(
        "--avoid",
        metavar="FILE",
        action="append",
        help="set aside jobs inside these GeoJSON polygons; repeatable (default: none)",
    )


def _add_travel(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--detour",
        metavar="FACTOR",
        type=number(1, 1000),
        help=f"road distance over straight-line distance (default: {DETOUR:g} with lat and lon, else 1)",
    )
    add(
        "--speed",
        metavar="KM/H",
        type=number(0.001, 1e6),
        help=f"average speed (default: {SPEED:g} with lat and lon, else time equals distance)",
    )
    add(
        "--distances",
        metavar="FILE",
        help="a matrix of km from row to column, labelled by id or with the depot first (default: estimated)",
    )
    add(
        "--durations",
        metavar="FILE",
        help="a matrix of minutes, laid out likewise (default: distance at --speed)",
    )
    add("--distance-unit", choices=tuple(KM_IN), help="of --distances (default: what the file says, else km)")
    add(
        "--duration-unit",
        choices=tuple(MINUTES_IN),
        help="of --durations (default: what the file says, else min)",
    )
    add(
        "--xy-unit",
        choices=("m", "km"),
        help="of x and y, which are then driven as lat and lon are (default: none)",
    )


def parse_date(text: str) -> datetime.date:
    """A day of the calendar; "today" and "tomorrow" are this machine's."""
    if (ahead := {"today": 0, "tomorrow": 1}.get(text.strip().lower())) is not None:
        return datetime.date.today() + datetime.timedelta(days=ahead)
    try:
        return datetime.date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(f"{quoted(text)} is not a date; write YYYY-MM-DD, today or tomorrow") from None


def parse_age(text: str) -> int:
    """A number of days.

    >>> parse_age("5d"), parse_age("2 weeks"), parse_age("3")
    (5, 14, 3)
    """
    if not (age := re.fullmatch(r"(\d{1,4}) ?(d|days?|(w|weeks?))?", text.strip().lower())):
        raise InputError(f"{quoted(text)} is not a number of days; write it as 5d or 2w")
    return int(age[1]) * (7 if age[3] else 1)


def _parse_workdays(text: str) -> tuple[int, ...]:
    from motsrpp.formats.jobs.cells.dates import parse_weekdays

    return parse_weekdays(text)


def parse_start(text: str) -> float:
    """A clock time; "now" is this machine's, to the minute."""
    return parse_clock(time.strftime("%H:%M") if text.strip().lower() == "now" else text)


def parse_shift(text: str) -> float:
    """A length of time above 0."""
    if not (length := parse_duration(text)):
        raise InputError(f"{quoted(text)} is no time at all; give a length such as 8h or 30m")
    return length


def parse_break(text: str) -> tuple[float, float, float]:
    """A break's length, and its earliest and latest start.

    >>> parse_break("30m@12:00-14:00"), parse_break("1h@13:00")
    ((30.0, 720.0, 840.0), (60.0, 780.0, 780.0))
    """
    length, _, span = text.partition("@")
    if not span:
        raise InputError(f"{quoted(text)} does not say when; write it as 30m@12:00-14:00")
    earliest, latest = parse_clock_range(span) if re.search("[-–—]|to", span) else [parse_clock(span)] * 2
    return parse_shift(length), earliest, latest
