"""The jobs that a solution does not serve, each with a reason that tsrpp-check --route can confirm."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from motsrpp.analysis.insertion import Breach, Insertion, best_insertions
from motsrpp.errors import listed
from motsrpp.model.eligibility import is_as_issued, may_serve
from motsrpp.model.fleet import beyond_the_team
from motsrpp.model.instance import NO_ROUTE, Instance, Route
from motsrpp.model.schedule import Schedule
from motsrpp.model.site import SetAside, Site
from motsrpp.model.solution import Solution
from motsrpp.model.units import (
    beside_limit,
    excess_text,
    is_team,
    moment_text,
    rounded_text,
    shift_of,
    technician_day_text,
    technician_text,
)

FITS, NO_ROOM, IMPOSSIBLE, SET_ASIDE = "fits", "no room", "impossible even alone", "set aside"
BARRED = "barred"  # by skills, pins or dates
_TIMED_RULES = ("window", "shift", "finish")
_NAMED = 3
_LATER_START = "; --flexible-start would let the day begin later"


class LeftOut(NamedTuple):
    """A job that is not served, and why.

    `kind` is FITS, NO_ROOM, IMPOSSIBLE or SET_ASIDE. `rule` is what stops it: a rule as `evaluate` names
    it, BARRED, or why it was set aside. `miss` is the time by which it fails to fit, if time is all it lacks.
    """

    site: Site
    reason: str
    kind: str = FITS
    rule: str = ""
    miss: float = math.inf


def left_out(instance: Instance, solution: Solution, *, most: int | None = None) -> list[LeftOut]:
    """The unserved customers in the instance's order, then the jobs set aside. O(jobs × stops).

    With `most`, only that many are explained: required and due jobs, then the most profitable.
    """
    nodes, aside = unserved_nodes(instance, solution), instance.set_aside
    if most is not None:
        claims = [(instance.priorities[node], instance.nodes[node].profit) for node in nodes]
        claims += [(-job.is_closed, job.site.profit) for job in aside]
        kept = set(sorted(range(len(claims)), key=claims.__getitem__, reverse=True)[:most])
        aside = tuple(job for index, job in enumerate(aside, len(nodes)) if index in kept)
        nodes = [node for index, node in enumerate(nodes) if index in kept]
    return [*explained(instance, solution, nodes), *map(put_aside, aside)]


def obstacles(instance: Instance, solution: Solution, nodes: Iterable[int]) -> dict[int, str]:
    """For each of `nodes`, which `solution` leaves out, the rule and the technician that stop it.

    The plan may have no routes. Where only some of the team may take a job, the reason names them.
    """
    nodes = list(nodes)
    return {
        node: job.reason + _who_may(instance, job.site)
        for node, job in zip(nodes, explained(instance, solution, nodes), strict=True)
    }


def unserved_nodes(instance: Instance, solution: Solution) -> list[int]:
    """The customers on none of the routes."""
    served = {node for route in solution.routes for node in route.tolist()}
    return [node for node in range(1, instance.size + 1) if node not in served]


def put_aside(job: SetAside) -> LeftOut:
    """A job that was never planned."""
    return LeftOut(job.site, f"{SET_ASIDE}: {job.reason}", SET_ASIDE, job.reason)


def explained(instance: Instance, solution: Solution, nodes: Sequence[int]) -> list[LeftOut]:
    """Why `solution` does not serve each of `nodes`."""
    if not nodes:
        return []
    working, team = dict(zip(solution.technicians, solution.routes, strict=True)), instance.vehicle_types
    routes = working | _at_home(instance, (who for who in range(len(team)) if who not in working))
    barred = cache(lambda: beyond_the_team(instance))

    def why(node: int, offer: Insertion | None) -> LeftOut:
        site = instance.nodes[node]
        if offer is None:
            return LeftOut(site, f"{IMPOSSIBLE}: {barred()[node]}", IMPOSSIBLE, BARRED)
        place = _place(instance, offer, routes[offer.technician])
        if offer.fits:
            return LeftOut(site, f"{FITS} {place}, {_additions(instance, offer)}", FITS, "", 0)
        return _stopped(instance, node, NO_ROOM, f"{place}, ", offer.breaches)

    # Each offer holds a whole timed route, so it is put into words at once, and not kept.
    jobs = dict(zip(nodes, map(why, nodes, best_insertions(instance, routes, nodes)), strict=True))
    unfit = [node for node, job in jobs.items() if job.kind == NO_ROOM]
    lone = best_insertions(instance, _at_home(instance, range(len(team))), unfit)
    for node, alone in zip(unfit, lone, strict=True):
        if alone and not alone.fits:
            jobs[node] = _impossible(instance, node, alone)
    return [jobs[node] for node in nodes]


def _impossible(instance: Instance, node: int, alone: Insertion) -> LeftOut:
    """A job that breaks a rule even as the day's only one."""
    name = technician_day_text(instance, alone.technician)
    if instance.history and shift_of(instance, alone.technician) in instance.history.absent:
        return LeftOut(instance.nodes[node], f"{IMPOSSIBLE}: {name} is absent", IMPOSSIBLE, BARRED)
    job = _stopped(instance, node, IMPOSSIBLE, f"for {name}, " * is_team(instance), alone.breaches)
    return job._replace(reason=job.reason + _LATER_START) if _only_waits(instance, alone) else job


def _at_home(instance: Instance, technicians: Iterable[int]) -> dict[int, Route]:
    """An empty route for each of `technicians`; of those who are alike, only for the first."""
    firsts = {instance.vehicle_types[who]: who for who in sorted(technicians, reverse=True)}
    return dict.fromkeys(sorted(firsts.values()), NO_ROUTE)


def _only_waits(instance: Instance, alone: Insertion) -> bool:
    """Whether it is just the wait at the door that takes a day with one job over its shift."""
    breach, *others = alone.breaches
    first, rest = alone.day.visits[0], instance.vehicle_types[alone.technician].rest
    wait = first.start - first.arrival - (rest.length if rest else 0)
    is_cured = breach.rule == "shift" and not others and breach.value - wait <= breach.limit
    return is_cured and not instance.flexible_start and not instance.history


def _who_may(instance: Instance, site: Site) -> str:
    team = [who for who, vehicle in enumerate(instance.vehicle_types) if may_serve(instance, vehicle, site)]
    if len({instance.technicians[who].name for who in team}) in (0, len(instance.days_of)):
        return ""
    at_work = [who for who in team if instance.vehicle_types[who].max_jobs != 0]
    people = listed(dict.fromkeys(technician_text(instance, who) for who in at_work or team), _NAMED)
    if site.technicians:
        return f"; it is pinned to {people}"
    if site.skills:
        return f"; it needs {listed(site.skills)}, which leaves only {people}"
    return f"; its date leaves only {people}"


def _place(instance: Instance, offer: Insertion, route: Route) -> str:
    name = technician_day_text(instance, offer.technician)
    place = "as the next stop" if _has_set_out(instance, offer.technician) else "as the first stop"
    if offer.position:
        place = f"after {instance.nodes[route[offer.position - 1]].id}"
    if not is_team(instance) and len(instance.dates) < 2:
        return place
    return f"with {name} {place}" if len(route) else f"with {name}, who is idle"


def _has_set_out(instance: Instance, who: int) -> bool:
    stops = instance.history.stops if instance.history else ()
    return any((stop.technician, stop.date) == shift_of(instance, who) for stop in stops)


def _additions(instance: Instance, offer: Insertion) -> str:
    # Rounded, because a job on a straight leg adds 1e-15 rather than 0.
    cost = rounded_text(instance, "cost", round(offer.added_cost, 9))
    duration = rounded_text(instance, "duration", max(0, round(offer.added_duration, 9)))
    if instance.geographic:
        text = f"adding {cost} and {duration}"
    else:
        text = f"adding cost {cost}" if cost == duration else f"adding cost {cost} and duration {duration}"
    moved = len(_as_issued(instance, offer, offer.before) - _as_issued(instance, offer, offer.day))
    return f"{text}, but it moves {moved} promised visit{'s' * (moved > 1)}" if moved else text


def _as_issued(instance: Instance, offer: Insertion, day: Schedule | None) -> set[int]:
    vehicle = instance.vehicle_types[offer.technician]
    visits = day.visits if day and instance.issued_nodes else ()
    return {
        one.node for one in visits if is_as_issued(instance, vehicle, instance.nodes[one.node], one.start)
    }


def _stopped(instance: Instance, node: int, kind: str, where: str, breaches: Sequence[Breach]) -> LeftOut:
    """Of several rules, one that no time could mend is named, or else the one missed by most."""
    excess = [one.value - one.limit if one.rule in _TIMED_RULES else math.inf for one in breaches]
    worst = breaches[excess.index(max(excess))]
    reason = f"{kind}: {where}{_broken(instance, node, worst)}"
    return LeftOut(instance.nodes[node], reason, kind, worst.rule, max(excess))


def _broken(instance: Instance, node: int, breach: Breach) -> str:
    rule, value, limit, late = breach
    if rule == "jobs":
        return f"that makes {value} jobs, over the limit of {limit}" if limit else "no more jobs can be taken"
    if rule == "capacity":
        return "the load is {}, over the capacity of {}".format(
            *beside_limit(instance, "demand", value, limit)
        )
    if rule == "cost":
        over = excess_text(instance, "cost", value - limit)
        return f"the cost is {over} over the limit of {rounded_text(instance, 'cost', limit)}"
    by = excess_text(instance, "duration", value - limit)
    if rule == "window":
        return f"{'it' if late == node else instance.nodes[late].id} misses its window by {by}"
    if rule == "shift":
        return f"the day is {by} over the shift of {rounded_text(instance, 'duration', limit)}"
    return f"the day ends {by} after the finish at {moment_text(instance, limit)}"
