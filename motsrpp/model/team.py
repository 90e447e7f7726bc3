"""Who does the work."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from motsrpp.errors import InputError, located, quoted
from motsrpp.model.site import Site, check_date, check_number, check_window

RATES = ("cost_per_km", "cost_per_hour", "cost_per_day")  # fields of a Technician and of an Instance
PACES = (0.01, 100)


@dataclass(frozen=True)
class Break:
    """A rest of `length` that starts between the clock times `earliest` and `latest`."""

    length: float
    earliest: float
    latest: float

    def check(self) -> None:
        """Refuse values that no plan could be computed from."""
        with located("break"):
            for name, value in vars(self).items():
                check_number(name, value)
            check_window(self.earliest, self.latest)


NO_BREAK = Break(0, 0, 0)  # for a technician who does not take the instance's


@dataclass(frozen=True)
class Technician:
    """One person's working day. In a plan of several days, a person has one of these for each `date`.

    What is None is the instance's. Someone with a `depot` of their own returns to it, unless they or
    the instance have an `end`. `start` and `finish` are clock times, not before the instance's start.
    """

    name: str
    depot: Site | None = None
    end: Site | None = None
    start: float | None = None
    shift: float | None = None
    skills: tuple[str, ...] = ()
    finish: float | None = None
    rest: Break | None = None
    capacity: float | None = None
    max_jobs: int | None = None  # 0 for someone who takes no job
    pace: float = 1  # multiplies service times
    cost_per_km: float | None = None
    cost_per_hour: float | None = None
    cost_per_day: float | None = None
    date: datetime.date | None = None
    fixed_start: bool = False  # sets out at `start`, even where the instance has a flexible start

    def check(self, day_start: float) -> None:
        """Refuse values that no plan could be computed from."""
        if not isinstance(self.name, str) or not self.name:
            raise InputError(f"name is {quoted(self.name)}; give a text")
        least = dict.fromkeys(("shift", "capacity", "max_jobs", *RATES), 0.0)
        for name, lowest in (least | {"start": day_start, "finish": day_start}).items():
            if (value := getattr(self, name)) is not None:
                check_number(name, value, lowest)
        check_number("pace", self.pace)
        if not PACES[0] <= self.pace <= PACES[1]:
            raise InputError(
                f"pace is {self.pace:g}; give a factor from {PACES[0]} to {PACES[1]}, such as 1.2"
            )
        if self.rest:
            self.rest.check()
        check_date("date", self.date)


class Rates(NamedTuple):
    """What a route costs in money."""

    per_km: float = 0
    per_hour: float = 0
    per_day: float = 0

    def expense(self, cost: float, duration: float) -> float:
        """Of a route that is driven."""
        return self.per_km * cost + self.per_hour * duration / 60 + self.per_day


class VehicleType(NamedTuple):
    """All that differs by technician and day, with the instance's defaults filled in.

    Technicians of equal types can swap routes. `begin` and `finish` count from the instance's start.
    """

    first_node: int
    last_node: int | None  # None when the day ends at the last customer
    begin: float
    shift: float | None
    skills: frozenset[str]
    finish: float | None
    rest: Break | None
    capacity: float | None
    max_jobs: int | None
    pace: float
    rates: Rates
    date: datetime.date | None
    flexible: bool  # sets out when it suits
    name: str | None  # only if a job is pinned or issued to this technician


def numbered_team(count: int) -> tuple[Technician, ...]:
    """`count` technicians who differ in nothing but their names, "1" and upwards."""
    return tuple(Technician(str(number)) for number in range(1, count + 1))
