"""What an exact method has shown, and how a front's stage records it."""

import math
from typing import Any, NamedTuple

import numpy as np

from motsrpp.methods.engine.archive import WEIGHTS, Found
from motsrpp.model.objectives import SIGN, TOLERANCE, tidy


class Proof(NamedTuple):
    """`floor` is for one objective, signed so that less is better: no plan is below it."""

    complete: bool
    floor: float = -math.inf


def least_key(found: Found, objective: str) -> float:
    """The best value of an objective, signed so that less is better; infinite without a plan."""
    return float(np.min(found.figures @ WEIGHTS[objective], initial=math.inf))


def bound_record(objective: str, floor: float, best: float) -> dict[str, Any]:
    """The keys that state a bound. Both values are signed so that less is better.

    >>> bound_record("revenue", -110, -100)
    {'objective': 'revenue', 'bound': 110, 'best': 100, 'gap': 0.1}
    """
    record: dict[str, Any] = {"objective": objective}
    if best - floor <= TOLERANCE * abs(best) < math.inf:
        floor = best
    for name, value in (("bound", floor), ("best", best)):
        if math.isfinite(value):
            record[name] = tidy(SIGN[objective] * value)
    if math.isfinite(best - floor) and (best or not floor):
        record["gap"] = tidy((best - floor) / abs(best or 1))
    return record
