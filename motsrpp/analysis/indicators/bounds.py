"""What no plan of an instance can pass. It gives the best corner of the box."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from motsrpp.model.features import ADDITIVE, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import legs_to, step
from motsrpp.model.team import VehicleType
from motsrpp.model.travel import Floats

# The bounds allow for these rules, or hold without them because a rule only forbids or delays.
FEATURES = ADDITIVE | {
    *(Feature.LATE_START, Feature.FINISH, Feature.FLEXIBLE_START, Feature.BREAK, Feature.PACE),
    *(Feature.WINDOWS, Feature.SEVERAL_WINDOWS, Feature.URGENCY, Feature.SEVERAL_DAYS, Feature.ISSUED),
}
_MOST_FOR_SHORTEST_LEGS = 2000  # finding them is quadratic


def most_that_fit(instance: Instance) -> tuple[int, float]:
    """Upper bounds on the jobs and the profit within the limits: knapsacks of each job's least use."""
    profits = instance.profits[1 : instance.size + 1]
    count, profit = instance.size, math.fsum(profits)
    for limit, uses in _resources(instance):
        count = min(count, int((np.sort(uses).cumsum() <= padded(limit)).sum()))
        free = uses == 0
        with np.errstate(over="ignore"):
            order = np.argsort(-profits[~free] / uses[~free], kind="stable")
        used, earned = (np.cumsum([0, *values[~free][order]]) for values in (uses, profits))
        profit = min(profit, profits[free].sum() + float(np.interp(limit, used, earned)))
    return max(count, 1), profit


def most_revenue(instance: Instance) -> float:
    """As if every customer were served first, on the first day, by whoever gets there soonest."""
    jobs, team = np.arange(1, instance.size + 1), instance.vehicle_types
    starts = {(vehicle.begin, vehicle.first_node) for vehicle in team}
    arrivals = np.min([begin + instance.travel_time(node, jobs) for begin, node in starts], axis=0)
    legs = legs_to(instance, team[0]._replace(date=None), jobs, arrivals, arrivals)
    # Waiting counts from the opening of a window, so it is least in the last one.
    gains = instance.profits[jobs] - [step(0, leg._replace(spans=leg.spans[-1:])).latency for leg in legs]
    if instance.best_effort:
        return gains[gains > 0].sum()
    counted = np.array([site.required for site in instance.customers]) | (gains > 0)
    return gains[counted].sum() if counted.any() else gains.max()


def longest_day(vehicle: VehicleType) -> float:
    """By its shift and its finishing time; infinite without either."""
    until_finish = math.inf if vehicle.finish is None else max(0, vehicle.finish - vehicle.begin)
    return min(until_finish, or_endless(vehicle.shift))


def or_endless(limit: float | None) -> float:
    """A limit as a number, also where there is none."""
    return math.inf if limit is None else limit


def _resources(instance: Instance) -> Iterator[tuple[float, Floats]]:
    """How much the whole team has of each thing that is limited, and each job's least use of it."""
    team, jobs = instance.vehicle_types, slice(1, instance.size + 1)
    if instance.max_cost is not None:
        yield instance.max_cost, _shortest_legs(instance, instance.distance)
    if (hours := _working_time(instance)) < math.inf:
        services = instance.services[jobs] * min(vehicle.pace for vehicle in team)
        yield hours, services + _shortest_legs(instance, instance.travel_time)
    if (room := math.fsum(or_endless(vehicle.capacity) for vehicle in team)) < math.inf:
        yield room, instance.demands[jobs]
    if (visits := math.fsum(or_endless(vehicle.max_jobs) for vehicle in team)) < math.inf:
        yield visits, np.ones(instance.size)


def _shortest_legs(instance: Instance, travel: Callable[[ArrayLike, ArrayLike], Floats]) -> Floats:
    """The shortest way into each job, or 0 when there are too many to find out."""
    if instance.size > _MOST_FOR_SHORTEST_LEGS:
        return np.zeros(instance.size)
    origins = np.union1d(
        np.arange(instance.size + 1), [vehicle.first_node for vehicle in instance.vehicle_types]
    )
    return np.array([np.delete(travel(origins, node), node).min() for node in range(1, instance.size + 1)])


def _working_time(instance: Instance) -> float:
    """The team's time until each one's last service ends: their day, or less if every window closes."""
    team, closing = instance.vehicle_types, math.inf
    if all(site.latest is not None for site in instance.customers):
        slowest, still = max(team, key=lambda vehicle: vehicle.pace), np.zeros(instance.size)
        legs = legs_to(instance, slowest, np.arange(1, instance.size + 1), still, still)
        closing = max(leg.spans[-1][1] + leg.service for leg in legs)
    return sum(min(max(0, closing - vehicle.begin), longest_day(vehicle)) for vehicle in team)
