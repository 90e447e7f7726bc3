"""Where a job list's days start and end: the depot, the end, and the technicians' own places."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from motsrpp.errors import InputError, located
from motsrpp.formats.jobs.far_off import far_off
from motsrpp.formats.jobs.faults import Fault, Origin
from motsrpp.formats.jobs.job_list import JobList
from motsrpp.formats.jobs.matrices.matrix import END
from motsrpp.formats.jobs.options import DayOptions, Place
from motsrpp.formats.jobs.places import DEPOT, coordinates
from motsrpp.formats.jobs.rows.reader import NO_PLACE
from motsrpp.formats.jobs.team.reader import Roster
from motsrpp.formats.jobs.team.roster import Base, Team, team_of
from motsrpp.model.site import Site

_NEAR_ZERO = 10  # degrees; a firm that works further away has no job at 0, 0


class Bases(NamedTuple):
    """Every node that is not a job."""

    depot: Base
    end: Base | None
    team: Team

    @property
    def after_jobs(self) -> list[Base]:
        """Those that follow the customers, in the order of the nodes."""
        return [*([self.end] if self.end else []), *self.team.bases]


def find_bases(name: str, jobs: JobList, roster: Roster | None, options: DayOptions) -> Bases:
    """The bases of the list `name`. A team whose members all have a place needs no depot."""
    depot, end = _flagged(DEPOT, jobs, options.depot), _flagged(END, jobs, options.end)
    if depot is None and DEPOT in jobs.jobs:
        depot = Base(jobs.sites[DEPOT], DEPOT, jobs.origins[DEPOT])
    unplaced = Base(Site(DEPOT), DEPOT, Origin(name))
    known = depot or (None if jobs.axes else unplaced)
    team = team_of(roster, jobs.axes, jobs.sites | ({DEPOT: known.site} if known else {}), options)
    if depot is None and all(technician.depot for technician in team.technicians):
        depot = team.bases[0]._replace(site=Site(DEPOT, team.bases[0].site.at))
    if depot is None and jobs.axes:
        flag = ",".join(jobs.axes).upper()
        also = ", or give every technician a place" if roster else ""
        raise InputError(f"{name}: there is no depot; add --depot {flag}, or a row with the id depot{also}")
    depot = depot or unplaced
    # "depot" in a team file means the day's, whatever a matrix calls that.
    own = tuple(base._replace(label=depot.label) if base.label == DEPOT else base for base in team.bases)
    return Bases(depot, end, replace(team, bases=own))


def _flagged(role: str, jobs: JobList, place: Place | None) -> Base | None:
    """The depot or the end, at some coordinates or at the place of a row."""
    if place is None:
        return None
    origin = Origin(f"--{role}")
    if place == DEPOT and DEPOT in jobs.sites:
        return Base(replace(jobs.sites[DEPOT], id=role), DEPOT, origin)
    is_label = isinstance(place, str) and (place in jobs.sites or place in (DEPOT, END))
    with located(origin.file):
        if not jobs.axes and not is_label:
            raise InputError("the list has no coordinates; give a job's id, or depot or end from the matrix")
        return Base(
            Site(role, coordinates(place, jobs.axes, jobs.sites)), str(place) if is_label else role, origin
        )


def ungeocoded(
    jobs: JobList, sites: list[Site], aside: dict[int, str], depot: Site, options: DayOptions
) -> list[Fault]:
    """Add the jobs at 0, 0 to `aside`, as having no place. They are faults unless the flag allows that."""
    failed = [index for index, site in enumerate(sites) if site.at == (0, 0) and index not in aside]
    if max(map(abs, depot.at)) < _NEAR_ZERO or (options.area and not options.set_aside_unplaced):
        return []
    for index in failed:
        sites[index], aside[index] = replace(sites[index], at=()), NO_PLACE
    text = (
        "lat 0, lon 0 is what failed geocoding leaves; give the place's coordinates, "
        "or add --set-aside-unplaced"
    )
    return (
        []
        if options.set_aside_unplaced
        else [Fault(jobs.origins[str(sites[index].id)], "", text) for index in failed]
    )


def far_off_faults(jobs: JobList, sites: list[Site], aside: dict[int, str], fixed: list[Base]) -> list[Fault]:
    """A far job that the area rules out is no fault, unless it is far because it is swapped."""
    origins = [base.origin for base in fixed] + [jobs.origins[str(site.id)] for site in sites]
    faults = (
        Fault(origins[position], "", text)
        for position, swapped, text in far_off([base.site.at for base in fixed] + [site.at for site in sites])
        if swapped or position - len(fixed) not in aside
    )
    return list(dict.fromkeys(faults))


def matrix_labels(
    jobs: JobList, customers: Sequence[Site], bases: Bases, options: DayOptions
) -> tuple[list[str], list[str] | None]:
    """What a matrix calls each node, and the order of a matrix without labels, if that is beyond doubt."""
    depot, later = bases.depot, [base.label for base in bases.after_jobs]
    moved = depot.label == DEPOT and DEPOT in jobs.sites and jobs.sites[DEPOT].at != depot.site.at
    if moved and (options.distances or options.durations or options.variance):
        raise InputError(
            "--depot: the matrix knows only the list's own depot; give a job's id, or drop --depot"
        )
    labels = [depot.label, *(str(site.id) for site in customers), *later]
    if options.carry or DEPOT in list(jobs.origins)[1:]:
        return labels, None
    return labels, list(dict.fromkeys([DEPOT, *jobs.origins, *later]))
