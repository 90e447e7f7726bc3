"""What every instance is checked for when it is made."""

from __future__ import annotations

from typing import TYPE_CHECKING

from motsrpp.errors import InputError, listed, located, quoted
from motsrpp.model.features import TIMELESS, Feature
from motsrpp.model.objectives import check_objectives
from motsrpp.model.site import Site, check_date, check_number
from motsrpp.model.size_limits import (
    MAX_DAYS,
    MAX_MATRIX_NODES,
    MAX_NODES,
    MAX_SKILLS,
    MAX_TEAM_NODES,
    MAX_TECHNICIANS,
)
from motsrpp.model.team import RATES

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance

# With these, latency is still a weighted sum of travel times, so its variance is known.
_RISK_FEATURES = TIMELESS | {Feature.LATE_START, Feature.SHIFT, Feature.FINISH, Feature.PACE, Feature.ISSUED}


def check_instance(instance: Instance) -> None:
    """Refuse an instance that no plan could be computed from."""
    check_objectives(instance.objectives)
    _check_team(instance)
    _check_sites(instance)
    _check_places(instance)
    _check_rules(instance)
    _check_dates(instance)
    _check_pins(instance)
    _check_figures(instance)
    instance.travel.check_matrices([site.id for site in instance.nodes])


def check_node_count(nodes: int) -> None:
    """Refuse more places than an instance may have."""
    if nodes > MAX_NODES:
        raise InputError(f"there are {nodes:,} nodes; the limit is {MAX_NODES:,}, so split the instance")


def check_risk_is_defined(instance: Instance) -> None:
    """Refuse the rules under which the variance of latency is not known."""
    if beyond := instance.features - _RISK_FEATURES:
        raise InputError(f"risk is not defined with {listed(sorted(beyond))}; use latency instead")


def _check_team(instance: Instance) -> None:
    size = len(instance.technicians)
    if not 1 <= size <= MAX_TECHNICIANS or size * instance.size > MAX_TEAM_NODES:
        raise InputError(
            f"there are {size:,} technicians; give 1 to {MAX_TECHNICIANS:,}, "
            f"and at most {MAX_TEAM_NODES:,} technicians × customers"
        )
    for technician in instance.technicians:
        with located(f"technician {quoted(technician.name)}"):
            technician.check(instance.start or 0)
    first_date = next(iter(instance.dates), None)
    if len({(technician.name, technician.date or first_date) for technician in instance.technicians}) < size:
        raise InputError("two technicians have the same name; give each their own")
    if len({skill for site in instance.customers for skill in site.skills}) > MAX_SKILLS:
        raise InputError(f"the jobs need more than {MAX_SKILLS} different skills; merge some")


def _check_sites(instance: Instance) -> None:
    if not instance.customers and not instance.best_effort:
        raise InputError("there are no customers; give at least one besides the depot")
    check_node_count(len(instance.nodes) + len(instance.set_aside))
    for index, site in enumerate(instance.all_sites):
        try:
            site.check(instance.geographic and (bool(site.at) or index < len(instance.nodes)))
        except InputError as error:
            raise InputError(f"id {quoted(site.id)}: {error}") from None
    seen = set()
    for site in (instance.depot, *instance.customers, *(job.site for job in instance.set_aside)):
        if str(site.id) in seen:  # 7 and "7" would be one id on a command line and in every export
            raise InputError(f"id {quoted(site.id)} is repeated; give each place its own id")
        seen.add(str(site.id))
    for base in (instance.depot, *instance.nodes[instance.size + 1 :]):
        if base != Site(base.id, base.at, extra=base.extra):
            raise InputError(f"id {quoted(base.id)} is not a job; remove its profit, service and window")


def _check_places(instance: Instance) -> None:
    metric = instance.travel.metric
    allowed = {"matrix": (0, 2, 3), "euclidean": (2, 3), "manhattan": (2, 3), "maximum": (2, 3)}
    for site in (*instance.nodes, *(job.site for job in instance.set_aside if job.site.at)):
        if len(site.at) != len(instance.depot.at) or len(site.at) not in allowed.get(metric, (2,)):
            raise InputError(f"id {quoted(site.id)}: give every place the same coordinates for {metric}")
    if metric != "matrix" and instance.geographic != (metric == "great-circle"):
        raise InputError('travel: lat and lon go with the metric "great-circle" or "matrix", and only they')


def _check_rules(instance: Instance) -> None:
    if instance.open and instance.end:
        raise InputError("an open day has no end place; give one or the other")
    words = {"max_cost": "the cost limit", "max_jobs": "the limit on jobs"}
    least = {"max_jobs": 1, "finish": instance.start or 0}
    for name in (
        "start",
        "shift",
        "max_cost",
        "capacity",
        "gamma",
        "max_jobs",
        "finish",
        "tolerance",
        *RATES,
    ):
        if (value := getattr(instance, name)) is not None:
            check_number(words.get(name, name), value, least.get(name, 0))
    if instance.rest:
        instance.rest.check()


def _check_dates(instance: Instance) -> None:
    dates = instance.dates
    for date in dates:
        check_date("a date", date or "missing")
    if len(dates) > MAX_DAYS or list(dates) != sorted(set(dates)):
        raise InputError(f"dates: give at most {MAX_DAYS}, in order, each once")
    for technician in instance.technicians:
        if technician.date not in dates and (technician.date or len(dates) > 1):
            raise InputError(
                f"technician {quoted(technician.name)}: give one of the plan's dates as its date"
            )
    for site in () if dates else instance.customers:
        if site.date or site.due:
            raise InputError(f"id {quoted(site.id)} has a date, but the plan has none; give tsrpp-gen --date")


def _check_pins(instance: Instance) -> None:
    for site in instance.customers:
        for name in site.technicians:
            if name not in instance.days_of:
                raise InputError(
                    f"id {quoted(site.id)}: {quoted(name)} is not a technician; "
                    f"choose from {listed(instance.days_of)}"
                )


def _check_figures(instance: Instance) -> None:
    if "net" in instance.objectives and not instance.has_rates:
        raise InputError(
            "the objective net needs a rate; give --cost-per-km, --cost-per-hour or --cost-per-day"
        )
    if "risk" not in instance.objectives:
        return
    if not instance.travel.is_uncertain or instance.gamma is None:
        raise InputError("the objective risk needs variances and a gamma; give --cv or --variance")
    check_risk_is_defined(instance)
    if len(instance.nodes) > MAX_MATRIX_NODES:
        raise InputError(f"risk is limited to {MAX_MATRIX_NODES:,} nodes; use latency instead")
