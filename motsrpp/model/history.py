"""What had happened when a plan was re-planned. It is only shown: no rule or figure depends on it."""

import datetime
from dataclasses import dataclass

from motsrpp.model.site import Site
from motsrpp.model.team import Technician


@dataclass(frozen=True)
class PastVisit:
    """A visit that is over, under way or being driven to, with its leg. Times are clock times."""

    site: Site
    technician: str
    state: str
    distance: float
    travel_time: float
    arrival: float
    start: float
    departure: float
    break_start: float | None = None
    date: datetime.date | None = None


@dataclass(frozen=True)
class History:
    """`team` is the team as it set out; the instance's technicians go on from where they are `now`."""

    now: float
    team: tuple[Technician, ...]
    visits: tuple[PastVisit, ...] = ()
