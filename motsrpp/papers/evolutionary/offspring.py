"""Breeds generations on a crew's threads, and passes the best children on to its archive."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import FIGURES
from motsrpp.kernels.runtime.structs import Floats, Ints
from motsrpp.methods.engine.archive import VEHICLES, WEIGHTS, Found
from motsrpp.methods.engine.context import Crew
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.dominance import non_dominated, views
from motsrpp.papers.evolutionary.breeding import Brood, Litter, breed
from motsrpp.papers.evolutionary.random_keys import BUCKETS

GENES_A_TASK = 10_000  # less is not worth another thread
# The archive is sifted whole, so children wait until there are this many of them, or of their genes.
WAITING_CHILDREN, WAITING_GENES = 10_000, 4_000_000


class Generation(NamedTuple):
    """A row for each member. `points` are its objectives, to be minimised."""

    genes: Floats
    points: Floats


class Nursery:
    def __init__(self, crew: Crew, *, keyed: bool, crossover: float, mutation: float) -> None:
        self._crew, self._rates = crew, (crossover, mutation)
        self._brood = Brood(keyed=keyed)
        self._litters: list[Litter] = []
        self._views = [np.array([WEIGHTS[name] for name in names]).T for names in views(crew.instance)]
        self._waiting: list[tuple[Floats, Ints, Ints]] = []

    def founded(self, genes: Floats) -> Generation:
        """The first generation: `genes` repaired and evaluated, but not varied."""
        count, width = genes.shape
        tasks = max(1, min(self._crew.threads, genes.size // GENES_A_TASK))
        self._litters = [
            Litter(first=first, stop=stop, spare=np.zeros(width), buckets=np.zeros(BUCKETS))
            for first, stop in pairwise(count * task // tasks for task in range(tasks + 1))
        ]
        self._brood.assign(width=width, crossover=0, mutation=0)
        founders = self.children(genes, np.arange(count).repeat(2))
        self._brood.crossover, self._brood.mutation = self._rates
        return founders

    def children(self, population: Floats, parents: Ints) -> Generation:
        """A child of each pair of `parents`: as many as the population has rows."""
        count = len(population)
        genes, figures = np.empty_like(population), np.empty((count, FIGURES))
        plans, lengths = np.empty(population.shape, dtype=np.int64), np.empty(count, dtype=np.int64)
        seeds = self._crew.random.integers(2**63, size=count)
        self._brood.assign(population=population, parents=parents, seeds=seeds)
        self._brood.assign(genes=genes, plans=plans, lengths=lengths, figures=figures)
        self._crew.run(partial(self._breed, litter) for litter in self._litters)
        self._waiting.append((figures, plans, lengths))
        if len(self._waiting) >= min(WAITING_CHILDREN / count, WAITING_GENES / genes.size):
            self.archive_children()
        return Generation(genes, figures @ self._views[0])

    def archive_children(self) -> None:
        """Add the waiting children that have enough technicians. Only the plans of new points are copied."""
        if not self._waiting:
            return
        archive = self._crew.archive
        parts, plans, lengths = zip(*self._waiting, strict=True)
        figures, known = np.concatenate([archive.found.figures, *parts]), len(archive.found.plans)
        feasible = np.flatnonzero(figures[:, VEHICLES] <= len(self._crew.instance.technicians))
        best = np.logical_or.reduce([non_dominated(figures[feasible] @ view) for view in self._views])
        new = feasible[best & (feasible >= known)]
        places = (divmod(index - known, len(parts[0])) for index in new.tolist())
        copies = [plans[part][row, : lengths[part][row]].astype(np.int32) for part, row in places]
        archive.add([Found(figures[new], copies)])
        self._waiting = []

    def _breed(self, litter: Litter, workspace: Workspace) -> None:
        breed(workspace.search, self._brood, litter)
