"""The lines of an iCalendar file (RFC 5545)."""

import re
from collections.abc import Iterable
from datetime import date, datetime

from motsrpp.errors import InputError

DAY = "X-MOTSRPP-DAY"  # the date of the plan's day; a night shift's events may fall on the next
Event = dict[str, str]  # values as they are written, by property
LINE_BYTES = 75
# A calendar must have a component. With no event, it gets one that adds nothing to anyone's day.
_UTC_ZONE = (
    *(("BEGIN", "VTIMEZONE"), ("TZID", "UTC"), ("BEGIN", "STANDARD"), ("DTSTART", "19700101T000000")),
    *(("TZOFFSETFROM", "+0000"), ("TZOFFSETTO", "+0000"), ("END", "STANDARD"), ("END", "VTIMEZONE")),
)
_SPELT_OUT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def text_value(text: str) -> str:
    r"""A TEXT value. Control characters, which it cannot hold, are spelt out.

    >>> print(text_value("a,b;\r\nc\x1b"))
    a\,b\;\nc\\x1b
    """
    lines = re.sub("\r\n|[\r\u2028\u2029]", "\n", text)
    spelt = _SPELT_OUT.sub(lambda match: ascii(match[0])[1:-1], lines)
    return re.sub(r"[\\;,]", r"\\\g<0>", spelt).replace("\n", "\\n")


def time_value(moment: datetime) -> str:
    """A DATE-TIME value of a moment in UTC. These values sort as their moments do."""
    return f"{moment.year:04}{moment:%m%dT%H%M%S}Z"


def geo_value(at: tuple[float, ...]) -> str:
    """A GEO value of a latitude and a longitude."""
    return ";".join(f"{degrees:.6f}" for degrees in at)


def parse_time(value: str) -> datetime:
    """The inverse of `time_value`."""
    return datetime.strptime(value, "%Y%m%dT%H%M%S%z")


def calendar_text(properties: dict[str, str], events: Iterable[Event]) -> str:
    """A whole file."""
    components = [
        pair for event in events for pair in (("BEGIN", "VEVENT"), *event.items(), ("END", "VEVENT"))
    ]
    pairs = [("BEGIN", "VCALENDAR"), *properties.items(), *(components or _UTC_ZONE), ("END", "VCALENDAR")]
    return "".join(_folded(f"{name}:{value}") for name, value in pairs)


def read_events(data: bytes, product: str) -> list[Event]:
    """The events of a file that `calendar_text` wrote with the PRODID `product`."""
    text = re.sub(r"\n[ \t]", "", data.decode(errors="replace").replace("\r\n", "\n"))
    events = [
        {name: value for name, _, value in (line.partition(":") for line in body.split("\n"))}
        for body in re.findall(r"^BEGIN:VEVENT\n(.*?)\nEND:VEVENT$", text, re.DOTALL | re.MULTILINE)
    ]
    ours = f"\nPRODID:{product}\n" in text and text.rstrip().endswith("END:VCALENDAR")
    if not ours or not all(map(_is_whole, events)):
        raise InputError("not a whole calendar from tsrpp-export; give the file of the earlier plan")
    return events


def _is_whole(event: Event) -> bool:
    try:
        date.fromisoformat(event.get(DAY) or parse_time(event["DTSTART"]).date().isoformat())
    except (KeyError, ValueError):
        return False
    numbered = re.fullmatch("[0-9]{1,10}", event.get("SEQUENCE", ""))
    return bool(numbered) and {"UID", "DTSTART", "SUMMARY"} <= event.keys()


def _folded(line: str) -> str:
    """The line in pieces of LINE_BYTES at most, cut between characters."""
    pieces, room = [], LINE_BYTES
    for char in line:
        size = len(char.encode())
        if size > room:
            pieces.append("\r\n ")
            room = LINE_BYTES - 1
        pieces.append(char)
        room -= size
    return "".join(pieces) + "\r\n"
