from datetime import time
from io import BytesIO

import numpy as np
import pytest
from openpyxl import Workbook

from motsrpp.errors import InputError
from motsrpp.formats.jobs.day import parse_day
from motsrpp.formats.jobs.options import DayOptions
from motsrpp.model.site import Site
from motsrpp.model.team import Technician

JOBS = "id,lat,lon,profit,Skill,Load\nA,37.4,-5.9,5,GAS,2\nB,37.41,-5.91,6,roof; gas,3.5\n"
TEAM = """\
name,lat,lon,end_lat,end_lon,start,finish,skills
Van 1,37.3,-5.8,,,07:30,15:30,gas
Van 2,37.5,-6,37.4,-6.1,09:00,13:00,gas; roof
"""
VANS = (
    Technician("Van 1", Site("Van 1 start", (37.3, -5.8)), None, 450, 480, ("gas",)),
    Technician(
        "Van 2", Site("Van 2 start", (37.5, -6)), Site("Van 2 end", (37.4, -6.1)), 540, 240, ("gas", "roof")
    ),
)


@pytest.fixture
def day(tmp_path):
    def day(team=TEAM, jobs=JOBS, matrix=None, **options):
        (tmp_path / "team").write_bytes(team if isinstance(team, bytes) else team.encode())
        if matrix:
            (tmp_path / "km").write_text(matrix)
            options["distances"] = str(tmp_path / "km")
        options = {"technicians": str(tmp_path / "team"), "service": 0, "warn": pytest.fail, **options}
        return parse_day("jobs", jobs.encode(), DayOptions(**options))

    return day


@pytest.mark.parametrize(
    "team",
    [
        TEAM,
        f"Our vans\n\n{TEAM}Total,,,,,,,\n".encode("utf-16"),
        "ID;Technician;Home lat;Home lon;End place;Hours;Skill;Phone\n"
        "7;Van 1;37,3;-5,8;;7:30-15:30;Gas;1\n8;Van 2;37,5;-6;37,4 -6,1;9am to 1pm;Gas, Roof;2\n",
        'van,start,end,start time,hours,skills\nVan 1,"37.3,-5.8",,7:30,8,gas\n'
        'Van 2,"37.5, -6","37.4,-6.1",9,4,all\n',
        '{"name":"Van 1","lat":37.3,"lon":-5.8,"start":"7:30","shift":480,"skills":["gas"]}\n'
        '{"name":"Van 2","lat":37.5,"lon":-6,"end":"37.4,-6.1","start":"9:00",'
        '"shift":"4h","skills":["gas","roof"]}',
    ],
    ids=["plain", "furniture", "semicolons", "start is a place", "JSON"],
)
def test_a_team_with_its_own_places_and_hours_needs_no_flags(day, team):
    found = day(team)
    assert (found.technicians, found.start, found.depot.at) == (VANS, 450, (37.3, -5.8))
    assert [site.skills for site in found.customers] == [("gas",), ("roof", "gas")]


def test_a_later_start_keeps_each_finish(day):
    said = []
    team = "name,start,finish,shift\na,7:00,,8h\nb,8:00,11:00,\nc,13:00,20:00,6h\nd,,16:00,\n"
    found = day(team, depot="A", start=720, column={"skills": ""}, warn=said.append)
    assert [(vehicle.begin, vehicle.shift) for vehicle in found.vehicle_types] == [
        (0, 180),
        (0, 0),
        (60, 360),
        (0, 240),
    ]
    assert len(said) == 1 and "a, b will leave at 12:00" in said[0]


def test_skills_and_demands_are_text_until_they_are_rules(day):
    plain = day(technicians=None, depot="A").customers[1]
    assert (plain.skills, plain.demand, plain.extra) == ((), 0, {"Skill": "roof; gas", "Load": "3.5"})
    said = []
    loaded = day(technicians=2, depot="A", capacity=4, warn=said.append)
    assert (loaded.capacity, loaded.customers[1].demand, loaded.customers[1].skills) == (4, 3.5, ())
    assert len(said) == 1 and "anyone may take any job" in said[0]


def test_a_column_that_is_switched_off_stays_so_in_a_carried_list(day, tmp_path):
    header = "id,lat,lon,profit,service,earliest,latest,required,weight"
    (tmp_path / "left").write_text(f"{header}\nC,37.4,-5.9,5,,,,,9\n")
    options = {"carry": str(tmp_path / "left"), "capacity": 4, "warn": lambda _: None}
    assert day(**options).customers[2].demand == 9
    assert day(**options, column={"demand": ""}).customers[2].demand == 0


def test_a_workbook_may_hold_the_jobs_beside_the_team(day):
    book, file = Workbook(), BytesIO()
    for sheet, text in ((book.active, JOBS), (book.create_sheet("Vans"), TEAM)):
        for line in text.splitlines():
            sheet.append([time(7, 30) if cell == "07:30" else cell for cell in line.split(",")])
    book.save(file)
    assert day(file.getvalue()).technicians == VANS


def test_a_column_or_row_that_is_not_read_gets_a_warning(day):
    said = []
    found = day("name,skills,rank\na,gas,5\nPrinted on Monday morning\n", depot="A", warn=said.append)
    assert len(found.technicians) == 1 and "not read: 'rank'" in said[0] and "a note" in said[1]


BAD = {
    "row 3: column name: 'Van 1' is repeated from row 2": TEAM.replace("Van 2", "Van 1"),
    "row 2: column name: it is missing": TEAM.replace("Van 1", ""),
    "row 2: column lon: it is missing": TEAM.replace("-5.8", ""),
    "row 2: .*swapped": TEAM.replace("37.3,-5.8", "-5.8,37.3"),
    "row 3: the day does not finish after": TEAM.replace("13:00", "1:00"),
    "(?s)row 2: column start: '7.30'.*row 3: more cells": TEAM.replace("07:30", "7.30").replace("; ", ","),
    "8 could be hours or minutes": "name,shift,skills\na,8,\n",
    "row 2: the start place: 'Z' is neither": "name,home,skills\na,Z,\n",
    "a finish but no start": "name,home,finish,skills\na,A,16:00,\n",
    "no depot; .* every technician a place": TEAM.replace("37.3,-5.8", ","),
    "the jobs have lat and lon": "name,x,y,skills\na,1,2,\n",
    "no end_lon column": "name,end_lat\na,37\n",
    "'from' and 'start' mean the same": "name,from,start\na,8:00,9:00\n",
    "it lists 0 technicians": "name,skills\n",
    "it lists 1,001 technicians": "name\n" + "a\n" * 1001,
    "found no header": "",
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_team_is_refused_with_its_place(day, words):
    with pytest.raises(InputError, match=words):
        day(BAD[words])


def matrix_text(labels, named):
    rows = [[str(10 * row + column) for column in range(len(labels))] for row in range(len(labels))]
    if named:
        rows = [["", *labels], *([label, *row] for label, row in zip(labels, rows, strict=True))]
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize(
    ("labels", "named", "rows"),
    [
        (["Van 2 end", "B", "A", "Van 1 start", "Van 2 start"], True, [3, 2, 1, 3, 4, 0]),
        (["depot", "A", "B", "Van 1 start", "Van 2 start", "Van 2 end"], False, [3, 1, 2, 3, 4, 5]),
    ],
)
def test_a_matrix_covers_the_teams_places(day, labels, named, rows):
    found = day(matrix=matrix_text(labels, named), warn=lambda _: None)
    assert (found.travel.distances == np.add.outer(10 * np.array(rows), rows)).all()
    with pytest.raises(InputError, match=r"no column for 'Van 2 start'|does not fit"):
        day(matrix=matrix_text(labels[:-1], named))


def test_without_coordinates_a_place_is_a_label_of_the_matrix(day):
    matrix = matrix_text(["depot", "A", "yard"], True)
    found = day("name,home,end place\na,yard,depot\nb,,\n", "id,profit\nA,1\n", matrix)
    assert found.distance([vehicle.first_node for vehicle in found.vehicle_types], 1).tolist() == [21, 1]
    assert found.distance(1, [vehicle.last_node for vehicle in found.vehicle_types]).tolist() == [10, 10]


def test_a_total_is_no_technician_though_some_have_nothing_to_add(day):
    team = "name,lat,lon\nAna,37.39,-5.98\nBo,,\nTotal,37.39,-5.98\n"
    assert [one.name for one in day(team, depot=(37.4, -5.9), column={"skills": ""}).technicians] == [
        "Ana",
        "Bo",
    ]
