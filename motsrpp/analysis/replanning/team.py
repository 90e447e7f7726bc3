"""The technicians of a re-plan, each going on from where they are with what is left of their day."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from motsrpp.analysis.replanning.progress import Progress
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import NO_BREAK, Technician


class Continued(NamedTuple):
    """`nodes` says where in the old instance the technician's own depot and end lie."""

    technician: Technician
    nodes: list[int]


def continued(instance: Instance, who: int, first: Technician, got: Progress, is_absent: bool) -> Continued:
    """Technician `who` from now on. `first` is the same one as the first plan had them."""
    vehicle = instance.vehicle_types[who]
    changes = _hours(instance, who, got)
    if got.stops:
        changes |= _places(instance, who, got) | _what_is_left(instance, first, got)
        changes |= {"cost_per_day": 0} if vehicle.rates.per_day else {}
    if is_absent:
        changes["max_jobs"] = 0
    technician = replace(instance.technicians[who], **changes)
    own = ((technician.depot, got.node), (technician.end, vehicle.last_node))
    return Continued(technician, [node for site, node in own if site and node is not None])


def _hours(instance: Instance, who: int, got: Progress) -> dict[str, Any]:
    """A shift that has begun becomes a time to finish by."""
    vehicle, offset = instance.vehicle_types[who], instance.start or 0
    if not got.stops and got.free <= offset + vehicle.begin:
        return {}
    hours: dict[str, Any] = {"start": max(got.free, offset)}
    if vehicle.flexible and not got.stops:
        return hours
    if vehicle.shift is not None:
        begin = got.stops[0].left if got.stops else offset + vehicle.begin
        finish = math.inf if vehicle.finish is None else offset + vehicle.finish
        hours["finish"] = max(offset, min(finish, begin + vehicle.shift))
    return hours | {"fixed_start": instance.flexible_start}


def _places(instance: Instance, who: int, got: Progress) -> dict[str, Any]:
    def place(node: int) -> Site:
        return Site(instance.nodes[node].id, instance.nodes[node].at, extra=instance.nodes[node].extra)

    last = instance.vehicle_types[who].last_node
    return {"depot": place(got.node), "end": None if last is None else place(last)}


def _what_is_left(instance: Instance, first: Technician, got: Progress) -> dict[str, Any]:
    def own(name: str) -> Any:
        return getattr(instance if getattr(first, name) is None else first, name)

    served = [stop.site for stop in got.stops if stop.site and stop.is_served]
    left: dict[str, Any] = {"rest": first.rest}
    if own("capacity") is not None:
        left["capacity"] = max(0, own("capacity") - math.fsum(site.demand for site in served))
    if own("max_jobs") is not None:
        left["max_jobs"] = max(0, own("max_jobs") - len(served))
    if any(stop.break_start is not None for stop in got.stops):
        left["rest"] = NO_BREAK
    elif got.owes_break and own("rest") and got.free > own("rest").latest:
        left["rest"] = replace(own("rest"), latest=got.free)  # running late does not cost anyone their break
    return left
