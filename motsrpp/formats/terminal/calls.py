"""Whom to ring after a re-plan, and what to tell them."""

from collections import Counter
from collections.abc import Sequence

from motsrpp.analysis.changes import Change, Kind
from motsrpp.formats.contact import contact_of
from motsrpp.formats.terminal.table import Column, table_lines
from motsrpp.model.instance import Instance
from motsrpp.model.site import Issued
from motsrpp.model.units import clock_text, counted, date_text, duration_text, is_team, replanned_text

_UNCOUNTED = {Kind.NEW: "new visit", Kind.DELAYED: "late arrival"}


def call_lines(instance: Instance, changes: Sequence[Change]) -> list[str]:
    """The opening of a re-plan's itinerary. Any other plan has none."""
    if not (instance.issued_nodes or instance.history):
        return []
    today = next(iter(instance.dates), None)
    when = f"Re-planned {replanned_text(instance.history.now, today)}. " if instance.history else ""
    if not changes:
        return [f"{when}Nobody to ring: every visit stands, to within {duration_text(instance.tolerance)}."]
    counts = Counter({"change": 0})
    counts.update(_UNCOUNTED.get(change.kind, "change") for change in changes)
    reasons = ", ".join(counted(count, noun) for noun, count in counts.items())
    contacts = [contact_of(change.site) for change in changes]
    columns = [
        Column("job", [str(change.site.id) for change in changes]),
        Column("customer", [contact.name for contact in contacts]),
        Column("phone", [contact.phone for contact in contacts]),
        Column("change", [_label(change) for change in changes]),
        Column("tell them", [what_to_tell(instance, change) for change in changes]),
    ]
    return [f"{when}Ring {counted(len(changes), 'customer')} ({reasons}):", *table_lines(columns)]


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


def _label(change: Change) -> str:
    return f"{change.kind} (required)" if change.new is None and change.site.required else change.kind


def _name(visit: Issued, title: str = "technician") -> str:
    return f"{title} {visit.technician}" if visit.technician.isdecimal() else visit.technician


def _when(instance: Instance, visit: Issued, other: Issued | None) -> str:
    """The day is named unless both visits are today."""
    dates = {one.date for one in (visit, other) if one and one.date}
    day = f"on {date_text(visit.date)} " if visit.date and dates != set(instance.dates[:1]) else ""
    return f"{day}at {clock_text(visit.start)}"
