"""What customers have been told, and the plan that keeps to it."""

from dataclasses import replace

from motsrpp.model.eligibility import is_as_issued
from motsrpp.model.evaluate import Evaluation, evaluate
from motsrpp.model.history import Shift
from motsrpp.model.instance import Instance, Route
from motsrpp.model.schedule import Schedule, schedule
from motsrpp.model.site import Issued
from motsrpp.model.team import Break

_SAME_TIME = 1e-6  # minutes


def as_issued(instance: Instance, plan: Evaluation, tolerance: float) -> Instance:
    """`instance` once the customers of `plan` have been told of it, and all others that it is off.

    Nobody is rung about a move within the tolerance, so small moves cannot add up unseen.
    """
    offset, told = instance.start or 0, {}
    for who, day in zip(plan.solution.technicians, plan.schedules, strict=True):
        vehicle = instance.vehicle_types[who]
        for visit in day.visits:
            site, start = instance.nodes[visit.node], offset + visit.start
            stands = site.issued and abs(site.issued.start - start) <= tolerance
            if stands and is_as_issued(instance, vehicle, site, visit.start):
                told[visit.node] = site.issued
            else:
                told[visit.node] = Issued(instance.technicians[who].name, start, vehicle.date)
    customers = (replace(site, issued=told.get(node)) for node, site in enumerate(instance.customers, 1))
    return replace(instance, customers=tuple(customers), tolerance=tolerance)


def issued_plan(instance: Instance) -> Evaluation:
    """The plan that keeps every issued visit of a re-plan where it is, whether or not it keeps the rules."""
    index = {shift: who for who, shift in enumerate(shifts_of(instance))}
    routes: dict[int, list[int]] = {}
    for node, site in enumerate(instance.customers, 1):
        if site.issued and (who := index.get((site.issued.technician, site.issued.date))) is not None:
            routes.setdefault(who, []).append(node)
    return evaluate(instance, list(routes.values()), list(routes))


def shifts_of(instance: Instance) -> list[Shift]:
    """Whose day each of the instance's technicians is."""
    return [
        (one.name, kind.date) for one, kind in zip(instance.technicians, instance.vehicle_types, strict=True)
    ]


def with_planned_times(rest: Instance, instance: Instance, plan: Evaluation) -> Instance:
    """The re-plan `rest` of `plan`, in which routes that are left alone keep their times.

    A flexible day chooses its departure and its break together, so what is left of it can choose anew.
    Where that would move a visit, the technician is held to the plan's choice.
    """
    if not rest.flexible_start:
        return rest
    old, new, kept = shifts_of(instance), shifts_of(rest), issued_plan(rest)
    days = {old[who]: day for who, day in zip(plan.solution.technicians, plan.schedules, strict=True)}
    for who, route, now in zip(kept.solution.technicians, kept.solution.routes, kept.schedules, strict=True):
        if (day := days.get(new[who])) and not _ends_alike(now, day):
            held = _held_to(rest, who, route, day)
            rest = held if _ends_alike(schedule(held, route, who), day) else rest
    return rest


def _ends_alike(remainder: Schedule, day: Schedule) -> bool:
    visits = zip(reversed(remainder.visits), reversed(day.visits), strict=False)
    return all(abs(one.start - other.start) < _SAME_TIME for one, other in visits)


def _held_to(rest: Instance, who: int, route: Route, day: Schedule) -> Instance:
    technician, vehicle, offset = rest.technicians[who], rest.vehicle_types[who], rest.start or 0
    legs = day.visits[-len(route) - (vehicle.last_node is not None) :]
    if vehicle.flexible:
        technician = replace(technician, start=offset + max(vehicle.begin, day.begin), fixed_start=True)
    for leg in legs:
        if vehicle.rest and leg.break_start is not None:
            technician = replace(technician, rest=Break(vehicle.rest.length, *[offset + leg.break_start] * 2))
    return replace(rest, technicians=(*rest.technicians[:who], technician, *rest.technicians[who + 1 :]))
