"""Every plan of a tiny instance."""

from motsrpp.kernels.routes.moves import apply, drop, splice
from motsrpp.kernels.routes.plan import Plan, is_feasible, is_served
from motsrpp.kernels.routes.screening import admits
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.scoring.local_archive import is_full, offer_plan
from motsrpp.kernels.search import Search


@entry
def enumerate_plans(search: Search) -> bool:
    """Offer each plan that follows `search.plan` in dictionary order. False if an archive filled up."""
    while not is_full(search.archives):
        if not _step(search):
            return True
        search.evaluations += 1
        if is_feasible(search.problem, search.plan):
            offer_plan(search.archives, search.problem, search.plan)
    return False


@kernel
def _step(search: Search) -> bool:
    """Add one more stop at the plan's end; failing that, take stops back until one has a successor."""
    plan = search.plan
    index, above = max(0, _last_in_use(plan)), 0
    while not _append(search, index, above):
        index = _last_in_use(plan)
        if index < 0:
            return False
        route = plan.routes[index]
        above = route.node[route.count]
        apply(search.problem, plan, route, drop(route.count, route.count))
    return True


@kernel
def _append(search: Search, first: int, above: int) -> bool:
    """Append the first customer above `above` to the route `first`, or else any to a later route."""
    problem, plan = search.problem, search.plan
    # Which of several equal technicians is idle makes no difference.
    stop = min(plan.size, _last_in_use(plan) + 2) if plan.type_count == 1 else plan.size
    for index in range(first, stop):
        route = plan.routes[index]
        for customer in range(above + 1 if index == first else 1, problem.size + 1):
            move = splice(route.count, customer, route.count + 1)
            if not is_served(plan, customer) and admits(problem, route, route, move):
                apply(problem, plan, route, move)
                return True
    return False


@kernel
def _last_in_use(plan: Plan) -> int:
    index = plan.size - 1
    while index >= 0 and plan.routes[index].count == 0:
        index -= 1
    return index
