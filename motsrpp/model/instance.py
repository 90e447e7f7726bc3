"""One day's problem. An Instance that exists has been validated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from motsrpp.errors import InputError, located, quoted
from motsrpp.model.objectives import DEFAULT_OBJECTIVES, check_objectives
from motsrpp.model.site import SetAside, Site, SiteId, check_number, check_window
from motsrpp.model.size_limits import MAX_MATRIX_NODES, MAX_NODES, MAX_SKILLS, MAX_TEAM_NODES, MAX_TECHNICIANS
from motsrpp.model.team import Technician, VehicleType, numbered_team
from motsrpp.model.travel import Floats, Travel

Route = NDArray[np.int32]  # the node numbers of the customers visited, in order

NO_ROUTE: Route = np.zeros(0, dtype=np.int32)
ALONE = numbered_team(1)


def check_node_count(nodes: int) -> None:
    """Refuse more places than an instance may have."""
    if nodes > MAX_NODES:
        raise InputError(f"there are {nodes:,} nodes; the limit is {MAX_NODES:,}, so split the instance")


@dataclass(frozen=True)
class Break:
    """A rest of `length` that starts between the clock times `earliest` and `latest`."""

    length: float
    earliest: float
    latest: float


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

    def __post_init__(self) -> None:
        check_objectives(self.objectives)
        self._check_team()
        self._check_sites()
        self._check_places()
        self._check_rules()
        self._check_risk()
        self.travel.check_matrices([site.id for site in self.nodes])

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
        """Each technician's day."""
        own_nodes = count(self.size + 1 + bool(self.end))
        vehicle_types = []
        for technician in self.technicians:
            first = next(own_nodes) if technician.depot else 0
            last = next(own_nodes) if technician.end else None if self.open else self.last_node or first
            begin = 0 if technician.start is None else technician.start - (self.start or 0)
            shift = self.shift if technician.shift is None else technician.shift
            vehicle_types.append(VehicleType(first, last, begin, shift, frozenset(technician.skills)))
        return tuple(vehicle_types)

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
        """The customers that every solution must serve."""
        return tuple(node for node, site in enumerate(self.customers, 1) if site.required)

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
        return served_at_once and not self.has_windows and not self.rest and self.travel.durations is None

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
        """Each technician's index, by name."""
        return {technician.name: index for index, technician in enumerate(self.technicians)}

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

    def _check_team(self) -> None:
        size = len(self.technicians)
        if not 1 <= size <= MAX_TECHNICIANS or size * self.size > MAX_TEAM_NODES:
            raise InputError(
                f"there are {size:,} technicians; give 1 to {MAX_TECHNICIANS:,}, "
                f"and at most {MAX_TEAM_NODES:,} technicians × customers"
            )
        for technician in self.technicians:
            with located(f"technician {quoted(technician.name)}"):
                technician.check(self.start or 0)
        if len({technician.name for technician in self.technicians}) < size:
            raise InputError("two technicians have the same name; give each their own")
        if len({skill for site in self.customers for skill in site.skills}) > MAX_SKILLS:
            raise InputError(f"the jobs need more than {MAX_SKILLS} different skills; merge some")

    def _check_risk(self) -> None:
        if "risk" not in self.objectives:
            return
        if not self.travel.is_uncertain or self.gamma is None:
            raise InputError("the objective risk needs variances and a gamma; give --cv or --variance")
        if self.has_windows or self.rest:
            raise InputError("risk is not defined where windows or a break cause idling; use latency instead")
        if len(self.nodes) > MAX_MATRIX_NODES:
            raise InputError(f"risk is limited to {MAX_MATRIX_NODES:,} nodes; use latency instead")

    def _check_sites(self) -> None:
        if not self.customers:
            raise InputError("there are no customers; give at least one besides the depot")
        check_node_count(len(self.nodes) + len(self.set_aside))
        for site in self.all_sites:
            try:
                site.check(self.geographic)
            except InputError as error:
                raise InputError(f"id {quoted(site.id)}: {error}") from None
        seen = set()
        for site in (self.depot, *self.customers, *(job.site for job in self.set_aside)):
            if str(site.id) in seen:  # 7 and "7" would be one id on a command line and in every export
                raise InputError(f"id {quoted(site.id)} is repeated; give each place its own id")
            seen.add(str(site.id))
        for base in (self.depot, *self.nodes[self.size + 1 :]):
            if base != Site(base.id, base.at, extra=base.extra):
                raise InputError(f"id {quoted(base.id)} is not a job; remove its profit, service and window")

    def _check_places(self) -> None:
        metric = self.travel.metric
        allowed = {"matrix": (0, 2, 3), "euclidean": (2, 3), "manhattan": (2, 3), "maximum": (2, 3)}
        for site in self.all_sites:
            if len(site.at) != len(self.depot.at) or len(site.at) not in allowed.get(metric, (2,)):
                raise InputError(f"id {quoted(site.id)}: give every place the same coordinates for {metric}")
        if metric != "matrix" and self.geographic != (metric == "great-circle"):
            raise InputError(
                'travel: lat and lon go with the metric "great-circle" or "matrix", and only they'
            )

    def _check_rules(self) -> None:
        if self.open and self.end:
            raise InputError("an open day has no end place; give one or the other")
        for name, value in (
            ("start", self.start),
            ("shift", self.shift),
            ("the cost limit", self.max_cost),
            ("capacity", self.capacity),
            ("gamma", self.gamma),
        ):
            if value is not None:
                check_number(name, value)
        if self.max_jobs is not None:
            check_number("the limit on jobs", self.max_jobs, 1)
        if self.rest:
            with located("break"):
                for name, value in vars(self.rest).items():
                    check_number(name, value)
                check_window(self.rest.earliest, self.rest.latest)
