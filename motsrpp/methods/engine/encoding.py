"""Turning an instance into the arrays that kernels read."""

import math
from itertools import count

import numpy as np

from motsrpp.kernels.routes.problem import AXES, GEO, Problem
from motsrpp.methods.engine.scope import check_features
from motsrpp.model.features import ADDITIVE, ELIGIBILITY, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import TOLERANCE, padded
from motsrpp.model.travel import METRICS, ROUNDINGS, Floats, radians

# What the kernels know, and so what every method that only asks them for figures can take.
FEATURES = ADDITIVE | {
    *(Feature.LATE_START, Feature.WINDOWS, Feature.SEVERAL_WINDOWS, Feature.BREAK, Feature.FINISH),
    *(Feature.FLEXIBLE_START, Feature.PACE, Feature.URGENCY, Feature.SEVERAL_DAYS, Feature.ISSUED),
}
MOST_TABULATED = 2500  # nodes; beyond, a table would not fit the processor's caches anyway
ROWS_AT_ONCE = 64


def encode(instance: Instance, *, tabulate: bool | None = None) -> Problem:
    """The kernels' view of `instance`, without neighbours. `tabulate` overrides the choice by size."""
    check_features(instance, "the solver", FEATURES)
    ends = end_nodes(instance)
    problem = Problem(size=instance.size, width=len(kernel_nodes(instance)), nowhere=ends.get(None, -1))
    _encode_customers(problem, instance)
    _encode_rules(problem, instance)
    travel, customers = instance.travel, slice(1, instance.size + 1)
    problem.symmetric = travel.distances is None or _is_symmetric(travel.distances[customers, customers])
    time_is_cost = travel.durations is None and travel.pace == 1 and not problem.service.any()
    problem.assign(plain=problem.symmetric and time_is_cost, pace=travel.pace)
    if tabulate is None:
        tabulate = instance.size < MOST_TABULATED
    if tabulate or travel.matrices or problem.has_variances:
        _tabulate(problem, instance)
    else:
        problem.assign(metric=METRICS.index(travel.metric), rounding=ROUNDINGS.index(travel.rounding))
        problem.assign(detour=travel.detour, points=_kernel_points(instance))
    return problem


def end_nodes(instance: Instance) -> dict[int | None, int]:
    """The kernels' node for each place where a day ends."""
    return dict(
        zip(dict.fromkeys(vehicle.last_node for vehicle in instance.vehicle_types), count(instance.size + 1))
    )


def start_nodes(instance: Instance) -> dict[int, int]:
    """The kernels' node for each place where a day starts."""
    first, *others = dict.fromkeys(vehicle.first_node for vehicle in instance.vehicle_types)
    return {first: 0, **dict(zip(others, count(instance.size + 1 + len(end_nodes(instance)))))}


def kernel_nodes(instance: Instance) -> np.ndarray:
    """The instance's node behind each of the kernels' nodes."""
    first, *others = start_nodes(instance)
    ends = [node or 0 for node in end_nodes(instance)]
    return np.array([first, *range(1, instance.size + 1), *ends, *others])


def leg_times(problem: Problem) -> Floats:
    """The table of `service_and_travel`, for a problem that is dense."""
    times = problem.durations.reshape(problem.width, -1)
    return (
        times
        if problem.plain
        else times * (1 if problem.has_durations else problem.pace) + problem.service[:, None]
    )


def row_blocks(rows: np.ndarray) -> list[np.ndarray]:
    """`rows` in blocks, so that work on a table of distances stays in the processor's cache."""
    return np.array_split(rows, -(-len(rows) // ROWS_AT_ONCE))


def smallest_in_rows(ranking: Floats, count: int, order: Floats) -> np.ndarray:
    """The columns of each row's `count` smallest `ranking`, sorted by `order`. Ties go to the first."""
    # Not argpartition: which of equal entries it takes depends on the processor's instruction set.
    last = np.partition(ranking, count - 1, axis=1)[:, count - 1, None]
    below, tied = ranking < last, ranking == last
    taken = below | (tied & (tied.cumsum(axis=1, dtype=np.int32) <= count - below.sum(axis=1, keepdims=True)))
    chosen = taken.nonzero()[1].reshape(-1, count)
    ranks = np.argsort(np.take_along_axis(order, chosen, axis=1), axis=1, kind="stable")
    return np.take_along_axis(chosen, ranks, axis=1)


def _encode_customers(problem: Problem, instance: Instance) -> None:
    nodes = kernel_nodes(instance)
    sites, start = [instance.nodes[node] for node in nodes.tolist()], instance.start or 0
    priority = instance.priorities[nodes]
    problem.assign(
        profit=instance.profits[nodes],
        service=instance.services[nodes],
        opens=[max(0, (site.earliest or 0) - start) for site in sites],
        closes=[upper(site.latest, start) for site in sites],
        demand=instance.demands[nodes] * (Feature.CAPACITY in instance.features),
        priority=priority,
        priority_count=np.count_nonzero(priority),
        least_priority=0 if instance.best_effort else priority[list(instance.required_nodes)].sum(),
        issued=np.zeros(len(nodes)),
    )
    if Feature.SEVERAL_WINDOWS in instance.features:
        spans = [
            (max(0, (opens or 0) - start), upper(closes, start))
            for site in sites
            for opens, closes in site.spans
        ]
        problem.assign(
            has_spans=True, spans=spans, first_span=np.cumsum([0, *(len(site.spans) for site in sites)])
        )
    if instance.features & {Feature.URGENCY, Feature.SEVERAL_DAYS}:
        problem.assign(has_urgency=True, urgency=np.zeros(len(nodes)))
        problem.urgency[1 : instance.size + 1] = [site.urgency for site in instance.customers]
        problem.day_urgency = problem.urgency * [site.date is None for site in sites]
    if instance.issued_nodes:
        _encode_issued(problem, instance)


def _encode_issued(problem: Problem, instance: Instance) -> None:
    problem.assign(issued_from=np.full(problem.width, -np.inf), issued_until=np.full(problem.width, np.inf))
    problem.issued_count = len(instance.issued_nodes)
    for node, site in enumerate(instance.customers, 1):
        if site.issued:
            told = site.issued.start - (instance.start or 0)
            problem.issued[node] = 1
            problem.issued_from[node] = (told - instance.tolerance) / padded(1)
            problem.issued_until[node] = padded(told + instance.tolerance)


def _encode_rules(problem: Problem, instance: Instance) -> None:
    features = instance.features
    unweighted = problem.has_urgency and not problem.urgency[1 : instance.size + 1].all()
    problem.assign(
        max_cost=upper(instance.max_cost),
        has_capacity=problem.demand.any(),
        has_restrictions=bool(features & (ELIGIBILITY | {Feature.JOB_LIMIT, Feature.FINISH})),
        has_rates=instance.has_rates,
        has_windows=not features <= ADDITIVE | {Feature.FINISH},
        has_paces=Feature.PACE in features,
        tries_every_break=unweighted or problem.has_spans or Feature.FLEXIBLE_START in features,
        has_variances=instance.gamma is not None and instance.travel.is_uncertain,
        gamma=instance.gamma or 0,
    )


def upper(limit: float | None, origin: float = 0) -> float:
    """Half the model's tolerance, so that whatever a kernel accepts, the plain evaluator does too."""
    return math.inf if limit is None else limit - origin + TOLERANCE / 2 * abs(limit - origin)


def _is_symmetric(matrix: Floats) -> bool:
    return bool((matrix == matrix.T).all())


def _tabulate(problem: Problem, instance: Instance) -> None:
    nodes, travel = kernel_nodes(instance), instance.travel
    costs = np.concatenate([instance.distance(rows[:, None], nodes) for rows in row_blocks(nodes)])
    durations = costs if travel.durations is None else instance.travel_time(nodes[:, None], nodes)
    for table in (costs, durations) if problem.nowhere > 0 else ():
        table[:, problem.nowhere] = table[problem.nowhere] = 0
    both_ways = travel.distances is None or _is_symmetric(costs)
    problem.assign(dense=True, costs=costs, costs_into=costs if both_ways else costs.T)
    problem.assign(has_durations=travel.durations is not None, durations=durations)
    if problem.has_variances:
        problem.variances = instance.variance(nodes[:, None], nodes)


def _kernel_points(instance: Instance) -> Floats:
    points = instance.points[kernel_nodes(instance)]
    if instance.travel.metric in ("geo", "great-circle"):
        points = radians(instance.travel.metric, points)
    return np.pad(points, ((0, 0), (0, AXES - points.shape[1])))


def places_in_space(problem: Problem) -> Floats:
    """A row for each node of a problem without tables. Places on a globe lie on the unit sphere."""
    points = problem.points.reshape(-1, AXES)
    if problem.metric < GEO:
        return points
    lat, lon = points[:, 0], points[:, 1]
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
