"""One annealing run, as a task."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.anneal import Cooling, anneal
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.kernels.search import Halt
from motsrpp.methods.engine.archive import WEIGHTS, Found
from motsrpp.methods.engine.budget import Allowance
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.travel import Floats

Weights = Mapping[str, float]  # fields of a CostEvaluator
SLICE_WORK = 200_000  # between looks at the clock


class Outcome(NamedTuple):
    found: Found
    plan: Flat  # the best by the task's objective, if there is one; else where the run ended
    value: float  # of that objective, to be minimised; infinite if no plan was feasible
    evaluator: Weights  # as the penalty manager left it
    work: int


@dataclass(frozen=True)
class Annealing:
    start: Flat
    evaluator: Weights
    temperature: tuple[float, float]
    allowance: Allowance
    known: Sequence[Floats]
    seed: int
    margin: float = 0.0
    objective: str | None = None
    patient: bool = False  # runs on when the run halts: there is no best so far to fall back on

    def __call__(self, workspace: Workspace) -> Outcome:
        search = workspace.search
        workspace.begin(self.start, self.known, self.seed)
        if self.patient:
            search.halt = Halt()
        search.evaluator = CostEvaluator(**{"fleet": workspace.plan.size, **self.evaluator})
        cooling = Cooling(
            first_temperature=self.temperature[0],
            last_temperature=self.temperature[1],
            fresh=True,
            margin=self.margin,
        )
        cooling.best_value = math.inf
        if self.objective:
            cooling.assign(
                keeps_best=True, merit=WEIGHTS[self.objective], best=np.zeros_like(workspace.plan.flat)
            )
        if self.allowance.seconds is None:
            cooling.work = self.allowance.work
            workspace.finish(lambda: anneal(search, cooling))
        else:
            self._cool_by_the_clock(workspace, cooling, self.allowance.seconds)
        plan = cooling.best[: cooling.best_length] if cooling.best_length else workspace.current()[0]
        evaluator = {name: getattr(search.evaluator, name) for name in self.evaluator}
        work = search.evaluations + search.other_work
        return Outcome(workspace.collect(), plan.astype(np.int32), cooling.best_value, evaluator, work)

    def _cool_by_the_clock(self, workspace: Workspace, cooling: Cooling, seconds: float) -> None:
        search, (first, last) = workspace.search, self.temperature
        began = time.monotonic()
        while not search.halt.requested and (elapsed := time.monotonic() - began) < seconds:
            cooling.first_temperature = cooling.last_temperature = first * (last / first) ** (
                elapsed / seconds
            )
            cooling.work = search.evaluations + search.other_work + SLICE_WORK
            workspace.finish(lambda: anneal(search, cooling))
