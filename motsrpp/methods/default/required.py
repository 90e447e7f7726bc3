"""Fitting the required customers into a feasible plan, or saying why that failed."""

import math
from dataclasses import replace

import numpy as np

from motsrpp.errors import NoPlanError, listed
from motsrpp.methods.default import extremes
from motsrpp.methods.default.annealing import Annealing
from motsrpp.methods.engine.budget import Allowance
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.methods.engine.plans import EMPTY_PLAN, Flat
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.travel import Travel

ATTEMPTS = 5
WORK_PER_STOP = 5_000  # in the first attempt; each later one gets four times the one before
TEMPERATURES = (0.3, 0.02)
MOST_WORK = 100_000_000
MOST_NODES_FOR_PROOF = 600


def plan_for_required(context: SolverContext, tour: Flat) -> Flat:
    """A feasible plan that serves every required customer; in the order of `tour`, if that fits."""
    instance = context.instance
    required = tour[context.problem.required[tour] > 0]
    if context.workspace.load(required):
        return required
    if context.inherited.plans:
        return min(context.inherited.plans, key=len)
    _refuse_if_overloaded(instance)
    if is_enumerable(instance):
        add_all_plans(context)
        if context.archive.found.plans:
            return context.archive.found.plans[0]
        _refuse_if_impossible(instance)
        raise _proven(instance, instance.required_nodes, "no order of visits keeps the rules")
    return _searched(context, required)


def _searched(context: SolverContext, start: Flat) -> Flat:
    problem, workspace = context.problem, context.workspace
    add_neighbours(problem, context.instance)
    # A plan under search may pass a limit, but never a window or a technician's skills.
    plan = EMPTY_PLAN if problem.has_windows or problem.has_restrictions or workspace.plan.size > 1 else start
    # The cost evaluator is the least travel and time together; one route through them all gives its scale.
    workspace.load(start)
    example = workspace.current()[1]
    scale = example._replace(cost=example.cost + workspace.plan.routes[0].clock[len(start) + 1])
    evaluator = {**extremes.least(context, "cost", scale), "busy_weight": 1.0, "fixed": True}
    for attempt in range(ATTEMPTS):
        allowance = Allowance(min(WORK_PER_STOP * len(start) * 4**attempt, MOST_WORK))
        known, seed = context.archive.known, context.new_seed()
        (outcome,) = context.run(
            [Annealing(plan, evaluator, TEMPERATURES, allowance, known, seed, objective="cost", patient=True)]
        )
        if outcome.value < math.inf:
            return outcome.plan
        if attempt == 0:
            _refuse_if_impossible(context.instance)
        plan = outcome.plan
    left_out = np.setdiff1d(start, plan)
    raise NoPlanError(
        f"{context.instance.name}: no plan was found for the required jobs "
        f"{listed(context.instance.ids_of(left_out if len(left_out) else np.sort(start)))}"
        f"{' beside the other required ones' if len(left_out) else ' together'} (not proven impossible); "
        "relax a limit or a window, or make a job optional"
    )


def _refuse_if_overloaded(instance: Instance) -> None:
    """Raise if the required jobs need more of something than the whole team has."""
    sites, team = [instance.nodes[node] for node in instance.required_nodes], len(instance.vehicle_types)
    hours = sum(math.inf if vehicle.shift is None else vehicle.shift for vehicle in instance.vehicle_types)
    capacity = math.inf if instance.capacity is None else team * instance.capacity
    for needed, had, why in (
        (sum(site.service for site in sites), hours, "their service alone takes longer than the shift"),
        (sum(site.demand for site in sites), capacity, "their demand is above the capacity"),
        (len(sites), team * (instance.max_jobs or math.inf), "they are more than the limit on jobs"),
    ):
        if needed > padded(had):
            raise _proven(instance, instance.required_nodes, why)


def _refuse_if_impossible(instance: Instance) -> None:
    """Raise if even an easier problem has no solution."""
    required = instance.required_nodes
    if len(instance.nodes) > MOST_NODES_FOR_PROOF:
        return
    easier = _with_shortest_paths(instance)
    if alone := [node for node in required if not _fits_alone(easier, node)]:
        raise _proven(instance, tuple(alone), "each breaks a rule even alone")
    if is_enumerable(instance, len(required)) and not _fits(easier, required):
        culprits = required
        for node in required:
            fewer = tuple(other for other in culprits if other != node)
            culprits = culprits if _fits(easier, fewer) else fewer
        raise _proven(instance, culprits, "no order of visits keeps the rules")


def _with_shortest_paths(instance: Instance) -> Instance:
    """Rounded or measured travel can be shorter by way of a third place; afterwards it cannot."""
    nodes = np.arange(len(instance.nodes))
    distances, durations = (
        instance.distance(nodes[:, None], nodes),
        instance.travel_time(nodes[:, None], nodes),
    )
    for table in (distances, durations):
        for via in nodes:
            np.minimum(table, table[:, via, None] + table[via], out=table)
    travel = Travel("matrix", distances=distances, durations=durations)
    return replace(instance, travel=travel, set_aside=(), objectives=("cost",), gamma=None)


def _fits_alone(instance: Instance, customer: int) -> bool:
    one_of_each = {vehicle: index for index, vehicle in enumerate(instance.vehicle_types)}.values()
    broken = (evaluate(instance, [[customer]], [index]).violations for index in one_of_each)
    return any(all(violation.rule == "required" for violation in found) for found in broken)


def _fits(instance: Instance, customers: tuple[int, ...]) -> bool:
    others = {node: None for node in range(1, instance.size + 1) if node not in customers}
    with SolverContext(instance.without(others), threads=1) as context:
        add_all_plans(context)
        return bool(context.archive.found.plans)


def _proven(instance: Instance, nodes: tuple[int, ...], why: str) -> NoPlanError:
    names = listed(instance.nodes[node].id for node in nodes)
    return NoPlanError(
        f"{instance.name}: the required jobs {names} cannot be fitted (proven: {why}); "
        "relax a limit or a window, or make a job optional"
    )
