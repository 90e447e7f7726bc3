"""What people call the columns of a team file. Names are compared as those of a job list are."""

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.cells.numbers import simplified, split_pair
from motsrpp.formats.jobs.cells.values import is_blank
from motsrpp.formats.jobs.columns.header import Columns, plain_name
from motsrpp.formats.jobs.columns.names import SYNONYMS
from motsrpp.formats.jobs.options import Warn
from motsrpp.formats.jobs.tables.table import Row, text_of

_AXES = ("lat", "lon", "latlon", "x", "y")


def _spellings(axis: str, *roles: str) -> str:
    names = [axis, *" ".join(SYNONYMS[axis]).split()]
    return " ".join(f"{role}{name} {name}{role}" for role in roles for name in names)


# Of several columns for the name, the first here wins.
_NAMES = {
    "id": "name technician technicianname fullname tech engineer worker employee driver van vehicle "
    "nombre tecnico techniker nom technicien nome id technicianid vehicleid",
    **{axis: _spellings(axis, "", "start", "home", "depot", "from") for axis in _AXES},
    **{f"end_{axis}": _spellings(axis, "end", "finish", "to") for axis in _AXES},
    "depot": "depot home base place location startplace startlocation startdepot",
    "end_depot": "endplace endlocation enddepot finishplace",
    "start": "start from starttime shiftstart earliest begin inicio desde von beginn",
    "finish": "finish end to until endtime finishtime shiftend latest fin hasta bis ende",
    "shift": "shift shiftlength duration maxshift maxduration max turno schicht",
    "hours": "hours working work shifttimes availability horario horas arbeitszeit",
    "skills": f"skills {' '.join(SYNONYMS['skills'])}",
}
_FIELD_OF = {name: field for field, names in _NAMES.items() for name in names.split()}
_PLACE_INSTEAD = {
    "start": "depot",
    "from": "depot",
    "end": "end_depot",
    "finish": "end_depot",
    "to": "end_depot",
}
_REMARKS = frozenset(
    [
        "note",
        "notes",
        "comment",
        "comments",
        "remarks",
        "phone",
        "telephone",
        "tel",
        "mobile",
        "email",
        "address",
        "plate",
    ]
)


def header_score(row: Row) -> int:
    """How many fields `row` names."""
    return len({_FIELD_OF.get(plain_name(cell)) for cell in row.cells if isinstance(cell, str)} - {None})


def map_columns(header: Row, body: list[Row], warn: Warn) -> Columns:
    """Give each field its column. Any other column gets a warning, since it could hold a rule."""
    names = [text_of(cell) for cell in header.cells]
    found: dict[str, list[int]] = {}
    unread = []
    for column, name in enumerate(names):
        plain = plain_name(name)
        if plain in _PLACE_INSTEAD and _holds_places(body, column):
            found.setdefault(_PLACE_INSTEAD[plain], []).append(column)
        elif plain in _FIELD_OF:
            found.setdefault(_FIELD_OF[plain], []).append(column)
        elif plain not in _REMARKS and any(row.cell(column) != "" for row in body):
            unread.append(quoted(name or f"column {column + 1}"))
    if "id" in found:
        found["id"] = [
            min(found["id"], key=lambda column: _NAMES["id"].split().index(plain_name(names[column])))
        ]
    for rivals in found.values():
        if len(rivals) > 1:
            both = " and ".join(quoted(names[column]) for column in rivals)
            raise InputError(f"the columns {both} mean the same; keep one")
    _check_pairs(set(found))
    if unread:
        warn(
            f"not read: {listed(unread)}; use name, lat, lon, end_lat, end_lon, start, finish, shift "
            "and skills, or call a column note"
        )
    return Columns(names, {field: columns[0] for field, columns in found.items()})


def _holds_places(body: list[Row], column: int) -> bool:
    """A column called "start" may say where or when."""
    texts = [simplified(row.cell(column)) for row in body if not is_blank(row.cell(column))]
    places = [
        text
        for text in texts
        if ":" not in text and (split_pair(text) or (text[0].isalpha() and text != "noon"))
    ]
    return 2 * len(places) > len(texts)


def _check_pairs(fields: set[str]) -> None:
    for prefix in ("", "end_"):
        for pair in (("lat", "lon"), ("x", "y")):
            missing = [prefix + axis for axis in pair if prefix + axis not in fields]
            if len(missing) == 1:
                raise InputError(f"there is no {missing[0]} column; add it, or correct its name")
