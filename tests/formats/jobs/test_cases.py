"""Lists that were once misread or refused. Each stands for a kind of fault."""

from datetime import date

import pytest

from motsrpp.model.evaluate import evaluate
from tests.formats.jobs.command import DAY
from tests.formats.jobs.exports import EXPORTS, described, outcome
from tests.support import brute_force

LEEDS = "--depot 53.8,-1.55 --start 08:00"
TRANSLATED = ["007 80 45 09:00-12:00", "008 120 90", "009 95 30 13:00-15:00"]
PINS = f"{DAY} --service 30 --profit 5"
SILENT = {
    f"arrival-window.csv {DAY}": ["afternoon 100 60 14:00-16:00", "morning 100 60 08:00-09:00"],
    f"window-from-to.csv {DAY}": ["a 100 30 14:00-15:00"],
    **{f"{language}.csv {LEEDS}": TRANSLATED for language in ("de", "es", "fr")},
    "due-date.csv --depot 0,0 --profit 1": ["1 1 30 00:00-03:20", "2 1 30 00:00-00:12"],
    f"time-at-stop.csv {DAY}": ["a 100 180", "b 100 180", "c 100 180"],
    f"seconds.csv {DAY} --service-unit s": ["a 10 30", "b 10 45"],
    f"status-and-date.csv {DAY} --date 2027-02-01": ["today 80 60"],
    "night.csv --depot 52.4,4.9 --start 22:00 --shift 8h": ["after-closing 100 30 02:00+1d-"],
    "night-dated.csv --depot 52.4,4.9 --technicians night-team.csv": ["a 100 30 23:00-01:00+1d"],
    f"iso.csv {DAY}": ["a 5 30 14:00-16:00"],
    f"iso.csv {DAY} --timezone Europe/London": ["a 5 30 13:00-15:00"],
    f"totals.csv {LEEDS}": ["A1 80 45", "A2 120 90", "A3 95 30"],
    f"zeros.xlsx {LEEDS}": ["00007 80 45", "00008 80 45", "00009 80 45"],
    f"book.ods {DAY} --date 2027-02-01 --days 2": ["00007 80 90 09:00-12:00", "00008 95.5 45 23:00-01:00+1d"],
    f"book.xls {DAY} --date 2027-02-01": ["7 80 90 09:00-12:00"],
    f"wkt.csv {PINS}": ["1 5 30", "2 5 30"],
    f"pins.kml {PINS}": ["a 5 30"],
    f"pins.gpx {PINS}": ["a 5 30"],
    f"two-windows.csv {DAY}": ["shop 100 30 09:00-12:00,15:00-18:00"],
    f"urgent.csv {DAY}": ["n1 50 60", "n2 50 60", "leak 5000 60 x5"],
    "assigned.csv --technicians assigned-team.csv": ["a 100 30 @South", "b 100 30 @North"],
}


@pytest.mark.parametrize("line", SILENT)
def test_read_right_and_in_silence(run, line):
    done = run(line)
    assert (done.code, done.said) == (0, "")
    assert list(map(described, done.instance.customers)) == SILENT[line]


@pytest.mark.parametrize("name", ["wkt.csv", "pins.kml", "pins.gpx", "vroom.json"])
def test_formats_that_put_longitude_first(run, name):
    assert run(f"{name} {DAY}").instance.customers[0].at == (52.41, 4.91)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"seconds.csv {DAY}", "looks like seconds"),
        (f"status-and-date.csv {DAY}", "booked for 2 days"),
        (f"after-a-job.csv {DAY}", "an order between jobs, which is no rule"),
        (f"warranty.csv {LEEDS}", "rows 3, 4: 'Warranty' is not a number, 'FOC'"),
        ("metres.csv --depot 630000,5806000 --shift 8h", "look like metres"),
        (f"free-call.csv {DAY}", "pays nothing, such as warranty"),
    ],
)
def test_a_doubt_is_said_and_its_advice_ends_it(run, line, words):
    done = run(line)
    assert done.code == 0 and words in done.said
    assert run(f"{line} --strict").code == 2
    assert run(f"{line} {done.advice[0]} --strict").code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            "formulas.xlsx --depot 37.39,-5.98",
            "row 2: column profit: '#FORMULA-NOT-COMPUTED': its formula was never",
        ),
        (f"zero-zero.csv {DAY}", "rows 3, 4, 5: lat 0, lon 0 is what failed geocoding leaves"),
    ],
)
def test_refusals_blame_the_right_rows(run, line, words):
    done = run(line)
    assert done.code == 2 and words in done.said and "--depot" not in done.said


def test_closed_and_other_days_jobs_are_set_aside(run):
    done = run(f"status-and-date.csv {DAY} --date 2027-02-01")
    assert done.aside == {"off": "cancelled", "nextweek": "booked for 2027-02-08"}
    assert done.instance.dates == (date(2027, 2, 1),)


def test_metres_are_driven_like_any_place(run):
    instance = run("metres.csv --depot 630000,5806000 --xy-unit m").instance
    assert instance.distance(0, 1) == pytest.approx(1.3 * (1.5**2 + 1) ** 0.5)
    assert instance.travel_time(0, 1) == pytest.approx(2 * instance.distance(0, 1))


def test_team_hours_at_night_and_in_minutes(run):
    night = run("night-dated.csv --depot 52.4,4.9 --technicians night-team.csv").instance.technicians[0]
    minutes = run("due-date.csv --technicians team-minutes.csv").instance.technicians[0]
    assert (night.start, night.shift, minutes.start, minutes.shift) == (1320, 480, 420, 480)


@pytest.mark.parametrize(
    ("name", "cost"),
    [("triangle-zeros", 28), ("triangle-blanks", 28), ("matrix-pairs", 8), ("matrix-indexed", 8)],
)
def test_layouts_of_a_matrix(run, name, cost):
    instance = run(f"matrix-jobs.csv {DAY} --distances {name}.csv").instance
    assert evaluate(instance, [[1, 2]]).solution.cost == cost


def test_a_saved_osrm_table_is_in_seconds(run):
    assert run(f"matrix-jobs.csv {DAY} --durations matrix-osrm.json").instance.travel_time(0, 2) == 8
    assert "give it as --durations" in run(f"matrix-jobs.csv {DAY} --distances matrix-osrm.json").said


def richest(instance):
    best = min(brute_force(instance).solutions, key=lambda plan: (-plan.profit, plan.latency))
    return [instance.ids_of(route) for route in best.routes]


def test_the_rules_change_the_plan(run):
    assert richest(run(f"late-start.csv {DAY} --shift 8h --flexible-start").instance) == [["a", "b"]]
    assert len(richest(run(f"late-start.csv {DAY} --shift 8h").instance)[0]) == 1
    assert richest(run(f"urgent.csv {DAY} --shift 8h").instance)[0][0] == "leak"
    assert "warranty" in richest(run(f"free-call.csv {DAY} --require warranty").instance)[0]


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_read_right_or_is_warned_of(name, tmp_path):
    jobs, said = outcome(EXPORTS[name], tmp_path)
    if "doubt" in EXPORTS[name]:
        assert EXPORTS[name]["doubt"] in "\n".join(said)
    else:
        assert jobs == EXPORTS[name]["jobs"]
