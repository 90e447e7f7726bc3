"""Breeds generations on a run's threads, and passes the best children on to its archive."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.routes.plan import FIGURES
from motsrpp.kernels.runtime.structs import Floats, Ints
from motsrpp.methods.engine.archive import VEHICLES, WEIGHTS, Found, keys_of
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.dominance import non_dominated, views
from motsrpp.papers.evolutionary.breeding import Offspring, Share, breed
from motsrpp.papers.evolutionary.random_keys import BUCKETS

GENES_A_TASK = 10_000  # less is not worth another thread
# The archive is sifted whole, so children wait until there are this many of them, or of their genes.
WAITING_CHILDREN, WAITING_GENES = 10_000, 4_000_000


class Generation(NamedTuple):
    """A row for each member. `points` are its objectives, to be minimised."""

    genes: Floats
    points: Floats


class Breeder:
    def __init__(self, context: SolverContext, *, keyed: bool, crossover: float, mutation: float) -> None:
        self._context, self._rates = context, (crossover, mutation)
        self._offspring = Offspring(keyed=keyed)
        self._shares: list[Share] = []
        self._views = [np.array([WEIGHTS[name] for name in names]).T for names in views(context.instance)]
        self._waiting: list[tuple[Floats, Ints, Ints]] = []

    def founded(self, genes: Floats) -> Generation:
        """The first generation: `genes` repaired and evaluated, but not varied."""
        count, width = genes.shape
        tasks = max(1, min(self._context.threads, genes.size // GENES_A_TASK))
        self._shares = [
            Share(first=first, stop=stop, spare=np.zeros(width), buckets=np.zeros(BUCKETS))
            for first, stop in pairwise(count * task // tasks for task in range(tasks + 1))
        ]
        self._offspring.assign(width=width, crossover=0, mutation=0)
        founders = self.children(genes, np.arange(count).repeat(2))
        self._offspring.crossover, self._offspring.mutation = self._rates
        return founders

    def children(self, population: Floats, parents: Ints) -> Generation:
        """A child of each pair of `parents`: as many as the population has rows."""
        count = len(population)
        genes, figures = np.empty_like(population), np.empty((count, FIGURES))
        plans, lengths = np.empty(population.shape, dtype=np.int64), np.empty(count, dtype=np.int64)
        seeds = self._context.random.integers(2**63, size=count)
        self._offspring.assign(population=population, parents=parents, seeds=seeds)
        self._offspring.assign(genes=genes, plans=plans, lengths=lengths, figures=figures)
        self._context.run(partial(self._breed, share) for share in self._shares)
        self._waiting.append((figures, plans, lengths))
        if len(self._waiting) >= min(WAITING_CHILDREN / count, WAITING_GENES / genes.size):
            self.archive_children()
        return Generation(genes, keys_of(figures, self._views[0].T))

    def archive_children(self) -> None:
        """Add the waiting children that have enough technicians. Only the plans of new points are copied."""
        if not self._waiting:
            return
        archive = self._context.archive
        parts, plans, lengths = zip(*self._waiting, strict=True)
        figures, known = np.concatenate([archive.found.figures, *parts]), len(archive.found.plans)
        feasible = np.flatnonzero(figures[:, VEHICLES] <= len(self._context.instance.technicians))
        best = np.logical_or.reduce(
            [non_dominated(keys_of(figures[feasible], view.T)) for view in self._views]
        )
        new = feasible[best & (feasible >= known)]
        places = (divmod(index - known, len(parts[0])) for index in new.tolist())
        copies = [plans[part][row, : lengths[part][row]].astype(np.int32) for part, row in places]
        archive.add([Found(figures[new], copies)])
        self._waiting = []

    def _breed(self, share: Share, workspace: Workspace) -> None:
        breed(workspace.search, self._offspring, share)
