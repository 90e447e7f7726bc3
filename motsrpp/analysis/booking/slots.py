"""The few best times to offer for one more job, none of which breaks a promise. See docs/replanning.md."""

import datetime
import math
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from motsrpp.analysis.booking.enquiry import is_estimated, one_day, with_job
from motsrpp.analysis.booking.gaps import Gap, Routes, gaps, with_deadlines
from motsrpp.analysis.booking.windows import on_duty, window_after, window_around
from motsrpp.analysis.replanning.issued import as_issued, issued_plan, shifts_of
from motsrpp.analysis.replanning.progress import way_home
from motsrpp.analysis.replanning.replan import picked_plan, replan
from motsrpp.errors import InputError, NoPlanError, listed
from motsrpp.model.eligibility import may_serve
from motsrpp.model.evaluate import Evaluation, evaluate
from motsrpp.model.fleet import beyond_the_team
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import padded, tidy
from motsrpp.model.site import Site, Window, check_number
from motsrpp.model.size_limits import MAX_NUMBER
from motsrpp.model.solution import Front
from motsrpp.model.units import is_team, number_text, technician_day_text

_NO_SLOT = "no slot keeps every promise"


class Offer(NamedTuple):
    """A window for the start of the visit, and the `start` that would be planned. All are clock times."""

    technician: str
    date: datetime.date | None
    earliest: float
    latest: float
    start: float
    added_cost: float
    estimated: bool = False  # the plan has matrices, but none for this place


def slots(
    plan: Front,
    job: Site,
    *,
    width: float = 120,
    count: int = 3,
    now: float | None = None,
    date: datetime.date | None = None,
    tolerance: float | None = None,
) -> list[Offer]:
    """Up to `count` different windows of `width` minutes for `job`, the least added travel first.

    `plan` is a front of one solution. The job's own windows and date say when its customer is in.
    Raises NoPlanError, naming the job that would have to give way, when there is none.
    """
    check_number("--width", width, 1)
    check_number("--count", count, 1)
    check_number("--tolerance", tolerance or 0)
    if now is None:
        instance, found = picked_plan(plan)
        instance = as_issued(instance, found, instance.tolerance if tolerance is None else tolerance)
    else:
        instance = replan(plan, now, date=date, tolerance=tolerance)
        found = issued_plan(instance)
    if job.date and job.date not in instance.dates:
        cure = f"choose from {listed(instance.dates)}" if instance.dates else "it has no dates"
        raise InputError(f"the plan does not cover {job.date}; {cure}")
    diary = _Diary(instance, found, job, width)
    offers: dict[tuple[datetime.date | None, float], Offer] = {}
    for offer in diary.offers():
        offers.setdefault((offer.date, offer.earliest), offer)
        if len(offers) >= count:
            break
    if not offers:
        raise NoPlanError(diary.why_full())
    return sorted(offers.values(), key=lambda offer: (offer.added_cost, offer.date, offer.earliest))


class _Diary:
    """Every technician's day, with the caller's job as the node `job`."""

    def __init__(self, instance: Instance, plan: Evaluation, job: Site, width: float) -> None:
        self.instance, self.job, self.width = with_job(instance, job), instance.size + 1, width
        self.bounded = with_deadlines(self.instance)
        self.estimated = is_estimated(instance, job)
        routes = dict(zip(plan.solution.technicians, plan.solution.routes, strict=True))
        self.costs = {who: day.cost for who, day in zip(routes, plan.schedules, strict=True)}
        self.routes: Routes = {
            who: routes[who].tolist() if who in routes else []
            for who, vehicle in enumerate(self.instance.vehicle_types)
            if may_serve(self.instance, vehicle, job)
        }
        past = instance.history.stops_by_shift if instance.history else {}
        self.ways_home = {  # driven whether or not the job is taken
            who: math.fsum(leg.distance for leg in way_home(instance, who, past.get(shift, [])))
            for who, shift in enumerate(shifts_of(instance))
            if who not in routes
        }

    def offers(self) -> Iterator[Offer]:
        """The soonest window in each gap, the best gap first; then later windows in the same gaps."""
        usable = []
        for gap in sorted(gaps(self.bounded, self.routes, self.job), key=self._rank):
            if offer := self._offer(gap):
                usable.append((gap, offer))
                yield offer
        for gap, offer in usable:
            while later := self._offer(gap, offer):
                offer = later
                yield offer

    def why_full(self) -> str:
        """The fewest optional jobs whose place the new one could take, and the poorest of those."""
        if reason := beyond_the_team(self.instance).get(self.job):
            return f"{_NO_SLOT}: {reason}"
        lenient = copy(self)
        lenient.instance = lenient.bounded = replace(self.instance, tolerance=MAX_NUMBER)
        most = max(map(len, self.routes.values()))
        for count in range(1, most + 1):
            if found := self._giving_way(count):
                return f"{_NO_SLOT}; {found}"
            if found := lenient._giving_way(count):
                return f"{_NO_SLOT}; {found}, and other visits would move"
            if count == 1 and not lenient._giving_way(most):
                break
        return f"{_NO_SLOT}, even if every optional job gives way; try another day or a shorter visit"

    def _giving_way(self, count: int) -> str | None:
        """Words for the poorest run of `count` optional jobs, or of all on a route, that makes room."""
        sites, due = self.instance.nodes, set(self.instance.due_nodes)
        optional = {who: [n for n in route if not sites[n].required] for who, route in self.routes.items()}
        trials = []
        for at in range(max(map(len, optional.values()))):  # the runs at one position are screened together
            runs = {
                who: jobs[at : at + count]
                for who, jobs in optional.items()
                if at <= max(0, len(jobs) - count)
            }
            shorter = {who: [n for n in self.routes[who] if n not in run] for who, run in runs.items() if run}
            for gap in gaps(self.bounded, shorter, self.job):
                run = runs[gap.technician]
                trials.append((len(due.intersection(run)), self.instance.profits[run].sum(), gap, run))
        for _, profit, gap, run in sorted(trials):
            if self._offer(gap):
                facts = [technician_day_text(self.instance, gap.technician)] if is_team(self.instance) else []
                jobs = f"job{'s' * (len(run) > 1)} {listed(sites[node].id for node in run)}"
                facts.append(f"profit {number_text(profit)}")
                return f"the optional {jobs} ({', '.join(facts)}) would have to give way"
        return None

    def _date(self, gap: Gap) -> datetime.date | None:
        return self.instance.vehicle_types[gap.technician].date

    def _rank(self, gap: Gap) -> tuple[bool, float, int]:
        """Somebody who is paid by the day is called out last."""
        is_call_out = not gap.route and bool(self.instance.vehicle_types[gap.technician].rates.per_day)
        return is_call_out, self._added_cost(gap), gap.technician

    def _added_cost(self, gap: Gap) -> float:
        added = gap.added_cost - self.ways_home.get(gap.technician, 0)
        return tidy(round(max(0, added) if self.estimated else added, 3))  # no estimate is a short cut

    def _offer(self, gap: Gap, after: Offer | None = None) -> Offer | None:
        """The soonest window in `gap`, or the one `after` another, once it has held as the job's own."""
        job = self.instance.nodes[self.job]
        duty = on_duty(self.instance, gap.technician, job)
        if after:
            window = window_after(after.latest, self.width, job, duty)
        else:
            soonest = self._start(gap, job)
            window = None if soonest is None else window_around(soonest, self.width, job, duty)
        if not window or (start := self._start(gap, replace(job, windows=(Window(*window),)))) is None:
            return None
        name, cost = self.instance.technicians[gap.technician].name, self._added_cost(gap)
        return Offer(name, self._date(gap), *window, tidy(round(start, 2)), cost, self.estimated)

    def _start(self, gap: Gap, job: Site) -> float | None:
        """When `job` starts in `gap`, by the plain evaluator; None if that breaks a rule or a promise."""
        stops = [(node, self.instance.nodes[node]) for node in gap.route]
        stops.insert(gap.position, (self.job, job))
        found = evaluate(one_day(self.instance, gap.technician, stops), [range(1, len(stops) + 1)])
        cost = math.fsum(self.costs.values()) - self.costs.get(gap.technician, 0) + found.schedules[0].cost
        is_dear = self.instance.max_cost is not None and cost > padded(self.instance.max_cost)
        if found.violations or found.solution.changes or is_dear:
            return None
        return (self.instance.start or 0) + found.schedules[0].visits[gap.position].start
