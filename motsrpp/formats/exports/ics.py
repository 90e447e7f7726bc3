"""The ics export: an event for each visit and break, which a later import of the same day updates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo

from motsrpp.formats.contact import contact_of
from motsrpp.formats.exports.calendar_day import CalendarDay
from motsrpp.formats.exports.event_ids import EventIds
from motsrpp.formats.exports.ics_syntax import (
    DAY,
    Event,
    calendar_text,
    geo_value,
    parse_time,
    text_value,
    time_value,
)
from motsrpp.formats.exports.stops import Stop, Tour, name_of, notes_of, title_of
from motsrpp.model.instance import Instance
from motsrpp.model.site import FINISHED
from motsrpp.model.units import is_team, technician_text

PRODUCT = "-//motsrpp//tsrpp-export//EN"
# Changing this would stop new files from updating the events that people have imported.
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)  # its seconds fit SEQUENCE's 31 bits until 2093


@dataclass(frozen=True)
class Calendar:
    """The plan's days, when the file is made, and the events of the file that it replaces, by their day."""

    ids: EventIds
    days: dict[date, CalendarDay]
    now: datetime
    earlier: dict[date, list[Event]]

    def day_of(self, instance: Instance, technician: int) -> CalendarDay:
        """A plan without dates has only one."""
        return self.days[instance.vehicle_types[technician].date or min(self.days)]


def ics_text(instance: Instance, tours: Sequence[Tour], calendar: Calendar) -> str:
    """The calendar file. Times are in UTC, so no reader needs the zone's rules."""
    events = [event for tour in tours for stop in tour for event in _events(instance, stop, calendar)]
    planned = {event["UID"] for event in events}
    events += [
        event for day in calendar.days.values() for event in _cancelled(instance, planned, day, calendar)
    ]
    # A calendar takes a change only with a higher SEQUENCE. The clock gives one without any memory.
    sequence = max(
        0,
        int((calendar.now - _SEQUENCE_EPOCH).total_seconds()),
        *(int(event["SEQUENCE"]) + 1 for earlier in calendar.earlier.values() for event in earlier),
    )
    stamp = time_value(calendar.now)
    version = {"DTSTAMP": stamp, "LAST-MODIFIED": stamp, "SEQUENCE": str(sequence)}
    properties = {"VERSION": "2.0", "PRODID": PRODUCT}
    if calendar.ids.name:
        properties["X-WR-CALNAME"] = text_value(calendar.ids.name)
    return calendar_text(properties, (event | version for event in events))


def by_day(
    instance: Instance, events: Sequence[Event], ids: EventIds, zone: tzinfo | None
) -> dict[date, list[Event]]:
    """The events of an earlier file, by the day of the plan that they were made for."""
    days: dict[date, list[Event]] = {}
    for event in events:
        if DAY in event:
            days.setdefault(date.fromisoformat(event[DAY]), []).append(event)
    if undated := [event for event in events if DAY not in event]:
        # Such a file holds one day. That began on the eve of its first event, if a UID says so.
        first = min(parse_time(event["DTSTART"]) for event in undated).astimezone(zone).date()
        eve = first - timedelta(1)
        on_eve = {ids.of(eve, "job", site.id) for site in instance.all_sites}
        days.setdefault(eve if any(event["UID"] in on_eve for event in undated) else first, []).extend(
            undated
        )
    return days


def _events(instance: Instance, stop: Stop, calendar: Calendar) -> Iterator[Event]:
    site, visit, day = stop.site, stop.visit, calendar.day_of(instance, stop.technician)
    whose = f" ({technician_text(instance, stop.technician)})" if is_team(instance) else ""
    rest = instance.vehicle_types[stop.technician].rest
    if rest and visit.break_start is not None:
        yield {
            "UID": calendar.ids.of(day.date, "break", name_of(instance, stop)),
            **_span(day, visit.break_start, visit.break_start + rest.length),
            "SUMMARY": text_value(f"Break{whose}"),
        }
    if stop.kind != "job":
        return
    event = {
        "UID": calendar.ids.of_job(day.date, site),
        **_span(day, visit.start, visit.departure),
        "SUMMARY": text_value(title_of(site) + whose),
        "DESCRIPTION": text_value("\n".join(notes_of(instance, stop) + _range_notes(stop, day))),
    }
    geo = geo_value(site.at) if instance.geographic else ""
    if place := contact_of(site).address or geo.replace(";", ","):
        event["LOCATION"] = text_value(place)
    if geo:
        event["GEO"] = geo
    yield event


def _range_notes(stop: Stop, day: CalendarDay) -> list[str]:
    ends = [f"{day.after(time).astimezone(day.zone):%H:%M}" for time in stop.arrival_range or ()]
    return [f"arrival, 9 days in 10: {'-'.join(ends)}"] if ends else []


def _span(day: CalendarDay, start: float, end: float) -> Event:
    first, last = time_value(day.after(start)), time_value(day.after(end))
    ending = {"DTEND": last} if last > first else {}
    return {"STATUS": "CONFIRMED", "DTSTART": first, **ending, DAY: day.date.isoformat()}


def _cancelled(
    instance: Instance, planned: set[str], day: CalendarDay, calendar: Calendar
) -> Iterator[Event]:
    """The earlier events of `day` that this plan drops.

    Those of finished jobs stay. So do those before the plan's start, unless the job is still listed.
    """
    if not (earlier := calendar.earlier.get(day.date)):
        return
    ids, aside, start = calendar.ids, instance.set_aside, time_value(day.after(0))
    listed = {ids.of_job(day.date, site) for site in (*instance.customers, *(job.site for job in aside))}
    staying = planned | {ids.of_job(day.date, job.site) for job in aside if job.reason == FINISHED}
    for event in earlier:
        if event["UID"] not in staying and (event["UID"] in listed or event["DTSTART"] >= start):
            kept = {name: event[name] for name in ("UID", "DTSTART", "DTEND", "SUMMARY") if name in event}
            yield kept | {"STATUS": "CANCELLED", DAY: day.date.isoformat()}
