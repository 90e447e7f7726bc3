"""Further jobs for a plan that exists."""

import os
from dataclasses import replace
from typing import Any

from motsrpp.errors import InputError
from motsrpp.formats.files import display_name, read_bytes
from motsrpp.formats.jobs.bases import far_off_faults, ungeocoded
from motsrpp.formats.jobs.day import check_has_clock, chosen_sites
from motsrpp.formats.jobs.faults import BadRows, Origin
from motsrpp.formats.jobs.job_list import check_has_places, read_job_list
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.setting import Setting, night_of
from motsrpp.formats.jobs.tables.table import MAX_LIST_BYTES
from motsrpp.formats.jobs.team.roster import Base
from motsrpp.model.instance import ALONE, Instance
from motsrpp.model.site import SetAside, Site


def read_added_jobs(
    path: str | os.PathLike[str], instance: Instance, **options: Any
) -> tuple[tuple[Site, ...], tuple[SetAside, ...]]:
    """The jobs of a list, read against the clock, the team and the dates of `instance`, and those set aside.

    `options` are the fields of DayOptions that say how to read a list.
    """
    name, setting = display_name(os.fspath(path)), _setting_of(instance)
    team = "the plan's team" if setting.team else None
    depot = ",".join(map(str, instance.depot.at)) or None
    given = replace(DayOptions(**options), start=instance.start, technicians=team, depot=depot)
    jobs = read_job_list(name, read_bytes(os.fspath(path), MAX_LIST_BYTES), setting, given)
    check_has_places(name, jobs, given)
    if jobs.body and not jobs.has_ids:
        raise InputError(f"{name}: added jobs need their own ids; add an id column")
    if jobs.body and (jobs.geographic != instance.geographic or len(jobs.axes) != len(instance.depot.at)):
        raise InputError(f"{name}: its coordinates are not of the kind that the plan has; use one kind")
    sites, aside = chosen_sites(jobs, set(), setting, given)
    faults = list(jobs.faults)
    if jobs.geographic and not given.accept_far:
        faults += ungeocoded(jobs, sites, aside, instance.depot, given)
        known = [Base(site, "", Origin("")) for site in instance.nodes]
        planned = [site for index, site in enumerate(sites) if index not in aside]
        faults += [fault for fault in far_off_faults(jobs, planned, {}, known) if fault.origin.file]
    if faults:
        raise BadRows(faults)
    customers = tuple(site for index, site in enumerate(sites) if index not in aside)
    check_has_clock(name, jobs, customers, given)
    return customers, tuple(SetAside(sites[index], reason) for index, reason in sorted(aside.items()))


def _setting_of(instance: Instance) -> Setting:
    vehicles, start = instance.vehicle_types, instance.start or 0
    ends = [one.finish if one.finish is not None else one.shift and one.begin + one.shift for one in vehicles]
    last = max((start + end for end in ends if end is not None), default=None)
    setting = Setting(
        instance.dates,
        () if instance.technicians == ALONE else tuple(instance.days_of),
        skilled=any(one.skills for one in vehicles),
        loaded=any(one.capacity is not None for one in vehicles),
    )
    return replace(setting, night=night_of(instance.start, last))
