"""A plan as the stops that every export lists."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.errors import InputError
from motsrpp.formats.times import clock_text
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Site
from motsrpp.model.units import figure_text, in_minutes, is_team, number_text

Line = Sequence[Sequence[float]]  # (lat, lon) points


class Stop(NamedTuple):
    """`kind` is "start" (number 0), "job", or "end". `technician` is an index into the instance's."""

    technician: int
    number: int
    kind: str
    site: Site
    visit: Visit
    arrival_range: tuple[float, float] | None = None  # where travel times are uncertain


Tour = list[Stop]


def tours_of(instance: Instance, found: Evaluation, only: int | None = None) -> list[Tour]:
    """The stops of each working technician, or of `only` one, from setting out to where the day ends."""
    days = zip(found.solution.technicians, found.schedules, strict=True)
    return [_tour(instance, technician, day) for technician, day in days if only in (None, technician)]


def setting_out(instance: Instance, technician: int) -> Stop:
    """The first stop of a technician's day."""
    vehicle = instance.vehicle_types[technician]
    node, begin = vehicle.first_node, vehicle.begin
    return Stop(
        technician, 0, "start", instance.nodes[node], Visit(node, 0, 0, begin, begin, begin, 0, 0, None)
    )


def _tour(instance: Instance, technician: int, day: Schedule) -> Tour:
    tour = [setting_out(instance, technician)]
    ranges = (
        arrival_ranges(instance, day, technician)
        if instance.travel.is_uncertain
        else [None] * len(day.visits)
    )
    for number, (visit, span) in enumerate(zip(day.visits, ranges, strict=True), 1):
        kind = "job" if 1 <= visit.node <= instance.size else "end"
        tour.append(Stop(technician, number, kind, instance.nodes[visit.node], visit, span))
    return tour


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


def own_value(site: Site, *columns: str) -> str:
    """The site's text in the first of `columns` that it has, in any letter case."""
    found = {column.strip().casefold(): text for column, text in site.extra.items() if text.strip()}
    return next((found[column] for column in columns if column in found), "")


def title_of(site: Site) -> str:
    """The id, and the customer's name if there is one."""
    return f"{site.id} {own_value(site, 'name', 'customer', 'client')}".rstrip()


def notes_of(instance: Instance, stop: Stop) -> list[str]:
    """Lines for the technician: the leg, the job's rules and the user's own columns."""
    site = stop.site
    notes = [f"technician: {name_of(instance, stop)}"] if is_team(instance) else []
    if stop.kind != "start":
        leg = figure_text(instance, "cost", stop.visit.distance)
        notes.append(f"travel: {leg}, {figure_text(instance, 'duration', stop.visit.travel_time)}")
    for name, time in (("earliest", site.earliest), ("latest", site.latest)):
        if time is not None:
            notes.append(f"{name}: {clock_text(time)}")
    if site.demand:
        notes.append(f"demand: {number_text(site.demand)}")
    if site.skills:
        notes.append(f"skills: {', '.join(site.skills)}")
    return notes + [f"{column}: {text}" for column, text in site.extra.items() if text]


def check_geographic(instance: Instance, name: str) -> None:
    """Refuse to put plane coordinates on the globe."""
    if not instance.geographic:
        raise InputError(f"{name} needs places with lat and lon; use --format csv, or tsrpp-report for a map")
