"""The best plans found so far, held as a table of figures beside a list of plans."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import FIGURES, Figures
from motsrpp.kernels.scoring.local_archive import KEYS, KNOWN
from motsrpp.methods.engine.plans import Flat, solution_from
from motsrpp.methods.engine.thinning import thin
from motsrpp.model.dominance import non_dominated, on_front, views
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.solution import Solution
from motsrpp.model.travel import Floats

COST, LATENCY, PROFIT, DURATION, RISK, VEHICLES, EXPENSE, CHANGES, PRIORITY = range(FIGURES)
_UNIT = dict(zip(Figures._fields, np.eye(FIGURES), strict=True))
# Each objective as a sum of figures, to be minimised.
WEIGHTS = {**_UNIT, "profit": -_UNIT["profit"], "revenue": _UNIT["latency"] - _UNIT["profit"]}
WEIGHTS["net"] = _UNIT["expense"] - _UNIT["profit"]
TIE_BREAK = _UNIT["latency"] + 1e-3 * _UNIT["cost"]
SPARE = 2  # the archive holds this many times the solutions wanted, so that thinning can choose


class Found(NamedTuple):
    """Feasible plans, with a row of Figures for each."""

    figures: Floats
    plans: Sequence[Flat]

    def subset(self, kept: np.ndarray) -> "Found":
        return Found(self.figures[kept], list(compress(self.plans, kept)))


class Known(NamedTuple):
    """The rows that local archives start from, for each view, and the priority that their plans serve."""

    rows: Sequence[Floats]
    priority: float


NOTHING_FOUND = Found(np.zeros((0, FIGURES)), ())


def joined(parts: Iterable[Found]) -> Found:
    parts = [NOTHING_FOUND, *parts]
    figures = np.concatenate([part.figures for part in parts])
    return Found(figures, [plan for part in parts for plan in part.plans])


def key_weights(names: Sequence[str]) -> Floats:
    """A local archive's weights. Profit leads: a point's dominators are then the rows just before it."""
    ordered = sorted(names, key=lambda name: name != "profit")
    unused = [np.zeros(FIGURES)] * (KEYS - 1 - len(names))
    return np.array([*(WEIGHTS[name] for name in ordered), *unused, TIE_BREAK], dtype=np.float64)


class Archive:
    """Keeps what is non-dominated in any view of the instance, among the plans of most priority."""

    def __init__(self, instance: Instance, most: int) -> None:
        self.instance, self.most = instance, most
        self.found = NOTHING_FOUND
        self._views = [(len(names), key_weights(names)) for names in views(instance)]
        self.known = Known([np.zeros((0, KEYS + 1)) for _ in self._views], 0.0)

    def add(self, parts: Iterable[Found]) -> None:
        found = joined([self.found, *parts])
        if len(found.plans) == len(self.found.plans):
            return
        found = self._sifted(found)
        if len(found.plans) > 1.25 * SPARE * self.most:
            found = self._sifted(found.subset(self._thin(found.figures, SPARE * self.most)))
        self.found = found

    def solutions(self, inherited: Found = NOTHING_FOUND) -> tuple[Solution, ...]:
        """The front, by rising profit. Room allowing, thinning leaves all of `inherited` covered."""
        found = self._sifted(joined([self.found, inherited]))
        if not found.plans and self.instance.best_effort:
            return (evaluate(self.instance, []).solution,)
        to_cover = inherited.figures[inherited.figures[:, PRIORITY] == self.known.priority]
        found = found.subset(self._thin(found.figures, self.most, to_cover))
        order = np.lexsort(found.figures[:, [LATENCY, COST, PROFIT]].T)
        rows = zip(order.tolist(), found.figures[order].tolist(), strict=True)
        solutions = [solution_from(self.instance, found.plans[index], Figures(*row)) for index, row in rows]
        # Tidied figures can tie where raw ones did not.
        return tuple(compress(solutions, on_front(self.instance, solutions)))

    def _sifted(self, found: Found) -> Found:
        priority = float(found.figures[:, PRIORITY].max(initial=0))
        if priority:
            found = found.subset(found.figures[:, PRIORITY] == priority)
        kept = np.zeros(len(found.plans), dtype=bool)
        known = []
        for count, weights in self._views:
            keys = keys_of(found.figures, weights)
            order = np.lexsort((keys[:, -1], keys[:, 0]))
            order = order[non_dominated(keys[order, :count])]
            kept[order] = True
            known.append(np.column_stack([keys[order], np.full(len(order), KNOWN)]))
        self.known = Known(known, priority)
        return found.subset(kept)

    def _thin(self, figures: Floats, most: int, inherited: Floats | None = None) -> np.ndarray:
        def points(rows: Floats, names: Sequence[str]) -> Floats:
            return keys_of(rows, np.array([WEIGHTS[name] for name in names], dtype=np.float64))

        seen = views(self.instance)
        pairs = [(name, "profit") for name in ("cost", "latency", "duration")]
        staircases = [points(figures, pair) for pair in pairs if any(set(pair) <= set(view) for view in seen)]
        to_cover = None if inherited is None else [points(inherited, names) for names in seen]
        return thin(
            [points(figures, names) for names in seen],
            most,
            staircases=staircases,
            to_cover=to_cover,
        )


def keys_of(figures: Floats, weights: Floats) -> Floats:
    """A column for each row of `weights`. Not a matrix product, whose rounding depends on the processor."""
    keys = np.zeros((len(weights), len(figures)))
    for key, figure in np.argwhere(weights).tolist():
        keys[key] += weights[key, figure] * figures[:, figure]
    return keys.T
