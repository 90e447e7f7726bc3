"""An instance as the kernels see it.

Node 0 is the depot and 1 to `size` are the customers. The places where routes end come next, each
a node of its own even if it is the depot, and then other starting places. An open route ends
`nowhere`, which is at no distance from anywhere.
"""

import math
from typing import ClassVar

from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Case, Floats, Ints, Struct
from motsrpp.model.travel import EARTH_RADIUS_KM, FLOOR_GRACE, METRICS, ROUNDINGS, TSPLIB_EARTH_RADIUS

EUCLIDEAN, MANHATTAN, MAXIMUM, ATT, GEO = map(
    METRICS.index, ("euclidean", "manhattan", "maximum", "att", "geo")
)
NEAREST, CEIL, FLOOR1 = map(ROUNDINGS.index, ("nearest", "ceil", "floor1"))
AXES = 3


class Problem(Struct):
    size: int
    width: int  # all nodes
    nowhere: int
    # Travel: tables of width² entries when `dense`, else a formula over `points`.
    dense: bool
    costs: Floats
    costs_into: Floats  # transposed, so that the legs into one node lie together
    has_durations: bool  # else travel takes `pace` for each unit of cost
    durations: Floats
    points: Floats  # AXES numbers a node; radians on a globe
    metric: int
    rounding: int
    detour: float
    pace: float
    symmetric: bool  # a leg between customers costs the same both ways
    plain: bool  # symmetric, and time is cost
    # Customers. Times count from the start of the day.
    profit: Floats
    service: Floats
    opens: Floats  # its first window
    closes: Floats  # its last
    demand: Floats
    priority: Floats  # above 0 for a required or a due job
    priority_count: int
    least_priority: float  # a solution serves this much: that of the required jobs, unless it is best-effort
    # Rules. A limit that is absent is infinite. Those of one technician are in a VehicleType.
    max_cost: float
    has_capacity: bool
    has_restrictions: bool  # some technician may not take some job, or only so many
    has_rates: bool
    has_windows: bool  # or any of the rules below: the timing of a route takes a walk along it
    has_paces: bool
    tries_every_break: (
        bool  # a stop that is over before the break may begin is not always better served first
    )
    has_spans: bool  # a job may have several windows
    first_span: Ints  # of each node, in `spans`
    spans: Floats  # when each opens and closes
    has_urgency: bool  # or several days
    urgency: Floats
    day_urgency: Floats  # for the earlier days of the plan, which a job with a date does not wait for
    issued_count: int
    issued: Floats  # 1 for a customer who was told of a visit
    issued_from: Floats  # the starts that are no change
    issued_until: Floats
    has_variances: bool
    variances: Floats
    gamma: float
    # Each node's `neighbour_count` neighbours, nearest first.
    neighbours: Ints
    neighbour_count: int
    # Each customer's `adjacent_count` nearest customers, itself first.
    adjacent: Ints
    adjacent_count: int
    # Each node's `candidate_count` most promising customers to serve next to it, best first.
    insertion_candidates: Ints
    candidate_count: int
    unserved_tried: int  # how many unserved ones are tried

    _assumed: ClassVar = {
        Case.USUAL: {"dense": True}
        | dict.fromkeys(("has_spans", "has_urgency", "has_paces", "has_variances", "issued_count"), False),
        Case.PLAINEST: {"symmetric": True, "plain": True}
        | dict.fromkeys(("has_capacity", "has_restrictions", "has_rates", "has_windows"), False),
    }


@inlined
def distance(problem: Problem, here: int, there: int) -> float:
    """The cost of a leg."""
    if problem.dense:
        return problem.costs[here * problem.width + there]
    return _computed_distance(problem, here, there)


@inlined
def distance_into(problem: Problem, there: int, here: int) -> float:
    """`distance`, for a caller that tries many legs into `there`."""
    if problem.dense:
        return problem.costs_into[there * problem.width + here]
    return _computed_distance(problem, here, there)


@inlined
def travel_time(problem: Problem, here: int, there: int, cost: float) -> float:
    """Of a leg whose `cost` is at hand."""
    return problem.durations[here * problem.width + there] if problem.has_durations else problem.pace * cost


@inlined
def service_and_travel(problem: Problem, here: int, there: int) -> float:
    """The time from the start of service `here` to arrival `there`, at the usual pace."""
    cost = distance(problem, here, there)
    return cost if problem.plain else problem.service[here] + travel_time(problem, here, there, cost)


@inlined
def variance(problem: Problem, here: int, there: int) -> float:
    """Of a leg's travel time."""
    return problem.variances[here * problem.width + there]


@kernel
def _computed_distance(problem: Problem, here: int, there: int) -> float:
    if here == problem.nowhere or there == problem.nowhere:
        return 0.0
    points, one, other = problem.points, AXES * here, AXES * there
    if problem.metric >= GEO:
        length = _on_globe(problem.metric, points[one], points[other], points[one + 1] - points[other + 1])
    else:
        x, y = points[one] - points[other], points[one + 1] - points[other + 1]
        length = in_space(problem.metric, x, y, points[one + 2] - points[other + 2])
    return rounded(problem, length)


@inlined
def rounded(problem: Problem, length: float) -> float:
    """The cost of a leg whose ends are `length` apart."""
    length *= problem.detour
    if problem.rounding >= FLOOR1:
        scale = 10.0 if problem.rounding == FLOOR1 else 100.0
        return math.floor(length * scale + FLOOR_GRACE) / scale
    if problem.rounding == CEIL:
        return math.ceil(length)
    return math.floor(length + 0.5) if problem.rounding == NEAREST else length


@inlined
def in_space(metric: int, x: float, y: float, z: float) -> float:
    if metric == EUCLIDEAN:
        return math.sqrt(x * x + y * y + z * z)
    if metric == ATT:
        return math.ceil(math.sqrt((x * x + y * y) / 10.0))
    return abs(x) + abs(y) + abs(z) if metric == MANHATTAN else max(abs(x), abs(y), abs(z))


@kernel
def _on_globe(metric: int, lat: float, other_lat: float, lon_gap: float) -> float:
    if metric == GEO:
        across = math.cos(lon_gap)
        cosine = 0.5 * (
            (1.0 + across) * math.cos(lat - other_lat) - (1.0 - across) * math.cos(lat + other_lat)
        )
        return math.floor(TSPLIB_EARTH_RADIUS * math.acos(max(-1.0, min(cosine, 1.0))) + 1.0)
    north, east = math.sin((lat - other_lat) / 2), math.sin(lon_gap / 2)
    haversine = north * north + math.cos(lat) * math.cos(other_lat) * east * east
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1.0)))
