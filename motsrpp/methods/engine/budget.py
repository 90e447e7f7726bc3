"""How much searching is allowed: an amount of work, which is reproducible, or of time."""

from typing import NamedTuple

from motsrpp.methods.engine.context import Crew

WORK_PER_SECOND = 30e6  # of one thread, roughly
CLOSING_SECONDS = 20e-6  # to turn one plan into a solution, after the search


class Allowance(NamedTuple):
    """For one task: `work`, or `seconds` if that is not None."""

    work: int
    seconds: float | None = None


class Budget:
    """Counts in shares of the whole, from 0 to 1."""

    def __init__(self, crew: Crew, work: float) -> None:
        self._crew, self._work = crew, work
        self._spent_work = 0.0

    @property
    def spent(self) -> float:
        crew = self._crew
        if crew.halt.requested or crew.seconds == 0:
            return 1.0
        if crew.seconds is None:
            return self._spent_work / self._work
        return (crew.elapsed() + CLOSING_SECONDS * len(crew.archive.found.plans)) / crew.seconds

    @property
    def work(self) -> float:
        """The whole; under a time limit, a rough guess."""
        crew = self._crew
        return self._work if crew.seconds is None else crew.seconds * crew.threads * WORK_PER_SECOND

    def spend(self, work: float) -> None:
        self._spent_work += work
        self._crew.share_done = self.spent

    def split(self, share: float, tasks: int) -> Allowance:
        """What each of `tasks` gets of `share`."""
        crew, share = self._crew, max(share, 0.0)
        if crew.seconds is None:
            return Allowance(max(1, int(share * self._work / tasks)))
        turns = -(-tasks // crew.threads)
        return Allowance(0, share * crew.seconds / turns)
