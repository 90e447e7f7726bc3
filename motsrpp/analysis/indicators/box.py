"""The box of objective space in which fronts are measured. See docs/metrics.md."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from motsrpp.analysis.indicators.plain_plan import MARGIN, plain_figures
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN, padded, tidy
from motsrpp.model.travel import Floats

PAPERS_REFERENCE = 1.1
_FARTHEST = 1e50  # in sides of the box; safe to cube
_MOST_FOR_SHORTEST_LEGS = 2000  # finding them is quadratic


@dataclass(frozen=True)
class Box:
    """Each objective's best and worst value, which scale to 0 and 1, and the scaled reference point."""

    sides: dict[str, tuple[float, float]]
    reference: float

    @property
    def signs(self) -> Floats:
        """What turns the objectives' values into minimised points, and back."""
        return np.array([SIGN[name] for name in self.sides], dtype=np.float64)

    def scaled(self, points: Floats) -> Floats:
        """Minimised `points`, with the best corner at 0 and the worst at 1."""
        best, worst = np.array(list(self.sides.values()), dtype=np.float64).T * self.signs
        with np.errstate(over="ignore"):  # a stated figure may be anywhere, and a side next to nothing
            return np.clip((points - best) / (worst - best), -_FARTHEST, _FARTHEST)


def box_around(points: Floats, objectives: Sequence[str]) -> Box:
    """The smallest box that holds the minimised `points`, with the reference point 1.1."""
    ends = zip(objectives, points.min(axis=0).tolist(), points.max(axis=0).tolist(), strict=True)
    return Box(
        {name: _side(name, SIGN[name] * best, SIGN[name] * worst) for name, best, worst in ends},
        PAPERS_REFERENCE,
    )


def instance_box(instance: Instance) -> Box:
    """A box from the instance alone; its worst corner is the reference point.

    The best corner is out of reach. The worst is a margin past a plain plan of the richest jobs,
    as many as could ever fit. Saved hypervolumes depend on this rule: a change voids them.
    """
    profits = np.array([site.profit for site in instance.customers], dtype=np.float64)
    required = np.array([site.required for site in instance.customers])
    count, most_profit = _most_that_fit(instance, profits)
    jobs = np.lexsort((-profits, ~required))[:count] + 1
    cost, latency, duration, risk = (MARGIN * value for value in plain_figures(instance, jobs))
    may_lose = required.any() or "profit" in instance.objectives
    ends = {
        "cost": (0, cost),
        "latency": (0, latency),
        "duration": (0, duration),
        "risk": (0, risk),
        "vehicles": (0, min(len(instance.vehicle_types), count) + 1),
        "profit": (most_profit, 0),
        "revenue": (
            min(most_profit, _most_revenue(instance, profits, required)),
            min(0, profits[jobs - 1].sum() - latency) if may_lose else 0,
        ),
    }
    return Box({name: _side(name, *ends[name]) for name in instance.objectives}, 1.0)


def _side(name: str, best: float, worst: float) -> tuple[float, float]:
    """A side without width gets that of its own value, or 1."""
    best, worst = tidy(best), tidy(worst)
    if SIGN[name] * (worst - best) <= 0:
        worst = tidy(best + SIGN[name] * (abs(best) or 1))
    return best, worst


def _most_that_fit(instance: Instance, profits: Floats) -> tuple[int, float]:
    """Upper bounds on the jobs and the profit within the limits: knapsacks of each job's least use."""
    count, profit = instance.size, math.fsum(profits)
    for limit, uses in _resources(instance):
        count = min(count, int((np.sort(uses).cumsum() <= padded(limit)).sum()))
        free = uses == 0
        with np.errstate(over="ignore"):
            order = np.argsort(-profits[~free] / uses[~free], kind="stable")
        used, earned = (np.cumsum([0, *values[~free][order]]) for values in (uses, profits))
        profit = min(profit, profits[free].sum() + float(np.interp(limit, used, earned)))
    return max(count, 1), profit


def _resources(instance: Instance) -> Iterator[tuple[float, Floats]]:
    """How much the whole team has of each thing that is limited, and each job's least use of it."""
    team = len(instance.vehicle_types)
    services, demands = np.array([(site.service, site.demand) for site in instance.customers], dtype=float).T
    if instance.max_cost is not None:
        yield instance.max_cost, _shortest_legs(instance, instance.distance)
    if (hours := _working_time(instance)) < math.inf:
        yield hours, services + _shortest_legs(instance, instance.travel_time)
    if instance.capacity is not None:
        yield team * instance.capacity, demands
    if instance.max_jobs is not None:
        yield team * instance.max_jobs, np.ones(instance.size)


def _shortest_legs(instance: Instance, travel: Callable[[ArrayLike, ArrayLike], Floats]) -> Floats:
    """The shortest way into each job, or 0 when there are too many to find out."""
    if instance.size > _MOST_FOR_SHORTEST_LEGS:
        return np.zeros(instance.size)
    origins = np.union1d(
        np.arange(instance.size + 1), [vehicle.first_node for vehicle in instance.vehicle_types]
    )
    return np.array([np.delete(travel(origins, node), node).min() for node in range(1, instance.size + 1)])


def _working_time(instance: Instance) -> float:
    """The team's time until each one's last service ends: the shift, or sooner if every window closes."""
    closing = max(
        math.inf if site.latest is None else site.latest + site.service for site in instance.customers
    )
    closing -= instance.start or 0
    return sum(
        min(max(0, closing - vehicle.begin), math.inf if vehicle.shift is None else vehicle.shift)
        for vehicle in instance.vehicle_types
    )


def _most_revenue(instance: Instance, profits: Floats, required: np.ndarray) -> float:
    """As if every customer were served first, by whoever gets there soonest."""
    opens = [max(0, (site.earliest or 0) - (instance.start or 0)) for site in instance.customers]
    jobs = np.arange(1, instance.size + 1)
    arrivals = [
        vehicle.begin + instance.travel_time(vehicle.first_node, jobs)
        for vehicle in set(instance.vehicle_types)
    ]
    gains = profits - np.maximum(0, np.min(arrivals, axis=0) - opens)
    counted = required | (gains > 0)
    return gains[counted].sum() if counted.any() else gains.max()
