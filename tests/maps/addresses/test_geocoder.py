import pytest

from motsrpp.errors import InputError
from motsrpp.maps.addresses.geocoder import AMBIGUOUS, LONG_STREET, UNKNOWN, Match, Miss, geocoder_of
from motsrpp.maps.extract.geometry import metres_between
from motsrpp.maps.extract.source import Extract
from tests.osm_support import Map, at


def street(drawn, name, x, y, numbers, length=400, **area):
    """A street running east from (x, y), with a house at each 20 m."""
    drawn.road((x, y), (x + length, y), name=name)
    tags = {f"addr__{key}": value for key, value in area.items()}
    for index, number in enumerate(numbers):
        drawn.node((x + 20 * index, y + 10), addr__street=name, addr__housenumber=number, **tags)


def villages():
    """Oberau tags its houses, Zürnach has only a border, and Weiler only a name."""
    drawn, oberau = Map(), {"city": "Oberau", "postcode": "1111"}
    street(drawn, "Landstrasse", 0, 0, ["2", "4", "4a", "10", "12-16", "21;23"], **oberau)
    street(drawn, "Sankt Luzi-Straße", 0, 200, ["1"], **oberau)
    street(drawn, "Im Mühlegarten", 0, 400, ["7"], **oberau)
    street(drawn, "Rathausplatz", 0, 600, ["3"], **oberau)
    street(drawn, "Schulgasse", 0, 800, ["3", "11"], **oberau)
    street(drawn, "Weiler", 0, 1000, ["3"], **oberau)
    street(drawn, "Landstrasse", 5000, 0, ["2", "50"])
    halves = [drawn.way((4000, -900), (x, y), (6000, 900)) for x, y in ((6000, -900), (4000, 900))]
    members = [("outer", "way", half) for half in halves]
    drawn.relation(*members, type="boundary", boundary="administrative", admin_level=8, name="Zürnach")
    street(drawn, "Landstrasse", 12_000, 0, ["2"])
    drawn.node((12_000, 300), place="hamlet", name="Weiler")
    street(drawn, "Landstrasse", 13_200, 0, ["2"])
    drawn.node((13_300, 0), place="village", name="Hintertal")
    drawn.node((6500, 0), place="town", name="Ennetbach")  # across the border, where the extract ends
    cut = [("outer", "way", halves[0]), ("outer", "way", 9999)]
    drawn.relation(*cut, type="boundary", boundary="administrative", admin_level=8, name="Grenzach")
    street(drawn, "Zollweg", 7000, 0, ["1"])
    names = ["Rue de l'Église", "Calle de Alcalá", "Avenida da Liberdade", "Viale Roma", "Kerkstraat"]
    for row, name in enumerate(names):
        street(drawn, name, 1000, 200 * row, ["8", "8 bis"], **oberau)
    return drawn


def city():
    drawn, area = Map(), {"city": "Lakeport", "postcode": "02134"}
    drawn.node((0, -50), place="city", name="Lakeport")
    names = ["North Main Street", "South Main Street", "West 42nd Street", "West 43rd Street", "Fifth Avenue"]
    names += ["Saint John's Boulevard Northeast", "Avenue J", "E Street", "Martin Luther King Junior Drive"]
    for row, name in enumerate([*names, "County Road 12", "Oak Street", "Oak Court"]):
        street(drawn, name, 0, 400 * row, ["120", f"{row + 1}00", "37-12"], **area)
    drawn.road((2000, 0), (2000, 1000), name="Maple Crescent")
    for y, number in ((0, 101), (1000, 201)):
        drawn.node((2010, y), addr__street="Maple Crescent", addr__housenumber=number)
    drawn.way((2010, 1000), (2010, 500), (2010, 0), addr__interpolation="odd")
    drawn.square(3000, 0, 40, building="yes", addr__street="Dock Road", addr__housenumber=1)
    outer = drawn.square(3000, 400, 40)
    drawn.relation(
        ("outer", "way", outer), type="multipolygon", addr__street="Dock Road", addr__housenumber=2
    )
    house = drawn.node((3000, 800), addr__housenumber=3)
    drawn.relation(("house", "node", house), type="associatedStreet", name="Dock Road")
    drawn.road((4000, 0), (4000, 9000), name="Long Road")
    drawn.road((6000, 0), (6000, 200), name="Bare Lane")
    return drawn


@pytest.fixture(scope="module")
def find(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("motsrpp.maps.extract.cache.writable_folder", lambda _: folder)
        europe, america = (Extract(make().save(folder / make.__name__)) for make in (villages, city))
        with geocoder_of(europe) as first, geocoder_of(america) as second:
            yield {"villages": first.find, "city": second.find}


PLACED = {
    "villages": {
        ("house", 20, 10): """Landstrasse 4 | 4 Landstrasse, Oberau | LANDSTR.4 1111 OBERAU | Land Str. Nr. 4
            | Landstrasse 4/12, Oberau | Landstrasse 4, Top 2, CH-1111 Oberau, Schweiz | Oberau, Landstrasse 4
            | Müller AG, Landstrasse 4, 2. Stock links | Whg. 2, Landstrasse 4 | Landstrase 4 | Lnadstr. 4
            | Landstrasse 4 Obreau | Landstrasse, 4, 1111 | Oberau Landstrasse 04
            | Landstrasse 4 (Hinterhaus)""",
        ("house", 40, 10): "Landstrasse 4a | Landstrasse 4 A, Oberau | 4-a Landstrasse",
        ("house", 80, 10): "Landstrasse 14 | Landstrasse 12 - 16",
        ("house", 100, 10): "Landstrasse 23",
        ("house", 0, 10): "Landstrasse 2, Oberau | Landstrasse 2, 1111",
        ("house", 5000, 10): "Landstrasse 2, Zürnach | Landstrasse 2 Zuernach | Landstrasse 2, 9999 zurnach",
        ("house", 12_000, 10): "Landstrasse 2, Weiler",
        ("house", 13_200, 10): "Landstrasse 2, Hintertal",
        ("house", 0, 210): "St. Luzistr. 1 | Sankt-Luzi-Strasse 1 | St Luzistrase 1",
        ("house", 0, 410): "Im Muehlegarten 7 | im muhlegarten 7 | Mühlegarten 7 | Im Meuhlegarten 7",
        ("house", 7000, 10): "Zollweg 1, Grenzach",
        ("house", 0, 610): "Rathauspl. 3",
        ("house", 0, 810): "Schulg. 3",
        ("house", 1000, 10): "8, rue de l’Eglise | 8 r. Eglise, Bât. B, 1111 Oberau",
        ("house", 1020, 10): "8 bis rue de l'église | 8bis, rue de l'Église",
        ("house", 1000, 210): "C/ Alcala, 8, 3º B | Calle Alcalá nº 8, 1111 Oberau | Alcalá 8",
        ("house", 1000, 410): "Av. Liberdade 8, 2º Esq | Avenda da Liberdade 8",
        ("house", 1000, 610): "V.le Roma 8 int. 4",
        ("house", 1000, 810): "Kerkstr 8-2, 1111 AB Oberau",
        ("interpolated", 15, 810): "Schulgasse 9, Oberau",
        ("interpolated", 60, 10): "Landstrasse 10c",
        ("street", 100, 10): "Landstrasse 50, Oberau | Landstrasse 99 1111",
        ("street", 200, 0): "Landstrasse, 1111 Oberau | Landstrasse 1111 Oberau",
    },
    "city": {
        (
            "house",
            0,
            10,
        ): """120 N Main St | 120 N. Main St., Apt 4B, Lakeport, MA 02134-1234, USA | #4-120 N Main
            | 120 north main street #4 lakeport ma 2134 | 120 Main St N | Suite 200, 120 N Main St
            | 120 N Mian St | 4-120 N Main St, Lakeport ON M5V 2T6 | 120 Nrth Main Street
            | 120 N Main Stret, Lakeport, New York | 120 N Main St 2nd Floor
            | Acme Inc, 120 N Main St, Old Harbor, MA 02134 | 120 N Main St Unit 100""",
        ("house", 20, 410): "200 Main St | 200 S Main",
        ("house", 0, 810): "120 W 42nd St | 120 West 42 Street | 120 W Forty-Second St | 120 W 42nd",
        ("house", 40, 810): "37-12 W 42nd St",
        ("house", 0, 1610): "120 5th Ave | 120 Fifth Av. | 120 5th Avnue",
        ("house", 0, 2010): "120 St Johns Blvd NE | 120 N.E. St. John's Blvd",
        ("house", 0, 2410): "120 Ave J",
        ("house", 0, 2810): "120 E St",
        ("house", 0, 3210): "120 MLK Jr Dr | 120 Martin Luther King Jr. Dr.",
        ("house", 0, 3610): "120 County Rd 12",
        ("house", 0, 4410): "120 Oak Ct",
        ("house", 3020, 20): "1 Dock Rd",
        ("house", 3020, 420): "2 Dock Rd, Lakeport",
        ("house", 3000, 800): "3 Dock Rd",
        ("interpolated", 2010, 200): "121 Maple Cres | 121 Maple Cres, Lakeport, MA 02134",
        ("street", 6000, 100): "5 Bare Ln, Lakeport",
    },
}
MISSED = {
    "villages": {
        AMBIGUOUS: "Landstrasse 2 | Landstrasse 99 | Landstrasse | Landstrasse 2, 9999",
        UNKNOWN: """Zauberweg 4, Oberau | Neue Landstrasse 4, Oberau | Sandstrasse 4 | Landweg 4 | Oberau | 4
            | , | Landstrasse 4, Berlin | Schulgasse 3, Zürnach | Zauberweg 3, Weiler | Zauberweg 3 Schulgasse
            | Zauberweg 3, 9999 Schulgasse | Schalgasse 9, Oberau | 1111 Oberau | Landstrasse Nord 4
            | Landstrasse 50, Ennetbach | Schulgasse 3, Grenzach""",
    },
    "city": {
        AMBIGUOUS: "120 Main St | 120 Oak",
        LONG_STREET: "5 Long Rd",
        UNKNOWN: """120 E Main St | 120 W 44th St | 120 Avenue K | 120 Oak Ave | 120 Old Oak St
            | 120 County Rd 13 | 120 Oak St, Springfield, IL | 120 Oak St W | Oak St & 5th Ave
            | 120 St Johns Blvd NW | PO Box 120""",
    },
}


def cases(table):
    return [
        (name, expected, text.strip())
        for name, rows in table.items()
        for expected, texts in rows.items()
        for text in texts.split("|")
    ]


@pytest.mark.parametrize(("name", "expected", "text"), cases(PLACED))
def test_placed(find, name, expected, text):
    found = find[name](text)
    assert isinstance(found, Match), found
    assert (found.quality, metres_between(found.at, at(*expected[1:])) < 2) == (expected[0], True), found


@pytest.mark.parametrize(("name", "reason", "text"), cases(MISSED))
def test_not_placed(find, name, reason, text):
    found = find[name](text)
    assert isinstance(found, Miss) and found.reason == reason, found


def test_matches_and_candidates_are_named_with_their_towns(find):
    assert find["city"]("120 n main st").address == "120 North Main Street, Lakeport 02134"
    names = [match.address for match in find["villages"]("Landstr 2").candidates]
    assert names == [f"Landstrasse 2, {town}" for town in ("1111 Oberau", "Zürnach", "Weiler", "Hintertal")]
    assert find["villages"]("Schuhlgaße 3, Zürnach").candidates[0].address == "Schulgasse 3, 1111 Oberau"


def test_an_overlong_text_is_no_address(find):
    assert find["city"]("120 Oak St" + ", a" * 50) == find["city"]("120 Oak St " + "x" * 400) == Miss(UNKNOWN)


def test_a_map_that_names_no_town_cannot_contradict_one(tmp_path):
    drawn = Map()
    with (
        pytest.raises(InputError, match="no named streets"),
        geocoder_of(Extract(drawn.save(tmp_path / "m"))),
    ):
        pass
    street(drawn, "Oak Street", 0, 0, ["5"])
    with geocoder_of(Extract(drawn.save(tmp_path / "m"))) as geocoder:
        assert geocoder.find("5 Oak St, Springfield, IL").quality == "house"
