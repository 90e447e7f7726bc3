"""One person's page."""

import re
from dataclasses import replace

import pytest

from motsrpp.analysis.replanning.replan import replan
from motsrpp.formats.text import printable
from motsrpp.formats.times import clock_text
from motsrpp.model.team import Technician
from motsrpp.report.technician import technician_page
from tests.browser import PHONE
from tests.replanning_support import found_in, plan_of, ruled_plans
from tests.report.samples import HOSTILE, hostile_front, pages_of, small_week, studies_of

WEEK = small_week()


def page_of(front, name):
    return technician_page(studies_of(front)[0], name)


@pytest.fixture
def on_phone(open_tab, tmp_path):
    def open_page(front, name, **options):
        (tmp_path / "mine.html").write_text(page_of(front, name), "utf-8")
        return open_tab(tmp_path / "mine.html", PHONE | options).page

    return open_page


def test_it_needs_no_script_and_has_an_address_and_two_links_for_a_stop(on_phone):
    tab = on_phone(WEEK, "A", java_script_enabled=False)
    stop, (lat, lon) = tab.locator(".visit").first, WEEK.instance.nodes[1].at
    assert "1 Example Road" in stop.inner_text() and "promised 08:10–08:20, 10:00–11:40" in stop.inner_text()
    navigate, ring = (stop.get_by_role("link", name=name) for name in ("Navigate", "Ring"))
    assert navigate.get_attribute("href").endswith(f"destination={lat:.6f},{lon:.6f}")
    assert ring.get_attribute("href") == "tel:01134960001"
    assert min(link.bounding_box()["height"] for link in (navigate, ring)) >= 44  # a fingertip
    assert tab.locator("nav a").all_inner_texts() == ["Mon 1 Feb", "Tue 2 Feb"]


def test_it_holds_nobody_elses_jobs():
    assert set(re.findall(r"J00\d", page_of(WEEK, "A"))) == {"J001", "J002", "J003"}
    assert "Sample Street" not in page_of(WEEK, "A")
    assert "No jobs." in page_of(WEEK, "B")


def test_its_times_are_the_models_under_any_rules():
    for _, plan in ruled_plans(range(25)):
        instance, found = plan.instance, found_in(plan)
        days = sorted(zip(found.solution.technicians, found.schedules, strict=True), key=lambda pair: pair[0])
        expected = []
        for who, day in (pair for pair in days if instance.technicians[pair[0]].name == "A"):
            expected.append(day.begin)
            for visit in day.visits:
                if visit.break_start is not None:
                    expected += [
                        visit.break_start,
                        visit.break_start + instance.vehicle_types[who].rest.length,
                    ]
                is_job = 1 <= visit.node <= instance.size
                expected += [visit.start, visit.departure] if is_job else [visit.arrival]
        shown = re.findall(r"(?:<b>|</b>|until )(\d\d:\d\d)(?:–(\d\d:\d\d))?", page_of(plan, "A"))
        assert [time for pair in shown for time in pair if time] == [
            clock_text(480 + time) for time in expected
        ]


def test_each_day_prints_on_its_own_dated_sheet(on_phone, tmp_path):
    monday, tuesday = pages_of(on_phone(WEEK, "A"), tmp_path)
    assert re.search(r"A +Mon 1 Feb 2027", monday) and "J002" in monday
    assert re.search(r"A +Tue 2 Feb 2027", tuesday) and "J003" in tuesday


def test_after_a_replan_it_says_what_is_done_new_and_gone():
    rest = replan(WEEK, 690)
    text = re.sub(
        "<[^>]*>", "", page_of(plan_of(rest, {0: [rest.node_of["J008"]]}), "A").partition("<main>")[2]
    )
    assert "Updated at 11:30" in text and "No longer on this day: J003." in text
    assert "J001done" in text and "J008new" in text


def test_hostile_names_stay_text_and_on_the_screen(on_phone):
    text = "".join((*HOSTILE, "W" * 80))
    front = hostile_front(text)
    jobs = tuple(
        replace(job, extra={**job.extra, "address": text, "phone": f"5550100 {text}"})
        for job in front.instance.customers
    )
    tab = on_phone(
        replace(front, instance=replace(front.instance, customers=jobs, technicians=(Technician(text),))),
        text,
    )
    assert printable(text) in tab.text_content("h1") and printable(text) in tab.text_content(".job")
    assert tab.locator("img, script").count() == 0
    assert tab.evaluate("document.documentElement.scrollWidth") == 360
