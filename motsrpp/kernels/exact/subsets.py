"""Dynamic programming over the subsets of the customers, for one technician.

A subset's labels follow from those of the subsets with one customer fewer. Its routes are then traced
back through the table, along every branch where some label still promises a point that the front lacks.

Labels may put the break on any leg, whereas a route's schedule takes the leg that ends the day soonest.
So a label can promise less latency than its route has. The front stays exact, because tracing offers
only true figures, and goes on to routes whose own labels were dropped for as long as a promise is open.
"""

import math

from motsrpp.kernels.exact.labels import (
    COST,
    LABEL_KEYS,
    LATENCY,
    Label,
    Table,
    bit,
    grown,
    keep,
    label_at,
    node_at,
)
from motsrpp.kernels.routes.plan import Figures, is_feasible, rewrite
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.scoring.local_archive import is_full, is_wanted, offer_plan
from motsrpp.kernels.search import Search

UNKNOWN = 1e200  # stands for a figure that labels leave out, so that it wins no tie
ROUNDING = 1 + 1e-13  # revenue is a difference: without this, its noise would reopen every tie


@entry
def solve_subsets(search: Search, table: Table, stop: int) -> bool:
    """Carry on up to the subset `stop`, a halt or the table's end. False if the local archives filled up."""
    while table.traced < stop and not search.halt.requested:
        subset = table.traced
        if table.filled == subset and not _fill(table, subset):
            break
        if table.first_row[subset] < table.first_row[subset + 1]:
            _trace(search, table, subset)
        if is_full(search.archives):
            return False
        table.traced += not search.halt.requested
    return True


@kernel
def _fill(table: Table, subset: int) -> bool:
    """Make the labels of `subset`. False if there is no room for them."""
    stops = _allowed_stops(table, subset)
    for customer in range(1, table.problem.size + 1 if stops else 0):
        if not subset & bit(customer):
            continue
        before, rivals = subset ^ bit(customer), table.count
        first, stop = table.first_row[before], table.first_row[before + 1]
        if table.count + 2 * (stop - first) > table.room:
            return False
        for row in range(first, stop):
            label = label_at(table, row)
            for takes_break in range(1 + int(label.break_pending)):
                longer = grown(table, label, node_at(table, row), customer, stops - 1, takes_break > 0)
                if longer.cost < math.inf:
                    keep(table, rivals, customer, longer)
    table.first_row[subset + 1] = table.count
    table.filled += 1
    return True


@kernel
def _allowed_stops(table: Table, subset: int) -> int:
    """The size of `subset`; 0 if it is too much for the technician in any order."""
    problem, vehicle = table.problem, table.route.vehicle
    stops, load, charges = 0, 0.0, 0.0
    for customer in range(1, problem.size + 1):
        if subset & bit(customer):
            stops, load, charges = (
                stops + 1,
                load + problem.demand[customer],
                charges + vehicle.charges[customer],
            )
    fits = stops <= vehicle.max_jobs and load <= vehicle.capacity and charges < math.inf
    return stops if fits else 0


@kernel
def _trace(search: Search, table: Table, subset: int) -> None:
    """Offer the routes through `subset` that the front lacks: depth first, the best promise first."""
    problem = table.problem
    stops, profit, priority = 0, 0.0, 0.0
    for customer in range(1, problem.size + 1):
        if subset & bit(customer):
            stops, profit = stops + 1, profit + problem.profit[customer]
            priority += problem.priority[customer]
    depth = 0 if priority >= problem.least_priority else -1
    table.tried[0] = 0
    while depth >= 0 and not (search.halt.requested or is_full(search.archives)):
        chosen = _next_stop(search, table, subset, depth, stops, profit) if subset else 0
        if chosen:
            table.tried[depth] |= bit(chosen)
            depth, subset = depth + 1, subset ^ bit(chosen)
            table.trail[depth], table.tried[depth] = chosen, 0
        else:
            if depth == stops:
                _offer_trail(search, table, stops)
            subset |= bit(table.trail[depth]) if depth else 0
            depth -= 1


@kernel
def _next_stop(search: Search, table: Table, left: int, depth: int, stops: int, profit: float) -> int:
    """The untried customer of `left` whose label, with the trail, promises most that is new; or 0."""
    chosen, least = 0, math.inf
    for row in range(table.first_row[left], table.first_row[left + 1]):
        node, label = node_at(table, row), label_at(table, row)
        if table.tried[depth] & bit(node):
            continue
        for break_leg in range(-1, depth + 1 if label.break_pending else 0):
            whole = _along_trail(table, label, node, depth, stops, break_leg)
            total = _sum_of_keys(table, whole) if whole.cost < math.inf else math.inf
            if total < least and _is_lacking(search, table, whole, stops, profit):
                chosen, least = node, total
    return chosen


@kernel
def _along_trail(table: Table, label: Label, here: int, depth: int, stops: int, break_leg: int) -> Label:
    """The label of a whole route. `trail[0]` is the place where it is complete."""
    for leg in range(depth, -1, -1):
        label = grown(table, label, here, table.trail[leg], stops - leg, leg == break_leg)
        here = table.trail[leg]
    return label


@kernel
def _sum_of_keys(table: Table, label: Label) -> float:
    total = 0.0
    for key in range(LABEL_KEYS):
        total += label[key] if table.column[key] else 0.0
    return total


@kernel
def _is_lacking(search: Search, table: Table, whole: Label, stops: int, profit: float) -> bool:
    begin = table.route.vehicle.begin
    cost = whole.cost if table.column[COST] else UNKNOWN
    latency = whole.latency + (0.0 if table.forward else stops * begin)
    latency = latency * ROUNDING if table.column[LATENCY] else UNKNOWN
    risk = latency + table.problem.gamma * math.sqrt(whole.variance)
    figures = Figures(
        cost, latency, profit, whole.clock - begin, risk, 1.0, 0.0, 0.0, table.problem.least_priority
    )
    return is_wanted(search.archives, figures)


@kernel
def _offer_trail(search: Search, table: Table, stops: int) -> None:
    problem, route = table.problem, table.route
    for position in range(1, stops + 1):
        route.draft[position] = table.trail[stops + 1 - position if table.forward else position]
    route.draft[stops + 1] = route.vehicle.end
    rewrite(problem, search.plan, route, route.draft, 0, stops)
    search.evaluations += 1
    if is_feasible(problem, search.plan):
        offer_plan(search.archives, problem, search.plan)
