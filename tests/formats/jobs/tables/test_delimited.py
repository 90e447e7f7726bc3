import csv
import io
import random
import unicodedata

import pytest

from motsrpp.errors import NoPlanError
from motsrpp.formats.formula_guard import guard, unguard
from motsrpp.formats.jobs.tables import table
from motsrpp.formats.jobs.tables.detect import is_job_list
from tests.formats.jobs.lists import CLEAN, JOBS, day, ids, refusal, warning
from tests.support import DATA, needs_data

SPANISH = """\
Partes del día;;;;;;;;
;;;;;;;;
Código;Latitud;Longitud;Importe (€);Duración;Desde;Hasta;Obligatorio;name
A1;37,381;-5,985;1.200,50 €;1h30;9;2:30 p. m.;x;Peña
;;;;;;;;
007;37,39;-5,99;20 €;0:45;;;;Bar, Sur
Total;;;1.220,50 €;;;;;
"""
HEADER, FIRST, SECOND = CLEAN.splitlines(keepends=True)
SAME = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "windows-1252": SPANISH.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "tabs": CLEAN.replace(",", "\t").replace('"Bar\t', '"Bar,'),
    "spaces": CLEAN.replace(",", ", ").replace(",  ", ", "),
    "sep line": "sep=,\n" + CLEAN,
    "metadata": "Order,17\nFrom,Monday\n\n" + CLEAN,
    "unknown units": HEADER + ",N,E,pts,,,,,\n" + FIRST + SECOND,
    "dashes": HEADER + ",-,-,-,-,,,,\n" + FIRST + SECOND,
    "fenced": f"```csv\n{CLEAN}```\n",
    "padded": CLEAN.replace("\n", ",,\n"),
    "joined": HEADER + FIRST + HEADER + SECOND,
    "units": HEADER
    + ",deg,deg,EUR,(h),hh:mm,hh:mm,,\n"
    + FIRST.replace(",90,", ",1.5,")
    + SECOND.replace("45", "0.75"),
    "every column summed": CLEAN + "Total,74.771,-11.975,1220.5,135,,,,\n",
    "zeros kept": CLEAN.replace("007", '="007"'),
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_reads_as_the_clean_one(form):
    assert day(SAME[form]).customers == JOBS


def test_a_job_called_total_is_a_job():
    assert ids(day(CLEAN + "Total,37.4,-5.9,5\n")) == ["A1", "007", "Total"]


def test_a_note_is_passed_over_aloud():
    assert "row 4 is taken for a note" in warning(CLEAN + "Printed on Monday morning\n")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Привет", "cp1251"), ("東京都", "cp932"), ("Białystok", "cp1250")]
)
def test_another_code_page_is_never_guessed(name, encoding):
    data = CLEAN.replace("Peña", name).encode(encoding)
    assert "line 2" in refusal(data)
    assert day(data, encoding=encoding).customers[0].extra == {"name": name}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("Peña", '"Peña'), "row 2: a quote is not closed"),
        (CLEAN.rstrip('"\n'), "row 3: a quote is not closed"),
        (CLEAN.replace('"', ""), "row 3: more cells than the header"),
        (CLEAN.encode() + b"B,37.4,-5.9,1,,,,,\xe9\n", "line 4"),
        ("", "is empty"),
        ("a,b\n1,2\n", "found no header"),
        (CLEAN + "," * 2000 + "x", "limit of 1,000 columns"),
        (CLEAN + "," * 20_000, "row 4: it passes the limit of 16,384 columns"),
        (CLEAN + '"B' + ",,,,\n" * 5000, "row 4: a quote is not closed"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_broken_file_is_refused(data, words):
    assert words in refusal(data)


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    assert "limit of 2 rows" in refusal(CLEAN)


def test_a_header_alone_is_a_day_with_no_jobs():
    assert "no jobs" in refusal(HEADER, NoPlanError, depot=None)


def test_guarded_text_reads_back_exactly():
    rng = random.Random(0)
    texts = ["".join(rng.choices("'=+-@\t\r\",;a", k=rng.randint(0, 4))) + f"z{n}" for n in range(300)]
    file = io.StringIO()
    rows = [[guard(text), 37.4, -5.9, 1, guard(text)] for text in texts]
    csv.writer(file).writerows([["id", "lat", "lon", "profit", guard("=note")], *rows])
    assert [unguard(guard(text)) for text in texts] == texts
    assert [(job.id, job.extra["=note"]) for job in day(file.getvalue()).customers] == [(t, t) for t in texts]


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("stdin", CLEAN.encode("utf-16"), True),
        ("-", SPANISH.encode("cp1252"), True),
        ("-", b'{"id": 1}\n', True),
        ("-", b"PK\x03\x04", True),
        ("JOBS.CSV.gz", b"", True),
        ("-", b"2\n0\t0\t0\n1\t1\t5\n2\t2\t5\n", False),
        ("a.csv", b"NAME: a\nCOMMENT: one, two\nDIMENSION : 3\n", False),
        ("-", b"# x, y, profit\n0 0 0\n1 1 5\n", False),
        ("-", b"", False),
    ],
)
def test_job_lists_are_told_from_benchmarks(name, data, expected):
    assert is_job_list(name, data) == expected


@needs_data
def test_no_public_benchmark_is_a_job_list():
    folders = ("tsplib", "oplib", "trpp", "team-trpp", "ovrp")
    paths = [
        path for name in folders for path in (DATA / name).rglob("*.*") if path.suffix not in (".csv", ".md")
    ]
    assert paths
    assert [path.name for path in paths if is_job_list(path.name, path.read_bytes())] == []
