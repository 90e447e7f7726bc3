"""tsrpp-check and tsrpp-metrics under the rules of booked days and weeks."""

from dataclasses import replace

import pytest

from motsrpp.analysis.audit import audit
from motsrpp.analysis.fingerprint import fingerprint
from motsrpp.analysis.indicators.measure import measure
from motsrpp.cli import check, metrics, replan
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician, numbered_team
from motsrpp.model.travel import Travel
from tests.cli.in_process import call, saved
from tests.rules_support import MONDAY, RULES, ruled_day, some_rules
from tests.support import brute_force, records, stream_of

WEEK = ruled_day(1, 4, {"days"})
# The far job pays least, so that only its claim can put a plan with it first.
NEAR, FAR = Site(2, (1, 0), 50), Site(3, (90, 0), 1)
PLAIN = Instance("two", Site(1, (0, 0)), (NEAR, FAR), Travel(), ("cost", "profit"))
CLAIMS = {
    "required": replace(PLAIN, customers=(NEAR, replace(FAR, required=True)), best_effort=True),
    "due": replace(PLAIN, customers=(NEAR, replace(FAR, due=MONDAY)), dates=(MONDAY,)),
}


@pytest.fixture
def run(tmp_path, capsys):
    return lambda block, *flags: call(check, capsys, saved(tmp_path / "in", stream_of(block)), *flags)


def front_of(instance, *plans):
    return Front(instance, tuple(evaluate(instance, routes).solution for routes in plans))


@pytest.mark.parametrize("seed", range(0, len(RULES), 3))
def test_exact_fronts_pass_under_any_rules(run, seed):
    assert run(brute_force(ruled_day(seed, 3, some_rules(seed, 0.5)))) == (0, "", "")


@pytest.mark.parametrize("name", ["net", "changes"])
def test_each_new_figure_is_checked(run, name):
    day = ruled_day(2, 3, {"rates", "issued"})
    true = evaluate(day, [[1]]).solution
    code, _, err = run(Front(day, (replace(true, **{name: true.figure(name) + 1}),)))
    assert code == 1 and f"states {name} " in err


def test_a_missed_job_cannot_be_hidden(run):
    front = front_of(CLAIMS["required"], [[1]])
    assert run(front)[0] == 0
    code, _, err = run(replace(front, solutions=(replace(front.solutions[0], missed=()),)))
    assert code == 1 and "states that it misses no required job, but it misses 3" in err


@pytest.mark.parametrize("kind", CLAIMS)
def test_no_figure_makes_up_for_a_job_with_a_claim(run, kind):
    day = CLAIMS[kind]
    texts = [problem.text for problem in audit(front_of(day, [[1]], [[2]], [[1, 2]])).problems]
    assert texts == [
        f"is dominated by solution 2, which serves more {kind} jobs",
        "is dominated by solution 3",
    ]
    assert records(run(front_of(day, [[1]]), "--route", "3")[1])[0]["beaten"] is False
    assert f"by serving more {kind} jobs" in run(front_of(day, [[2]]), "--route", "2", "--format", "table")[1]
    cheap, dutiful = measure([front_of(day, [[1]]), front_of(day, [[2]])])
    assert (cheap["coverage"], cheap["epsilon"], dutiful["coverage"], dutiful["epsilon"]) == (1, None, 0, 0)


def test_a_best_effort_plan_may_be_empty(run, tmp_path, capsys):
    code, out, _ = run(CLAIMS["required"], "--route", "")
    assert (code, records(out)[0]["routes"], records(out)[0]["missed"]) == (0, [], [3])
    assert "The plan keeps every rule" in run(CLAIMS["required"], "--route", "", "--format", "table")[1]
    idle = front_of(replace(PLAIN, customers=(), best_effort=True), [])
    assert run(idle) == (0, "", "")
    assert records(call(metrics, capsys, tmp_path / "in")[1])[0]["size"] == 1


def test_routes_go_to_their_date_and_then_to_the_first_free_day(run):
    out = run(WEEK, "--route=1", "--route=A=2", "--route=A@2027-02-01=3", "--route=@2027-02-02=4")[1]
    (plan,) = records(out)
    assert list(zip(plan["technicians"], plan["dates"], plan["routes"], strict=True)) == [
        *(("A", "2027-02-01", [3]), ("B", "2027-02-01", [1])),
        *(("A", "2027-02-02", [2]), ("B", "2027-02-02", [4])),
    ]


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        ("A@2027-02-03=1", "is not a date of the plan; choose from 2027-02-01"),
        ("Z@2027-02-01=1", "'Z' is not a technician"),
        ("B@2027-02-02=1", "'B' does not work on 2027-02-02"),
        ("A@2027-02-01=1 A@2027-02-01=2", "'A' on 2027-02-01 has 2 routes"),
        ("A=1 A=2 A=3", "'A' has 3 routes; give them one a day"),
    ],
)
def test_bad_dated_routes(run, routes, words):
    week = replace(WEEK, technicians=WEEK.technicians[:3])
    code, _, err = run(week, *(f"--route={route}" for route in routes.split()))
    assert code == 2 and words in err


def test_a_replanned_day_takes_only_the_visits_to_come(run, tmp_path, capsys):
    plan = front_of(replace(PLAIN, start=0, customers=(replace(NEAR, service=30), FAR)), [[1, 2]])
    call(replan, capsys, saved(tmp_path / "plan", stream_of(plan)), "--now", "00:10", "-o", tmp_path / "rest")
    (rest,) = read_stream(str(tmp_path / "rest"))
    assert records(run(rest, "--route", "3")[1])[0]["changes"] == 0
    code, _, err = run(rest, "--route", "2,3")
    assert code == 2 and "give only the visits still to come" in err


def test_a_solution_file_counts_places_from_zero_and_vehicles_from_one(run, tmp_path):
    team = replace(PLAIN, technicians=numbered_team(2))
    file = saved(tmp_path / "sol", "Route #1:\nRoute #2: 2 1\nCost 180\n")
    (plan,) = records(run(team, "--solution", file)[1])
    assert (plan["technicians"], plan["routes"], plan["cost"]) == (["2"], [[3, 2]], 180)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Route #1: 0 1", "line 1: '0' is not a customer"),
        ("Route #2: 1", "there is no vehicle 2"),
        ("Route #1: 1\nRoute #1: 2", "line 2: route 1 is given twice"),
        ("Route #1: 1\n2", "line 2: found '2'"),
        ("Cost 5", "there is no route"),
    ],
)
def test_bad_solution_files(run, tmp_path, text, words):
    code, _, err = run(PLAIN, "--solution", saved(tmp_path / "sol", text))
    assert code == 2 and words in err


def test_a_pin_makes_a_technicians_name_part_of_the_problem():
    def pinned(pins, slow, quick):
        team = (Technician(slow, pace=2), Technician(quick))
        return fingerprint(replace(PLAIN, customers=(replace(NEAR, technicians=pins),), technicians=team))

    assert pinned(("A",), "A", "B") != pinned(("A",), "B", "A")
    assert pinned(("A", "B"), "A", "B") == pinned(("B", "A"), "A", "B")
    assert pinned((), "A", "B") == pinned((), "C", "D")


def test_the_table_of_metrics_has_no_empty_column(tmp_path, capsys):
    stream = saved(tmp_path / "in", stream_of(front_of(PLAIN, [[1]])))
    header = call(metrics, capsys, stream, "--format", "table")[1].splitlines()[0]
    assert header.split() == ["instance", "size", "hypervolume", "seconds", "points"]
