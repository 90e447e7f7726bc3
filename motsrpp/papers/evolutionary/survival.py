"""Who mates and who survives in NSGA-II, SPEA2 and MOEA/D. Needs the extra `evolve`.

pymoo's own algorithms keep an object for each individual, which takes far longer than evaluating a
route. These work on whole arrays of minimised points with its parts, and are tested against it.
"""

import math
from abc import ABC, abstractmethod
from itertools import count

import numpy as np
from pymoo.config import Config
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.reference_direction import das_dennis

from motsrpp.kernels.runtime.structs import Floats, Ints

Config.warnings["not_compiled"] = False  # pymoo would print that among the data

NEIGHBOUR_SHARE = 0.1
NEIGHBOUR_MATING = 0.9
LEAST_WEIGHT = 1e-4  # so that no subproblem is blind to an objective


class Selection(ABC):
    """Unless a subclass says otherwise, the population is kept best first, and mates by tournament."""

    def __init__(self, size: int, random: np.random.Generator) -> None:
        self.size, self.random = size, random

    def founders(self, points: Floats) -> Ints:
        """The order of the first population."""
        return self.survivors(points)

    def parents(self) -> Ints:
        """A pair for each child, each the better of two."""
        return np.minimum(*self.random.integers(self.size, size=(2, self.size, 2)))

    @abstractmethod
    def survivors(self, points: Floats) -> Ints:
        """The next population, among the rows of this one followed by its children."""


class Nsga2(Selection):
    """Deb et al. 2002: by rank of non-domination, then by crowding distance."""

    def survivors(self, points: Floats) -> Ints:
        fronts = NonDominatedSorting().do(points, n_stop_if_ranked=self.size)
        return np.concatenate([self._by_crowding(points, front) for front in fronts])[: self.size]

    def _by_crowding(self, points: Floats, front: Ints) -> Ints:
        front = self.random.permutation(front)  # breaks ties
        if len(front) <= 2:
            return front
        return front[np.argsort(-calc_crowding_distance(points[front]), kind="stable")]


class Spea2(Selection):
    """Zitzler et al. 2001: by the strength of a point's dominators, then by density."""

    def survivors(self, points: Floats) -> Ints:
        covers = np.logical_and.reduce([column[:, None] <= column for column in points.T.copy()])
        dominates = covers & ~covers.T
        weakness = dominates.sum(axis=1, dtype=float) @ dominates
        squares = _squared_distances((points - points.min(axis=0)) / _or_one(np.ptp(points, axis=0)))
        np.fill_diagonal(squares, np.inf)
        nearest = math.isqrt(len(points)) - 1
        order = np.lexsort((-np.partition(squares, nearest, axis=1)[:, nearest], weakness))
        best = order[weakness[order] == 0]
        if len(best) <= self.size:
            return order[: self.size]
        return best[_truncated(squares[best][:, best], self.size)]


def _truncated(gaps: Floats, size: int) -> np.ndarray:
    """Which points stay if, time and again, the more crowded of the closest two goes."""
    kept, neighbour, least = np.ones(len(gaps), dtype=bool), gaps.argmin(axis=1), gaps.min(axis=1)
    for _ in range(len(gaps) - size):
        one = least.argmin()
        own, other = np.sort(gaps[[one, neighbour[one]]])
        telling = (own != other).argmax()
        gone = one if own[telling] <= other[telling] else neighbour[one]
        kept[gone], gaps[:, gone], least[gone], neighbour[gone] = False, np.inf, np.inf, -1
        bereft = np.flatnonzero(neighbour == gone)
        neighbour[bereft] = gaps[bereft].argmin(axis=1)
        least[bereft] = gaps[bereft, neighbour[bereft]]
    return kept


class Moead(Selection):
    """Zhang and Li 2007: each member is the best so far for its own weights on three objectives."""

    def __init__(self, size: int, random: np.random.Generator) -> None:
        divisions = next(steps for steps in count(1) if math.comb(steps + 2, 2) >= size)
        self.weights = np.maximum(das_dennis(divisions, 3), LEAST_WEIGHT)
        super().__init__(len(self.weights), random)
        reach = max(2, round(NEIGHBOUR_SHARE * self.size))
        self.neighbours = np.argsort(_squared_distances(self.weights), axis=1, kind="stable")[:, :reach]
        self.ideal = np.full(3, np.inf)

    def founders(self, points: Floats) -> Ints:
        """Each subproblem, in random order, takes the best that is left."""
        self.ideal = points.min(axis=0)
        values = Tchebicheff().do(self._scaled(points), self.weights, _type="many_to_many")
        order = np.zeros(self.size, dtype=np.int64)
        for subproblem in self.random.permutation(self.size):
            order[subproblem] = values[:, subproblem].argmin()
            values[order[subproblem]] = np.inf
        return order

    def parents(self) -> Ints:
        near = self.random.permuted(self.neighbours, axis=1)[:, :2]
        anywhere = self.random.integers(self.size, size=near.shape)
        return np.where(self.random.random((self.size, 1)) < NEIGHBOUR_MATING, near, anywhere)

    def survivors(self, points: Floats) -> Ints:
        """A child replaces each neighbour of its subproblem that it beats."""
        self.ideal = np.minimum(self.ideal, points.min(axis=0))
        members = np.arange(self.size)
        rows = np.concatenate([members, self.size + members.repeat(self.neighbours.shape[1])])
        subproblems = np.concatenate([members, self.neighbours.ravel()])
        values = np.full((self.size, len(points)), np.inf)
        values[subproblems, rows] = Tchebicheff().do(
            self._scaled(points)[rows], self.weights[subproblems], _type="one_to_one"
        )
        return values.argmin(axis=1)

    def _scaled(self, points: Floats) -> Floats:
        """From the ideal point to the population's worst. Unscaled, latency would decide alone."""
        return (points - self.ideal) / _or_one(points[: self.size].max(axis=0) - self.ideal)


def _squared_distances(points: Floats) -> Floats:
    return np.add.reduce([np.square(column[:, None] - column) for column in points.T.copy()])


def _or_one(widths: Floats) -> Floats:
    return np.where(widths > 0, widths, 1.0)


SELECTIONS: dict[str, type[Selection]] = {"nsga2": Nsga2, "spea2": Spea2, "moead": Moead}
