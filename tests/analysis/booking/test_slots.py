from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.booking.slots import Offer, slots
from motsrpp.analysis.replanning.replan import issued_plan, replan, shifts_of
from motsrpp.errors import InputError, NoPlanError
from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.replanning_support import plan_of, ruled_plans, street_plan, unchanged
from tests.rules_support import MONDAY
from tests.support import random_day

ANN = (Technician("Ann"),)


def calm_insertions(rest, job):
    """Whose day, and at what added cost, `job` can join the issued visits with no change: by trying all."""
    kept = issued_plan(rest).solution
    routes = {who: route.tolist() for who, route in zip(kept.technicians, kept.routes, strict=True)}
    for who, shift in enumerate(shifts_of(rest)):
        route = routes.get(who, [])
        for at in range(len(route) + 1):
            tried = routes | {who: [*route[:at], rest.node_of[job.id], *route[at:]]}
            found = evaluate(rest, list(tried.values()), list(tried))
            if not found.violations and not found.solution.changes:
                yield shift, found.solution.cost - kept.cost


def test_every_offer_can_be_booked_with_no_change_and_none_is_overlooked():
    booked = refused = 0
    for rng, plan in ruled_plans(range(80), size=9, always=("shift",)):
        now, width = rng.choice([None, 530, 600]), rng.choice([20, 60, 120])
        job = Site("x", (rng.randint(0, 60), rng.randint(0, 60)), 0, rng.choice([10, 40]), demand=1)
        job = replace(job, skills=rng.choice([(), ("gas",)]), earliest=rng.choice([None, None, 600]))
        possible = list(calm_insertions(replan(plan, now or 1, add=[job]), job))
        try:
            offers = slots(plan, job, now=now, width=width)
        except NoPlanError:
            refused += 1
            assert not possible
            continue
        assert len({(offer.date, offer.earliest) for offer in offers}) == len(offers) <= 3
        assert (
            now
            or plan.instance.has_rates
            or offers[0].added_cost <= min((cost for _, cost in possible), default=1e9) + 1e-3
        )
        for offer in offers:
            assert offer.latest - offer.earliest == pytest.approx(width)
            assert (
                max(offer.earliest, now or 0 if offer.date in (None, MONDAY) else 0)
                <= offer.start
                <= offer.latest
            )
            pinned = replace(
                job,
                earliest=offer.earliest,
                latest=offer.latest,
                technicians=(offer.technician,),
                date=offer.date,
            )
            assert list(calm_insertions(replan(plan, now or 1, add=[pinned]), pinned))
            booked += 1
    assert booked > 80 and refused > 5


def test_a_short_job_on_the_way_costs_nothing():
    offers = slots(street_plan(), Site("x", (15, 0), service=20), count=2, width=60)
    assert offers == [Offer("Ann", None, 510, 570, 545, 0), Offer("Ann", None, 660, 720, 675, 0)]


def test_a_long_job_may_not_push_others_past_the_tolerance():
    job = Site("x", (15, 0), service=45)
    assert slots(street_plan(), job, count=1)[0].start == 675
    assert slots(street_plan(), job, count=1, tolerance=45)[0].start == 545


def test_a_free_day_is_offered_in_several_windows_within_the_callers_own():
    job = Site("x", (0, 10), service=30, earliest=780, latest=1000)
    offers = slots(street_plan(technicians=ANN), job, width=90)
    assert [(offer.earliest, offer.latest) for offer in offers] == [(780, 870), (870, 960)]


def test_a_window_ends_in_time_for_the_job_to_be_done_within_the_shift():
    (offer,) = slots(street_plan(technicians=ANN, finish=750), Site("x", (15, 0), service=45))
    assert (offer.earliest, offer.start, offer.latest) == (570, 675, 690)


def test_the_way_home_is_no_added_cost():
    plan = unchanged(replan(street_plan(), 620))
    assert slots(plan, Site("x", (15, 0), service=5))[0].added_cost == 0


@pytest.mark.parametrize(
    ("jobs", "service", "words"),
    [
        ({"b": {"profit": 30}}, 50, r"the optional job b \(Ann, profit 30\) would have to give way$"),
        ({"b": {"profit": 30, "required": True}, "c": {"profit": 40}}, 50, "optional job c"),
        (
            {"b": {"required": True, "service": 5}, "c": {"required": True, "service": 95}},
            50,
            "optional job a",
        ),
        ({"a": {"profit": 10}}, 100, r"jobs a, b \(Ann, profit 110\) would have to give way$"),
        ({"b": {"required": True}}, 150, "even if every optional job gives way"),
    ],
)
def test_a_full_day_names_the_poorest_job_that_would_make_room(jobs, service, words):
    with pytest.raises(NoPlanError, match=words):
        slots(street_plan(jobs, technicians=ANN, shift=210), Site("x", (15, 0), service=service))


def test_a_skill_that_nobody_has_is_named():
    with pytest.raises(NoPlanError, match="no technician has the skill gas"):
        slots(street_plan(), Site("x", (1, 0), skills=("gas",)))


def test_a_day_that_the_plan_lacks_is_refused():
    with pytest.raises(InputError, match="does not cover 2027-02-01"):
        slots(street_plan(), Site("x", (1, 0), date=MONDAY))


def test_road_times_are_estimated_at_the_roads_own_pace_and_the_offer_says_so():
    day, job = random_day(1, 4, windows=0), Site("x", (37.4, -5.95), service=20)
    nodes = np.arange(len(day.nodes))
    matrices = {
        "distances": day.distance(nodes[:, None], nodes),
        "durations": day.travel_time(nodes[:, None], nodes),
    }
    roads = replace(day, travel=Travel("matrix", **matrices))
    plain, estimated = (slots(plan_of(instance, {0: [1, 2]}), job) for instance in (day, roads))
    assert estimated == [offer._replace(estimated=True) for offer in plain]
    assert not slots(plan_of(roads, {0: [1, 2]}), replace(job, at=day.nodes[3].at))[0].estimated


def test_the_end_of_a_free_afternoon_is_offered():
    """Ann's last visit ends at 11:00. Half an hour here must start by 14:30, so 13:00-15:00 is too late."""
    plan = street_plan(technicians=ANN, finish=900)
    offers = slots(plan, Site("x", (30, 0), 0, 30, earliest=660), count=9)
    assert [(offer.earliest, offer.latest) for offer in offers] == [(660, 780), (750, 870)]
