"""Algorithm 1 of Bruni et al. (2020): remove, rebuild and descend, keeping what is not dominated."""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.plan import rewrite
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Struct
from motsrpp.kernels.scoring.local_archive import is_full, offer_plan
from motsrpp.kernels.search import Search
from motsrpp.papers.bruni.regret_kernel import insert_next, is_complete
from motsrpp.papers.bruni.risk_descent import lower_risk


class Rounds(Struct):
    """Round 0 improves the plan as it is given. Each later one perturbs the one before."""

    next: int
    last: int


@entry
def iterate_moils(search: Search, rounds: Rounds) -> bool:
    """Do the rounds that are left. False if the local archives filled up first."""
    while rounds.next <= rounds.last:
        if is_full(search.archives):
            return False
        if rounds.next > 0:
            remove_at_random(search, between(search.rng, 1, search.plan.served))
        # With nobody required, the paper's construction would stop at one customer a route.
        least = 0 if search.problem.priority_count else between(search.rng, 1, search.problem.size)
        if not _rebuild(search, least):
            break
        lower_risk(search)
        offer_plan(search.archives, search.problem, search.plan)
        rounds.next += 1
    return True


@kernel
def remove_at_random(search: Search, leaving: int) -> None:
    """Take so many customers off the plan, every group being as likely. The others keep their order."""
    plan, undecided = search.plan, search.plan.served
    for index in range(plan.size):
        route, staying = plan.routes[index], 0
        for position in range(1, route.count + 1):
            if between(search.rng, 1, undecided) <= leaving:
                leaving -= 1
            else:
                staying += 1
                route.draft[staying] = route.node[position]
            undecided -= 1
        route.draft[staying + 1] = route.vehicle.end
        rewrite(search.problem, plan, route, route.draft, 0, staying)


@kernel
def _rebuild(search: Search, least: int) -> bool:
    """Insert until the plan is complete and serves `least` customers. False if halted."""
    while not search.halt.requested:
        if is_complete(search) and search.plan.served >= least:
            return True
        insert_next(search)
    return False
