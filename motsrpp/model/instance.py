"""The problem of a day, or of several. An Instance that exists has been validated."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.model.features import Feature, features_of
from motsrpp.model.history import History
from motsrpp.model.objectives import DEFAULT_OBJECTIVES
from motsrpp.model.site import SetAside, Site, SiteId
from motsrpp.model.team import NO_BREAK, RATES, Break, Rates, Technician, VehicleType, numbered_team
from motsrpp.model.travel import Floats, Travel
from motsrpp.model.validation import check_instance

Route = NDArray[np.int32]  # the node numbers of the customers visited, in order

NO_ROUTE: Route = np.zeros(0, dtype=np.int32)
ALONE = numbered_team(1)
DEFAULT_TOLERANCE = 30


@dataclass(frozen=True, eq=False)
class Instance:
    """Nodes are numbered: 0 is the depot, 1 to `size` the customers; then come the `end`, if any,
    and each technician's own depot and end, if any.

    Clock times are minutes after midnight. Without `start` the day begins at 0 and has no clock.
    """

    name: str
    depot: Site
    customers: tuple[Site, ...]
    travel: Travel
    objectives: tuple[str, ...] = DEFAULT_OBJECTIVES
    geographic: bool = False  # places are (lat, lon), cost is in km and times are in minutes
    open: bool = False  # the day ends at the last customer
    end: Site | None = None  # where the day ends, if not at the depot
    start: float | None = None
    shift: float | None = None
    max_cost: float | None = None
    rest: Break | None = None
    set_aside: tuple[SetAside, ...] = ()
    technicians: tuple[Technician, ...] = ALONE
    max_jobs: int | None = None  # a route
    capacity: float | None = None  # the demand that a route may serve
    gamma: float | None = None  # standard deviations in `risk`
    flexible_start: bool = False  # a route sets out when it suits, and its shift counts from then
    finish: float | None = None  # the clock time by which every day ends
    cost_per_km: float | None = None
    cost_per_hour: float | None = None
    cost_per_day: float | None = None
    best_effort: bool = False  # required jobs come first, but a plan may miss some
    dates: tuple[datetime.date, ...] = ()  # the days planned, in order; every day has the same clock
    tolerance: float = DEFAULT_TOLERANCE  # how far an issued visit may move without being a change
    history: History | None = None

    def __post_init__(self) -> None:
        check_instance(self)

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.customers)

    @cached_property
    def nodes(self) -> tuple[Site, ...]:
        """Every site, by node number."""
        own = (site for technician in self.technicians for site in (technician.depot, technician.end))
        return (self.depot, *self.customers, *filter(None, (self.end, *own)))

    @property
    def all_sites(self) -> tuple[Site, ...]:
        """The nodes, then the jobs set aside."""
        return (*self.nodes, *(job.site for job in self.set_aside))

    @cached_property
    def vehicle_types(self) -> tuple[VehicleType, ...]:
        """Each technician's type."""
        own_nodes = count(self.size + 1 + bool(self.end))
        named = {name for site in self.customers for name in site.technicians}
        named |= {site.issued.technician for site in self.customers if site.issued}
        return tuple(self._type_of(technician, own_nodes, named) for technician in self.technicians)

    @cached_property
    def features(self) -> frozenset[Feature]:
        """The rules in use."""
        return features_of(self)

    @property
    def last_node(self) -> int | None:
        """The node at which a day from the depot ends; None when it is open."""
        if self.open:
            return None
        return self.size + 1 if self.end else 0

    @cached_property
    def points(self) -> Floats:
        """One row of coordinates for each node; no columns when there are none."""
        return np.array([site.at for site in self.nodes], dtype=np.float64)

    @cached_property
    def profits(self) -> Floats:
        """Each node's profit."""
        return np.array([site.profit for site in self.nodes], dtype=np.float64)

    @cached_property
    def services(self) -> Floats:
        """Each node's service time."""
        return np.array([site.service for site in self.nodes], dtype=np.float64)

    @cached_property
    def demands(self) -> Floats:
        """Each node's demand."""
        return np.array([site.demand for site in self.nodes], dtype=np.float64)

    @cached_property
    def required_nodes(self) -> tuple[int, ...]:
        """The customers that every solution must serve, unless the instance is `best_effort`."""
        return tuple(node for node, site in enumerate(self.customers, 1) if site.required)

    @cached_property
    def due_nodes(self) -> tuple[int, ...]:
        """The customers that are overdue, or due within the plan."""
        return tuple(
            node for node, site in enumerate(self.customers, 1) if site.due and site.due <= self.dates[-1]
        )

    @cached_property
    def issued_nodes(self) -> tuple[int, ...]:
        """The customers who have been told of a visit."""
        return tuple(node for node, site in enumerate(self.customers, 1) if site.issued)

    @cached_property
    def priorities(self) -> Floats:
        """Each node's claim to be served, whatever it pays. A required job outweighs all due ones."""
        priorities = np.zeros(len(self.nodes))
        passed_over = set(self.history.passed_over if self.history else ())
        priorities[[node for node in self.due_nodes if self.nodes[node].id not in passed_over]] = 1
        priorities[list(self.required_nodes)] = len(self.due_nodes) + 1
        return priorities

    @cached_property
    def has_rates(self) -> bool:
        """Whether plans have the figure `net`."""
        return any(getattr(owner, rate) is not None for owner in (self, *self.technicians) for rate in RATES)

    @cached_property
    def has_changes(self) -> bool:
        """Whether plans have the figure `changes`."""
        return bool(self.issued_nodes or self.history) or "changes" in self.objectives

    @cached_property
    def has_breaks(self) -> bool:
        """Whether any technician takes a break."""
        return any(vehicle.rest for vehicle in self.vehicle_types)

    @cached_property
    def has_windows(self) -> bool:
        """Whether any customer has a time window."""
        return any(site.earliest is not None or site.latest is not None for site in self.customers)

    @cached_property
    def has_skills(self) -> bool:
        """Whether any customer needs a skill."""
        return any(site.skills for site in self.customers)

    @cached_property
    def duration_follows_cost(self) -> bool:
        """Whether the day's length is just its cost at a steady pace."""
        served_at_once = len(self.technicians) == 1 and not any(site.service for site in self.customers)
        return (
            served_at_once and not self.has_windows and not self.has_breaks and self.travel.durations is None
        )

    def distance(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """The cost of travel between node numbers, which broadcast against each other."""
        origins, targets = np.asarray(origins), np.asarray(targets)
        if self.travel.distances is not None:
            return self.travel.distances[origins, targets]
        return self.travel.between(self.points.take(origins, axis=0), self.points.take(targets, axis=0))

    def travel_time(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """The time of travel between node numbers, which broadcast against each other."""
        if self.travel.durations is not None:
            return self.travel.durations[np.asarray(origins), np.asarray(targets)]
        return self.distance(origins, targets) * self.travel.pace

    def variance(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """The variance of `travel_time`; 0 where none is known."""
        if self.travel.variances is not None:
            return self.travel.variances[np.asarray(origins), np.asarray(targets)]
        return (self.travel_time(origins, targets) * (self.travel.cv or 0)) ** 2

    @cached_property
    def node_of(self) -> dict[SiteId, int]:
        """Each customer's node number, by the user's id."""
        return {site.id: node for node, site in enumerate(self.customers, 1)}

    @cached_property
    def technician_of(self) -> dict[str, int]:
        """Each technician's index, by name; that of their first day, if they have several."""
        return {name: days[0] for name, days in self.days_of.items()}

    @cached_property
    def days_of(self) -> dict[str, list[int]]:
        """By name, the indexes of each person's days among the technicians."""
        days: dict[str, list[int]] = {}
        for index, technician in enumerate(self.technicians):
            days.setdefault(technician.name, []).append(index)
        return days

    def ids_of(self, route: Route) -> list[SiteId]:
        """The user's own ids along a route."""
        return self._ids[route].tolist()

    def without(self, reasons: Mapping[int, str | None]) -> Instance:
        """This instance less some customers, by node number. Those with a reason are set aside."""
        kept = [node for node in range(len(self.nodes)) if node not in reasons]
        cut: dict[str, Any] = {
            name: matrix[np.ix_(kept, kept)] for name, matrix in self.travel.matrices.items()
        }
        aside = [SetAside(self.nodes[node], reason) for node, reason in sorted(reasons.items()) if reason]
        return replace(
            self,
            customers=tuple(site for node, site in enumerate(self.customers, 1) if node not in reasons),
            travel=replace(self.travel, **cut),
            set_aside=(*self.set_aside, *aside),
        )

    @cached_property
    def _ids(self) -> NDArray[np.object_]:
        return np.array([site.id for site in self.nodes], dtype=object)

    def _type_of(self, technician: Technician, own_nodes: Iterator[int], named: set[str]) -> VehicleType:
        def own(name: str) -> Any:
            return getattr(self if getattr(technician, name) is None else technician, name)

        day_start = self.start or 0
        first = next(own_nodes) if technician.depot else 0
        return VehicleType(
            first_node=first,
            last_node=next(own_nodes) if technician.end else None if self.open else self.last_node or first,
            begin=(own("start") or 0) - day_start,
            shift=own("shift"),
            skills=frozenset(technician.skills),
            finish=None if own("finish") is None else own("finish") - day_start,
            rest=None if technician.rest == NO_BREAK else own("rest"),
            capacity=own("capacity"),
            max_jobs=own("max_jobs"),
            pace=technician.pace,
            rates=Rates(*(own(rate) or 0 for rate in RATES)),
            date=technician.date or next(iter(self.dates), None),
            flexible=self.flexible_start and not technician.fixed_start,
            name=technician.name if technician.name in named else None,
        )
