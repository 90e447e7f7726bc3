"""The plan that customers were told of, as far as it still holds."""

import numpy as np

from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import EMPTY_PLAN, Flat, joined_routes
from motsrpp.model.eligibility import is_reassigned
from motsrpp.model.instance import Instance


def issued_plan(context: SolverContext) -> Flat:
    """Each technician's issued visits, less those that no longer fit.

    They go in the order of the instance, as tsrpp-replan lists them, or of their starts, if that keeps more.
    """
    instance = context.instance
    routes = [EMPTY_PLAN] * len(context.fleet)

    def changes_with(who: int, route: Flat) -> float:
        fits = context.workspace.fits(joined_routes([*routes[:who], route, *routes[who + 1 :]]))
        return context.workspace.current()[1].changes if fits else np.inf

    def feasible_part(who: int, order: list[int]) -> Flat:
        route = np.array(order, dtype=np.int32)
        if changes_with(who, route) < np.inf:
            return route
        kept: list[int] = []
        for node in order:
            kept += [node] * bool(changes_with(who, np.array([*kept, node])) < np.inf)
        return np.array(kept, dtype=np.int32)

    for who, visits in issued_visits(instance).items():
        orders = ([node for _, node in visits], [node for _, node in sorted(visits)])
        routes[who] = min(
            (feasible_part(who, order) for order in orders), key=lambda route: changes_with(who, route)
        )
    return joined_routes(routes)


def issued_visits(instance: Instance) -> dict[int, list[tuple[float, int]]]:
    """By technician, the start and the node of each visit issued to them."""
    visits: dict[int, list[tuple[float, int]]] = {}
    for node, site in enumerate(instance.customers, 1):
        for who in instance.days_of.get(site.issued.technician, ()) if site.issued else ():
            if site.issued and not is_reassigned(instance.vehicle_types[who], site):
                visits.setdefault(who, []).append((site.issued.start, node))
                break
    return visits
