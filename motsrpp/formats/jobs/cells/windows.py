"""Windows as people type them: "9-12", "before noon", "de 8h à 12h", "AM", or several of these."""

import re
from functools import cache
from typing import NamedTuple

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.defaults import AFTERNOON, EVENING, LEEWAY, MORNING
from motsrpp.formats.jobs.vocabulary import meaning_of
from motsrpp.formats.times import DAY
from motsrpp.model.site import Window

NOON = DAY // 2
_EARLIEST_HOUR = 6  # a bare hour below it is taken for the afternoon
_LONGEST_NIGHT = 16 * 60
_TIME = (
    r"(?P<hour>\d{1,2}(?=\d\d(?!\d))|\d{1,3})"
    r"(?:(?P<mark>[:.hu]| h |)(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d+)?)?)?(?!\d)"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\b\.?|(?<=\d[ap])\b))?(?P<unit> ?[hu]\b)?(?: ?\+(?P<days>\d)d)?"
)
_LISTED_PAIR = re.compile(r"\[([^][,]+),([^][,]+)\]")  # as JSON has a window
_WITH_COMMAS = re.compile(r"[^\d,]*\d\d?,[0-5][05][^\d,]+\d\d?,[0-5][05][^\d,]*")  # 9,00-12,30
_ZONED = re.compile(
    r"(?P<time>\d\d?:\d\d(?P<second>:\d\d(?:\.\d+)?)?)"
    r"(?:z| ?utc| ?gmt| ?(?P<sign>[-+])(?P<hours>0\d|1[0-4])(?::?(?P<minutes>\d\d))?)"
)
# Each kind of word is a letter, so that a pattern can say which sequences make sense.
_LETTERS = {"until": "u", "to": "-", "before": "b", "from": "f", "onwards": "+", "between": "w", "and": "&"}
_LETTERS |= {"or": ",", "am": "P", "pm": "P", "evening": "P", "any": "*", "filler": ""}
_SIGNS = {"-": "-", "—": "-", "~": "-", "→": "-", "<": "b", ">": "f", "+": "+", "&": "&"}
_SIGNS |= dict.fromkeys(",;|/", ",") | dict.fromkeys('()[]:."=@', "")
_ECHO = re.compile(r"u(?=b)|b(?=[ub])|f(?=f)|(?<=w)-|(?<=wT&)-|(?<=w-T&)-")
_PART = re.compile(
    r"[,&+]*(?:P-?(?=[wf]?T[-u&]T))?"  # the hours say more than the "Morning" before them
    r"(?:(?P<span>wT[-&]T|f?T[-ub]-?T|fT,?bT)|(?P<before>[ub]-?T)|(?P<after>fT\+?|T[-+](?![T]))|(?P<at>-?T)"
    r"|(?P<period>f?P)|(?P<any>\*))"
)


class Habits(NamedTuple):
    """What a firm means by AM, PM and a single time, when its day starts, and whether it works at night."""

    am: tuple[float, float] = MORNING
    pm: tuple[float, float] = AFTERNOON
    leeway: float = LEEWAY
    at_night: bool = False
    start: float = MORNING[0]


class _Time(NamedTuple):
    minutes: float
    half: str = ""  # "a" or "p", if it is said
    is_loose: bool = False  # it could be on a clock of 12 hours

    def in_half(self, half: str) -> "_Time":
        return _Time(self.minutes % NOON + NOON * (half == "p"), half)


def parse_windows(text: str, habits: Habits) -> tuple[Window, ...]:
    """The spans in `text`, which is in plain letters; none if any time will do.

    >>> [tuple(*parse_windows(text, Habits())) for text in ("12-3", "after 2pm", "8 bis 12 uhr")]
    [(720, 900), (840, None), (480, 720)]
    """
    if _WITH_COMMAS.fullmatch(text):
        text = text.replace(",", ":")
    letters, values = _tokens(_LISTED_PAIR.sub(r"\1-\2", text))
    letters, values = _without_echoes(letters, values)
    if letters == "TT" or (letters == "T,T" and "/" in text):
        letters, values = "T-T", [values[0], None, values[-1]]
    windows: list[Window] = []
    position = 0
    while position < len(letters.rstrip(",")) or not position:
        part = _PART.match(letters, position)
        if not part or not part.lastgroup:
            raise _unclear(text)
        found = [value for value in values[part.start(part.lastgroup) : part.end()] if value]
        if part.lastgroup != "any":
            windows.append(_window(part.lastgroup, found, habits, text))
        elif "T" not in letters:
            return ()
        position = part.end()
    return merged(windows)


def merged(windows: list[Window]) -> tuple[Window, ...]:
    """`windows` in order, with those that touch made one."""
    found: list[Window] = []
    for window in sorted(windows, key=lambda window: window.earliest or 0):
        if found and (found[-1].latest is None or found[-1].latest >= (window.earliest or 0)):
            ends = found[-1].latest, window.latest
            found[-1] = Window(found[-1].earliest, None if None in ends else max(end or 0 for end in ends))
        else:
            found.append(window)
    return tuple(found)


def is_night(first: float, last: float) -> bool:
    """Whether a span that seems to end before it begins runs over midnight."""
    return first >= NOON + 4 * 60 and last + DAY - first <= _LONGEST_NIGHT


def _unclear(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not a span of time; write it as 12:00-14:00")


@cache
def _token() -> re.Pattern[str]:
    known = "|".join(map(re.escape, sorted(meaning_of("time"), key=len, reverse=True)))
    return re.compile(rf" *(?:{_TIME}|(?P<word>{known})(?:(?![a-z])|(?<='))|(?P<sign>\S))")


def _tokens(text: str) -> tuple[str, list]:
    """A letter for each word that counts, and beside it its time or its part of the day."""
    letters, values = "", list[_Time | str | None]()
    if len(text) > 1000:
        raise _unclear(text)
    for token in _token().finditer(text):
        meaning = meaning_of("time").get(token["word"], "")
        value: _Time | str | None = None
        if token["hour"]:
            letter, value = "T", _time(token, text)
        elif meaning in ("noon", "midnight"):
            letter, value = "T", _Time(NOON if meaning == "noon" else DAY, "p")
            if values and isinstance(values[-1], _Time) and values[-1].minutes == NOON:  # "12 noon"
                letters, values = letters[:-1], values[:-1]
        elif meaning:
            letter, value = _LETTERS[meaning], meaning if _LETTERS[meaning] == "P" else None
        elif token["sign"] in _SIGNS:
            letter = _SIGNS[token["sign"]]
        else:
            raise _unclear(text)
        if letter == "P" and values and isinstance(last := values[-1], _Time):  # "4 de la tarde"
            values[-1] = (
                last.in_half("a" if value == "am" else "p") if last.is_loose and last.minutes < NOON else last
            )
        elif letter:
            letters += letter
            values.append(value)
    return letters, values


def _without_echoes(letters: str, values: list) -> tuple[str, list]:
    """Drop the words that add nothing, such as the "bis" of "bis spätestens" and the "as" of "entre as 9"."""
    idle = {echo.start() for echo in _ECHO.finditer(letters)}
    kept = [at for at in range(len(letters)) if at not in idle]
    return "".join(letters[at] for at in kept), [values[at] for at in kept]


def _time(token: re.Match[str], text: str) -> _Time:
    hour = int(token["hour"])
    if (hour > 24 and token["mark"] != ":") or (token["half"] and not 1 <= hour <= 12):
        raise _unclear(text)
    minutes = hour * 60 + int(token["minute"] or 0) + (int(token["second"] or 0) / 60 or 0)
    has_24_hours = token["hour"][0] == "0" or token["unit"] or token["mark"] in ("h", "u") or token["days"]
    time = _Time(minutes + DAY * int(token["days"] or 0), "", hour <= 12 and not has_24_hours)
    return time.in_half(token["half"]) if token["half"] else time


def _window(kind: str, values: list, habits: Habits, text: str) -> Window:
    if kind == "period":
        return Window(*{"am": habits.am, "pm": habits.pm, "evening": EVENING}[values[0]])
    first = _by_day(values[0], habits)
    if kind != "span":
        ends = {"before": (None, first), "after": (first, None), "at": (first, first + habits.leeway)}
        return Window(*ends[kind])
    opens, closes = values
    last = closes.minutes
    if closes.half:
        is_same_half = closes.half == "p" and opens.is_loose and opens.minutes + NOON <= last
        first = opens.minutes + NOON * is_same_half
    elif last > max(habits.start, opens.minutes) and (last < NOON or last < first):
        first = opens.minutes
    if closes.is_loose and last < first <= last + NOON and not (habits.at_night and is_night(first, last)):
        last += NOON
    if last < first and (is_night(first, last) or last == 0):
        last += DAY
    if last < first:
        raise InputError(
            f"{quoted(text)} ends before it begins; write 14:00 for 2 PM, 26:00 for 2 AM next day"
        )
    return Window(first, last)


def _by_day(time: _Time, habits: Habits) -> float:
    """Nobody books a repair for "after 2" at night, unless the firm works then."""
    is_small = time.is_loose and time.minutes < min(_EARLIEST_HOUR * 60, habits.start)
    return time.minutes + NOON * (is_small and not habits.at_night)


def without_zone(text: str) -> tuple[str, int | None]:
    """A time without its zone, and the minutes by which that zone is ahead of UTC.

    >>> without_zone("14:00:00+01:00"), without_zone("09:00z"), without_zone("09:00-11:00")
    (('14:00:00', 60), ('09:00', 0), ('09:00-11:00', None))
    """
    if not (zone := _ZONED.fullmatch(text)) or (zone["sign"] == "-" and not zone["second"]):
        return text, None
    offset = int(zone["hours"] or 0) * 60 + int(zone["minutes"] or 0)
    return zone["time"], -offset if zone["sign"] == "-" else offset
