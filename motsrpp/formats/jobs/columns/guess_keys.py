"""Finding where a job is, and what it is called."""

from contextlib import suppress

from motsrpp.errors import InputError
from motsrpp.formats.jobs.columns.guesser import Guesser
from motsrpp.formats.jobs.columns.header import Columns, plain_name
from motsrpp.formats.jobs.columns.names import LOOSE, MEANINGS
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import coordinates
from motsrpp.formats.jobs.tables.table import text_of


def guess_place(guesser: Guesser) -> None:
    """Coordinates under a longer name, in one cell, or under a name in another language."""
    if not guesser.lacks("latlon", "x", "y") or not (guesser.lacks("lat") or guesser.lacks("lon")):
        return
    if guesser.lacks("lat", "lon"):
        guesser.take_best("latlon", guesser.free(lambda one: one.holds("point")), "its cells are places")
    for axis in ("lat", "lon") if guesser.lacks("latlon") else ():
        found = [one for one in guesser.free(lambda one: one.holds("number")) if one.says(axis)]
        if len(found) == 1 and (found[0].holds("degrees") or not guesser.options.distances):
            guesser.take_best(axis, found, "its name says so")
    has_matrix = guesser.options.distances or guesser.options.durations
    if guesser.lacks("lat", "lon", "latlon") and not has_matrix:
        found = guesser.free(lambda one: one.holds("degrees", share=0.8))
        for axis, one in (
            zip(_order_of(found, guesser.options), found, strict=True) if len(found) == 2 else ()
        ):
            guesser.take(axis, one, "its cells look like degrees", sure=guesser.options.depot is not None)
    fields = guesser.columns.fields
    for axis, other in (("lat", "lon"), ("lon", "lat")):
        if axis in guesser.columns.guessed and axis in fields and other not in fields:
            del guesser.columns.why[fields.pop(axis)]
    guesser.columns.guessed.difference_update(("lat", "lon", "latlon"))  # no job can do without a place


def _order_of(pair: list[Profile], options: DayOptions) -> tuple[str, str]:
    """Latitude comes first, unless the names or the depot say that it does not."""
    is_swapped = "x" in pair[0].words
    with suppress(InputError):
        lat, _ = coordinates(options.depot or "", ("lat", "lon"), {})
        is_swapped = abs(pair[1].numbers[0] - lat) < abs(pair[0].numbers[0] - lat)
    return ("lon", "lat") if is_swapped else ("lat", "lon")


def guess_id(guesser: Guesser) -> None:
    """A column of keys: one whose name speaks of a job's number, else the first column or the only number."""
    columns, options = guesser.columns, guesser.options
    keys = guesser.free(
        lambda one: (not one.column or one.says("number", "job")) and _could_be_id(one, options)
    )
    of_jobs = [one for one in keys if one.says("job") and one.says("number") and not one.says("party")]
    if columns.fields.get("id") and plain_name(columns.name_of("id")) in ("number", "no", "nr"):
        of_jobs = of_jobs or [
            one for one in keys if one.column == 0 and not one.says("party")
        ]  # it is a house's
    if of_jobs and "id" in columns.fields and _is_weak_id(guesser.profiles[columns.fields["id"]], columns):
        del columns.why[columns.fields.pop("id")]
    streets = {one.column + step for one in guesser.profiles if one.says("street") for step in (-1, 1)}
    numbers = [
        one
        for one in keys
        if one.says("number", "job") and not one.says("party") and one.column not in streets
    ]
    is_labelled = options.distances or options.durations  # a matrix may know the jobs by their rows
    first = [one for one in keys if one.column == 0 and (one.says("number", "job") or not is_labelled)]
    found = of_jobs or [one for one in first if not one.says("party")] or numbers or first
    guesser.take_best("id", found, "each job has its own number in it")


def _could_be_id(one: Profile, options: DayOptions) -> bool:
    if one.says(
        "address",
        "technician",
        "money",
        "length",
        "date",
        "time",
        "lat",
        "lon",
        "demand",
        "urgency",
    ):
        return False
    if one.says("remark") and not one.says("number"):
        return False
    is_code = one.mostly(lambda cell: any(map(str.isdigit, str(cell))) and str(cell).count(" ") <= 1)
    is_plain = (
        not one.holds("date", "dated", "span", "clock", "money", "degrees", "point") and not one.holds_cents
    )
    skipped = {part.strip() for ids in options.skip for part in str(ids).split(",")}
    if not (is_code and is_plain and one.is_key):
        return False
    return not any(map(str.isdecimal, skipped.difference(text_of(row.cell(one.column)) for row in one.body)))


def _is_weak_id(own: Profile, columns: Columns) -> bool:
    """A customer's number, or a bare one, gives way to a job's."""
    if columns.why[own.column] == "--column" or MEANINGS[plain_name(own.name)][1] != LOOSE or own.says("job"):
        return False
    return own.says("party") or not own.is_key or plain_name(own.name) in ("number", "no", "nr")
