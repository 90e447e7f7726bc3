"""The revenue of one technician's route, and the best route that a run has met."""

from motsrpp.kernels.routes.move_evaluation import timing_bound_after, total_after
from motsrpp.kernels.routes.moves import Move
from motsrpp.kernels.routes.plan import rewrite
from motsrpp.kernels.routes.route import Route
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.search import Search

ROUNDING = 1e-12  # of the sums that a price is taken from


class Record(Struct):
    """A copy of a route's nodes, from its start to its end."""

    node: Ints
    count: int
    revenue: float


@inlined
def sole_route(search: Search) -> Route:
    return search.plan.routes[0]


@inlined
def revenue_of(route: Route) -> float:
    return route.profit[route.count] - route.latency


@inlined
def revenue_after(search: Search, move: Move) -> float:
    problem, route = search.problem, sole_route(search)
    profit = total_after(route, route.profit, route.profit, problem.profit, move)
    return profit - timing_bound_after(problem, route, route, move).latency


@inlined
def least_gain(route: Route) -> float:
    """A smaller gain may be rounding, and a descent that took it could circle."""
    end = route.count + 1
    return ROUNDING * (route.profit[route.count] + route.arrivals[end] + route.back_arrivals[end])


@kernel
def remember(record: Record, route: Route) -> None:
    for position in range(route.count + 2):
        record.node[position] = route.node[position]
    record.count, record.revenue = route.count, revenue_of(route)


@kernel
def recall(search: Search, record: Record) -> None:
    rewrite(search.problem, search.plan, sole_route(search), record.node, 0, record.count)
