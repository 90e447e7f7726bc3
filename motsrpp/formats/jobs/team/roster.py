"""From --technicians to a plan's team: its places, hours, skills and days."""

import datetime
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.faults import BadRows, Fault, Origin
from motsrpp.formats.jobs.options import DayOptions, Place
from motsrpp.formats.jobs.places import DEPOT, coordinates
from motsrpp.formats.jobs.setting import Setting, day_end, night_of, plan_dates
from motsrpp.formats.jobs.team.member import Member
from motsrpp.formats.jobs.team.reader import Roster, read_roster
from motsrpp.formats.times import DAY, clock_text
from motsrpp.model.site import Site
from motsrpp.model.team import NO_BREAK, Break, Technician, numbered_team


class Base(NamedTuple):
    """A technician's own place, what a matrix calls it, and where it was written."""

    site: Site
    label: str
    origin: Origin


@dataclass(frozen=True)
class Team:
    """`bases` are in the order of an instance's nodes."""

    technicians: tuple[Technician, ...]
    bases: tuple[Base, ...] = ()


def roster_of(options: DayOptions) -> tuple[Roster | None, DayOptions]:
    """The team file, if one is named, and `options` with its earliest start unless they have a start."""
    if options.technicians is None or isinstance(options.technicians, int):
        return None, _over_midnight(options)
    roster = read_roster(os.fspath(options.technicians), options)
    starts = [member.start for member in roster.members if member.start is not None]
    if options.start is None:
        return roster, _over_midnight(replace(options, start=min(starts, default=None)))
    if early := [one.name for one in roster.members if one.start is not None and one.start < options.start]:
        options.warn(
            f"nobody leaves before --start, so {listed(early)} will leave at {clock_text(options.start)}; "
            "drop --start to keep their own hours"
        )
    return roster, _over_midnight(options)


def _over_midnight(options: DayOptions) -> DayOptions:
    """`options` with the finish and the break of a night shift on the next morning."""
    start, finish = options.start, options.finish
    if start is not None and finish is not None and finish <= start:
        if not night_of(start, finish + DAY) or finish > DAY / 2:
            raise InputError(
                f"--finish: {clock_text(finish)} is not after the start, {clock_text(start)}; "
                "write 17:00 for 5 PM"
            )
        options = replace(options, finish=finish + DAY)
    return replace(options, rest=_by_night(options.rest, start, day_end(options)))


def _by_night(rest: Break | None, start: float | None, end: float | None) -> Break | None:
    if rest and rest != NO_BREAK and Setting(night=night_of(start, end)).next_morning(rest.latest):
        return Break(rest.length, rest.earliest + DAY, rest.latest + DAY)
    return rest


def setting_of(roster: Roster | None, options: DayOptions) -> Setting:
    """What the job list is read against."""
    members = roster.members if roster else ()
    count = options.technicians if isinstance(options.technicians, int) else 0
    ends = [end for end in (day_end(options), *(_end_of(one, options) for one in members)) if end is not None]
    return Setting(
        plan_dates(options),
        tuple(dict.fromkeys(one.name for one in members or numbered_team(count))),
        skilled=bool(roster and "skills" in roster.columns.fields),
        loaded=options.capacity is not None or any("capacity" in one.rules for one in members),
        night=night_of(options.start, max(ends, default=None)),
    )


def _end_of(member: Member, options: DayOptions) -> float | None:
    if member.finish is not None or member.shift is None:
        return member.finish
    return (member.start or options.start or 0) + member.shift


def team_of(
    roster: Roster | None, axes: tuple[str, ...], sites: Mapping[str, Site], options: DayOptions
) -> Team:
    """The team for the jobs `sites`, by id, on `axes`. Each person is a technician on each of their days."""
    dates = plan_dates(options)
    if roster is None:
        count = options.technicians if isinstance(options.technicians, int) else 1
        return Team(on_each_day(numbered_team(count), dates))
    if roster.axes.difference(axes) and axes:
        raise InputError(
            f"{roster.members[0].origin.file}: the jobs have {' and '.join(axes)}; give the team the same"
        )
    every_skill = tuple(sorted({skill for site in sites.values() for skill in site.skills}))
    people, faults = [], []
    for member in roster.members:
        try:
            places = (
                _base(member, "start", member.depot, axes, sites),
                _base(member, "end", member.end, axes, sites),
            )
            depot, end = (base and base.site for base in places)
            skills = every_skill if member.skills is None else member.skills
            person = Technician(member.name, depot, end, skills=skills, **_rules(member, options))
            people.append((member, person, [base for base in places if base]))
        except InputError as error:
            faults.append(Fault(member.origin, "", str(error)))
    if faults:
        raise BadRows(faults)
    days = _working_days(people, dates, {name for site in sites.values() for name in site.technicians})
    return Team(tuple(person for person, _ in days), tuple(base for _, bases in days for base in bases))


def on_each_day(team: tuple[Technician, ...], dates: tuple[datetime.date, ...]) -> tuple[Technician, ...]:
    """`team` once for each of several `dates`."""
    return tuple(replace(person, date=date) for date in dates for person in team) if len(dates) > 1 else team


def _working_days(
    people: list[tuple[Member, Technician, list[Base]]],
    dates: tuple[datetime.date, ...],
    pinned: Collection[str],
) -> list[tuple[Technician, list[Base]]]:
    """Someone who is off throughout stays in the team, taking no job, if jobs are pinned to them."""
    if not dates:
        return [(person, bases) for _, person, bases in people]

    def on(date: datetime.date, person: Technician) -> Technician:
        return replace(person, date=date if len(dates) > 1 else None)

    days = [(on(date, person), bases) for date in dates for one, person, bases in people if date in one.dates]
    working = {person.name for person, _ in days}
    absent = {one.name: (person, bases) for one, person, bases in people if one.name not in working}
    needed = [pair for name, pair in absent.items() if name in pinned or not working]
    return days + [(replace(on(dates[0], person), max_jobs=0), bases) for person, bases in needed]


def _base(
    member: Member, role: str, place: Place | None, axes: tuple[str, ...], sites: Mapping[str, Site]
) -> Base | None:
    if place is None or (role == "start" and isinstance(place, str) and place.lower() == DEPOT):
        return None
    place = DEPOT if isinstance(place, str) and place.lower() == DEPOT else place
    own_label = f"{member.name} {role}"
    with located(f"the {role} place"):
        if place == DEPOT and DEPOT not in sites:
            raise InputError(f"{quoted(place)} is not known; add --depot, or give coordinates")
        site = Site(own_label, tuple(map(whole, coordinates(place, axes, sites))))
    is_label = isinstance(place, str) and (place in sites or not axes)
    return Base(site, str(place) if is_label else own_label, member.origin)


def _rules(member: Member, options: DayOptions) -> dict[str, Any]:
    rules: dict[str, Any] = member.rules | _hours(member, options)
    if (rest := rules.get("rest")) and rest != NO_BREAK and options.start is None:
        options.warn(f"the break of {member.name} is not read, as the day has no clock; add --start 08:00")
        rest = None
    return rules | {"rest": _by_night(rest, rules.get("start") or options.start, _end_of(member, options))}


def _hours(member: Member, options: DayOptions) -> dict[str, float | None]:
    """The start, and the shift or the finish. Someone held back to the day's start still finishes on time."""
    if options.start is None:
        if member.finish is not None:
            raise InputError("it has a finish but no start; add one, or --start")
        return {"shift": member.shift}
    own_start = options.start if member.start is None else member.start
    start = max(own_start, options.start)
    hours = {"start": None if member.start is None else start}
    finish = member.finish
    if (
        finish is not None
        and member.start is None
        and Setting(night=night_of(start, None)).next_morning(finish)
    ):
        finish += DAY
    if options.flexible_start:
        return hours | {"shift": member.shift, "finish": None if finish is None else max(finish, start)}
    lengths = [] if finish is None else [finish - start]
    lengths += [] if member.shift is None else [member.shift - (start - own_start)]
    return hours | {"shift": max(0, min(lengths)) if lengths else None}
