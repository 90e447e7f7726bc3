"""Annealing by ruin and recreate, with every rule kept hard and no descent.

A round touches only the routes that it changes. Temperatures are in the unit of the score.
"""

import math

from motsrpp.kernels.cooling import Cooling, keep_if_best, tolerated_loss
from motsrpp.kernels.operators.recreate import add_unserved, recreate
from motsrpp.kernels.operators.string_removal import Ruin, clear_issued_place, remove_strings
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.plan import is_feasible, is_served, keeps_limits, route_of
from motsrpp.kernels.routes.route import ABSENT, statistics_of
from motsrpp.kernels.runtime.marks import kernel, specialised
from motsrpp.kernels.runtime.structs import Case
from motsrpp.kernels.scoring.cost_evaluator import penalised_cost, plan_score
from motsrpp.kernels.scoring.local_archive import is_full, offer_plan
from motsrpp.kernels.search import Search, accept_plan, lacks_priority, restore_plan, work_done
from motsrpp.kernels.worklist import clear, pop, push

ROUND_WORK = 10  # what a round costs besides its moves
ABSENT_SEED = 0.5  # the chance that a round makes room for an absent job, if there is one
ANY_SEED = 0.5  # else, that its seed may be a job that is not served
CHANGED_DRAWS = 30  # in half the rounds of a re-plan, for a seed on a route that has changes


@specialised(Case.USUAL)
def ruin_and_recreate(search: Search, cooling: Cooling, ruin: Ruin) -> bool:
    """Improve `search.plan`, which keeps every limit. False if the local archives filled up first."""
    if cooling.fresh:
        cooling.fresh, search.plan.reversible = False, False
        ruin.least_score = math.inf
        for job in range(1, search.problem.size + 1):
            push(ruin.jobs, job)
        _accept(search, cooling, ruin)
    while work_done(search) < cooling.work and cooling.best_priority < ruin.sought_priority:
        if search.halt.requested:
            break
        if is_full(search.archives):
            return False
        _round(search, cooling, ruin)
    return True


@kernel
def _round(search: Search, cooling: Cooling, ruin: Ruin) -> None:
    problem, plan, evaluator = search.problem, search.plan, search.evaluator
    search.other_work += ROUND_WORK
    before, allowed = plan_score(evaluator, problem, plan), tolerated_loss(search, cooling)
    seed = _seed(search, ruin)
    remove_strings(search, ruin, seed)
    if (
        problem.issued_count
        and ruin.issued_route[seed] != ABSENT
        and not plan.routes[ruin.issued_route[seed]].changed
    ):
        clear_issued_place(search, ruin, seed)
    for index in range(ruin.jobs.count):
        allowed -= ruin.prices[ruin.jobs.nodes[index]]
    add_unserved(search, ruin, seed)
    if (
        recreate(search, ruin, allowed - _rise(search, before))
        and plan.served
        and plan.cost <= problem.max_cost
    ):
        for index in range(ruin.jobs.count):
            allowed += ruin.prices[ruin.jobs.nodes[index]] * is_served(plan, ruin.jobs.nodes[index])
        rise = _rise(search, before)
        if rise <= allowed and _keeps_limits(search):
            ruin.score += rise
            _accept(search, cooling, ruin)
    restore_plan(search)
    clear(ruin.jobs)
    if lacks_priority(search) or ruin.sought_priority < math.inf:
        for index in range(ruin.absent.count):
            ruin.prices[ruin.absent.nodes[index]] += (
                ruin.price_step * problem.priority[ruin.absent.nodes[index]]
            )


@kernel
def _seed(search: Search, ruin: Ruin) -> int:
    rng, absent = search.rng, ruin.absent
    if absent.count and uniform(rng) < ABSENT_SEED:
        return absent.nodes[between(rng, 0, absent.count - 1)]
    seed = between(rng, 1, search.problem.size)
    for _ in range(CHANGED_DRAWS if search.problem.issued_count and uniform(rng) < 0.5 else 0):
        if is_served(search.plan, seed) and route_of(search.plan, seed).changes:
            return seed
        seed = between(rng, 1, search.problem.size)
    if uniform(rng) >= ANY_SEED:
        while search.plan.served and not is_served(search.plan, seed):
            seed = between(rng, 1, search.problem.size)
    return seed


@kernel
def _rise(search: Search, before: float) -> float:
    """Of the score, since the plan was last accepted with the `plan_score` of `before`."""
    problem, plan, evaluator = search.problem, search.plan, search.evaluator
    rise = plan_score(evaluator, problem, plan) - before
    for index in range(plan.changed.count):
        route = plan.routes[plan.changed.nodes[index]]
        rise += penalised_cost(evaluator, problem, route) - route.accepted_score
    return rise


@kernel
def _keeps_limits(search: Search) -> bool:
    """Where a detour is quicker than the direct leg, even a removal can break a rule."""
    plan, kept = search.plan, True
    for index in range(plan.changed.count):
        route = plan.routes[plan.changed.nodes[index]]
        kept &= keeps_limits(route.vehicle, statistics_of(route))
    return kept


@kernel
def _accept(search: Search, cooling: Cooling, ruin: Ruin) -> None:
    problem, plan = search.problem, search.plan
    for index in range(plan.changed.count):
        route = plan.routes[plan.changed.nodes[index]]
        route.accepted_score = penalised_cost(search.evaluator, problem, route)
    accept_plan(plan)
    _list_absent(search, ruin)
    if plan.priority > cooling.best_priority:
        ruin.least_score, ruin.most_profit = math.inf, 0.0
    is_record = ruin.score < ruin.least_score or plan.profit > ruin.most_profit
    if plan.priority >= cooling.best_priority and (is_record or ruin.offers_all):
        search.other_work += 2 * plan.size
        ruin.least_score, ruin.most_profit = (
            min(ruin.least_score, ruin.score),
            max(ruin.most_profit, plan.profit),
        )
        keep_if_best(search, cooling)
        if is_feasible(problem, plan):
            offer_plan(search.archives, problem, plan)


@kernel
def _list_absent(search: Search, ruin: Ruin) -> None:
    """Bring the absent jobs up to date, and empty the round's list."""
    while ruin.absent.count:
        push(ruin.jobs, pop(ruin.absent))
    while ruin.jobs.count:
        job = pop(ruin.jobs)
        if search.problem.priority[job] > 0 and not is_served(search.plan, job):
            push(ruin.absent, job)
