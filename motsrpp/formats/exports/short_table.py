"""The csv export with --short: what a technician needs, with the customer near the front."""

from collections.abc import Iterator, Sequence

from motsrpp.formats.contact import contact_of, shown_cells
from motsrpp.formats.exports.sheet import Cell, hours_text, sheet_text
from motsrpp.formats.exports.stops import Stop, Tour, date_of, name_of, own_columns
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import tidy
from motsrpp.model.units import is_team, window_text

_HEADINGS = ("date", "technician", "start", "id", "name", "address", "phone", "window", "end", "state")


def short_csv_text(instance: Instance, tours: Sequence[Tour], *, decimal_comma: bool = False) -> str:
    """A row for leaving, each job and the break. The columns are the same for every technician."""
    contacts = [contact_of(site) for site in instance.customers]
    needed = {
        "date": instance.dates,
        "technician": is_team(instance),
        "address": instance.depot.at or any(contact.address for contact in contacts),
        "phone": any(contact.phone for contact in contacts),
        "window": instance.has_windows,
        "state": instance.history,
    }
    headings = [name for name in _HEADINGS if needed.get(name, True)]
    rest = {
        column
        for site, contact in zip(instance.customers, contacts, strict=True)
        for column, text in shown_cells(site).items()
        if text and column not in contact.columns
    }
    own = {
        column: name for column, name in own_columns(instance.customers, headings).items() if column in rest
    }
    rows: list[list[Cell]] = [[*headings, *own.values()]]
    for tour in tours:
        whose = {**date_of(instance, tour[0]), "technician": name_of(instance, tour[0])}
        for cells, extra in _rows(instance, tour):
            rows.append([*map((whose | cells).get, headings), *map(extra.get, own)])
    return sheet_text(rows, decimal_comma=decimal_comma)


def _rows(instance: Instance, tour: Tour) -> Iterator[tuple[dict[str, Cell], dict[str, str]]]:
    """Our cells and the user's, for each row."""

    def time(minutes: float) -> Cell:
        return tidy(round(minutes, 2)) if instance.start is None else hours_text(instance.start + minutes)

    rest = instance.vehicle_types[tour[0].technician].rest
    yield {"start": time(tour[1].leave or tour[0].visit.departure), "name": "(leave)"}, {}
    for stop in tour[1:]:
        if rest and (pause := stop.visit.break_start) is not None:
            yield {"start": time(pause), "name": "(break)", "end": time(pause + rest.length)}, {}
        if stop.kind == "job":
            times = {"start": time(stop.visit.start), "end": time(stop.visit.departure)}
            yield _job_cells(instance, stop) | times, shown_cells(stop.site)


def _job_cells(instance: Instance, stop: Stop) -> dict[str, Cell]:
    contact = contact_of(stop.site)
    return {
        "id": stop.site.id,
        "name": contact.name,
        "address": contact.address
        or ", ".join(f"{value:.6f}".rstrip("0").rstrip(".") for value in stop.site.at),
        "phone": contact.phone,
        "window": window_text(instance, stop.site),
        "state": str(stop.state or "planned"),
    }
