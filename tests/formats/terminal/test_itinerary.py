import csv
import io
from dataclasses import replace

import numpy as np

from motsrpp.formats.terminal.itinerary import itinerary, travel_note
from motsrpp.formats.terminal.table import Column, csv_line, table_lines
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import Break
from motsrpp.model.travel import Travel
from tests.support import random_day, worked_example


def text_of(instance, route, **options):
    claimed = replace(evaluate(instance, [route]).solution, cost=1, profit=1)
    return itinerary(instance, claimed, **options)


def test_a_working_day():
    jobs = (
        Site("a", (10, 0), 5, 60, extra={"name": "東京"}),
        Site("b", (30, 0), 7, 30, 630, 660, extra={"name": "Ana"}),
        Site("c", (500, 0), 9),
    )
    day = Instance(
        "Monday", Site("depot", (0, 0)), jobs, Travel(), start=480, shift=240, rest=Break(15, 600, 610)
    )
    assert text_of(day, [1, 2], label="best").splitlines() == [
        "Monday (best)",
        "",
        "#  stop     distance  travel  arrive  idle  start  depart  window       profit  name",
        "   depot                                            08:00",
        "1  a              10     10m   08:10        08:10   09:10                    5  東京",
        "   (break)                                  10:00   10:15",
        "2  b              20     20m   09:30   45m  10:30   11:00  10:30-11:00       7  Ana",
        "   depot          30     30m   11:30",
        "",
        "Served 2 of 3: profit 12, cost 60, mean wait 5m.",
        "Duration 3h30 in a shift of 4h, 08:00 to 11:30: travel 1h, service 1h30, idle 45m, break 15m.",
        "",
        "Left out: 1, worth 9.",
        "job  profit  reason",
        "c         9  impossible even alone: the day is 12h55 over the shift of 4h",
    ]


def test_a_plain_open_route_has_no_clock_units_or_way_back():
    assert text_of(worked_example(open=True), [1], most_left_out=0).splitlines()[2:] == [
        "#  stop  distance  arrive  profit",
        "   1",
        "1  2        12.37   12.37      23",
        "",
        "Served 1 of 4: profit 23, cost 12.37, latency 12.37.",
        "Duration 12.37.",
        "",
        "Left out: 3, worth 131.",
    ]


def test_a_long_list_is_capped_and_broken_rules_show():
    text = text_of(worked_example(max_cost=20), [1], most_left_out=1)
    assert "Breaks a rule: it has cost 24.7" in text
    assert "   3     131  impossible even alone: the cost would pass its limit" in text
    assert [line.split()[0] for line in text.splitlines()[-3:]] == ["job", "4", "To"]


def test_travel_is_called_an_estimate_only_when_it_is():
    day, matrix = random_day(0, 2), np.ones((4, 4))
    assert "Travel is an estimate: great-circle distance × 1.3 at 30 km/h." in text_of(day, [1])
    timed = Travel("matrix", distances=matrix, speed=40)
    assert travel_note(replace(day, travel=timed)) == "Travel is an estimate: times at 40 km/h."
    roads = replace(timed, durations=matrix, source="OSRM")
    assert travel_note(replace(day, travel=roads)) == "Travel data: OSRM."


def test_users_text_stays_text():
    odd = "\x1b[2J\n\u202e"
    jobs = tuple(Site(f"{n}{odd}", (n, 0), 1, latest=0, extra={odd: odd}) for n in (1, 2, 3))
    instance = Instance(odd, Site(odd, (0, 0)), jobs, Travel(source=odd)).without({3: odd})
    text = text_of(instance, [1], label=odd)
    assert all(line.isprintable() for line in text.split("\n"))
    assert "LATE" in text


def test_tables_align_by_screen_width_and_keep_long_cells():
    lines = table_lines([Column("a", ["e\u0301", "東", "x" * 99]), Column("b", ["1", "2", "3"])])
    assert lines[1:] == ["e\u0301" + " " * 61 + "1", "東" + " " * 60 + "2", "x" * 99 + "  3"]


def test_csv_reads_back():
    text = csv_line(["a\rb", 'c"\n', "@x", -1.5, None]).decode()
    assert list(csv.reader(io.StringIO(text, newline=""))) == [["a\rb", 'c"\n', "'@x", "-1.5", ""]]
