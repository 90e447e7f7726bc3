"""Accounting for every column: it is read, or harmless, or it gets a warning."""

from collections.abc import Mapping

from motsrpp.errors import listed, quoted
from motsrpp.formats.jobs.columns.guess_amounts import (
    guess_bare_minutes,
    guess_bare_profit,
    guess_profit,
    guess_service,
    guess_unit,
)
from motsrpp.formats.jobs.columns.guess_keys import guess_id, guess_place
from motsrpp.formats.jobs.columns.guess_rules import guess_dates, guess_rules, guess_states
from motsrpp.formats.jobs.columns.guess_times import guess_windows
from motsrpp.formats.jobs.columns.guesser import Guesser
from motsrpp.formats.jobs.columns.header import (
    Columns,
    check_pairs,
    columns_called,
    named_columns,
    plain_name,
)
from motsrpp.formats.jobs.columns.names import MEANINGS, OWN, SYNONYM
from motsrpp.formats.jobs.columns.non_data_rows import without_furniture
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.columns.unread import ignoring, repeats_the_date, unread_warnings
from motsrpp.formats.jobs.defaults import WINDOW_FIELDS
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.table import Row, text_of

_EXPORTED = {"id", "profit", "service", "earliest", "latest", "required"}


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
    guess_place(_guesser(columns, body, set(chosen), setting, options))
    check_pairs(columns)
    if options.capacity is None and "demand" not in chosen:  # only a team file's column made it a rule
        columns.guessed.add("demand")
    if not keyed:
        columns, body = without_furniture(columns, body, options.warn)
    guesser = _guesser(columns, body, set(chosen), setting, options)
    if not is_ours:
        guess_service(guesser)
        guess_unit(guesser)
        guess_windows(guesser)
        guess_profit(guesser)
        guess_id(guesser)
        guess_bare_minutes(guesser)
        guess_bare_profit(guesser)
    guess_dates(guesser)
    guess_states(guesser)
    guess_rules(guesser)
    _drop_what_cannot_hold(guesser, quiet=is_ours)
    for field, doubt in () if is_ours else guesser.doubts.items():
        if field in columns.fields:
            options.warn(doubt)
    for warning in () if is_ours else unread_warnings(guesser, set(chosen)):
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
            options.warn(f"{listed(map(quoted, names))} is not read, as {why}; {cure}, or {ignoring(names)}")

    windows = [field for field in WINDOW_FIELDS if field in columns.guessed]
    is_plain = "x" in columns.fields and all(
        guesser.profiles[columns.fields[f]].holds("number") for f in windows
    )
    if options.for_risk:
        drop(windows, "risk is not defined with windows", "take risk out of the objectives")
    elif options.start is None and not is_plain:
        drop(windows, "a window needs a clock", "add --start 08:00")
    if "width" in columns.fields and "earliest" not in columns.fields:
        drop(["width"], "no window has a start", "name one with --column earliest=NAME")
    if "due" in columns.fields and repeats_the_date(guesser.profiles[columns.fields["due"]], columns):
        columns.why[columns.fields.pop("due")] = "it repeats the date"
    if "due" in columns.fields and not guesser.setting.dates:
        drop(["due"], "a due date needs a dated plan", "add --date today")
    if "technician" in columns.fields and not guesser.setting.team:
        drop(["technician"], "there is no team", "give a team file")
