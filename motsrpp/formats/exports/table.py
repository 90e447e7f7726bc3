"""The csv export, a row a stop. The geojson export gives each stop the same fields."""

from collections.abc import Sequence

from motsrpp.formats.exports.sheet import Cell, axes_of, hours_text, sheet_text
from motsrpp.formats.exports.stops import (
    Stop,
    Tour,
    date_of,
    leg_of,
    name_of,
    needs_in,
    needs_of,
    own_columns,
    setting_out,
    times_of,
)
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import tidy
from motsrpp.model.site import Window
from motsrpp.model.units import window_text

DECIMALS = 4


def csv_text(instance: Instance, tours: Sequence[Tour], *, decimal_comma: bool = False) -> str:
    """A heading row, then every stop."""
    headings = list(stop_rows(instance, [[setting_out(instance, 0, 0)]])[0])
    rows = [list(row.values()) for row in stop_rows(instance, tours)]
    return sheet_text([headings, *rows], decimal_comma=decimal_comma)


def stop_rows(instance: Instance, tours: Sequence[Tour]) -> list[dict[str, Cell]]:
    """Each stop's fields by heading: ours, then the user's own. All rows have the same headings."""
    stops = [stop for tour in tours for stop in tour]
    needs = needs_in(instance.customers)
    rules = _rules_in(instance)
    rows = [_fields(instance, stop, needs, rules) for stop in stops]
    headings = own_columns(instance.nodes, rows[0] if rows else ())
    for row, stop in zip(rows, stops, strict=True):
        row.update({heading: stop.site.extra.get(column) for column, heading in headings.items()})
    return rows


def _fields(instance: Instance, stop: Stop, needs: Sequence[str], rules: Sequence[str]) -> dict[str, Cell]:
    site = stop.site
    times = {**times_of(instance, stop), **_window_used(instance, stop)._asdict()}
    shown = _rounded if instance.start is None else hours_text
    job: dict[str, Cell] = {
        "service": _rounded(stop.visit.departure - stop.visit.start),
        "latency": _rounded(stop.visit.latency),
        "profit": stop.profit,
    }
    job.update(needs_of(site, needs))
    job.update({name: cell for name, cell in _rule_cells(instance, stop).items() if name in rules})
    return {
        "technician": name_of(instance, stop),
        **date_of(instance, stop),
        "stop": stop.number,
        "kind": stop.kind,
        "id": site.id,
        **dict(zip(axes_of(instance), site.at, strict=True)),
        **{name: None if time is None else shown(time) for name, time in times.items()},
        **{name: _rounded(value) for name, value in leg_of(instance, stop).items()},
        **(job if stop.kind == "job" else dict.fromkeys(job)),
    }


def _rules_in(instance: Instance) -> list[str]:
    """Which of the columns of `_rule_cells` the plan has a use for."""
    sites = instance.customers
    used = {
        "windows": any(site.windows for site in sites),
        "urgency": any(site.urgency != 1 for site in sites),
        "due": any(site.due for site in sites),
        "state": instance.history,
    }
    return [name for name, is_used in used.items() if is_used]


def _rule_cells(instance: Instance, stop: Stop) -> dict[str, Cell]:
    site = stop.site
    return {
        "windows": window_text(instance, site),
        "urgency": site.urgency,
        "due": site.due.isoformat() if site.due else None,
        "state": str(stop.state or "planned"),
    }


def _window_used(instance: Instance, stop: Stop) -> Window:
    """Of several, the last that has opened when the visit starts."""
    first, *later = stop.site.spans
    opened = [span for span in later if (span.earliest or 0) - (instance.start or 0) <= stop.visit.start]
    return opened[-1] if opened else first


def _rounded(value: float) -> float:
    return tidy(round(value, DECIMALS))
