"""One study as the JSON that the page's scripts read. Users' text is made printable on the way."""

from collections.abc import Sequence
from itertools import accumulate

from motsrpp.analysis.arrivals import DEVIATIONS
from motsrpp.formats.fields import Record
from motsrpp.formats.text import printable
from motsrpp.model.figures import profit_is_fixed, ranking
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN
from motsrpp.model.site import Site
from motsrpp.model.travel import EARTH_RADIUS_KM
from motsrpp.model.units import in_minutes, is_team
from motsrpp.report import look
from motsrpp.report.look import Axes
from motsrpp.report.picking import picking_record, stated_figures
from motsrpp.report.places import bases_of, places_of
from motsrpp.report.reasons import reasons_record
from motsrpp.report.routes import routes_record
from motsrpp.report.study import Study
from motsrpp.report.words import about, footnote, notice, route_names


def study_record(study: Study, name: str, axes: Axes, reasons_work: float) -> Record:
    """Everything that the page shows of `study`. Sites are numbered as nodes, then the jobs set aside."""
    instance, plans, opening = study.instance, study.plans, study.opening_plan()
    depots, ends = bases_of(instance)
    return {
        "name": name,
        "about": about(study),
        "notice": notice(study),
        "footnote": footnote(instance),
        "geographic": instance.geographic,
        "minutes": in_minutes(instance),
        "start": instance.start,
        "dwells": _dwells(instance),
        "breakLength": instance.rest and instance.rest.length,
        "breakEarliest": instance.rest and instance.rest.earliest,
        "deviations": instance.travel.is_uncertain and DEVIATIONS,
        "gamma": instance.gamma,
        "size": instance.size,
        "named": is_team(instance),
        "capacity": instance.capacity,
        "maxJobs": instance.max_jobs,
        "depots": depots,
        "ends": ends,
        "team": [
            {"name": name, "depot": day.first_node, "begin": day.begin, "shift": day.shift}
            for name, day in zip(route_names(instance), instance.vehicle_types, strict=True)
        ],
        "firstAside": len(instance.nodes),
        "asideReasons": [printable(job.reason) for job in instance.set_aside],
        "sites": _sites_record(instance.all_sites),
        "map": _map_record(instance),
        "fronts": _front_records(study),
        "figures": {name: figure._asdict() for name, figure in look.figures_of(study, axes).items()},
        "axes": axes._asdict(),
        "colours": look.colours(max(len(instance.technicians), len(study.blocks))),
        "ramp": look.ramp(),
        "opening": opening,
        "objectives": instance.objectives,
        "ranking": {name: SIGN[name] for name in ranking(instance)},
        "fixedProfit": profit_is_fixed(instance),
        "stated": stated_figures(instance),
        "routes": routes_record(instance, plans),
        **reasons_record(study, opening, reasons_work),
    }


def _dwells(instance: Instance) -> bool:
    """Whether a visit can take time. If not, its arrival, start, departure and latency are one number."""
    return bool(instance.has_windows or instance.rest or any(site.service for site in instance.customers))


def _sites_record(sites: Sequence[Site]) -> Record:
    rules = ("profit", "service", "earliest", "latest", "required", "demand")
    return {
        "id": [printable(str(site.id)) for site in sites],
        **{name: [getattr(site, name) for site in sites] for name in rules},
        "skills": [printable(", ".join(site.skills)) for site in sites],
        "extra": [_extras(site) or None for site in sites],
    }


def _extras(site: Site) -> list[tuple[str, str]]:
    """The user's columns that hold something. An address keeps its line breaks."""
    return [
        (printable(column), "\n".join(map(printable, text.replace("\r\n", "\n").split("\n"))))
        for column, text in site.extra.items()
        if text.strip()
    ]


def _map_record(instance: Instance) -> Record | None:
    if not (places := places_of(instance)):
        return None
    radius = EARTH_RADIUS_KM if places.on_globe else None
    return {"x": places.x.tolist(), "y": places.y.tolist(), "earthRadius": radius, "note": places.note}


def _front_records(study: Study) -> list[Record]:
    firsts = accumulate((len(front.solutions) for front in study.fronts), initial=0)
    return [
        {"label": label, "first": first, "count": len(block.front.solutions), **picking_record(*block)}
        for block, label, first in zip(study.blocks, study.labels, firsts, strict=False)
    ]
