"""What had happened when a plan was re-planned."""

import datetime
from collections import Counter
from dataclasses import dataclass, replace
from enum import StrEnum

from motsrpp.errors import InputError, located, quoted
from motsrpp.model.site import Site, SiteId, check_date, check_number
from motsrpp.model.team import Technician

Shift = tuple[str, datetime.date | None]  # one person's day: their name, and its date in a dated plan

# Reasons for which a re-plan sets a job aside. Both leave it open.
FAILED_VISIT = "the visit failed"
UNMEASURED = "waiting for road times"
TIMES = ("left", "arrival", "start", "departure")


class State(StrEnum):
    """How far a past stop has got."""

    DONE = "done"
    FAILED = "failed"
    UNDER_WAY = "under way"
    ON_THE_WAY = "on the way"
    # These two have no job.
    PAUSE = "pause"  # a break, a long wait at a door, or a trip to a visit that was called off
    HOME = "home"  # the trip to where the day ends


@dataclass(frozen=True)
class PastStop:
    """A stop that no plan can change any more, with the leg to it. Times are clock times."""

    technician: str
    date: datetime.date | None
    site: Site | None
    state: State
    distance: float
    travel_time: float
    left: float  # the stop before
    arrival: float
    start: float
    departure: float
    break_start: float | None = None

    @property
    def job(self) -> str | None:
        """The id of its job, as a command line gives it."""
        return None if self.site is None else str(self.site.id)

    @property
    def is_served(self) -> bool:
        """Whether it is a job that earns its profit."""
        return self.site is not None and self.state != State.FAILED

    def without_job(self) -> "PastStop":
        """The same trip, to a visit that was called off or is to be made again."""
        return replace(self, site=None, state=State.PAUSE)

    def check(self) -> None:
        """Refuse values that no day could be shown from."""
        for name in ("distance", "travel_time", *TIMES):
            check_number(name, getattr(self, name))
        check_number("break_start", self.break_start or 0)
        if (self.site is None) != (self.state in (State.PAUSE, State.HOME)):
            raise InputError(f'a stop that is "{self.state}" takes {"no" if self.site else "a"} job')
        if self.site:
            self.site.check(geographic=False)


@dataclass(frozen=True)
class History:
    """`team` and `dates` are the first plan's. The instance's technicians go on from where they are `now`.

    `now` is a clock time on the instance's first date.
    """

    now: float
    team: tuple[Technician, ...]
    dates: tuple[datetime.date, ...] = ()
    stops: tuple[PastStop, ...] = ()  # in the order of each route
    absent: tuple[Shift, ...] = ()
    passed_over: tuple[SiteId, ...] = ()  # due jobs that the plan before left out: they upset no promise

    def __post_init__(self) -> None:
        with located("history"):
            check_number("now", self.now)
            for day in self.dates:
                check_date("a date", day)
            shifts = set(self.shifts)
            for name, date in (*((stop.technician, stop.date) for stop in self.stops), *self.absent):
                if (name, date) not in shifts:
                    when = f" on {date}" if date else ""
                    raise InputError(f"{quoted(name)} is not in its team{when}; run tsrpp-replan again")
            for index, stop in enumerate(self.stops):
                with located(f"stops[{index}]"):
                    stop.check()
            visits = Counter(stop.job for stop in self.stops if stop.site)
            if twice := [job for job, count in visits.items() if count > 1]:
                raise InputError(f"id {quoted(twice[0])} is visited twice; run tsrpp-replan again")

    @property
    def shifts(self) -> list[Shift]:
        """Whose day each of `team` is."""
        return [(one.name, one.date or next(iter(self.dates), None)) for one in self.team]

    @property
    def stops_by_shift(self) -> dict[Shift, list[PastStop]]:
        """The stops of everyone who has set out."""
        days: dict[Shift, list[PastStop]] = {}
        for stop in self.stops:
            days.setdefault((stop.technician, stop.date), []).append(stop)
        return days
