"""One study as the JSON that the page's scripts read. Users' text is made printable on the way."""

import math
from collections.abc import Iterator
from itertools import accumulate

from motsrpp.analysis.arrivals import DEVIATIONS
from motsrpp.analysis.choice import riches
from motsrpp.formats.contact import base_name
from motsrpp.formats.fields import Record
from motsrpp.formats.text import printable
from motsrpp.model.figures import profit_is_fixed, ranking
from motsrpp.model.history import FAILED_VISIT, State
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN
from motsrpp.model.site import Site
from motsrpp.model.travel import EARTH_RADIUS_KM
from motsrpp.model.units import date_text, in_minutes, is_team
from motsrpp.report import look, words
from motsrpp.report.cards import card_of
from motsrpp.report.look import Axes
from motsrpp.report.picking import picking_record, stated_figures
from motsrpp.report.places import bases_of, places_of
from motsrpp.report.reasons import alerts_of, likeliest_first, reasons_record
from motsrpp.report.roads import roads_record
from motsrpp.report.routes import routes_record
from motsrpp.report.shown import Shown
from motsrpp.report.study import Study


def study_record(study: Study, name: str, axes: Axes, share: float, osm: str | None = None) -> Record:
    """Everything that the page shows of `study`, which has a `share` of the page's room and time.

    Sites are numbered as in `Shown.sites`, and times count from the instance's start.
    """
    shown = study.shown
    instance, order = shown.instance, likeliest_first(study)
    roads = roads_record(osm, shown, order, share) if osm and instance.geographic else None
    return {
        "name": name,
        "when": words.when(instance),
        "about": words.about(study),
        "notice": words.notice(study),
        "footnote": words.footnote(study.instance),
        **_day_record(shown),
        **_sites_record(shown),
        **_front_record(study, axes),
        "opening": next(iter(order), None),
        "map": _map_record(shown, has_roads=bool(roads)),
        "roads": roads,
        "routes": routes_record(shown),
        "alerts": alerts_of(shown),
        **reasons_record(study, order, share),
    }


def _day_record(shown: Shown) -> Record:
    instance, history = shown.instance, shown.planned.history
    # Whether a visit can take time. If not, its arrival, start, departure and latency are one number.
    dwells = instance.has_windows or instance.has_breaks or any(site.service for site in instance.customers)
    today = _date_number(instance, next(iter(shown.planned.dates), None))
    return {
        "geographic": instance.geographic,
        "minutes": in_minutes(instance),
        "timeline": in_minutes(instance) or instance.has_windows,
        "start": instance.start,
        "dwells": dwells,
        "deviations": instance.travel.is_uncertain and DEVIATIONS,
        "gamma": instance.gamma,
        "issued": len(instance.issued_nodes),
        "dates": [{"short": date_text(date), "long": date_text(date, year=True)} for date in instance.dates],
        "replanned": history and {"date": today, "now": history.now - (instance.start or 0)},
        "named": is_team(instance),
        "team": list(_members(shown)),
    }


def _members(shown: Shown) -> Iterator[Record]:
    """Each technician's day. Its `hours` are those in which it may fall."""
    instance = shown.instance
    names, people = words.route_names(instance), look.people_of(instance)
    colours = look.colours(len(instance.days_of))
    for who, vehicle in enumerate(instance.vehicle_types):
        is_bound = vehicle.shift is not None and not vehicle.flexible
        ends = (vehicle.finish, vehicle.begin + (vehicle.shift or 0) if is_bound else None)
        yield {
            "name": names[who],
            "person": people[who],
            "colour": colours[people[who]],
            "date": _date_number(instance, vehicle.date),
            "absent": who in shown.past.absent,
            "depot": vehicle.first_node,
            "begin": vehicle.begin,
            "hours": [vehicle.begin, min((end for end in ends if end is not None), default=None)],
            "shift": vehicle.shift,
            "breakLength": vehicle.rest.length if vehicle.rest else 0,
            "capacity": vehicle.capacity,
            "maxJobs": vehicle.max_jobs,
        }


def _date_number(instance: Instance, date: object) -> int:
    return instance.dates.index(date) if date in instance.dates else 0


def _sites_record(shown: Shown) -> Record:
    instance, sites, states = shown.instance, shown.sites, shown.past.states
    reasons = (printable(job.reason) for job in instance.set_aside if not job.is_closed)
    aside = {node: FAILED_VISIT for node, state in states.items() if state == State.FAILED}
    aside |= dict(enumerate(reasons, len(instance.nodes)))
    depots, ends = bases_of(instance)
    return {
        "size": instance.size,
        "nodes": len(instance.nodes),
        "depots": depots,
        "ends": ends,
        "baseNames": {str(node): base_name(instance, sites[node]) for node in (*depots, *ends)},
        "aside": list(aside),
        "asideReasons": {str(site): reason for site, reason in aside.items()},
        "states": {str(node): state.value for node, state in states.items()},
        "sites": {
            "id": [printable(str(site.id)) for site in sites],
            **{name: [getattr(site, name) for site in sites] for name in ("profit", "service", "demand")},
            "spans": [_spans(instance, site) for site in sites],
            "card": [_card_record(instance, site) for site in sites],
        },
    }


def _spans(instance: Instance, site: Site) -> list[list[float | None]] | None:
    if site.earliest is None and site.latest is None and not site.windows:
        return None
    return [[None if end is None else end - (instance.start or 0) for end in span] for span in site.spans]


def _card_record(instance: Instance, site: Site) -> Record | None:
    if site == Site(site.id, site.at, site.profit, site.service):  # a benchmark has thousands of these
        return None
    card = card_of(instance, site)
    card = card if card.address else card._replace(navigate="")  # here the address is the link
    return {name: value for name, value in card._asdict().items() if value}


def _map_record(shown: Shown, has_roads: bool) -> Record | None:
    if not (places := places_of(shown.instance, shown.sites)):
        return None
    x, y = ([None if math.isnan(value) else value for value in axis.tolist()] for axis in places[:2])
    note = " ".join(filter(None, (words.lines_note(shown.planned, has_roads), places.note)))
    return {"x": x, "y": y, "earthRadius": EARTH_RADIUS_KM if places.on_globe else None, "note": note}


def _front_record(study: Study, axes: Axes) -> Record:
    """What it takes to choose a plan, and to write its command."""
    instance, shown, plans = study.instance, study.shown, study.plans
    firsts = accumulate((len(front.solutions) for front in study.fronts), initial=0)
    is_alone = len(study.blocks) == 1 and study.blocks[0].origin.alone
    stated = stated_figures(instance)
    # A re-plan's figures are shown for the whole day, but tsrpp-pick goes by those of the visits to come.
    to_come = (*stated, "duration") if instance.history else ()
    return {
        "fronts": [
            {"label": label, "first": first, "count": len(block.front.solutions), **picking_record(*block)}
            for block, label, first in zip(study.blocks, study.labels, firsts, strict=False)
        ],
        "figures": {name: figure._asdict() for name, figure in look.figures_of(study, axes).items()},
        "outOf": {"served": words.open_jobs(shown.instance), "vehicles": len(shown.instance.technicians)},
        "choices": [choice._asdict() | ({} if is_alone else {"flags": None}) for choice in study.choices],
        "axes": axes._asdict(),
        "colours": look.colours(len(study.blocks)),
        "ramp": look.ramp(),
        "objectives": instance.objectives,
        "ranking": {name: SIGN[name] for name in ranking(instance)},
        "richest": riches(instance),
        "fixedProfit": profit_is_fixed(instance),
        "stated": stated,
        "toCome": {name: [plan.figure(name) for plan in plans] for name in to_come},
    }
