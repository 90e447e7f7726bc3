"""The flags that say how the columns and cells of a job list are read."""

import argparse
from typing import Any

from motsrpp.errors import InputError, quoted
from motsrpp.flag_values import flag_value, number
from motsrpp.formats.jobs.defaults import AFTERNOON, FIELDS, LEEWAY, MINUTES_IN, MORNING
from motsrpp.formats.times import clock_text, parse_clock_range, parse_duration

READING_FLAGS = (
    *(
        "column",
        "ignore",
        "service",
        "profit",
        "service_unit",
        "am",
        "pm",
        "leeway",
        "date_order",
        "timezone",
    ),
    *("set_aside_unplaced", "sheet", "encoding", "decimal", "accept_far"),
)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `reading_options` reads."""
    add = parser.add_argument_group("reading a job list").add_argument
    add(
        "--column",
        metavar="FIELD=NAME",
        type=flag_value(parse_column),
        action="append",
        help=f"read FIELD from the column NAME, or with no NAME from none; repeatable. "
        f"Fields: {', '.join(FIELDS)} (default: by the header)",
    )
    add(
        "--ignore",
        metavar="COLUMN",
        action="append",
        help="neither read this column nor warn of it; repeatable (default: none)",
    )
    add(
        "--service",
        metavar="LENGTH",
        type=flag_value(parse_duration),
        help="the service time of a job that has none, such as 45m (default: 0)",
    )
    add(
        "--profit",
        metavar="N",
        type=number(),
        help="the profit of a job that has none (default: 1 without a column)",
    )
    add(
        "--service-unit",
        choices=tuple(MINUTES_IN),
        help="of service times that are bare numbers (default: what the header says, else min)",
    )
    for name, hours in (("am", MORNING), ("pm", AFTERNOON)):
        add(
            f"--{name}",
            metavar="FROM-TO",
            type=flag_value(parse_clock_range),
            help=f"what a window of {name.upper()} means (default: {'-'.join(map(clock_text, hours))})",
        )
    add(
        "--leeway",
        metavar="LENGTH",
        type=flag_value(parse_duration),
        help=f"how long after a single time, such as 10:00, the visit may start (default: {LEEWAY}m)",
    )
    add(
        "--date-order",
        choices=("dmy", "mdy"),
        help="of dates such as 01/02/2027 (default: what the other dates show)",
    )
    add(
        "--timezone",
        metavar="ZONE",
        help="turn times that name a zone into this one's (default: take them as written)",
    )
    add(
        "--set-aside-unplaced",
        action="store_true",
        help="set aside the jobs without coordinates, to be listed and carried over (default: refuse them)",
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


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The flags that were given, as fields of DayOptions."""
    given = {name: value for name in READING_FLAGS if (value := getattr(args, name)) is not None}
    return given | {"column": dict(args.column or ())}


def parse_column(text: str) -> tuple[str, str]:
    """A field, and the name of its column."""
    field, equals, name = (part.strip() for part in text.partition("="))
    if not equals or field.lower() not in FIELDS:
        raise InputError(f"{quoted(text)} is not FIELD=NAME with one of the fields {', '.join(FIELDS)}")
    return field.lower(), name
