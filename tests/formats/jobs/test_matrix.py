import pytest

from tests.formats.jobs.lists import CLEAN, day, refusal, saved, warning

KM = [[0, 1.5, 0.75], [1.25, 0, 2], [1, 2.125, 0]]
PLAIN = "0,1.5,0.75\n1.25,0,2\n1,2.125,0\n"
LABELLED = "km,007,Depot,A1,other\nA1,2,1.25,0,9\nother,9,9,9,0\ndepot,0.75,0,1.5,9\n007,0,1,2.125,9\n"
FORMS = {
    "plain": PLAIN,
    "spaces": PLAIN.replace(",", "  "),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "blank diagonal": ",1.5,0.75\n1.25,-,2\n1,2.125,\n",
    "json": str(KM),
    "header only": "depot,A1,007\n" + PLAIN,
    "labelled": LABELLED,
    "other case": LABELLED.replace("A1,other", "a1,other"),
    "titled": "Distances\n\n" + LABELLED.removeprefix("km"),
    "no corner": LABELLED.removeprefix("km,"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_matrix(form, tmp_path):
    path = saved(tmp_path, "km.csv", FORMS[form])
    travel = day(CLEAN, distances=path).travel
    assert (travel.distances.tolist(), travel.source, travel.speed) == (KM, "km.csv", 30)
    assert day(CLEAN, distances=path, skip=["A1"]).travel.distances.tolist() == [[0, 0.75], [1, 0]]
    noon = day(
        CLEAN.replace("name\n", "name\ndepot,37.39,-5.98\n"),
        distances=path,
        depot="A1",
        end="depot",
        skip=["A1"],
    )
    assert (noon.distance(0, 1), noon.distance(1, 2)) == (2, 1)


def test_durations_alone(tmp_path):
    path = saved(tmp_path, "min.csv", PLAIN.replace("2.125", "0:45"))
    instance = day(CLEAN, durations=path)
    assert (instance.travel_time(2, 1), instance.distance(2, 1)) == (45, day(CLEAN).distance(2, 1))
    assert day("id,profit\nA1,5\n007,6\n", depot=None, durations=path).distance(2, 1) == 45


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (LABELLED.replace("007", "7"), {}, "no column for '007'"),
        (LABELLED.replace("\nA1", "\nB1"), {}, "no row for 'A1'"),
        (LABELLED, {"end": (37.4, -5.9)}, "no column for 'end'"),
        (LABELLED.replace("1.25", ""), {}, "row 2: from A1 to depot"),
        (PLAIN.replace("1.25", "-1"), {}, "out of range"),
        (PLAIN.replace("1.25", "nan"), {}, "not a number"),
        ("0,1\n1,0\n", {}, "give 3 rows of 3 numbers"),
        (PLAIN + "1,1,1\n", {}, "row 4 does not fit"),
        (PLAIN, {"detour": 1.2}, "--detour"),
    ],
)
def test_bad_matrices(text, options, words, tmp_path):
    assert words in refusal(CLEAN, distances=saved(tmp_path, "km.csv", text), **options)


def test_a_matrix_is_not_used_where_its_meaning_is_in_doubt(tmp_path):
    path, data = saved(tmp_path, "km.csv", PLAIN), CLEAN + "depot,37.38,-5.98\n"
    assert "label rows and columns" in refusal(data, distances=path, depot=None)
    assert "only the list's own depot" in refusal(data, distances=path)
    assert "--speed and --durations" in refusal(CLEAN, durations=path, speed=40)


def test_metres_and_seconds_get_a_warning(tmp_path):
    path = saved(tmp_path, "m.csv", "0,1200,900\n1200,0,900\n900,900,0\n")
    assert "are they km?" in warning(CLEAN, distances=path)
    assert "are they minutes?" in warning(CLEAN, durations=path)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0\n1.5,0\n0.75,2,0\n", {}),
        ("0,1500,750\n0,0,2000\n0,0,0\n", {"distance_unit": "m"}),
        ("from;to;min;metres\nA1;depot;9;1500\ndepot;007;9;750\nA1;007;9;2000\n", {}),
        ('{"distances": [[0, 1500, 750], [1500, 0, 2000], [750, 2000, 0]]}', {}),
    ],
    ids=["lower triangle", "upper triangle in metres", "pairs", "osrm"],
)
def test_other_layouts_and_units(text, options, tmp_path):
    travel = day(CLEAN, distances=saved(tmp_path, "km", text), **options).travel
    assert travel.distances.tolist() == [[0, 1.5, 0.75], [1.5, 0, 2], [0.75, 2, 0]]
