"""The rules that hold for any instance: team, days, hours, break, rates, skipped jobs and areas."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from motsrpp.errors import InputError, NoPlanError, listed, located
from motsrpp.formats.benchmarks.fleet import with_closing_time, with_fleet_of
from motsrpp.formats.jobs.matrices.matrix import read_matrix
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.places import DEPOT
from motsrpp.formats.jobs.rows.reader import NO_PLACE
from motsrpp.formats.jobs.rows.selection import ids_in
from motsrpp.formats.jobs.setting import plan_dates
from motsrpp.formats.jobs.team.reader import Roster
from motsrpp.formats.jobs.team.roster import on_each_day, roster_of, team_of
from motsrpp.formats.times import DAY, clock_text
from motsrpp.model.instance import Instance
from motsrpp.model.site import CLOSED_REASONS, Site
from motsrpp.model.team import RATES

_DAWN = 6 * 60
_LIMITS = ("start", "finish", "shift", "rest", "max_jobs", "capacity", *RATES)


def apply_rules(instance: Instance, options: DayOptions) -> Instance:
    """`instance` under those of `options` that a benchmark can take."""
    roster, options = roster_of(options)
    if options.flexible_start or options.start is not None:
        instance = with_closing_time(instance)
    instance = _with_team(instance, roster, options) if roster else _with_fleet(instance, options)
    if options.variance:
        labels = [str(site.id) for site in instance.nodes]
        variances = read_matrix(options.variance, labels, labels, options, "variance")
        instance = replace(instance, travel=replace(instance.travel, variances=variances))
    if options.capacity not in (None, math.inf) and not any(site.demand for site in instance.customers):
        raise InputError(f"{instance.name} has no demands; drop --capacity, or use --max-jobs")
    instance = _with_chosen_jobs(instance, options)
    if options.speed is not None:
        instance = replace(instance, travel=replace(instance.travel, speed=options.speed))
    return with_limits(instance, options)


def _with_team(instance: Instance, roster: Roster, options: DayOptions) -> Instance:
    sites = {str(site.id): site for site in instance.nodes} | {DEPOT: instance.depot}
    if instance.travel.matrices and any(member.depot or member.end for member in roster.members):
        raise InputError(f"the matrix of {instance.name} has no room for the team's own places; remove them")
    team = team_of(roster, ("x", "y"), sites, options).technicians
    start = instance.start if options.start is None else options.start
    with located(instance.name):
        return replace(instance, technicians=team, start=start, dates=plan_dates(options))


def _with_fleet(instance: Instance, options: DayOptions) -> Instance:
    """A benchmark's own vehicles: as many as are asked for, on each day, less what flags replace."""
    with located(instance.name):
        if isinstance(options.technicians, int):
            instance = with_fleet_of(instance, options.technicians)
        lifted: dict[str, Any] = {
            name: None for name in ("capacity", "shift", *RATES) if getattr(options, name) is not None
        }
        dates = plan_dates(options)
        team = on_each_day(tuple(replace(one, **lifted) for one in instance.technicians), dates)
        return (
            instance
            if team == instance.technicians and not dates
            else replace(instance, technicians=team, dates=dates)
        )


def _with_chosen_jobs(instance: Instance, options: DayOptions) -> Instance:
    known = {str(site.id) for site in instance.customers}
    if required := ids_in(options.require, known, "--require"):
        customers = (
            replace(site, required=True) if str(site.id) in required else site for site in instance.customers
        )
        instance = replace(instance, customers=tuple(customers))
    skipped = ids_in(options.skip, known, "--skip")
    nodes = [node for node, site in enumerate(instance.customers, 1) if str(site.id) not in skipped]
    if (options.area or options.avoid) and instance.travel.metric == "geo":
        raise InputError("TSPLIB's GEO coordinates are not decimal degrees; drop --area and --avoid")
    sites = [instance.nodes[node] for node in nodes]
    aside = outside_the_area(sites, instance.geographic, options)
    check_jobs_remain(instance.name, sites, aside, len(skipped), options)
    reasons: dict[int, str | None] = dict.fromkeys(set(range(1, instance.size + 1)).difference(nodes))
    reasons |= {nodes[index]: reason for index, reason in aside.items()}
    if not reasons:
        return instance
    return replace(instance, best_effort=instance.best_effort or options.best_effort).without(reasons)


def outside_the_area(sites: Sequence[Site], geographic: bool, options: DayOptions) -> dict[int, str]:
    """Why the areas rule out some of `sites`, by index."""
    if not sites or not (options.area or options.avoid):
        return {}
    if len(sites[0].at) != 2:
        raise InputError("--area and --avoid need two coordinates for each job; add them, or drop the flag")
    from motsrpp.formats.area import reasons_to_set_aside  # shapely is slow to load

    places = np.array([site.at for site in sites], dtype=np.float64)
    return reasons_to_set_aside(places, geographic, options.area, options.avoid)


def check_jobs_remain(
    name: str, sites: Sequence[Site], aside: dict[int, str], skipped: int, options: DayOptions
) -> None:
    """Give up when the area rules out a required job, or no job is left. A best effort goes on."""
    kinds = {index: _kind_of(reason) for index, reason in sorted(aside.items())}
    lost = [
        f"{sites[index].id} is {aside[index]}"
        for index in kinds
        if sites[index].required and "--area" in kinds[index]
    ]
    if lost and not options.best_effort:
        raise NoPlanError(f"{name}: required job {listed(lost)}; change the area, or use --skip")
    if lost:
        options.warn(f"{name}: required job {listed(lost)}, and is set aside")
    if len(aside) == len(sites) and not (sites and options.best_effort):
        counts = {"skipped": skipped, **Counter(kinds.values())}
        why = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
        raise NoPlanError(f"{name}: no jobs to plan" + (f" ({why})" if why else ""))


def _kind_of(reason: str) -> str:
    if reason in (*CLOSED_REASONS, NO_PLACE):
        return reason
    return "booked for other days" if reason.startswith("booked") else "set aside by --area or --avoid"


def with_limits(instance: Instance, options: DayOptions) -> Instance:
    """`instance` with the hours, break, limits on a route and rates that `options` give."""
    if options.rest and options.start is None:
        raise InputError("--break is on the clock, so the day needs one; add --start, as in --start 08:00")
    if options.finish is not None and options.start is None and instance.geographic:
        raise InputError("--finish is on the clock, so the day needs one; add --start, as in --start 08:00")
    if options.rest and _seems_meant_later(options.rest.latest, options):
        raise InputError(
            f"--break: {clock_text(options.rest.latest)} is before the day starts; "
            "write 14:00 for 2 PM, 26:00 for 2 AM next day"
        )
    if early := [site.id for site in instance.customers if _seems_meant_later(site.latest, options)]:
        options.warn(
            f"{instance.name}: the window of {listed(early)} closes before the day starts; "
            "write 14:00 for 2 PM, 26:00 for 2 AM next day"
        )
    given = {name: value for name in _LIMITS if (value := getattr(options, name)) is not None}
    given |= {name: True for name in ("flexible_start", "best_effort") if getattr(options, name)}
    if options.capacity == math.inf:
        given["capacity"] = None
    changed = {name: value for name, value in given.items() if value != getattr(instance, name)}
    return replace(instance, **changed) if changed else instance  # a copy is validated again


def _seems_meant_later(time: float | None, options: DayOptions) -> bool:
    """A time before the start is normal when planning again at noon, but not in the small hours."""
    if time is None or options.start is None or time >= options.start:
        return False
    return time < _DAWN or time + DAY <= options.start + (options.shift or 0)
