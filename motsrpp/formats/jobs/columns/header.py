"""Finding the header of a job list, and what each of its columns means."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.columns.names import FIELDS, LOOSE, MEANINGS, OTHER_UNITS, TIME_UNITS
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.table import HEADER_ROWS, Row, Table, text_of

_BRACKETED = re.compile(r"\(.*?\)|\[.*?\]")
_PLACES = (("lat", "lon"), ("latlon",), ("x", "y"))
_WINDOWS = (("earliest", "latest"), ("window",))


@dataclass(frozen=True)
class Columns:
    """Every column's name, and the number of the column that holds each field."""

    names: list[str]
    fields: dict[str, int]

    @property
    def extra(self) -> dict[str, int]:
        """The columns that only travel along, by name."""
        return {name: column for column, name in enumerate(self.names) if column not in self.fields.values()}

    def label(self, field: str) -> str:
        """What messages call a field's column. One that a loose synonym gave may be the wrong one."""
        name = self.names[self.fields[field]]
        is_guess = MEANINGS.get(plain_name(name)) == (field, LOOSE)
        return f"column {name}" + (f" (read as {field}; see --column)" if is_guess else "")


def words(name: str) -> list[str]:
    """The words of a name, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(char for char in letters if not unicodedata.combining(char)))


def plain_name(name: str) -> str:
    """A column's name as it is compared.

    >>> plain_name("Service time (min)"), plain_name("price_EUR"), plain_name("Duración")
    ('servicetime', 'price', 'duracion')
    """
    parts = words(_BRACKETED.sub(" ", name[:200]))
    while len(parts) > 1 and (parts[-1] in TIME_UNITS or parts[-1] in OTHER_UNITS or parts[-1] == "in"):
        parts.pop()
    return "".join(parts)


def time_unit(name: str) -> float | None:
    """The minutes in the unit that a column's name gives, if it gives exactly one."""
    units = {TIME_UNITS[word] for word in words(name) if word in TIME_UNITS}
    return units.pop() if len(units) == 1 and ":" not in name else None


def header_score(row: Row, chosen: Mapping[str, str]) -> int:
    """How many fields `row` names."""
    names = {plain_name(cell) for cell in row.cells if isinstance(cell, str) and cell}
    mine = {field for field, name in chosen.items() if name and plain_name(name) in names}
    return len(mine | {MEANINGS[name][0] for name in names if name in MEANINGS})


def header_index(table: Table, chosen: Mapping[str, str]) -> int:
    """The row, among the first, that names the most fields."""
    scores = [header_score(row, chosen) for row in table.rows[: 1 if table.keyed else HEADER_ROWS]]
    if not any(scores):
        raise InputError(
            "found no header; put names such as id, lat, lon, profit above the jobs, "
            "or give yours, as in --column lat=NAME"
        )
    return scores.index(max(scores))


def map_columns(header: Row, body: list[Row], chosen: Mapping[str, str], warn: Warn) -> Columns:
    """Give each field its column: the one `chosen` by name ("" for none), else the best-named one."""
    given = [text_of(cell) for cell in header.cells]
    fields = {field: _column_called(given, field, name) for field, name in chosen.items() if name}
    found: dict[str, list[tuple[int, int]]] = {}
    for column, name in enumerate(given):
        field, rank = MEANINGS.get(plain_name(name), ("", 0))
        if not field or field in chosen or column in fields.values():
            continue
        # "Service" is as often the kind of work as its length, and "From" may be a person.
        doubtful = field == "service" or (rank == LOOSE and field != "id")
        if not (doubtful and _holds_only_words(body, column)):
            found.setdefault(field, []).append((rank, column))
    unused = _overruled(_PLACES, fields, found) | _overruled(_WINDOWS, fields, found)
    fields |= {field: _best(given, field, found[field]) for field in found if field not in unused}
    columns = Columns(_distinct(given), fields)
    _warn_of_lookalikes(columns, body, {*chosen, *unused}, warn)
    _check_pairs(columns)
    return columns


def _column_called(names: list[str], field: str, wanted: str) -> int:
    if field not in FIELDS:
        raise InputError(f"--column: unknown field {quoted(field)}; choose from {', '.join(FIELDS)}")
    for form in (str.strip, words, plain_name):
        matches = [column for column, name in enumerate(names) if name and form(name) == form(wanted)]
        if len(matches) == 1:
            return matches[0]
    raise InputError(
        f"--column {field}: no single column is called {quoted(wanted)}; "
        f"choose from {listed(map(quoted, filter(None, names)), 30)}"
    )


def _holds_only_words(body: list[Row], column: int) -> bool:
    texts = [text for row in body if (text := text_of(row.cell(column)))]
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


def _warn_of_lookalikes(columns: Columns, body: list[Row], settled: set[str], warn: Warn) -> None:
    for name, column in columns.extra.items():
        field = _lookalike(name)
        if field is None or field in settled:
            continue
        # Beside the true column, a lookalike matters only where it fills a gap, as a misspelt JSON key does.
        own = columns.fields.get(field)
        if own is None or (plain_name(name) != field and _fills_a_gap(body, column, own)):
            warn(
                f"the column {quoted(name)} looks like {field} but is not read as it; if it is, add "
                f"--column {quoted(f'{field}={name}')}, and if not, rename it"
            )


def _lookalike(name: str) -> str | None:
    plain = plain_name(name)
    alike = [
        known
        for known, (_, rank) in MEANINGS.items()
        if rank < LOOSE and known[0] == plain[:1] and abs(len(known) - len(plain)) <= 2
    ]
    if close := difflib.get_close_matches(plain, alike, 1, 0.82):
        return MEANINGS[close[0]][0]
    return "service" if plain in ("time", "tiempo", "zeit", "temps", "length") and time_unit(name) else None


def _fills_a_gap(body: list[Row], column: int, own: int) -> bool:
    return any(row.cell(own) == "" and row.cell(column) != "" for row in body)


def _check_pairs(columns: Columns) -> None:
    for pair in (("lat", "lon"), ("x", "y")):
        missing = [field for field in pair if field not in columns.fields]
        if len(missing) == 1:
            raise InputError(f"there is no {missing[0]} column; name yours with --column {missing[0]}=NAME")
