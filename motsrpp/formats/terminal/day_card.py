"""One technician's days in short lines, to be sent to a phone."""

from collections.abc import Iterator, Sequence

from motsrpp.analysis.arrivals import later_departure
from motsrpp.analysis.changes import Change
from motsrpp.analysis.whole_day import WholeDay
from motsrpp.formats.contact import base_name, contact_of, navigation_link, shown_cells
from motsrpp.formats.terminal.route_table import break_length
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Issued
from motsrpp.model.units import (
    counted,
    date_text,
    days_named,
    moment_text,
    number_text,
    rounded_text,
    technician_text,
    window_text,
)


def card_parts(whole: WholeDay, name: str, changes: Sequence[Change]) -> Iterator[list[str]]:
    """For the person called `name`, a paragraph for each of their days and for each stop."""
    instance = whole.instance
    days = dict(zip(whole.found.solution.technicians, whole.found.schedules, strict=True))
    for who in days_named(instance, name):
        date = instance.vehicle_types[who].date
        heading = technician_text(instance, who, heading=True) + (
            f", {date_text(date, year=True)}" if date else ""
        )
        lines = [heading, "=" * len(heading), *["Absent."] * (who in whole.absent)]
        lines += _news(instance, who, changes)
        if who not in days:
            yield [*lines, "No visits."]
            continue
        yield [*lines, *_outline(whole, who, days[who])]
        for number, visit in enumerate(days[who].visits, 1):
            if visit.break_start is not None:
                end = visit.break_start + break_length(instance, who)
                yield [f"Break {moment_text(instance, visit.break_start)}-{moment_text(instance, end)}"]
            yield list(_stop(whole, visit, number))


def _news(instance: Instance, who: int, changes: Sequence[Change]) -> Iterator[str]:
    name, date = instance.technicians[who].name, instance.vehicle_types[who].date

    def is_theirs(visit: Issued | None) -> bool:
        return visit is not None and (visit.technician, visit.date or date) == (name, date)

    for words, sides in (("Added", (False, True)), ("Moved", (True, True)), ("Taken off", (True, False))):
        if ids := [str(one.site.id) for one in changes if (is_theirs(one.old), is_theirs(one.new)) == sides]:
            yield f"{words}: {', '.join(ids)}."


def _outline(whole: WholeDay, who: int, day: Schedule) -> Iterator[str]:
    instance = whole.instance
    jobs = sum(1 <= visit.node <= instance.size for visit in day.visits)
    cost = rounded_text(instance, "cost", day.cost)
    yield f"{counted(jobs, 'job')}, {cost if instance.geographic else f'cost {cost}'}."
    if day.visits[0].node in whole.states:
        verb, time = "Left", day.begin
    else:
        verb, time = "Leave", later_departure(instance, day, who) or day.begin
    leave = f"{verb} {base_name(instance, instance.nodes[day.first_node])}".rstrip()
    yield f"{leave} at {moment_text(instance, time)}."


def _stop(whole: WholeDay, visit: Visit, number: int) -> Iterator[str]:
    instance, site = whole.instance, whole.instance.nodes[visit.node]
    start, drive = moment_text(instance, visit.start), rounded_text(instance, "duration", visit.travel_time)
    if not 1 <= visit.node <= instance.size:
        place = ", ".join(filter(None, (base_name(instance, site), start)))
        yield f"End at {place} (drive {drive})"
        return
    contact, state = contact_of(site), whole.states.get(visit.node)
    span = f"{start}-{moment_text(instance, visit.departure)}" if visit.departure > visit.start else start
    yield f"{number}. {span}  {site.id}" + (f" ({state})" if state else "")
    facts = {
        "window": window_text(instance, site) + " LATE" * bool(visit.lateness),
        "drive": drive,
        "skills": ", ".join(site.skills),
        "demand": number_text(site.demand) if site.demand else "",
    }
    own = [(column, text) for column, text in shown_cells(site).items() if column not in contact.columns]
    lines = [
        contact.name,
        contact.address,
        *(f"{key}: {text}" for key, text in (*facts.items(), *own) if text),
    ]
    if contact.dial:
        lines.append(f"{contact.phone}  tel:{contact.dial}")
    if instance.geographic:
        lines.append(navigation_link(site))
    yield from (f"   {line}" for line in lines if line)
