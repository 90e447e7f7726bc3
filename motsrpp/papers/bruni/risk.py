"""A plan's risk after a move, in O(1) whatever the size of the team.

Risk is no sum over routes, but the mean and the variance of the latency are.
"""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.move_evaluation import timing_bound_after, variance_after
from motsrpp.kernels.routes.moves import Move
from motsrpp.kernels.routes.plan import Plan
from motsrpp.kernels.routes.problem import Problem
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel


class LatencyMoments(NamedTuple):
    """Of the whole plan's latency."""

    mean: float
    variance: float


@kernel
def moments_of(plan: Plan) -> LatencyMoments:
    mean = variance = 0.0
    for index in range(plan.size):
        mean, variance = mean + plan.routes[index].latency, variance + plan.routes[index].variance
    return LatencyMoments(mean, variance)


@kernel
def moments_after(
    problem: Problem, before: LatencyMoments, route: Route, source: Route, move: Move
) -> LatencyMoments:
    """Exact unless `problem.has_windows`."""
    mean = (before.mean - route.latency) + timing_bound_after(problem, route, source, move).latency
    return LatencyMoments(
        mean, (before.variance - route.variance) + variance_after(problem, route, source, move)
    )


@inlined
def risk_of(problem: Problem, moments: LatencyMoments) -> float:
    return moments.mean + problem.gamma * math.sqrt(max(0.0, moments.variance))
