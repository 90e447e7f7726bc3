"""The default method: annealing runs for the ends of a front, and for its whole."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from motsrpp.kernels.anneal import anneal
from motsrpp.kernels.exact.enumeration import enumerate_plans
from motsrpp.kernels.nearest import find_nearest
from motsrpp.kernels.operators.placement import place_all
from motsrpp.kernels.routes.plan import Figures
from motsrpp.kernels.scoring.cost_evaluator import copy_of
from motsrpp.methods.default import extremes
from motsrpp.methods.default.construct import add_greedy_plans, greedy_tour, idle_front, load_ruins
from motsrpp.methods.default.construct import load_kernels as load_construction
from motsrpp.methods.default.filling import fill_richest
from motsrpp.methods.default.required import seek_priority, serves_all
from motsrpp.methods.default.ruins import Ruins, suits_ruins
from motsrpp.methods.default.subproblems import improve_front
from motsrpp.methods.default.successive_halving import Pursuit, successive_halving
from motsrpp.methods.engine.archive import CHANGES, PROFIT, VEHICLES
from motsrpp.methods.engine.budget import Budget
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import MOST_TABULATED
from motsrpp.methods.engine.neighbours import add_neighbours
from motsrpp.methods.engine.plans import Flat, within_fleet
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front, instance_of

# The default work is so much for each customer, and so much for each pair, within a range of sizes.
CUSTOMER_WORK, PAIR_WORK = 200_000, 900
FEWEST_COUNTED, MOST_COUNTED = 100, 1000
QUICKLY_CONSTRUCTED = 3000  # customers
# Shares of the budget.
ROUGH_FRONT, MOST_PROFIT, FULL_PLAN = 0.15, 0.25, 0.09
MORE_PRIORITY, CALM_PLANS = 0.2, 0.5
CHANGE_WORTHS = (1, 0.25, 2, 30)  # in mean jobs; the last run starts from the calmest plan of the others
ONE_ROUTE_FEWER, SHRINKING_FLEET, SMALLEST_FLEET, OTHER_CORNER = 0.1, 0.45, 0.33, 0.05


def load_kernels() -> None:
    """Have the kernels ready that every instance needs."""
    anneal.load()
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
    instance, stage = instance_of(source), {"command": "tsrpp-vnd", "method": "search", "seed": seed}
    if not instance.size:
        return idle_front(source, label, stage)
    load_kernels()
    load_ruins(instance, suits_ruins(instance))
    seeks_profit = "profit" in instance.objectives and bool(instance.features)
    for kernel, needed in (
        (place_all, seeks_profit),
        (enumerate_plans, is_enumerable(instance)),
        (find_nearest, instance.size >= MOST_TABULATED),
    ):
        if needed:
            kernel.load()
    with SolverContext(
        source, seed=seed, threads=threads, seconds=seconds, most=max_solutions, control=control
    ) as context:
        # The source may be one picked plan, and the search does best with a start at every size.
        if not context.inherited.plans or (
            instance.size <= QUICKLY_CONSTRUCTED and not instance.required_nodes
        ):
            add_greedy_plans(context, effort=effort)
        if is_enumerable(instance):
            add_all_plans(context)
        elif context.archive.found.plans and not context.halt.requested:
            add_neighbours(context.problem, instance)
            _Strategy(context, Budget(context, effort * _default_work(instance.size))).pursue_objectives()
        if seeks_profit and not context.control.stopped:
            fill_richest(context)
        return context.front(label, stage)


def _default_work(size: int) -> float:
    counted = min(max(size, FEWEST_COUNTED), MOST_COUNTED)
    return CUSTOMER_WORK * counted + PAIR_WORK * math.comb(counted, 2)


class _Strategy:
    """How the budget is shared among the ends of a front and its whole."""

    def __init__(self, context: SolverContext, budget: Budget) -> None:
        self.context, self.budget, self.objectives = context, budget, context.instance.objectives
        self.ruins = Ruins(context) if suits_ruins(context.instance) or not serves_all(context) else None

    def pursue_objectives(self) -> None:
        context, (objective, *others) = self.context, self.objectives
        if self.ruins and not serves_all(context):
            seek_priority(context, self.budget, self.ruins, _richest(context, "changes")[0], MORE_PRIORITY)
        if others or objective == "vehicles":
            self._pursue_front()
        elif objective == "profit":
            self._pursue_profit(1.0)
        elif objective == "changes":
            self._pursue_calm(CHANGE_WORTHS[-2:], 1.0)
        else:
            self._pursue_least(objective, 1.0)

    def _pursue_front(self) -> None:
        """A rough front; then its richest end, which takes long runs; then the whole again."""
        context, budget, objectives = self.context, self.budget, self.objectives
        if "changes" in objectives:
            self._pursue_calm(CHANGE_WORTHS, CALM_PLANS)
        improve_front(context, budget, budget.spent + ROUGH_FRONT)
        if "net" in objectives:
            self._pursue_least("net", budget.spent + MOST_PROFIT)
        elif _richest(context)[1].profit < context.problem.profit.sum() * (1 - 1e-9):
            if "profit" in objectives:
                self._pursue_profit(budget.spent + MOST_PROFIT)
        elif "vehicles" in objectives:
            self._pursue_fleet()
        else:
            for objective in (name for name in objectives if name in ("cost", "latency", "risk")):
                self._pursue_full_plan(objective, len(context.fleet), FULL_PLAN)
        improve_front(context, budget, 1.0)

    def _halve(self, pursuit: Pursuit, starts: list[Flat], until: float) -> None:
        successive_halving(self.context, self.budget, pursuit, starts, until)

    def _pursue_least(self, objective: str, until: float) -> None:
        plan, figures = _richest(self.context)
        pursuit = Pursuit(objective, partial(extremes.least, self.context, objective, figures))
        if self.ruins and objective in ("cost", "net"):
            pursuit = self.ruins.pursuit(objective)
        self._halve(pursuit, [plan], until)

    def _pursue_profit(self, until: float) -> None:
        context, problem = self.context, self.context.problem
        plan, figures = _richest(context)
        if self.ruins:
            self._halve(self.ruins.pursuit("profit"), [plan], until)
            return
        starts = [plan] * 3
        # Cutting a whole tour down sees far clusters that growing one may never reach.
        if problem.dense and not (problem.has_windows or problem.has_restrictions or len(context.fleet) > 1):
            starts.append(greedy_tour(context))
        self._halve(Pursuit("profit", partial(extremes.most_profit, context, figures)), starts, until)

    def _pursue_calm(self, worths: Sequence[float], share: float) -> None:
        """The richest plan at each of some prices for a change."""
        context = self.context
        for worth in worths:
            if self.ruins:
                figures = context.archive.found.figures
                start = int((worth * self.ruins.job * figures[:, CHANGES] - figures[:, PROFIT]).argmin())
                pursuit = self.ruins.pursuit("changes", change_worth=worth)
                self._halve(
                    pursuit, [context.archive.found.plans[start]], self.budget.spent + share / len(worths)
                )

    def _pursue_fleet(self) -> None:
        """Serve everyone with ever fewer routes, at the least cost with the fewest; then other corners."""
        context, team = self.context, len(self.context.fleet)
        capacity = max(extremes.TINY, *(vehicle.capacity for vehicle in context.fleet))
        needed = max(1, math.ceil(context.problem.demand.sum() / capacity))
        fleet = int(_richest(context)[1].vehicles)
        while needed < fleet == _richest(context)[1].vehicles and self.budget.spent < SHRINKING_FLEET:
            fleet -= 1
            self._pursue_full_plan("cost", fleet, ONE_ROUTE_FEWER)
        fewest = int(_richest(context)[1].vehicles)
        self._pursue_full_plan("cost", fewest, SMALLEST_FLEET)
        for objective, fleet in (("duration", fewest), ("cost", team), ("duration", team)):
            if objective in self.objectives:
                self._pursue_full_plan(objective, fleet, OTHER_CORNER)

    def _pursue_full_plan(self, objective: str, fleet: int, share: float) -> None:
        context = self.context
        plan, figures = _richest(context, objective)
        evaluator = extremes.least(context, objective, figures)
        evaluator.assign(fixed=True, fleet=fleet)
        pursuit = Pursuit(objective, partial(copy_of, evaluator))
        if (
            self.ruins
            and objective == "cost"
            and context.instance.has_windows
            and fleet == len(context.fleet)
        ):
            pursuit = self.ruins.pursuit(
                "cost" if context.problem.priority_count == context.problem.size else "profit"
            )
        self._halve(pursuit, [within_fleet(plan, fleet)], self.budget.spent + share)


def _richest(context: SolverContext, least: str = "cost") -> tuple[Flat, Figures]:
    """The plan with the most profit; then the fewest routes, if they count; then the `least` of a figure."""
    found = context.archive.found
    vehicles = found.figures[:, VEHICLES] * ("vehicles" in context.instance.objectives)
    best = int(
        np.lexsort((found.figures[:, Figures._fields.index(least)], vehicles, -found.figures[:, PROFIT]))[0]
    )
    return found.plans[best], Figures(*found.figures[best])
