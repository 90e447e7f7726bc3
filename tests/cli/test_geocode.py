import csv
import io
import json

import pytest

from motsrpp.cli import gen, geocode, roads
from tests.cli.in_process import call, saved
from tests.osm_support import at, grid, own_map_cache  # noqa: F401

HOUSES = {("Row B", 5): (100, 210), ("Row B", 9): (300, 210), ("Row D", 2): (500, 610)}


def degrees(*point):
    return [f"{value:.6f}" for value in at(*point)]


@pytest.fixture
def osm(tmp_path):
    drawn = grid()
    for (street, number), point in HOUSES.items():
        drawn.node(point, addr__street=street, addr__housenumber=number, addr__city="Oberau")
    drawn.node((9000, 0), addr__street="Row B", addr__housenumber=9, addr__city="Unterau")
    return drawn.save(tmp_path / "map.osm")


@pytest.fixture
def placed(tmp_path, capsys, osm):
    def run(text, *flags, delimiter=","):
        code, out, said = call(geocode, capsys, saved(tmp_path / "list.csv", text), "--osm", osm, *flags)
        return code, list(csv.reader(io.StringIO(out, newline=""), delimiter=delimiter)), said

    return run


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Customer address", '"9 Row B, Oberau"'),
        ("Address 1,Address 2,City,State,ZIP", "9 Row B,Apt 5,Oberau,MA,02134"),
        ("Address line 1,Address line 2,Town", "9,Row B,Oberau"),
        ("House #,Street name,Town", "9,Row B,Oberau"),
        ("Street,House no,Town", "Row B Apt 5,9,Oberau"),
        ("Straße,Nr.,PLZ,Ort", "Row B,9,1111,Oberau"),
        ("Straße,Hausnummer,Ort", "Row B 9,9,Oberau"),
        ("Calle,Número,Piso,Localidad", "Row B,9,5,Oberau"),
        ("N°,Rue,Code postal,Ville", "9,Row B,1111,Oberau"),
        ("Endereço,Nº,Cidade", "Row B,9,Oberau"),
        ("Via,Civico,CAP,Comune", "Row B,9,1111,Oberau"),
        ("Straat,Huisnummer,Postcode,Woonplaats", "Row B,9,1111 AB,Oberau"),
        ("Email address,Customer no,Street,City", "a@example.com,5,9 Row B,Oberau"),
        ("Location", "Row B 9 Oberau"),
    ],
)
def test_the_address_may_be_in_one_column_or_several(placed, header, row):
    code, rows, said = placed(f"id,{header}\nJ1,{row}\n")
    assert (code, said) == (0, "")
    assert rows[0] == ["id", *header.split(","), "lat", "lon", "match", "matched address"]
    assert rows[1][-4:-1] == [*degrees(300, 210), "house"]


def test_rows_without_a_place_stay_and_are_named_and_the_file_is_still_written(placed, tmp_path):
    text = "id,address,price\na,5 Row B,1\nb,9 Row B,1\nc,1 Nowhere Road,1\nd,Row C,1\ne,,1\nTotal,,5\n"
    code, _, said = placed(text, "-o", tmp_path / "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert code == 1
    assert [(row["match"], bool(row["lat"])) for row in rows[:4]] == [
        ("house", 1),
        ("", 0),
        ("", 0),
        ("street", 1),
    ]
    ambiguous, unknown, street, blank, summary = said.splitlines()
    assert (
        "row 3 (b): '9 Row B' is ambiguous; candidates: 9 Row B, Oberau (47.00189, 9.00396) or" in ambiguous
    )
    assert "Unterau" in ambiguous and "(c): '1 Nowhere Road' is not on the map" in unknown
    assert "(d): 'Row C' is matched only to the street" in street and "(e) has no address" in blank
    assert "3 of 6 rows have no place" in summary


def test_a_match_to_the_street_is_no_failure(placed):
    code, _, said = placed("address\nRow C\n")
    assert code == 0 and "only to the street" in said


def test_corrections_last_and_a_second_run_adds_nothing(placed):
    text = "id,Latitude,Longitude,address\na,47.5,-9.25,Nowhere 1\nb,,,5 Row B\nc,0,0,5 Row B\n"
    code, rows, _ = placed(text)
    assert code == 0
    assert [row[1:3] for row in rows] == [
        ["Latitude", "Longitude"],
        ["47.5", "-9.25"],
        *[degrees(100, 210)] * 2,
    ]
    again = io.StringIO()
    csv.writer(again).writerows(rows)
    assert placed(again.getvalue()) == (0, rows, "")


def test_coordinates_in_one_column_are_kept_and_filled(placed):
    _, rows, _ = placed('id,gps,address\na,"47.5, 9.25",Nowhere 1\nb,,5 Row B\nc,,"47.1, 9.1"\n')
    assert [row[1] for row in rows[1:]] == ["47.5, 9.25", ", ".join(degrees(100, 210)), "47.1, 9.1"]


def test_cells_come_through_and_none_becomes_a_formula(placed):
    _, rows, _ = placed('id,address,=note,b,c,d\n007,5 Row B,"=1+1","two\nlines, ""x""",-5,-2+3,stray\n')
    assert rows[0][:7] == ["id", "address", "'=note", "b", "c", "d", ""]
    assert rows[1][:8] == [
        "007",
        "5 Row B",
        "'=1+1",
        'two\nlines, "x"',
        "-5",
        "'-2+3",
        "stray",
        degrees(100, 210)[0],
    ]


def test_a_european_sheet_keeps_its_separator_its_decimal_mark_and_its_accents(tmp_path, capsys, osm):
    (tmp_path / "in.csv").write_bytes("Nr;Adresse;Preis;Name\n1;Row B 5;80,50;Müller\n".encode("cp1252"))
    assert call(geocode, capsys, tmp_path / "in.csv", "--osm", osm, "-o", tmp_path / "out.csv")[0] == 0
    text = (tmp_path / "out.csv").read_text("utf-8")
    assert text.startswith("\ufeffNr;") and "1;Row B 5;80,50;Müller;47,001889;9,001319;house" in text


def test_an_end_address_gets_columns_of_its_own_and_an_end_time_does_not(placed):
    _, rows, _ = placed("Name,Startadresse,Zieladresse\nVan,2 Row D,5 Row B\n")
    assert rows[0][7:] == ["end_lat", "end_lon", "end match", "end matched address"]
    assert (rows[1][3:5], rows[1][7:9]) == (degrees(500, 610), degrees(100, 210))
    assert len(placed("id,address,end\na,5 Row B,21 Dec 2026\n")[1][0]) == 7


def test_columns_can_be_named(placed):
    code, _, said = placed("id,Where to\na,5 Row B\n")
    assert code == 2 and "--column address=NAME" in said
    assert placed("id,Where to\na,5 Row B\n", "--column", "address=where to")[1][1][4] == "house"
    assert "no single column is called 'x'" in placed("id,address\na,b\n", "--column", "city=x")[2]


@pytest.mark.parametrize("header", ["Start address,End address", "Home,End location"])
def test_a_list_and_a_team_go_from_addresses_to_road_times(tmp_path, capsys, osm, header):
    jobs = saved(tmp_path / "jobs.csv", "id,address,profit\ndepot,5 Row B,\na,2 Row D,10\nb,Nowhere 1,10\n")
    team = saved(tmp_path / "team.csv", f"name,{header},shift\nVan 1,2 Row D,5 Row B,8h\nVan 2,,,8h\n")
    assert [call(geocode, capsys, path, "--osm", osm, "-o", path)[0] for path in (jobs, team)] == [1, 0]
    code, day, said = call(gen, capsys, jobs, "--technicians", team, "--set-aside-unplaced")
    assert code == 0 and "team.csv" not in said, said
    code, out, _ = call(roads, capsys, saved(tmp_path / "day", day), "--osm", osm)
    first, second = (record := json.loads(out))["technicians"]
    assert [[f"{first[end][axis]:.6f}" for axis in ("lat", "lon")] for end in ("depot", "end")] == [
        degrees(500, 610),
        degrees(100, 210),
    ]
    assert "depot" not in second and [job["id"] for job in record["set_aside"]] == ["b"]
