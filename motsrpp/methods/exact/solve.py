"""Exact methods: which one fits an instance, and what may be claimed of its result."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from motsrpp.errors import InputError, NoPlanError, quoted
from motsrpp.extras import require_extra
from motsrpp.kernels.exact.subsets import solve_subsets
from motsrpp.methods.default.construct import add_greedy_plans
from motsrpp.methods.default.construct import load_kernels as load_construction
from motsrpp.methods.engine import scope
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.control import Control
from motsrpp.methods.engine.encoding import FEATURES
from motsrpp.methods.engine.thinning import default_most
from motsrpp.methods.exact import models, subsets
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.methods.exact.forest import BOUNDED, forest_floors
from motsrpp.methods.exact.proof import Proof, bound_record, least_key
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front, instance_of

UNTHINNED = 10**9  # solutions; a thinned archive would forget what it has already ruled out


class Solver(NamedTuple):
    """`refusal` says why an instance is beyond it; `solve` adds its plans to the archive."""

    refusal: Callable[[Instance], str | None]
    solve: Callable[[SolverContext], Proof]
    needs_highs: bool = False


def _enumeration_refusal(instance: Instance) -> str | None:
    if not instance.size:
        return "needs a customer"
    too_large = None if is_enumerable(instance) else "takes 9 customers alone, or 7 in a team of three"
    return scope.refusal(instance, FEATURES) or too_large


def _enumerate(context: SolverContext) -> Proof:
    add_all_plans(context)
    return Proof(complete=True)


# The default is the first that takes an instance.
SOLVERS = {
    "dp": Solver(subsets.refusal, lambda context: Proof(subsets.add_best_routes(context))),
    "enumerate": Solver(_enumeration_refusal, _enumerate),
    "position": Solver(partial(models.refusal, teams=False), models.by_positions, needs_highs=True),
    "layered": Solver(partial(models.refusal, teams=True), models.by_layers, needs_highs=True),
}


def load_kernels() -> None:
    """Have the kernels ready."""
    solve_subsets.load()
    load_construction()


def exact(
    source: Instance | Front,
    *,
    method: str = "auto",
    seconds: float | None = None,
    max_solutions: int | None = None,
    label: str = "exact",
    control: Control | None = None,
) -> Front:
    """The exact front, if its last stage says `optimal`; else the best found, and `unproven` says why.

    Raises InputError at once if the instance is beyond the method, and NoPlanError if there is no plan.
    """
    instance = instance_of(source)
    method = _fitting_method(instance, method)
    if SOLVERS[method].needs_highs:
        _check_highs(instance, seconds)
    most = default_most(instance) if max_solutions is None else max_solutions
    check_number("max_solutions", most, 1)
    load_kernels()
    with SolverContext(source, threads=1, seconds=seconds, most=UNTHINNED, control=control) as context:
        if not context.inherited.plans:
            with suppress(NoPlanError):  # the solver has the last word
                add_greedy_plans(context)
        proof = SOLVERS[method].solve(context)
        unproven = None if proof.complete else _cut_short_by(context, method)
        if not context.archive.found.plans and not instance.best_effort:
            raise NoPlanError(f"{instance.name}: {_why_no_plan(unproven)}")
        claims = _verdict(context, unproven, most) | _bounds(context, proof)
        stage = {"command": "tsrpp-exact", "method": method, **claims}
        context.archive.most = most
        return context.front(label, stage)


def forest_bound(source: Instance | Front, *, label: str | None = None) -> Front:
    """The source, with a last stage that holds a proven `bound` and the best plan's `gap` to it.

    The bound is on latency or risk where that is the only objective, and otherwise on revenue.
    """
    load_construction()
    with SolverContext(source, threads=1, most=UNTHINNED) as context:
        first, *others = context.instance.objectives
        objective = first if first in BOUNDED and not others else "revenue"
        floor = forest_floors(context.instance, context.problem, objective).min()
        record = bound_record(objective, floor, least_key(context.inherited, objective))
        optimal = record.get("gap") == 0 and context.instance.objectives == (objective,)
        stage = {"command": "tsrpp-exact", "method": "forest", "optimal": optimal, **record}
        return context.front(label or context.source.label or "bound", stage)


def _fitting_method(instance: Instance, method: str) -> str:
    if method != "auto" and method not in SOLVERS:
        raise InputError(f"unknown method {quoted(method)}; choose from auto, {', '.join(SOLVERS)}")
    refusals = {name: solver.refusal(instance) for name, solver in SOLVERS.items()}
    fitting = [name for name, why in refusals.items() if why is None]
    if method in fitting or (method == "auto" and fitting):
        return method if method in fitting else fitting[0]
    likeliest = ("enumerate", "layered") if len(instance.vehicle_types) > 1 else ("dp", "position")
    why = ", and ".join(f"{name} {refusals[name]}" for name in (likeliest if method == "auto" else [method]))
    cure = f"use --method {fitting[0]}" if fitting else "use fewer customers, --bound or tsrpp-vnd"
    raise InputError(f"{instance.name}, of {instance.size:,} customers: {why}; {cure}")


def _check_highs(instance: Instance, seconds: float | None) -> None:
    require_extra("exact")
    if seconds is None and instance.size > models.MOST_UNTIMED:
        raise InputError(
            f"{instance.name}: a proof for over {models.MOST_UNTIMED} customers can take hours; "
            "give --time SECONDS for a proven gap, or use --bound"
        )


def _cut_short_by(context: SolverContext, method: str) -> str:
    if context.control.stopped:
        return "interrupted"
    if context.halt.requested or (context.seconds is not None and context.elapsed() >= context.seconds):
        return "time"
    return "precision" if SOLVERS[method].needs_highs else "memory"


def _why_no_plan(unproven: str | None) -> str:
    if unproven:
        return f"stopped early ({unproven}) without a plan (not proven impossible); try tsrpp-vnd"
    return "no plan keeps the rules (proven); relax a limit or a window, or make a job optional"


def _bounds(context: SolverContext, proof: Proof) -> dict[str, Any]:
    objective, *others = context.instance.objectives
    if others or not context.archive.found.plans:
        return {}
    best = least_key(context.archive.found, objective)
    floor = best if proof.complete else proof.floor
    if floor < best and objective in BOUNDED:
        floor = max(floor, forest_floors(context.instance, context.problem, objective).min())
    return bound_record(objective, floor, best)


def _verdict(context: SolverContext, unproven: str | None, most: int) -> dict[str, Any]:
    if unproven:
        return {"optimal": False, "unproven": unproven}
    if len(context.archive.found.plans) > most and (size := len(context.archive.solutions())) > most:
        return {"optimal": False, "unproven": "thinned", "exact_size": size}
    return {"optimal": True}
