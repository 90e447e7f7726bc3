"""One objective by integer programming: Dewilde's position model and Bruni's layered model."""

import heapq
import math
from functools import partial

import numpy as np

from motsrpp.methods.engine import scope
from motsrpp.methods.engine.archive import PROFIT, WEIGHTS
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.exact.forest import BOUNDED, forest_floors
from motsrpp.methods.exact.highs import Programme, minimise
from motsrpp.methods.exact.network import Arcs, all_arcs, constraints, plan_along, serving, used_by
from motsrpp.methods.exact.proof import Proof, least_key
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance

MOST_CUSTOMERS = 50
MOST_UNTIMED = 25  # customers; beyond, a proof can take hours
TEAM_FEATURES = frozenset(
    {
        Feature.TEAM,
        Feature.LATE_START,
        Feature.REQUIRED,
        Feature.COST_LIMIT,
        Feature.JOB_LIMIT,
        Feature.SKILLS,
    }
)
ROUTE_FEATURES = TEAM_FEATURES | {Feature.SHIFT, Feature.CAPACITY}  # arcs do not tell a team's routes apart
ANY_COUNT = 0
# What is still to be done with a model.
RELAX, SOLVE, NOTHING = range(3)


def refusal(instance: Instance, *, teams: bool) -> str | None:
    """Why a model cannot take `instance`, if it cannot."""
    objective, *others = instance.objectives
    alone = len(instance.vehicle_types) == 1
    if not (alone or teams):
        return "does not handle a team"
    if others:
        return "takes one objective"
    if objective == "risk" and instance.gamma:
        return "takes risk only with a gamma of 0"
    beyond = scope.refusal(instance, ROUTE_FEATURES if alone else TEAM_FEATURES)
    if objective == "duration" and not alone:
        return "does not minimise a team's duration"
    if beyond:
        return beyond if alone else f"{beyond} for a team"
    return f"takes {MOST_CUSTOMERS} customers" if instance.size > MOST_CUSTOMERS else None


def by_positions(context: SolverContext) -> Proof:
    """Dewilde: a model for each number of customers served."""
    counts = range(max(1, context.problem.priority_count), context.fleet[0].max_jobs + 1)
    floors = _first_floors(context)
    return _best_first(context, [(floors[count - 1], RELAX, count) for count in counts])


def by_layers(context: SolverContext) -> Proof:
    """Bruni: one model for any number of customers and routes."""
    return _best_first(context, [(_first_floors(context).min(), RELAX, ANY_COUNT)])


def _first_floors(context: SolverContext) -> np.ndarray:
    (objective,) = context.instance.objectives
    if objective in BOUNDED:
        return forest_floors(context.instance, context.problem, objective)
    return np.full(context.instance.size, -context.problem.profit.sum() if objective == "profit" else 0.0)


def _best_first(context: SolverContext, models: list[tuple[float, int, int]]) -> Proof:
    """Work on the model with the lowest floor, until none is below the best plan."""
    (objective,) = context.instance.objectives
    arcs = all_arcs(context.problem, context.workspace.plan.routes[0])
    heapq.heapify(models)
    while models and models[0][0] < least_key(context.archive.found, objective):
        floor, step, count = models[0]
        if step == NOTHING or context.halt.requested:
            return Proof(False, floor)
        proven = _work_on(context, arcs if count == ANY_COUNT else serving(arcs, count), step == RELAX)
        heapq.heapreplace(models, (max(floor, proven), step + 1, count))
    return Proof(True)


def _work_on(context: SolverContext, arcs: Arcs, relaxed: bool) -> float:
    """Add the best plan along `arcs` to the archive. No plan along them is below the value returned."""
    (objective,) = context.instance.objectives
    best = least_key(context.archive.found, objective)
    arcs = _affordable(context, arcs, best)
    if not len(arcs.level):
        return math.inf
    plan = context.workspace.plan
    rows = constraints(arcs, context.problem, plan.routes[0], plan.size)
    programme = Programme(arcs.figures @ WEIGHTS[objective], rows, best, _start(context, arcs))
    seconds = math.inf if context.seconds is None else max(0.0, context.seconds - context.elapsed())
    solve = partial(minimise, relaxed=relaxed, seconds=seconds, stopped=lambda: context.halt.requested)
    (outcome,) = context.run([lambda _: solve(programme)])  # on a thread, so that signals are heard
    if outcome.chosen is None:
        return outcome.floor
    found = context.workspace.measure([plan_along(arcs.subset(outcome.chosen))])
    context.archive.add([found])
    # Within its tolerance, HiGHS may choose a plan that passes a limit. That proves nothing but the floor.
    return min(best, least_key(found, objective)) if outcome.finished and found.plans else outcome.floor


def _affordable(context: SolverContext, arcs: Arcs, best: float) -> Arcs:
    """Less the arcs that alone are worse than `best`: a closed road's huge time would drown the rest."""
    weights = WEIGHTS[context.instance.objectives[0]]
    loss = arcs.figures @ np.maximum(weights, 0)
    return arcs.subset(loss + weights[PROFIT] * context.problem.profit.sum() <= best)


def _start(context: SolverContext, arcs: Arcs) -> np.ndarray | None:
    """The best plan so far, if it runs along `arcs`."""
    for plan in context.archive.found.plans:
        if (used := used_by(arcs, plan)).sum() == np.count_nonzero(plan):
            return used
    return None
