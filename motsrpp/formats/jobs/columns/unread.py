"""Warning of the columns that are not read, though they could hold a rule."""

import datetime
import difflib
from collections.abc import Iterator

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.cells.dates import parse_weekdays, proven_order, split_known_date
from motsrpp.formats.jobs.cells.mentions import mentions_closing, mentions_urgency
from motsrpp.formats.jobs.cells.values import answer_in, state_in
from motsrpp.formats.jobs.columns.guess_amounts import (
    holds_hours_of_day,
)
from motsrpp.formats.jobs.columns.guesser import FIRST_SEEN, Guesser
from motsrpp.formats.jobs.columns.header import (
    Columns,
    columns_called,
    plain_name,
    refers_to_jobs,
)
from motsrpp.formats.jobs.columns.names import LOOSE, MEANINGS
from motsrpp.formats.jobs.columns.profile import MOST, Profile
from motsrpp.formats.jobs.defaults import WINDOW_FIELDS
from motsrpp.formats.jobs.options import flag
from motsrpp.formats.jobs.tables.table import CALCULATE, UNCOMPUTED, text_of

_MOST_STATES = 15
_SOME = 0.3  # of a column's cells, for it to look like a rule


def repeats_the_date(one: Profile, columns: Columns) -> bool:
    """Whether a column such as "End date" says no more than the job's date does."""
    day = columns.fields.get("date")
    return one.holds("date") and all(row.cell(one.column) in ("", row.cell(day)) for row in one.body)


def ignoring(names: list[str]) -> str:
    """The advice that silences some columns."""
    return "add " + " ".join(flag("ignore", name) for name in names) + " if it is no rule"


def unread_warnings(guesser: Guesser, settled: set[str]) -> Iterator[str]:
    """A warning for each column that is not read, though it could hold a rule."""
    columns, records = guesser.columns, []
    filtered = {
        at
        for test in guesser.options.where
        for at in columns_called(columns.names, test.partition("=")[0].rstrip("!"))
    }
    settled = settled | (
        {"window", "earliest", "latest"} if settled & {"window", "earliest", "latest"} else set()
    )
    for one in guesser.free(lambda one: one.name != FIRST_SEEN and one.column not in filtered):
        field, looks = _suspicion(one, guesser, settled)
        if not looks or field in settled:
            continue
        columns.why[one.column] = f"it looks like {looks}"
        if one.is_record:
            records.append(one.name)
        elif not field:
            yield f"the column {quoted(one.name)} looks like {looks}; {ignoring([one.name])}"
        else:
            rival = f" in place of {quoted(columns.name_of(field))}" if field in columns.fields else ""
            clock = " --start 08:00" if field in WINDOW_FIELDS and guesser.options.start is None else ""
            clock += "" if looks != "dates" or guesser.setting.dates else _dating(one)
            yield (
                f"the column {quoted(one.name)} looks like {looks} but is not read; add "
                f"{flag('column', f'{field}={one.name}')}{clock} to read it{rival}, "
                f"or {flag('ignore', one.name)} if it is no rule"
            )
    if strange := _in_an_unknown_language(guesser, filtered):
        yield (
            f"not read, as the words of this list are not known: {listed(map(quoted, strange))}; "
            f"choose rows by a state with --where 'COLUMN!=WORD', or {ignoring(strange)}"
        )
    if records:
        yield (
            "not read, as the name says that it is not about the visit: "
            f"{listed(map(quoted, records))}; {ignoring(records)}"
        )


def _in_an_unknown_language(guesser: Guesser, filtered: set[int]) -> list[str]:
    """Where most names mean nothing to us, any column of a few stock words could hold states or times."""
    named = [one for one in guesser.profiles if one.cells and not one.says("lat", "lon")]
    strange = [one for one in named if not one.meanings and plain_name(one.name) not in MEANINGS]
    read = set(guesser.columns.fields.values())
    if 2 * len(strange) < len(named) or sum(one.column in read for one in strange) < 2:
        return []

    def holds_stock_words(one: Profile) -> bool:
        is_stock = len(set(one.cells)) <= _MOST_STATES and (not one.is_key or len(one.body) <= _MOST_STATES)
        return is_stock and one.mostly(lambda cell: not any(map(str.isdigit, text_of(cell))))

    return [
        one.name
        for one in guesser.free(lambda one: one in strange and one.column not in filtered)
        if holds_stock_words(one)
    ]


def _dating(one: Profile) -> str:
    """The flags that date the plan by a column's earliest day."""
    dates = [written for cell in one.cells if (written := split_known_date(cell)[0])]
    order = proven_order(dates)
    try:
        first = min(written.date(order, datetime.date.today()) for written in dates).isoformat()
    except InputError:
        first = "today"
    return f" --date {first}" + " --date-order dmy" * (not order and any(date.is_ambiguous for date in dates))


def _suspicion(one: Profile, guesser: Guesser, settled: set[str]) -> tuple[str, str]:
    """The field that could read a column, if one could, and what the column looks like, if anything."""
    if refers_to_jobs(one, guesser.profiles):
        return "", "an order between jobs, which is no rule here"
    if UNCOMPUTED in one.cells:
        return "", f"formulas that were never calculated (to read it, {CALCULATE})"
    if (field := _lookalike(one, guesser.columns)) and field not in settled:
        return field, field
    if one.column in guesser.hours:
        return guesser.hours[one.column], "hours of the day"
    is_timed = one.holds("span", "clock", "length")
    if (one.says("address") and not is_timed) or one.words[:1] in (["match"], ["matched"]):
        return "", ""
    if repeats_the_date(one, guesser.columns):
        return "", ""
    return (
        _of_time(one, guesser.columns)
        or _of_other_rules(one, guesser)
        or ("", _in_free_text(one, guesser.columns))
    )


def _of_time(one: Profile, columns: Columns) -> tuple[str, str] | None:
    if one.holds_dates:
        field = "due" if one.says("due", "closes") else "date"
        return "first_day" if one.says("opens") else field, "dates"
    if one.holds("length", share=_SOME) and not holds_hours_of_day(one):
        return "service" if one.holds("length", "number", share=1) else "", "lengths of time"
    if one.holds_bare_hours and one.says("opens", "begins", "closes", "visit", "window"):
        return "", "times"
    is_label = one.says("party", "number") and not one.says("remark", "window", "time", "visit", "limits")
    if (
        one.holds_bare_times
        or one.holds("span", "clock", "dated", share=MOST if is_label else _SOME)
        or (one.holds("range") and not one.says("number"))
    ):
        side = "latest" if one.says("closes", "due") else "earliest" if one.says("opens") else "window"
        is_readable = one.holds("span", "clock", "dated", "range", share=1)
        return (side if one.holds("clock", "dated", share=1) else "window") if is_readable else "", "times"
    is_timely = not is_label and one.holds(
        "timely", share=0 if one.says("remark") or not one.meanings else _SOME
    )
    if is_timely or (one.says("window") and not columns.fields.keys() & set(WINDOW_FIELDS)):
        return "", "times, in a form that cannot be read"
    return None


def _of_other_rules(one: Profile, guesser: Guesser) -> tuple[str, str] | None:
    fields, team = guesser.columns.fields, guesser.setting.team
    if one.says("status") and one.holds("number") and len(set(one.cells)) > 1 and "status" not in fields:
        return "", "job states, by which only --where can choose"
    if one.says("active") and one.mostly(lambda cell: answer_in(cell) == "no", 0):
        return "", "job states, by which only --where can choose"
    if not one.says("party", "remark") and _shows_closed_jobs(one):
        return "status", "job states"
    if one.holds("urgency") or (one.says("urgency") and len(set(one.cells)) > 1):
        if one.holds("number"):
            return "urgency", "priorities (as an urgency, the larger number is served sooner)"
        return "urgency" if one.holds("urgency", share=1) else "", "priorities"
    if one.names(team, _SOME) and not one.says("party"):
        return "technician" if one.names(team, 1) else "", "the team's names"
    if (
        one.says("technician")
        and not one.says("party", "remark")
        and "technician" not in fields
        and len(set(one.cells)) > 1
    ):
        return "", "technicians, but names nobody in a team file"
    if one.says("length") and one.holds("number") and not one.says("money", "cost") and not one.is_record:
        return "service", "lengths of time"
    if one.holds("number") and one.says("time", "window") and one.says("opens", "begins", "closes"):
        return "", "times"
    if one.says("date", "visit") and one.mostly(lambda cell: parse_weekdays(text_of(cell))):
        return "", "days of the week, though only dates are read"
    return None


def _in_free_text(one: Profile, columns: Columns) -> str:
    """What rule a column of remarks or of kinds of work could hold."""
    if one.says("party") and not one.says("remark", "limits"):
        return ""
    if one.says("limits"):
        return "rules, in a form that cannot be read"
    if one.mostly(mentions_closing, 0):
        return "remarks, of which some speak of a cancelled or finished job"
    if "urgency" not in columns.fields and one.mostly(mentions_urgency, 0):
        return "remarks, of which some speak of urgency"
    return ""


def _shows_closed_jobs(one: Profile) -> bool:
    """One "Cancelled" is enough, in a column that has few different words."""
    cells = {row.cell(one.column) for row in one.body} if len(set(one.cells)) <= _MOST_STATES else set()
    return len(cells) <= 2 * _MOST_STATES and any(state_in(cell) not in (None, "open") for cell in cells)


def _lookalike(profile: Profile, columns: Columns) -> str | None:
    """The field whose name this one misspells."""
    plain = plain_name(profile.name)
    alike = [
        known
        for known, (_, rank) in MEANINGS.items()
        if rank < LOOSE and known[0] == plain[:1] and abs(len(known) - len(plain)) <= 2
    ]
    if not alike or not (close := difflib.get_close_matches(plain, alike, 1, 0.82)):
        return None
    field = MEANINGS[close[0]][0]
    if (own := columns.fields.get(field)) is None:
        return (
            None
            if field in ("lat", "lon", "latlon", "x", "y") and columns.fields.keys() & {"lat", "latlon", "x"}
            else field
        )
    # Beside the true column, a lookalike matters only where it fills a gap, as a misspelt JSON key does.
    fills_a_gap = any(row.cell(own) == "" and row.cell(profile.column) != "" for row in profile.body)
    return field if plain != field and fills_a_gap else None
