"""The construction of Sánchez-Oro et al. (2017): sweeps round the depot, with vehicles more or less full."""

import math
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from motsrpp.errors import InputError, NoPlanError, quoted
from motsrpp.kernels.routes.plan import exchange_flat
from motsrpp.kernels.runtime.structs import Floats, Ints
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import Flat, joined_routes
from motsrpp.methods.engine.scope import OTHERWISE, check_open_vrp
from motsrpp.model.features import Feature
from motsrpp.model.instance import Instance
from motsrpp.model.site import check_number
from motsrpp.model.solution import Front, instance_of

REPEATS = 100
MOST_CUSTOMERS = 1000


def load_kernels() -> None:
    """Have the kernels ready."""
    exchange_flat.load()


def sweep(
    source: Instance | Front,
    *,
    beta: float | None = None,
    repeats: int = REPEATS,
    seed: int = 0,
    max_solutions: int | None = None,
    label: str = "sweep",
) -> Front:
    """The front of `repeats` sweeps, merged with the source's. O(n × route length) for each.

    A vehicle is filled to the share `beta` of its capacity; None draws it for each sweep. Raises
    NoPlanError if every sweep needs more vehicles than the team has.
    """
    check_number("repeats", repeats, 1)
    check_sweepable(source, "sweep", beta)
    load_kernels()
    with SolverContext(source, seed=seed, threads=1, most=max_solutions) as context:
        add_sweeps(context, sweeps(context, beta), int(repeats))
        stage = {"command": "tsrpp-construct", "method": "sweep", "seed": seed}
        return context.front(label, stage | {"beta": "random" if beta is None else beta, "repeats": repeats})


def check_sweepable(source: Instance | Front, method: str, beta: float | None) -> None:
    """Refuse anything but an open vehicle routing problem on a plane, and a `beta` that is no share."""
    if beta is not None and not 0 <= beta <= 1:
        raise InputError(f"beta is {quoted(beta)}; give a share from 0 to 1")
    instance = instance_of(source)
    check_open_vrp(instance, method, MOST_CUSTOMERS)
    for holds, need in (
        (Feature.CAPACITY in instance.features, "a capacity; give tsrpp-gen --capacity"),
        (bool(instance.depot.at), "coordinates; give each place some"),
    ):
        if not holds:
            raise InputError(f"{instance.name}: {method} needs {need}, {OTHERWISE}")


def add_sweeps(context: SolverContext, plans: Iterator[Flat | None], repeats: int) -> None:
    """Add the next `repeats` of `plans` to the archive; once time is up, only until it has one."""
    for plan in islice(plans, repeats):
        if plan is not None:
            context.archive.add([context.workspace.measure([plan])])
        if context.halt.requested and context.archive.found.plans:
            break
    if not context.archive.found.plans:
        raise NoPlanError(
            f"{context.instance.name}: no sweep fits the capacity of a team of "
            f"{len(context.instance.technicians)} (not proven impossible); "
            "give more technicians, or start with the default construction"
        )


def sweeps(context: SolverContext, beta: float | None) -> Iterator[Flat | None]:
    """Endless sweeps, each from another customer. None stands for one that the team is too small for."""
    problem, team = context.problem, len(context.instance.vehicle_types)
    costs, circle = problem.costs.reshape(problem.width, -1), _by_angle(context.instance)
    for first, limit in zip(cycle(context.random.permutation(problem.size)), _limits(context, beta)):
        clusters = _clusters(np.roll(circle, -first), problem.demand, limit)
        fits = len(clusters) <= team
        yield joined_routes([_nearest_first(cluster, costs) for cluster in clusters]) if fits else None


def _by_angle(instance: Instance) -> Ints:
    """The customers, by rising polar angle about the place where routes start."""
    offsets = instance.points[1 : instance.size + 1] - instance.points[instance.vehicle_types[0].first_node]
    return 1 + np.argsort([math.atan2(y, x) for x, y in offsets[:, :2].tolist()], kind="stable")


def _limits(context: SolverContext, beta: float | None) -> Iterator[float]:
    """The load at which each sweep's vehicles count as full."""
    demand, capacity = context.problem.demand, context.fleet[0].capacity
    least = min(capacity, max(demand.max(), demand.sum() / len(context.instance.vehicle_types)))
    if beta is None:
        yield capacity  # no draw is likely to give the smallest fleet
    while True:
        yield context.random.uniform(least, capacity) if beta is None else max(least, beta * capacity)


def _clusters(customers: Ints, demand: Floats, limit: float) -> list[Ints]:
    cuts, load = [], 0.0
    for index, more in enumerate(demand[customers].tolist()):
        if index and load + more > limit:
            cuts.append(index)
            load = 0.0
        load += more
    return np.split(customers, cuts)


def _nearest_first(cluster: Ints, costs: Floats) -> Flat:
    route, here = np.empty(len(cluster), dtype=np.int32), 0
    taken = np.zeros(len(cluster))
    for position in range(len(cluster)):
        nearest = (costs[here, cluster] + taken).argmin()
        here = route[position] = cluster[nearest]
        taken[nearest] = np.inf
    return route
