"""From a job list and the user's options to an instance."""

import os
from typing import Any

from motsrpp.errors import InputError, listed
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.jobs.bases import far_off_faults, find_bases, matrix_labels
from motsrpp.formats.jobs.faults import BadRows
from motsrpp.formats.jobs.job_list import JobList, read_job_list
from motsrpp.formats.jobs.matrices.travel import day_travel
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.rows import DEPOT
from motsrpp.formats.jobs.rules import check_jobs_remain, set_aside, skipped_ids, with_limits
from motsrpp.formats.jobs.tables.detect import SUFFIXES
from motsrpp.formats.jobs.tables.table import MAX_LIST_BYTES
from motsrpp.formats.jobs.team.roster import roster_of
from motsrpp.model.instance import Instance
from motsrpp.model.site import SetAside


def read_jobs(path: str | os.PathLike[str], **options: Any) -> Instance:
    """The day in a CSV, TSV, xlsx, GeoJSON or JSON lines file. `options` are the fields of DayOptions.

    For example, `read_jobs("jobs.csv", depot=(37.389, -5.984), start=8 * 60, shift=8 * 60)`.
    Raises InputError for bad input, and NoPlanError when there are no jobs.
    """
    path = os.fspath(path)
    return parse_day(display_name(path), read_bytes(path, MAX_LIST_BYTES), DayOptions(**options))


def parse_day(name: str, data: bytes, options: DayOptions) -> Instance:
    """The day in the bytes of a job list, which messages call `name`."""
    roster, options = roster_of(options)
    skilled = bool(roster and roster.has_skills)
    jobs = read_job_list(name, data, options, skilled=skilled)
    if options.carry:
        jobs = _with_carried(jobs, options.carry, skilled, options)
    skipped = skipped_ids(options.skip, jobs.origins.keys() - {DEPOT})
    sites = [site for key, site in jobs.sites.items() if key != DEPOT and key not in skipped]
    own_places = [
        place for member in (roster.members if roster else ()) for place in (member.depot, member.end)
    ]
    named = {place for place in (options.depot, options.end, *own_places) if isinstance(place, str)}
    faults = [fault for fault in jobs.faults if fault.id not in skipped - named]
    if not sites and not faults:
        check_jobs_remain(name, sites, {}, len(skipped))
    try:
        bases = find_bases(name, jobs, roster, options)
        aside = set_aside(sites, jobs.geographic, options)
    except InputError:
        if not faults:
            raise
        raise BadRows(faults) from None  # they may be the cause
    if jobs.geographic and not options.accept_far:
        faults += far_off_faults(jobs, sites, aside, bases)
    if faults:
        raise BadRows(faults)
    check_jobs_remain(name, sites, aside, len(skipped))
    customers = tuple(site for index, site in enumerate(sites) if index not in aside)
    if options.start is None and (timed := [site.id for site in customers if site.id in jobs.uses_clock]):
        raise InputError(
            f"{name}: the window of {listed(timed, 3)} is on the clock, so the day needs one; "
            "add --start, as in --start 08:00"
        )
    nodes = [bases.depot.site, *customers, *(base.site for base in bases.after_jobs)]
    travel = day_travel(nodes, jobs.geographic, *matrix_labels(jobs, customers, bases, options), options)
    left = tuple(SetAside(sites[index], aside[index]) for index in sorted(aside))
    day = Instance(
        _title(name),
        nodes[0],
        customers,
        travel,
        geographic=jobs.geographic,
        end=bases.end and bases.end.site,
        set_aside=left,
        start=options.start,
        technicians=bases.team.technicians,
    )
    return with_limits(day, options)


def _title(name: str) -> str:
    base = os.path.basename(name).removesuffix(".gz")
    stem, suffix = os.path.splitext(base)
    title = stem if suffix.lower() in (*SUFFIXES, ".txt") else base
    return os.fsencode(title).decode(errors="replace")


def _with_carried(today: JobList, path: str, skilled: bool, options: DayOptions) -> JobList:
    """Today's jobs, then those of `path` whose ids today's list does not have."""
    name = display_name(path)
    carried = read_job_list(name, read_bytes(path, MAX_LIST_BYTES), options, carried=True, skilled=skilled)
    if not (today.has_ids and carried.has_ids):
        raise InputError("--carry matches jobs by id; give both lists an id column")
    if today.origins and carried.origins and today.axes != carried.axes:
        raise InputError(f"{name}: its coordinates are not of the kind that today's list has; use one kind")
    new = carried.origins.keys() - today.origins.keys()
    return JobList(
        today.origins | {key: origin for key, origin in carried.origins.items() if key in new},
        today.sites | {key: site for key, site in carried.sites.items() if key in new},
        today.faults + [fault for fault in carried.faults if fault.id not in today.origins],
        today.axes if today.origins else carried.axes,
        uses_clock=today.uses_clock | (carried.uses_clock & new),
    )
