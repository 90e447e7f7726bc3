"""The default method: iterated variable neighbourhood descent over the whole front."""

import math
from functools import partial

import numpy as np

from motsrpp.kernels.anneal import anneal
from motsrpp.kernels.exact.enumeration import enumerate_plans
from motsrpp.kernels.nearest import find_nearest
from motsrpp.kernels.routes.plan import Figures
from motsrpp.methods.default import extremes
from motsrpp.methods.default.construct import add_greedy_plans, greedy_tour
from motsrpp.methods.default.construct import load_kernels as load_construction
from motsrpp.methods.default.subproblems import improve_front
from motsrpp.methods.default.successive_halving import successive_halving
from motsrpp.methods.engine.archive import PROFIT, VEHICLES
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.methods.engine.plans import Flat, within_fleet
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front

# The default work is so much for each customer, and so much for each pair, within a range of sizes.
CUSTOMER_WORK, PAIR_WORK = 200_000, 900
FEWEST_COUNTED, MOST_COUNTED = 100, 1000
QUICKLY_CONSTRUCTED = 3000  # customers
# Shares of the budget.
ROUGH_FRONT, MOST_PROFIT, FULL_PLAN = 0.15, 0.25, 0.12
ONE_ROUTE_FEWER, SHRINKING_FLEET, SMALLEST_FLEET, OTHER_CORNER = 0.1, 0.45, 0.33, 0.05


def load_kernels() -> None:
    """Have the kernels ready."""
    for kernel in (anneal, enumerate_plans, find_nearest):
        kernel.load()
    load_construction()


def search(
    source: Instance | Front,
    *,
    effort: float = 1.0,
    seconds: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_solutions: int | None = None,
    label: str = "vnd",
    control: Control | None = None,
) -> Front:
    """A front at least as good as the source's, for any objectives and rules.

    `effort` scales a fixed amount of work, so that `seed` alone decides the result, whatever the
    number of `threads`. `seconds` searches for that long instead. A tiny instance gets its exact
    front. Raises NoPlanError if there is no plan to start from.
    """
    check_number("effort", effort, extremes.TINY)
    load_kernels()
    with SolverContext(
        source, seed=seed, threads=threads, seconds=seconds, most=max_solutions, control=control
    ) as context:
        instance = context.instance
        # The source may be one picked plan, and the search does best with a start at every size.
        if not context.inherited.plans or (
            instance.size <= QUICKLY_CONSTRUCTED and not context.problem.required_count
        ):
            add_greedy_plans(context)
        if is_enumerable(instance):
            add_all_plans(context)
        elif not context.halt.requested:
            add_neighbours(context.problem, instance)
            _pursue_objectives(context, Budget(context, effort * _default_work(instance.size)))
        return context.front(label, {"command": "tsrpp-vnd", "method": "search", "seed": seed})


def _default_work(size: int) -> float:
    counted = min(max(size, FEWEST_COUNTED), MOST_COUNTED)
    return CUSTOMER_WORK * counted + PAIR_WORK * math.comb(counted, 2)


def _pursue_objectives(context: SolverContext, budget: Budget) -> None:
    objective, *others = context.instance.objectives
    if others or objective == "vehicles":
        _pursue_front(context, budget)
    elif objective == "profit":
        _pursue_profit(context, budget, 1.0)
    else:
        plan, figures = _richest(context)
        successive_halving(
            context, budget, objective, partial(extremes.least, context, objective, figures), [plan], 1.0
        )


def _pursue_front(context: SolverContext, budget: Budget) -> None:
    """A rough front; then its richest end, which takes long runs; then the whole again."""
    improve_front(context, budget, ROUGH_FRONT)
    objectives, problem = context.instance.objectives, context.problem
    if _richest(context)[1].profit < problem.profit.sum() * (1 - 1e-9):
        if "profit" in objectives:
            _pursue_profit(context, budget, budget.spent + MOST_PROFIT)
    elif "vehicles" in objectives:
        _pursue_fleet(context, budget)
    else:
        for objective in (name for name in objectives if name in ("cost", "latency", "risk")):
            _pursue_full_plan(context, budget, objective, len(context.instance.vehicle_types), FULL_PLAN)
    improve_front(context, budget, 1.0)


def _pursue_profit(context: SolverContext, budget: Budget, until: float) -> None:
    plan, figures = _richest(context)
    starts = [plan] * 3
    # Cutting a whole tour down sees far clusters that growing one may never reach.
    problem = context.problem
    if problem.dense and not (
        problem.has_windows or problem.has_restrictions or len(context.instance.vehicle_types) > 1
    ):
        starts.append(greedy_tour(context))
    successive_halving(
        context, budget, "profit", partial(extremes.most_profit, context, figures), starts, until
    )


def _pursue_fleet(context: SolverContext, budget: Budget) -> None:
    """Serve everyone with ever fewer routes, at the least cost with the fewest; then the other corners."""
    needed = max(1, math.ceil(context.problem.demand.sum() / max(context.problem.capacity, extremes.TINY)))
    fleet = int(_richest(context)[1].vehicles)
    while needed < fleet == _richest(context)[1].vehicles and budget.spent < SHRINKING_FLEET:
        fleet -= 1
        _pursue_full_plan(context, budget, "cost", fleet, ONE_ROUTE_FEWER)
    fewest = int(_richest(context)[1].vehicles)
    _pursue_full_plan(context, budget, "cost", fewest, SMALLEST_FLEET)
    team = len(context.instance.vehicle_types)
    for objective, fleet in (("duration", fewest), ("cost", team), ("duration", team)):
        if objective in context.instance.objectives:
            _pursue_full_plan(context, budget, objective, fleet, OTHER_CORNER)


def _pursue_full_plan(
    context: SolverContext, budget: Budget, objective: str, fleet: int, share: float
) -> None:
    plan, figures = _richest(context, objective)
    evaluator = {**extremes.least(context, objective, figures), "fixed": True, "fleet": fleet}
    successive_halving(
        context, budget, objective, lambda: evaluator, [within_fleet(plan, fleet)], budget.spent + share
    )


def _richest(context: SolverContext, least: str = "cost") -> tuple[Flat, Figures]:
    """The plan with the most profit; then the fewest routes, if they count; then the `least` of a figure."""
    found = context.archive.found
    vehicles = found.figures[:, VEHICLES] * ("vehicles" in context.instance.objectives)
    best = int(
        np.lexsort((found.figures[:, Figures._fields.index(least)], vehicles, -found.figures[:, PROFIT]))[0]
    )
    return found.plans[best], Figures(*found.figures[best])
