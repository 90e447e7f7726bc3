"""The timeline, a week's page, and the jobs that need attention."""

import re
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.formats.times import clock_text, duration_text
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from motsrpp.model.team import numbered_team
from motsrpp.report.technician import technician_page
from tests.browser import PHONE
from tests.replanning_support import found_in, plan_of
from tests.report.samples import front_of, pages_of, small_week, studies_of
from tests.rules_support import MONDAY
from tests.support import brute_force, random_day, random_instance

WEEK = small_week()
EDGES = "all => all.map(each => each.getBoundingClientRect()).map(box => [box.left, box.right])"


def times_of(tab, selector):
    """From when to when each part lasts, going by the hours above it alone."""
    hours = tab.locator(".ruler").first.locator("span span")
    clock = [60 * int(text[:2]) + int(text[3:]) for text in hours.all_text_contents()]
    to_clock = np.polyfit(np.mean(hours.evaluate_all(EDGES), axis=1), clock, 1)
    return np.polyval(to_clock, tab.eval_on_selector_all(f".track {selector}", EDGES))


def names_shown(tab):
    return tab.locator("#sheet h3").all_inner_texts()


def test_each_part_of_the_day_lies_under_its_hours(show):
    tab, days = show(WEEK), found_in(WEEK).schedules
    visits = [visit for day in days for visit in day.visits]
    work = [(visit.start, visit.departure) for visit in visits if visit.node]
    breaks = [(visit.break_start, visit.break_start + 30) for visit in visits if visit.break_start]
    first = days[0].visits[0]
    assert first.start > first.arrival and breaks
    assert times_of(tab, ".work") == pytest.approx(480 + np.array(work), abs=1)
    assert times_of(tab, ".rest") == pytest.approx(480 + np.array(breaks), abs=1)
    assert times_of(tab, ".drive")[0] == pytest.approx([480, 480 + first.arrival], abs=1)
    assert times_of(tab, ".idle")[0] == pytest.approx([480 + first.arrival, 490], abs=1)
    assert times_of(tab, ".promise") == pytest.approx(np.array([(490, 500), (600, 700), (720, 800)]), abs=2)
    assert times_of(tab, ".unused") == pytest.approx(np.array([(600, 700)]), abs=2)


def test_the_timeline_and_the_map_point_at_each_other(show):
    tab = show(WEEK)
    tab.click("#dates >> text=Mon 1 Feb")
    tab.hover('.work[data-site="4"]')
    assert "4 Sample Street" in tab.inner_text("#map-tip")
    assert tab.locator("#map .route.faint").count() == 1
    tab.click('#map [data-site="2"]', force=True)
    assert (
        tab.get_attribute(".work.marked", "data-site") == tab.get_attribute("tr.marked", "data-site") == "2"
    )


def test_a_week_shows_all_days_one_day_or_one_person(show):
    tab = show(WEEK, options=PHONE)
    everyone = [" A · Mon 1 Feb 2027", " B · Mon 1 Feb 2027", " A · Tue 2 Feb 2027"]
    assert tab.inner_text("#when") == "Mon 1 Feb to Tue 2 Feb 2027"
    assert names_shown(tab) == everyone
    assert [text.split()[0] for text in tab.locator(".who small").all_inner_texts()] == ["2", "1", "1", "No"]
    assert tab.inner_text("#idle") == "No jobs for B on Tue 2 Feb."
    assert tab.evaluate("document.documentElement.scrollWidth") == 360
    tab.tap("#dates >> text=Tue 2 Feb")
    assert (names_shown(tab), tab.locator("#map .route").count()) == (everyone[2:], 1)
    tab.tap("text=All days")
    tab.select_option("#person", label="A")
    assert names_shown(tab) == everyone[::2]
    tab.select_option("#person", label="All technicians")
    for expected in (everyone[1:2], everyone):
        tab.tap('[data-who="1"]')
        assert names_shown(tab) == expected


def test_print_gives_each_technician_and_day_a_dated_sheet(show, tmp_path):
    *overview, first, second, third = pages_of(show(WEEK), tmp_path)
    assert "Timeline" in overview[0]
    for page, title, jobs in (
        (first, "A · Mon 1", "12"),
        (second, "B · Mon 1", "4"),
        (third, "A · Tue 2", "3"),
    ):
        assert f"{title} Feb 2027" in page
        assert "".join(job for job in "12345678" if f"J00{job}" in page) == jobs


def test_a_large_team_starts_with_some_tables_and_prints_them_all(show):
    day = random_day(0, 14, windows=0, technicians=numbered_team(14))
    tab = show(front_of(day, [[node] for node in range(1, 15)], [[1]]))
    assert len(names_shown(tab)) == 12
    assert len(re.findall(rb"/Type\s*/Page\b", tab.pdf(format="A4"))) > 14
    assert len(names_shown(tab)) == 14


def test_what_is_missed_overdue_or_unplaced_is_said_first(show):
    tab = show(WEEK)
    alerts = [" ".join(text.split()) for text in tab.locator("#alerts li").all_inner_texts()]
    assert alerts[0].startswith("Required, but not served (1) J005 impossible even alone")
    assert alerts[1:] == [
        "Overdue, and still not served (1) J006",
        "Will be overdue after this plan (1) J007",
        "Not planned, for want of a place (1) lost",
        "Will be overdue unless served within a week (1) J008",
        "Overdue, and served by this plan (1) J003",
    ]
    assert tab.inner_text("#about").startswith("9 jobs, not counting 1 cancelled and 1 finished")
    tab.click("#alerts >> text=lost")
    tab.click("#left-out summary")
    tab.wait_for_selector("#left-out td")
    assert sorted(tab.locator("#left-out strong").all_inner_texts()) == [
        "J005",
        "J006",
        "J007",
        "J008",
        "lost",
    ]
    assert "NaN" not in tab.inner_html("main")


def test_whoever_would_wait_at_the_first_door_is_told_when_to_leave(show):
    late = plan_of(WEEK.instance, {0: [2]})
    leave = clock_text(
        int(720 - found_in(late).schedules[0].visits[0].travel_time) - 30
    )  # and take the break
    assert show(late).inner_text(".later").startswith(f"Leave at {leave}")
    assert f"leave at {leave}" in technician_page(studies_of(late)[0], "A")


def test_a_plan_without_routes_says_so(show):
    tab = show(Front(WEEK.instance, (evaluate(WEEK.instance, []).solution,), "none"))
    assert tab.inner_text("#total-served dd") == "0 of 9"
    assert tab.inner_text("#idle").startswith("No jobs for A on Mon 1 Feb")
    assert tab.is_hidden("#timeline") and tab.is_hidden("#warning") and tab.is_visible("#map")


def test_a_working_day_puts_the_plan_first_and_a_benchmark_the_trade_off(show):
    day = front_of(random_day(0, 3), [[1, 2, 3]], [[1]])
    tab = show(day, brute_force(random_instance(0, 3)))
    assert tab.locator("#timeline").bounding_box()["y"] < tab.locator("#choice").bounding_box()["y"]
    assert tab.inner_text("#total-wait dd") == duration_text(day.solutions[0].latency / 3)
    assert tab.locator("#total-latency").count() == 0
    tab.select_option("#instance", "1")
    tab.wait_for_selector("#total-latency")
    assert tab.get_attribute("#views > :first-child", "id") == "choice" and tab.is_hidden("#timeline")


def test_a_booked_job_that_is_not_served_is_an_alert(show):
    day = random_day(0, 2, windows=0, dates=(MONDAY,))
    day = replace(day, customers=tuple(replace(site, date=MONDAY) for site in day.customers))
    alerts = show(front_of(day, [[1]])).locator("#alerts li").all_inner_texts()
    assert [" ".join(text.split()) for text in alerts] == ["Booked, but not served (1) J002"]
