"""The list of rules. Every method, bound and proof declares those that it supports, and refuses the rest."""

from __future__ import annotations

from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance


class Feature(StrEnum):
    """Each rule, by the words that name it in a message."""

    TEAM = "a team"
    UNLIKE_TECHNICIANS = "unlike technicians"
    LATE_START = "a late start"
    REQUIRED = "required jobs"
    WINDOWS = "time windows"
    BREAK = "a break"
    SHIFT = "a shift"
    COST_LIMIT = "a cost limit"
    CAPACITY = "a capacity"
    JOB_LIMIT = "a limit on jobs"
    SKILLS = "skills"
    SEVERAL_WINDOWS = "several windows for a job"
    FINISH = "a finishing time"
    FLEXIBLE_START = "a flexible start"
    PACE = "a technician's pace"
    URGENCY = "urgency"
    PINS = "jobs pinned to technicians"
    SEVERAL_DAYS = "several days"
    JOB_DATES = "jobs with a date"
    DUE = "due jobs"
    RATES = "cost rates"
    BEST_EFFORT = "best effort"
    ISSUED = "issued visits"


def _some_job(name: str, plain: Any = None) -> Callable[[Instance], bool]:
    return lambda instance: any(getattr(site, name) != plain for site in instance.customers)


def _some_technician(name: str, plain: Any = None) -> Callable[[Instance], bool]:
    return lambda instance: any(getattr(vehicle, name) != plain for vehicle in instance.vehicle_types)


_IS_IN_USE: dict[Feature, Callable[[Instance], object]] = {
    Feature.TEAM: lambda instance: len(instance.technicians) > 1,
    Feature.UNLIKE_TECHNICIANS: lambda instance: len(set(instance.vehicle_types)) > 1,
    Feature.LATE_START: _some_technician("begin", 0),
    Feature.REQUIRED: lambda instance: instance.required_nodes,
    Feature.WINDOWS: lambda instance: instance.has_windows,
    Feature.BREAK: lambda instance: instance.has_breaks,
    Feature.SHIFT: _some_technician("shift"),
    Feature.COST_LIMIT: lambda instance: instance.max_cost is not None,
    Feature.CAPACITY: _some_technician("capacity"),
    Feature.JOB_LIMIT: _some_technician("max_jobs"),
    Feature.SKILLS: lambda instance: instance.has_skills,
    Feature.SEVERAL_WINDOWS: _some_job("windows", ()),
    Feature.FINISH: _some_technician("finish"),
    Feature.FLEXIBLE_START: _some_technician("flexible", False),
    Feature.PACE: _some_technician("pace", 1),
    Feature.URGENCY: _some_job("urgency", 1),
    Feature.PINS: lambda instance: any(site.technicians for site in instance.customers),
    Feature.SEVERAL_DAYS: lambda instance: len(instance.dates) > 1,
    Feature.JOB_DATES: _some_job("date"),
    Feature.DUE: lambda instance: instance.due_nodes,
    Feature.RATES: lambda instance: instance.has_rates,
    Feature.BEST_EFFORT: lambda instance: instance.best_effort,
    Feature.ISSUED: lambda instance: instance.has_changes,
}

# The rules that say who may serve a job.
ELIGIBILITY = frozenset({Feature.SKILLS, Feature.PINS, Feature.JOB_DATES, Feature.DUE})
# The rules that neither move a visit in time nor weigh its waiting.
TIMELESS = ELIGIBILITY | {
    Feature.TEAM,
    Feature.UNLIKE_TECHNICIANS,
    Feature.REQUIRED,
    Feature.COST_LIMIT,
    Feature.CAPACITY,
    Feature.JOB_LIMIT,
    Feature.RATES,
    Feature.BEST_EFFORT,
}
# Under just these, a route's clock only adds up travel and service, and latency is the sum of its starts.
ADDITIVE = TIMELESS | {Feature.SHIFT}


def features_of(instance: Instance) -> frozenset[Feature]:
    """The rules that `instance` uses."""
    return frozenset(feature for feature in Feature if _IS_IN_USE[feature](instance))
