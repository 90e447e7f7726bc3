"""The jobs that a solution does not serve, each with a reason that tsrpp-check --route can confirm."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from motsrpp.analysis.insertion import Insertion, cheapest_insertions
from motsrpp.errors import listed
from motsrpp.model.instance import NO_ROUTE, Instance, Route
from motsrpp.model.objectives import padded
from motsrpp.model.schedule import schedule
from motsrpp.model.site import Site
from motsrpp.model.solution import Solution
from motsrpp.model.units import beside_limit, figure_text, is_team, technician_text


class LeftOut(NamedTuple):
    """A job that is not served, and why."""

    site: Site
    reason: str


class _Offer(NamedTuple):
    """The best that a technician with the skills can do for a job. `load` includes the job."""

    technician: int
    route: Route
    insertion: Insertion
    load: float
    fits: bool

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """An idle technician is called out only when no working one has room."""
        return not self.fits, not len(self.route), self.insertion.added_cost


def left_out(instance: Instance, solution: Solution, *, most: int | None = None) -> list[LeftOut]:
    """The unserved customers in the instance's order, then the jobs set aside. O(jobs × stops).

    With `most`, only that many are explained: the most profitable ones.
    """
    served = {node for route in solution.routes for node in route.tolist()}
    jobs: list[tuple[Site, int | str]] = [
        *((site, node) for node, site in enumerate(instance.customers, 1) if node not in served),
        *((job.site, f"set aside: {job.reason}") for job in instance.set_aside),
    ]
    if most is not None:
        richest = sorted(range(len(jobs)), key=lambda index: -jobs[index][0].profit)[:most]
        jobs = [jobs[index] for index in sorted(richest)]
    reasons = _reasons(instance, solution, [node for _, node in jobs if isinstance(node, int)])
    return [LeftOut(site, reasons[key] if isinstance(key, int) else key) for site, key in jobs]


def _reasons(instance: Instance, solution: Solution, nodes: list[int]) -> dict[int, str]:
    working = dict(zip(solution.technicians, solution.routes, strict=True))
    team = range(len(instance.vehicle_types))
    spent = sum(schedule(instance, route, who).cost for who, route in working.items())
    idle = _at_home(instance, (who for who in team if who not in working))
    offers = _best_offers(instance, working | idle, nodes, spent)
    unfit = [node for node, offer in offers.items() if not offer.fits]
    lone = _best_offers(instance, _at_home(instance, team), unfit, 0.0)

    def reason(node: int) -> str:
        if node not in offers:
            return f"impossible even alone: {_unskilled(instance, instance.nodes[node])}"
        offer = offers[node]
        if offer.fits:
            return f"fits {_place(instance, offer)}"
        if (alone := lone[node]).fits:
            return f"no room: cheapest {_place(instance, offer)}, but {_broken(instance, node, offer, spent)}"
        whose = (
            f"for {technician_text(instance, alone.technician)}, "
            if len(set(instance.vehicle_types)) > 1
            else ""
        )
        return f"impossible even alone: {whose}{_broken(instance, node, alone, 0.0)}"

    return {node: reason(node) for node in nodes}


def _at_home(instance: Instance, technicians: Iterable[int]) -> dict[int, Route]:
    """An empty route for each of `technicians`; of those who are alike, only for the first."""
    firsts = {instance.vehicle_types[who]: who for who in sorted(technicians, reverse=True)}
    return dict.fromkeys(sorted(firsts.values()), NO_ROUTE)


def _best_offers(
    instance: Instance, routes: dict[int, Route], nodes: list[int], spent: float
) -> dict[int, _Offer]:
    """The best offer for each of `nodes` that anyone has the skills for."""
    best: dict[int, _Offer] = {}
    for who, route in routes.items():
        for node, offer in _offers(instance, who, route, nodes, spent):
            if node not in best or offer.rank < best[node].rank:
                best[node] = offer
    return best


def _offers(
    instance: Instance, who: int, route: Route, nodes: list[int], spent: float
) -> Iterator[tuple[int, _Offer]]:
    jobs = [
        node for node in nodes if instance.vehicle_types[who].skills.issuperset(instance.nodes[node].skills)
    ]
    carried = math.fsum(instance.nodes[node].demand for node in route.tolist())
    found = cheapest_insertions(instance, route, np.array(jobs, dtype=np.intp), spent, who) if jobs else []
    for node, insertion in zip(jobs, found, strict=True):
        load = carried + instance.nodes[node].demand
        fits = insertion.fits and not _is_over(load, instance.capacity)
        yield node, _Offer(who, route, insertion, load, fits and len(route) < (instance.max_jobs or math.inf))


def _is_over(value: float, limit: float | None) -> bool:
    return limit is not None and value > padded(limit)


def _unskilled(instance: Instance, site: Site) -> str:
    if lacking := [
        name for name in site.skills if not any(name in vehicle.skills for vehicle in instance.vehicle_types)
    ]:
        return f"nobody has the skill {listed(lacking)}"
    return f"nobody has all of the skills {listed(site.skills)}"


def _place(instance: Instance, offer: _Offer) -> str:
    position, name = offer.insertion.position, technician_text(instance, offer.technician)
    place = f"after {instance.nodes[offer.route[position - 1]].id}" if position else "as the first stop"
    if is_team(instance):
        place = f"with {name} {place}" if len(offer.route) else f"with {name}, who is idle"
    return f"{place}, adding {_additions(instance, offer.insertion)}"


def _additions(instance: Instance, insertion: Insertion) -> str:
    # Rounded, because a job on a straight leg adds 1e-15 rather than 0.
    cost = figure_text(instance, "cost", round(insertion.added_cost, 9))
    duration = figure_text(instance, "duration", round(insertion.added_duration, 9))
    if instance.geographic:
        return f"{cost} and {duration}"
    return f"cost {cost}" if cost == duration else f"cost {cost} and duration {duration}"


def _broken(instance: Instance, node: int, offer: _Offer, spent: float) -> str:
    insertion, shift = offer.insertion, instance.vehicle_types[offer.technician].shift
    if _is_over(offer.load, instance.capacity):
        value, limit = beside_limit(instance, "demand", offer.load, instance.capacity or 0)
        return f"the load is {value}, over the capacity of {limit}"
    if _is_over(len(offer.route) + 1, instance.max_jobs):
        return f"that makes {len(offer.route) + 1} jobs, over the limit of {instance.max_jobs}"
    if insertion.late == node:
        return "it misses its window"
    if insertion.late:
        return f"{instance.nodes[insertion.late].id} misses its window"
    if _is_over(insertion.duration, shift):
        value, limit = beside_limit(instance, "duration", insertion.duration, shift or 0)
        return f"the day takes {value}, over the shift of {limit}"
    value, limit = beside_limit(instance, "cost", spent + insertion.added_cost, instance.max_cost or 0)
    return f"the cost is {value}, over the limit of {limit}"
