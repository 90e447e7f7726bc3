import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.load import load_instance, read_benchmark
from motsrpp.model.evaluate import evaluate
from tests.support import DATA, needs_data

ROWS = "0 0 0\n6 0 0\n3 4 20\n3 0.5 5\n"  # made up: a start, an end and two customers
TEAM = "n 4\nm 2\ntmax 9.5\n0 0 0\n3 4 20\n3 0.5 5\n6 0 0\n"


def read(text):
    warnings = []
    return read_benchmark("-", text.encode(), warnings.append), warnings


@pytest.mark.parametrize(
    ("text", "budget", "paths"),
    [(f"9.5 1\n{ROWS}", 9.5, 1), (f"8 2\n{ROWS}", 8, 2), (f"3 1\n{ROWS}", 3, 1), (TEAM, 9.5, 2)],
)
def test_a_path_leads_from_the_start_to_the_end_within_the_budget(text, budget, paths):
    instance, warnings = read(text)
    assert (instance.shift, len(instance.technicians), instance.objectives) == (budget, paths, ("profit",))
    assert [job.profit for job in instance.customers] == [20, 5] and not warnings
    found = evaluate(instance, [[1]])
    assert (found.solution.cost, [rule for rule, _ in found.violations]) == (10, ["shift"])
    assert instance.distance(0, 2) == 9.25**0.5


@pytest.mark.parametrize("head", ["", "3\n", "3 2\n"])
def test_x_y_profit_whose_first_customer_pays_nothing_stays_so(head):
    instance, warnings = read(head + ROWS.replace("0.5", "1"))
    assert (instance.size, instance.end, instance.shift, warnings) == (3, None, None, [])


@pytest.mark.parametrize(
    ("text", "size", "words"),
    [(f"3 1\n{ROWS.replace('0.5', '1')}", 2, "as orienteering"), (f"3 2\n{ROWS}", 3, "rows of x y profit")],
)
def test_a_file_that_could_be_either_is_read_with_a_warning(text, size, words):
    instance, (warning,) = read(text)
    assert instance.size == size and words in warning


BAD = {
    "n is 5, but 4 rows follow": TEAM.replace("n 4", "n 5"),
    "line 2: found 'tmax 9.5'": TEAM.replace("m 2\n", ""),
    "the file ends early": "n 4\nm 2\n",
    "the number of paths is 0": f"9.5 0\n{ROWS}",
    "line 5: give three numbers": f"9.5 1\n{ROWS.replace(' 5', '')}",
    "there are no customers": "9.5 1\n0 0 0\n6 0 0\n",
    "give 3 to": "n 1\nm 1\ntmax 5\n0 0 0\n",
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_file_is_refused(words):
    with pytest.raises(InputError, match=words):
        read(BAD[words])


@needs_data
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("tsiligirides_2_budget_20", (19, 20, 1, (5, 5.6))),
        ("set_66_1_065", (64, 65, 1, (0.5, 0))),
        ("p4.2.a", (98, 25, 2, (2.38, 18.26))),
    ],
)
def test_the_public_layouts(name, expected):
    warnings = []
    instance = load_instance(DATA / f"layouts/{name}.txt", notify=warnings.append)
    assert (instance.size, instance.shift, len(instance.technicians), instance.end.at) == expected
    assert not warnings
