"""Slack induction by string removals: putting jobs back, each at its cheapest place."""

import math

from motsrpp.kernels.operators.placement import NOWHERE, cheapest_place, serve
from motsrpp.kernels.operators.string_removal import Ruin
from motsrpp.kernels.random_numbers import between, uniform
from motsrpp.kernels.routes.plan import is_served
from motsrpp.kernels.routes.route import ABSENT, CHANGES, PROFIT
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.search import Search, is_selective
from motsrpp.kernels.worklist import push

ABSENT_TRIED = 8
BLINK = 0.01  # the share of places that is passed over
FIRST = 10  # more than any key
REGARDLESS = 0.02  # the chance that jobs go in whatever they pay


@kernel
def add_unserved(search: Search, ruin: Ruin, seed: int) -> None:
    """List some of the absent required and due jobs, and the unserved jobs nearest to `seed`."""
    problem, absent = search.problem, ruin.absent
    first = between(search.rng, 0, absent.count - 1) if absent.count > ABSENT_TRIED else 0
    for index in range(min(absent.count, ABSENT_TRIED)):
        push(ruin.jobs, absent.nodes[(first + index) % absent.count])
    stop = ruin.jobs.count + (
        ruin.unserved_tried if is_selective(search) or absent.count > ABSENT_TRIED else 0
    )
    for slot in range(seed * problem.adjacent_count, (seed + 1) * problem.adjacent_count):
        job = problem.adjacent[slot]
        if ruin.jobs.count == stop:
            break
        if not is_served(search.plan, job) and (problem.priority[job] > 0 or is_selective(search)):
            push(ruin.jobs, job)


@inlined
def prize_of(search: Search, ruin: Ruin, job: int) -> float:
    """The most that serving `job` takes off the score."""
    problem, weight = search.problem, search.evaluator.weight
    profit = (weight[PROFIT] + search.evaluator.penalty[PROFIT]) * problem.profit[job]
    return ruin.prices[job] + profit + weight[CHANGES] * problem.issued[job]


@kernel
def recreate(search: Search, ruin: Ruin, allowed: float) -> bool:
    """Place the listed jobs. False as soon as the score can no longer rise by less than `allowed`."""
    rng, jobs = search.rng, ruin.jobs
    _sort(search, ruin)
    # No single job may pay for a trip that several would.
    boost = 1.0 if uniform(rng) < 0.5 else 1 + (ruin.boost - 1) * uniform(rng)
    boost = 1e9 if ruin.boost > 1 and uniform(rng) < REGARDLESS else boost
    for index in range(jobs.count):
        allowed += prize_of(search, ruin, jobs.nodes[index])
    for index in range(jobs.count):
        job = jobs.nodes[index]
        prize, has_priority = prize_of(search, ruin, job), search.problem.priority[job] > 0
        most_loss = math.inf if has_priority else boost * prize
        if allowed < prize:  # to leave it out would end the round
            most_loss = min(most_loss, allowed)
        if search.problem.issued_count and ruin.issued_route[job] != ABSENT:
            push(search.candidate_routes, ruin.issued_route[job])
        place = cheapest_place(search, job, most_loss, BLINK, has_priority and most_loss == math.inf)
        allowed -= prize if place.route == NOWHERE else place.loss
        if allowed < 0:
            return False
        if place.route != NOWHERE:
            serve(search, job, place)
    return True


@kernel
def _sort(search: Search, ruin: Ruin) -> None:
    """By a key drawn for this round; required and due jobs first."""
    problem, jobs, keys = search.problem, ruin.jobs.nodes, ruin.keys
    order, drawn = 0, uniform(search.rng)
    while drawn >= ruin.orders[order]:
        order += 1
    search.other_work += ruin.jobs.count
    for index in range(ruin.jobs.count):
        job = jobs[index]
        key = ruin.order_keys[order * problem.width + job] + ruin.noise * uniform(search.rng)
        key -= FIRST * (problem.priority[job] > 0)
        while index and keys[index - 1] > key:
            jobs[index], keys[index] = jobs[index - 1], keys[index - 1]
            index -= 1
        jobs[index], keys[index] = job, key
