"""One technician's route, with the prefix sums that summarise any segment of it in O(1).

Position 0 holds the starting place, 1 to `count` the customers, and `count` + 1 the end.
"""

from typing import NamedTuple

from motsrpp.kernels.routes.vehicle_type import VehicleType, expense_of
from motsrpp.kernels.runtime.marks import inlined
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct

ABSENT = -1


class Moments(Struct):
    """Sums up to each position q of its leg's variance v: of v, of q·v and of q²·v."""

    plain: Floats
    linear: Floats
    square: Floats


class Route(Struct):
    index: int
    vehicle: VehicleType
    next_alike: int  # the next route of its type, or ABSENT
    # The stops.
    count: int
    node: Ints
    position: Ints  # of each node; ABSENT if it is not on this route
    draft: Ints  # room for the nodes of a changed route
    # Sums up to each position. Those named "back" take every leg in the other direction.
    cost: Floats
    back_cost: Floats
    clock: Floats  # arrival after setting out at 0, if nobody idles
    back_clock: Floats
    arrivals: Floats  # the sum of `clock`
    back_arrivals: Floats
    profit: Floats
    priority: Floats
    issued: Floats
    opens: Floats
    load: Floats
    moments: Moments
    back_moments: Moments
    # The Clock at each position, after setting out at once and without a break.
    start: Floats
    waiting: Floats
    moves: Floats
    latest: Floats  # the latest start at each position that keeps the later windows
    room: float  # the most that any leg could be delayed
    latency: float
    duration: float
    variance: float
    changes: float
    # The route that annealing last accepted. This one differs from it only beyond `unchanged`.
    accepted: Ints
    accepted_count: int
    accepted_score: float
    unchanged: int
    changed: bool


class Statistics(NamedTuple):
    """What one route comes to. An objective or a penalty is a row of weights on these."""

    stops: float
    cost: float
    latency: float
    profit: float
    duration: float
    busy: float  # travel and service, without idling
    variance: float
    priority: float
    load: float
    issued: float  # visits that customers were told of
    changes: float  # those of them that are not as told
    expense: float


STATISTICS = len(Statistics._fields)
COST, LATENCY, PROFIT, DURATION, BUSY, VARIANCE, LOAD, CHANGES, EXPENSE = map(
    Statistics._fields.index,
    ("cost", "latency", "profit", "duration", "busy", "variance", "load", "changes", "expense"),
)
IDLE = Statistics(*[0.0] * STATISTICS)


@inlined
def cost_of(route: Route) -> float:
    return route.cost[route.count + 1]


@inlined
def statistics_of(route: Route) -> Statistics:
    count, cost = route.count, cost_of(route)
    return Statistics(
        float(count),
        cost,
        route.latency,
        route.profit[count],
        route.duration,
        route.clock[count + 1],
        route.variance,
        route.priority[count],
        route.load[count],
        route.issued[count],
        route.changes,
        expense_of(route.vehicle, cost, route.duration) if count else 0.0,
    )
