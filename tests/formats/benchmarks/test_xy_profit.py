import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.xy_profit import read_xy_profit

ROWS = "0 0 5\r\n2.5\t0\t40\r\n3 4 0"


@pytest.mark.parametrize("top", ["2\n", "2 1\n", "", "# made up\nX Y Profit\n", "\ufeff2\n\n"])
def test_ids_are_row_numbers_and_halves_round_up(top):
    instance = read_xy_profit(f"{top}{ROWS}".encode(), "t")
    assert [(site.id, site.profit) for site in instance.nodes] == [(0, 0), (1, 40), (2, 0)]
    assert instance.distance(0, [1, 2]).tolist() == [3, 5]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"3\n{ROWS}", "promises 3 customers, but 2 follow"),
        (f"1\n{ROWS}", "promises 1 customers, but 2 follow"),
        (f"1000000000\n{ROWS}", "line 1: the number of customers is 1000000000; give 1 to 199,999"),
        (f"2 0\n{ROWS}", "line 1: the number of technicians is 0"),
        (f"{ROWS}\n1 1", "line 4: give three numbers"),
        (f"{ROWS}\n1 1 -1", "line 4: profit is -1"),
        (f"{ROWS}\n1 inf 1", "line 4: 'inf' is not a number"),
        ("2\n", "no rows"),
        ("0 0 0\n", "no customers"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=words):
        read_xy_profit(text.encode(), "t")


def test_a_second_number_is_the_team():
    assert [one.name for one in read_xy_profit(f"2 3 \n{ROWS}".encode(), "t").technicians] == ["1", "2", "3"]
