import tracemalloc
from dataclasses import replace

from motsrpp.analysis import insertion
from motsrpp.analysis.leftovers import grouped, notable
from motsrpp.analysis.unserved import left_out, obstacles
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Issued, SetAside, Site
from motsrpp.model.team import Technician
from motsrpp.model.travel import Travel
from tests.rules_support import MONDAY
from tests.support import worked_example


def reasons(instance, route, **options):
    solution = evaluate(instance, [route]).solution
    return {job.site.id: job.reason for job in left_out(instance, solution, **options)}


def test_each_kind_of_reason():
    instance = worked_example(travel=Travel(rounding="nearest"), max_cost=50).without({4: "outside the area"})
    assert reasons(instance, [1]) == {
        3: "fits as the first stop, adding cost 22",
        4: "impossible even alone: the cost is 12 over the limit of 50",
        5: "set aside: outside the area",
    }
    assert reasons(replace(instance, max_cost=None, shift=40), [1])[3] == (
        "no room: as the first stop, the day is 6 over the shift of 40"
    )


def test_a_reason_names_whose_window_is_missed_and_by_how_much():
    instance = worked_example(travel=Travel(rounding="nearest"))
    sites = [
        replace(site, latest=latest) for site, latest in zip(instance.customers, (13, 20, 5, 99), strict=True)
    ]
    assert reasons(replace(instance, customers=tuple(sites)), [1]) == {
        3: "no room: after 2, it misses its window by 7",
        4: "impossible even alone: it misses its window by 26",
        5: "fits after 2, adding cost 31",
    }


def test_a_narrow_miss_never_reads_as_zero():
    assert "the cost is 0.00063 over the limit" in reasons(worked_example(max_cost=24.738), [2])[2]


def test_most_keeps_the_most_profitable_in_order():
    assert list(reasons(worked_example().without({4: "closed"}), [1], most=2)) == [4, 5]


def test_a_full_route_leaves_nothing_out():
    assert reasons(worked_example(), [1, 2, 3, 4]) == {}


def on_a_line(*jobs, **rules):
    """A clocked day on which a job at x is x minutes from the depot."""
    sites = tuple(Site(name, (x, 0), **more) for name, x, more in jobs)
    return Instance("line", Site("depot", (0, 0)), sites, Travel(), start=480, **rules)


def test_obstacles_name_the_rule_and_the_technician_even_without_a_plan():
    tuesday = MONDAY.replace(day=2)
    team = (
        Technician("Ana", skills=("gas",), finish=540, date=MONDAY),
        Technician("Bo", max_jobs=0, date=MONDAY),
        Technician("Cy", capacity=2, date=tuesday),
    )
    jobs = (
        ("far", 45, {"skills": ("gas",)}),
        ("pinned", 1, {"technicians": ("Bo",)}),
        ("heavy", 1, {"demand": 3, "date": tuesday}),
        ("never", 1, {"skills": ("gas",), "date": tuesday}),
    )
    week = on_a_line(*jobs, technicians=team, dates=(MONDAY, tuesday), best_effort=True)
    found = obstacles(week, evaluate(week, []).solution, [1, 2, 3, 4])
    assert {node: text.removeprefix("impossible even alone: ") for node, text in found.items()} == {
        1: "for Ana on Mon 1 Feb, the day ends 30m after the finish at 09:00; "
        "it needs gas, which leaves only Ana",
        2: "for Bo on Mon 1 Feb, no more jobs can be taken; it is pinned to Bo",
        3: "for Cy on Tue 2 Feb, the load is 3, over the capacity of 2; its date leaves only Cy",
        4: "nobody who may take it works on 2027-02-02",
    }


def test_a_job_that_fits_says_when_it_moves_a_promise():
    day = on_a_line(("told", 10, {"issued": Issued("1", 490)}), ("new", 5, {"service": 60, "latest": 486}))
    assert reasons(day, [1])["new"].endswith("duration 1h, but it moves 1 promised visit")


def test_groups_and_the_few_that_matter():
    jobs = [
        ("served", 10, {}),
        ("must", 500, {"required": True}),
        ("old", 500, {"due": MONDAY.replace(2026)}),
    ]
    jobs += [(f"rich{n}", -25, {"profit": 100 - n}) for n in range(4)]
    jobs += [("near", -21, {"profit": 1}), ("free", 5, {}), ("gone", 1, {"required": True})]
    day = on_a_line(*jobs, shift=60, dates=(MONDAY,), best_effort=True).without({10: "cancelled"})
    found = left_out(day, evaluate(day, [[1]]).solution)
    assert [(group.title, len(group.jobs), group.profit) for group in grouped(found)] == [
        ("would fit, at the price of another objective", 1, 0),
        ("no room: the day would be too long", 5, 395),
        ("impossible even alone: the day would be too long", 2, 0),
    ]
    assert [(why, job.site.id) for why, job in notable(day, found, each=1)] == [
        ("required", "must"),
        ("overdue", "old"),
        ("valuable", "rich0"),
        ("nearly fits", "near"),
    ]


def test_a_flexible_start_is_advised_only_where_it_would_help():
    day = on_a_line(("a", 1, {}), ("late", 10, {"earliest": 900}), ("far", 40, {"earliest": 900}), shift=60)
    assert ["--flexible-start" in reason for reason in reasons(day, [1]).values()] == [True, False]
    assert not evaluate(replace(day, flexible_start=True), [[2]]).violations


def test_other_days_make_one_group_and_a_job_without_a_place_matters():
    later = [MONDAY.replace(day=day) for day in (2, 3)]
    aside = [SetAside(Site(day.day, (1, 0), required=True, date=day), f"booked for {day}") for day in later]
    day = on_a_line(
        ("a", 1, {}), dates=(MONDAY,), set_aside=(*aside, SetAside(Site("lost"), "without a place"))
    )
    found = left_out(day, evaluate(day, [[1]]).solution)
    assert [group.title for group in grouped(found)] == [
        "set aside: booked for other days",
        "set aside: without a place",
    ]
    assert [(why, job.site.id) for why, job in notable(day, found)] == [("no place", "lost")]


def test_reasons_take_no_memory_for_each_pair_of_a_job_and_a_stop(monkeypatch):
    monkeypatch.setattr(insertion, "_PAIRS_AT_ONCE", 1000)
    stops = jobs = 150
    day = on_a_line(*((f"job {x}", x, {"latest": 10_000}) for x in range(1, stops + jobs + 1)))
    plan = evaluate(day, [list(range(1, stops + 1))]).solution
    tracemalloc.start()
    try:
        assert len(left_out(day, plan)) == jobs
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 50 * stops * jobs  # a timed visit takes over 200 bytes
