"""The timing of a route with windows or a break: the compiled twin of model/schedule.py."""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.problem import Problem, service_and_travel
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints
from motsrpp.model.objectives import TOLERANCE


class Timing(NamedTuple):
    """Both are infinite when a window is missed."""

    latency: float
    duration: float


@kernel
def walk(problem: Problem, route: Route, nodes: Ints, count: int) -> Timing:
    """Time the technician of `route` along `nodes`: the starting place, `count` customers and the end."""
    timing = _finish(
        problem, nodes, count, 1, route.begin + service_and_travel(problem, nodes[0], nodes[1]), 0.0
    )
    if route.break_closes < timing.duration < math.inf:
        timing = _with_break(problem, route, nodes, count)
    return Timing(timing.latency, timing.duration - route.begin)


@kernel
def _with_break(problem: Problem, route: Route, nodes: Ints, count: int) -> Timing:
    best = Timing(math.inf, math.inf)
    start, latency = route.begin, 0.0
    for leg in range(count + 1):
        here, there = nodes[leg], nodes[leg + 1]
        departure = start + problem.service[here]
        if departure > route.break_closes:
            break
        arrival = start + service_and_travel(problem, here, there)
        start = max(arrival, problem.opens[there])
        # A stop that is over before the break may begin is always better served first.
        if start + problem.service[there] > problem.break_opens:
            after_break = max(arrival, problem.break_opens) + problem.break_length
            timing = _finish(problem, nodes, count, leg + 1, after_break, latency)
            if _is_better(timing, best):
                best = timing
        latency += start - problem.opens[there]
    return best


@kernel
def _finish(problem: Problem, nodes: Ints, count: int, first: int, ready: float, latency: float) -> Timing:
    """Carry on from position `first`, reached at `ready`, with no further break."""
    for position in range(first, count + 1):
        node = nodes[position]
        start = max(ready, problem.opens[node])
        if start > problem.closes[node]:
            return Timing(math.inf, math.inf)
        latency += start - problem.opens[node]
        ready = start + service_and_travel(problem, node, nodes[position + 1])
    return Timing(latency, ready)


@inlined
def _is_better(one: Timing, other: Timing) -> bool:
    if one.duration < other.duration * (1 - TOLERANCE):
        return True
    return one.duration <= other.duration * (1 + TOLERANCE) and one.latency < other.latency * (1 - TOLERANCE)
