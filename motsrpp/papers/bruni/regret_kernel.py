"""Algorithm 2 of Bruni et al. (2020): routes grow side by side, by the customer who can least wait."""

import math
from typing import NamedTuple

from motsrpp.kernels.routes.moves import apply, splice
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.problem import Problem, service_and_travel
from motsrpp.kernels.runtime.marks import entry, inlined, kernel
from motsrpp.kernels.search import Search
from motsrpp.papers.bruni.risk import LatencyMoments, moments_after, moments_of, risk_of


class Bid(NamedTuple):
    """An unserved customer's claim to come next, and the place that it asks for."""

    claim: float
    customer: int
    route: int
    after: int


@entry
def insert_by_regret(search: Search) -> bool:
    """Serve one more customer. True if the plan is then complete."""
    insert_next(search)
    return is_complete(search)


@kernel
def is_complete(search: Search) -> bool:
    """Whether the required customers are served, and nobody idles who could have a customer."""
    problem, plan = search.problem, search.plan
    return plan.priority == problem.least_priority and (plan.used == plan.size or plan.served == problem.size)


@kernel
def insert_next(search: Search) -> None:
    """Start an empty route, or else serve the customer of most regret. O(n²). Someone must be unserved."""
    problem, plan = search.problem, search.plan
    moments, idle = moments_of(plan), 0
    while idle < plan.size and plan.routes[idle].count:
        idle += 1
    best = Bid(-math.inf, 0, 0, 0)
    for customer in range(1, problem.size + 1):
        if is_served(plan, customer):
            continue
        if idle < plan.size:
            bid = Bid(problem.profit[customer] - service_and_travel(problem, 0, customer), customer, idle, 0)
        else:
            bid = _regret(search, moments, customer)
        if _outbids(problem, bid, best):
            best = bid
    apply(problem, plan, plan.routes[best.route], splice(best.after, best.customer, best.after + 1))


@inlined
def _outbids(problem: Problem, bid: Bid, best: Bid) -> bool:
    if bid.claim == best.claim:
        return problem.priority[bid.customer] > problem.priority[best.customer]
    return bid.claim > best.claim


@kernel
def _regret(search: Search, moments: LatencyMoments, customer: int) -> Bid:
    """How much riskier each route's best place is than the best of all, summed over the routes."""
    problem, plan = search.problem, search.plan
    least, best_route, best_after = math.inf, 0, 0
    over_routes = over_places = 0.0
    for index in range(plan.size):
        route, least_here = plan.routes[index], math.inf
        for after in range(route.count + 1):
            move = splice(after, customer, after + 1)
            risk = risk_of(problem, moments_after(problem, moments, route, route, move))
            over_places, least_here = over_places + risk, min(least_here, risk)
            if risk < least:
                least, best_route, best_after = risk, index, after
        over_routes += least_here
    places = plan.served + plan.size
    search.evaluations += places
    # A lone route has no rival, so its other places stand in.
    regret = over_routes - plan.size * least if plan.size > 1 else over_places - places * least
    return Bid(regret, customer, best_route, best_after)
