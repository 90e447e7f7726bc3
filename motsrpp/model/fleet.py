"""The size of a free fleet, and the jobs that nobody in a team can take."""

import math
from dataclasses import replace

import numpy as np

from motsrpp.errors import listed
from motsrpp.model.eligibility import charge_table
from motsrpp.model.features import ELIGIBILITY, Feature
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded, tidy
from motsrpp.model.site import Site
from motsrpp.model.size_limits import MAX_TEAM_NODES, MAX_TECHNICIANS
from motsrpp.model.team import numbered_team

LEAST_FREE_FLEET = 100
FLEET_SLACK = 3  # times the routes that serving everyone takes at least


def with_free_fleet(instance: Instance) -> Instance:
    """`instance` with a numbered team that is meant to be larger than any good plan needs."""
    needed = instance.size / (instance.max_jobs or instance.size)
    if instance.capacity:
        loads = math.fsum(site.demand for site in instance.customers) / instance.capacity
        needed = max(needed, min(loads, instance.size))
    ample = max(LEAST_FREE_FLEET, FLEET_SLACK * math.ceil(needed))
    size = min(instance.size, MAX_TECHNICIANS, MAX_TEAM_NODES // instance.size, ample)
    return replace(instance, technicians=numbered_team(size))


def beyond_the_team(instance: Instance) -> dict[int, str]:
    """Why no technician can take some customers, even alone: by node number."""
    if not instance.features & (ELIGIBILITY | {Feature.CAPACITY}):
        return {}
    roomiest = np.full(len(instance.nodes), -np.inf)  # the largest capacity of those who may serve each
    for vehicle, charges in charge_table(instance).items():
        capacity = np.inf if vehicle.capacity is None else vehicle.capacity
        roomiest = np.maximum(roomiest, np.where(charges < np.inf, capacity, -np.inf))
    reasons = {}
    for node, (site, capacity) in enumerate(zip(instance.customers, roomiest[1:].tolist(), strict=False), 1):
        if capacity < 0:
            reasons[node] = _why_barred(instance, site)
        elif site.demand > padded(capacity):
            reasons[node] = f"the demand is over the capacity of {tidy(capacity)}"
    return reasons


def _why_barred(instance: Instance, site: Site) -> str:
    team = set(instance.vehicle_types)
    what = f"{'all of the skills' if len(site.skills) > 1 else 'the skill'} {listed(site.skills)}"
    skilled = [vehicle for vehicle in team if vehicle.skills.issuperset(site.skills)]
    if not skilled:
        return f"no technician has {what}"
    if site.technicians and not any(vehicle.name in site.technicians for vehicle in skilled):
        return f"it is pinned to {listed(site.technicians)}, without {what}"
    if site.date and site.due and site.date > site.due:
        return f"it is booked for {site.date}, but due by {site.due}"
    return f"nobody who may take it works {f'on {site.date}' if site.date else f'by {site.due}'}"
