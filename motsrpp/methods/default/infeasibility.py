"""Proofs that the required jobs cannot all be served, and the message when no plan is found."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from motsrpp.analysis.unserved import obstacles
from motsrpp.errors import NoPlanError, listed
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.encoding import FEATURES
from motsrpp.methods.exact.enumeration import add_all_plans, is_enumerable
from motsrpp.model.evaluate import evaluate, required_left_out
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.solution import Solution
from motsrpp.model.travel import Travel

MOST_NODES_FOR_PROOF = 600
MOST_EXPLAINED = 5
NO_ORDER = "no order of visits keeps the rules"
# Under the others, a route may break a rule although a longer one keeps it: by waiting less, for one.
SHORTCUT_FEATURES = FEATURES - {Feature.FLEXIBLE_START}
CURE = "relax a limit or a window, make a job optional, or give tsrpp-gen --best-effort"


def not_found(instance: Instance, nearest: Solution) -> NoPlanError:
    """The error for a search whose best plan is `nearest`."""
    left_out = required_left_out(instance, nearest.routes)
    return NoPlanError(
        f"{instance.name}: no plan was found for the required jobs {_names(instance, left_out)} beside the "
        f"other required ones (not proven impossible): {_why(instance, nearest, left_out)}; "
        f"search longer with --time, {CURE}"
    )


def proven(instance: Instance, nearest: Solution, nodes: Sequence[int], why: str) -> NoPlanError:
    """The error for `nodes`, which cannot all be served. `nearest` serves as many as were seen to fit."""
    left_out = sorted(required_left_out(instance, nearest.routes), key=lambda node: node not in nodes)
    return NoPlanError(
        f"{instance.name}: the required jobs {_names(instance, nodes)} cannot be fitted (proven: {why}): "
        f"{_why(instance, nearest, left_out)}; {CURE}"
    )


def find_proof(instance: Instance) -> tuple[Sequence[int], str] | None:
    """Required jobs that cannot all be served, and why; None if no quick proof is found."""
    if why := _overload(instance):
        return instance.required_nodes, why
    if len(instance.nodes) > MOST_NODES_FOR_PROOF or not instance.features <= SHORTCUT_FEATURES:
        return None
    required, easier = instance.required_nodes, _with_shortest_paths(instance)
    if alone := [node for node in required if not _fits_alone(easier, node)]:
        return alone, "each breaks a rule even alone"
    if not is_enumerable(instance, len(required)) or _fits(easier, required):
        return None
    culprits = required
    for node in required:
        fewer = tuple(other for other in culprits if other != node)
        culprits = culprits if _fits(easier, fewer) else fewer
    return culprits, NO_ORDER


def _names(instance: Instance, nodes: Sequence[int]) -> str:
    return listed(instance.nodes[node].id for node in nodes)


def _why(instance: Instance, nearest: Solution, left_out: Sequence[int]) -> str:
    reasons = obstacles(instance, nearest, list(left_out[:MOST_EXPLAINED]))
    return "; ".join(f"job {instance.nodes[node].id}: {reason}" for node, reason in reasons.items())


def _overload(instance: Instance) -> str | None:
    """What the required jobs need more of than the whole team has. No other rule can add to that."""
    sites, team = [instance.nodes[node] for node in instance.required_nodes], instance.vehicle_types

    def total(limits: Iterable[float | None]) -> float:
        return sum(math.inf if limit is None else limit for limit in limits)

    hours = total(None if vehicle.shift is None else vehicle.shift / vehicle.pace for vehicle in team)
    for needed, had, why in (
        (sum(site.service for site in sites), hours, "their service alone takes longer than the shift"),
        (
            sum(site.demand for site in sites),
            total(vehicle.capacity for vehicle in team),
            "their demand is above the capacity",
        ),
        (len(sites), total(vehicle.max_jobs for vehicle in team), "they are more than the limit on jobs"),
    ):
        if needed > padded(had):
            return why
    return None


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
