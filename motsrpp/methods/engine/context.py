"""Runs one method's tasks on threads, in a way that the number of threads cannot affect.

Each task has its own seed and starts from a fixed state of the archive, and results are taken in
the order of submission.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Self, TypeVar

import numpy as np

from motsrpp.analysis.replanning.places import check_measured
from motsrpp.cores import available_cores
from motsrpp.errors import InputError
from motsrpp.kernels.search import Halt
from motsrpp.methods.engine.archive import Archive
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import encode
from motsrpp.methods.engine.fleet import encode_fleet
from motsrpp.methods.engine.plans import flattened
from motsrpp.methods.engine.thinning import default_most
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front

Result = TypeVar("Result")
Task = Callable[[Workspace], Result]
HEARTBEAT = 0.1  # seconds between reports of progress


class SolverContext:
    """The problem, the archive, the clock and the threads of one run on one instance."""

    def __init__(
        self,
        source: Instance | Front,
        *,
        seed: int = 0,
        threads: int | None = None,
        seconds: float | None = None,
        most: int | None = None,
        control: Control | None = None,
    ) -> None:
        self.began = time.monotonic()
        for name, value, least in (
            ("threads", threads, 1),
            ("seconds", seconds, 0),
            ("max_solutions", most, 1),
        ):
            if value is not None:
                check_number(name, value, least)
        self.source = source if isinstance(source, Front) else Front(source)
        self.instance = instance = self.source.instance
        check_measured(instance)
        if not instance.size:
            raise InputError(f"{instance.name} has no job left to plan; use the default method")
        self.seconds = seconds
        self.threads = threads or available_cores()
        self.control = control or Control()
        self.random = np.random.default_rng(seed)
        self.problem, self.fleet = encode(instance), encode_fleet(instance)
        self.archive = Archive(instance, most or default_most(instance))
        self.halt = Halt(requested=self.control.stopped)
        # Not a method: the timer and the control would hold the run, and all its tables, in a cycle.
        self._stop = partial(setattr, self.halt, "requested", True)
        self.evaluations = 0
        self.share_done = 0.0  # for the progress bar, where no clock tells
        self._local = threading.local()
        self._pool = ThreadPoolExecutor(self.threads)
        self._timer = threading.Timer(max(0, (seconds or 0) - self.elapsed()), self._stop)
        # The source's figures are only claims, and its routes may break rules that were edited in.
        self.inherited = self.workspace.measure(
            flattened(instance, solution) for solution in self.source.solutions
        )
        self.archive.add([self.inherited])

    def __enter__(self) -> Self:
        self.control.on_stop = self._stop
        if self.control.stopped:
            self._stop()
        if self.seconds is not None:
            self._timer.start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._stop()
        self._timer.cancel()
        self._pool.shutdown(cancel_futures=True)

    @property
    def workspace(self) -> Workspace:
        """The calling thread's own."""
        if not hasattr(self._local, "workspace"):
            self._local.workspace = Workspace(
                self.instance, self.problem, self.fleet, self.halt, self.archive.most
            )
        return self._local.workspace

    def elapsed(self) -> float:
        return time.monotonic() - self.began

    def new_seed(self) -> int:
        return int(self.random.integers(2**63))

    def any_scale(self, least: float, most: float) -> float:
        """A random number from `least` to `most`, every scale being as likely."""
        return least * (most / least) ** self.random.random()

    def run(self, tasks: Iterable[Task[Result]]) -> list[Result]:
        """The results of `tasks`, in order."""
        return self._results(self._submit(tasks))

    def run_batches(self, batches: Iterator[Sequence[Task[Result]]]) -> Iterator[list[Result]]:
        """The results of each batch. The next one runs while the caller takes them in."""
        running: deque[list[Future]] = deque()
        for batch in batches:
            running.append(self._submit(batch))
            if len(running) == 2:
                yield self._results(running.popleft())
        yield from map(self._results, running)

    def front(self, label: str, stage: dict[str, Any]) -> Front:
        """The archive as the front that follows the source."""
        solutions = self.archive.solutions(self.inherited)
        counted = {"evaluations": self.evaluations} if self.evaluations else {}
        if infeasible := sum(bool(plan.routes) for plan in self.source.solutions) - len(self.inherited.plans):
            counted["infeasible_input"] = infeasible
        stage = {**stage, **counted, "seconds": round(self.elapsed(), 3)}
        return Front(self.instance, solutions, label, (*self.source.stages, stage))

    def _submit(self, tasks: Iterable[Task[Result]]) -> list[Future]:
        futures = [self._pool.submit(self._perform, task) for task in tasks]
        if self.threads == 1:  # else the caller's own work would make a second thread
            self._wait(futures)
        return futures

    def _perform(self, task: Task[Result]) -> tuple[Result, int]:
        search = self.workspace.search
        search.evaluations = 0
        return task(self.workspace), search.evaluations

    def _results(self, futures: list[Future]) -> list[Result]:
        self._wait(futures)
        self.evaluations += sum(future.result()[1] for future in futures)
        return [future.result()[0] for future in futures]

    def _wait(self, futures: list[Future]) -> None:
        pending = True
        while pending:
            pending = bool(wait(futures, HEARTBEAT).not_done)
            share = max(self.share_done, self.elapsed() / self.seconds if self.seconds else 0)
            self.control.on_progress(min(share, 1.0), len(self.archive.found.plans))
