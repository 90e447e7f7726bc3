"""Small made-up plans whose times can be worked out by hand: a job at x is x minutes from the depot."""

from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Break, Technician
from motsrpp.model.travel import Travel
from tests.replanning_support import plan_of
from tests.rules_support import MONDAY

TUESDAY = MONDAY.replace(day=2)


def job(name, x=10, **more):
    return Site(name, (x, 0), **{"profit": 100, "service": 60, **more})


def line(*jobs, **rules):
    return Instance("line", Site("depot", (0, 0)), jobs, Travel(), **{"start": 480, **rules})


def week_plan(**rules):
    """Ana works on both days, with a break of her own on Tuesday. Bo is idle on Tuesday."""
    team = (
        Technician("Ana", date=TUESDAY, rest=Break(20, 540, 560)),
        Technician("Ana", date=MONDAY),
        *(Technician("Bo", date=date) for date in (MONDAY, TUESDAY)),
    )
    week = line(*map(job, "abcde"), technicians=team, dates=(MONDAY, TUESDAY), **rules)
    return plan_of(week, {0: [4, 5], 1: [1], 2: [2, 3]})


def replanned(plan, now, **news):
    """The re-plan that keeps every visit of those who are still at work."""
    rest = replan(plan, now, **news)
    issued = issued_plan(rest).solution
    routes = dict(zip(issued.technicians, issued.routes, strict=True))
    team = [who for who in routes if rest.vehicle_types[who].max_jobs != 0]
    return Front(rest, (evaluate(rest, [routes[who] for who in team], team).solution,), "noon")
