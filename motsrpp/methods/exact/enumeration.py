"""The exact front of a tiny instance, by trying every plan."""

from math import comb, perm

from motsrpp.kernels.exact.enumeration import enumerate_plans
from motsrpp.methods.engine.archive import Found
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import EMPTY_PLAN
from motsrpp.methods.engine.workspace import Workspace
from motsrpp.model.instance import Instance

MOST_PLANS = 1_000_000  # 9 customers for one technician, 7 for three


def is_enumerable(instance: Instance, customers: int | None = None) -> bool:
    """Whether there are few enough plans, with all customers or with just so many."""
    size, team = customers or instance.size, len(instance.vehicle_types)
    alike = len(set(instance.vehicle_types)) == 1

    def cuts(stops: int) -> int:
        return sum(comb(stops - 1, cut) for cut in range(team)) if alike else comb(stops + team - 1, stops)

    return size < 10 and sum(perm(size, stops) * cuts(stops) for stops in range(1, size + 1)) <= MOST_PLANS


def add_all_plans(context: SolverContext) -> None:
    """Offer every plan to the archive."""

    def task(workspace: Workspace) -> Found:
        workspace.begin(EMPTY_PLAN, context.archive.known)
        workspace.finish(lambda: enumerate_plans(workspace.search))
        return workspace.collect()

    context.archive.add(context.run([task]))
