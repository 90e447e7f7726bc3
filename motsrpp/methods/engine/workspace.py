"""One thread's memory for running kernels."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from motsrpp.kernels.operators.neighbours import SHORT_ROUTE
from motsrpp.kernels.operators.ruin_kick import MOST_REMOVED
from motsrpp.kernels.random_numbers import RandomGenerator
from motsrpp.kernels.routes.plan import FIGURES, Figures, exchange_flat
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import BUSY, CHANGES, DURATION, EXPENSE, LATENCY
from motsrpp.kernels.routes.vehicle_type import VehicleType
from motsrpp.kernels.scoring.cost_evaluator import CostEvaluator, new_evaluator
from motsrpp.kernels.scoring.local_archive import KEYS, KNOWN, ROW, LocalArchive, LocalArchives
from motsrpp.kernels.search import Halt, Search
from motsrpp.kernels.worklist import new_worklist
from motsrpp.methods.engine.archive import NOTHING_FOUND, Archive, Found, Known, joined, key_weights
from motsrpp.methods.engine.plans import Flat, new_plan
from motsrpp.model.dominance import views
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

SLOT_ROOM = 1_000_000  # customers, in all the slots of a local archive
FEWEST_SLOTS, MOST_SLOTS = 40, 1024


class Workspace:
    """Tasks take turns in a workspace. `begin` resets it, so no task depends on the one before."""

    def __init__(
        self, instance: Instance, problem: Problem, fleet: list[VehicleType], halt: Halt, most: int
    ) -> None:
        self.instance, self.halt, self._most = instance, halt, most
        room = problem.width
        self.problem, self.fleet, self.plan = problem, fleet, new_plan(instance, problem, fleet)
        self._archives = [_new_archive(len(self.plan.flat) + 1, names) for names in views(instance)]
        front, staircase, *_ = (*self._archives, LocalArchive(free_count=1))
        self.search = Search(
            problem=problem,
            plan=self.plan,
            archives=LocalArchives(front=front, staircase=staircase),
            halt=halt,
            rng=RandomGenerator(),
            evaluator=new_evaluator(),
            to_reorder=new_worklist(room),
            to_select=new_worklist(room),
            neighbour_positions=np.zeros(SHORT_ROUTE + 2),
            removed=np.zeros(MOST_REMOVED),
            candidate_routes=new_worklist(self.plan.size),
        )
        self._known = Known((), 0.0)
        self._overflow: Archive | None = None

    def begin(self, start: Flat, known: Known, seed: int = 0) -> None:
        """Start a task at the plan `start`, keeping only what the `known` rows do not dominate."""
        for archive, rows in zip(self._archives, known.rows, strict=True):
            _reset(archive, rows)
        self.search.archives.priority = max(known.priority, self.problem.least_priority)
        self.search.assign(evaluations=0, other_work=0, halt=self.halt)
        self.search.rng.state = seed
        self._known, self._overflow = known, None
        self.load(start)

    def aim(self, evaluator: CostEvaluator) -> None:
        """Judge the task's moves by `evaluator`, which no other task may use meanwhile."""
        weights = (evaluator.weight + evaluator.penalty).tolist()
        hourly = weights[EXPENSE] and any(vehicle.time_rate for vehicle in self.fleet)
        evaluator.timed = bool(
            hourly or weights[LATENCY] or weights[DURATION] or weights[BUSY] or weights[CHANGES]
        )
        evaluator.fleet = evaluator.fleet or len(self.fleet)
        self.search.evaluator = evaluator

    def finish(self, kernel: Callable[[], bool]) -> None:
        """Call a kernel that returns False whenever the local archives are full, until it is done."""
        while not kernel():
            self._overflow = self._overflow or Archive(self.instance, self._most)
            self._overflow.add(map(_collected, self._archives))
            own, earlier = self._overflow.known, self._known
            for view, archive in enumerate(self._archives):
                rows = own.rows[view]
                rows = (
                    np.concatenate([earlier.rows[view], rows]) if earlier.priority >= own.priority else rows
                )
                _reset(archive, rows[np.argsort(rows[:, 0], kind="stable")])

    @property
    def work_done(self) -> int:
        """By the task at hand."""
        return self.search.evaluations + self.search.other_work

    def collect(self) -> Found:
        """What the task has kept."""
        return joined(
            [self._overflow.found if self._overflow else NOTHING_FOUND, *map(_collected, self._archives)]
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

    def fits(self, plan: Flat) -> bool:
        """Adopt `plan`; true if it keeps every rule, but for serving the required jobs."""
        return self.load(plan) or self.plan.keeps_limits

    def load(self, plan: Flat) -> bool:
        """Adopt `plan`; true if it is feasible."""
        self.plan.flat[: len(plan)] = plan
        self.plan.flat_length = len(plan)
        return exchange_flat(self.problem, self.plan, True)


def _new_archive(room: int, names: Sequence[str]) -> LocalArchive:
    slots = min(MOST_SLOTS, max(FEWEST_SLOTS, SLOT_ROOM // room))
    archive = LocalArchive(
        active=True, weights=key_weights(names), width=room, rows=np.zeros(0), free=np.zeros(slots)
    )
    archive.assign(plans=np.zeros(slots * room, dtype=np.int64), figures=np.zeros(slots * FIGURES))
    return archive


def _reset(archive: LocalArchive, known: Floats) -> None:
    slots = len(archive.free)
    if archive.rows.size < known.size + slots * ROW:
        archive.rows = np.empty(2 * known.size + slots * ROW)
    archive.rows[: known.size] = known.ravel()
    archive.free[:] = np.arange(slots)
    archive.assign(count=len(known), free_count=slots, last_dominator=0)


def _rows(archive: LocalArchive) -> Floats:
    return archive.rows[: archive.count * ROW].reshape(-1, ROW)


def _collected(archive: LocalArchive) -> Found:
    slots = _rows(archive)[:, KEYS]
    slots = slots[slots != KNOWN].astype(np.int64)
    stored = archive.plans.reshape(-1, archive.width)
    plans = [stored[slot, 1 : stored[slot, 0] + 1].astype(np.int32) for slot in slots.tolist()]
    return Found(archive.figures.reshape(-1, FIGURES)[slots], plans)
