"""The named choices."""

from dataclasses import replace

import pytest

from motsrpp.cli import pick
from motsrpp.report.choices import named_choices
from tests.cli.in_process import call, saved
from tests.report.test_page import route_of, route_shown
from tests.rules_support import ruled_day
from tests.support import brute_force, random_day, records, stream_of
from tests.team_plans import open_vrp, team_front

DAY = brute_force(random_day(2, 5))


def with_figures(*rows):
    """A front whose plans claim a profit, a cost, a latency and a duration."""
    names = ("profit", "cost", "latency", "duration")
    plans = (
        replace(plan, **dict(zip(names, row, strict=True)))
        for plan, row in zip(DAY.solutions, rows, strict=False)
    )
    return replace(DAY, solutions=tuple(plans))


# The last would win all but profit, were there no floor. The fifth drives least, but earns under 95%.
MADE_UP = with_figures(
    (1000, 50, 900, 400),
    (950, 40, 950, 400),
    (800, 55, 300, 390),
    (850, 60, 800, 300),
    (940, 30, 900, 400),
    (100, 5, 5, 50),
)


def test_each_is_the_best_above_its_floor():
    assert [(one.plan, one.title, one.flags) for one in named_choices(DAY.instance, MADE_UP.solutions)] == [
        (0, "Most profit", "--best profit"),
        (1, "Least driving", "--min-profit 950 --best cost"),
        (2, "Least waiting", "--min-profit 800 --best latency"),
        (3, "Shortest day", "--min-profit 800 --best duration"),
    ]


def test_a_plan_that_is_best_in_several_ways_is_offered_once():
    (only,) = named_choices(DAY.instance, with_figures((1000, 50, 900, 400), (100, 5, 5, 50)).solutions)
    assert only.terms == "also least driving, least waiting, shortest day"


@pytest.mark.parametrize(
    "make",
    [
        lambda: DAY,
        lambda: team_front(open_vrp(1), 20),
        lambda: brute_force(ruled_day(1, 4, {"rates", "issued"}, objectives=("net", "changes", "latency"))),
    ],
    ids=["day", "fixed profit", "net and changes"],
)
def test_the_flags_pick_that_plan(make, tmp_path, capsys):
    front = make()
    path, choices = (
        saved(tmp_path / "front.ndjson", stream_of(front)),
        named_choices(front.instance, front.solutions),
    )
    assert len(choices) > 1
    for choice in choices:
        (picked,) = records(call(pick, capsys, path, *choice.flags.split())[1], "solution")
        assert picked["routes"] == [
            front.instance.ids_of(route) for route in front.solutions[choice.plan].routes
        ]


def test_a_choice_says_what_it_gains_and_gives_up_and_lifts_the_limits(show):
    tab = show(MADE_UP)
    card = tab.locator("#choices li").nth(1)
    assert "10 km less driving" in card.locator(".gains").inner_text()
    assert card.locator(".losses").inner_text().startswith("Worse than A: 50 less profit")
    tab.press("#limit-cost", "Home")
    card.locator("button").click()
    assert route_shown(tab) == route_of(MADE_UP.solutions[1])
    assert (
        tab.text_content("#command")
        == card.locator("code").text_content()
        == "tsrpp-pick --min-profit 950 --best cost"
    )
    assert tab.locator("#plot .letter").all_text_contents() == list("ABCD")
