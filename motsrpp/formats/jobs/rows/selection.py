"""Which of a list's jobs are planned: those carried over, those that have aged, and those set aside."""

import datetime
from collections.abc import Collection, Sequence
from dataclasses import replace

from motsrpp.errors import InputError, listed, quoted
from motsrpp.formats.jobs.columns.guesser import FIRST_SEEN
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.formats.jobs.rows.reader import NO_PLACE, Job
from motsrpp.formats.jobs.tables.table import trimmed
from motsrpp.model.site import CLOSED_REASONS, Site


def ids_in(values: Sequence[str], known: Collection[str], flag: str) -> set[str]:
    """The ids in `values`, each of which is one id, or several between commas or line ends."""
    ids: set[str] = set()
    for value in map(str, values):
        ids.update([value] if value in known else map(trimmed, value.replace("\n", ",").split(",")))
    ids.discard("")
    if unknown := sorted(ids.difference(known)):
        raise InputError(
            f"{flag}: no job has the id {listed(map(quoted, unknown))}; write ids as the list does"
        )
    return ids


def first_seen(site: Site) -> datetime.date | None:
    """The day on which an unserved list first held a job."""
    try:
        return datetime.date.fromisoformat(site.extra.get(FIRST_SEEN, ""))
    except ValueError:
        return None


def with_age_of(job: Job, carried: Job) -> Job:
    """Today's row of a job that is also carried. It does not get younger by being listed again."""
    if not (seen := first_seen(carried.site)):
        return job
    return job._replace(site=replace(job.site, extra={**job.site.extra, FIRST_SEEN: seen.isoformat()}))


def has_lapsed(job: Job, dates: tuple[datetime.date, ...]) -> bool:
    """Whether a carried job was waiting for a day that has passed. One that came in after its day was not."""
    date = job.site.date
    return bool(
        date
        and date < dates[0]
        and (first_seen(job.site) or date) <= date
        and job.state not in CLOSED_REASONS
    )


def overdue(job: Job) -> Job:
    """A job that has missed its day, and may now be served on any."""
    site = job.site
    return job._replace(site=replace(site, date=None, due=min(filter(None, (site.date, site.due)))))


def aged(job: Job, dates: tuple[datetime.date, ...], options: DayOptions) -> Site:
    """The job's site, due within --max-age. One that is booked for a day has its promise already."""
    site = job.site
    if options.max_age is None or site.date:
        return site
    since = job.logged or first_seen(site) or dates[0]
    due = datetime.date.fromordinal(min(since.toordinal() + options.max_age, datetime.date.max.toordinal()))
    return replace(site, due=min(due, site.due or due))


def why_not_planned(job: Job, dates: tuple[datetime.date, ...], needs_place: bool) -> str | None:
    """The reason for which a row sets its job aside, if it does."""
    if job.state in CLOSED_REASONS:
        return job.state
    if job.site.date and job.site.date not in dates:
        return f"booked for {job.site.date}"
    return NO_PLACE if needs_place and not job.site.at else None
