"""The end of an itinerary: the jobs that are missed, overdue or left out, and why."""

import datetime
import math
from collections import Counter
from collections.abc import Iterator, Sequence

from motsrpp.analysis.leftovers import by_importance, claim_of, grouped, notable
from motsrpp.analysis.unserved import LeftOut, explained, obstacles, put_aside, unserved_nodes
from motsrpp.errors import listed
from motsrpp.formats.contact import contact_of
from motsrpp.formats.terminal.route_table import JOB_HEADINGS, columns_of, job_row, own_columns
from motsrpp.formats.terminal.table import Column, table_lines
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Solution
from motsrpp.model.units import counted, date_text, number_text

_SHORT_LIST = 8  # jobs; so few are listed whole, and need no groups
_MOST_GROUPS = 8
_MOST_NOTABLE = 20
_MOST_NAMED = 30
_LEAST_EXPLAINED, _MOST_EXPLAINED = 200, 2_000
_PLACES_TRIED = 20_000_000  # about two seconds
_SOON = datetime.timedelta(7)


def left_out_parts(instance: Instance, plan: Solution, most: int | None) -> Iterator[list[str]]:
    """`most` is how many of the jobs to list; None lists the few that matter."""
    nodes = unserved_nodes(instance, plan)
    nodes.sort(key=lambda node: (-instance.priorities[node], -instance.nodes[node].profit))
    aside = [job for job in instance.set_aside if not job.is_closed]
    sites = [*(instance.nodes[node] for node in nodes), *(job.site for job in aside)]
    yield _missed(instance, plan)
    yield list(_due_lines(instance, plan, sites))
    closed = Counter(job.reason for job in instance.set_aside if job.is_closed)
    counts = [f"{count:,} {reason}" for reason, count in sorted(closed.items())]
    lines = [f"Need no visit: {' and '.join(counts)}."] if closed else []
    if sites:
        worth = math.fsum(site.profit for site in sites)
        counts = [f"Left out: {len(sites)}", *[f"worth {number_text(worth)}"] * bool(worth)]
        lines.append(", ".join(counts) + f", with the {len(plan.missed)} missed" * bool(plan.missed) + ".")
    if not sites or most == 0:
        yield lines
        return
    affordable = min(_MOST_EXPLAINED, _PLACES_TRIED // (plan.served + len(instance.technicians)))
    count = max(_LEAST_EXPLAINED, affordable, most or 0)
    jobs = [*explained(instance, plan, nodes[:count]), *map(put_aside, aside)]
    if most is None:
        missed = {instance.nodes[node].id for node in plan.missed}  # those have been listed
        rest = [job for job in jobs if job.site.id not in missed]
        is_whole = len(sites) - len(missed) <= _SHORT_LIST
        shown = _claimed(instance, rest) if is_whole else notable(instance, rest)[:_MOST_NOTABLE]
    else:
        is_whole, shown = len(sites) <= most, _claimed(instance, jobs)[:most]
    if is_whole:
        yield [*lines, *_job_lines(instance, shown)]
    else:
        yield [*lines, *_group_lines(jobs, sites[count : len(nodes)])]
        yield [*_job_lines(instance, shown), "To list every job left out, give tsrpp-pick --left-out all."]


def _claimed(instance: Instance, jobs: Sequence[LeftOut]) -> list[tuple[str, LeftOut]]:
    return [(claim_of(instance, job.site), job) for job in by_importance(instance, jobs)]


def _missed(instance: Instance, plan: Solution) -> list[str]:
    if not plan.missed:
        return []
    reasons = obstacles(instance, plan, plan.missed)
    jobs = [("", LeftOut(instance.nodes[node], reason)) for node, reason in reasons.items()]
    return [f"Missed: {counted(len(jobs), 'required job')}.", *_job_lines(instance, jobs)]


def _due_lines(instance: Instance, plan: Solution, waiting: Sequence[Site]) -> Iterator[str]:
    if not instance.dates:
        return
    first, last = instance.dates[0], instance.dates[-1]
    served = [instance.nodes[node] for route in plan.routes for node in route.tolist()]
    groups: dict[str, list[tuple[datetime.date, Site]]] = {
        "Overdue, and served by this plan": [(s.due, s) for s in served if s.due and s.due < first],
        "Overdue, and still not served": [(s.due, s) for s in waiting if s.due and s.due < first],
        "Will be overdue after this plan": [(s.due, s) for s in waiting if s.due and first <= s.due <= last],
        "Will be overdue unless served within a week": [
            (s.due, s) for s in waiting if s.due and last < s.due and s.due - last <= _SOON
        ],
    }
    for words, jobs in groups.items():
        by_date: dict[datetime.date, list[Site]] = {}
        for due, site in sorted(jobs, key=lambda job: job[0]):
            by_date.setdefault(due, []).append(site)
        parts = [
            f"{listed((site.id for site in sites), _MOST_NAMED)} (due {date_text(due)})"
            for due, sites in by_date.items()
        ]
        if parts:
            count = f" ({len(jobs)} jobs)" if len(jobs) > 1 else ""
            yield f"{words}{count}: {'; '.join(parts)}."


def _group_lines(jobs: Sequence[LeftOut], unexplained: Sequence[Site]) -> list[str]:
    groups = [(group.title, [job.site for job in group.jobs]) for group in grouped(jobs)]
    if len(groups) > _MOST_GROUPS:
        others = [site for _, sites in groups[_MOST_GROUPS - 1 :] for site in sites]
        groups[_MOST_GROUPS - 1 :] = [("other reasons", others)]
    groups += [("less profitable, and too many to examine", list(unexplained))] if unexplained else []
    profits = [number_text(math.fsum(site.profit for site in sites)) for _, sites in groups]
    return table_lines(
        [
            Column("jobs", [str(len(sites)) for _, sites in groups], right=True),
            Column("profit", profits, right=True),
            Column("reason", [title for title, _ in groups]),
        ]
    )


def _job_lines(instance: Instance, jobs: Sequence[tuple[str, LeftOut]]) -> list[str]:
    """Each job comes with the word for why it is shown."""
    sites = [job.site for _, job in jobs]
    names = [contact_of(site).name for site in sites]
    return table_lines(
        [
            Column("job", [str(site.id) for site in sites]),
            Column("", [why for why, _ in jobs]),
            *columns_of([job_row(instance, site) for site in sites], JOB_HEADINGS),
            *([Column("name", names)] if any(names) else own_columns(sites)[:1]),
            Column("reason", [job.reason for _, job in jobs]),
        ]
    )
