import pytest

from motsrpp.cli import replan, slots
from motsrpp.model.team import Technician
from tests.cli.in_process import call, saved
from tests.replanning_support import on_matrices, plan_of, street_plan, week_plan
from tests.support import random_day, records, stream_of

JOB = ["--at", "15,0", "--service", "20m"]


@pytest.fixture
def ask(capsys, tmp_path):
    return lambda plan, *words: call(slots, capsys, saved(tmp_path / "plan", stream_of(plan)), *words)


def on_a_map():
    return plan_of(random_day(1, 4, windows=0), {0: [1, 2]})


def test_each_offer_is_a_json_line(ask):
    code, out, err = ask(street_plan(), *JOB, "--count", 1, "--width", "1h")
    offer = {"technician": "Ann", "earliest": 510, "latest": 570, "start": 545, "added_cost": 0}
    assert (code, records(out), err) == (0, [offer | {"window": "08:30-09:30"}], "")


def test_offers_in_a_week_have_their_dates_and_none_has_passed(ask):
    offers = records(ask(week_plan(), *JOB, "--now", "2027-02-02 12:00", "--count", 9)[1])
    assert {offer["date"] for offer in offers} == {"2027-02-02", "2027-02-04"}
    assert all(offer["earliest"] >= 720 for offer in offers if offer["date"] == "2027-02-02")
    assert {offer["date"] for offer in records(ask(week_plan(), *JOB, "--on", "2027-02-04")[1])} == {
        "2027-02-04"
    }


def test_an_offer_is_booked_by_copying_three_of_its_values(ask, capsys, tmp_path):
    offer = records(ask(week_plan(), *JOB, "--on", "2027-02-02")[1])[0]
    row = "x,15,0,20,5,yes,{window},{technician},{date}".format(**offer)
    added = saved(tmp_path / "new.csv", f"id,x,y,service,profit,required,window,technician,date\n{row}\n")
    (rest,) = records(call(replan, capsys, tmp_path / "plan", "--now", "07:00", "--add", added)[1])
    job = rest["customers"][-1]
    assert all(job[key] == offer[key] for key in ("earliest", "latest", "date"))
    assert job["technicians"] == [offer["technician"]]


def test_a_person_gets_a_table(ask):
    out = ask(street_plan(), *JOB, "--format", "table", "--window", "11:00-12:00")[1]
    assert out.splitlines()[1].split() == ["11:00-12:00", "Ann", "11:15", "0"]


def test_skills_choose_the_technician(ask):
    team = (Technician("Ann"), Technician("Bob", skills=("gas",)))
    offers = records(ask(street_plan(technicians=team), *JOB, "--skills", "Gas")[1])
    assert {offer["technician"] for offer in offers} == {"Bob"}
    assert "the team lists no skills" in ask(street_plan(), *JOB, "--skills", "gas")[2]


def test_a_full_day_exits_1(ask):
    code, out, err = ask(street_plan(technicians=(Technician("Ann"),), shift=210), *JOB)
    assert (code, out) == (1, "") and "would have to give way" in err


def test_estimates_on_a_plan_with_road_times_are_announced(ask):
    _, out, err = ask(on_matrices(on_a_map()), "--at", "37.4,-5.95", "--service", 10)
    assert "estimated" in err and all(offer["estimated"] for offer in records(out))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--at", "-5.95,37.4"], "look swapped"),
        (["--at", "Seville"], "--at: 'Seville' is neither LAT,LON"),
        (["--at", "37.4,-5.95", "--width", "0"], "--width is 0"),
        (["--at", "37.4,-5.95", "--on", "2027-02-01"], "does not cover"),
    ],
)
def test_bad_input_gets_one_line(ask, words, message):
    code, out, err = ask(on_a_map(), "--service", 10, *words)
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err
