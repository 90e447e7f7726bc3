"""From a job list and the user's options to an instance."""

import os
from collections import Counter
from dataclasses import replace
from typing import Any

from motsrpp.errors import InputError, listed
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.jobs.bases import Bases, far_off_faults, find_bases, matrix_labels, ungeocoded
from motsrpp.formats.jobs.columns.header import Columns
from motsrpp.formats.jobs.faults import BadRows, Fault
from motsrpp.formats.jobs.job_list import JobList, check_has_places, read_job_list
from motsrpp.formats.jobs.matrices.travel import day_travel
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT
from motsrpp.formats.jobs.rows.reader import NO_PLACE
from motsrpp.formats.jobs.rows.selection import (
    aged,
    has_lapsed,
    ids_in,
    overdue,
    why_not_planned,
    with_age_of,
)
from motsrpp.formats.jobs.rules import check_jobs_remain, outside_the_area, with_limits
from motsrpp.formats.jobs.setting import Setting
from motsrpp.formats.jobs.tables.detect import SUFFIXES
from motsrpp.formats.jobs.tables.table import MAX_LIST_BYTES
from motsrpp.formats.jobs.team.roster import roster_of, setting_of
from motsrpp.formats.jobs.vroom.syntax import vroom_problem
from motsrpp.model.instance import Instance
from motsrpp.model.site import SetAside, Site


def read_jobs(path: str | os.PathLike[str], **options: Any) -> Instance:
    """The day or the week in a job list of any format. `options` are the fields of DayOptions.

    For example, `read_jobs("jobs.csv", depot=(37.389, -5.984), start=8 * 60, shift=8 * 60)`.
    Raises InputError for bad input, and NoPlanError when there are no jobs.
    """
    path = os.fspath(path)
    return parse_day(display_name(path), read_bytes(path, MAX_LIST_BYTES), DayOptions(**options))


def parse_day(name: str, data: bytes, options: DayOptions) -> Instance:
    """The day in the bytes of a job list, which messages call `name`."""
    if (problem := vroom_problem(data, options.encoding)) is not None:
        from motsrpp.formats.jobs.vroom.problem import vroom_instance

        return vroom_instance(name, title_of(name), problem, options)
    roster, options = roster_of(options)
    setting = setting_of(roster, options)
    jobs = read_lists(name, data, setting, options)
    skipped = ids_in(options.skip, jobs.origins.keys() - {DEPOT}, "--skip")
    sites, aside = chosen_sites(jobs, skipped, setting, options)
    own_places = [
        place for member in (roster.members if roster else ()) for place in (member.depot, member.end)
    ]
    named = {place for place in (options.depot, options.end, *own_places) if isinstance(place, str)}
    faults = [fault for fault in jobs.faults if fault.id not in skipped - named]
    left_out = len(skipped) + sum(bool(job_id) for _, job_id, _ in jobs.passed_over)
    if not sites and not faults:
        check_jobs_remain(name, sites, {}, left_out, options)
    try:
        bases = find_bases(name, jobs, roster, options)
        faults += _check_places(jobs, sites, aside, bases, options)
    except InputError:
        if not faults:
            raise
    if faults:  # they may also be the cause of what was raised
        raise BadRows(faults)
    check_jobs_remain(name, sites, aside, left_out, options)
    customers = tuple(site for index, site in enumerate(sites) if index not in aside)
    check_has_clock(name, jobs, customers, options)
    if options.inform and jobs.columns:
        options.inform(f"{name}: {_summary(jobs.columns, list(aside.values()))}")
    nodes = [bases.depot.site, *customers, *(base.site for base in bases.after_jobs)]
    day = Instance(
        title_of(name),
        nodes[0],
        customers,
        day_travel(nodes, jobs.geographic, *matrix_labels(jobs, customers, bases, options), options),
        geographic=jobs.geographic,
        end=bases.end and bases.end.site,
        set_aside=tuple(SetAside(sites[index], aside[index]) for index in sorted(aside)),
        start=options.start,
        technicians=bases.team.technicians,
        best_effort=options.best_effort,
        dates=setting.dates,
    )
    return with_limits(day, options)


def read_lists(name: str, data: bytes, setting: Setting, options: DayOptions) -> JobList:
    """Today's list, and after it the jobs of --carry whose ids it does not have."""
    today = read_job_list(name, data, setting, options)
    check_has_places(name, today, options)
    if not options.carry:
        return today
    name, data = display_name(options.carry), read_bytes(options.carry, MAX_LIST_BYTES)
    carried = read_job_list(name, data, replace(setting, carried=True), options)
    check_has_places(name, carried, options)
    if not (today.has_ids and carried.has_ids):
        raise InputError("--carry matches jobs by id; give both lists an id column")
    if today.origins and carried.origins and today.axes != carried.axes:
        raise InputError(f"{name}: its coordinates are not of the kind that today's list has; use one kind")
    new = {key: origin for key, origin in carried.origins.items() if key not in today.origins}
    jobs = {
        key: with_age_of(job, carried.jobs[key]) if key in carried.jobs else job
        for key, job in today.jobs.items()
    }
    jobs |= {key: job for key, job in carried.jobs.items() if key in new}
    if lapsed := [key for key in carried.jobs if key in jobs and has_lapsed(jobs[key], setting.dates)]:
        jobs |= {key: overdue(jobs[key]) for key in lapsed}
        options.warn(
            f"{name}: the day booked for {listed(lapsed)} has passed without a visit, so each is now overdue"
        )
    faults = today.faults + [fault for fault in carried.faults if fault.id not in today.origins]
    axes = today.axes if today.origins else carried.axes
    return replace(today, origins=today.origins | new, jobs=jobs, faults=faults, axes=axes)


def chosen_sites(
    jobs: JobList, skipped: set[str], setting: Setting, options: DayOptions
) -> tuple[list[Site], dict[int, str]]:
    """The sites of the jobs that are not skipped, and by index why their rows set some aside."""
    required = ids_in(options.require, jobs.origins.keys() - {DEPOT}, "--require")
    chosen = {key: job for key, job in jobs.jobs.items() if key != DEPOT and key not in skipped}
    sites = [aged(job, setting.dates, options) for job in chosen.values()]
    reasons = (why_not_planned(job, setting.dates, bool(jobs.axes)) for job in chosen.values())
    aside = {index: reason for index, reason in enumerate(reasons) if reason}
    return [replace(site, required=True) if site.id in required else site for site in sites], aside


def check_has_clock(name: str, jobs: JobList, customers: tuple[Site, ...], options: DayOptions) -> None:
    """Refuse windows on the clock in a day that has none."""
    if options.start is None and (
        timed := [site.id for site in customers if jobs.jobs[str(site.id)].timing.uses_clock]
    ):
        raise InputError(
            f"{name}: the window of {listed(timed, 3)} is on the clock, so the day needs one; "
            "add --start, as in --start 08:00"
        )


def title_of(name: str) -> str:
    """The name of the instance in the file `name`."""
    base = os.path.basename(name).removesuffix(".gz")
    stem, suffix = os.path.splitext(base)
    title = stem if suffix.lower() in (*SUFFIXES, ".txt") else base
    return os.fsencode(title).decode(errors="replace")


def _summary(columns: Columns, reasons: list[str]) -> str:
    read = sorted(columns.fields.items(), key=lambda item: item[1])
    said = [
        field if columns.names[at].lower() == field else f"{columns.names[at]} as {field}"
        for field, at in read
    ]
    unread = [column for at, column in enumerate(columns.names) if at not in columns.fields.values()]
    parts = [f"read {listed(said, 20)}", *([f"kept as text: {listed(unread, 6)}"] if unread else [])]
    if reasons:
        parts.append(f"set aside: {listed((f'{count} {why}' for why, count in Counter(reasons).items()), 4)}")
    return f"{'; '.join(parts)} (--explain tells more)"


def _check_places(
    jobs: JobList, sites: list[Site], aside: dict[int, str], bases: Bases, options: DayOptions
) -> list[Fault]:
    """The faults of the places. Jobs at 0, 0 or outside the area are added to `aside`."""
    is_checked = jobs.geographic and not options.accept_far
    faults = ungeocoded(jobs, sites, aside, bases.depot.site, options) if is_checked else []
    unplaced = [sites[index] for index, reason in aside.items() if reason == NO_PLACE]
    if not faults and (
        missed := [site.id for site in unplaced if site.required or not options.set_aside_unplaced]
    ):
        options.warn(f"set aside until they have coordinates: {listed(missed)}")
    planned = [index for index in range(len(sites)) if index not in aside]
    outside = outside_the_area([sites[index] for index in planned], jobs.geographic, options)
    aside |= {planned[index]: reason for index, reason in outside.items()}
    return faults + (
        far_off_faults(jobs, [sites[index] for index in planned], outside, [bases.depot, *bases.after_jobs])
        if is_checked
        else []
    )
