"""Lengths of time and clock times, as people write them. Both are minutes."""

import datetime
import re

from motsrpp.errors import InputError, quoted
from motsrpp.model.units import clock_text as clock_text
from motsrpp.model.units import duration_text as duration_text

_AMOUNT = r"\d{1,12}(?:\.\d*)?|\.\d+"
_WITH_UNITS = re.compile(
    rf"(?:(?P<hours>{_AMOUNT}) ?(?:h|hrs?|hours?) ?)?(?:(?P<minutes>{_AMOUNT}) ?(?:m|mins?|minutes?)?)?"
)
_CLOCK = re.compile(
    r"(?P<hour>\d{1,3})(?:(?P<mark>[:.h])(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|(?P<word>uhr)|h|hrs?)?(?: ?\+(?P<days>\d)d)?"
)
_FOUR_DIGITS = re.compile(r"(0\d)([0-5]\d)")
_RANGE = re.compile(r" ?(?:[-–—]|\bto\b) ?")
DAY = 24 * 60
_WITH_COLONS = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")


def parse_duration(text: str) -> float:
    """Minutes from a bare number, hours and minutes with units, or h:mm.

    >>> [parse_duration(text) for text in ("45", "1h30", "0:45", "1.5 h", "30m")]
    [45.0, 90.0, 45.0, 90.0, 30.0]
    """
    cleaned = text.strip().lower()
    if match := _WITH_COLONS.fullmatch(cleaned):
        return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60
    if cleaned and (match := _WITH_UNITS.fullmatch(cleaned)):
        return float(match["hours"] or 0) * 60 + float(match["minutes"] or 0)
    raise InputError(f"{quoted(text)} is not a length of time; write minutes, 1h30 or 0:45")


def parse_clock(text: str) -> float:
    """Minutes after midnight. Hours may pass 24. 9.30 and 930 have two readings, and are refused.

    >>> [parse_clock(text) for text in ("08:00", "2:30 PM", "12am", "9", "9h30", "25:00", "01:00+1d")]
    [480.0, 870.0, 0.0, 540.0, 570.0, 1500.0, 1500.0]
    """
    cleaned = " ".join(text.lower().split())
    cleaned = "12:00" if cleaned == "noon" else cleaned
    if digits := _FOUR_DIGITS.fullmatch(cleaned):
        cleaned = ":".join(digits.groups())
    match = _CLOCK.fullmatch(cleaned)
    if not match or not _has_one_reading(match):
        raise InputError(f"{quoted(text)} is not a clear clock time; write it as 14:30 or 2:30 PM")
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    minutes = hour * 60 + int(match["minute"] or 0) + float(match["second"] or 0) / 60
    return int(match["days"] or 0) * DAY + minutes


def _has_one_reading(clock: re.Match[str]) -> bool:
    if clock["half"]:
        return 1 <= int(clock["hour"]) <= 12
    if clock["mark"] == "." and clock["minute"] != "00" and not clock["word"]:
        return False
    return clock["mark"] == ":" or int(clock["hour"]) <= 24


def parse_clock_range(text: str) -> tuple[float, float]:
    """The two ends of a span of the clock.

    >>> parse_clock_range("12:00-14:00"), parse_clock_range("2 to 4 pm"), parse_clock_range("11-1pm")
    ((720.0, 840.0), (840.0, 960.0), (660.0, 780.0))
    """
    ends = _RANGE.split(text.strip().lower())
    if len(ends) != 2:
        raise InputError(f"{quoted(text)} is not a span of time; write it as 12:00-14:00")
    first, last = map(parse_clock, ends)
    shares_pm = "p" in ends[1] and not re.search("^0|[ap]", ends[0])
    if shares_pm and first + DAY / 2 <= last:
        first += DAY / 2
    if last < first and first >= 16 * 60 and last < 12 * 60:  # a night
        last += DAY
    if last < first:
        raise InputError(
            f"{quoted(text)} ends before it begins; write 14:00 for 2 PM, 26:00 for 2 AM next day"
        )
    return first, last


def zone_called(name: str) -> datetime.tzinfo:
    """A time zone, such as Europe/Madrid."""
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"{quoted(name)} is not a time zone; give one such as Europe/Madrid") from None
