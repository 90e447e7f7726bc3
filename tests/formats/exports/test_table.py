import csv
import io
import random
from dataclasses import replace

import pytest

from motsrpp.formats.exports.sheet import sheet_text
from motsrpp.formats.formula_guard import guard, unguard
from motsrpp.model.evaluate import evaluate
from tests.export_support import HOSTILE, day_plan, exported, hostile_plan, plan_of, sheet_rows
from tests.support import random_instance, worked_example


def test_the_rows_add_up_to_the_plan():
    front = day_plan()
    rows, (plan,) = sheet_rows(exported("csv", front)), front.solutions
    assert [row["id"] for row in rows] == ["depot", "J004", "J002", "J007", "J001", "J005", "end"]
    assert [row["kind"] for row in rows] == ["start", *["job"] * 5, "end"]
    for column, total in (("leg_km", plan.cost), ("latency", plan.latency), ("profit", plan.profit)):
        assert sum(float(row[column] or 0) for row in rows) == pytest.approx(total, abs=1e-3)
    assert (float(rows[1]["lat"]), float(rows[1]["lon"])) == front.instance.nodes[4].at
    assert rows[0]["departure"] == "08:00" and sum(bool(row["break_start"]) for row in rows) == 1
    for row, visit in zip(rows[1:], evaluate(front.instance, plan.routes).schedules[0].visits, strict=True):
        hours, minutes = map(int, row["arrival"].split(":"))
        assert hours * 60 + minutes == round(480 + visit.arrival)


def test_an_open_benchmark_has_plain_numbers_and_no_way_back():
    rows = sheet_rows(exported("csv", plan_of(worked_example(open=True), [1, 2])))
    assert [(row["id"], row["x"], row["arrival"]) for row in rows] == [
        ("1", "37", ""),
        ("2", "49", "12.3693"),
        ("3", "52", "27.6664"),
    ]


def test_an_instance_without_coordinates_has_no_columns_for_them():
    instance = random_instance(1, 2, asymmetric=True)
    depot, *customers = (replace(site, at=()) for site in instance.nodes)
    rows = sheet_rows(
        exported("csv", plan_of(replace(instance, depot=depot, customers=tuple(customers)), [2]))
    )
    assert "x" not in rows[0] and float(rows[1]["leg_cost"]) == instance.distance(0, 2)


@pytest.mark.parametrize(("flag", "delimiter"), [("", ","), ("--decimal-comma", ";")])
def test_hostile_text_comes_back_whole_and_starts_no_formula(flag, delimiter):
    rows = sheet_rows(exported(f"csv {flag}", hostile_plan()), delimiter=delimiter)
    assert [(unguard(row["id"]), unguard(row["name"])) for row in rows[1:-1]] == [
        (text, text) for text in HOSTILE
    ]
    cells = [cell for row in rows for item in row.items() if item[0] != "lon" for cell in item]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t\r"))]
    assert rows[0]["lon"][:3] in (("-5,", "-6,") if flag else ("-5.", "-6."))


def test_a_column_named_like_ours_is_kept():
    day = day_plan().instance
    job = replace(day.customers[0], extra={"Start": "a", "kind": "b", "user_kind": "c"})
    row = sheet_rows(exported("csv", plan_of(replace(day, customers=(job,)), [1])))[1]
    assert [row[key] for key in ("kind", "user_Start", "user_user_kind", "user_kind")] == [
        "job",
        "a",
        "b",
        "c",
    ]


@pytest.mark.parametrize("decimal_comma", [False, True])
def test_no_separator_lays_a_formula_bare(decimal_comma):
    rng = random.Random(1)
    texts = ["".join(rng.choices(["=A1", "@A1", "-A1", *",;\t\n'\" x"], k=5)) for _ in range(500)]
    sheet = sheet_text([["id", text, "end"] for text in texts], decimal_comma=decimal_comma)[1:]
    for separator in ",;\t":
        cells = [
            cell for row in csv.reader(io.StringIO(sheet, newline=""), delimiter=separator) for cell in row
        ]
        assert not [cell for cell in cells if cell.lstrip(" ").startswith(tuple("=@-"))]
    rows = csv.reader(io.StringIO(sheet, newline=""), delimiter=";" if decimal_comma else ",")
    assert [unguard(row[1]) for row in rows] == texts


def test_both_separators_are_quoted_and_numbers_need_no_guard():
    assert sheet_text([["a;b", "c,d", -1.5]], decimal_comma=True)[1:] == '"a;b";"c,d";-1,5\r\n'
    assert guard("53.8, -1.55; +44 113 496 0000") == "53.8, -1.55; +44 113 496 0000"
