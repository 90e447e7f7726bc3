"""The jobs that a plan leaves over, as a job list for tsrpp-gen."""

from collections.abc import Callable
from dataclasses import replace

from motsrpp.analysis.unserved import left_out
from motsrpp.errors import InputError
from motsrpp.formats.exports.sheet import Cell, axes_of, hours_text, sheet_text
from motsrpp.formats.exports.stops import needs_in, needs_of, own_columns
from motsrpp.formats.jobs.columns.guesser import FIRST_SEEN
from motsrpp.formats.jobs.columns.header import plain_name
from motsrpp.formats.jobs.columns.names import MEANINGS
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site, SiteId, Window
from motsrpp.model.solution import Solution
from motsrpp.model.units import in_minutes

_RULES = ("profit", "service", "earliest", "latest", "required")
_FURTHER_RULES: dict[str, Callable[[Site], Cell]] = {  # each has a column only if some job needs it
    "window": lambda site: ", ".join(map(_span_text, site.windows)),
    "technician": lambda site: "; ".join(site.technicians),
    "urgency": lambda site: None if site.urgency == 1 else site.urgency or "0",
    "date": lambda site: str(site.date or ""),
    "due": lambda site: str(site.due or ""),
}
_REASON = "left_out_because"
_PLACE_FIELDS = ("lat", "lon", "latlon", "x", "y")


def unserved_text(
    instance: Instance, plan: Solution | None, *, decimal_comma: bool = False, reasons: bool = False
) -> str:
    """The customers that `plan` leaves out, then the open jobs set aside; only a heading if there are none.

    In a dated plan each has the day on which it was first seen, so that it can age.
    """
    _check_places(instance)
    served = {node for route in (plan.routes if plan else ()) for node in route.tolist()}
    jobs = [site for node, site in enumerate(instance.customers, 1) if node not in served]
    jobs += [job.site for job in instance.set_aside if not job.is_closed]
    if instance.dates:
        jobs = [
            replace(site, extra={FIRST_SEEN: instance.dates[0].isoformat(), **site.extra}) for site in jobs
        ]
    needs = needs_in((*instance.customers, *jobs))
    rules = [name for name, cell_of in _FURTHER_RULES.items() if any(map(cell_of, jobs))]
    ours = ("id", *axes_of(instance), *_RULES, *needs, *rules)
    headings = own_columns((*instance.customers, *jobs), {*ours, *_rival_places(instance, jobs)})
    headings.pop(_REASON, None)  # a carried job's reason was another day's
    rows: list[list[Cell]] = [[*ours, *headings.values()]]
    for site in jobs:
        further = (*needs_of(site, needs).values(), *(_FURTHER_RULES[name](site) for name in rules))
        rows.append([*_cells(instance, site), *further, *map(site.extra.get, headings)])
    if reasons:
        why = _reasons(instance, plan)
        rows = [
            [*row, reason]
            for row, reason in zip(rows, [_REASON, *(why[site.id] for site in jobs)], strict=True)
        ]
    return sheet_text(rows, decimal_comma=decimal_comma)


def _reasons(instance: Instance, plan: Solution | None) -> dict[SiteId, str]:
    if plan is None:
        raise InputError("--reasons needs a plan; pipe the instance through tsrpp-construct and tsrpp-pick")
    return {job.site.id: job.reason for job in left_out(instance, plan)}


def _check_places(instance: Instance) -> None:
    """Refuse places that a job list would give other distances."""
    kind = "3-D" if len(instance.depot.at) == 3 else instance.travel.metric
    if kind not in ("euclidean", "great-circle", "matrix"):
        raise InputError(f"a job list cannot hold {kind} distances; use tsrpp-gen --skip on the served ids")


def _rival_places(instance: Instance, jobs: list[Site]) -> set[str]:
    """The user's columns that tsrpp-gen would take for the place. Our lat and lon outrank them all."""
    columns = set() if instance.geographic else {column for site in jobs for column in site.extra}
    fields = {column: MEANINGS.get(plain_name(column), ("", 0))[0] for column in columns}
    return {column.strip().casefold() for column, field in fields.items() if field in _PLACE_FIELDS}


def _cells(instance: Instance, site: Site) -> list[Cell]:
    """A job with several spans has them in the column `window`."""
    window = [
        hours_text(time, exact=True) if time is not None and in_minutes(instance) else time
        for time in ((None, None) if site.windows else (site.earliest, site.latest))
    ]
    place = site.at or (None,) * len(instance.depot.at)
    return [site.id, *place, site.profit, site.service, *window, "yes" if site.required else "no"]


def _span_text(window: Window) -> str:
    first, last = (None if time is None else hours_text(time, exact=True) for time in window)
    return f"from {first}" if last is None else f"by {last}" if first is None else f"{first}-{last}"
