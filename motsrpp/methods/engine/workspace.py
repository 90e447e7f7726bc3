"""One thread's memory for running kernels."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from motsrpp.kernels.operators.neighbours import SHORT_ROUTE
from motsrpp.kernels.operators.ruin import LOOSE_ROOM
from motsrpp.kernels.random_numbers import Dice
from motsrpp.kernels.routes.plan import FIGURES, Figures, exchange_flat
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.scoring.cost_evaluator import Goal
from motsrpp.kernels.scoring.local_archive import KEYS, KNOWN, ROW, Catch, Sieve
from motsrpp.kernels.search import Halt, Search
from motsrpp.kernels.worklist import new_worklist
from motsrpp.methods.engine.archive import NOTHING_FOUND, Archive, Found, joined, key_weights
from motsrpp.methods.engine.plans import Flat, new_plan
from motsrpp.model.dominance import views
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

SLOT_ROOM = 1_000_000  # customers, in all the slots of a sieve
FEWEST_SLOTS, MOST_SLOTS = 40, 1024


class Workspace:
    """Tasks take turns in a workspace. `begin` resets it, so no task depends on the one before."""

    def __init__(self, instance: Instance, problem: Problem, halt: Halt, most: int) -> None:
        self.instance, self.halt, self._most = instance, halt, most
        room = problem.width
        self.problem, self.plan = problem, new_plan(instance, problem)
        self._sieves = [_new_sieve(len(self.plan.flat) + 1, names) for names in views(instance)]
        front, staircase, *_ = (*self._sieves, Sieve(free_count=1))
        self.search = Search(
            problem=problem,
            plan=self.plan,
            catch=Catch(front=front, staircase=staircase),
            halt=halt,
            dice=Dice(),
            goal=Goal(),
            to_reorder=new_worklist(room),
            to_select=new_worklist(room),
            partners=np.zeros(SHORT_ROUTE + 2),
            loose=np.zeros(LOOSE_ROOM),
            candidates=new_worklist(self.plan.size),
        )
        self._known: Sequence[Floats] = ()
        self._overflow: Archive | None = None

    def begin(self, start: Flat, known: Sequence[Floats], seed: int = 0) -> None:
        """Start a task at the plan `start`, catching only what the `known` rows do not dominate."""
        for sieve, rows in zip(self._sieves, known, strict=True):
            _reset(sieve, rows)
        self.search.assign(evaluations=0, other_work=0, halt=self.halt)
        self.search.dice.state = seed
        self._known, self._overflow = known, None
        self.load(start)

    def finish(self, kernel: Callable[[], bool]) -> None:
        """Call a kernel that returns False whenever the catch is full, until it is done."""
        while not kernel():
            self._overflow = self._overflow or Archive(self.instance, self._most)
            self._overflow.add(map(_caught, self._sieves))
            for sieve, known, own in zip(self._sieves, self._known, self._overflow.known, strict=True):
                rows = np.concatenate([known, own])
                _reset(sieve, rows[np.argsort(rows[:, 0], kind="stable")])

    def harvest(self) -> Found:
        """What the task has caught."""
        return joined(
            [self._overflow.found if self._overflow else NOTHING_FOUND, *map(_caught, self._sieves)]
        )

    def current(self) -> tuple[Flat, Figures]:
        """The plan as it stands, and its figures."""
        exchange_flat(self.problem, self.plan, False)
        return self.plan.flat[: self.plan.flat_length].astype(np.int32), Figures(*self.plan.figures.tolist())

    def measure(self, plans: Iterable[Flat]) -> Found:
        """Those of `plans` that are feasible, with their figures."""
        feasible = [(plan, self.plan.figures.copy()) for plan in plans if self.load(plan)]
        if not feasible:
            return NOTHING_FOUND
        return Found(np.array([figures for _, figures in feasible]), [plan for plan, _ in feasible])

    def load(self, plan: Flat) -> bool:
        """Adopt `plan`; true if it is feasible."""
        self.plan.flat[: len(plan)] = plan
        self.plan.flat_length = len(plan)
        return exchange_flat(self.problem, self.plan, True)


def _new_sieve(room: int, names: Sequence[str]) -> Sieve:
    slots = min(MOST_SLOTS, max(FEWEST_SLOTS, SLOT_ROOM // room))
    sieve = Sieve(active=True, weights=key_weights(names), width=room, rows=np.zeros(0), free=np.zeros(slots))
    sieve.assign(plans=np.zeros(slots * room, dtype=np.int64), figures=np.zeros(slots * FIGURES))
    return sieve


def _reset(sieve: Sieve, known: Floats) -> None:
    slots = len(sieve.free)
    if sieve.rows.size < known.size + slots * ROW:
        sieve.rows = np.empty(2 * known.size + slots * ROW)
    sieve.rows[: known.size] = known.ravel()
    sieve.free[:] = np.arange(slots)
    sieve.assign(count=len(known), free_count=slots, last_dominator=0)


def _rows(sieve: Sieve) -> Floats:
    return sieve.rows[: sieve.count * ROW].reshape(-1, ROW)


def _caught(sieve: Sieve) -> Found:
    slots = _rows(sieve)[:, KEYS]
    slots = slots[slots != KNOWN].astype(np.int64)
    stored = sieve.plans.reshape(-1, sieve.width)
    plans = [stored[slot, 1 : stored[slot, 0] + 1].astype(np.int32) for slot in slots.tolist()]
    return Found(sieve.figures.reshape(-1, FIGURES)[slots], plans)
