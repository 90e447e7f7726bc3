"""One objective by integer programming: Dewilde's position model and Bruni's layered model."""

import heapq
import math
from functools import partial

import numpy as np

from motsrpp.errors import listed
from motsrpp.methods.engine.archive import PROFIT, WEIGHTS
from motsrpp.methods.engine.context import Crew
from motsrpp.methods.engine.scope import rules_beyond
from motsrpp.methods.exact.forest import BOUNDED, forest_floors
from motsrpp.methods.exact.highs import Programme, minimise
from motsrpp.methods.exact.network import Arcs, all_arcs, constraints, plan_along, serving, used_by
from motsrpp.methods.exact.proof import Proof, least_key
from motsrpp.model.instance import Instance

MOST_CUSTOMERS = 50
MOST_UNTIMED = 25  # customers; beyond, a proof can take hours
TEAM_RULES = ("a team", "a late start", "required jobs", "a cost limit", "a limit on jobs", "skills")
ROUTE_RULES = ("a shift", "a capacity")  # arcs do not tell a team's routes apart
ANY_COUNT = 0
# What is still to be done with a model.
RELAX, SOLVE, NOTHING = range(3)


def refusal(instance: Instance, *, teams: bool) -> str | None:
    """Why a model cannot take `instance`, if it cannot."""
    objective, *others = instance.objectives
    alone = len(instance.turns) == 1
    if not (alone or teams):
        return "does not handle a team"
    if others:
        return "takes one objective"
    if objective == "risk" and instance.gamma:
        return "takes risk only with a gamma of 0"
    beyond = rules_beyond(instance, TEAM_RULES + ROUTE_RULES * alone)
    if objective == "duration" and not alone:
        return "does not minimise a team's duration"
    if beyond:
        return f"does not handle {listed(beyond)}{'' if alone else ' for a team'}"
    return f"takes {MOST_CUSTOMERS} customers" if instance.size > MOST_CUSTOMERS else None


def by_positions(crew: Crew) -> Proof:
    """Dewilde: a model for each number of customers served."""
    counts = range(max(1, crew.problem.duties), crew.problem.max_jobs + 1)
    floors = _first_floors(crew)
    return _best_first(crew, [(floors[count - 1], RELAX, count) for count in counts])


def by_layers(crew: Crew) -> Proof:
    """Bruni: one model for any number of customers and routes."""
    return _best_first(crew, [(_first_floors(crew).min(), RELAX, ANY_COUNT)])


def _first_floors(crew: Crew) -> np.ndarray:
    (objective,) = crew.instance.objectives
    if objective in BOUNDED:
        return forest_floors(crew.instance, crew.problem, objective)
    return np.full(crew.instance.size, -crew.problem.profit.sum() if objective == "profit" else 0.0)


def _best_first(crew: Crew, models: list[tuple[float, int, int]]) -> Proof:
    """Work on the model with the lowest floor, until none is below the best plan."""
    (objective,) = crew.instance.objectives
    arcs = all_arcs(crew.problem, crew.workspace.plan.routes[0])
    heapq.heapify(models)
    while models and models[0][0] < least_key(crew.archive.found, objective):
        floor, step, count = models[0]
        if step == NOTHING or crew.halt.requested:
            return Proof(False, floor)
        proven = _work_on(crew, arcs if count == ANY_COUNT else serving(arcs, count), step == RELAX)
        heapq.heapreplace(models, (max(floor, proven), step + 1, count))
    return Proof(True)


def _work_on(crew: Crew, arcs: Arcs, relaxed: bool) -> float:
    """Add the best plan along `arcs` to the archive. No plan along them is below the value returned."""
    (objective,) = crew.instance.objectives
    best = least_key(crew.archive.found, objective)
    arcs = _affordable(crew, arcs, best)
    if not len(arcs.level):
        return math.inf
    plan = crew.workspace.plan
    rows = constraints(arcs, crew.problem, plan.routes[0], plan.size)
    programme = Programme(arcs.figures @ WEIGHTS[objective], rows, best, _start(crew, arcs))
    seconds = math.inf if crew.seconds is None else max(0.0, crew.seconds - crew.elapsed())
    solve = partial(minimise, relaxed=relaxed, seconds=seconds, stopped=lambda: crew.halt.requested)
    (outcome,) = crew.run([lambda _: solve(programme)])  # on a thread, so that signals are heard
    if outcome.chosen is None:
        return outcome.floor
    found = crew.workspace.measure([plan_along(arcs.subset(outcome.chosen))])
    crew.archive.add([found])
    # Within its tolerance, HiGHS may choose a plan that passes a limit. That proves nothing but the floor.
    return min(best, least_key(found, objective)) if outcome.finished and found.plans else outcome.floor


def _affordable(crew: Crew, arcs: Arcs, best: float) -> Arcs:
    """Less the arcs that alone are worse than `best`: a closed road's huge time would drown the rest."""
    weights = WEIGHTS[crew.instance.objectives[0]]
    burden = arcs.figures @ np.maximum(weights, 0)
    return arcs.subset(burden + weights[PROFIT] * crew.problem.profit.sum() <= best)


def _start(crew: Crew, arcs: Arcs) -> np.ndarray | None:
    """The best plan so far, if it runs along `arcs`."""
    for plan in crew.archive.found.plans:
        if (used := used_by(arcs, plan)).sum() == np.count_nonzero(plan):
            return used
    return None
