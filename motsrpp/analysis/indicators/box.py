"""The box of objective space in which fronts are measured. See docs/metrics.md."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from motsrpp.analysis.indicators import bounds, plain_plan
from motsrpp.errors import InputError, listed
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import SIGN, tidy
from motsrpp.model.travel import Floats

PAPERS_REFERENCE = 1.1
_FARTHEST = 1e50  # in sides of the box; safe to cube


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
    if beyond := instance.features - (bounds.FEATURES & plain_plan.FEATURES):
        raise InputError(
            f"{instance.name}: no box is known with {listed(sorted(beyond))}; use --bounds reference"
        )
    if not instance.customers:
        return Box({name: _side(name, 0, 0) for name in instance.objectives}, 1.0)
    customers = slice(1, instance.size + 1)
    count, most_profit = bounds.most_that_fit(instance)
    jobs = np.lexsort((-instance.profits[customers], -instance.priorities[customers]))[:count] + 1
    plain = plain_plan.plain_figures(instance, jobs)
    cost, latency, duration, risk, expense = (plain_plan.MARGIN * value for value in plain)
    sure_profit = 0 if instance.best_effort else instance.profits[list(instance.required_nodes)].sum()
    ends = {
        "cost": (0, cost),
        "latency": (0, latency),
        "duration": (0, duration),
        "risk": (0, risk),
        "vehicles": (0, min(len(instance.vehicle_types), count) + 1),
        "changes": (0, len(instance.issued_nodes) + 1),
        "profit": (most_profit, 0),
        "net": (most_profit, min(0, sure_profit - expense)),
    }
    if "revenue" in instance.objectives:
        is_forced = instance.best_effort or instance.due_nodes  # to serve jobs that may pay next to nothing
        may_lose = is_forced or instance.required_nodes or "profit" in instance.objectives
        profit = sure_profit if is_forced else instance.profits[jobs].sum()
        least = min(0, profit - latency) if may_lose else 0
        ends["revenue"] = min(most_profit, bounds.most_revenue(instance)), least
    return Box({name: _side(name, *ends[name]) for name in instance.objectives}, 1.0)


def _side(name: str, best: float, worst: float) -> tuple[float, float]:
    """A side without width gets that of its own value, or 1."""
    best, worst = tidy(best), tidy(worst)
    if SIGN[name] * (worst - best) <= 0:
        worst = tidy(best + SIGN[name] * (abs(best) or 1))
    return best, worst
