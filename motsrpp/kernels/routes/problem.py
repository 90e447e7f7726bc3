"""An instance as the kernels see it.

Node 0 is the depot and 1 to `size` are the customers. The places where routes end come next, each
a node of its own even if it is the depot, and then other starting places. An open route ends
`nowhere`, which is at no distance from anywhere.
"""

import math
from typing import ClassVar

from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.model.travel import EARTH_RADIUS_KM, METRICS, ROUNDINGS, TSPLIB_EARTH_RADIUS

EUCLIDEAN, MANHATTAN, MAXIMUM, ATT, GEO = map(
    METRICS.index, ("euclidean", "manhattan", "maximum", "att", "geo")
)
NEAREST, CEIL = map(ROUNDINGS.index, ("nearest", "ceil"))
AXES = 3


class Problem(Struct):
    size: int
    width: int  # all nodes
    nowhere: int
    # Travel: tables of width² entries when `dense`, else a formula over `points`.
    dense: bool
    costs: Floats
    times: Floats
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
    opens: Floats
    closes: Floats
    required: Floats  # 1 for a required customer
    required_count: int
    demand: Floats
    skills: Ints  # a bit for each
    # Rules. A limit that is absent is infinite.
    max_cost: float
    has_capacity: bool
    capacity: float
    has_restrictions: bool  # by skills or a limit on jobs
    max_jobs: int
    interchangeable: bool  # all technicians are alike
    has_windows: bool  # windows, a break or a late start: the timing of a route takes a walk along it
    break_length: float
    break_opens: float
    has_variances: bool
    variances: Floats
    gamma: float
    # Each node's `neighbour_count` neighbours, nearest first.
    neighbours: Ints
    neighbour_count: int
    # Each node's `candidate_count` most promising customers to serve next to it, best first.
    insertion_candidates: Ints
    candidate_count: int
    unserved_tried: int  # how many unserved ones are tried

    _usual: ClassVar = {"dense": True, "symmetric": True, "plain": True} | dict.fromkeys(
        ("has_capacity", "has_restrictions", "has_windows", "has_variances"), False
    )


@inlined
def distance(problem: Problem, here: int, there: int) -> float:
    """The cost of a leg."""
    if problem.dense:
        return problem.costs[here * problem.width + there]
    return _computed_distance(problem, here, there)


@inlined
def service_and_travel(problem: Problem, here: int, there: int) -> float:
    """The time from the start of service `here` to arrival `there`."""
    if problem.dense:
        return (problem.costs if problem.plain else problem.times)[here * problem.width + there]
    return problem.service[here] + problem.pace * _computed_distance(problem, here, there)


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
        length = _in_space(problem.metric, x, y, points[one + 2] - points[other + 2])
    length *= problem.detour
    if problem.rounding == CEIL:
        return math.ceil(length)
    return math.floor(length + 0.5) if problem.rounding == NEAREST else length


@inlined
def _in_space(metric: int, x: float, y: float, z: float) -> float:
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
