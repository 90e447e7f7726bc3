"""The changes export: a row for each customer to ring."""

from motsrpp.analysis.changes import list_changes
from motsrpp.formats.exports.sheet import Cell, hours_text, sheet_text
from motsrpp.formats.exports.stops import own_columns
from motsrpp.formats.terminal.calls import what_to_tell
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.instance import Instance
from motsrpp.model.site import Issued

_VISIT = ("technician", "date", "start")
_HEADINGS = ("id", "change", *(f"{age}_{name}" for age in ("old", "new") for name in _VISIT), "tell")


def changes_text(instance: Instance, found: Evaluation, *, decimal_comma: bool = False) -> str:
    """The calls, the most pressing first, with the user's own columns; only a heading if there are none."""
    changes = list_changes(instance, found)
    own = own_columns((*instance.customers, *(change.site for change in changes)), _HEADINGS)
    rows: list[list[Cell]] = [[*_HEADINGS, *own.values()]]
    for change in changes:
        ours = (*_cells(change.old), *_cells(change.new), what_to_tell(instance, change))
        rows.append([change.site.id, change.kind.value, *ours, *map(change.site.extra.get, own)])
    return sheet_text(rows, decimal_comma=decimal_comma)


def _cells(visit: Issued | None) -> tuple[Cell, ...]:
    if visit is None:
        return (None,) * len(_VISIT)
    return visit.technician, str(visit.date or ""), hours_text(visit.start)
