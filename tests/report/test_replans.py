"""A re-plan's page covers the whole day, and says whom to ring."""

from dataclasses import replace

from motsrpp.analysis.changes import list_changes
from motsrpp.analysis.replanning.replan import issued_plan, replan
from motsrpp.analysis.whole_day import whole_day
from motsrpp.cli import pick
from motsrpp.formats.terminal.calls import what_to_tell
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.report.still import still
from motsrpp.report.technician import technician_page
from tests.cli.in_process import call, saved
from tests.replanning_support import drawn_plan, plan_of, ruled_plans
from tests.report.samples import choose, small_week, studies_of
from tests.report.test_itinerary import rows_of, rows_of_plan
from tests.support import brute_force, random_day, records, stream_of
from tests.team_plans import UNCERTAIN


def test_every_row_and_call_is_the_models(show):
    rests = [
        (rng, replan(plan, rng.randint(520, 700), late={"A": 20})) for rng, plan in ruled_plans(range(10))
    ]
    fronts = [drawn_plan(rest, rng) for rng, rest in rests]
    tab, states = show(*fronts), set()
    for number, front in enumerate(fronts, 1):
        choose(tab, 0, number)
        rest, (plan,) = front.instance, front.solutions
        found = evaluate(rest, plan.routes, plan.technicians)
        whole = whole_day(rest, found)
        states |= set(whole.states.values())
        assert rows_of(tab) == rows_of_plan(whole.instance, whole.found)
        assert tab.inner_text("#total-profit dd") == f"{whole.found.solution.profit:,}"
        calls = [(str(one.site.id), what_to_tell(rest, one)) for one in list_changes(rest, found)]
        assert [(row["job"], row["reason"]) for row in rows_of(tab, "#calls tbody tr")] == calls
    assert {"done", "under way"} <= states


def test_a_failed_visit_stays_open_and_an_absence_shows(show):
    rest = replan(small_week(travel=UNCERTAIN), 700, failed=["J001"], absent=["B"])
    front = Front(rest, (issued_plan(rest).solution,), "calm")
    tab = show(front)
    assert "re-planned at 11:40 on Mon 1 Feb" in tab.inner_text("#about")
    assert tab.inner_text("#calls-title") == "Nobody needs a call"
    assert "Absent" in tab.inner_text('[data-who="1"]')
    assert tab.get_attribute(".work.late", "data-site") == tab.get_attribute("tr.made", "data-site")
    assert ["range" in row for row in rows_of(tab, "tr.visit")] == [False, False, False, True]  # Tuesday's
    tab.click("#left-out summary")
    tab.wait_for_selector("#left-out >> text=the visit failed")
    assert "Jobs 3 of 9" in still(studies_of(front))


def test_a_day_that_is_over_still_shows_its_visits(show):
    rest = replan(plan_of(random_day(2, 3, windows=0), {0: [1, 2, 3]}), 1200)
    front = Front(rest, (issued_plan(rest).solution,), "over")
    tab, (study,) = show(front), studies_of(front)
    assert (rest.size, tab.locator(".work.made").count(), tab.inner_text("#total-served dd")) == (
        0,
        3,
        "3 of 3",
    )
    assert technician_page(study, "1").count(">done<") == 3


def test_the_command_goes_by_the_figures_of_the_visits_to_come(show, tmp_path, capsys):
    rest = replan(plan_of(random_day(2, 5, windows=0), {0: [1, 2, 3]}), 500)
    front = replace(brute_force(rest), label="all")
    assert any(stop.is_served for stop in rest.history.stops) and len(front.solutions) > 3
    tab, path = show(front), saved(tmp_path / "front.ndjson", stream_of(front))
    assert tab.text_content("#command") == "tsrpp-pick --best changes"
    for number, solution in list(enumerate(front.solutions))[:8]:
        choose(tab, number)
        _, *flags = tab.text_content("#command").split()
        (picked,) = records(call(pick, capsys, path, *flags)[1], "solution")
        assert picked["routes"] == [rest.ids_of(route) for route in solution.routes]
