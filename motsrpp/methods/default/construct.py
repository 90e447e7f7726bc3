"""Algorithm 2 of Morante-González et al. (2023): a front from the beginnings of greedy routes."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from motsrpp.analysis.replanning.places import check_measured
from motsrpp.errors import InputError, NoPlanError
from motsrpp.kernels.operators.greedy import Greedy, extend_greedily
from motsrpp.kernels.operators.placement import place_all
from motsrpp.kernels.profit_tree import new_tree
from motsrpp.kernels.routes.plan import SEPARATOR, exchange_flat
from motsrpp.kernels.ruin_and_recreate import ruin_and_recreate
from motsrpp.methods.default.required import skeleton_plan
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.encoding import places_in_space
from motsrpp.methods.engine.plans import EMPTY_PLAN, Flat
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front, instance_of

CANDIDATES_PER_SLICE = 5_000_000  # Ctrl-C is seen between slices


def load_kernels() -> None:
    """Have the kernels ready."""
    extend_greedily.load()
    exchange_flat.load()


def construct(
    source: Instance | Front,
    *,
    alpha: float | None = 0.0,
    repeats: int = 1,
    effort: float = 1.0,
    seconds: float | None = None,
    seed: int = 0,
    max_solutions: int | None = None,
    label: str = "construct",
) -> Front:
    """A first front, merged with the source's. O(n²) for each repeat; about O(n log n) if it is greedy.

    `alpha` runs from 0, greedy, to 1, random; None draws it for each repeat. Raises NoPlanError if
    the required customers, or any customer at all, cannot be fitted. `effort` or `seconds` says how
    long a plan for the required ones is sought.
    """
    if not 0 <= (alpha or 0) <= 1 or repeats < 1:
        raise InputError("give an alpha from 0 to 1, and at least one repeat")
    check_number("effort", effort, 1e-9)
    stage = {"command": "tsrpp-construct", "method": "greedy", "seed": seed}
    stage |= {"alpha": "random" if alpha is None else alpha, "repeats": repeats}
    if not instance_of(source).size:
        return idle_front(source, label, stage)
    load_kernels()
    load_ruins(instance_of(source))
    with SolverContext(source, seed=seed, seconds=seconds, most=max_solutions) as context:
        add_greedy_plans(context, alpha, repeats, effort, persistent=True)
        return context.front(label, stage)


def load_ruins(instance: Instance, wanted: bool = False) -> None:
    """Have the kernels of ruin and recreate ready. An instance that does not need them need not wait."""
    if wanted or instance.priorities.any() or instance.issued_nodes:
        ruin_and_recreate.load()
        place_all.load()


def idle_front(source: Instance | Front, label: str, stage: dict[str, Any]) -> Front:
    """The front of a best-effort instance that has no job left."""
    instance, stages = instance_of(source), source.stages if isinstance(source, Front) else ()
    check_measured(instance)
    return Front(instance, (evaluate(instance, []).solution,), label, (*stages, stage | {"seconds": 0}))


def add_greedy_plans(
    context: SolverContext,
    alpha: float | None = 0.0,
    repeats: int = 1,
    effort: float = 1.0,
    persistent: bool = False,
) -> None:
    """Add to the archive every beginning of each greedy plan, followed by the required customers left."""
    problem = context.problem
    skeleton = None
    if _has_rules(context):
        is_bound = problem.priority_count or problem.issued_count
        skeleton = (
            skeleton_plan(context, greedy_tour(context), effort, persistent) if is_bound else EMPTY_PLAN
        )
    for _ in range(1 if alpha == 0 else repeats):
        greedy = _choose_all(context, context.random.random() if alpha is None else alpha, skeleton)
        order = greedy.customers[: greedy.chosen]
        required = order[problem.priority[order] > 0] if skeleton is None else skeleton
        context.archive.add([context.workspace.measure(_beginnings(context, greedy, required))])
    if not context.archive.found.plans and is_enumerable(context.instance):
        add_all_plans(context)  # a detour by another job can be shorter than the direct leg
    if not context.archive.found.plans and not context.instance.best_effort:
        raise NoPlanError(
            f"{context.instance.name}: no job fits the rules, even alone; relax a limit or a window"
        )


def greedy_tour(context: SolverContext) -> Flat:
    """One route through all customers, whatever the rules."""
    return _choose_all(context, 0, None).customers.astype(np.int32)


def _has_rules(context: SolverContext) -> bool:
    problem, plan = context.problem, context.workspace.plan
    limited = min(problem.max_cost, plan.routes[0].vehicle.shift) < math.inf
    return limited or plan.size > 1 or problem.has_windows or problem.has_capacity or problem.has_restrictions


def _choose_all(context: SolverContext, alpha: float, skeleton: Flat | None) -> Greedy:
    """With a `skeleton` of required customers, choose only those that keep it feasible behind them."""
    workspace, size, team = context.workspace, context.problem.size, context.workspace.plan.size
    workspace.begin(EMPTY_PLAN if skeleton is None else skeleton, context.archive.known, context.new_seed())
    greedy = Greedy(alpha=alpha, has_rules=skeleton is not None, customers=np.arange(1, size + 1))
    greedy.assign(
        chooser=np.zeros(size), ratio=np.zeros(size), placed=np.zeros(team), finished=np.zeros(team)
    )
    greedy.assign(index_of=np.arange(-1, size), has_tree=alpha == 0 and not context.problem.dense)
    if greedy.has_tree:
        greedy.tree = new_tree(context.problem, places_in_space(context.problem))
    while not extend_greedily(workspace.search, greedy, 1 + CANDIDATES_PER_SLICE // size):
        pass
    return greedy


def _beginnings(context: SolverContext, greedy: Greedy, required: np.ndarray) -> Iterator[Flat]:
    """The plan after each step, or after evenly spread steps if there are more than can be kept."""
    chosen, team = greedy.chosen, len(greedy.placed)
    step_of = np.zeros(context.problem.size + 1, dtype=np.int64)
    step_of[greedy.customers[:chosen]] = np.arange(chosen)
    waiting = required != SEPARATOR
    # Every stop that any beginning has, in plan order, with the steps from which and until which it is there.
    nodes = np.concatenate([greedy.customers[:chosen], required[waiting], np.full(team - 1, SEPARATOR)])
    routes = np.concatenate([greedy.chooser[:chosen], np.cumsum(~waiting)[waiting], np.arange(team - 1)])
    since = np.concatenate([np.arange(chosen) + 1, np.zeros(len(nodes) - chosen)])
    until = np.concatenate([np.full(chosen, chosen), step_of[required[waiting]], np.full(team - 1, chosen)])
    order = np.argsort(routes, kind="stable")
    nodes, since, until = nodes[order].astype(np.int32), since[order], until[order]
    steps = np.arange(chosen + 1)
    if context.problem.priority_count == context.problem.size:
        steps = steps[[0, -1]]
    elif chosen > (most := max(context.archive.most, 100)):
        steps = np.linspace(1, chosen, most).astype(int)
    return (nodes[(since <= step) & (step <= until)] for step in steps)
