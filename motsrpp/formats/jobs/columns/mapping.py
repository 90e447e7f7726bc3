"""Accounting for every column: it is read, or harmless, or it gets a warning."""

import difflib
from collections.abc import Iterator, Mapping

from motsrpp.errors import listed, quoted
from motsrpp.formats.jobs.cells.dates import parse_weekdays
from motsrpp.formats.jobs.cells.values import state_in
from motsrpp.formats.jobs.columns import guess
from motsrpp.formats.jobs.columns.guess import FIRST_SEEN, Guesser
from motsrpp.formats.jobs.columns.guess_times import guess_windows
from motsrpp.formats.jobs.columns.header import (
    Columns,
    check_pairs,
    columns_called,
    named_columns,
    plain_name,
    refers_to_jobs,
)
from motsrpp.formats.jobs.columns.names import LOOSE, MEANINGS, OWN, SYNONYM
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import CALCULATE, UNCOMPUTED, Row, text_of

WINDOW_FIELDS = ("earliest", "latest", "window", "earliest2", "latest2", "window2")
_EXPORTED = {"id", "profit", "service", "earliest", "latest", "required"}
_MOST_STATES = 15
_SOME = 0.3  # of a column's cells, for it to look like a rule


def map_columns(
    header: Row, body: list[Row], keyed: bool, setting: Setting, options: DayOptions
) -> tuple[Columns, list[Row]]:
    """The meaning of each column, and the rows that are jobs."""
    names = [text_of(cell) for cell in header.cells]
    is_ours = setting.carried and _EXPORTED.issubset(
        names
    )  # its columns were accounted for when they were new
    chosen = _less_idle_rules(names, _still_chosen(names, options.column, is_ours), setting, options)
    ignored = {column for name in options.ignore for column in columns_called(names, name)}
    if is_ours:
        ignored -= {column for column, name in enumerate(names) if name in _EXPORTED}
    columns = named_columns(header, body, chosen, ignored, dated=bool(setting.dates))
    guess.guess_place(_guesser(columns, body, set(chosen), setting, options))
    check_pairs(columns)
    if options.capacity is None and "demand" not in chosen:  # only a team file's column made it a rule
        columns.guessed.add("demand")
    if not keyed:
        columns, body = without_furniture(columns, body, options.warn)
    guesser = _guesser(columns, body, set(chosen), setting, options)
    if not is_ours:
        guess.guess_service(guesser)
        guess.guess_unit(guesser)
        guess_windows(guesser)
        guess.guess_profit(guesser)
        guess.guess_id(guesser)
        guess.guess_bare_minutes(guesser)
    guess.guess_dates(guesser)
    guess.guess_states(guesser)
    guess.guess_rules(guesser)
    _drop_what_cannot_hold(guesser, quiet=is_ours)
    for field, doubt in () if is_ours else guesser.doubts.items():
        if field in columns.fields:
            options.warn(doubt)
    for warning in () if is_ours else _unread(guesser, set(chosen)):
        options.warn(warning)
    return columns, body


def _guesser(
    columns: Columns, body: list[Row], settled: set[str], setting: Setting, options: DayOptions
) -> Guesser:
    profiles = [Profile(column, name, body) for column, name in enumerate(columns.names)]
    if settled & {"earliest", "latest", "window"}:
        settled = settled | {"window"}
    return Guesser(columns, profiles, settled, setting, options)


def _still_chosen(names: list[str], chosen: Mapping[str, str], is_ours: bool) -> Mapping[str, str]:
    """A list that we wrote has our own names for the fields that were read, and the user's for the rest."""
    if not is_ours:
        return chosen
    others = {field: name for field, name in chosen.items() if field not in (*_EXPORTED, *WINDOW_FIELDS)}
    places = ("lat", "lon", "latlon", "x", "y")
    return {
        field: name
        for field, name in others.items()
        if field not in places and (not name or (field not in names and name in names))
    }


def _less_idle_rules(
    names: list[str], chosen: Mapping[str, str], setting: Setting, options: DayOptions
) -> Mapping[str, str]:
    """`chosen`, with no column for a rule that is not in force. That column then travels as text."""
    fields = dict(chosen)
    if not setting.loaded:
        fields.setdefault("demand", "")
    if not setting.skilled:
        named = [
            name for name in names if MEANINGS.get(plain_name(name)) in (("skills", OWN), ("skills", SYNONYM))
        ]
        named = [name for name in named if not any(columns_called([name], one) for one in options.ignore)]
        if chosen.get("skills", named and options.technicians is not None):
            options.warn(
                "the team lists no skills, so anyone may take any job; "
                "give --technicians a file with a skills column, or add --column skills="
            )
        fields["skills"] = ""
    return fields


def _drop_what_cannot_hold(guesser: Guesser, quiet: bool) -> None:
    """A guess must not make a list fail, so one that the day cannot take is given up, aloud."""
    columns, options = guesser.columns, guesser.options

    def drop(fields: list[str], why: str, cure: str) -> None:
        names = [columns.name_of(field) for field in fields]
        columns.why.update({columns.fields.pop(field): why for field in fields})
        if names and (not quiet or names == fields):
            options.warn(f"{listed(map(quoted, names))} is not read, as {why}; {cure}, or {_ignoring(names)}")

    windows = [field for field in WINDOW_FIELDS if field in columns.guessed]
    is_plain = "x" in columns.fields and all(
        guesser.profiles[columns.fields[f]].holds("number") for f in windows
    )
    if options.for_risk:
        drop(windows, "risk is not defined with windows", "take risk out of the objectives")
    elif options.start is None and not is_plain:
        drop(windows, "a window needs a clock", "add --start 08:00")
    if "due" in columns.fields and _repeats_the_date(guesser.profiles[columns.fields["due"]], columns):
        columns.why[columns.fields.pop("due")] = "it repeats the date"
    if "due" in columns.fields and not guesser.setting.dates:
        drop(["due"], "a due date needs a dated plan", "add --date today")
    if "technician" in columns.fields and not guesser.setting.team:
        drop(["technician"], "there is no team", "give a team file")


def _repeats_the_date(one: Profile, columns: Columns) -> bool:
    day = columns.fields.get("date")
    return one.holds("date") and all(row.cell(one.column) in ("", row.cell(day)) for row in one.body)


def _ignoring(names: list[str]) -> str:
    return "add " + " ".join(flag("ignore", name) for name in names) + " if it is no rule"


def _unread(guesser: Guesser, settled: set[str]) -> Iterator[str]:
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
        field, looks = _suspicion(one, guesser)
        if not looks or field in settled:
            continue
        columns.why[one.column] = f"it looks like {looks}"
        if one.is_record:
            records.append(one.name)
        elif not field:
            yield f"the column {quoted(one.name)} looks like {looks}; {_ignoring([one.name])}"
        else:
            rival = f" in place of {quoted(columns.name_of(field))}" if field in columns.fields else ""
            clock = " --start 08:00" if field in WINDOW_FIELDS and guesser.options.start is None else ""
            yield (
                f"the column {quoted(one.name)} looks like {looks} but is not read; add "
                f"{flag('column', f'{field}={one.name}')}{clock} to read it{rival}, "
                f"or {flag('ignore', one.name)} if it is no rule"
            )
    if records:
        yield (
            "not read, as the name says that it is not about the visit: "
            f"{listed(map(quoted, records))}; {_ignoring(records)}"
        )


def _suspicion(one: Profile, guesser: Guesser) -> tuple[str, str]:
    """The field that could read a column, if one could, and what the column looks like, if anything."""
    fields, team = guesser.columns.fields, guesser.setting.team
    if refers_to_jobs(one, guesser.profiles):
        return "", "an order between jobs, which is no rule here"
    if UNCOMPUTED in one.cells:
        return "", f"formulas that were never calculated (to read it, {CALCULATE})"
    if field := _lookalike(one, guesser.columns):
        return field, field
    if one.says("address") or one.words[:1] in (["match"], ["matched"]):
        return "", ""
    if _repeats_the_date(one, guesser.columns):
        return "", ""
    if one.holds_dates:
        field = "due" if one.says("due", "closes") else "date"
        return (field, "dates") if guesser.setting.dates else ("", "dates, and the plan has none")
    if one.holds("length", share=_SOME) and not guess.holds_hours_of_day(one):
        return "service" if one.holds("length", "number", share=1) else "", "lengths of time"
    if one.holds("span", "clock", "dated", share=_SOME) or (
        one.holds("range") and not one.says("party", "number")
    ):
        side = "latest" if one.says("closes", "due") else "earliest" if one.says("opens") else "window"
        is_readable = one.holds("span", "clock", "dated", "range", share=1)
        return (side if one.holds("clock", "dated", share=1) else "window") if is_readable else "", "times"
    if one.holds("timely", share=_SOME) or (one.says("window") and not fields.keys() & set(WINDOW_FIELDS)):
        return "", "times, in a form that cannot be read"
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
    return "", ""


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
