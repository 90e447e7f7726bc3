"""The jobs of a re-plan: those still to be served, with what their customers were told, and the rest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from motsrpp.analysis.replanning.news import News
from motsrpp.analysis.replanning.places import node_at
from motsrpp.errors import InputError, listed, quoted
from motsrpp.model.evaluate import Evaluation
from motsrpp.model.history import FAILED_VISIT, UNMEASURED, PastStop, State
from motsrpp.model.instance import Instance
from motsrpp.model.site import CANCELLED, FINISHED, SetAside, Site


class Jobs(NamedTuple):
    """`nodes` says where in the old instance each customer lies."""

    customers: list[Site]
    nodes: list[int]
    set_aside: list[SetAside]


def jobs_left(
    instance: Instance,
    plan: Evaluation,
    stops: Sequence[PastStop],
    news: News,
    added: Sequence[Site | SetAside],
) -> Jobs:
    """Every job that is not served by one of `stops`. Issued ones stand in the order of their routes."""
    served = {str(stop.site.id) for stop in stops if stop.site and stop.is_served}
    failed = {str(stop.site.id) for stop in stops if stop.site and stop.state == State.FAILED}
    had_visit = failed | {str(site.id) for site in instance.customers if site.issued}
    if never := sorted(news.failed - had_visit):
        raise InputError(f"--failed: the plan has no visit to {listed(never)}; check the id, or use --cancel")
    reasons = dict.fromkeys(news.failed, FAILED_VISIT) | dict.fromkeys(news.done, FINISHED)
    reasons |= dict.fromkeys(news.cancelled, CANCELLED)
    jobs = Jobs([], [], [])
    for site, node, reason in _known_jobs(instance, plan):
        job = str(site.id)
        if job in served:
            continue
        if reason := reasons.get(job, reason):
            jobs.set_aside.append(SetAside(replace(site, issued=None), reason))
        else:
            _place(instance, jobs, site, node)
    _add(instance, jobs, added, served)
    return jobs


def _known_jobs(instance: Instance, plan: Evaluation) -> Iterator[tuple[Site, int | None, str | None]]:
    """Each job once, with its node if it has one, and the reason if it is set aside."""
    in_order = (node for route in plan.solution.routes for node in route.tolist())
    for node, site in enumerate(instance.customers, 1):
        node = next(in_order) if site.issued else node
        yield instance.nodes[node], node, None
    for job in instance.set_aside:
        yield job.site, None, job.reason
    past = instance.history.stops if instance.history else ()
    for stop in past:
        if stop.site and stop.is_served:
            # Only a visit that was being driven to can come back, and its technician goes on from there.
            starts = (
                vehicle.first_node
                for who in instance.days_of.get(stop.technician, ())
                if (vehicle := instance.vehicle_types[who]).date == stop.date
            )
            yield stop.site, next(starts, None), None


def _add(instance: Instance, jobs: Jobs, added: Sequence[Site | SetAside], served: set[str]) -> None:
    """A job that is set aside may be added again: that is how it is retried, or booked anew."""
    ids = Counter(str((job.site if isinstance(job, SetAside) else job).id) for job in added)
    taken = served | {str(site.id) for site in (instance.depot, *jobs.customers)}
    if clashes := [job for job, count in ids.items() if count > 1 or job in taken]:
        raise InputError(
            f"--add: the plan already has the id {listed(map(quoted, clashes))}; "
            "give a new job its own id, or replace the old one with --cancel"
        )
    jobs.set_aside[:] = [job for job in jobs.set_aside if str(job.site.id) not in ids]
    for job in added:
        if isinstance(job, SetAside):
            jobs.set_aside.append(job)
        else:
            _place(instance, jobs, replace(job, issued=None), None)


def _place(instance: Instance, jobs: Jobs, site: Site, node: int | None) -> None:
    if (node := node_at(instance, site) if node is None else node) is not None:
        jobs.customers.append(site)
        jobs.nodes.append(node)
    elif instance.geographic and instance.travel.variances is None:
        jobs.set_aside.append(SetAside(site, UNMEASURED))
    else:
        raise InputError(
            f"--add: the plan's matrices have no row for {quoted(site.id)}; "
            "plan again with tsrpp-gen and matrices that hold it"
        )
