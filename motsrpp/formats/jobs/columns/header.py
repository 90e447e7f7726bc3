"""Finding the header of a job list, and the columns that their names make plain."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.cells.numbers import is_number
from motsrpp.formats.jobs.columns.names import LOOSE, MEANINGS, OTHER_UNITS, PLAIN_UNITS, TIME_UNITS
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.defaults import FIELDS
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, text_of
from motsrpp.formats.jobs.vocabulary import meanings_in, words

_BRACKETED = re.compile(r"\(.*?\)|\[.*?\]")
_PLACES = (("lat", "lon"), ("latlon",), ("x", "y"))
_KEPT = ("status", "status2", "logged")  # they are read, but a site has no other place for them


@dataclass(frozen=True)
class Columns:
    """Every column's name, and the number of the column that holds each field.

    `why` says, by column, why it is read or not. A bad cell in a `guessed` field gets only a warning.
    """

    names: list[str]
    fields: dict[str, int]
    guessed: set[str] = field(default_factory=set)
    why: dict[int, str] = field(default_factory=dict)

    @property
    def extra(self) -> dict[str, int]:
        """The columns that travel along as text, by name."""
        used = {column for field, column in self.fields.items() if field not in _KEPT}
        return {name: column for column, name in enumerate(self.names) if column not in used}

    def name_of(self, field: str) -> str:
        """The name of a field's column."""
        return self.names[self.fields[field]]

    def label(self, field: str) -> str:
        """What messages call a field's column. One that a loose synonym gave may be the wrong one."""
        name = self.name_of(field)
        is_guess = MEANINGS.get(plain_name(name)) == (field, LOOSE)
        return f"column {name}" + (f" (read as {field}; see --column)" if is_guess else "")


def plain_name(name: str) -> str:
    """A column's name as it is compared.

    >>> plain_name("Service time (min)"), plain_name("price_EUR"), plain_name("Duración")
    ('servicetime', 'price', 'duracion')
    """
    parts = words(_BRACKETED.sub(" ", name[:200]))
    while len(parts) > 1 and (parts[-1] in PLAIN_UNITS or parts[-1] in OTHER_UNITS or parts[-1] == "in"):
        parts.pop()
    return "".join(parts)


def time_unit(name: str) -> float | None:
    """The minutes in the unit that a column's name gives, if it gives exactly one."""
    parts = words(name)
    units = {TIME_UNITS[word] for word in parts if word in TIME_UNITS}
    units = units or {
        unit
        for word, unit in TIME_UNITS.items()
        if len(word) > 5 and any(part.endswith(word) for part in parts)
    }
    return units.pop() if len(units) == 1 and ":" not in name else None


def named_fields(row: Row, chosen: Mapping[str, str]) -> set[str]:
    """The fields that `row` names plainly."""
    names = {plain_name(cell) for cell in row.cells if isinstance(cell, str) and cell}
    mine = {field for field, name in chosen.items() if name and plain_name(name) in names}
    return mine | {MEANINGS[name][0] for name in names if name in MEANINGS}


def header_score(row: Row, chosen: Mapping[str, str]) -> int:
    """How much `row` looks like a header. A plain name counts for more than a telling word."""
    texts = [cell for cell in row.cells[:60] if isinstance(cell, str) and 0 < len(cell) < 50]
    is_data = len(texts) < 2 or any(map(is_number, row.cells[:60]))
    telling = (
        0
        if is_data
        else len({frozenset(meanings_in("header", words(text))) for text in texts} - {frozenset()})
    )
    is_wordy = not is_data and len(texts) >= 3 and not re.search(r"\d\d", " ".join(texts))
    return 2 * len(named_fields(row, chosen)) + max(telling, is_wordy)


def header_index(table: Table, chosen: Mapping[str, str]) -> int:
    """The row, among the first, that looks most like a header."""
    scores = [header_score(row, chosen) for row in table.rows[: 1 if table.keyed else HEADER_ROWS]]
    if not any(scores):
        raise InputError(
            "found no header; put names such as id, lat, lon, profit above the jobs, "
            "or give yours, as in --column lat=NAME"
        )
    return scores.index(max(scores))


def named_columns(
    header: Row, body: list[Row], chosen: Mapping[str, str], ignored: set[int], *, dated: bool
) -> Columns:
    """Give each field its column: the one `chosen` by name ("" for none), else the best-named one."""
    given = [text_of(cell) for cell in header.cells]
    fields = {field: _chosen_column(given, field, name) for field, name in chosen.items() if name}
    why = dict.fromkeys(ignored, "--ignore") | dict.fromkeys(fields.values(), "--column")
    profiles = [Profile(column, name, body) for column, name in enumerate(given)]
    found: dict[str, list[tuple[int, int]]] = {}
    for column, name in enumerate(given):
        field, rank = MEANINGS.get(plain_name(name), ("", 0))
        if chosen.get(field) == "" and field not in ("skills", "demand"):
            why.setdefault(column, "--column")
        elif (
            field
            and field not in chosen
            and column not in why
            and not _belies(profiles, column, field, rank, dated)
        ):
            found.setdefault(field, []).append((rank, column))
    unused = _overruled(_PLACES, fields, found) | _overruled(
        (("earliest", "latest"), ("window",)), fields, {}
    )
    fields |= {field: _best(given, field, found[field]) for field in found if field not in unused}
    # Beside its two ends, a window in one cell is a second opinion.
    guessed = {"window"} & fields.keys() - chosen.keys() if fields.keys() & {"earliest", "latest"} else set()
    return Columns(_distinct(given), fields, guessed, dict.fromkeys(fields.values(), "its name") | why)


def columns_called(names: list[str], wanted: str) -> list[int]:
    """The columns that a flag means by `wanted`."""
    for candidates, form in ((_distinct(names), str.strip), (names, words), (names, plain_name)):
        if form(wanted) and (
            found := [at for at, name in enumerate(candidates) if form(name) == form(wanted)]
        ):
            return found
    return []


def no_such_column(flag: str, names: list[str], wanted: str) -> InputError:
    """The refusal of a flag that names no column, or several."""
    return InputError(
        f"{flag}: no single column is called {quoted(wanted)}; "
        f"choose from {listed(map(quoted, filter(None, names)), 30)}"
    )


def _chosen_column(names: list[str], field: str, wanted: str) -> int:
    if field not in FIELDS:
        raise InputError(f"--column: unknown field {quoted(field)}; choose from {', '.join(FIELDS)}")
    if len(matches := columns_called(names, wanted)) != 1:
        raise no_such_column(f"--column {field}", names, wanted)
    return matches[0]


def _belies(profiles: list[Profile], column: int, field: str, rank: int, dated: bool) -> bool:
    """Whether a column's cells, or its neighbours, show that it is not what its name suggests."""
    profile = profiles[column]
    if field == "id":
        beside = profiles[max(column - 1, 0) : column + 2]
        return rank == LOOSE and profile.says("number") and column > 0 and _is_house_number(profile, beside)
    # "Service" is as often the kind of work as its length, and "From" may be a person.
    if field == "service" and (
        (profile.holds("span", "range") and rank == LOOSE) or _holds_only_words(profile)
    ):
        return True
    if field == "window" and profile.is_width:
        return True
    if rank != LOOSE or field == "skills":
        return False
    if field in ("earliest", "latest"):
        is_due = dated and profile.says("due") and profile.holds("dated")
        if is_due or profile.holds("date", "span") or refers_to_jobs(profile, profiles):
            return True
    return _holds_only_words(profile)


def _is_house_number(profile: Profile, beside: list[Profile]) -> bool:
    is_bare = plain_name(profile.name) in ("number", "no", "nr")
    return is_bare and any(other.says("street") for other in beside)


def refers_to_jobs(profile: Profile, profiles: list[Profile]) -> bool:
    """Whether a column such as "after" holds the ids of other jobs."""
    if not profile.says("order") or not profile.cells:
        return False
    keys = [other for other in profiles if other is not profile and other.says("number", "job")]
    ids = {text_of(row.cell(key.column)) for key in keys for row in profile.body}
    return all(part.strip() in ids for cell in profile.cells for part in re.split("[,;]", text_of(cell)))


def _holds_only_words(profile: Profile) -> bool:
    texts = [text for row in profile.body if (text := text_of(row.cell(profile.column)))]
    worded = [text for text in texts if text[0].isalpha() and not re.search(r"\d\W*$", text)]
    return len(worded) > len(texts) / 2


def _overruled(
    ways: tuple[tuple[str, ...], ...], chosen: Mapping[str, int], found: Mapping[str, object]
) -> set[str]:
    """Of several ways to say one thing, the fields of those that are not used."""
    used = [way for known in (chosen, found) for way in ways if any(field in known for field in way)]
    return {field for way in ways if used and way != used[0] for field in way}


def _best(names: list[str], field: str, candidates: list[tuple[int, int]]) -> int:
    best = [column for rank, column in candidates if rank == min(candidates)[0]]
    exact = [column for column in best if names[column] == field]
    if len(best) > 1 and len(exact) != 1:
        rivals = " and ".join(quoted(names[column]) for column in best)
        raise InputError(
            f"the columns {rivals} could each be {field}; rename one, or choose with --column {field}=NAME"
        )
    return (exact or best)[0]


def _distinct(given: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for column, name in enumerate(given, 1):
        name = name or f"column {column}"
        while name in names:
            name = f"{name} ({column})"
        names[name] = None
    return list(names)


def check_pairs(columns: Columns) -> None:
    """Refuse half of a place."""
    for pair in (("lat", "lon"), ("x", "y")):
        missing = [field for field in pair if field not in columns.fields]
        if len(missing) == 1:
            raise InputError(f"there is no {missing[0]} column; name yours with --column {missing[0]}=NAME")
