"""One annealing run, as a task: by kicks and descents, or by ruin and recreate."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from motsrpp.kernels.anneal import anneal
from motsrpp.kernels.cooling import Cooling
from motsrpp.kernels.operators.string_removal import Ruin
from motsrpp.kernels.ruin_and_recreate import ruin_and_recreate
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator
from motsrpp.kernels.search import Halt
from motsrpp.methods.engine.archive import WEIGHTS, Found, Known
from motsrpp.methods.engine.budget import Allowance
from motsrpp.methods.engine.plans import Flat
from motsrpp.methods.engine.workspace import Workspace

SLICE_WORK = 200_000  # between looks at the clock


class Outcome(NamedTuple):
    found: Found
    plan: Flat  # the best by the task's objective, if there is one; else where the run ended
    priority: float
    value: float  # of that objective, to be minimised; infinite if no plan was feasible
    evaluator: CostEvaluator  # as the penalty manager left it
    work: int

    @property
    def rank(self) -> tuple[float, float]:
        """Less is better."""
        return -self.priority, self.value


@dataclass(frozen=True)
class Annealing:
    start: Flat
    evaluator: CostEvaluator
    temperature: tuple[float, float]
    allowance: Allowance
    known: Known
    seed: int
    margin: float = 0.0
    objective: str | None = None
    new_ruin: Callable[[], Ruin] | None = None  # with this, the run is one of ruin and recreate
    patient: bool = False  # runs on when the run halts: there is no best so far to fall back on

    def __call__(self, workspace: Workspace) -> Outcome:
        search, (first, last) = workspace.search, self.temperature
        workspace.begin(self.start, self.known, self.seed)
        workspace.aim(self.evaluator)
        if self.patient:
            search.halt = Halt()
        cooling = Cooling(first_temperature=first, last_temperature=last, fresh=True, margin=self.margin)
        cooling.assign(best_value=math.inf, work=self.allowance.work)
        if self.objective:
            cooling.assign(
                keeps_best=True, merit=WEIGHTS[self.objective], best=np.zeros_like(workspace.plan.flat)
            )
        run = partial(anneal, search, cooling)
        if self.new_ruin:
            run = partial(ruin_and_recreate, search, cooling, self.new_ruin())
        if self.allowance.seconds is None:
            workspace.finish(run)
        else:
            self._cool_by_the_clock(workspace, run, cooling, self.allowance.seconds)
        plan = (
            cooling.best[: cooling.best_length] if cooling.best_value < math.inf else workspace.current()[0]
        )
        best = plan.astype(np.int32), cooling.best_priority, cooling.best_value
        return Outcome(workspace.collect(), *best, search.evaluator, workspace.work_done)

    def _cool_by_the_clock(
        self, workspace: Workspace, run: Callable[[], bool], cooling: Cooling, seconds: float
    ) -> None:
        (first, last), began = self.temperature, time.monotonic()
        while not workspace.search.halt.requested and (elapsed := time.monotonic() - began) < seconds:
            cooling.first_temperature = cooling.last_temperature = first * (last / first) ** (
                elapsed / seconds
            )
            cooling.work = workspace.work_done + SLICE_WORK
            workspace.finish(run)
            if workspace.work_done < cooling.work:  # it has what it sought
                break
