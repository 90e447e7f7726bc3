"""Choosing one plan from a front."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, takewhile
from typing import Any, NamedTuple

import numpy as np

from motsrpp.errors import InputError, NoPlanError, listed, quoted
from motsrpp.model.dominance import foremost, minimised, non_dominated
from motsrpp.model.evaluate import evaluate
from motsrpp.model.figures import profit_is_fixed, ranking, with_risk
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN, padded
from motsrpp.model.site import check_number
from motsrpp.model.size_limits import MAX_NUMBER
from motsrpp.model.solution import Front, Solution
from motsrpp.model.travel import Floats
from motsrpp.model.units import beside_limit, figure_text, is_team, technician_day_text

COMMAND = "tsrpp-pick"
_ROUTES_NAMED = 3
Weights = Mapping[str, float] | Sequence[float]


class Bound(NamedTuple):
    """A filter: `figure` is "at most", "at least" or "exactly" `limit`."""

    figure: str
    relation: str
    limit: float

    def missed_by(self, solution: Solution) -> float:
        """How far `solution` is from passing; 0 when it passes."""
        value = solution.figure(self.figure)
        over = self.relation != "at least" and value > padded(self.limit)
        under = self.relation != "at most" and padded(value) < self.limit
        return abs(value - self.limit) if over or under else 0.0


@dataclass(frozen=True)
class Request:
    """Filters, then a preference: `best` (a figure or "balanced"), or `weights`, or neither.

    `weights` are by figure, or in the order of the instance's objectives.
    """

    shift: float | None = None
    max_cost: float | None = None
    max_latency: float | None = None
    min_profit: float | None = None
    served: int | None = None
    best: str | None = None
    weights: Weights | None = None
    max_risk: float | None = None
    max_vehicles: int | None = None
    max_changes: int | None = None

    def __post_init__(self) -> None:
        if self.best not in (None, "balanced", *SIGN):
            raise InputError(f"best is {quoted(self.best)}; choose from {', '.join(SIGN)}, balanced")
        if self.weights is not None:
            if self.best:
                raise InputError("give best or weights, not both")
            check_weights(self.weights)

    @property
    def bounds(self) -> list[Bound]:
        """The filters that are set."""
        given = (
            ("duration", "at most", self.shift),
            ("cost", "at most", self.max_cost),
            ("latency", "at most", self.max_latency),
            ("risk", "at most", self.max_risk),
            ("vehicles", "at most", self.max_vehicles),
            ("changes", "at most", self.max_changes),
            ("profit", "at least", self.min_profit),
            ("served", "exactly", self.served),
        )
        return [Bound(figure, relation, limit) for figure, relation, limit in given if limit is not None]

    def preference(self, instance: Instance) -> str:
        """A figure, "balanced" or "weights".

        Under an upper limit the default is the richest plan; where profit is fixed, the first objective
        without a limit.
        """
        if self.weights is not None:
            return "weights"
        limited = {bound.figure for bound in self.bounds if bound.relation == "at most"}
        if self.best or not limited:
            return self.best or "balanced"
        if not profit_is_fixed(instance):
            return riches(instance)
        free = set(instance.objectives) - limited - {"profit"}
        return next((name for name in ranking(instance) if name in free), "balanced")

    def stage(self, instance: Instance) -> dict[str, Any]:
        """The record of this request for a front's `stages`."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        return {"command": COMMAND, **given, "best": self.preference(instance)}


def riches(instance: Instance) -> str:
    """The figure by which a plan is the richest."""
    return "net" if "net" in instance.objectives else "profit"


def check_weights(weights: Weights) -> None:
    """Refuse unknown figures, and weights that are negative or all 0."""
    for name in weights if isinstance(weights, Mapping) else ():
        if name not in SIGN:
            raise InputError(f"unknown figure {quoted(name)}; choose from {', '.join(SIGN)}")
    values = list(weights.values() if isinstance(weights, Mapping) else weights)
    for value in values:
        check_number("a weight", value)
    if not any(values):
        raise InputError("every weight is 0; give at least one above 0")


def choose(front: Front, request: Request) -> Solution:
    """The solution that `request` prefers, by the figures that `front` states. O(n log n).

    Of those that pass the filters, only the ones that serve most required jobs, and then most due ones,
    are compared. Ties go by `ranking`. When none passes, NoPlanError names the nearest.
    """
    instance, bounds = front.instance, request.bounds
    weights, preference = _by_figure(instance, request.weights), request.preference(instance)
    front = _stating(front, {preference, *weights, *(bound.figure for bound in bounds)})
    if not front.solutions:
        raise NoPlanError(f"{instance.name}: the front has no plans; loosen the filter that emptied it")
    passing = [plan for plan in front.solutions if not any(bound.missed_by(plan) for bound in bounds)]
    if not passing:
        raise NoPlanError(_nothing_fits(front, bounds))
    passing = list(compress(passing, foremost(instance, passing)))
    if preference in SIGN:
        scores = minimised(passing, [preference])[:, 0]
    elif weights:
        shares = np.array(list(weights.values())) / sum(weights.values())
        scores = (_scaled(minimised(passing, list(weights))) @ shares).round(12)
    else:
        scores = (_scaled(minimised(passing, instance.objectives)) ** 2).sum(axis=1).round(12)
    return _lowest(instance, passing, scores, [riches(instance)] if preference == "changes" else [])


def picked(front: Front, request: Request, label: str | None = None) -> Front:
    """A front of the one chosen solution, with the request added to its stages."""
    label = front.label if label is None else label
    stages = (*front.stages, request.stage(front.instance))
    return Front(front.instance, (choose(front, request),), label, stages)


def as_picked(front: Front) -> Instance:
    """The front's instance, with its shifts and cost limit tightened to those that it was picked under.

    Give this to `left_out`, so that a plan picked for 4 hours explains itself by those 4 hours.
    """
    limits: dict[str, Any] = {}
    for name in ("shift", "max_cost"):
        if asked := list(_picked_limits(front, name)):
            own = getattr(front.instance, name)
            limits[name] = min(asked if own is None else [own, *asked])
    if shifts := list(_picked_limits(front, "shift")):
        limits["technicians"] = tuple(
            one if one.shift is None else replace(one, shift=min(one.shift, *shifts))
            for one in front.instance.technicians
        )
    return replace(front.instance, **limits) if limits else front.instance


def plan_text(instance: Instance, solution: Solution) -> str:
    """A solution in a few words: its figures and the start of its routes."""
    names = dict.fromkeys(("cost", "latency", "profit", "duration", *instance.objectives))
    figures = ", ".join(f"{name} {figure_text(instance, name, solution.figure(name))}" for name in names)
    routes = [listed(instance.ids_of(route), 8) for route in solution.routes]
    if not routes or not (is_team(instance) or len(instance.dates) > 1):
        return f"{figures}, serving {routes[0] if routes else 'nobody'}"
    named = zip(solution.technicians, routes, strict=True)
    parts = [f"{technician_day_text(instance, who)} serves {route}" for who, route in named][:_ROUTES_NAMED]
    more = [f"and {len(routes) - len(parts)} more"] if len(routes) > len(parts) else []
    return "; ".join((figures, *parts, *more))


def _stating(front: Front, figures: set[str]) -> Front:
    """`front`, with `figures` recomputed where a solution does not state them."""
    instance, solutions = front.instance, front.solutions
    if "net" in figures and not instance.has_rates:
        raise InputError(
            f"{instance.name} has no net; give tsrpp-gen --cost-per-km, --cost-per-hour or --cost-per-day"
        )
    if "changes" in figures and not instance.has_changes:
        raise InputError(f"{instance.name} has no changes to count; they come from tsrpp-replan")
    if "risk" in figures:
        solutions = tuple(with_risk(instance, solutions))
    needed = {"net", "changes"} & {*figures, *instance.objectives}
    stated = (
        evaluate(instance, plan.routes, plan.technicians).solution
        if any(plan.figure(name) is None for name in needed)
        else plan
        for plan in solutions
    )
    return replace(front, solutions=tuple(stated) if needed else solutions)


def _picked_limits(front: Front, name: str) -> Iterator[float]:
    """Only the last stages count: a search after a pick is free of its limits."""
    for stage in takewhile(lambda stage: stage.get("command") == COMMAND, reversed(front.stages)):
        value = stage.get(name)
        if isinstance(value, int | float) and 0 <= value <= MAX_NUMBER:
            yield float(value)


def _by_figure(instance: Instance, weights: Weights | None) -> dict[str, float]:
    if weights is None:
        return {}
    if not isinstance(weights, Mapping):
        if len(weights) != len(instance.objectives):
            raise InputError(
                f"{instance.name}: give one weight for each of {','.join(instance.objectives)}, "
                "or name them, as in cost=1,profit=2"
            )
        weights = dict(zip(instance.objectives, weights, strict=True))
    return {name: weight for name, weight in weights.items() if weight}


def _scaled(points: Floats) -> Floats:
    """Each column from 0 at its best to 1 at its worst among the non-dominated rows."""
    kept = points[non_dominated(points)]
    best, width = kept.min(axis=0), np.ptp(kept, axis=0)
    return (points - best) / np.where(width > 0, width, np.maximum(np.ptp(points, axis=0), 1e-300))


def _lowest(
    instance: Instance, solutions: Sequence[Solution], scores: Floats, then: Sequence[str] = ()
) -> Solution:
    ties = minimised(solutions, (*then, *ranking(instance)))
    return solutions[np.lexsort((*ties.T[::-1], scores))[0]]


def _nothing_fits(front: Front, bounds: Sequence[Bound]) -> str:
    """The nearest plan has the least sum of misses, each as a share of its limit."""
    instance = front.instance
    shares = [sum(bound.missed_by(plan) / (bound.limit or 1) for bound in bounds) for plan in front.solutions]
    nearest = _lowest(instance, front.solutions, np.array(shares))
    wanted, needed = [], []
    for bound in bounds:
        value, limit = beside_limit(instance, bound.figure, nearest.figure(bound.figure), bound.limit)
        wanted.append(f"{bound.figure} {bound.relation} {limit}")
        if bound.missed_by(nearest):
            needed.append(f"{bound.figure} {value}")
    return (
        f"{instance.name}: no plan has {' and '.join(wanted)}; "
        f"allow {' and '.join(needed)} for the nearest: {plan_text(instance, nearest)}"
    )
