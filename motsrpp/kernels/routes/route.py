"""One technician's route, with the prefix sums that summarise any segment of it in O(1).

Position 0 holds the starting place, 1 to `count` the customers, and `count` + 1 the end.
"""

from typing import NamedTuple

from motsrpp.kernels.runtime.marks import inlined
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct

ABSENT = -1


class Moments(Struct):
    """Sums up to each position q of its leg's variance v: of v, of q·v and of q²·v."""

    plain: Floats
    linear: Floats
    square: Floats


class Route(Struct):
    # The technician. Times count from the start of the instance's day.
    index: int
    end: int
    begin: float
    shift: float
    deadline: float  # a search does not even try to end the day later
    break_closes: float
    skills: int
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
    start: Floats  # start of service, with idling but no break
    starts: Floats
    profit: Floats
    required: Floats
    opens: Floats
    load: Floats
    moments: Moments
    back_moments: Moments
    latest: Floats  # the latest start at each position that keeps the later windows
    latency: float
    duration: float
    variance: float
    # The route that annealing last accepted. This one differs from it only beyond `unchanged`.
    accepted: Ints
    accepted_count: int
    unchanged: int
    changed: bool


class Tally(NamedTuple):
    """What one route comes to."""

    stops: int
    cost: float
    latency: float
    profit: float
    duration: float
    variance: float
    required: float
    load: float


IDLE = Tally(0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def cost_of(route: Route) -> float:
    return route.cost[route.count + 1]


@inlined
def tally_of(route: Route) -> Tally:
    count = route.count
    profit, required, load = route.profit[count], route.required[count], route.load[count]
    return Tally(count, cost_of(route), route.latency, profit, route.duration, route.variance, required, load)
