"""The intensification-driven local search of Ren et al. (2022), their Algorithm 1."""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import apply, relocate_earlier, relocate_later, segment_of, splice
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.runtime.marks import entry, kernel
from motsrpp.kernels.runtime.structs import Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.ren.evns import Evns, descend_fully
from motsrpp.papers.ren.k_exchange import Candidates
from motsrpp.papers.repairman.revenue import Record, recall, remember, revenue_of, sole_route


class Idls(Struct):
    evns: Evns
    best: Record
    depth: int  # rounds since the search was at the best
    most_depth: int
    relocations: int
    additions: int


@entry
def run_rounds(search: Search, idls: Idls, rounds: int) -> None:
    """A round descends, goes back to the best route if it has strayed too long, and perturbs."""
    route = sole_route(search)
    for _ in range(rounds):
        if search.halt.requested:
            return
        descend_fully(search, idls.evns)
        if revenue_of(route) >= idls.best.revenue:
            remember(idls.best, route)
            idls.depth = 0
        elif idls.depth < idls.most_depth:
            idls.depth += 1
        else:
            recall(search, idls.best)
            idls.depth = 0
        perturb(search, idls)


@kernel
def perturb(search: Search, idls: Idls) -> None:
    count = sole_route(search).count
    for _ in range(idls.relocations if count > 1 else 0):
        _relocate_any(search)
    for _ in range(min(idls.additions, search.problem.size - count)):
        _add_any(search, idls.evns.candidates)


@kernel
def _relocate_any(search: Search) -> None:
    route = sole_route(search)
    position, place = between(search.rng, 1, route.count), between(search.rng, 1, route.count - 1)
    stop = segment_of(position, position, False)
    move = relocate_earlier(stop, place - 1) if place < position else relocate_later(stop, place + 1)
    apply(search.problem, search.plan, route, move)


@kernel
def _add_any(search: Search, candidates: Candidates) -> None:
    """Serve a random unserved customer behind a random served candidate of its own, or else last."""
    route, customer = sole_route(search), 0
    while is_served(search.plan, customer):
        customer = between(search.rng, 1, search.problem.size)
    after, served = route.count, 0
    for slot in range(customer * candidates.width, (customer + 1) * candidates.width):
        if is_served(search.plan, candidates.nodes[slot]):
            served += 1
            if between(search.rng, 1, served) == 1:  # leaves each of those so far as likely
                after = route.position[candidates.nodes[slot]]
    apply(search.problem, search.plan, route, splice(after, customer, after + 1))
