"""The figures of a fair plan without any search. They size the box in which fronts are measured."""

import math

import numpy as np
from numpy.typing import NDArray

from motsrpp.analysis.indicators.plain_tour import plain_tour
from motsrpp.model.instance import Instance
from motsrpp.model.team import VehicleType
from motsrpp.model.travel import Floats

MARGIN = 1.25  # a good plan can be worse than a plain tour in one figure, and must still add volume
Nodes = NDArray[np.intp]


def plain_figures(instance: Instance, jobs: Nodes) -> list[float]:
    """Cost, latency, duration and risk of a plain tour of `jobs`.

    A team shares the tour, once among as few as could do it and once among all. Each figure is the
    worse of the two, because a front holds both kinds of plan.
    """
    closes = np.array([math.inf if site.latest is None else site.latest for site in instance.nodes])
    tour = plain_tour(instance, jobs)
    tour = tour[np.argsort(closes[tour], kind="stable")]  # windows force a tour to zigzag
    vehicle_types = sorted(instance.vehicle_types, key=lambda vehicle: -_shift(vehicle))[: len(tour)]
    sizes = {min(_fewest(instance, tour, vehicle_types), len(vehicle_types)), len(vehicle_types)}
    return np.max([_shared(instance, tour, vehicle_types[:size]) for size in sizes], axis=0).tolist()


def _shift(vehicle: VehicleType) -> float:
    return math.inf if vehicle.shift is None else vehicle.shift


def _fewest(instance: Instance, tour: Nodes, vehicle_types: list[VehicleType]) -> int:
    """How many of `vehicle_types` the tour's work, demand and length call for."""
    sites = [instance.nodes[node] for node in tour]
    work = instance.travel_time(tour[:-1], tour[1:]).sum() + sum(site.service for site in sites)
    return max(
        1 + int((np.cumsum([_shift(vehicle) for vehicle in vehicle_types]) < work).sum()),
        math.ceil(
            min(len(vehicle_types), sum(site.demand for site in sites) / (instance.capacity or math.inf))
        ),
        math.ceil(len(tour) / (instance.max_jobs or math.inf)),
    )


def _shared(instance: Instance, tour: Nodes, vehicle_types: list[VehicleType]) -> Floats:
    """Each takes a stretch. Windows and skills scatter a route, so then the jobs are dealt out in turn."""
    size = len(vehicle_types)
    scattered = instance.has_windows or any(site.skills for site in instance.customers)
    routes = [tour[first::size] for first in range(size)] if scattered else np.array_split(tour, size)
    budget = math.inf if instance.max_cost is None else instance.max_cost / size
    rows = [
        _route_figures(instance, route, vehicle, budget)
        for route, vehicle in zip(routes, vehicle_types, strict=True)
    ]
    cost, latency, duration, variance = np.array(rows).T
    risk = latency.sum() + (instance.gamma or 0) * math.sqrt(variance.sum())
    return np.array([cost.sum(), latency.sum(), duration.max(), risk])


def _route_figures(
    instance: Instance, route: Nodes, vehicle: VehicleType, budget: float
) -> tuple[float, ...]:
    """Cost, latency, duration and the latency's variance, shrunk evenly to the budget and the shift."""
    sites, start = [instance.nodes[node] for node in route], instance.start or 0
    closes = np.array([math.inf if site.latest is None else site.latest for site in sites])
    opens = np.array([max(site.earliest or 0, start) for site in sites])
    services = np.array([site.service for site in sites], dtype=np.float64)
    path = np.array([vehicle.first_node, *route, *([] if vehicle.last_node is None else [vehicle.last_node])])
    cost, times = instance.distance(path[:-1], path[1:]).sum(), instance.travel_time(path[:-1], path[1:])
    if instance.has_windows:
        cost *= MARGIN  # the jobs without a window zigzag too, to fill the gaps
    affordable = _share(budget, cost)
    starts = np.cumsum(times[: len(route)] * affordable + np.r_[0, services[:-1]])
    work = times.sum() * affordable + services.sum()
    pauses = (instance.rest.length if instance.rest else 0) + max(0, opens.max() - start - vehicle.begin)
    duration = (work + pauses) * _share(_shift(vehicle), work + pauses)
    pace = duration / (work or 1)  # the pauses are spread over the day
    latency = np.minimum(vehicle.begin + starts * pace, np.maximum(closes - opens, 0)).sum()
    waiting = np.arange(len(route), 0, -1) * affordable * pace
    variance = waiting**2 @ instance.variance(path[: len(route)], route)
    return cost * affordable * _share(_shift(vehicle), work), latency, duration, variance


def _share(limit: float, value: float) -> float:
    return 1.0 if value <= limit else limit / value
