"""One made-up day under many names and in many hands. The readings are model-labelled."""

import csv
import io

import pytest

from motsrpp.formats.jobs.cells import dates
from tests.formats.jobs.command import DAY

PLACES = ["lat=52.41|52.42|52.38", "lon=4.91|4.88|4.93"]
PLAIN = {
    "window": "window=9-12|13-16|8-10",
    "service": "service=45|90|30",
    "profit": "profit=80|120|95",
}
RIGHT = [([(540, 720)], 45, 80), ([(780, 960)], 90, 120), ([(480, 600)], 30, 95)]


def sheet(*columns):
    """A table from columns that are written as NAME=cell|cell|cell."""
    parts = [column.split("=") for column in (*columns, *PLACES)]
    text = io.StringIO()
    csv.writer(text).writerows(zip(*([name, *cells.split("|")] for name, cells in parts), strict=True))
    return text.getvalue()


def jobs_with(columns, instead_of=""):
    others = [column for field, column in PLAIN.items() if field != instead_of]
    return sheet("id=a|b|c", *columns.split("; "), *others)


def reading(done):
    return [(list(site.spans), site.service, site.profit) for site in done.jobs.values()]


@pytest.mark.parametrize(
    ("field", "columns"),
    [
        ("window", "Apointment=9-12|1-4|8-10"),
        ("window", "Fascia=9,00-12,00|13,00-16,00|8,00-10,00"),
        ("window", "Dalle ore=9,00|13,00|8,00; Alle ore=12,00|16,00|10,00"),
        ("window", "Disponibilidade=entre as 9 e as 12|entre as 13 e as 16|entre as 8 e as 10"),
        ("window", "Aikaikkuna=klo 9-12|klo 13-16|klo 8-10"),
        ("window", "Site opens=9.00|13.00|8.00; Site locked=12.00|16.00|10.00"),
        ("window", "From=9|13|8; Till=12|16|10"),
        ("window", "Window open=900|1300|800; Window close=1200|1600|1000"),
        ("window", "apt_beg_tm=0900|1300|0800; apt_end_tm=1200|1600|1000"),
        ("window", "SLA start=09:00|13:00|08:00; SLA end=12:00|16:00|10:00"),
        ("window", "min_arrival=09:00|13:00|08:00; max_arrival=12:00|16:00|10:00"),
        ("window", "Início do atendimento=09:00|13:00|08:00; Fim do atendimento=12:00|16:00|10:00"),
        ("window", "Window start=09:00|13:00|08:00; Window length=3h|3h|2h"),
        ("window", "Arrival=09:00|13:00|08:00; Window (hrs)=3|3|2"),
        ("window", "Heure min=09:00|13:00|08:00; Heure max=12:00|16:00|10:00"),
        ("window", "Home between=9 and 12|1 and 4|8 and 10"),
        ("profit", "Price (cents)=8000|12000|9500"),
        ("profit", "Labour charge=80|120|95"),
        ("service", "Duraciones=45|90|30"),
        ("service", "Quoted duration=45|90|30"),
        ("service", "Dauer ca.=45|90|30"),
        ("service", "Time to complete=45|90|30"),
        ("service", "Zeit vor Ort=45 Min.|90 Min.|30 Min."),
        ("service", "Normtijd=3 kwartier|anderhalf uur|half uur"),
        ("service", "Estimación=30-45 min|hora y media|media hora"),
        ("profit", "Parts £=10|22|5; Labour £=80|120|95"),
        ("profit", "cod_amount=80|120|95"),
        ("profit", "Ammount=80|120|95"),
    ],
)
def test_read_right_and_in_silence(run, field, columns):
    done = run(f"jobs.csv {DAY}", jobs=jobs_with(columns, field))
    assert (reading(done), done.said) == (RIGHT, "")


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ("Notes=Only in 9-12, dog|Key under mat|", "looks like times"),
        ("Время=с 9 до 12|с 13 до 16|", "looks like times"),
        ("Comments=dog in garden||CANCELLED - rang", "cancelled or finished"),
        ("Update=||all done thanks", "cancelled or finished"),
        ("Type=Emergency callout|Annual service|Repair", "speak of urgency"),
        ("Restrictions=avoid school run||", "looks like rules"),
        ("Told customer=9-12|1-4|8-10", "looks like times"),
        ("Still needed=yes|yes|no", "job states"),
        ("Status code=10|10|90", "job states"),
    ],
)
def test_a_rule_that_cannot_be_read_gets_a_warning_that_can_be_silenced(run, columns, warning):
    done = run(f"jobs.csv {DAY}", jobs=jobs_with(columns))
    assert reading(done) == RIGHT and warning in done.said
    assert run(f"jobs.csv {DAY} --ignore '{columns.partition('=')[0]}'").said == ""


def test_states_in_an_unknown_language_get_a_warning(run):
    columns = (
        "Tila=avoin|avoin|peruttu",
        "Aika=9-12|13-16|8-10",
        "Kesto=45 min|90 min|30 min",
        "Hinta=80 €|120 €|95 €",
    )
    assert "are not known: 'Tila'" in run(f"jobs.csv {DAY}", jobs=sheet(*columns)).said
    done = run(f"jobs.csv {DAY} --where 'Tila!=peruttu'")
    assert (reading(done), done.said) == (RIGHT[:2], "")


def test_two_columns_of_bare_hours_are_read_only_when_asked(run):
    done = run(f"jobs.csv {DAY}", jobs=jobs_with("p=9|13|8; q=12|16|10", "window"))
    assert done.jobs["a"].earliest is None and "earliest=p" in done.said and "latest=q" in done.said
    assert reading(run(f"jobs.csv {DAY} --column earliest=p --column latest=q")) == RIGHT


@pytest.mark.parametrize(
    "column", ["Cancelled on=||18/12/2026", "Date completed=||2026-12-18", "% complete=0|0|100"]
)
def test_a_closing_date_or_a_full_share_closes_a_job(run, column):
    assert list(run(f"jobs.csv {DAY}", jobs=jobs_with(column)).jobs) == ["a", "b"]


@pytest.mark.parametrize(
    ("column", "profits"), [("Iznos=80|120|95", [80, 120, 95]), ("Meter reading=4410|9921|187", [1, 1, 1])]
)
def test_only_likely_prices_are_read_as_a_last_resort(run, column, profits):
    done = run(f"jobs.csv {DAY}", jobs=jobs_with(column, "profit"))
    assert [site.profit for site in done.jobs.values()] == profits and done.said


def test_a_trade_is_a_skill(run):
    done = run(
        f"jobs.csv {DAY} --technicians team.csv",
        jobs=jobs_with("Trade=Gas|Oil|"),
        team="name,skills\nA,gas;oil\n",
    )
    assert [site.skills for site in done.jobs.values()] == [("gas",), ("oil",), ()]


@pytest.mark.parametrize(
    "columns",
    [
        "Clock on=08:00|09:00|07:30; Clock off=16:00|17:00|15:30",
        "Day starts=08:00|09:00|07:30; Day ends=16:00|17:00|15:30",
        "Leaves=08:00|09:00|07:30; Returns=16:00|17:00|15:30",
        "In=8|9|7:30; Out=16|17|15:30",
        "Inizio turno=8.00|9.00|7.30; Fine turno=16.00|17.00|15.30",
        "Início do turno=8:00|9:00|7:30; Fim do turno=16:00|17:00|15:30",
        "Begintijd=8:00|9:00|7:30; Uren per dag=8|8|8",
    ],
)
def test_a_teams_hours(run, columns):
    team = sheet("name=A|B|C", *columns.split("; "))
    done = run("jobs.csv --technicians team.csv", jobs=sheet(*PLAIN.values()), team=team)
    hours = [(one.start, one.shift) for one in done.instance.technicians]
    assert (hours, done.said) == ([(480, 480), (540, 480), (450, 480)], "")


def test_no_name_of_a_month_is_passed_over_for_speed():
    assert [name for name in dates._months() if not dates._MONTH_START.match(name)] == []
