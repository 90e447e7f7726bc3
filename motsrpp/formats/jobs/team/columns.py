"""What each column of a team file means, by its name and by its cells."""

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.cells.dates import parse_weekdays
from motsrpp.formats.jobs.cells.numbers import simplified, split_pair
from motsrpp.formats.jobs.cells.values import parse_skills
from motsrpp.formats.jobs.columns.header import Columns, columns_called, plain_name, time_unit
from motsrpp.formats.jobs.columns.names import SYNONYMS
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.tables.table import Row, text_of
from motsrpp.formats.jobs.vocabulary import data_file
from motsrpp.formats.jobs.vocabulary.kin import meanings_of_name

_AXES = ("lat", "lon", "latlon", "x", "y")


def _spellings(axis: str, *roles: str) -> str:
    names = [axis, *" ".join(SYNONYMS[axis]).split()]
    return " ".join(f"{role}{name} {name}{role}" for role in roles for name in names)


_NAMES: dict[str, str] = {
    **{axis: _spellings(axis, "", "start", "home", "depot", "from") for axis in _AXES},
    **{f"end_{axis}": _spellings(axis, "end", "finish", "to") for axis in _AXES},
    **data_file("names")["team"],
    "skills": f"skills {' '.join(SYNONYMS['skills'])}",
}
_FIELD_OF = {name: field for field, names in _NAMES.items() for name in names.split()}
_RULE_OF = {
    name: field for field, names in data_file("names")["team_rules"].items() for name in names.split()
}
_PLACE_INSTEAD = {"start": "depot", "from": "depot"} | dict.fromkeys(("end", "finish", "to"), "end_depot")
_RATE_OF = {"km": "cost_per_km", "mile": "cost_per_km", "hour": "cost_per_hour", "day": "cost_per_day"}


def header_score(row: Row) -> int:
    """How many fields `row` names."""
    return len({_FIELD_OF.get(plain_name(cell)) for cell in row.cells if isinstance(cell, str)} - {None})


def map_columns(header: Row, body: list[Row], options: DayOptions) -> Columns:
    """Give each field its column. Any other column gets a warning, since it could hold a rule."""
    names = [text_of(cell) for cell in header.cells]
    ignored = {column for name in options.ignore for column in columns_called(names, name)}
    profiles = [
        Profile(at, name or f"column {at + 1}", body) for at, name in enumerate(names) if at not in ignored
    ]
    fields = _named(profiles)
    why = dict.fromkeys(ignored, "--ignore") | dict.fromkeys(fields.values(), "its name")
    columns = Columns(names, fields, why=why)
    rest = [one for one in profiles if one.cells and plain_name(one.name) not in _FIELD_OF]
    for one in sorted(rest, key=lambda one: plain_name(one.name) not in _RULE_OF):
        field = _RULE_OF.get(plain_name(one.name)) or _guess(one, fields)
        if field and field not in fields:
            fields[field], why[one.column] = one.column, "its name and cells"
            columns.guessed.add(field)
    lists = [one for one in rest if one.column not in why and not one.meanings and _holds_shared_words(one)]
    if "skills" not in fields and len(lists) == 1:
        options.warn(
            f"the column {quoted(lists[0].name)} looks like skills but is not read; "
            f"call it skills to read it, or add {flag('ignore', lists[0].name)} if it is no rule"
        )
        why[lists[0].column] = "it looks like skills"
    for half in _halves(set(fields)):
        if half not in columns.guessed:
            missing = half.replace("lat", "lon") if "lat" in half else half.replace("lon", "lat")
            missing = half[:-1] + "xy"[half[-1] == "x"] if half[-1] in "xy" else missing
            raise InputError(f"there is no {missing} column; add it, or correct its name")
        del why[fields.pop(half)]
    if unread := [one.name for one in rest if one.column not in why and not _is_remark(one)]:
        options.warn(
            f"not read: {listed(map(quoted, unread))}; use the names in tsrpp-gen --help, or add "
            f"{' '.join(flag('ignore', name) for name in unread[:12])} for what is no rule"
        )
    return columns


def _named(profiles: list[Profile]) -> dict[str, int]:
    found: dict[str, list[Profile]] = {}
    for one in profiles:
        plain = plain_name(one.name)
        if plain in _PLACE_INSTEAD and _holds_places(one):
            found.setdefault(_PLACE_INSTEAD[plain], []).append(one)
        elif plain in _FIELD_OF:
            found.setdefault(_FIELD_OF[plain], []).append(one)
    if "id" in found:
        found["id"] = [min(found["id"], key=lambda one: _NAMES["id"].split().index(plain_name(one.name)))]
    for rivals in found.values():
        if len(rivals) > 1:
            raise InputError(
                f"the columns {' and '.join(quoted(one.name) for one in rivals)} mean the same; keep one"
            )
    return {field: rivals[0].column for field, rivals in found.items()}


def _guess(one: Profile, fields: dict[str, int]) -> str | None:
    said = meanings_of_name("team", one.words)
    if one.says("remark") or (one.says("past", "logged") and "off" not in said and not one.holds("clock")):
        return None
    for axis in ("lat", "lon"):
        if one.says(axis) and one.holds("number"):
            return f"end_{axis}" if "end" in said else axis
    if one.holds("point"):
        return "end_latlon" if "end" in said else "latlon"
    if "break" in said:
        is_time = one.holds("span", "range", "clock") and not one.says("length") and not _is_length(one)
        return ("break_latest" if one.says("closes") else "break_window") if is_time else "break"
    if _is_an_end_of_the_day(one, said):
        is_second = "start" in fields and not one.says("begins", "opens")
        return (
            "finish" if one.says("closes") or is_second or one.words[-1:] in (["off"], ["out"]) else "start"
        )
    if "off" in said:
        return "days_off"
    if one.holds("number"):
        return _guess_number(one, said)
    if "days" in said or one.says("date") or one.mostly(lambda cell: parse_weekdays(text_of(cell))):
        return (
            "days"
            if (one.holds("date") and one.name.lower() == "date") or not one.holds("date") or "days" in said
            else None
        )
    if one.holds("span", "range"):
        return "hours"
    if _is_a_shift_length(one, said):
        return "shift"
    if one.says("skills") or "skills" in said:
        return "skills"
    is_name = (
        "name" in said or one.says("technician") or (one.column == 0 and not one.meanings)
    ) and one.is_key
    return "id" if is_name and not one.says("party", "address") else None


def _is_an_end_of_the_day(one: Profile, said: set[str]) -> bool:
    """Times of day are the start or the finish, even under "Day ends" or "Off duty"."""
    if one.says("aside") or ("off" in said and one.holds("dated")):
        return False
    return (one.holds("clock", "dated") or _holds_hours_of_day(one)) and not _is_a_shift_length(one, said)


def _is_a_shift_length(one: Profile, said: set[str]) -> bool:
    return (
        one.holds("length")
        and _is_length(one)
        and "shift" in said
        and not one.says("begins", "opens", "closes")
    )


def _holds_hours_of_day(one: Profile) -> bool:
    """Whether bare numbers such as 8 or 0730 are on the clock, as the name or a cell such as 7:30 shows."""
    if one.holds_bare_times:
        return True
    is_named = one.says("opens", "begins", "closes") or one.words[-1:] in (["in"], ["on"], ["out"], ["off"])
    is_timed = one.holds("clock", share=0) and not one.says("length", "aside") and not time_unit(one.name)
    return (is_named and one.holds_bare_hours) or (is_timed and one.holds("clock", "number", share=1))


def _guess_number(one: Profile, said: set[str]) -> str | None:
    is_per_km = "per" in said and said & {"km", "mile"} and not (said & {"hour", "day", "most"})
    if "rate" in said or one.holds("money") or one.says("money", "cost") or is_per_km:
        return next((rate for word, rate in _RATE_OF.items() if word in said), None)
    if one.says("begins", "opens", "closes") and time_unit(one.name):
        return "finish" if one.says("closes") else "start"
    if (
        said & {"shift", "day", "most"}
        and time_unit(one.name)
        and not (said & {"week", "jobs"} or one.says("aside"))
    ):
        return "shift"
    if "jobs" in said or (one.says("job") and "capacity" not in said):
        return "max_jobs" if "most" in said or "day" in said else None
    if "capacity" in said or ("most" in said and one.says("demand")):
        return "capacity"
    return "pace" if "pace" in said else None


def _holds_shared_words(one: Profile) -> bool:
    """Whether the cells are lists of words, of which some come twice."""
    lists = [parse_skills(cell) for cell in one.cells]
    found = [word for each in lists for word in each]
    return max(map(len, lists)) > 1 and len(set(found)) < len(found) and not one.holds("number")


def _is_length(one: Profile) -> bool:
    return one.holds("length") and not one.mostly(
        lambda cell: text_of(cell)[:2] in ("10", "11", "12", "13", "14")
    )


def _is_remark(one: Profile) -> bool:
    is_label = one.says("number") and one.is_key and "most" not in meanings_of_name("team", one.words)
    return (one.says("remark", "party", "address") or is_label) and not one.holds(
        "span", "clock", "date", "length"
    )


def _holds_places(one: Profile) -> bool:
    """A column called "start" may say where or when."""
    texts = list(map(simplified, one.cells))
    places = [
        text
        for text in texts
        if ":" not in text and (split_pair(text) or (text[0].isalpha() and text != "noon"))
    ]
    return 2 * len(places) > len(texts)


def _halves(fields: set[str]) -> list[str]:
    """The coordinates that lack their other half."""
    pairs = [
        {prefix + axis for axis in pair} for prefix in ("", "end_") for pair in (("lat", "lon"), ("x", "y"))
    ]
    return [min(pair & fields) for pair in pairs if len(pair & fields) == 1]
