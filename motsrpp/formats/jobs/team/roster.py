"""From --technicians to a day's team: its places, hours and skills."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.formats.fields import whole
from motsrpp.formats.jobs.faults import BadRows, Fault, Origin
from motsrpp.formats.jobs.options import DayOptions, Place
from motsrpp.formats.jobs.places import coordinates
from motsrpp.formats.jobs.rows import DEPOT
from motsrpp.formats.jobs.team.reader import Member, Roster, read_roster
from motsrpp.formats.times import clock_text
from motsrpp.model.instance import ALONE
from motsrpp.model.site import Site
from motsrpp.model.team import Technician, numbered_team


class Base(NamedTuple):
    """A technician's own place, what a matrix calls it, and where it was written."""

    site: Site
    label: str
    origin: Origin


@dataclass(frozen=True)
class Team:
    """`bases` are in the order of an instance's nodes."""

    technicians: tuple[Technician, ...] = ALONE
    bases: tuple[Base, ...] = ()


def roster_of(options: DayOptions) -> tuple[Roster | None, DayOptions]:
    """The team file, if one is named, and `options` with its earliest start unless they have a start."""
    if options.technicians is None or isinstance(options.technicians, int):
        return None, options
    roster = read_roster(os.fspath(options.technicians), options)
    starts = [member.start for member in roster.members if member.start is not None]
    if options.start is None:
        return roster, replace(options, start=min(starts, default=None))
    if early := [one.name for one in roster.members if one.start is not None and one.start < options.start]:
        options.warn(
            f"nobody leaves before --start, so {listed(early)} will leave at {clock_text(options.start)}; "
            "drop --start to keep their own hours"
        )
    return roster, options


def team_of(
    roster: Roster | None, axes: tuple[str, ...], sites: Mapping[str, Site], options: DayOptions
) -> Team:
    """The team for the jobs `sites`, by id, whose coordinates are on `axes`."""
    if roster is None:
        return Team(numbered_team(options.technicians)) if isinstance(options.technicians, int) else Team()
    if roster.axes.difference(axes) and axes:
        raise InputError(
            f"{roster.members[0].origin.file}: the jobs have {' and '.join(axes)}; give the team the same"
        )
    every_skill = tuple(sorted({skill for site in sites.values() for skill in site.skills}))
    technicians, bases, faults = [], [], []
    for member in roster.members:
        try:
            depot = _base(member, "start", member.depot, axes, sites)
            end = _base(member, "end", member.end, axes, sites)
            skills = every_skill if member.skills is None else member.skills
            hours = _hours(member, options.start)
            technicians.append(
                Technician(member.name, depot and depot.site, end and end.site, *hours, skills)
            )
            bases += [base for base in (depot, end) if base]
        except InputError as error:
            faults.append(Fault(member.origin, "", str(error)))
    if faults:
        raise BadRows(faults)
    return Team(tuple(technicians), tuple(bases))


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


def _hours(member: Member, day_start: float | None) -> tuple[float | None, float | None]:
    """The start and the shift. Someone who is held back to the day's start still finishes on time."""
    if day_start is None:
        if member.finish is not None:
            raise InputError("it has a finish but no start; add one, or --start")
        return None, member.shift
    own_start = day_start if member.start is None else member.start
    start = max(own_start, day_start)
    lengths = [] if member.finish is None else [member.finish - start]
    lengths += [] if member.shift is None else [member.shift - (start - own_start)]
    return None if member.start is None else start, max(0, min(lengths)) if lengths else None
