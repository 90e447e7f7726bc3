from dataclasses import replace

import pytest

from motsrpp.analysis.arrivals import later_departure
from motsrpp.cli import pick
from motsrpp.errors import InputError
from motsrpp.formats.terminal import left_out
from motsrpp.formats.terminal.itinerary import itinerary
from motsrpp.model.evaluate import evaluate
from motsrpp.model.schedule import schedule
from motsrpp.model.site import SetAside, Site, Window
from motsrpp.model.solution import Front
from motsrpp.model.team import NO_BREAK, Break, Technician
from motsrpp.model.travel import Travel
from tests.cli.in_process import call, saved
from tests.line_plans import TUESDAY, job, line, replanned, week_plan
from tests.replanning_support import found_in, plan_of, ruled_plans
from tests.rules_support import MONDAY
from tests.support import stream_of


def text_of(plan, **options):
    return itinerary(plan.instance, plan.solutions[0], **options)


def test_a_week_goes_by_date_and_then_by_technician():
    lines = text_of(week_plan(cost_per_km=1)).splitlines()
    assert [
        text for text in lines if text.startswith(("line", "Mon", "Tue", "Ana", "Bo", "Idle", "Served"))
    ] == [
        "line, Mon 1 Feb to Tue 2 Feb 2027",
        "Mon 1 Feb 2027",
        "Ana: 1 job, cost 20, profit 100, net 80.",
        "Bo: 2 jobs, cost 20, profit 200, net 180.",
        "Tue 2 Feb 2027",
        "Idle: Bo.",
        "Ana: 2 jobs, cost 20, profit 200, net 180.",
        "Served 5 of 5: profit 500, net 440, cost 60, mean wait 10h14.",
    ]


def test_a_replan_starts_with_the_calls_and_covers_the_whole_day():
    noon = replanned(week_plan(), 545, done=["b"], absent=["Bo"])
    text = text_of(noon)
    assert "Ring 1 customer" in text.splitlines()[2]
    assert "Served 4 of 5: profit 400" in text and "Absent: Bo." in text and "under way" in text
    assert "Absent.\nTaken off: c.\n" in text_of(noon, technician="Bo")


def test_only_the_visits_to_come_have_a_range():
    day = replace(line(job("a"), job("b", 40)), travel=Travel(cv=0.2))
    rows = text_of(replanned(plan_of(day, {0: [1, 2]}), 500)).splitlines()
    ranges = {row.split()[1]: "09:30-09:50" in row for row in rows if row[:1].isdigit()}
    assert ranges == {"a": False, "b": True}


def test_a_plan_without_routes_names_what_it_misses_and_counts_closed_jobs():
    aside = tuple(SetAside(job(n), why) for n, why in enumerate(("cancelled", "cancelled", "finished")))
    team = (Technician("Ana", shift=50),)
    day = line(job("a", required=True), technicians=team, best_effort=True, set_aside=aside)
    text = text_of(plan_of(day, {}))
    assert "Served 0 of 1" in text and "Nobody goes out." in text
    assert "Missed: 1 required job." in text and "for Ana, the day is 30m over the shift of 50m" in text
    assert "Need no visit: 2 cancelled and 1 finished." in text
    assert "Nobody goes out." in text_of(plan_of(line(best_effort=True), {}))


def test_what_is_overdue_and_what_will_be():
    dues = {"a": MONDAY.replace(month=1), "b": MONDAY.replace(month=1), "c": MONDAY, "d": TUESDAY}
    jobs = [job(name, due=due) for name, due in {**dues, "e": MONDAY.replace(month=3)}.items()]
    text = text_of(plan_of(line(*jobs, dates=(MONDAY,)), {0: [1]}))
    assert [row for row in text.splitlines() if "verdue" in row and ")." in row] == [
        "Overdue, and served by this plan: a (due Fri 1 Jan).",
        "Overdue, and still not served: b (due Fri 1 Jan).",
        "Will be overdue after this plan: c (due Mon 1 Feb).",
        "Will be overdue unless served within a week: d (due Tue 2 Feb).",
    ]


def test_many_left_out_jobs_are_grouped_and_can_all_be_listed(monkeypatch):
    plan = plan_of(line(*(job(f"j{n}", profit=n) for n in range(40)), shift=90), {0: [1]})
    assert "  39     780  no room: the day would be too long" in text_of(plan)
    assert text_of(plan).count("over the shift") == 3
    assert text_of(plan, most_left_out=99).count("over the shift") == 39
    monkeypatch.setattr(left_out, "_LEAST_EXPLAINED", 30)
    monkeypatch.setattr(left_out, "_PLACES_TRIED", 1)
    assert "   9      45  less profitable, and too many to examine" in text_of(plan)


@pytest.mark.parametrize(
    ("rest", "leave"), [(None, "12:50"), (Break(30, 700, 720), "12:50"), (Break(30, 750, 760), "12:20")]
)
def test_when_to_leave(rest, leave):
    day = line(job("a", windows=(Window(480, 481), Window(780, 790))), rest=rest)
    text = text_of(plan_of(day, {0: [1]}))
    assert f"Leave at {leave} to avoid waiting: the first visit starts at 13:00." in text
    assert "08:00-08:01, 13:00-13:10" in text
    assert "Leave at" not in text_of(plan_of(replace(day, flexible_start=True), {0: [1]}))


def test_leaving_later_keeps_the_first_visit_on_time():
    checked = 0
    for _, plan in ruled_plans(range(30), always=("windows",)):
        instance, (solution,) = plan.instance, plan.solutions
        for route, who, day in zip(
            solution.routes, solution.technicians, found_in(plan).schedules, strict=True
        ):
            if (leave := later_departure(instance, day, who)) is not None:
                team = list(instance.technicians)
                team[who] = replace(team[who], start=480 + leave)
                pause, rest = day.visits[0].break_start, instance.vehicle_types[who].rest
                if pause is not None and pause + rest.length <= leave + 1:  # taken before leaving
                    team[who] = replace(team[who], rest=NO_BREAK)
                later = schedule(replace(instance, technicians=tuple(team)), route, who)
                assert not later.lateness and later.finish <= day.finish + 1e-6
                checked += 1
    assert checked > 10


def test_one_technicians_days_for_a_phone():
    extra = {"name": "A\x1b", "street": "Elm St", "number": "4", "phone": "(518) 555-0100", "note": "dog"}
    day = replace(
        line(job("a", 0.1, earliest=600, extra=extra)), travel=Travel("great-circle"), geographic=True
    )
    assert text_of(plan_of(day, {0: [1]}), technician="1").splitlines()[2:] == [
        "1 job, 22.2 km.",
        "Leave depot at 09:48.",
        "",
        "1. 10:00-11:00  a",
        "   A\\x1b",
        "   4 Elm St",
        "   window: from 10:00",
        "   drive: 11m",
        "   note: dog",
        "   (518) 555-0100  tel:5185550100",
        "   https://www.google.com/maps/dir/?api=1&destination=0.100000,0.000000",
        "",
        "End at depot, 11:11 (drive 11m)",
    ]
    week = text_of(week_plan(), technician="Bo")
    assert week.endswith("Bo, Tue 2 Feb 2027\n==================\nNo visits.\n") and "Ana" not in week
    with pytest.raises(InputError, match="choose from Ana, Bo"):
        text_of(week_plan(), technician="Cy")


def test_any_plan_and_its_replan_show_each_visit_once():
    for rng, plan in ruled_plans(range(30)):
        served = sorted(str(node) for route in plan.solutions[0].routes for node in route.tolist())
        for shown in (plan, replanned(plan, rng.randrange(480, 800))):
            rows = [row.split() for row in text_of(shown).partition("Served")[0].splitlines()]
            assert (
                sorted(row[1] for row in rows if row[1:] and row[0].isdigit() and row[1].isdigit()) == served
            )
            cards = "".join(text_of(shown, technician=name) for name in "AB").splitlines()
            assert sorted(row.split()[2] for row in cards if row[:1].isdigit() and row[1] == ".") == served


def test_the_itinerary_says_what_chose_it_and_what_else_there_is(tmp_path, capsys):
    day = line(job("a", 5), job("b", -5), job("c", 6, service=200), job("d", 100))
    routes = ([[1]], [[1, 2, 3]], [[3, 1, 2]], [[1, 2, 3, 4]])
    path = saved(
        tmp_path / "front", stream_of(Front(day, tuple(evaluate(day, one).solution for one in routes)))
    )

    def notes(flags, source=path):
        out = call(pick, capsys, source, "--format", "table", *flags.split())[1]
        return [row for row in out.splitlines() if row.startswith(("Chosen", "Another", "The richest"))]

    assert notes("--max-cost 40") == [
        "Chosen from 4 plans for the most profit (--best profit, the default), with cost at most 40.",
        "Another plan earns as much for cost 22 (--min-profit 300 --best cost).",
        "The richest plan (--best profit, without the limits) would serve 4: "
        "profit 400, cost 220, mean wait 2h47.",
    ]
    assert "for a balance of cost, latency and profit (--best balanced, the default)" in notes("")[0]
    assert notes("--weights profit=1") == [
        "Chosen from 4 plans for the best weighted sum (--weights profit=1)."
    ]
    call(pick, capsys, path, "--best", "cost", "-o", tmp_path / "plan")
    assert notes("--left-out all", tmp_path / "plan") == ["Chosen earlier for the least travel."]
    assert call(pick, capsys, path, "--technician", "1")[1].startswith("Technician 1\n")
    assert call(pick, capsys, path, "--technician", "1", "--format", "ndjson")[0] == 2


def test_a_replan_says_that_the_only_one_who_may_is_absent():
    jobs = (job("a"), job("b", required=True, technicians=("Bo",)), job("c", 0, latest=700))
    plan = plan_of(
        line(*jobs, technicians=(Technician("Ana"), Technician("Bo", start=700))), {0: [1], 1: [2]}
    )
    text = text_of(replanned(plan, 500, absent=["Bo"]))
    assert text.count("impossible even alone: Bo is absent; it is pinned to Bo") == 1
    assert "Left out: 2, worth 200, with the 1 missed." in text


def test_a_missed_job_is_named_before_the_routes():
    day = line(job("a"), job("flood", required=True, latest=481), best_effort=True)
    assert text_of(plan_of(day, {0: [1]})).splitlines()[2].startswith("Required, but not served: flood.")


def test_a_booked_job_that_is_left_out_is_named_however_little_it_pays():
    jobs = (*(job(f"j{n}") for n in range(20)), job("promised", profit=1, date=MONDAY))
    text = text_of(plan_of(line(*jobs, dates=(MONDAY,), shift=90), {0: [1]}))
    assert ["promised", "booked"] in [row.split()[:2] for row in text.splitlines()]


def test_a_wait_of_days_is_said_in_days():
    day = line(job("a"), dates=(MONDAY, TUESDAY), technicians=(Technician("Ana", date=TUESDAY),))
    assert "mean wait 1 day." in text_of(plan_of(day, {0: [1]}))


@pytest.mark.parametrize("technician", [None, "1"])
@pytest.mark.parametrize(
    ("extra", "is_shown"),
    [
        ({"address": "4 Elm St", "match": "house"}, False),
        ({"address": "4 Elm St", "match": "street"}, True),
        ({"match": "house"}, True),
    ],
)
def test_what_the_geocoder_matched_is_shown_only_when_it_is_news(extra, is_shown, technician):
    plan = plan_of(line(job("a", extra=extra | {"matched address": "Elm Street"})), {0: [1]})
    assert ("Elm Street" in text_of(plan, technician=technician)) == is_shown


def test_a_home_that_is_only_named_after_its_technician_is_not_named_to_them():
    day = line(job("a"), technicians=(Technician("Ana", depot=Site("Ana start", (0, 0))),))
    text = text_of(plan_of(day, {0: [1]}), technician="Ana")
    assert "Leave at 08:00." in text and "End at 09:20 (drive 10m)" in text
