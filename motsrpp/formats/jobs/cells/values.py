"""The cells of a job that are neither numbers nor dates: lengths, clock times, skills and plain words."""

import re
from collections.abc import Collection

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.cells.numbers import is_number, parse_number, simplified
from motsrpp.formats.jobs.columns.names import MINUTES_OF
from motsrpp.formats.jobs.defaults import URGENCIES
from motsrpp.formats.jobs.tables.table import Cell, text_of
from motsrpp.formats.jobs.vocabulary import folded, meaning_of, meanings_in, words
from motsrpp.formats.times import DAY, parse_clock, parse_duration

_NOTHING = frozenset(("", "-", "--", "—", "n/a", "na", "none", "null", "nan", "any", "anytime", "any time"))
_NOTHING |= {"0000-00-00", "0000-00-00 00:00:00"}
_LINKS = frozenset(("on", "at", "is", "am", "le", "el", "em", "il", "op", "de"))  # as in "Cancelled on"
_TICKS = {**dict.fromkeys("✓✔✅☑", "yes"), "☐": "no"}
_UNITS = {"hours": "h", "minutes": "m", "seconds": "s", "filler": "", "one": "1", "half": "½"}
_UNITS |= {"quarter": "¼", "one_and_a_half": "1.5"}
_FRACTIONS = {"1⁄2": ".5", "1/2": ".5", "1⁄4": ".25", "1/4": ".25", "3⁄4": ".75", "3/4": ".75"}


def is_blank(cell: Cell) -> bool:
    """Whether `cell` is empty, or says that there is nothing to say."""
    is_figure = isinstance(cell, str) and "1" <= cell[-1:] <= "9"
    return cell == "" or (not is_figure and simplified(cell) in _NOTHING)


def answer_in(cell: Cell) -> str | None:
    """Which stock answer a cell gives: yes, no, nobody, everything or total."""
    text = re.sub(r"[.,]0+$|\ufe0f", "", simplified(cell))
    return _TICKS.get(text) or meaning_of("answer").get(folded(text))


def parse_yes(cell: Cell) -> bool:
    """Whether a cell says yes."""
    if (answer := answer_in(cell)) not in ("yes", "no"):
        raise InputError(f"{quoted(text_of(cell))} is neither yes nor no; write yes, no, or nothing")
    return answer == "yes"


def parse_skills(cell: Cell) -> tuple[str, ...]:
    """Skills in lower case, from between commas, semicolons, bars or line ends, or from a JSON list.

    >>> parse_skills("Gas; air  conditioning | gas"), parse_skills('["A/C",2]')
    (('gas', 'air conditioning'), ('a/c', '2'))
    """
    return tuple(dict.fromkeys(filter(None, map(simplified, re.split(r"[,;|\r\n]", _unlisted(cell))))))


def _unlisted(cell: Cell) -> str:
    text = text_of(cell)
    return text[1:-1].replace('"', "") if text.startswith("[") and text.endswith("]") else text


def parse_service(cell: Cell, unit: float, mark: str | None) -> float:
    """Minutes. A bare number counts in `unit` minutes.

    >>> [parse_service(cell, 1, ".") for cell in ("1,5 Std.", "45 mn", "PT1H30M", "1 1/2 hours", "90 s")]
    [90.0, 45.0, 90.0, 90.0, 1.5]
    """
    if is_number(cell):
        return parse_number(cell, mark) * unit
    text = folded(simplified(text_of(cell).replace("½", " 1/2"))).replace(",", ".").removeprefix("~")
    if re.fullmatch(r"p(\d{1,6}d)?t[\d.hms]{2,30}", text):
        return _iso_duration(text)
    text = re.sub(r" ?(?<!\d)[13][⁄/][24](?!\d)", lambda part: _FRACTIONS.get(part[0].strip(), part[0]), text)
    text = re.sub(
        r"([a-z]+)\.?", lambda word: _UNITS.get(meaning_of("length").get(word[1], ""), word[0]), text
    )
    text = re.sub(r"^(?:1')?h(?= +(1 )?½$)", "1h", text.strip())  # "hora y media"
    text = re.sub(r"^(\d)? ?¼", lambda count: f"{15 * int(count[1] or 1)}m", text.strip())
    # Of "30-45 min" the longer is allowed for, but "9-12 h" is no length.
    text = re.sub(r"^\d[\d.]* ?[hm]? ?- ?(?=\d{1,3} ?m$|[1-5](\.\d+)? ?h$)", "", text)
    text = re.sub(r"^(1 )?½[-' ]*(1 )?h$", "30m", re.sub(r"(?<=h) +(1 )?½$", "30m", text.strip()))
    text = re.sub(r"(?<=:\d\d) ?h$", "", " ".join(text.replace("'", "m").split())).removesuffix(".")
    try:
        if is_number(text):  # "a" and "about" are no lengths without a unit
            return parse_duration(text_of(cell).replace(",", ".").removesuffix("."))
        if timed := re.fullmatch(r"(.*?[hm] ?)?(\d{1,12}) ?s", text):
            return (parse_duration(timed[1]) if timed[1] else 0) + int(timed[2]) / 60
        return parse_duration(text)
    except InputError:
        raise InputError(
            f"{quoted(text_of(cell))} is not a length of time; write minutes, 1h30 or 0:45"
        ) from None


def unit_in(cell: Cell) -> float | None:
    """The minutes in the unit that a cell names, such as "Hours"."""
    return MINUTES_OF.get(meaning_of("length").get(folded(simplified(cell)).rstrip("."), ""))


def _iso_duration(text: str) -> float:
    import isodate

    try:
        return isodate.parse_duration(text.upper()).total_seconds() / 60
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(text.upper())} is not a length of time; write it as PT1H30M") from None


def parse_time_of_day(cell: Cell, *, is_clock: bool = False) -> float:
    """Minutes after midnight, also from a time cell that has lost its format.

    With `is_clock`, the column has shown that 9.30 and 930 are clock times.

    >>> [parse_time_of_day(cell) for cell in ("9:30", 0.375, "0,604166667", 14.0, "9u30")]
    [570.0, 540.0, 870.0, 840.0, 570.0]
    """
    text = simplified(cell)
    if re.fullmatch(r"0[.,]\d+", text):
        minutes = float(text.replace(",", ".")) * DAY
        if abs(minutes - 5 * round(minutes / 5)) < 0.1:
            return float(round(minutes))
    text = re.sub(
        r"(?<=\d) ?[hu] ?(?=\d\d$)", "h", re.sub(r"(?<=\d) ?(uur|u|horas|heures|hs)$", " uhr", text)
    )
    if is_clock or re.match(r"0\d\.\d\d|\d+\.\d\d ?h", text):
        text = re.sub(r"^([01]?\d|2[0-4])[.,]?([0-5]\d)(?![\d:])", r"\1:\2", text)
    return parse_clock(re.sub(r"^(\d+)[.,]0$", r"\1", text))


def state_in(cell: Cell) -> str | None:
    """Whether a job is cancelled, finished, open or held; None if its cell does not say.

    >>> [state_in(text) for text in ("Cancelled by us", "Open - Completed", "not void", "Quote done")]
    ['cancelled', 'finished', None, None]
    """
    parts = [word for word in words(text_of(cell).lower()) if not word.isdecimal()]
    known = meaning_of("state")
    if (whole := known.get(" ".join(parts))) in ("cancelled", "finished", "open", "held"):
        return whole
    if len(parts) == 1 and known.get(re.sub("^r[ei]", "", parts[0])) == "open":  # "reprogramada"
        return "open"
    found = meanings_in("state", parts)
    if ("negation" in found and known.get(parts[0]) != "cancelled") or len(parts) > 5:
        return None
    if "cancelled" in found:  # but "Cancellation requested" is not yet one
        return "cancelled" if parts[0] not in ("cancellation", "cancel") else None
    if "finished" in found:
        return "finished" if all(word in known for word in parts) and "held" not in found else None
    return next((state for state in ("held", "open") if state in found), None)


def closing_in(name: str) -> str | None:
    """Whether a column's name, such as "Done?" or "Date cancelled", marks cancelled or finished jobs."""
    parts = [
        word for word in words(name) if word not in _LINKS and "date" not in meanings_in("header", [word])
    ]
    return next(
        (state for state in map(state_in, (name, " ".join(parts))) if state in ("cancelled", "finished")),
        None,
    )


def urgency_in(cell: Cell) -> str | None:
    """Which of URGENCIES a cell names, as "High", "2 - Urgent" and "P1" do."""
    known = meaning_of("urgency")
    parts = [
        word for word in words(text_of(cell).lower()) if not word.isdecimal() and known.get(word) != "filler"
    ]
    if found := known.get(" ".join(parts)):
        return found if found in URGENCIES else None
    rest = known.get(" ".join(parts[1:]), "")
    if rest not in URGENCIES:  # "P1 - 4 hours" has only its grade
        return known.get(parts[0]) if len(parts) == 2 and parts[0][1:].isdecimal() else None
    if known.get(parts[0]) == "very":
        return {"high": "emergency", "urgent": "emergency"}.get(rest, rest)
    if meaning_of("state").get(parts[0]) == "negation":
        return "normal" if URGENCIES[rest] > 1 else None
    return rest if parts[0][1:].isdecimal() else None


def parse_urgency(cell: Cell, mark: str | None) -> float:
    """The factor on a customer's waiting."""
    if is_number(cell):
        return parse_number(cell, mark)
    word = urgency_in(cell) or meaning_of("urgency_letter").get(simplified(cell))
    if not (word := word or {"yes": "urgent", "no": "normal"}.get(answer_in(cell) or "")):
        raise InputError(f"{quoted(text_of(cell))} is no urgency; write a number, or {listed(URGENCIES)}")
    return URGENCIES[word]


def parse_technicians(cell: Cell, team: Collection[str]) -> tuple[str, ...]:
    """The members of `team` whom a cell names. A part of a name will do, if only one member has it.

    >>> parse_technicians("ana or RUIZ, Bo", ["Ana Gil", "Bo Ruiz", "Cy"])
    ('Ana Gil', 'Bo Ruiz')
    """
    text = _unlisted(cell)
    if one := _member(text, team):
        return (one,)
    if answer_in(cell) in ("nobody", "everything"):
        return ()
    names = []
    for piece in filter(str.strip, re.split(r"[;|\r\n]", text)):
        parts = (
            [piece]
            if _member(piece, team)
            else re.split(r"[,/&+]| (?:or|and|oder|und|ou|et|of|en|[oye]) ", piece)
        )
        for part in filter(str.strip, parts):
            if not (one := _member(part, team)):
                raise InputError(f"{quoted(part.strip())} is not a technician; choose from {listed(team)}")
            names.append(one)
    return tuple(dict.fromkeys(names))


def _member(text: str, team: Collection[str]) -> str | None:
    if text.strip() in team:
        return text.strip()
    parts = set(words(text.lower()))
    same = [name for name in team if parts == set(words(name.lower()))]
    found = same or [name for name in team if parts < set(words(name.lower()))]
    return found[0] if parts and len(found) == 1 else None
