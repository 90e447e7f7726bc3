"""A team's own rules and days, and jobs that age from one plan to the next."""

from dataclasses import replace
from datetime import date

import pytest

from motsrpp.formats.exports.unserved import unserved_text
from motsrpp.formats.jobs.added import read_added_jobs
from motsrpp.model.team import NO_BREAK, Break
from tests.formats.jobs.command import DAY

JOBS = "id,lat,lon,profit,service,load\na,52.41,4.91,80,45,3\n"
LINE = f"jobs.csv {DAY} --technicians team.csv"
RULES = """\
id,lat,lon,profit,service,window,technician,urgency,date,due,status,required
a,52.41,4.91,80,45,"by 9:30, 14:00-15:00, from 17:00",Ana; Bo,urgent,,2027-02-03,open,
b,52.42,4.91,60,30,9-12,,0.5,2027-02-01,,open,
c,52.43,4.91,60,30,,Bo,0,2027-02-09,,open,yes
d,,,60,30,,,,,,open,
e,52.44,4.91,60,30,,,,,,cancelled,yes
"""
EMPTY = "id,lat,lon,profit,service\n"


def days_of(instance):
    return [f"{one.name}{one.date.day}" for one in instance.technicians]


@pytest.mark.parametrize(
    "header",
    [
        "name,capacity,max jobs,break,pace,cost per km,cost per hour,cost per day",
        "Monteur,Kapazität,Max. Aufträge,Pause,Zeitfaktor,Kosten pro km,Stundensatz,Tagespauschale",
    ],
)
def test_each_technician_has_their_own_rules(run, header):
    team = (
        f"{header}\nAna,5,4,45m@12:00-13:00,1.2,0.3,25,90\nBo,,,none,,,,\nCy,,,20 "
        "min,,,,\nDi,,,12:00-12:30,,,,\n"
    )
    done = run(f"{LINE} --break 30m@11:00-12:00 --cost-per-km 1", jobs=JOBS, team=team)
    ana, bo, cy, di = done.instance.vehicle_types
    assert (ana.capacity, ana.max_jobs, ana.rest, ana.pace, ana.rates) == (
        5,
        4,
        Break(45, 720, 780),
        1.2,
        (0.3, 25, 90),
    )
    assert (bo.rest, bo.rates, done.instance.technicians[1].rest) == (None, (1, 0, 0), NO_BREAK)
    assert (cy.rest, di.rest) == (Break(20, 660, 720), Break(30, 720, 720))
    assert (done.jobs["a"].demand, done.said) == (3, "")


def test_a_bad_cell_of_a_rule_is_named(run):
    done = run(LINE, jobs=JOBS, team="name,pace\nAna,quick\n")
    assert done.code == 0 and "row 2: column pace: it is not read, as 'quick'" in done.said


def test_with_a_flexible_start_the_hours_bound_the_day(run):
    team = "name,start,finish,shift\nAna,08:00,18:00,6h\nBo,09:00,15:00,\n"
    fixed = run(LINE, jobs=JOBS, team=team).instance.vehicle_types
    flexible = run(f"{LINE} --flexible-start --shift 5h").instance.vehicle_types
    assert [(one.shift, one.finish) for one in fixed] == [(360, None), (360, None)]
    assert [(one.shift, one.finish) for one in flexible] == [(360, 600), (300, 420)]


def test_a_week_skips_weekends_and_days_off(run):
    assert days_of(run(f"jobs.csv {DAY} --date 2027-02-04 --days 3", jobs=JOBS).instance) == [
        "14",
        "15",
        "18",
    ]
    assert days_of(run(f"jobs.csv {DAY} --date 2027-02-05 --days 2 --workdays mon-sat").instance) == [
        "15",
        "16",
    ]
    team = (
        "name,days,days off,start\nA,Mon-Wed,2027-02-02,8:00\nA,Fri,,10:00\nB,,2027-02-01 to "
        "2027-02-03; Fri,\n"
    )
    week = run(f"{LINE} --date 2027-02-01 --days 5", team=team).instance
    assert (days_of(week), week.technicians[-1].start) == (["A1", "A3", "B4", "A5"], 600)


def test_days_and_ages_count_from_today_without_a_date(run):
    for flags in ("--days 5", "--max-age 3d", "--workdays sat"):
        undated = run(f"jobs.csv {DAY} {flags}", jobs=JOBS).instance
        dated = run(f"jobs.csv {DAY} {flags} --date today").instance
        assert undated.dates and (undated.dates, undated.customers) == (dated.dates, dated.customers)


def test_a_job_that_nobody_can_take_stays_in_a_best_effort(run):
    jobs = "id,lat,lon,profit,service,skills,required,technician\n"
    jobs += "a,52.41,4.91,5,30,roof,yes,\nb,52.41,4.91,5,30,,,Bo\n"
    line = f"{LINE} --date 2027-02-01"
    refused = run(line, jobs=jobs, team="name,skills,days off\nAna,gas,\nBo,gas,Mon\n")
    assert refused.code == 1 and "--best-effort" in refused.said
    done = run(f"{line} --best-effort")
    assert list(done.jobs) == ["a", "b"] and done.instance.technicians[1].max_jobs == 0


def test_the_new_flags_work_on_made_up_instances(run):
    flags = "--technicians 2 --date 2027-02-01 --days 2 --cost-per-day 9 --objectives net --finish 50:00"
    instance = run(f"--random 4 {flags} --flexible-start --best-effort").instance
    assert (days_of(instance), instance.finish, instance.cost_per_day) == (["11", "21", "12", "22"], 3000, 9)
    assert instance.flexible_start and instance.best_effort


def test_the_unserved_list_brings_back_every_open_job_with_its_rules(run):
    line = f"{LINE} --date 2027-02-01 --set-aside-unplaced"
    first = run(line, jobs=RULES, team="name\nAna\nBo\n").instance
    done = run(f"{line} --carry left.csv", jobs=EMPTY, left=unserved_text(first, None))
    stamp = {"first seen": "2027-02-01"}
    expected = [replace(site, extra=site.extra | stamp) for site in first.all_sites[1:] if site.id != "e"]
    assert (list(done.instance.all_sites[1:]), done.said) == (expected, "")
    assert list(done.aside) == ["c", "d"]


def test_jobs_age_from_the_day_they_were_logged_or_first_seen(run):
    jobs = f"{EMPTY.strip()},Created\nold,52.41,4.91,5,30,2027-01-20 14:03\nnew,52.42,4.91,5,30,\n"
    line = f"jobs.csv {DAY} --max-age 5d"
    monday = run(f"{line} --date 2027-02-01", jobs=jobs)
    assert [site.due for site in monday.jobs.values()] == [date(2027, 1, 25), date(2027, 2, 6)]
    left = unserved_text(run(f"jobs.csv {DAY} --date 2027-02-01").instance, None)
    for today in (jobs, EMPTY):
        friday = run(f"{line} --date 2027-02-05 --carry left.csv", jobs=today, left=left)
        assert [site.due for site in friday.jobs.values()] == [date(2027, 1, 25), date(2027, 2, 6)]


def test_a_carried_list_needs_no_date_to_show_the_order_again(run):
    jobs = f"{EMPTY.strip()},Logged\na,52.41,4.91,5,30,02/01/2027\nb,52.42,4.91,5,30,01/20/2027\n"
    line = f"jobs.csv {DAY} --max-age 5d"
    left = unserved_text(run(f"{line} --date 2027-02-03 --skip b", jobs=jobs).instance, None)
    assert run(f"{line} --date 2027-02-04 --carry left.csv", jobs=EMPTY, left=left).jobs["a"].due == date(
        2027, 2, 6
    )


def test_a_carried_job_that_missed_its_day_is_overdue_but_an_old_row_is_not(run):
    jobs = f"{EMPTY.strip()},date\nmissed,52.41,4.91,5,30,2027-02-01\nold,52.42,4.91,5,30,2027-01-20\n"
    left = unserved_text(run(f"jobs.csv {DAY} --date 2027-02-01", jobs=jobs).instance, None)
    done = run(f"jobs.csv {DAY} --date 2027-02-02 --carry left.csv", jobs=EMPTY, left=left)
    assert (done.jobs["missed"].date, done.jobs["missed"].due, list(done.aside)) == (
        None,
        date(2027, 2, 1),
        ["old"],
    )


def test_a_job_that_is_cancelled_today_is_not_carried(run):
    jobs = f"{EMPTY.strip()},status\na,52.41,4.91,5,30,Cancelled\nb,52.42,4.91,5,30,New\n"
    instance = run(f"jobs.csv {DAY} --carry left.csv", jobs=jobs, left=JOBS).instance
    assert [line.split(",")[0] for line in unserved_text(instance, None).splitlines()[1:]] == ["b"]


def test_added_jobs_are_read_against_the_plan(run, tmp_path):
    plan = run(f"{LINE} --date 2027-02-01", jobs=JOBS, team="name\nAna\nBo\n").instance
    (tmp_path / "more.csv").write_text(RULES)
    jobs, aside = read_added_jobs(tmp_path / "more.csv", plan, set_aside_unplaced=True, warn=pytest.fail)
    assert ([job.technicians for job in jobs], [job.site.id for job in aside]) == (
        [("Ana", "Bo"), ()],
        ["c", "d", "e"],
    )
