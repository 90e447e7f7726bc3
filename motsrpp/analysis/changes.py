"""Whom to ring after a re-plan: every visit that is not what its customer was told."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from motsrpp.model.eligibility import is_as_issued
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.history import State
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.site import Issued, Site


class Kind(StrEnum):
    """What became of a visit."""

    DROPPED = "dropped"
    DAY = "another day"
    TECHNICIAN = "another technician"
    TIME = "another time"
    # The figure `changes` leaves these out: one breaks no promise, and no plan can avoid the other.
    NEW = "new"
    DELAYED = "delayed on the way"


class Change(NamedTuple):
    """A job, the visit that its customer was told of, and the one that is planned now."""

    site: Site
    kind: Kind
    old: Issued | None
    new: Issued | None

    @property
    def counts(self) -> bool:
        """Whether it is one of the figure `changes`."""
        return self.kind not in (Kind.NEW, Kind.DELAYED)


def list_changes(instance: Instance, found: Evaluation) -> list[Change]:
    """The calls that the plan `found` asks for, the most pressing first. None, unless it is a re-plan."""
    if not (instance.issued_nodes or instance.history):
        return []
    return sorted((*_planned(instance, found), *_delayed(instance)), key=_deadline)


def _planned(instance: Instance, found: Evaluation) -> Iterator[Change]:
    dropped = set(instance.issued_nodes)
    for who, day in zip(found.solution.technicians, found.schedules, strict=True):
        vehicle = instance.vehicle_types[who]
        for visit in day.visits:
            site = instance.nodes[visit.node]
            dropped.discard(visit.node)
            if 1 <= visit.node <= instance.size and not is_as_issued(instance, vehicle, site, visit.start):
                new = Issued(
                    instance.technicians[who].name, (instance.start or 0) + visit.start, vehicle.date
                )
                yield Change(site, _kind(site.issued, new), site.issued, new)
    for node in sorted(dropped):
        yield Change(instance.nodes[node], Kind.DROPPED, instance.nodes[node].issued, None)


def _delayed(instance: Instance) -> Iterator[Change]:
    for stop in instance.history.stops if instance.history else ():
        if not (stop.site and stop.site.issued and stop.state == State.ON_THE_WAY):
            continue
        if stop.start > padded(stop.site.issued.start + instance.tolerance):
            yield Change(
                stop.site, Kind.DELAYED, stop.site.issued, Issued(stop.technician, stop.start, stop.date)
            )


def _kind(old: Issued | None, new: Issued) -> Kind:
    if old is None:
        return Kind.NEW
    if (old.date or new.date) != new.date:
        return Kind.DAY
    return Kind.TECHNICIAN if old.technician != new.technician else Kind.TIME


def _deadline(change: Change) -> tuple[int, float]:
    """A customer must be rung before the old time and before the new one."""
    return min((visit.date.toordinal() if visit.date else 0, visit.start) for visit in change[2:] if visit)
