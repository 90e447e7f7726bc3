"""The jobs that a plan leaves over, as a job list for tsrpp-gen."""

from motsrpp.analysis.unserved import left_out
from motsrpp.errors import InputError
from motsrpp.formats.exports.sheet import Cell, axes_of, hours_text, sheet_text
from motsrpp.formats.exports.stops import needs_in, needs_of, own_columns
from motsrpp.formats.jobs.columns.header import plain_name
from motsrpp.formats.jobs.columns.names import MEANINGS
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Solution
from motsrpp.model.units import in_minutes

_RULES = ("profit", "service", "earliest", "latest", "required")
_REASON = "left_out_because"
_PLACE_FIELDS = ("lat", "lon", "latlon", "x", "y")


def unserved_text(
    instance: Instance, plan: Solution | None, *, decimal_comma: bool = False, reasons: bool = False
) -> str:
    """The customers that `plan` leaves out, then the jobs set aside; only a heading if there are none."""
    _check_places(instance)
    served = {node for route in (plan.routes if plan else ()) for node in route.tolist()}
    jobs = [site for node, site in enumerate(instance.customers, 1) if node not in served]
    jobs += [job.site for job in instance.set_aside]
    needs = needs_in((*instance.customers, *jobs))
    ours = ("id", *axes_of(instance), *_RULES)
    taken = {*ours, *needs, *_rival_places(instance, jobs)}
    headings = own_columns((*instance.customers, *jobs), taken)
    headings.pop(_REASON, None)  # a carried job's reason was another day's
    rows: list[list[Cell]] = [[*ours, *needs, *headings.values()]]
    for site in jobs:
        rows.append(
            [*_cells(instance, site), *needs_of(site, needs).values(), *map(site.extra.get, headings)]
        )
    if reasons:
        rows = [
            [*row, reason] for row, reason in zip(rows, [_REASON, *_reasons(instance, plan)], strict=True)
        ]
    return sheet_text(rows, decimal_comma=decimal_comma)


def _reasons(instance: Instance, plan: Solution | None) -> list[str]:
    if plan is None:
        raise InputError("--reasons needs a plan; pipe the instance through tsrpp-construct and tsrpp-pick")
    return [job.reason for job in left_out(instance, plan)]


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
    window = [
        hours_text(time, exact=True) if time is not None and in_minutes(instance) else time
        for time in (site.earliest, site.latest)
    ]
    return [site.id, *site.at, site.profit, site.service, *window, "yes" if site.required else "no"]
