"""Who may serve a job, and whether that changes what its customer was told."""

from collections.abc import Iterator

import numpy as np

from motsrpp.errors import listed
from motsrpp.model.features import ELIGIBILITY, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded
from motsrpp.model.site import Site
from motsrpp.model.team import VehicleType
from motsrpp.model.travel import Floats


def bars(instance: Instance, vehicle: VehicleType, site: Site) -> Iterator[tuple[str, str]]:
    """Each rule that keeps `vehicle` from `site`, with words that go on from "serves the job"."""
    if not vehicle.skills.issuperset(site.skills):
        yield "skill", f"without the skill {listed(sorted(set(site.skills) - vehicle.skills))}"
    if site.technicians and vehicle.name not in site.technicians:
        yield "technician", f"though it is pinned to {listed(site.technicians)}"
    if site.date and site.date != vehicle.date:
        yield "date", f"on {vehicle.date}, though it is booked for {site.date}"
    # An overdue job may be served on any day.
    if site.due and vehicle.date and instance.dates[0] <= site.due < vehicle.date:
        yield "due", f"on {vehicle.date}, though it is due by {site.due}"


def may_serve(instance: Instance, vehicle: VehicleType, site: Site) -> bool:
    """Whether skills, pins and dates let `vehicle` serve `site`."""
    return not any(bars(instance, vehicle, site))


def is_reassigned(vehicle: VehicleType, site: Site) -> bool:
    """Whether `site` was issued to another technician or day."""
    issued = site.issued
    return bool(issued and (issued.technician, issued.date or vehicle.date) != (vehicle.name, vehicle.date))


def is_as_issued(instance: Instance, vehicle: VehicleType, site: Site, start: float) -> bool:
    """Whether a visit at `start`, counted from the instance's start, is what the customer was told."""
    if site.issued is None or is_reassigned(vehicle, site):
        return False
    told = site.issued.start - (instance.start or 0)
    return start <= padded(told + instance.tolerance) and told - instance.tolerance <= padded(start)


def charge_table(instance: Instance) -> dict[VehicleType, Floats]:
    """For each type, what each node adds to `changes` on its routes: 0 or 1, or infinity if it is barred."""
    if not instance.features & (ELIGIBILITY | {Feature.ISSUED}):
        return dict.fromkeys(instance.vehicle_types, np.zeros(len(instance.nodes)))
    examples: dict[tuple, tuple[int, Site]] = {}  # jobs that are alike in these rules are judged once
    kinds = []
    for site in instance.nodes:
        told = site.issued and (site.issued.technician, site.issued.date)
        key = (site.skills, site.technicians, site.date, site.due, told)
        kinds.append(examples.setdefault(key, (len(examples), site))[0])

    def charge(vehicle: VehicleType, site: Site) -> float:
        return float(is_reassigned(vehicle, site)) if may_serve(instance, vehicle, site) else np.inf

    return {
        vehicle: np.array([charge(vehicle, site) for _, site in examples.values()])[kinds]
        for vehicle in dict.fromkeys(instance.vehicle_types)
    }
