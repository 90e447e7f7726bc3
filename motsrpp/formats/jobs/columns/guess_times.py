"""Finding a job's window: a column of spans, two columns of its ends, or one of appointments."""

from itertools import pairwise, permutations

from motsrpp.errors import InputError
from motsrpp.formats.jobs.cells.dates import split_date
from motsrpp.formats.jobs.cells.values import is_blank, parse_time_of_day
from motsrpp.formats.jobs.cells.windows import is_night, without_zone
from motsrpp.formats.jobs.columns.guess_amounts import (
    holds_hours_of_day,
    is_arrival,
)
from motsrpp.formats.jobs.columns.guess_rules import is_deadline
from motsrpp.formats.jobs.columns.guesser import Guesser
from motsrpp.formats.jobs.columns.header import time_unit
from motsrpp.formats.jobs.columns.profile import SAMPLE, Profile
from motsrpp.formats.jobs.tables.table import Cell
from motsrpp.formats.jobs.vocabulary import meanings_in

_ENDS = {"opens", "begins", "closes", "soonest", "last", "negation", "order", "party"}
_MOST_TIME_COLUMNS = 12  # that are tried against each other


def guess_windows(guesser: Guesser) -> None:
    """Spans come before ends, and ends before single times."""
    _guess_spans(guesser)
    if guesser.lacks("window", "earliest", "latest") and guesser.options.start is not None:
        _guess_bare_hours(guesser)
    if guesser.lacks("window"):
        _guess_ends(guesser)
    if guesser.lacks("window", "earliest", "latest"):
        _guess_one_time(guesser)
    if guesser.lacks("latest", "width"):
        _guess_width(guesser)
    if not guesser.lacks("earliest") and guesser.lacks("earliest2", "latest2"):
        second = guesser.free(lambda one: _holds_times(one) and "2" in one.words and _side(one))
        if sorted(map(_side, second)) == ["earliest", "latest"]:
            for one in second:
                guesser.take(f"{_side(one)}2", one, "it is an end of a second window")


def _guess_spans(guesser: Guesser) -> None:
    def holds_spans(one: Profile) -> bool:
        if (
            one.is_width
            or (one.is_record and not one.says("window"))
            or one.says("address")
            or one.says("aside", "past")
        ):
            return False
        if one.says("window", "visit") and not one.says("length"):
            return one.holds("span", "range", share=0) and one.holds(
                "span", "range", "clock", "number", share=0.3
            )
        if one.says("party", "number", "length", "estimate", "demand", "money"):
            return one.holds("span") and not one.holds("length")
        return one.holds("span", "range", share=0.2) and one.holds("span", "range", "clock")

    found = sorted(guesser.free(holds_spans), key=lambda one: (not one.says("visit"), not one.says("window")))
    if found and guesser.lacks("window"):
        best = found.pop(0)
        is_plain = best.holds("span", "clock") and any(
            char.isdigit() for cell in best.cells for char in str(cell)
        )
        is_sure = best.says("window", "visit", "time") or is_plain or len(set(best.cells)) > 1
        guesser.take("window", best, "its cells are spans of time", sure=is_sure)
    if "window" in guesser.columns.fields:
        guesser.take_best("window2", (one for one in found if "2" in one.words), "it is a second window")


def _holds_times(one: Profile) -> bool:
    if (
        one.is_width
        or (one.is_record and not is_deadline(one))
        or (one.says("address", "length") and not _side(one) and not is_arrival(one))
    ):
        return False
    if one.holds_bare_times:
        return True
    if one.holds("clock", "dated"):
        return bool(_side(one)) or not one.holds("length") or holds_hours_of_day(one)
    if (
        not _side(one)
        or not one.holds("number")
        or one.says("money", "cost", "number", "lat", "lon", "demand")
    ):
        return False
    is_timely = one.says("time", "window", "visit") or {"due", "date"} <= one.meanings or time_unit(one.name)
    is_timely = is_timely or (one.holds_bare_hours and one.meanings <= _ENDS)
    return one.holds("epoch") or (bool(is_timely) and not one.holds_dates)


def _side(one: Profile) -> str:
    """Which end of a window the name speaks of, if any."""
    is_early = one.says("opens", "begins")
    is_late = one.says("closes") or (one.says("due") and not is_early)  # "SLA start" is a start
    if one.says("soonest", "last"):
        return "latest" if one.says("last") else "earliest"
    if "negation" in meanings_in("header", one.words[:1]):  # "not before"
        is_late, is_early = is_early, is_late
    return "latest" if is_late else "earliest" if is_early else ""


def _guess_ends(guesser: Guesser) -> None:
    fields, has_dates = guesser.columns.fields, bool(guesser.setting.dates)
    found = guesser.free(lambda one: _holds_times(one) and "2" not in one.words)[:_MOST_TIME_COLUMNS]
    if guesser.lacks("earliest", "latest"):
        pairs = [pair for pair in permutations(found, 2) if _are_ends(*pair)]
        if pairs:
            first, last = max(pairs, key=lambda pair: _merit(*pair))
            is_sure = bool(_side(first) or _side(last)) or (_is_round(first) and _is_round(last))
            guesser.take("earliest", first, "its times come before another column's", sure=is_sure)
            guesser.take("latest", last, "its times come after another column's", sure=is_sure)
            return
    for field, other in (("earliest", "latest"), ("latest", "earliest")):
        if other in fields and guesser.lacks(field):
            known = guesser.profiles[fields[other]]
            ends = [one for one in found if _are_ends(*((one, known) if other == "latest" else (known, one)))]
            ends = [one for one in ends if _side(one) or _is_round(one)]
            ends = [one for one in ends if not (has_dates and one.says("due") and one.holds("dated"))]
            guesser.take_best(field, ends, f"its times are the other end of {known.name}", "window")
    if guesser.lacks("earliest", "latest"):
        opening = [one for one in found if _side(one) == "earliest" and one.says("opens", "negation")]
        closing = [one for one in found if _side(one) == "latest" and not (has_dates and one.holds("dated"))]
        guesser.take_best("earliest", opening, "its name and cells are earliest times", "window")
        if opening or not any(_side(one) != "latest" for one in found):
            guesser.take_best("latest", closing, "its name and cells are latest times", "window")


def _guess_one_time(guesser: Guesser) -> None:
    found = guesser.free(
        lambda one: (
            _holds_times(one) and _side(one) != "latest" and (one.holds_bare_times or not one.holds("number"))
        )
    )
    named = [
        one
        for one in found
        if one.says("visit", "window", "begins") or one.meanings <= {"time", "date", "job"}
    ]
    named = [one for one in named if one.meanings or _is_round(one)]
    if best := max(
        named, key=lambda one: (one.says("window"), one.says("visit"), one.says("begins")), default=None
    ):
        is_sure = best.says("visit", "window", "begins") or (bool(best.meanings) and _is_round(best))
        if is_sure or _is_round(best):
            guesser.take("window", best, "its cells are times of day", sure=is_sure)


def _guess_bare_hours(guesser: Guesser) -> None:
    """Two neighbours such as 9 and 12, in a list that has no plainer times. Counts can look just the same."""
    if guesser.free(lambda one: not one.is_record and one.holds("clock", "dated")):
        return
    found = guesser.free(
        lambda one: one.meanings <= {"time", "window", "visit", *_ENDS} and one.holds_bare_hours
    )
    for first, last in pairwise(found):
        if last.column == first.column + 1 and first.cells != last.cells and _are_ends(first, last):
            is_sure = bool(_side(first) or _side(last))
            if is_sure or first.meanings or last.meanings:
                guesser.take("earliest", first, "its hours come before another column's", sure=is_sure)
                guesser.take("latest", last, "its hours come after another column's", sure=is_sure)
            else:
                guesser.hours |= {first.column: "earliest", last.column: "latest"}
            return


def _guess_width(guesser: Guesser) -> None:
    """A window may be given by its start and its length."""
    columns = guesser.columns
    found = guesser.free(lambda one: one.is_width)
    if (
        found
        and "window" in columns.guessed
        and guesser.profiles[columns.fields["window"]].holds("clock", "dated")
    ):
        guesser.take("earliest", guesser.profiles[columns.fields.pop("window")], "a window starts then")
        columns.guessed.discard("window")
    if "earliest" in columns.fields:
        guesser.take_best("width", found, "its name and cells are the length of a window")


def _are_ends(first: Profile, last: Profile) -> bool:
    """Whether the one's times come before the other's, in nearly all rows that have both."""
    if _side(first) == "latest" or _side(last) == "earliest":
        return False
    is_named = bool(_side(first) and _side(last))
    if is_named and (first.holds("number") or last.holds("dated")):
        return first.holds("number") == last.holds("number")
    rows = first.body[:: len(first.body) // SAMPLE + 1]
    pairs = [(_minutes(row.cell(first.column)), _minutes(row.cell(last.column))) for row in rows]
    in_order = [a <= b or is_night(a, b) for a, b in pairs if a is not None and b is not None]
    return sum(in_order) >= 0.8 * len(in_order) if in_order else is_named


def _merit(first: Profile, last: Profile) -> tuple:
    """The window that was promised wins over the hours that a scheduler has pencilled in."""
    is_named = bool(_side(first)) + bool(_side(last))
    is_window = first.says("window") + last.says("window")
    return is_window, is_named, -abs(last.column - first.column), first.column < last.column, -first.column


def _is_round(profile: Profile) -> bool:
    """Appointments are made for round times, and records of the past are not."""
    return profile.mostly(lambda cell: (_minutes(cell) or 1) % 5 == 0, 0.9)


def _minutes(cell: Cell) -> float | None:
    try:
        return (
            None if is_blank(cell) else parse_time_of_day(without_zone(split_date(cell)[1])[0], is_clock=True)
        )
    except InputError:
        return None
