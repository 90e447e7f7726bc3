"""Checking a front's claims, and a route of the user's own, with the plain evaluator."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motsrpp.errors import listed
from motsrpp.model.dominance import Mask, foremost, minimised, on_front
from motsrpp.model.evaluate import Evaluation, evaluate, stops_of
from motsrpp.model.figures import ranking
from motsrpp.model.instance import Instance, Route
from motsrpp.model.objectives import tidy
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.solution import Front, Solution
from motsrpp.model.travel import Floats

FIGURE_TOLERANCE = 1e-9  # relative: room for another order of summing, none for rounding to a few decimals
_DOMINATORS_NAMED = 100  # each costs a pass over the front
_STOPS_REMEMBERED = 50_000


class Problem(NamedTuple):
    """What is wrong with a front's solution, counted from 1: "mismatch", "infeasible" or "dominated"."""

    solution: int
    kind: str
    text: str


class Audit(NamedTuple):
    """A front's problems, and its feasible solutions with their true figures, by their number from 1."""

    problems: list[Problem]
    feasible: dict[int, Solution]


def audit(front: Front) -> Audit:
    """Recompute every solution. O(stops + n log n)."""
    problems, feasible, stated = [], {}, []
    timer = _Timer()
    for number, claimed in enumerate(front.solutions, 1):
        found = evaluate(front.instance, claimed.routes, claimed.technicians, timer=timer)
        if wrong := mismatches(front.instance, claimed, found.solution):
            problems.append(Problem(number, "mismatch", f"states {'; '.join(wrong)}"))
        if found.violations:
            problems.append(
                Problem(number, "infeasible", listed((rule.text for rule in found.violations), 4))
            )
        else:
            feasible[number] = found.solution
            stated.append(found.solution if wrong else claimed)
    return Audit(sorted(problems + _dominated(front.instance, feasible, stated)), feasible)


def mismatches(instance: Instance, claimed: Solution, true: Solution) -> list[str]:
    """A clause for each figure of `claimed` that is not that of `true`."""
    # A difference is only as exact as the larger numbers that it came from.
    scales = {
        "cost": true.cost,
        "latency": max(true.latency, true.duration),
        "profit": true.profit,
        "duration": true.duration,
        "revenue": max(true.profit, true.latency, true.duration),
        "served": 0,
    }
    if true.risk is not None:
        scales["risk"] = max(true.risk, true.duration)
    if true.net is not None:
        scales["net"] = max(true.profit, true.profit - true.net)
    if true.changes is not None:
        scales["changes"] = 0
    wrong = [
        name
        for name, scale in scales.items()
        if claimed.figure(name) is not None
        and abs(claimed.figure(name) - true.figure(name)) > FIGURE_TOLERANCE * scale
    ]
    if "revenue" in wrong and len(wrong) > 1 and claimed.revenue == tidy(claimed.profit - claimed.latency):
        wrong.remove("revenue")  # it only repeats the error in profit or latency
    clauses = [f"{name} {claimed.figure(name)}, but it is {true.figure(name)}" for name in wrong]
    if sorted(claimed.missed) != sorted(true.missed):
        stated, missed = (listed(instance.nodes[n].id for n in plan.missed) for plan in (claimed, true))
        clauses.append(f"that it misses {stated or 'no required job'}, but it misses {missed or 'none'}")
    return clauses


def is_sound(instance: Instance, claimed: Solution) -> bool:
    """Whether a solution is feasible and states its true figures."""
    found = evaluate(instance, claimed.routes, claimed.technicians)
    return not (found.violations or mismatches(instance, claimed, found.solution))


def corrected(front: Front) -> Front:
    """`front` with true figures, less its infeasible solutions."""
    return replace(front, solutions=tuple(audit(front).feasible.values()))


def beaten_by(instance: Instance, own: Evaluation, plans: dict[int, Solution]) -> int | None:
    """The number of a plan that dominates `own` on the instance's objectives, if there is one.

    A plan that serves more required or due jobs beats it whatever the figures, and one that serves
    fewer never does. Of several, one whose day is no longer comes first; then ties are broken as in
    choosing a plan.
    """
    numbers, solutions = list(plans), list(plans.values())
    point = minimised([own.solution], instance.objectives)[0]
    is_own_foremost, *are_foremost = foremost(instance, [own.solution, *solutions])
    beating = np.array(are_foremost, dtype=bool)
    if is_own_foremost:
        beating &= _dominating(minimised(solutions, instance.objectives), point)
    better = np.flatnonzero(beating)
    if not len(better):
        return None
    longer = [solutions[row].duration > own.solution.duration for row in better]
    ties = minimised([solutions[row] for row in better], ranking(instance))
    return numbers[better[np.lexsort((*ties.T[::-1], longer))[0]]]


def outranked_in(instance: Instance, plan: Solution, rival: Solution) -> str | None:
    """The kind of job, "required" or "due", of which `rival` serves more, if that puts it before `plan`."""
    if foremost(instance, [plan, rival])[0]:
        return None
    required = (np.isin(stops_of(one.routes), instance.required_nodes).sum() for one in (plan, rival))
    return "required" if len(set(required)) > 1 else "due"


class _Timer:
    """`schedule` for one instance, with a memory: a team's neighbouring plans share most of their routes."""

    def __init__(self) -> None:
        self.known: dict[tuple[bytes, int], Schedule] = {}
        self.stops = 0

    def __call__(self, instance: Instance, route: Route, technician: int) -> Schedule:
        key = route.tobytes(), technician
        if key not in self.known:
            if self.stops > _STOPS_REMEMBERED:
                self.known, self.stops = {}, 0
            self.known[key] = schedule(instance, route, technician)
            self.stops += len(route)
        return self.known[key]


def _dominating(points: Floats, point: Floats) -> Mask:
    return np.logical_and((points <= point).all(axis=1), (points < point).any(axis=1))


def _dominated(
    instance: Instance, feasible: dict[int, Solution], stated: Sequence[Solution]
) -> list[Problem]:
    """A solution passes by its stated figures too, where they are right: a last digit decides nothing."""
    numbers, true = list(feasible), list(feasible.values())
    kept = on_front(instance, true, keep_equal=True) | on_front(instance, stated, keep_equal=True)
    points = minimised(true, instance.objectives)
    rivals = foremost(instance, true)
    problems: list[Problem] = []
    for row in np.flatnonzero(~kept):
        text = "is dominated"
        if not rivals[row]:
            first = rivals.argmax()
            kind = outranked_in(instance, true[row], true[first])
            text += f" by solution {numbers[first]}, which serves more {kind} jobs"
        elif len(problems) < _DOMINATORS_NAMED:
            text += f" by solution {numbers[(rivals & _dominating(points, points[row])).argmax()]}"
        problems.append(Problem(numbers[row], "dominated", text))
    return problems
