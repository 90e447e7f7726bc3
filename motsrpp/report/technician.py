"""One person's days as a page for a phone.

It runs no script, since a phone's preview of an attachment would not, and it holds nobody else's customers.
"""

from collections.abc import Iterator, Sequence
from html import escape

from motsrpp.analysis.changes import Change, list_changes
from motsrpp.formats.contact import base_name
from motsrpp.formats.text import printable
from motsrpp.model.history import State
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import Schedule, Visit
from motsrpp.model.site import Issued, Site, SiteId
from motsrpp.model.units import (
    counted,
    date_text,
    days_named,
    moment_text,
    rounded_text,
    technician_text,
)
from motsrpp.report import look, words
from motsrpp.report.cards import Card, card_of, degrees_of
from motsrpp.report.page import asset, filled
from motsrpp.report.pictures import svg
from motsrpp.report.pictures.sketch import BASE, Sketch
from motsrpp.report.places import places_of
from motsrpp.report.roads import Roads, read_roads
from motsrpp.report.shown import Driven, Shown
from motsrpp.report.study import Study

_MAP_SIZE = (360, 300)
_MOST_NUMBERED = 60
_LEAST_WAIT = 5  # minutes at a door that are worth a word


def technician_page(study: Study, name: str, osm: str | None = None) -> str:
    """The days of the technician called `name`, in the plan that the study's report opens on."""
    shown = Shown(study.instance, [study.plans[study.opening_plan() or 0]])
    instance = shown.instance
    days = days_named(instance, name)
    routes = {
        route.technician: route for route in shown.routes_of(shown.plans[0]) if route.technician in days
    }
    roads = read_roads(osm, shown, list(routes.values())) if osm and routes else None
    changes = list_changes(study.instance, shown.evaluated(shown.solutions[0]))
    heading = technician_text(instance, days[0], heading=True)
    dates = [(who, date) for who in days if (date := instance.vehicle_types[who].date)]
    tabs = [_tag("a", date_text(date), href=f"#day-{date}") for _, date in dates] if len(dates) > 1 else []
    return filled(
        "technician.html",
        "\n".join(asset(f"styles/{sheet}.css") for sheet in ("base", "technician")),
        title=_text(" · ".join(filter(None, (heading, words.when(instance))))),
        dates="".join(tabs),
        days="\n".join(_day(shown, heading, who, routes.get(who), roads, changes) for who in days),
        footnote=_text(words.footnote(study.instance)),
    )


def _day(
    shown: Shown, name: str, who: int, route: Driven | None, roads: Roads | None, changes: Sequence[Change]
) -> str:
    """A table of one column, so that paper repeats its heading on every page."""
    date = shown.instance.vehicle_types[who].date
    title = _tag("h1", _isolated(name), _tag("span", date_text(date, year=True)) if date else "")
    rows = [_tag("p", _text(_summary(shown, who, route)), kind="summary")]
    if gone := _taken_off(shown.instance, who, changes):
        rows.append(_tag("p", "No longer on this day: ", ", ".join(map(_isolated, gone)), ".", kind="notice"))
    if route:
        news = {change.site.id: "changed" if change.old else "new" for change in changes}
        rows += [*_stops(shown, route, news), _map(shown, route, roads)]
    body = (_tag("tr", _tag("td", row)) for row in rows if row)
    table = _tag(
        "table", _tag("thead", _tag("tr", _tag("td", title))), _tag("tbody", *body), role="presentation"
    )
    return _tag("section", table, kind="day" if date else "day undated", id=f"day-{date}" if date else "")


def _taken_off(instance: Instance, who: int, changes: Sequence[Change]) -> list[str]:
    """The ids of the jobs that were issued to a technician's day and have left it."""
    name, date = instance.technicians[who].name, instance.vehicle_types[who].date

    def is_theirs(visit: Issued | None) -> bool:
        return visit is not None and (visit.technician, visit.date or date) == (name, date)

    return [str(change.site.id) for change in changes if is_theirs(change.old) and not is_theirs(change.new)]


def _summary(shown: Shown, who: int, route: Driven | None) -> str:
    instance, history = shown.instance, shown.planned.history
    parts = ["Absent from now on." if route else "Absent."] if who in shown.past.absent else []
    if route:
        day = shown.schedule_of(route)
        hours = f"{moment_text(instance, day.begin)} to {moment_text(instance, day.finish)}"
        parts.append(_with_distance(instance, f"{counted(len(route.stops), 'job')}, {hours}", day.cost) + ".")
    if history and history.now and instance.vehicle_types[who].date == next(iter(shown.planned.dates), None):
        parts.append(f"Updated at {moment_text(instance, history.now - (instance.start or 0))}.")
    return " ".join(parts if route or who in shown.past.absent else ["No jobs.", *parts])


def _stops(shown: Shown, route: Driven, news: dict[SiteId, str]) -> Iterator[str]:
    instance, day = shown.instance, shown.schedule_of(route)
    rest = instance.vehicle_types[route.technician].rest
    ranges = shown.ranges_of(route) if instance.travel.is_uncertain else [None] * len(day.visits)
    start = instance.nodes[day.first_node]
    yield _line(instance, day.begin, _at_base(instance, "Set out", "from", start))
    if leave := shown.later_departure(day, route.technician):
        advice = f"Or leave at {moment_text(instance, leave)}, to avoid waiting at the first door."
        yield _tag("p", advice, kind="line rest")
    for number, (visit, span) in enumerate(zip(day.visits, ranges, strict=True), 1):
        if rest and visit.break_start is not None:
            until = moment_text(instance, visit.break_start + rest.length)
            yield _line(instance, visit.break_start, f"Break until {until}", "rest")
        yield (
            _visit(shown, number, visit, span, news)
            if number <= len(route.stops)
            else _ending(instance, day, visit)
        )


def _visit(
    shown: Shown, number: int, visit: Visit, span: tuple[float, float] | None, news: dict[SiteId, str]
) -> str:
    instance, state = shown.instance, shown.past.states.get(visit.node)
    site = instance.nodes[visit.node]
    card = card_of(instance, site)
    times = "–".join(dict.fromkeys(moment_text(instance, time) for time in (visit.start, visit.departure)))
    tags = [("late" if state == State.FAILED else "state", state.value)] if state else []
    if site.id in news:
        tags.append(("changed", news[site.id]))
    if visit.lateness:
        tags.append(("late", f"late by {rounded_text(instance, 'duration', visit.lateness)}"))
    notes = (_tag("span", _isolated(column), " ", _tag("bdi", escape(text))) for column, text in card.extra)
    is_over = state in (State.DONE, State.FAILED)
    return _tag(
        "article",
        _tag("p", _drive(instance, visit, span), kind="drive"),
        _tag(
            "h2",
            _tag("b", str(number)),
            times,
            _tag("small", f"promised {card.window}") if card.window else "",
        ),
        _tag(
            "p",
            _tag("strong", _isolated(f"{site.id} {card.name}".rstrip())),
            *(_tag("span", _isolated(text), kind=f"tag {kind}") for kind, text in (*tags, *card.tags)),
            kind="job",
        ),
        _place(instance, site, card),
        _tag("p", *notes, kind="notes") if card.extra else "",
        _links(card),
        kind="visit over" if is_over else "visit",
    )


def _drive(instance: Instance, visit: Visit, span: tuple[float, float] | None = None) -> str:
    leg = _with_distance(instance, rounded_text(instance, "duration", visit.travel_time), visit.distance)
    if span:
        return f"Drive {leg}; arrive {' to '.join(moment_text(instance, end) for end in span)}"
    is_early = visit.start - visit.arrival >= _LEAST_WAIT
    return f"Drive {leg}" + (f"; arrive early, at {moment_text(instance, visit.arrival)}" if is_early else "")


def _with_distance(instance: Instance, text: str, distance: float) -> str:
    """A distance without a unit would tell a driver nothing."""
    return f"{text}, {rounded_text(instance, 'cost', distance)}" if instance.geographic else text


def _place(instance: Instance, site: Site, card: Card) -> str:
    """The address, or else the coordinates. Its geo: link opens whichever map the phone's owner prefers."""
    degrees = degrees_of(instance, site)
    text = _isolated(card.address or degrees.replace(",", ", "))
    return _tag("p", _tag("a", text, href=f"geo:{degrees}?q={degrees}") if degrees else text, kind="address")


def _links(card: Card) -> str:
    navigate = _tag("a", "Navigate", href=card.navigate, rel="noreferrer", kind="navigate")
    phone = _isolated(card.phone)
    ring = _tag("a", "Ring ", phone, href=card.ring) if card.ring else phone
    return _tag("p", navigate if card.navigate else "", ring if card.phone else "", kind="links")


def _ending(instance: Instance, day: Schedule, visit: Visit) -> str:
    site = instance.nodes[visit.node]
    text = _at_base(instance, "Back" if visit.node == day.first_node else "Finish", "at", site)
    if link := card_of(instance, site).navigate:
        text += _tag("a", "Navigate", href=link, rel="noreferrer", kind="navigate")
    return _tag("p", _drive(instance, visit), kind="drive") + _line(instance, visit.arrival, text)


def _at_base(instance: Instance, verb: str, preposition: str, site: Site) -> str:
    name = base_name(instance, site)
    return _tag("span", f"{verb} {preposition} {_isolated(name)}" if name else verb)


def _line(instance: Instance, time: float, markup: str, kind: str = "") -> str:
    return _tag("p", _tag("b", moment_text(instance, time)), " ", markup, kind=f"line {kind}")


def _map(shown: Shown, route: Driven, roads: Roads | None) -> str:
    if not (places := places_of(shown.instance)):
        return ""
    path, (colour,) = shown.path_of(route).tolist(), look.colours(1)
    sketch = Sketch(shown, places, roads, [path], (1, 1), _MAP_SIZE)
    bases = [sketch.points[node] for node in dict.fromkeys(path) if not 1 <= node <= shown.instance.size]
    parts = [*sketch.ground(), *sketch.route(path, colour, 3), svg.markers(bases, svg.SQUARE, 7, **BASE)]
    if len(route.stops) <= _MOST_NUMBERED:
        parts += sketch.badges([(route.stops.tolist(), colour)], bases)
    box = f"0 0 {sketch.width + 2} {sketch.height + 26:.0f}"
    inside = "".join((*parts, *sketch.foot()))
    return svg.element("svg", inside, viewBox=box, role="img", aria_label="Map of the route", font_size=12)


def _tag(name: str, *markup: str, kind: str = "", **attributes: str) -> str:
    """An element round `markup`, in which users' text must already be escaped."""
    given = {"class": kind.strip(), **attributes}
    written = "".join(f' {key}="{escape(value)}"' for key, value in given.items() if value)
    return f"<{name}{written}>{''.join(markup)}</{name}>"


def _text(text: str) -> str:
    return escape(printable(text))


def _isolated(text: str) -> str:
    return _tag("bdi", _text(text))
