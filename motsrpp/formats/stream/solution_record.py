"""The stream's `solution` line."""

import datetime
from collections import Counter
from itertools import chain, zip_longest

import numpy as np

from motsrpp.errors import InputError, quoted
from motsrpp.formats.fields import NUMBER, Record, field, whole
from motsrpp.formats.stream.site_record import parse_date
from motsrpp.model.evaluate import dates_of, required_left_out
from motsrpp.model.instance import ALONE, Instance, Route
from motsrpp.model.objectives import tidy
from motsrpp.model.solution import Solution

ALWAYS_WRITTEN = ("cost", "latency", "profit", "duration")
_LARGEST_FIGURE = 1e100  # far above any true figure, yet safe to add and to square


def solution_record(instance: Instance, solution: Solution) -> Record:
    """The record of `solution`, with the user's own ids."""
    names = (*ALWAYS_WRITTEN, *instance.objectives, *_own_figures(instance))
    figures = {name: whole(solution.figure(name)) for name in names}
    routes = [instance.ids_of(route) for route in solution.routes]
    record = {"type": "solution", **figures, "served": solution.served, "routes": routes}
    if instance.technicians != ALONE:
        record["technicians"] = [instance.technicians[who].name for who in solution.technicians]
    if instance.dates:
        record["dates"] = dates_of(instance, solution.technicians)
    if instance.best_effort:
        record["missed"] = [instance.nodes[node].id for node in solution.missed]
    return record


def parse_solution(instance: Instance, record: Record) -> Solution:
    """The solution in `record`. Its routes are validated; its figures are only claims."""
    routes = parse_routes(instance, field(record, "routes", list))
    if field(record, "vehicles", NUMBER, len(routes)) != len(routes):
        raise InputError(
            f'"vehicles" is {record["vehicles"]}, but "routes" holds {len(routes)}; correct or remove it'
        )
    states_risk = "risk" in instance.objectives or ("risk" in record and instance.gamma is not None)
    cost, latency, profit, duration = (_figure(record, name) for name in ALWAYS_WRITTEN)
    technicians = _parse_technicians(instance, record, len(routes))
    return Solution(
        routes=routes,
        cost=cost,
        latency=latency,
        profit=profit,
        duration=duration,
        revenue=_figure(record, "revenue") if "revenue" in record else tidy(profit - latency),
        served=field(record, "served", int),
        technicians=technicians,
        risk=_figure(record, "risk") if states_risk else None,
        net=_figure(record, "net") if instance.has_rates else None,
        changes=field(record, "changes", int) if instance.has_changes else None,
        missed=_parse_missed(instance, record, routes),
        dates=dates_of(instance, technicians),
    )


def parse_routes(instance: Instance, lists: list) -> tuple[Route, ...]:
    """A route for each list of ids: no more than there are technicians, and no customer in two."""
    team = len(instance.technicians)
    if not (0 if instance.best_effort else 1) <= len(lists) <= team or any(
        type(ids) is not list for ids in lists
    ):
        wanted = "one list of ids for the one technician" if team == 1 else f"1 to {team} lists of ids"
        raise InputError(f'"routes" is {quoted(lists)}; give {wanted}')
    routes = tuple(parse_route(instance, ids) for ids in lists)
    if len(lists) > 1 and len(set(chain(*lists))) < sum(map(len, lists)):
        shared = Counter(chain(*lists)).most_common(1)[0][0]
        raise InputError(f"two routes hold id {quoted(shared)}; visit it once")
    return routes


def parse_route(instance: Instance, ids: list) -> Route:
    """The node numbers of `ids`: at least one customer, each known and visited once."""
    if not ids:
        raise InputError("a route is empty; serve at least one customer")
    # Types first: true and 1.0 would be found under the id 1.
    if not set(map(type, ids)) <= {int, str}:
        odd = next(value for value in ids if type(value) not in (int, str))
        raise InputError(f"a route holds {quoted(odd)}; give the customers' ids")
    try:
        route = np.fromiter(map(instance.node_of.__getitem__, ids), dtype=np.int32, count=len(ids))
    except KeyError as error:
        cure = "leave the depot out" if error.args[0] == instance.depot.id else "use the instance's ids"
        raise InputError(f"a route holds {quoted(error.args[0])}, which is not a customer; {cure}") from None
    if len(set(ids)) < len(ids):
        raise InputError(f"a route repeats id {quoted(Counter(ids).most_common(1)[0][0])}; visit it once")
    return route


def _parse_technicians(instance: Instance, record: Record, routes: int) -> tuple[int, ...]:
    names = field(record, "technicians", list, None)
    if names is None:
        return tuple(range(routes))
    for name in names:
        if type(name) is not str or name not in instance.technician_of:
            raise InputError(f'"technicians" holds {quoted(name)}; give the instance\'s names, as texts')
    dates = [parse_date(value, "dates") for value in field(record, "dates", list, [])]
    if len(dates) != len(names) and (dates or len(instance.dates) > 1):
        raise InputError(f'"dates" holds {len(dates)} dates; give one for each name in "technicians"')
    technicians = tuple(_technician_on(instance, name, date) for name, date in zip_longest(names, dates))
    if not len(set(technicians)) == len(names) == routes:
        raise InputError(f'"technicians" is {quoted(names)}; give one name for each route, and none twice')
    return technicians


def _technician_on(instance: Instance, name: str, date: datetime.date | None) -> int:
    for who in instance.days_of[name]:
        if date in (None, instance.vehicle_types[who].date):
            return who
    raise InputError(f'"dates" holds {date}, when {quoted(name)} does not work; give one of their dates')


def _parse_missed(instance: Instance, record: Record, routes: tuple[Route, ...]) -> tuple[int, ...]:
    if not instance.best_effort:
        return ()
    if "missed" not in record:
        return required_left_out(instance, routes)
    ids = field(record, "missed", list)
    if not all(type(value) in (int, str) and value in instance.node_of for value in ids):
        raise InputError(f'"missed" is {quoted(ids)}; give the ids of customers')
    return tuple(instance.node_of[value] for value in ids)


def _own_figures(instance: Instance) -> tuple[str, ...]:
    return ("net",) * instance.has_rates + ("changes",) * instance.has_changes


def _figure(record: Record, name: str) -> float:
    value = field(record, name, NUMBER)
    if abs(value) > _LARGEST_FIGURE:
        raise InputError(f'"{name}" is {value:g}, which no route can have; give the true figure')
    return value
