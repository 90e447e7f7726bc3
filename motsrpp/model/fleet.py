"""The size of a free fleet, and the jobs that nobody in a team can take."""

import math
from dataclasses import replace

from motsrpp.errors import listed
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded, tidy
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
    skill_sets = {vehicle.skills for vehicle in instance.vehicle_types}
    covered = {
        needs
        for needs in {site.skills for site in instance.customers}
        if any(skills.issuperset(needs) for skills in skill_sets)
    }
    reasons = {}
    for node, site in enumerate(instance.customers, 1):
        if site.skills not in covered:
            what = "all of the skills" if len(site.skills) > 1 else "the skill"
            reasons[node] = f"no technician has {what} {listed(site.skills)}"
        elif instance.capacity is not None and site.demand > padded(instance.capacity):
            reasons[node] = f"the demand is over the capacity of {tidy(instance.capacity)}"
    return reasons
