"""Worked cases. tests/analysis/replanning/test_properties.py holds the whole day against the first plan."""

from dataclasses import replace

from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.analysis.whole_day import whole_day
from motsrpp.model.evaluate import evaluate
from motsrpp.model.team import Technician
from tests.replanning_support import found_in, street_plan


def routes_in(whole):
    return [whole.instance.ids_of(route) for route in whole.found.solution.routes]


def test_a_first_plan_is_its_own_whole_day():
    plan = street_plan()
    found = found_in(plan)
    assert whole_day(plan.instance, found) == (plan.instance, found, {}, frozenset())


def test_an_absent_technician_still_drives_home():
    rest = replan(street_plan(), 560, absent=["Ann"])
    whole = whole_day(rest, evaluate(rest, [], []))
    assert (routes_in(whole), whole.found.solution.cost, whole.absent) == ([["a", "b"]], 40, {0})
    assert whole.found.schedules[0].finish == 620 - 480


def test_a_failed_visit_is_shown_and_earns_nothing():
    rest = replan(street_plan(), 560, failed=["a"])
    whole = whole_day(rest, issued_plan(rest))
    assert (routes_in(whole), whole.found.solution.profit, whole.found.solution.served) == (
        [list("abc")],
        200,
        2,
    )
    assert whole.states[whole.instance.node_of["a"]] == "failed" and not whole.instance.set_aside


def test_a_trip_home_and_out_again_is_part_of_the_next_leg():
    rest = replan(street_plan(), 700)
    whole = whole_day(rest, evaluate(rest, [[rest.node_of["d"]]]))
    assert [visit.distance for visit in whole.found.schedules[0].visits] == [10, 10, 10, 30 + 40, 40]


def test_someone_who_is_added_to_the_instance_by_hand_is_shown():
    rest = replan(street_plan(), 700)
    rest = replace(rest, technicians=(*rest.technicians, Technician("Cy", start=720)))
    whole = whole_day(rest, evaluate(rest, [[rest.node_of["d"]]], [2]))
    assert routes_in(whole) == [list("abc"), ["d"]] and whole.instance.technicians[2].name == "Cy"
