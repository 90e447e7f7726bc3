"""Why jobs are left out, and whom to ring, for as many plans as is quick: the likeliest come first."""

import datetime
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

import numpy as np

from motsrpp.analysis.changes import list_changes
from motsrpp.analysis.choice import as_picked
from motsrpp.analysis.leftovers import grouped
from motsrpp.analysis.unserved import explained, unserved_nodes
from motsrpp.formats.fields import Record
from motsrpp.formats.terminal.calls import what_to_tell
from motsrpp.formats.text import printable
from motsrpp.model.dominance import SHIFT_STAIRCASE, minimised, non_dominated
from motsrpp.model.site import Site
from motsrpp.report.shown import Shown
from motsrpp.report.study import Study

# Work is counted in jobs explained, not in seconds, so that the same stream gives the same page.
WORK_FOR_A_PAGE = 8_000
CALLS_FOR_A_PAGE = 50_000
_LEGS_TRIED_PER_JOB = 250
_JOBS_PER_PLAN = 30
_JOBS_PER_JOB_WITH_BREAK = 2
_MOST_FOR_ONE_PLAN = 200_000
_SOON, _DUE_SOON = datetime.timedelta(7), "Will be overdue unless served within a week"


def likeliest_first(study: Study) -> list[int]:
    """The opening plan, the named choices, those that the shift slider leads to, and the rest."""
    if (opening := study.opening_plan()) is None:
        return []
    points = minimised(study.plans, SHIFT_STAIRCASE)
    order = np.lexsort((points[:, 1], ~non_dominated(points, keep_equal=True)))  # the richest first
    return list(dict.fromkeys([opening, *(choice.plan for choice in study.choices), *order.tolist()]))


def reasons_record(study: Study, order: Sequence[int], share: float) -> Record:
    """By plan: a group and a reason for each unserved customer, and a site and a message for each call.

    Words are given by their place in `texts`. The first plan of `order` is done whatever its `share` is.
    """
    texts: dict[str, int] = {}

    def number(text: str) -> int:
        return texts.setdefault(text, len(texts))

    reasons = {str(plan): list(map(number, some)) for plan, some in _reasons(study, order, share)}
    calls = {
        str(plan): [(site, number(text)) for site, text in some] for plan, some in _calls(study, order, share)
    }
    return {"reasons": reasons, "calls": calls, "texts": [printable(text) for text in texts]}


def alerts_of(shown: Shown) -> list[Record]:
    """The jobs that are worth a line at the top of the page when they are left out, or when they are not."""
    instance = shown.instance
    first, last = (instance.dates[0], instance.dates[-1]) if instance.dates else (datetime.date.min,) * 2

    def is_missed(site: Site) -> bool:  # one that is booked for a day outside the plan is not
        return site.required and (not site.date or site.date in instance.dates)

    def is_overdue(site: Site) -> bool:
        return bool(site.due and site.due < first)

    alerts: tuple[tuple[str, bool, Callable[[Site], object]], ...] = (
        ("Required, but not served", False, is_missed),
        ("Overdue, and still not served", False, is_overdue),
        ("Will be overdue after this plan", False, lambda site: site.due and first <= site.due <= last),
        ("Booked, but not served", False, lambda site: site.date in instance.dates and not site.required),
        ("Not planned, for want of a place", False, lambda site: instance.depot.at and not site.at),
        (_DUE_SOON, False, lambda site: site.due and last < site.due and site.due - last <= _SOON),
        ("Overdue, and served by this plan", True, is_overdue),
    )
    return [
        {
            "title": title,
            "served": served,
            "mild": served or title == _DUE_SOON,
            "explained": holds is is_missed,
            "sites": sites,
        }
        for title, served, holds in alerts
        if (sites := [number for number, site in enumerate(shown.sites) if holds(site)])
    ]


def _reasons(study: Study, order: Sequence[int], share: float) -> Iterator[tuple[int, list[str]]]:
    plans, size, work = study.plans, study.instance.size, share * WORK_FOR_A_PAGE
    instances = [as_picked(front) for front in study.fronts]
    ends = list(accumulate(len(front.solutions) for front in study.fronts))
    per_job = _JOBS_PER_JOB_WITH_BREAK if study.instance.has_breaks else 1
    kinds = len(set(study.instance.vehicle_types))  # idle technicians who are alike are tried once
    for number in order:
        plan = plans[number]
        served = sum(map(len, plan.routes))
        routes = min(len(study.instance.vehicle_types), plan.vehicles + kinds)
        needed: float = routes * _JOBS_PER_PLAN + (size - served) * per_job * (1 + routes / 10)
        needed += served * (1 + (size - served) / _LEGS_TRIED_PER_JOB)
        if needed > (_MOST_FOR_ONE_PLAN if number == order[0] else work):
            continue
        work -= needed
        instance = instances[bisect(ends, number)]
        jobs = explained(instance, plan, unserved_nodes(instance, plan))
        titles = {job.site.id: group.title.capitalize() for group in grouped(jobs) for job in group.jobs}
        yield number, [text for job in jobs for text in (titles[job.site.id], job.reason)]


def _calls(study: Study, order: Sequence[int], share: float) -> Iterator[tuple[int, list[tuple[int, str]]]]:
    instance, plans, room = study.instance, study.plans, share * CALLS_FOR_A_PAGE
    if not instance.has_changes:
        return
    site_of = {site.id: node for node, site in enumerate(study.shown.instance.customers, 1)}
    for number in order:
        changes = list_changes(instance, study.shown.evaluated(plans[number]))
        yield number, [(site_of[change.site.id], what_to_tell(instance, change)) for change in changes]
        if (room := room - 1 - len(changes)) < 0:
            return
