"""Whom the search tries to add next to each node, where service and windows matter more than nearness."""

import numpy as np

from motsrpp.kernels.routes.problem import Problem
from motsrpp.methods.engine.encoding import leg_times, row_blocks, smallest_in_rows
from motsrpp.model.instance import Instance
from motsrpp.model.travel import Floats

CANDIDATE_COUNT, UNSERVED_TRIED = 96, 24
TYPICAL_NEIGHBOUR = 4


def add_insertion_candidates(problem: Problem, instance: Instance) -> None:
    """Rank customers by the time that a visit takes, less what their profit is worth in time."""
    problem.assign(candidate_count=min(CANDIDATE_COUNT, problem.size), unserved_tried=UNSERVED_TRIED)
    customers = slice(1, problem.size + 1)
    times = leg_times(problem)
    worth = problem.profit[customers] / _marginal_rate(problem, instance, times) - problem.service[customers]
    found = []
    for rows in row_blocks(np.arange(problem.width)):
        there_and_back = 2 * (times[rows, customers] - problem.service[rows, None])
        ranking = there_and_back + _idling(problem, rows)[:, customers] - worth
        found.append(1 + smallest_in_rows(ranking, problem.candidate_count, ranking))
    problem.insertion_candidates = np.concatenate(found)


def _marginal_rate(problem: Problem, instance: Instance, times: Floats) -> float:
    """About the profit a minute of the poorest job that is still worth doing."""
    customers = np.arange(1, problem.size + 1)
    nearby = problem.neighbours.reshape(-1, problem.neighbour_count)[
        customers, min(TYPICAL_NEIGHBOUR, problem.neighbour_count - 1)
    ]
    busy = times[customers, nearby] + 1e-9
    rates = problem.profit[customers] / busy
    order = np.argsort(-rates, kind="stable")
    hours = min(
        sum(np.inf if vehicle.shift is None else vehicle.shift for vehicle in instance.vehicle_types),
        busy.sum() / 2,
    )
    return max(float(rates[order[np.searchsorted(np.cumsum(busy[order]), hours)]]), 1e-9)


def _idling(problem: Problem, rows: np.ndarray) -> Floats:
    """The least time between two nodes' windows, which a route that joins them must idle away."""
    over = problem.closes + problem.service
    return np.maximum(0, np.maximum(problem.opens - over[rows, None], problem.opens[rows, None] - over))
