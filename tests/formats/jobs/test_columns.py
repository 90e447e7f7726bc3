"""Every column is read, or harmless, or warned of with advice that works."""

import sys

import pytest

from tests.formats.jobs.command import DAY
from tests.formats.jobs.lists import one_job
from tests.support import ROOT

HEAD = "id,lat,lon,profit,service"
TEAM = "name\nAna Gil\nBo Ruiz\n"


def listing(columns, *rows):
    lines = (
        f"{name},52.4{at},4.91,80,45,{row}\n"
        for at, (name, row) in enumerate(zip("abcdef", rows, strict=False))
    )
    return f"{HEAD},{columns}\n{''.join(lines)}"


@pytest.mark.parametrize(
    ("cell", "spans"),
    [
        *(
            (cell, [(480, 720)])
            for cell in ("AM", "Morning", "0800-1200", "8 bis 12", "de 8h à 12h", '["08:00","12:00"]')
        ),
        *((cell, [(720, 900)]) for cell in ("12-3", "noon to 3pm", "Afternoon (12-3)", "12:00/15:00")),
        ("PM", [(720, 1080)]),
        ("all day", [(None, None)]),
        ("before 12", [(None, 720)]),
        ("after 2pm", [(840, None)]),
        ("by 10:30", [(None, 630)]),
        ("10:00", [(600, 615)]),
        ("a las 10", [(600, 615)]),
        ("16:00 a 18:00", [(960, 1080)]),
        ("21/12/2026 09:00-12:00", [(540, 720)]),
        ("22:00-02:00", [(1320, 1560)]),
        ("before 10 or after 4", [(None, 600), (960, None)]),
        ("14-16; 9-11 and 10-12", [(540, 720), (840, 960)]),
    ],
)
def test_windows_as_people_type_them(cell, spans):
    quoted = '"' + cell.replace('"', '""') + '"'
    assert list(one_job("profit\twindow", f"5\t{quoted}").spans) == spans


@pytest.mark.parametrize(
    ("field", "cell", "value"),
    [
        *(
            ("earliest", cell, 540)
            for cell in ("21-Dec-26 09:00", "Dec 21, 2026 9:00 AM", "21. Dezember 2026 9:00")
        ),
        *(("service", cell, 90) for cell in ("1,5 Std.", "1 hora y media", "PT1H30M", "1½ h", "1u30")),
        *(("service", cell, 45) for cell in ("45 minutos", "45 mn", "45'")),
        ("service", "1 heure", 60),
        ("profit", "£ -", 0),
        ("profit", "80,- €", 80),
        ("urgency", "2.5", 2.5),
        ("urgency", "1 - Critical", 10),
    ],
)
def test_other_cells_as_people_type_them(field, cell, value):
    assert getattr(one_job(field, cell, profit=1), field) == value


def test_what_the_parts_of_the_day_mean_can_be_set(run):
    done = run(
        f"jobs.csv {DAY} --am 7:30-13:00 --pm 13:00-17:00 --leeway 1h",
        jobs=listing("Slot", "AM", "PM", "10:00"),
    )
    assert [site.spans[0] for site in done.instance.customers] == [(450, 780), (780, 1020), (600, 660)]


def test_ends_under_any_names_are_a_window_but_records_are_not(run):
    rows = ("09:00,11:00", "13:30,15:00")
    assert run(f"jobs.csv {DAY}", jobs=listing("Qa,Qb", *rows)).jobs["b"].spans == ((810, 900),)
    for names in ("Actual start,Actual end", "Created,Completed"):
        done = run(f"jobs.csv {DAY}", jobs=listing(names, *rows))
        assert not done.instance.has_windows and "not about the visit" in done.said


UNREAD = {
    "times": listing("window,Gate", "9-12,10:00-11:00", "13-15,14:00-15:00"),
    "odd times": listing("Xyz", "09:13", "11:47"),
    "times in words": listing("Remark", "ring at 10:30 first", "not after 3pm please"),
    "one time in the notes": listing(
        "Notes", "dog", "after 2pm only as the shop is shut", "ring", "lift", "key"
    ),
    "parts of days": listing("Cuándo", "Martes mañana", "Lunes tarde"),
    "one closed job": listing("Xyz", "in hand", "in hand", "Cancelled"),
    "inactive": listing("Active", "yes", "no"),
    "durations": listing("Second man", "30 min", "1h"),
    "dates": listing("Xyz day", "2027-02-01", "2027-02-02"),
    "weekdays": listing("Visit day", "Monday", "Tuesday"),
    "states": listing("Payment", "done", "cancelled"),
    "unknown states": listing("Status", "Booked", "On hold"),
    "priorities": listing("Priority", "1", "3"),
    "names": listing("Sold by", "Ana Gil", "Bo Ruiz"),
    "a record": listing("Completed at", "09:13", ""),
    "a name with a quote": listing("Heure d'appel $x", "09:13", "10:21"),
    "a bad cell": listing("Appointment", "9-12", "when it suits"),
    "a stranger": listing("Assigned to", "Ana", "Zed"),
    "no service": "id,lat,lon,profit\na,52.41,4.91,5\n",
    "a gap": f"{HEAD}\na,52.41,4.91,5,30\nb,52.42,4.91,5,\n",
    "hours": f"{HEAD}\na,52.41,4.91,5,1\nb,52.42,4.91,5,2\n",
    "UTC": listing("earliest", "2027-02-01T09:00:00Z", ""),
}


@pytest.mark.parametrize("kind", UNREAD)
@pytest.mark.parametrize("dated", ["", "--date 2027-02-01"])
def test_each_piece_of_advice_works_as_printed(run, kind, dated):
    line = f"jobs.csv {DAY} --technicians team.csv {dated}"
    done = run(line, jobs=UNREAD[kind], team=TEAM)
    assert done.code == 0 and done.said.count("warning") == 1 and done.advice
    for advice in done.advice:
        assert run(f"{line} {advice} --strict")[::2] == (0, ""), advice


def test_a_guess_never_makes_a_list_fail(run):
    jobs = listing("Appointment,Due date,Engineer", "9-12,2027-02-01,Ana", "soon,2027-02-02,Zed")
    for flags in ("", "--start 8:00 --objectives risk,profit --cv 0.2", "--start 8:00 --technicians 2"):
        done = run(f"jobs.csv --depot 52.4,4.9 {flags}", jobs=jobs)
        assert done.code == 0 and all(name in done.said for name in ("Appointment", "Due date", "Engineer"))


def test_an_unknown_name_under_our_own_heading_is_refused(run):
    done = run(
        f"jobs.csv {DAY} --technicians team.csv", jobs=listing("technician", "ana; Bo", "Zed"), team=TEAM
    )
    assert done.code == 2 and "row 3: column technician: 'Zed' is not a technician" in done.said
    assert run(f"jobs.csv {DAY} --technicians team.csv --skip b").jobs["a"].technicians == (
        "Ana Gil",
        "Bo Ruiz",
    )


def test_times_without_a_colon_and_states_of_a_country(run):
    done = run(f"jobs.csv {DAY}", jobs=listing("Time,State", "0900,NY", "1430,CA"))
    assert ([site.earliest for site in done.jobs.values()], done.said) == ([540, 870], "")


def test_a_job_that_runs_over_several_days_is_due_on_the_last(run):
    done = run(f"jobs.csv {DAY} --date 2027-02-02", jobs=listing("Start,End", "2027-02-01,2027-02-03"))
    assert (done.jobs["a"].date, done.jobs["a"].due.day) == (None, 3)


def test_a_house_number_is_no_id(run):
    jobs = "Street,Number,lat,lon,profit,service\nHigh St,4,52.41,4.91,5,30\nLow St,4,52.42,4.91,5,30\n"
    assert list(run(f"jobs.csv {DAY}", jobs=jobs).jobs) == ["1", "2"]


@pytest.mark.parametrize("label", ["TOTALES", "Total général", "Gesamtsumme:"])
def test_totals_in_other_languages(run, label):
    assert list(run(f"jobs.csv {DAY}", jobs=listing("x1", "", "") + f"{label},,,160,90\n").jobs) == ["a", "b"]


def test_where(run):
    jobs = listing("Zone,Kind", "North,gas", "Süd,gas", "East,oil") + "d,,,junk,,West,\n"
    assert list(run(f"jobs.csv {DAY} --where 'zone=north,sud'", jobs=jobs).jobs) == ["a", "b"]
    assert list(run(f"jobs.csv {DAY} --where 'Kind!=oil,' --where Zone!=North").jobs) == ["b"]
    assert "no single column is called 'Area'" in run(f"jobs.csv {DAY} --where Area=x").said
    assert run(f"jobs.csv {DAY} --where Zone=Mars").code == 1


def test_a_closed_row_needs_no_place_and_may_share_its_id(run):
    jobs = listing("Status", "Cancelled", "Open") + "a,52.43,4.91,60,30,Open\nz,,,,soon,Done\n"
    done = run(f"jobs.csv {DAY}", jobs=jobs)
    assert (done.jobs["a"].profit, done.aside, done.said) == (60, {"z": "finished"}, "")


def test_day_and_month_are_settled_by_the_column_or_asked_for(run):
    line = f"jobs.csv {DAY} --date 2027-02-01"
    assert list(run(line, jobs=listing("Date", "01/02/2027", "13/02/2027")).jobs) == ["a"]
    assert list(run(line, jobs=listing("Date", "02/13/2027", "02/01/2027")).jobs) == ["b"]
    assert "--date-order" in run(line, jobs=listing("Date", "01/02/2027", "02/01/2027")).said
    assert list(run(f"{line} --date-order mdy").jobs) == ["b"]
    assert list(run(f"jobs.csv {DAY} {run(f'jobs.csv {DAY}').advice[0]}").jobs) == ["b"]


def test_a_date_in_another_form_says_nothing_of_the_order(run):
    jobs = listing("Date,Due", "02/01/2027,2027-02-15", "02/01/2027,20 Feb 2027")
    assert "--date-order" in run(f"jobs.csv {DAY} --date 2027-02-01", jobs=jobs).said


def test_a_list_of_addresses_is_sent_to_the_geocoder(run):
    done = run(f"jobs.csv {DAY}", jobs="Auftrag;Straße;Ort\n1;Weg 1;Vaduz\n")
    assert done.code == 2 and "tsrpp-geocode" in done.said and "--osm FILE" in done.said
    jobs = f"{HEAD},match,matched address\na,52.41,4.91,5,30,house,1-3 Dam\nb,,,5,30,,\n"
    assert "--set-aside-unplaced" in run(f"jobs.csv {DAY}", jobs=jobs).said
    done = run(f"jobs.csv {DAY} --set-aside-unplaced")
    assert (done.aside, done.said) == ({"b": "without a place"}, "")


def test_explain_shows_each_column_and_the_rows_left_out(run):
    lines = run(
        "jobs.csv --start 8:00 --explain", jobs=listing("Cita,Status,Pet", "12-3,Open,dog", ",Done,")
    ).instance
    lines = [" ".join(line.split()) for line in lines.splitlines()]
    assert "Cita window its cells are spans of time 12-3 -> 12:00-15:00" in lines
    assert "Pet not read it looks like no rule dog" in lines and "finished: row 3 (b)" in lines


def test_a_terminal_is_told_in_one_line(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    (line,) = run(f"jobs.csv {DAY}", jobs=listing("Cita,Status", "12-3,Open", ",Done")).said.splitlines()
    assert "Cita as window" in line and "1 finished" in line


def test_the_examples_are_silent(run):
    examples = ROOT / "examples"
    assert run(f"'{examples}/jobs.csv' --technicians '{examples}/team.csv' --strict").code == 0
