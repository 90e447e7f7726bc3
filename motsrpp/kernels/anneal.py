"""Iterated descent: kick, descend, and accept by simulated annealing.

Temperatures are multiples of the score of an average stop.
"""

from motsrpp.kernels.cooling import Cooling, keep_if_best, tolerated_loss
from motsrpp.kernels.operators.descent import descend, touch_all
from motsrpp.kernels.operators.kicks import kick
from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.moves import drop
from motsrpp.kernels.routes.plan import is_feasible
from motsrpp.kernels.routes.route import BUSY, COST
from motsrpp.kernels.runtime.marks import kernel, specialised
from motsrpp.kernels.runtime.structs import Case
from motsrpp.kernels.scoring.cost_evaluator import score, stop_score
from motsrpp.kernels.scoring.local_archive import is_full, offer_move, offer_plan
from motsrpp.kernels.scoring.penalty_manager import update_penalties
from motsrpp.kernels.search import Search, accept_plan, restore_plan, work_done

ROUND_WORK = 30  # what a round costs besides its moves
HEADS = 12  # beginnings of the route that are offered at the end
LEAST_MARGIN = 1e-300  # a margin of 0 would make the moves instead of collecting them


@specialised(Case.USUAL, Case.PLAINEST)
def anneal(search: Search, cooling: Cooling) -> bool:
    """Improve `search.plan`, offering what is met to the local archives. False if they filled up first."""
    if cooling.fresh:
        cooling.fresh = False
        update_penalties(search.evaluator, search.problem, search.plan)
        touch_all(search)
        descend(search)
        _offer(search, cooling)
        accept_plan(search.plan)
    while work_done(search) < cooling.work and not search.halt.requested:
        if is_full(search.archives):
            return False
        _round(search, cooling)
    if cooling.margin > 0:
        _collect(search, cooling.margin)
    return True


@kernel
def _round(search: Search, cooling: Cooling) -> None:
    problem, plan, evaluator = search.problem, search.plan, search.evaluator
    update_penalties(evaluator, problem, plan)
    threshold = score(evaluator, problem, plan) + tolerated_loss(search, cooling) * stop_score(
        evaluator, problem, plan
    )
    before, served = min(plan.priority, search.archives.priority), plan.served
    kick(search)
    descend(search)
    _offer(search, cooling)
    search.other_work += ROUND_WORK + 2 * plan.size
    # Required and due jobs come before any score, as far as they are known to fit.
    after = min(plan.priority, search.archives.priority)
    if after > before or not served or (after == before and score(evaluator, problem, plan) <= threshold):
        accept_plan(plan)
    else:
        restore_plan(search)


@kernel
def _offer(search: Search, cooling: Cooling) -> None:
    problem, plan, route = search.problem, search.plan, search.plan.routes[0]
    hovers = search.evaluator.step[COST] + search.evaluator.step[BUSY] > 0
    if is_feasible(problem, plan):
        offer_plan(search.archives, problem, plan)
        keep_if_best(search, cooling)
    elif hovers and plan.size == 1 and plan.profit > -cooling.best_value:
        # Just past a limit, a record may be one drop away.
        for position in range(1, route.count + 1):
            if plan.profit - problem.profit[route.node[position]] > -cooling.best_value:
                search.evaluations += 1
                offer_move(search.archives, problem, plan, route, drop(position, position))


@kernel
def _collect(search: Search, margin: float) -> None:
    """Offer the plan's neighbours, and some of its beginnings, without moving."""
    accept_plan(search.plan)
    search.margin = margin * stop_score(search.evaluator, search.problem, search.plan) + LEAST_MARGIN
    touch_all(search)
    descend(search)
    search.margin = 0.0
    route = search.plan.routes[0]
    for _ in range(HEADS if route.count > 1 else 0):
        rest = drop(between(search.rng, 2, route.count), route.count)
        offer_move(search.archives, search.problem, search.plan, route, rest)
