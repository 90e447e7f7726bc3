"""The figures of a fair plan without any search. They size the box in which fronts are measured."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from motsrpp.analysis.indicators.bounds import longest_day, or_endless
from motsrpp.analysis.indicators.plain_tour import plain_tour
from motsrpp.model.features import ADDITIVE, ELIGIBILITY, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import legs_to
from motsrpp.model.team import VehicleType
from motsrpp.model.travel import Floats

# The rules that the estimate allows for. It spreads pauses and limits evenly over a tour that need keep no
# rule, so it takes each stop's rules from the schedule's legs, but cannot step along them.
FEATURES = ADDITIVE | {
    *(Feature.LATE_START, Feature.FINISH, Feature.FLEXIBLE_START, Feature.BREAK, Feature.PACE),
    *(Feature.WINDOWS, Feature.SEVERAL_WINDOWS, Feature.URGENCY, Feature.SEVERAL_DAYS, Feature.ISSUED),
}
MARGIN = 1.25  # a good plan can be worse than a plain tour in one figure, and must still add volume
_SCATTERING = ELIGIBILITY | {Feature.WINDOWS, Feature.ISSUED}
Nodes = NDArray[np.intp]


class Figures(NamedTuple):
    """Those of a plain plan."""

    cost: float
    latency: float
    duration: float
    risk: float
    expense: float


def plain_figures(instance: Instance, jobs: Nodes) -> Figures:
    """The figures of a plain tour of `jobs`.

    A team shares the tour, once among as few as could do it and once among all. Each figure is the
    worse of the two, because a front holds both kinds of plan.
    """
    closes = np.array([or_endless(site.latest) for site in instance.nodes])
    tour = plain_tour(instance, jobs)
    tour = tour[np.argsort(closes[tour], kind="stable")]  # windows force a tour to zigzag
    working = [vehicle for vehicle in instance.vehicle_types if vehicle.max_jobs != 0]
    team = sorted(working or instance.vehicle_types, key=lambda vehicle: -longest_day(vehicle))[: len(tour)]
    sizes = {min(_fewest(instance, tour, team), len(team)), len(team)}
    return Figures(*np.max([_shared(instance, tour, team[:size]) for size in sizes], axis=0).tolist())


def _fewest(instance: Instance, tour: Nodes, team: list[VehicleType]) -> int:
    """How many of `team` the tour's work, demand and length call for."""
    work = instance.travel_time(tour[:-1], tour[1:]).sum() + instance.services[tour].sum()
    needs = (
        (work, [longest_day(vehicle) for vehicle in team]),
        (instance.demands[tour].sum(), [vehicle.capacity or math.inf for vehicle in team]),
        (len(tour), [or_endless(vehicle.max_jobs) for vehicle in team]),
    )
    return 1 + max(int((np.cumsum(limits) < need).sum()) for need, limits in needs)


def _shared(instance: Instance, tour: Nodes, team: list[VehicleType]) -> Floats:
    """Each takes a stretch. Windows, promises and who may serve what scatter a route; then jobs are dealt."""
    size = len(team)
    scattered = instance.features & _SCATTERING
    routes = [tour[first::size] for first in range(size)] if scattered else np.array_split(tour, size)
    budget = or_endless(instance.max_cost) / size
    rows = [
        _route_figures(instance, route, vehicle, budget) for route, vehicle in zip(routes, team, strict=True)
    ]
    cost, latency, duration, variance = np.array(rows).T
    risk = latency.sum() + (instance.gamma or 0) * math.sqrt(variance.sum())
    expense = sum(vehicle.rates.expense(*sums) for vehicle, *sums in zip(team, cost, duration, strict=True))
    return np.array([cost.sum(), latency.sum(), duration.max(), risk, expense])


def _route_figures(
    instance: Instance, route: Nodes, vehicle: VehicleType, budget: float
) -> tuple[float, ...]:
    """Cost, latency, duration and the latency's variance, shrunk evenly to the budget and the day."""
    path = np.array([vehicle.first_node, *route, *([] if vehicle.last_node is None else [vehicle.last_node])])
    distances, times = instance.distance(path[:-1], path[1:]), instance.travel_time(path[:-1], path[1:])
    legs = legs_to(instance, vehicle, route, distances[: len(route)], times[: len(route)])
    services, urgencies, waited = np.array([(leg.service, leg.urgency, leg.waited) for leg in legs]).T
    widths = [max(0, *(closes - opens for opens, closes in leg.spans)) for leg in legs]
    # The jobs without a window zigzag too, to fill the gaps.
    cost = distances.sum() * (MARGIN if instance.has_windows else 1)
    affordable = _share(budget, cost)
    starts = np.cumsum(times[: len(route)] * affordable + np.r_[0, services[:-1]])
    work = times.sum() * affordable + services.sum()
    last_opening = max(0, max(leg.spans[-1][0] for leg in legs) - vehicle.begin)
    pauses = (vehicle.rest.length if vehicle.rest else 0) + last_opening
    duration = (work + pauses) * _share(longest_day(vehicle), work + pauses)
    delay = min(last_opening, work + pauses - duration) if vehicle.flexible else 0
    stretch = duration / (work or 1)  # the pauses are spread over the day
    waits = np.minimum(vehicle.begin + delay + starts * stretch, widths) + waited
    latency = max((urgencies * waits).sum(), urgencies.mean() * waits.sum())  # the tour is blind to urgency
    waiting = np.arange(len(route), 0, -1) * affordable * stretch
    variance = waiting**2 @ instance.variance(path[: len(route)], route)
    return cost * affordable * _share(longest_day(vehicle), work), latency, duration, variance


def _share(limit: float, value: float) -> float:
    return 1.0 if value <= limit else limit / value
