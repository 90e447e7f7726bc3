"""The cells of a job that are not plain numbers: service time, clock times, skills, yes and no."""

import datetime
import re

from motsrpp.errors import InputError, quoted
from motsrpp.formats.jobs.cells.numbers import is_number, parse_number, simplified
from motsrpp.formats.jobs.tables.table import Cell, text_of
from motsrpp.formats.times import DAY, parse_clock, parse_duration

_NOTHING = frozenset(("", "-", "--", "—", "n/a", "na", "none", "null", "nan", "any", "anytime", "any time"))
_YES = "yes y x 1 true t required mandatory must ✓ ✔ ✅ ☑ si sí sim s ja j oui verdadero wahr vrai verdadeiro"
_NO = "no n 0 false f optional ☐ nein nee non não nao falso falsch faux"
_ANSWERS = {**dict.fromkeys(_YES.split(), True), **dict.fromkeys(_NO.split(), False)}
_DATED = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:t|,? )(.+)")
# A spreadsheet keeps 25:00 as one in the morning on the first day of its calendar.
_FIRST_DAYS = {"1899-12-30": 0, "1899-12-31": 1, "1900-01-01": 1, "1900-01-02": 2}


def is_blank(cell: Cell) -> bool:
    """Whether `cell` is empty, or says that there is nothing to say."""
    return cell == "" or simplified(cell) in _NOTHING


def parse_yes(cell: Cell) -> bool:
    """Whether a job is required."""
    text = re.sub(r"[.,]0+$|\ufe0f", "", simplified(cell))
    if text not in _ANSWERS:
        raise InputError(f"{quoted(text_of(cell))} is neither yes nor no; write yes, no, or nothing")
    return _ANSWERS[text]


def parse_skills(cell: Cell) -> tuple[str, ...]:
    """Skills in lower case, from between commas, semicolons, bars or line ends, or from a JSON list.

    >>> parse_skills("Gas; air  conditioning | gas"), parse_skills('["A/C",2]')
    (('gas', 'air conditioning'), ('a/c', '2'))
    """
    text = text_of(cell)
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1].replace('"', "")
    return tuple(dict.fromkeys(filter(None, map(simplified, re.split(r"[,;|\r\n]", text)))))


def parse_service(cell: Cell, unit: float, mark: str | None) -> float:
    """Minutes. A bare number counts in `unit` minutes."""
    if is_number(cell):
        return parse_number(cell, mark) * unit
    return parse_duration(simplified(cell).replace(",", ".").removesuffix("."))


def split_date(cell: Cell) -> tuple[str | None, Cell]:
    """The date in a cell, if any, and the rest of it."""
    if isinstance(cell, datetime.date) and text_of(cell) in _FIRST_DAYS:
        cell = f"{cell} 00:00"
    if isinstance(cell, str | datetime.datetime) and (dated := _DATED.fullmatch(simplified(cell))):
        if dated[1] in _FIRST_DAYS:
            return None, f"{dated[2]}+{_FIRST_DAYS[dated[1]]}d"
        return dated[1], dated[2]
    return None, cell


def parse_time_of_day(cell: Cell) -> float:
    """Minutes after midnight, also from a time cell that has lost its format.

    >>> [parse_time_of_day(cell) for cell in (datetime.time(9, 30), 0.375, "0,604166667", 14.0)]
    [570.0, 540.0, 870.0, 840.0]
    """
    text = simplified(cell)
    if re.fullmatch(r"0[.,]\d+", text):
        minutes = float(text.replace(",", ".")) * DAY
        if abs(minutes - 5 * round(minutes / 5)) < 0.1:
            return float(round(minutes))
    return parse_clock(re.sub(r"^(\d+)[.,]0$", r"\1", text))
