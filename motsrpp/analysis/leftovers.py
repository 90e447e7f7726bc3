"""The jobs that a plan leaves out, in brief: groups by reason, and the few that matter."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from motsrpp.analysis.unserved import BARRED, FITS, IMPOSSIBLE, NO_ROOM, SET_ASIDE, LeftOut
from motsrpp.model.instance import Instance
from motsrpp.model.site import CLOSED_REASONS, Site

NEARLY = 15  # minutes that a dispatcher might find
_KINDS = (FITS, NO_ROOM, IMPOSSIBLE, SET_ASIDE)
_RULE_WORDS = {
    "window": "a window would be missed",
    "shift": "the day would be too long",
    "finish": "the day would be too long",
    "capacity": "the load would be too large",
    "jobs": "the limit on jobs is reached",
    "cost": "the cost would pass its limit",
    BARRED: "skills, pins, dates or absence rule everyone out",
}


class Group(NamedTuple):
    """Jobs that are left out for one reason, the most profitable first."""

    title: str
    jobs: list[LeftOut]

    @property
    def profit(self) -> float:
        """What they would earn together."""
        return math.fsum(job.site.profit for job in self.jobs)


def is_open(job: LeftOut) -> bool:
    """Whether the job still needs a visit: it is neither cancelled nor finished."""
    return not (job.kind == SET_ASIDE and job.rule in CLOSED_REASONS)


def grouped(jobs: Iterable[LeftOut]) -> list[Group]:
    """The open ones of `jobs` by reason: from those that would fit to those set aside, large groups first."""
    groups: dict[str, list[LeftOut]] = {}
    for job in sorted(filter(is_open, jobs), key=lambda job: -job.site.profit):
        groups.setdefault(_title(job), []).append(job)
    return sorted(
        map(Group._make, groups.items()), key=lambda one: (_KINDS.index(one.jobs[0].kind), -len(one.jobs))
    )


def claim_of(instance: Instance, site: Site) -> str:
    """Why a job is owed a visit, whatever it pays: "required", "overdue", "due", "booked" or ""."""
    if site.required:
        return "required"
    if site.due and instance.dates and site.due <= instance.dates[-1]:
        return "overdue" if site.due < instance.dates[0] else "due"
    return "booked" if site.date in instance.dates else ""


def by_importance(instance: Instance, jobs: Iterable[LeftOut]) -> list[LeftOut]:
    """The open ones of `jobs`: required, overdue, due, booked and the rest, each by profit."""
    order = ("required", "overdue", "due", "booked", "")

    def rank(job: LeftOut) -> tuple[int, float]:
        return order.index(_claim(instance, job)), -job.site.profit

    return sorted(filter(is_open, jobs), key=rank)


def notable(instance: Instance, jobs: Sequence[LeftOut], each: int = 3) -> list[tuple[str, LeftOut]]:
    """The `jobs` that matter, and why: all that have a claim or no place, and `each` of two sorts."""
    ordered = by_importance(instance, jobs)
    found = [(claim, job) for job in ordered if (claim := _claim(instance, job))]
    others = ordered[len(found) :]
    found += [("no place", job) for job in others if instance.depot.at and not job.site.at]
    rest = [job for job in others if job.kind != SET_ASIDE]
    found += [("valuable", job) for job in rest[:each]]
    near = sorted((job for job in rest[each:] if job.kind == NO_ROOM), key=lambda job: job.miss)
    return found + [("nearly fits", job) for job in near[:each] if job.miss <= NEARLY]


def _claim(instance: Instance, job: LeftOut) -> str:
    """A job that is booked for another day is not missed on this one."""
    is_elsewhen = job.kind == SET_ASIDE and job.site.date and job.site.date not in instance.dates
    return "" if is_elsewhen else claim_of(instance, job.site)


def _title(job: LeftOut) -> str:
    if job.kind == FITS:
        return "would fit, at the price of another objective"
    if job.kind == SET_ASIDE and job.site.date and job.rule.endswith(str(job.site.date)):
        return f"{SET_ASIDE}: booked for other days"
    return job.reason if job.kind == SET_ASIDE else f"{job.kind}: {_RULE_WORDS[job.rule]}"
