"""Fitting the required and due jobs into a feasible plan: the skeleton that a construction builds on."""

from dataclasses import replace

import numpy as np

from motsrpp.methods.default.annealing import Annealing, Outcome
from motsrpp.methods.default.filling import filled
from motsrpp.methods.default.infeasibility import NO_ORDER, find_proof, not_found, proven
from motsrpp.methods.default.issued import issued_plan
from motsrpp.methods.default.ruins import Ruins
from motsrpp.methods.engine.budget import Allowance, Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.methods.engine.plans import EMPTY_PLAN, Flat, routes_in
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Solution

FIRST_WORK = 5_000  # for each job, in the first attempt
REQUIRED_WORK = 600_000_000  # at most, while there is no plan at all
FURTHER_WORK = 100_000  # for each job, where a plan may miss some
RUNS, RUN_SHARES = 2, (0.02, 0.06, 0.12, 0.2, 0.3, 0.3)


def skeleton_plan(context: SolverContext, tour: Flat, effort: float, persistent: bool) -> Flat:
    """A plan of the required and due jobs, and of those issued; in the order of `tour`, if that fits.

    It is in the archive, unless it is empty. Raises NoPlanError if a job that must be served is not.
    Jobs that a plan may miss are sought at length only if it is to be `persistent`.
    """
    instance, problem = context.instance, context.problem
    start = issued_plan(context) if problem.issued_count else tour[problem.priority[tour] > 0]
    if context.workspace.load(start):
        context.archive.add([context.workspace.measure([start])])
        if serves_all(context):
            return start
    if context.inherited.plans and not problem.issued_count:
        return min(context.archive.found.plans, key=len)
    if is_enumerable(instance):
        add_all_plans(context)
        if context.archive.found.plans:
            return context.archive.found.plans[0]
    return _searched(context, start if problem.issued_count else EMPTY_PLAN, effort, persistent)


def serves_all(context: SolverContext) -> bool:
    """Whether the archive's plans serve every required and due job."""
    return context.archive.known.priority == context.problem.priority.sum()


def seek_priority(context: SolverContext, budget: Budget, ruins: Ruins, start: Flat, share: float) -> Flat:
    """The plan with the most required and due jobs that `share` of the budget finds, in ever longer runs."""
    best = _attempt(context, ruins, start, Allowance(0))
    for part in RUN_SHARES:
        if best.priority >= ruins.sought or context.halt.requested:
            break
        outcomes = context.run(
            _task(context, ruins, best.plan, budget.split(part * share, RUNS)) for _ in range(RUNS)
        )
        context.archive.add(outcome.found for outcome in outcomes)
        budget.spend(sum(outcome.work for outcome in outcomes))
        best = min(best, *outcomes, key=lambda outcome: outcome.rank)
    return best.plan


def _searched(context: SolverContext, start: Flat, effort: float, persistent: bool) -> Flat:
    instance, problem = context.instance, context.problem
    add_neighbours(problem, instance)
    ruins = Ruins(context)
    jobs = np.flatnonzero(problem.priority)
    start = filled(context, start, jobs[np.lexsort((problem.closes[jobs], -problem.priority[jobs]))])
    first = _attempt(context, ruins, start, Allowance(min(FIRST_WORK * len(jobs), 20_000_000)))
    plan = first.plan
    if first.priority < problem.least_priority:
        if proof := find_proof(instance) or (is_enumerable(instance) and (instance.required_nodes, NO_ORDER)):
            raise proven(instance, _as_solution(context, plan), *proof)
        ruins.sought = problem.least_priority
        plan = seek_priority(context, Budget(context, effort * REQUIRED_WORK), ruins, plan, 1.0)
        if not context.archive.found.plans:
            raise not_found(instance, _as_solution(context, plan))
    elif persistent and not problem.issued_count:  # that would upset more visits than the search needs to
        plan = seek_priority(context, Budget(context, effort * FURTHER_WORK * len(jobs)), ruins, plan, 1.0)
    return plan


def _task(context: SolverContext, ruins: Ruins, start: Flat, allowance: Allowance) -> Annealing:
    pursuit = ruins.seeking()
    first, _, last = pursuit.temperatures
    return pursuit.task(start, (first, last), allowance, context.archive.known, context.new_seed())


def _attempt(context: SolverContext, ruins: Ruins, start: Flat, allowance: Allowance) -> Outcome:
    (outcome,) = context.run([replace(_task(context, ruins, start, allowance), patient=True)])
    context.archive.add([outcome.found])
    return outcome


def _as_solution(context: SolverContext, plan: Flat) -> Solution:
    routes = {who: route for who, route in enumerate(routes_in(plan)) if len(route)}
    if not routes:
        return Solution((), 0, 0, 0, 0, 0, 0, ())
    return evaluate(context.instance, list(routes.values()), list(routes)).solution
