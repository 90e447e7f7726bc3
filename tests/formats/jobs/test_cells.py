import random

import pytest

from motsrpp.errors import InputError
from motsrpp.formats.jobs.cells.numbers import parse_degrees, parse_number
from tests.formats.jobs.lists import CLEAN, day, ids, one_job, refusal, warning


def test_numbers_read_back_in_every_local_form():
    rng = random.Random(1)
    for _ in range(500):
        value = rng.randrange(10 ** rng.randint(1, 10)) / 100
        group, mark = rng.choice([",.", ".,", " ,", "\xa0,", "'."])
        digits = f"{value:,.2f}".translate({ord(","): group, ord("."): mark})
        assert parse_number(rng.choice(["{}", "${}", "{} €", "EUR {}", "R$ {}"]).format(digits)) == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "12 34", "5%", "about 5", "inf", "1_000", "#N/A", "10-20", "€", "5k"]
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


@pytest.mark.parametrize(
    ("rows", "profit"),
    [
        ("A;37,4;-5,9;1.200", 1200),
        ("A;37,4;-5,9;1,200", 1.2),
        ("A;37.4;-5.9;1.200\nB;37.4;-5.9;7,5", 1200),
        ("A;37.4;-5.9;1.200\nB;37.4;-5.9;7.5", 1.2),
    ],
)
def test_the_other_numbers_settle_the_decimal_mark(rows, profit):
    assert day(f"id;lat;lon;profit\n{rows}").customers[0].profit == profit


@pytest.mark.parametrize(
    "data", ["id;lat;lon;profit\nA;37.4;-5.9;1.200", "id,lat,lon,profit\nA,37.4,-5.9,1.200 €"]
)
def test_an_unsettled_decimal_mark_is_asked_for(data):
    assert "row 2: column profit" in refusal(data) and "could be 1.2 or 1200" in refusal(data)
    assert day(data, decimal="comma").customers[0].profit == 1200


@pytest.mark.parametrize(
    "text", ["−5.5", "5,5 W", "W 5.5", "5°30'W", "-5º 30' 0\"", "(5.5)", "-5.5e0", "5.5-"]
)
def test_western_longitudes(text):
    assert parse_degrees(text, "ew") == -5.5


@pytest.mark.parametrize("text", ["5.5 O", "-5.5 W", "5.5 N", "5.984.123", "5°75'"])
def test_unclear_longitudes(text):
    with pytest.raises(InputError, match="not in degrees"):
        parse_degrees(text, "ew")


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Service time", "1 h 30 min", "service", 90),
        ("Duration (h)", "1,5", "service", 90),
        ("service_seconds", "600", "service", 10),
        ("Duration (h:mm)", "0:45", "service", 45),
        ("Not before", "12:15 AM", "earliest", 15),
        ("earliest", "0930", "earliest", 570),
        ("earliest", "2031-05-01T09:30:00", "earliest", 570),
        ("earliest (min)", "570", "earliest", 570),
        ("LATEST", "25:30", "latest", 1530),
        ("latest", "any", "latest", None),
        ("Time window", "2 – 4 PM", "earliest", 840),
        ("Mandatory?", "TRUE", "required", True),
        ("required", "0.0", "required", False),
    ],
)
def test_cells(header, cell, field, value):
    assert getattr(one_job(f"profit\t{header}", f"5\t{cell}"), field) == value


@pytest.mark.parametrize(
    ("field", "cell"),
    [
        *(("earliest", cell) for cell in ("9.30", "930", "13 pm", "9:75", "2031-05-01")),
        *(("service", cell) for cell in ("-5", "30-45", "#REF!", "1e99")),
        ("required", "maybe"),
    ],
)
def test_unclear_cells_are_named(field, cell):
    with pytest.raises(InputError, match=f"row 2: column {field}: "):
        one_job(f"profit\t{field}", f"5\t{cell}")


def test_a_window_over_two_dates_closes_on_the_next_day():
    data = CLEAN.replace("09:00", "2031-05-01 09:00").replace("14:30", "2031-05-02 14:30")
    assert day(data).customers[0].spans == ((540, 1440 + 870),)


def test_own_names_win_and_the_rest_travel_along():
    job = one_job("Price\tprofit\tService\tDuration\tFrom", "9\t5\tBoiler repair\t30\tWeb")
    assert (job.profit, job.service) == (5, 30)
    assert job.extra == {"Price": "9", "Service": "Boiler repair", "From": "Web"}


def test_column_chooses_and_switches_off():
    with pytest.raises(InputError, match="'Price' and 'Fee' could each be profit"):
        one_job("Price\tFee", "9\t5")
    job = one_job("Price\tFee\tDue", "9\t5\t2031-05-01", column={"profit": "fee", "latest": ""})
    assert (job.profit, job.extra) == (5, {"Price": "9", "Due": "2031-05-01"})
    assert "no single column is called 'Cost'" in refusal(CLEAN, column={"profit": "Cost"})


def test_a_place_in_one_column_and_no_ids():
    instance = day('GPS,profit\n"37.4, -5.9",5\n37.3 -5.8,6\n')
    assert (ids(instance), instance.customers[1].at) == (["1", "2"], (37.3, -5.8))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("service", "sevrice"), "'sevrice' looks like service"),
        (CLEAN.replace("required", "requried"), "looks like required"),
        (CLEAN.replace("profit", "net"), "the only column that could be a price"),
        (CLEAN.replace("profit", "serial"), "each job counts 1"),
        (CLEAN.replace(",90,", ",1.5,").replace(",45,", ",2,"), "if it is hours"),
        (CLEAN.replace("lat,lon", "y,x"), "if they are degrees"),
        (CLEAN.replace("09:00,14:30", "2:00,4:00"), "window of A1 closes before the day starts"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_was_probably_meant_otherwise_gets_a_warning(data, words):
    assert words in warning(data)
