"""A plan as the stops that every export lists."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from motsrpp.analysis.arrivals import Range, later_departure, whole_day_ranges
from motsrpp.analysis.whole_day import WholeDay, whole_day
from motsrpp.errors import InputError
from motsrpp.formats.contact import contact_of, shown_cells
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.history import State
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Site
from motsrpp.model.units import (
    days_named,
    in_minutes,
    is_team,
    moment_text,
    number_text,
    rounded_text,
    window_text,
)

Line = Sequence[Sequence[float]]  # (lat, lon) points


class Stop(NamedTuple):
    """`kind` is "start" (number 0), "job", or "end". `technician` is an index into the instance's."""

    technician: int
    number: int
    kind: str
    site: Site
    visit: Visit
    arrival_range: Range | None = None  # where travel times are uncertain
    state: State | None = None  # of a visit that a re-plan remembers
    leave: float | None = None  # at the first job: when to set out so as not to wait there

    @property
    def profit(self) -> float:
        """What the visit earns."""
        return 0 if self.state == State.FAILED else self.site.profit


Tour = list[Stop]


def tours_of(instance: Instance, found: Evaluation, only: str | None = None) -> list[Tour]:
    """The stops of each route, by date, or of the person named `only`: from setting out to the day's end.

    They are those of the plan's `whole_day`, and go with its instance.
    """
    whole = whole_day(instance, found)
    ranges = whole_day_ranges(instance, found, whole)
    days = dict(zip(whole.found.solution.technicians, whole.found.schedules, strict=True))
    team = days if only is None else days.keys() & days_named(whole.instance, only)
    by_date = sorted(team, key=lambda who: whole.instance.technicians[who].date or datetime.date.min)
    return [_tour(whole, who, days[who], ranges[who]) for who in by_date]


def setting_out(instance: Instance, technician: int, begin: float) -> Stop:
    """The first stop of a technician's day."""
    node = instance.vehicle_types[technician].first_node
    return Stop(
        technician, 0, "start", instance.nodes[node], Visit(node, 0, 0, begin, begin, begin, 0, 0, None)
    )


def _tour(whole: WholeDay, who: int, day: Schedule, ranges: Sequence[Range | None]) -> Tour:
    instance = whole.instance
    tour = [setting_out(instance, who, day.begin)]
    for number, (visit, span) in enumerate(zip(day.visits, ranges, strict=True), 1):
        kind, state = "job" if 1 <= visit.node <= instance.size else "end", whole.states.get(visit.node)
        leave = later_departure(instance, day, who) if number == 1 and not state else None
        tour.append(Stop(who, number, kind, instance.nodes[visit.node], visit, span, state, leave))
    return tour


def date_of(instance: Instance, stop: Stop) -> dict[str, str]:
    """The field `date`, if the plan has dates."""
    date = instance.vehicle_types[stop.technician].date
    return {"date": date.isoformat()} if date else {}


def name_of(instance: Instance, stop: Stop) -> str:
    """The name of the stop's technician."""
    return instance.technicians[stop.technician].name


def times_of(instance: Instance, stop: Stop) -> dict[str, float | None]:
    """The moments of a stop on the instance's clock; None for those that it does not have."""
    visit = stop.visit
    ends = dict(zip(("arrival_from", "arrival_to"), stop.arrival_range or (None, None), strict=True))
    since_start = {
        "arrival": None if stop.kind == "start" else visit.arrival,
        **(ends if instance.travel.is_uncertain else {}),
        "start": visit.start if stop.kind == "job" else None,
        "departure": None if stop.kind == "end" else visit.departure,
        "break_start": visit.break_start,
    }
    offset = instance.start or 0
    return {name: None if time is None else time + offset for name, time in since_start.items()}


def leg_of(instance: Instance, stop: Stop) -> dict[str, float]:
    """The leg that leads to a stop, under names that give its units."""
    return {
        "leg_km" if instance.geographic else "leg_cost": stop.visit.distance,
        "leg_minutes" if in_minutes(instance) else "leg_time": stop.visit.travel_time,
    }


def needs_in(sites: Collection[Site]) -> list[str]:
    """Which of the columns demand and skills any of `sites` fills."""
    return [name for name in ("demand", "skills") if any(getattr(site, name) for site in sites)]


def needs_of(site: Site, names: Sequence[str]) -> dict[str, str | float]:
    """The site's cells in the columns that `needs_in` gave, as a job list has them."""
    return {name: site.demand if name == "demand" else ",".join(site.skills) for name in names}


def own_columns(sites: Iterable[Site], taken: Collection[str]) -> dict[str, str]:
    """A heading for each of the user's columns: its name, after "user_" where that is one of `taken`.

    >>> own_columns([Site(1, extra={"Start": "", "user_Start": "", "phone": ""})], ["start"])
    {'Start': 'user_user_Start', 'user_Start': 'user_Start', 'phone': 'phone'}
    """
    headings = {column: column for site in sites for column in site.extra}
    for column in headings:
        if column.strip().casefold() in taken:
            heading = f"user_{column}"
            while heading in headings.values():
                heading = f"user_{heading}"
            headings[column] = heading
    return headings


def title_of(site: Site) -> str:
    """The id, and the customer's name if there is one."""
    return f"{site.id} {contact_of(site).name}".rstrip()


def notes_of(instance: Instance, stop: Stop) -> list[str]:
    """Lines for the technician: the leg, the job's rules and the user's own columns."""
    site = stop.site
    notes = [f"technician: {name_of(instance, stop)}"] if is_team(instance) else []
    if stop.state:
        notes.append(f"state: {stop.state}")
    if stop.leave is not None:
        notes.append(f"leave at: {moment_text(instance, stop.leave)}")
    if stop.kind != "start":
        leg = rounded_text(instance, "cost", stop.visit.distance)
        notes.append(f"travel: {leg}, {rounded_text(instance, 'duration', stop.visit.travel_time)}")
    if window := window_text(instance, site):
        notes.append(f"window: {window}")
    if site.due:
        notes.append(f"due: {site.due}")
    if site.urgency != 1:
        notes.append(f"urgency: {number_text(site.urgency)}")
    if site.demand:
        notes.append(f"demand: {number_text(site.demand)}")
    if site.skills:
        notes.append(f"skills: {', '.join(site.skills)}")
    return notes + [f"{column}: {text}" for column, text in shown_cells(site).items() if text]


def check_geographic(instance: Instance, name: str) -> None:
    """Refuse to put plane coordinates on the globe."""
    if not instance.geographic:
        raise InputError(f"{name} needs places with lat and lon; use --format csv, or tsrpp-report for a map")
