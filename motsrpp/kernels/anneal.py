"""Iterated descent: kick, descend, and accept by simulated annealing."""

import math

from motsrpp.kernels.operators.descent import descend, touch_all
from motsrpp.kernels.operators.kicks import kick
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.moves import drop
from motsrpp.kernels.routes.plan import Plan, figures_of, flatten, is_feasible, weighted
from motsrpp.kernels.runtime.marks import kernel, twin_entry
from motsrpp.kernels.runtime.structs import Floats, Ints, Struct
from motsrpp.kernels.scoring.cost_evaluator import score, stop_score
from motsrpp.kernels.scoring.local_archive import is_full, offer_move, offer_plan
from motsrpp.kernels.scoring.penalty_manager import update_penalties
from motsrpp.kernels.search import Search, restore, work_done

ROUND_WORK = 30  # what a round costs besides its moves
HEADS = 12  # beginnings of the route that are offered at the end
LEAST_MARGIN = 1e-300  # a margin of 0 would make the moves instead of collecting them


class Cooling(Struct):
    """Temperatures are multiples of the score of an average stop."""

    first_temperature: float
    last_temperature: float
    work: int  # the task ends when this much is done
    fresh: bool  # the plan was made for another evaluator, so all of it deserves a look
    margin: float  # at the end, collect the neighbours that are worse by less than this many stops
    # The best feasible plan met, where that is wanted: the least sum of its figures times `merit`.
    keeps_best: bool
    merit: Floats
    best_value: float
    best: Ints
    best_length: int


@twin_entry
def anneal(search: Search, cooling: Cooling) -> bool:
    """Improve `search.plan`, offering what is met to the local archives. False if they filled up first."""
    if cooling.fresh:
        cooling.fresh = False
        update_penalties(search.evaluator, search.problem, search.plan)
        touch_all(search)
        descend(search)
        _offer(search, cooling)
        _accept(search.plan)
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
    progress = work_done(search) / cooling.work
    temperature = cooling.first_temperature * math.exp(
        progress * math.log(cooling.last_temperature / cooling.first_temperature)
    )
    threshold = score(evaluator, problem, plan) - temperature * stop_score(evaluator, plan) * math.log(
        1.0 - uniform(search.rng)
    )
    required_count, served = plan.required_served, plan.served
    kick(search)
    descend(search)
    _offer(search, cooling)
    search.other_work += ROUND_WORK + 2 * plan.size
    # Required customers come before any score.
    if (
        plan.required_served > required_count
        or not served
        or (plan.required_served == required_count and score(evaluator, problem, plan) <= threshold)
    ):
        _accept(plan)
    else:
        for index in range(plan.size):
            restore(search, plan.routes[index])


@kernel
def _accept(plan: Plan) -> None:
    for index in range(plan.size):
        route = plan.routes[index]
        for position in range(route.unchanged, route.count + 2 if route.changed else 0):
            route.accepted[position] = route.node[position]
        route.accepted_count, route.unchanged, route.changed = route.count, route.count, False


@kernel
def _offer(search: Search, cooling: Cooling) -> None:
    problem, plan, route = search.problem, search.plan, search.plan.routes[0]
    if is_feasible(problem, plan):
        offer_plan(search.archives, problem, plan)
        value = weighted(cooling.merit, 0, figures_of(problem, plan)) if cooling.keeps_best else math.inf
        if value < cooling.best_value:
            cooling.best_value = value
            cooling.best_length = flatten(plan, route, route.node, route.count, cooling.best, 0)
    elif search.evaluator.limit_step > 0 and plan.size == 1 and plan.profit > -cooling.best_value:
        # Just past a limit, a record may be one drop away.
        for position in range(1, route.count + 1):
            if plan.profit - problem.profit[route.node[position]] > -cooling.best_value:
                search.evaluations += 1
                offer_move(search.archives, problem, plan, route, drop(position, position))


@kernel
def _collect(search: Search, margin: float) -> None:
    """Offer the plan's neighbours, and some of its beginnings, without moving."""
    _accept(search.plan)
    search.margin = margin * stop_score(search.evaluator, search.plan) + LEAST_MARGIN
    touch_all(search)
    descend(search)
    search.margin = 0.0
    route = search.plan.routes[0]
    for _ in range(HEADS if route.count > 1 else 0):
        rest = drop(between(search.rng, 2, route.count), route.count)
        offer_move(search.archives, search.problem, search.plan, route, rest)
