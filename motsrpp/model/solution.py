"""A solution, and a front of them with its history."""

import datetime
from dataclasses import dataclass
from typing import Any

from motsrpp.model.instance import Instance, Route


@dataclass(frozen=True, eq=False, slots=True)
class Solution:
    """One route for each working technician, as node numbers, and the figures claimed for them."""

    routes: tuple[Route, ...]
    cost: float
    latency: float
    profit: float
    duration: float
    revenue: float
    served: int
    technicians: tuple[int, ...] = (0,)  # whose each route is, as indexes into the instance's
    risk: float | None = None  # where the instance has a gamma
    net: float | None = None  # where it has rates
    changes: int | None = None  # where it has issued visits
    missed: tuple[int, ...] = ()  # the required customers that a best-effort plan leaves out
    dates: tuple[datetime.date, ...] = ()  # of each route, where the instance has dates

    @property
    def vehicles(self) -> int:
        """The routes in use."""
        return len(self.routes)

    def figure(self, name: str) -> float:
        """The figure called `name`."""
        return getattr(self, name)


@dataclass(frozen=True, eq=False)
class Front:
    """Solutions of one instance. `stages` says which commands made them, oldest first."""

    instance: Instance
    solutions: tuple[Solution, ...] = ()
    label: str = ""
    stages: tuple[dict[str, Any], ...] = ()

    @property
    def seconds(self) -> float:
        """The time that all stages took."""
        return sum(stage.get("seconds", 0) for stage in self.stages)


def instance_of(source: Instance | Front) -> Instance:
    """What a method is to solve: it takes a front, or a bare instance."""
    return source.instance if isinstance(source, Front) else source
