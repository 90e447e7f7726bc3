"""How much searching is allowed: an amount of work, which is reproducible, or of time."""

from typing import NamedTuple

from motsrpp.methods.engine.context import SolverContext

WORK_PER_SECOND = 30e6  # of one thread, roughly
CLOSING_SECONDS = 20e-6  # to turn one plan into a solution, after the search


class Allowance(NamedTuple):
    """For one task: `work`, or `seconds` if that is not None."""

    work: int
    seconds: float | None = None


class Budget:
    """Counts in shares of the whole, from 0 to 1."""

    def __init__(self, context: SolverContext, work: float) -> None:
        self._context, self._work = context, work
        self._spent_work = 0.0

    @property
    def spent(self) -> float:
        context = self._context
        if context.halt.requested or context.seconds == 0:
            return 1.0
        if context.seconds is None:
            return self._spent_work / self._work
        return (context.elapsed() + CLOSING_SECONDS * len(context.archive.found.plans)) / context.seconds

    @property
    def work(self) -> float:
        """The whole; under a time limit, a rough guess."""
        context = self._context
        return self._work if context.seconds is None else context.seconds * context.threads * WORK_PER_SECOND

    def spend(self, work: float) -> None:
        self._spent_work += work
        self._context.share_done = self.spent

    def split(self, share: float, tasks: int) -> Allowance:
        """What each of `tasks` gets of `share`."""
        context, share = self._context, max(share, 0.0)
        if context.seconds is None:
            return Allowance(max(1, int(share * self._work / tasks)))
        rounds = -(-tasks // context.threads)
        return Allowance(0, share * context.seconds / rounds)
