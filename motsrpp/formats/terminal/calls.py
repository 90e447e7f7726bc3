"""Whom to ring after a re-plan, and what to tell them."""

import datetime
from collections.abc import Sequence

from motsrpp.analysis.changes import Change, Kind
from motsrpp.formats.terminal.table import Column, table_lines
from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.instance import Instance
from motsrpp.model.site import Issued
from motsrpp.model.units import is_team

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def call_lines(instance: Instance, changes: Sequence[Change]) -> list[str]:
    """The opening of a re-plan's itinerary. Any other plan has none."""
    if not (instance.issued_nodes or instance.history):
        return []
    when = f"Re-planned at {clock_text(instance.history.now)}. " if instance.history else ""
    if not changes:
        return [f"{when}Nobody to ring: every visit stands, to within {duration_text(instance.tolerance)}."]
    count = sum(change.counts for change in changes)
    counts = [f"{count} change{'s' * (count != 1)}"]
    counts += [
        f"{n} {kind}" for kind in (Kind.NEW, Kind.DELAYED) if (n := sum(c.kind == kind for c in changes))
    ]
    own = dict.fromkeys(column for change in changes for column in change.site.extra)
    columns = [
        Column("job", [str(change.site.id) for change in changes]),
        Column("change", [change.kind for change in changes]),
        Column("tell them", [what_to_tell(instance, change) for change in changes]),
        *(Column(name, [change.site.extra.get(name, "") for change in changes]) for name in own),
    ]
    return [
        f"{when}Ring {len(changes)} customer{'s' * (len(changes) > 1)} ({', '.join(counts)}):",
        *table_lines(columns),
    ]


def what_to_tell(instance: Instance, change: Change) -> str:
    """One sentence for the customer."""
    old, new = change.old, change.new
    if new is None:
        assert old
        return f"We cannot come {_when(instance, old, None)}, and will book a new time."
    who = _name(new, "Technician") if is_team(instance) else "The technician"
    comes = f"{who} will come {_when(instance, new, old)}"
    if old is None:
        return f"{comes}."
    before = "" if old.technician == new.technician else f"{_name(old)} "
    return f"{comes}, not {before}{_when(instance, old, new)}."


def day_text(date: datetime.date) -> str:
    """A date with its weekday, whatever the locale.

    >>> day_text(datetime.date(2027, 2, 1))
    'Mon 2027-02-01'
    """
    return f"{_WEEKDAYS[date.weekday()]} {date}"


def _name(visit: Issued, title: str = "technician") -> str:
    return f"{title} {visit.technician}" if visit.technician.isdecimal() else visit.technician


def _when(instance: Instance, visit: Issued, other: Issued | None) -> str:
    """The day is named unless both visits are today."""
    dates = {one.date for one in (visit, other) if one and one.date}
    day = f"on {day_text(visit.date)} " if visit.date and dates != set(instance.dates[:1]) else ""
    return f"{day}at {clock_text(visit.start)}"
