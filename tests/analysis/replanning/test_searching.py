"""The solver on re-plans, against brute force."""

from motsrpp import Request, choose, construct, search
from motsrpp.analysis.audit import audit
from motsrpp.analysis.replanning.replan import replan
from motsrpp.model.evaluate import evaluate, stops_of
from motsrpp.model.site import Site
from tests.replanning_support import ruled_plans
from tests.support import all_plans


def calmest(rest):
    front = search(construct(rest), effort=0.02, threads=1)
    assert audit(front).problems == []
    return choose(front, Request(best="changes"))


def merit(rest, plan):
    return rest.priorities[stops_of(plan.routes)].sum(), -plan.changes, plan.profit


def test_the_calmest_plan_changes_nothing_unless_that_serves_a_required_job():
    for rng, plan in ruled_plans(range(15), size=14):
        rest = replan(plan, rng.uniform(480, 700), tolerance=rng.choice([0, 30]))
        found = calmest(rest)
        assert found.changes == 0 or len(found.missed) < len(plan.solutions[0].missed)


def test_the_calmest_plan_after_bad_news_is_the_best_of_all():
    for rng, plan in ruled_plans(range(200, 215), size=3):
        emergency = Site("flood", (30, 30), 10, 40, 560, 640, required=True)
        rest = replan(plan, 520, add=[emergency], **rng.choice([{"absent": ["A"]}, {"late": {"B": 50}}]))
        every = (evaluate(rest, *routes) for routes in [([], []), *all_plans(rest)])
        best = max(merit(rest, found.solution) for found in every if not found.violations)
        assert merit(rest, calmest(rest)) == best
