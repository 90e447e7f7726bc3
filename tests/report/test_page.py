"""The page, driven as a user drives it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.choice import Request, choose
from motsrpp.formats.text import printable
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.travel import Travel
from tests.browser import PHONE, WIDE
from tests.report.samples import HOSTILE, front_of, hostile_front, random_front
from tests.support import brute_force, random_day, random_instance

FRONT = brute_force(random_instance(3, 5))
BY_COST = sorted(FRONT.solutions, key=lambda plan: (plan.cost, plan.profit))


def route_shown(tab):
    return tab.eval_on_selector_all("tr.visit", "rows => rows.map(row => Number(row.dataset.site))")


def route_of(solution):
    return solution.routes[0].tolist()


def on_plot(tab, figures, axes=("cost", "profit")):
    """Where a reader would put a plan, going by the ticks alone."""
    ticks = tab.eval_on_selector_all(
        "#plot .grid", "all => all.map(line => [line.getAttribute('d'), line.nextSibling.textContent])"
    )
    position = {}
    for axis, name, pattern in zip("xy", axes, (r"M([\d.]+) .*V", r"M\S+ ([\d.]+)H"), strict=True):
        marks = [
            (float(text.replace(",", "")), float(at[1])) for d, text in ticks if (at := re.match(pattern, d))
        ]
        position[axis] = float(np.polyval(np.polyfit(*zip(*marks, strict=True), 1), figures.figure(name)))
    return position


def test_a_click_chooses_the_plan_that_the_axes_say(show):
    tab = show(FRONT)
    assert route_shown(tab) == route_of(choose(FRONT, Request()))
    for plan in (BY_COST[0], BY_COST[1], BY_COST[-1]):
        tab.click("#plot", position=on_plot(tab, plan))
        assert route_shown(tab) == route_of(plan)
        assert tab.inner_text("#total-profit dd") == str(plan.profit)
    tab.select_option("#axis-x", "latency")
    assert tab.input_value("#axis-colour") == "cost"
    assert "Latency (time units)" in tab.text_content("#plot")
    tab.click("#plot", position=on_plot(tab, BY_COST[1], ("latency", "profit")))
    assert route_shown(tab) == route_of(BY_COST[1])


def test_sliders_narrow_the_choice_as_tsrpp_pick_does(show):
    tab, limits = show(FRONT), {}
    for name, flag in (("latency", "max_latency"), ("duration", "shift"), ("cost", "max_cost")):
        slider = tab.locator(f"#limit-{name}")
        slider.fill(str(int(slider.get_attribute("max")) * (5 - len(limits)) // 6))
        limits[flag] = float(slider.get_attribute("aria-valuetext").removeprefix("≤ "))
        request = Request(**limits)
        fitting = [plan for plan in FRONT.solutions if not any(b.missed_by(plan) for b in request.bounds)]
        assert tab.inner_text("#fitting") == f"{len(fitting)} of {len(FRONT.solutions)} plans fit"
        assert route_shown(tab) == route_of(choose(FRONT, request))
    tab.click("#plot", position=on_plot(tab, BY_COST[-1]))
    assert route_shown(tab) in map(route_of, fitting)
    before = on_plot(tab, BY_COST[-1])
    tab.check("#closer")
    assert on_plot(tab, BY_COST[-1])["x"] > before["x"]
    tab.click("#reset")
    assert tab.inner_text("#fitting") == f"{len(FRONT.solutions)} plans"


def test_limits_that_nothing_meets_leave_no_plan_on_show(show):
    instance = random_instance(
        0, 2, travel=Travel("matrix", distances=np.array([[0.0, 1, 9], [90, 0, 1], [9, 1, 0]]))
    )
    tab = show(front_of(instance, [[1]], [[2]]))
    for name in ("cost", "latency"):
        tab.press(f"#limit-{name}", "Home")
    assert tab.inner_text("#fitting") == "No plan fits. Loosen a limit."
    assert tab.is_hidden("#sheet") and tab.is_hidden("#picking")
    tab.click("#next", force=True)
    tab.press("#limit-cost", "End")
    assert route_shown(tab) == [1]


def test_the_keyboard_reaches_every_plan_and_a_reload_keeps_it(show):
    tab = show(FRONT)
    for _ in range(12):
        if tab.evaluate("document.activeElement.id") != "plot":
            tab.keyboard.press("Tab")
    tab.keyboard.press("Home")
    for plan in BY_COST:
        assert route_shown(tab) == route_of(plan)
        tab.keyboard.press("ArrowRight")
    tab.press("#previous", "Enter")
    tab.wait_for_url(f"**#1-{FRONT.solutions.index(BY_COST[-2]) + 1}")
    tab.reload()
    tab.wait_for_selector("tr.visit")
    assert route_shown(tab) == route_of(BY_COST[-2])


def test_fronts_overlay_and_instances_take_turns(show):
    other = replace(FRONT.instance, open=True)  # the same name, but another instance
    tab = show(FRONT, random_front(other, 2), front_of(FRONT.instance, [[5, 1]], label="mine"))
    assert tab.locator("#instance option").all_inner_texts() == ["random-3 (1)", "random-3 (2)"]
    assert tab.locator("#fronts bdi").all_inner_texts() == ["exact", "mine"]
    assert tab.locator("#plot .plans").count() == 2
    tab.get_by_label("exact").uncheck()
    assert (route_shown(tab), tab.inner_text("#position")) == ([5, 1], "Plan 1 of 1 · mine")
    tab.get_by_label("mine").uncheck()
    assert tab.inner_text("#fitting") == "No plans. Tick a front."
    tab.select_option("#instance", "1")
    tab.wait_for_selector("text=ends at the last job")
    assert (tab.inner_text("#fitting"), tab.locator("tr.last").count()) == ("2 plans", 0)


def test_each_kind_of_stream_shows_what_it_has(show):
    plain = random_instance(0, 4)

    def moved(place, **changes):
        depot, *customers = (replace(site, at=place(*site.at)) for site in plain.nodes)
        return replace(plain, depot=depot, customers=tuple(customers), **changes)

    everything = {"choice", "route", "sheet", "picking"}
    unplaced = moved(lambda x, y: (), travel=random_instance(0, 4, asymmetric=True).travel)
    cases = [
        (plain, {"route", "notice"}),
        (Front(replace(plain, name="empty"), (), "filtered"), {"route", "notice"}),
        (replace(unplaced, name="bare"), {"notice"}),
        (random_front(unplaced, 5), everything - {"route"}),
        (random_front(replace(unplaced, name="one"), 1), everything - {"route"}),
        (random_front(replace(plain, objectives=("revenue",)), 1), everything - {"choice"}),
        (random_front(replace(plain, objectives=("cost", "latency")), 5), everything),
        (
            random_front(replace(plain, objectives=("risk", "profit"), travel=Travel(cv=0.3), gamma=1), 5),
            everything,
        ),
        (random_front(moved(lambda x, y: (x, y, x + y)), 5), everything),
        (random_front(moved(lambda x, y: (min(x, 90), y), travel=Travel("geo")), 5), everything),
        (random_front(moved(lambda x, y: (7, 7)), 5), everything),
        (random_front(moved(lambda x, y: (x * 1e9, 0)), 5), everything),
        (random_front(moved(lambda x, y: (x * 1e-9, y * 1e-9), travel=Travel()), 5), everything),
        (random_front(replace(plain, customers=(Site(1, (3, 4)),)), 2), everything),
    ]
    tab = show(*(block for block, _ in cases))
    names = tab.locator("#instance option").all_inner_texts()
    for name, (_, parts) in zip(names, cases, strict=True):
        tab.select_option("#instance", label=name)
        tab.wait_for_function("name => document.title == name", arg=name)
        assert {part for part in (*everything, "notice") if tab.is_visible(f"#{part}")} == parts, name
        assert not re.search("NaN|undefined|Infinity|null", tab.inner_html("main")), name


def test_hostile_names_stay_text(show):
    fronts = [hostile_front(text) for text in HOSTILE]
    tab = show(*fronts, *fronts)
    for number, text in enumerate(HOSTILE):
        shown = printable(text)
        tab.select_option("#instance", str(number))
        tab.wait_for_function("name => document.title == name", arg=shown)
        tab.click("#left-out summary")
        tab.click("tr.visit button")
        for part in ("#name", "#fronts", "#position", "#itineraries", "#footnote", "#left-out", "#map-tip"):
            assert shown in tab.text_content(part), part
    assert (tab.locator("img").count(), tab.locator("script").count()) == (0, len(HOSTILE) + 2)


def test_only_a_phone_number_becomes_a_link(show):
    day = random_day(0, 1)
    extra = {"Phone": "+34 555 01-00", "mobile": "javascript:alert(1)", "order": "5550100"}
    tab = show(front_of(replace(day, customers=(replace(day.customers[0], extra=extra),)), [[1]]))
    assert tab.eval_on_selector_all("a", "all => all.map(link => link.href)") == ["tel:+345550100"]


def test_a_phone_needs_no_sideways_scrolling_and_takes_taps(show):
    long = hostile_front("W" * 150)
    tab = show(FRONT, long, long, options=PHONE)
    tab.tap("#plot", position=on_plot(tab, BY_COST[0]))
    assert route_shown(tab) == route_of(BY_COST[0])
    tab.tap("#next")
    assert route_shown(tab) == route_of(BY_COST[1])
    assert tab.evaluate("document.documentElement.scrollWidth") == 360
    tab.select_option("#instance", "1")
    tab.wait_for_selector("#fronts label")
    tab.tap("#left-out summary")
    tab.wait_for_selector("#left-out td")
    assert tab.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("options", [WIDE, PHONE], ids=["wide", "phone"])
def test_it_prints_as_a_day_sheet_of_one_page(show, options):
    tab = show(front_of(random_day(0, 20, shift=900), [list(range(1, 11))], [[1]]), options=options)
    assert len(re.findall(rb"/Type\s*/Page\b", tab.pdf(format="A4"))) == 1
    tab.emulate_media(media="print")
    parts = ("#totals", "#map", "#sheet", "th.tick", "#plot", "#sliders", "#print", "#command")
    assert [part for part in parts if tab.is_visible(part)] == list(parts[:4])
