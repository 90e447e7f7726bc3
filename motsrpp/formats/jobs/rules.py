"""The rules of the day that hold for any instance: team, hours, break, skipped jobs and areas."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from motsrpp.errors import InputError, NoPlanError, listed, quoted
from motsrpp.formats.jobs.matrices.matrix import read_matrix
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.rows import DEPOT
from motsrpp.formats.jobs.tables.table import trimmed
from motsrpp.formats.jobs.team.reader import Roster
from motsrpp.formats.jobs.team.roster import roster_of, team_of
from motsrpp.formats.times import DAY, clock_text
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site

_DAWN = 6 * 60


def apply_rules(instance: Instance, options: DayOptions) -> Instance:
    """`instance` under those of `options` that a benchmark can take."""
    roster, options = roster_of(options)
    if options.technicians is not None:
        instance = _with_team(instance, roster, options)
    if options.variance:
        labels = [str(site.id) for site in instance.nodes]
        variances = read_matrix(options.variance, labels, labels, options, times=False)
        instance = replace(instance, travel=replace(instance.travel, variances=variances))
    if options.capacity not in (None, math.inf) and not any(site.demand for site in instance.customers):
        raise InputError(f"{instance.name} has no demands; drop --capacity, or use --max-jobs")
    skipped = skipped_ids(options.skip, {str(site.id) for site in instance.customers})
    nodes = [node for node, site in enumerate(instance.customers, 1) if str(site.id) not in skipped]
    if (options.area or options.avoid) and instance.travel.metric == "geo":
        raise InputError("TSPLIB's GEO coordinates are not decimal degrees; drop --area and --avoid")
    sites = [instance.nodes[node] for node in nodes]
    aside = set_aside(sites, instance.geographic, options)
    check_jobs_remain(instance.name, sites, aside, len(skipped))
    reasons: dict[int, str | None] = dict.fromkeys(set(range(1, instance.size + 1)).difference(nodes))
    reasons |= {nodes[index]: reason for index, reason in aside.items()}
    if reasons:
        instance = instance.without(reasons)
    if options.speed is not None:
        instance = replace(instance, travel=replace(instance.travel, speed=options.speed))
    return with_limits(instance, options)


def _with_team(instance: Instance, roster: Roster | None, options: DayOptions) -> Instance:
    sites = {str(site.id): site for site in instance.nodes} | {DEPOT: instance.depot}
    has_places = roster and any(member.depot or member.end for member in roster.members)
    if has_places and instance.travel.matrices:
        raise InputError(f"the matrix of {instance.name} has no room for the team's own places; remove them")
    team = team_of(roster, ("x", "y"), sites, options)
    return replace(instance, technicians=team.technicians, start=options.start)


def skipped_ids(values: Sequence[str], known: Collection[str]) -> set[str]:
    """The ids in `values`, each of which is one id, or several between commas or line ends."""
    ids: set[str] = set()
    for value in map(str, values):
        ids.update([value] if value in known else map(trimmed, value.replace("\n", ",").split(",")))
    ids.discard("")
    if unknown := sorted(ids.difference(known)):
        raise InputError(
            f"--skip: no job has the id {listed(map(quoted, unknown))}; write ids as the list does"
        )
    return ids


def set_aside(sites: Sequence[Site], geographic: bool, options: DayOptions) -> dict[int, str]:
    """Why the areas rule out some of `sites`, by index."""
    if not sites or not (options.area or options.avoid):
        return {}
    if len(sites[0].at) != 2:
        raise InputError("--area and --avoid need two coordinates for each job; add them, or drop the flag")
    from motsrpp.formats.area import reasons_to_set_aside  # shapely is slow to load

    places = np.array([site.at for site in sites], dtype=np.float64)
    return reasons_to_set_aside(places, geographic, options.area, options.avoid)


def check_jobs_remain(name: str, sites: Sequence[Site], aside: dict[int, str], skipped: int) -> None:
    """Give up when a required job is set aside, or no job is left."""
    if lost := [f"{sites[index].id} is {aside[index]}" for index in sorted(aside) if sites[index].required]:
        raise NoPlanError(f"{name}: required job {listed(lost)}; change the area, or use --skip")
    if len(aside) == len(sites):
        counts = ((skipped, "skipped"), (len(aside), "set aside by --area or --avoid"))
        why = ", ".join(f"{count} {what}" for count, what in counts if count)
        raise NoPlanError(f"{name}: no jobs to plan" + (f" ({why})" if why else ""))


def with_limits(instance: Instance, options: DayOptions) -> Instance:
    """`instance` with the start, shift, break and limits on a route that `options` give."""
    if options.rest and options.start is None:
        raise InputError("--break is on the clock, so the day needs one; add --start, as in --start 08:00")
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
    rules = {name: getattr(options, name) for name in ("start", "shift", "rest", "max_jobs", "capacity")}
    given = {name: value for name, value in rules.items() if value is not None}
    if options.capacity == math.inf:
        given["capacity"] = None
    return replace(instance, **given) if given else instance


def _seems_meant_later(time: float | None, options: DayOptions) -> bool:
    """A time before the start is normal when planning again at noon, but not in the small hours."""
    if time is None or options.start is None or time >= options.start:
        return False
    return time < _DAWN or time + DAY <= options.start + (options.shift or 0)
