"""From a picked plan and the day's news to the instance of what is left. See docs/replanning.md."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from motsrpp.analysis.choice import as_picked
from motsrpp.analysis.replanning.corrections import in_state
from motsrpp.analysis.replanning.issued import as_issued, issued_plan, shifts_of, with_planned_times
from motsrpp.analysis.replanning.jobs import jobs_left
from motsrpp.analysis.replanning.news import (
    Moment,
    News,
    absences,
    end_of_shifts,
    job_ids,
    moment_of,
    shift_of,
)
from motsrpp.analysis.replanning.places import travel_between
from motsrpp.analysis.replanning.progress import Progress, progress, way_home
from motsrpp.analysis.replanning.team import Continued, continued
from motsrpp.errors import InputError
from motsrpp.model.evaluate import Evaluation, evaluate
from motsrpp.model.history import History, PastStop, Shift
from motsrpp.model.instance import Instance
from motsrpp.model.site import SetAside, Site, SiteId, check_number
from motsrpp.model.solution import Front


def replan(
    plan: Front,
    now: float,
    *,
    date: datetime.date | None = None,
    add: Sequence[Site | SetAside] = (),
    done: Iterable[SiteId] = (),
    failed: Iterable[SiteId] = (),
    cancel: Iterable[SiteId] = (),
    absent: Iterable[str] | Mapping[str, datetime.date | None] = (),
    late: Mapping[str, float] | None = None,
    tolerance: float | None = None,
    objectives: Sequence[str] | None = None,
) -> Instance:
    """What is left of `plan`, a front of one solution, at the clock time `now`. Times are minutes.

    Each argument is the flag of tsrpp-replan with that name. `absent` holds names, or gives each
    name's last day off. `late` gives each name's delay.
    """
    instance, found = picked_plan(plan)
    moment = moment_of(instance, found, now, date)
    for delay in (late or {}).values():
        check_number("--late", delay)
    done, failed, cancel = job_ids(instance, {"--done": done, "--failed": failed, "--cancel": cancel})
    delays = {shift_of(instance, moment, name, "--late"): delay for name, delay in (late or {}).items()}
    if len(delays) < len(late or {}):
        raise InputError("--late names someone twice; give each technician one delay")
    news = News(moment, done, failed, cancel, absences(instance, moment, absent), delays)
    check_number("--tolerance", tolerance or 0)
    told = as_issued(instance, found, instance.tolerance if tolerance is None else tolerance)
    goal = objectives or ("changes", "net" if "net" in instance.objectives else "profit", "cost")
    rest = with_planned_times(_what_is_left(told, found, news, add, tuple(goal)), told, found)
    return rest if instance.max_cost is None else _with_cost_limit(rest, instance)


def check_is_picked(plan: Front) -> None:
    """Refuse a front where one plan is needed."""
    if not plan.solutions:
        raise InputError("there is no plan yet; pipe it through tsrpp-construct | tsrpp-vnd | tsrpp-pick")
    if len(plan.solutions) > 1:
        raise InputError(f"this is a front of {len(plan.solutions):,} plans; choose one with tsrpp-pick")


def picked_plan(plan: Front) -> tuple[Instance, Evaluation]:
    """The instance of `plan` under the limits that it was picked by, and its one solution recomputed."""
    check_is_picked(plan)
    instance = as_picked(plan)
    if instance.start is None:
        raise InputError("the plan has no clock; plan it with tsrpp-gen --start, as in --start 08:00")
    return instance, evaluate(instance, plan.solutions[0].routes, plan.solutions[0].technicians)


def history_of(instance: Instance) -> History:
    """The instance's history, if need be an empty one. Its team has everyone who may get a job."""
    if instance.history is None:
        return History(0, instance.technicians, instance.dates)
    known = set(instance.history.shifts)
    days = zip(instance.technicians, shifts_of(instance), strict=True)
    joined = [replace(one, date=shift[1]) for one, shift in days if shift not in known and one.max_jobs != 0]
    return replace(instance.history, team=(*instance.history.team, *joined)) if joined else instance.history


def _what_is_left(
    instance: Instance, plan: Evaluation, news: News, added: Sequence[Site | SetAside], goal: tuple[str, ...]
) -> Instance:
    before = history_of(instance)
    past, days = before.stops_by_shift, dict(zip(plan.solution.technicians, plan.schedules, strict=True))
    reached = {
        shift: progress(instance, who, past.get(shift, []), days.get(who), news)
        for who, shift in enumerate(shifts_of(instance))
    }
    stops: list[PastStop] = []
    for shift in before.shifts:
        earlier = (in_state(stop, math.inf, news) for stop in past.get(shift, ()))
        stops += reached[shift].stops if shift in reached else earlier
    absent = tuple(shift for shift in before.shifts if shift in news.absent or shift in before.absent)
    jobs = jobs_left(instance, plan, stops, news, [_dated(job, instance, news.now) for job in added])
    again = {str(job.site.id if isinstance(job, SetAside) else job.id) for job in added}
    stops = [stop.without_job() if stop.job in again else stop for stop in stops]
    team = _team(instance, before, reached, news, absent)

    passed_over = {
        site.id for site in instance.customers if site.due and not site.issued and not site.required
    }
    ends = [instance.size + 1] if instance.end else []
    return replace(
        instance,
        customers=tuple(jobs.customers),
        set_aside=tuple(jobs.set_aside),
        technicians=tuple(one.technician for one in team),
        travel=travel_between(
            instance.travel, [0, *jobs.nodes, *ends, *(n for one in team for n in one.nodes)]
        ),
        dates=tuple(date for date in instance.dates if news.now.date and date >= news.now.date),
        objectives=goal,
        best_effort=True,
        history=replace(
            before,
            now=news.now.clock,
            stops=tuple(stops),
            absent=absent,
            passed_over=tuple(site.id for site in jobs.customers if site.id in passed_over),
        ),
    )


def _dated(job: Site | SetAside, instance: Instance, now: Moment) -> Site | SetAside:
    """Where the plan has later days, an added emergency that names no day is due today.

    Once its window has closed or the shifts are over, today cannot be meant.
    """
    if isinstance(job, SetAside) or job.date or job.due or not (job.required or job.urgency > 1):
        return job
    if now.date is None or now.date >= instance.dates[-1]:
        return job
    closes = math.inf if job.latest is None else job.latest
    is_in_time = now.clock <= closes and now.clock < end_of_shifts(instance, now.date)
    return replace(job, due=now.date) if is_in_time else job


def _team(
    instance: Instance, before: History, reached: dict[Shift, Progress], news: News, absent: tuple[Shift, ...]
) -> list[Continued]:
    """Those who work today or later. Anyone else stays on with no job, as jobs may be pinned to them."""
    firsts, today = dict(zip(before.shifts, before.team, strict=True)), news.now.date
    team, finished = [], {}
    for who, (shift, got) in enumerate(reached.items()):
        name, date = shift
        technician = instance.technicians[who]
        if date and today and date < today:
            finished[name] = replace(technician, depot=None, end=None, max_jobs=0, date=today)
        else:
            team.append(continued(instance, who, firsts.get(shift, technician), got, shift in absent))
    working = {one.technician.name for one in team}
    return team + [Continued(one, []) for name, one in finished.items() if name not in working]


def _with_cost_limit(rest: Instance, instance: Instance) -> Instance:
    """`rest` under what is left of the limit of `instance`. It always allows the issued visits."""
    left = (instance.max_cost or 0) + _committed_cost(instance) - _committed_cost(rest)
    return replace(rest, max_cost=max(left, math.fsum(_issued_costs(rest).values())))


def _committed_cost(instance: Instance) -> float:
    """What has been driven, and the way home of those who have no visit to come."""
    if instance.history is None:
        return 0
    past, busy = instance.history.stops_by_shift, _issued_costs(instance)
    ways = (
        way_home(instance, who, past.get(shift, []))
        for who, shift in enumerate(shifts_of(instance))
        if who not in busy
    )
    driven = math.fsum(stop.distance for stop in instance.history.stops)
    return driven + math.fsum(leg.distance for way in ways for leg in way)


def _issued_costs(instance: Instance) -> dict[int, float]:
    """By technician, the cost of the issued routes that may still be driven."""
    plan = issued_plan(instance)
    days = zip(plan.solution.technicians, plan.schedules, strict=True)
    return {who: day.cost for who, day in days if instance.vehicle_types[who].max_jobs != 0}
