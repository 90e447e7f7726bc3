"""Turning an instance into the arrays that kernels read."""

import math
from itertools import count

import numpy as np

from motsrpp.kernels.routes.problem import AXES, Problem
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import TOLERANCE
from motsrpp.model.travel import METRICS, ROUNDINGS, Floats, radians

MOST_TABULATED = 2500  # nodes; beyond, a table would not fit the processor's caches anyway
ROWS_AT_ONCE = 64


def encode(instance: Instance, *, tabulate: bool | None = None) -> Problem:
    """The kernels' view of `instance`, without neighbours. `tabulate` overrides the choice by size."""
    ends = end_nodes(instance)
    problem = Problem(size=instance.size, width=len(kernel_nodes(instance)), nowhere=ends.get(None, -1))
    _encode_customers(problem, instance)
    _encode_rules(problem, instance)
    travel, customers = instance.travel, slice(1, instance.size + 1)
    problem.symmetric = travel.distances is None or _is_symmetric(travel.distances[customers, customers])
    time_is_cost = travel.durations is None and travel.pace == 1 and not problem.service.any()
    problem.plain = problem.symmetric and time_is_cost
    if tabulate is None:
        tabulate = instance.size < MOST_TABULATED
    if tabulate or travel.matrices or problem.has_variances:
        _tabulate(problem, instance)
    else:
        problem.assign(metric=METRICS.index(travel.metric), rounding=ROUNDINGS.index(travel.rounding))
        problem.assign(detour=travel.detour, pace=travel.pace, points=_kernel_points(instance))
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


def skill_bits(instance: Instance) -> dict[str, int]:
    """A bit for each skill that a job needs."""
    skills = sorted({skill for site in instance.customers for skill in site.skills})
    return {skill: 1 << bit for bit, skill in enumerate(skills)}


def row_blocks(rows: np.ndarray) -> list[np.ndarray]:
    """`rows` in blocks, so that work on a table of distances stays in the processor's cache."""
    return np.array_split(rows, -(-len(rows) // ROWS_AT_ONCE))


def smallest_in_rows(ranking: Floats, count: int, order: Floats) -> np.ndarray:
    """The columns of each row's `count` smallest `ranking`, sorted by `order`."""
    chosen = np.sort(np.argpartition(ranking, count - 1, axis=1)[:, :count], axis=1)
    ranks = np.argsort(np.take_along_axis(order, chosen, axis=1), axis=1, kind="stable")
    return np.take_along_axis(chosen, ranks, axis=1)


def _encode_customers(problem: Problem, instance: Instance) -> None:
    sites = [instance.nodes[node] for node in kernel_nodes(instance).tolist()]
    start, bits = instance.start or 0, skill_bits(instance)
    problem.assign(
        profit=[site.profit for site in sites],
        service=[site.service for site in sites],
        opens=[max(0, (site.earliest or 0) - start) for site in sites],
        closes=[upper(site.latest, start) for site in sites],
        required=[site.required for site in sites],
        required_count=len(instance.required_nodes),
        demand=[site.demand if instance.capacity is not None else 0 for site in sites],
        skills=[sum(map(bits.__getitem__, set(site.skills))) for site in sites],
    )


def _encode_rules(problem: Problem, instance: Instance) -> None:
    problem.assign(
        max_cost=upper(instance.max_cost),
        capacity=upper(instance.capacity),
        has_capacity=problem.demand.any(),
        max_jobs=min(instance.max_jobs or instance.size, instance.size),
        has_restrictions=instance.max_jobs is not None or problem.skills.any(),
        interchangeable=len(set(instance.vehicle_types)) == 1,
        has_windows=instance.has_windows
        or bool(instance.rest)
        or any(vehicle.begin for vehicle in instance.vehicle_types),
        has_variances=instance.gamma is not None and instance.travel.is_uncertain,
        gamma=instance.gamma or 0,
    )
    if rest := instance.rest:
        problem.assign(break_length=rest.length, break_opens=rest.earliest - (instance.start or 0))


def upper(limit: float | None, origin: float = 0) -> float:
    """Half the model's tolerance, so that whatever a kernel accepts, the plain evaluator does too."""
    return math.inf if limit is None else limit - origin + TOLERANCE / 2 * abs(limit - origin)


def _is_symmetric(matrix: Floats) -> bool:
    return bool((matrix == matrix.T).all())


def _tabulate(problem: Problem, instance: Instance) -> None:
    nodes, travel = kernel_nodes(instance), instance.travel
    costs = times = np.concatenate([instance.distance(rows[:, None], nodes) for rows in row_blocks(nodes)])
    if not problem.plain:
        times = (
            costs * travel.pace if travel.durations is None else instance.travel_time(nodes[:, None], nodes)
        )
    if problem.nowhere > 0:
        for table in (costs, times):
            table[:, problem.nowhere] = table[problem.nowhere] = 0
    if not problem.plain:
        times += problem.service[:, None]
    problem.assign(dense=True, costs=costs, times=times)
    if problem.has_variances:
        problem.variances = instance.variance(nodes[:, None], nodes)


def _kernel_points(instance: Instance) -> Floats:
    points = instance.points[kernel_nodes(instance)]
    if instance.travel.metric in ("geo", "great-circle"):
        points = radians(instance.travel.metric, points)
    return np.pad(points, ((0, 0), (0, AXES - points.shape[1])))
