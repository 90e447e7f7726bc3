"""The routes that the user types, and the verdict on them."""

import csv
import datetime
import re
from collections import Counter
from collections.abc import Sequence

from motsrpp.analysis.audit import beaten_by, outranked_in
from motsrpp.analysis.choice import plan_text
from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.benchmarks.solution_file import read_routes
from motsrpp.formats.fields import Record
from motsrpp.formats.stream.blocks import is_bare
from motsrpp.formats.stream.solution_record import parse_route, solution_record
from motsrpp.formats.terminal.itinerary import itinerary
from motsrpp.formats.text import printable
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.instance import Instance, Route
from motsrpp.model.solution import Front, Solution
from motsrpp.model.units import technician_named

_DATED = re.compile(r"@([^=,@]*)=(.*)", re.DOTALL)
Plan = tuple[list[Route], list[int]]  # routes, and whose they are


def typed_plan(instance: Instance, texts: Sequence[str]) -> Plan:
    """The plan in `texts`. A route goes to the first free day that fits its NAME@DATE=, or either part."""
    size = len(instance.technicians)
    if len(texts) > size:
        each = "technician and day" if len(instance.dates) > 1 else "technician"
        raise InputError(f"there are {len(texts)} routes; give one for each {each}, at most {size}")
    typed = [_headed(instance, text) for text in texts]
    routes: dict[int, str] = {}
    for name, date, ids in sorted(typed, key=lambda route: (route[0] is None, route[1] is None)):
        days = _days(instance, name, date)
        if (who := next((day for day in days if day not in routes), None)) is None:
            count = sum(day in routes for day in days) + 1
            owner = " on ".join([quoted(name)] * bool(name) + [str(date)] * bool(date))
            raise InputError(f"{owner} has {count} routes; give them {'one' if count == 2 else 'one a day'}")
        routes[who] = ids
    # Only a best-effort plan can do without any route.
    busy = {who: ids for who, ids in routes.items() if ids.strip() or not instance.best_effort}
    return _plan(instance, {who: typed_route(instance, ids) for who, ids in busy.items()})


def filed_plan(instance: Instance, data: bytes) -> Plan:
    """The plan in a solution file of CVRPLIB or PyVRP."""
    routes = read_routes(instance, data)
    ids = {who: [instance.nodes[node].id for node in route] for who, route in routes.items()}
    return _plan(instance, {who: parse_route(instance, route) for who, route in ids.items()})


def _plan(instance: Instance, routes: dict[int, Route]) -> Plan:
    for node, count in Counter(node for route in routes.values() for node in route.tolist()).items():
        if count > 1:
            raise InputError(f"id {quoted(instance.nodes[node].id)} is on {count} routes; visit it once")
    return [routes[who] for who in sorted(routes)], sorted(routes)


def _headed(instance: Instance, text: str) -> tuple[str | None, datetime.date | None, str]:
    """The name and the date that `text` gives, and its ids. Names and ids may hold = and @ themselves."""
    text = text.strip()
    for name in sorted(instance.days_of, key=len, reverse=True):
        if text.startswith(f"{name}="):
            return name, None, text[len(name) + 1 :]
        if text.startswith(name) and (dated := _DATED.fullmatch(text, len(name))):
            return name, _date(instance, dated[1]), dated[2]
    first = text.partition(",")[0].strip()
    if "=" not in first or first.startswith('"') or first in instance.node_of:
        return None, None, text
    if dated := _DATED.fullmatch(text):
        return None, _date(instance, dated[1]), dated[2]
    head, _, ids = text.partition("=")
    name, at, date = head.partition("@") if instance.dates else (head, "", "")
    name = instance.technicians[technician_named(instance, name.strip())].name
    return name, _date(instance, date) if at else None, ids


def _date(instance: Instance, text: str) -> datetime.date:
    dates = {str(date): date for date in instance.dates}
    if text.strip() not in dates:
        cure = f"choose from {listed(dates)}" if dates else "the plan has none, so leave it out"
        raise InputError(f"{quoted(text)} is not a date of the plan; {cure}")
    return dates[text.strip()]


def _days(instance: Instance, name: str | None, date: datetime.date | None) -> list[int]:
    """The technicians that have this name and this date, where given, the earliest first."""
    types = instance.vehicle_types
    days = range(len(types)) if name is None else instance.days_of[name]
    if not (fitting := [day for day in days if date in (None, types[day].date)]):
        raise InputError(f"{quoted(name) + ' does not work' if name else 'nobody works'} on {date}; move it")
    return sorted(fitting, key=lambda day: types[day].date or datetime.date.min)


def typed_route(instance: Instance, text: str) -> Route:
    """The route in ids joined by commas. An id that holds a comma is in double quotes, as in CSV."""
    try:
        typed = next(csv.reader([text.strip()], skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(f"cannot read {quoted(text)}; give ids on one line, such as 5,9,2") from None
    known = {str(site.id): site.id for site in (instance.depot, *instance.customers)}
    ids = [known.get(word, known.get(word.strip(), word)) for word in typed]
    for job in instance.set_aside:
        if str(job.site.id) in typed:
            raise InputError(f"{quoted(job.site.id)} was set aside ({job.reason}); leave it out")
    for stop in instance.history.stops if instance.history else ():
        if stop.site and str(stop.site.id) in typed and str(stop.site.id) not in known:
            raise InputError(f"{quoted(stop.site.id)} is past planning; give only the visits still to come")
    return parse_route(instance, ids)


def verdict_record(front: Front, own: Evaluation, plans: dict[int, Solution]) -> Record:
    """The figures of `own`, the rules that it breaks, and which of the front's `plans` beats it."""
    instance = front.instance
    number = beaten_by(instance, own, plans)
    return {
        "instance": instance.name,
        "label": front.label,
        **_figures(instance, own.solution),
        "feasible": not own.violations,
        "violations": [violation._asdict() for violation in own.violations],
        "beaten": None if is_bare(front) else number is not None,
        "beaten_by": number and {"solution": number, **_figures(instance, plans[number])},
    }


def verdict_text(front: Front, own: Evaluation, plans: dict[int, Solution]) -> str:
    """The same for people, under the route's itinerary."""
    instance = front.instance
    objectives = ", ".join(instance.objectives)
    lines = (
        []
        if own.violations
        else [f"The {'route' if own.solution.vehicles == 1 else 'plan'} keeps every rule."]
    )
    if number := beaten_by(instance, own, plans):
        kind = outranked_in(instance, own.solution, plans[number])
        lines.append(f"The front beats it {f'by serving more {kind} jobs' if kind else f'on {objectives}'}.")
        lines.append(f"Solution {number} has {plan_text(instance, plans[number])}.")
    elif is_bare(front):
        lines.append("There is no front to compare it with.")
    else:
        lines.append(f"No plan of the front beats it on {objectives}.")
    stops = itinerary(instance, own.solution, front.label, most_left_out=0)
    return stops + "\n" + "".join(f"{printable(line)}\n" for line in lines)


def _figures(instance: Instance, solution: Solution) -> Record:
    return {key: value for key, value in solution_record(instance, solution).items() if key != "type"}
