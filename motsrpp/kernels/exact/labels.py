"""A label sums up part of one technician's route, and grows by a leg at a time.

Without idling a route grows backward, from its end. It is then known how many customers wait for each
new leg, so latency and variance are plain sums and few labels are non-dominated. Windows and a break
need the clock, so there a route grows forward.
"""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.problem import Problem, distance, service_and_travel, variance
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.routes.schedule import Clock, after_break, drive, step
from motsrpp.kernels.runtime.marks import inlined
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct


class Label(NamedTuple):
    """Less is better in each key."""

    cost: float  # infinite once a rule is broken
    clock: float  # the day's begin plus the time so far; forward, when the latest service starts
    latency: float
    variance: float
    break_pending: float  # 1 while the break is still to be taken


LABEL_KEYS = len(Label._fields)
COST, CLOCK, LATENCY, VARIANCE, BREAK_PENDING = range(LABEL_KEYS)


class Table(Struct):
    """The non-dominated labels of each subset of the customers, by the node that was added last.

    Customer c is bit c - 1 of a subset. A row holds that node, and then only the keys that matter.
    """

    problem: Problem
    route: Route
    forward: bool
    column: Ints  # where each key is in a row; 0 if it does not matter
    width: int
    rows: Floats
    room: int
    count: int
    first_row: Ints  # of each subset, and of the one after
    filled: int  # subsets
    traced: int
    # The stops that are fixed while a route is traced, and the choices used up at each depth.
    trail: Ints
    tried: Ints


@inlined
def bit(customer: int) -> int:
    return 1 << (customer - 1)


@inlined
def node_at(table: Table, row: int) -> int:
    return int(table.rows[row * table.width])


@inlined
def _key_at(table: Table, row: int, key: int) -> float:
    return table.rows[row * table.width + table.column[key]] if table.column[key] else 0.0


@inlined
def label_at(table: Table, row: int) -> Label:
    cost, clock, latency = _key_at(table, row, COST), _key_at(table, row, CLOCK), _key_at(table, row, LATENCY)
    return Label(cost, clock, latency, _key_at(table, row, VARIANCE), _key_at(table, row, BREAK_PENDING))


@inlined
def grown(table: Table, label: Label, here: int, there: int, stops: int, takes_break: bool) -> Label:
    """`label`, of `stops` customers, after the leg to `there`; which holds the break if `takes_break`."""
    problem, route = table.problem, table.route
    if table.forward:
        label = _appended(problem, route, label, here, there, takes_break)
    else:
        label = _prepended(problem, label, here, there, stops)
    if label.cost > problem.max_cost or label.clock - route.vehicle.begin > route.vehicle.shift:
        return Label(math.inf, 0.0, 0.0, 0.0, 0.0)
    return label


@inlined
def _prepended(problem: Problem, label: Label, here: int, there: int, waiting: int) -> Label:
    time = service_and_travel(problem, there, here)
    spread = waiting * waiting * variance(problem, there, here) if problem.has_variances else 0.0
    cost = label.cost + distance(problem, there, here)
    return Label(cost, label.clock + time, label.latency + waiting * time, label.variance + spread, 0.0)


@inlined
def _appended(
    problem: Problem, route: Route, label: Label, here: int, there: int, takes_break: bool
) -> Label:
    vehicle, before = route.vehicle, Clock(label.clock, label.latency, 0.0)
    clock, break_pending, allowed = drive(problem, vehicle, before, here, there), label.break_pending, True
    if takes_break:
        # A stop that is over before the break may begin is always better served first.
        allowed = clock.start + problem.service[there] > vehicle.break_opens
        ready = after_break(vehicle, label.clock + service_and_travel(problem, here, there))
        clock, break_pending = step(problem, vehicle, before, there, ready), 0.0
    if clock.start == math.inf or (
        break_pending > 0 and clock.start + problem.service[there] > vehicle.break_closes
    ):
        allowed = False
    cost = label.cost + distance(problem, here, there) if allowed else math.inf
    return Label(cost, clock.start, clock.latency, 0.0, break_pending)


@inlined
def keep(table: Table, rivals: int, node: int, label: Label) -> None:
    """Add a row, unless one from `rivals` on is as good; remove those that it beats."""
    new = table.count
    table.rows[new * table.width] = node
    for key in range(LABEL_KEYS):
        if table.column[key]:
            table.rows[new * table.width + table.column[key]] = label[key]
    for row in range(rivals, new):
        if _is_as_good(table, row, new):
            return
    kept = rivals
    for row in range(rivals, new + 1):
        if row == new or not _is_as_good(table, new, row):
            for column in range(table.width if kept < row else 0):
                table.rows[kept * table.width + column] = table.rows[row * table.width + column]
            kept += 1
    table.count = kept


@inlined
def _is_as_good(table: Table, one: int, other: int) -> bool:
    as_good = True
    for column in range(1, table.width):
        as_good &= table.rows[one * table.width + column] <= table.rows[other * table.width + column]
    return as_good
