"""The flags of tsrpp-gen that describe a working day and its job list."""

import argparse
import re
import time

from motsrpp.errors import InputError, quoted
from motsrpp.flag_values import flag_value, number
from motsrpp.formats.jobs.columns.names import FIELDS
from motsrpp.formats.jobs.defaults import DETOUR, SPEED
from motsrpp.formats.times import parse_clock, parse_clock_range, parse_duration


def add_day_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `read_day` and `apply_day_flags` read."""
    # Before Python 3.14, argparse takes the value in --depot -33.9,18.4 for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    _add_rules(parser.add_argument_group("the working day"))
    _add_reading(parser.add_argument_group("reading a job list"))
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


def _add_reading(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add(
        "--column",
        metavar="FIELD=NAME",
        type=flag_value(parse_column),
        action="append",
        help=f"read FIELD from the column NAME, or with no NAME from none; repeatable. "
        f"Fields: {', '.join(FIELDS)} (default: by the header)",
    )
    add(
        "--carry",
        metavar="FILE",
        action="append",
        help="add the jobs of a second list, such as yesterday's unserved; "
        "today's row wins on the same id (default: none)",
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet (default: the one that holds jobs)")
    add(
        "--encoding",
        metavar="NAME",
        help="the encoding of a file that marks none, such as cp1251 (default: UTF-8, else Windows-1252)",
    )
    add(
        "--decimal",
        choices=("point", "comma"),
        help="the decimal mark, for numbers such as 1,234 (default: what the other numbers show)",
    )
    add(
        "--accept-far",
        action="store_true",
        help="accept places far from all the others (default: refuse them as mistakes)",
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


def parse_column(text: str) -> tuple[str, str]:
    """A field, and the name of its column."""
    field, equals, name = (part.strip() for part in text.partition("="))
    if not equals or field.lower() not in FIELDS:
        raise InputError(f"{quoted(text)} is not FIELD=NAME with one of the fields {', '.join(FIELDS)}")
    return field.lower(), name
