import itertools

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks import number_lines
from motsrpp.formats.benchmarks.tsplib import read_tsplib

SMALL = """\
NAME : tiny
COMMENT : made up: Jünger's café
TYPE : OP
DIMENSION : 3
COST_LIMIT : 20
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 -2.5 0
NODE_SCORE_SECTION
1 9
2 8
3 7
DEPOT_SECTION
1
-1
EOF
"""
MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
LAYOUTS = {
    "FULL_MATRIX": "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_COL": "1 2 4 3 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
}


def explicit(layout, weights, size=4):
    header = f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return read_tsplib(f"{header}EDGE_WEIGHT_SECTION\n{weights}".encode())


def test_scores_and_the_cost_limit_are_read_and_the_depot_earns_nothing():
    instance = read_tsplib(SMALL.encode())
    assert (instance.name, instance.max_cost) == ("tiny", 20)
    assert [(s.id, s.at, s.profit) for s in instance.nodes] == [
        (1, (0, 0), 0),
        (2, (3, 4), 8),
        (3, (-2.5, 0), 7),
    ]


@pytest.mark.parametrize(
    ("kind", "there", "distance"),
    [
        ("EUC_2D", "2.5 0", 3),
        ("EUC_2D", "1 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("EXACT_2D", "1 1", 2**0.5),
        ("EUC_3D", "2 3 6.1", 7),
        ("MAN_2D", "1.3 -2.3", 4),
        ("MAN_3D", "1 2 -3", 6),
        ("MAX_2D", "1 -2.5", 3),
        ("MAX_3D", "1 2 -4.4", 4),
        ("ATT", "10 0", 4),
        ("GEO", "0.30 0", 56),  # half a degree
    ],
)
def test_each_weight_type(kind, there, distance):
    here = "0 " * len(there.split())
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {here}\n2 {there}"
    instance = read_tsplib(text.encode())
    assert (instance.distance(0, 1), instance.customers[0].profit, instance.geographic) == (
        distance,
        1,
        False,
    )


@pytest.mark.parametrize(("layout", "gap"), list(itertools.product(LAYOUTS, " \n")))
def test_each_matrix_layout(layout, gap):
    assert (explicit(layout, LAYOUTS[layout].replace(" ", gap)).travel.distances == MATRIX).all()


def test_an_asymmetric_matrix_follows_its_depot_and_loses_its_diagonal():
    drawing = "DISPLAY_DATA_SECTION\n3 30 0\n1 10 0\n2 20 0\n"
    instance = explicit("FULL_MATRIX", f"9999999 12 13\n21 -1 23\n31 32 0\n{drawing}DEPOT_SECTION\n2\n-1", 3)
    assert [(site.id, site.at) for site in instance.nodes] == [(2, (20, 0)), (1, (10, 0)), (3, (30, 0))]
    assert instance.travel.distances.tolist() == [[0, 21, 23], [12, 0, 13], [32, 31, 0]]


@pytest.mark.parametrize(
    "data",
    [
        *(
            SMALL.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        *(SMALL.replace("\n", end).encode() for end in ("\r\n", "\r", " \n\n\t")),
        SMALL.lower().encode(),
        SMALL.replace(" : ", " ").replace("SECTION", "SECTION :").encode(),
        SMALL.replace(" ", "\t").replace("OP", "OP\t(remark)").encode(),
        SMALL.replace("1 0 0\n2 3 4", "002 3.0e0 +4.\n1 0 0").encode(),
        SMALL.removesuffix("\n-1\nEOF\n").encode(),
        SMALL.encode() + b"EOF\n\x1a",
    ],
    ids=itertools.count(),
)
def test_other_ways_of_saving_give_the_same(data):
    assert read_tsplib(data).nodes == read_tsplib(SMALL.encode()).nodes


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("DIMENSION : 3", "DIMENSION : 1000000000", "line 4: DIMENSION is '1000000000'; give 2 to 200,000"),
        ("DIMENSION : 3", "DIMENSION : 4", "NODE_COORD_SECTION lacks node 4"),
        ("DIMENSION : 3", "DIMENSION : 2", "line 10: there is no node 3"),
        ("DIMENSION : 3", "", "DIMENSION is missing"),
        ("COST_LIMIT", "COST_LIMT", "line 5: 'COST_LIMT : 20' is no known keyword"),
        ("COST_LIMIT : 20", "COST_LIMIT : 1 290", "COST_LIMIT: found '1 290'"),
        ("COST_LIMIT", "DIMENSION", "given twice"),
        ("COST_LIMIT", "CAPACITY", "DEMAND_SECTION is missing"),
        ("DEPOT_SECTION", "FIXED_EDGES_SECTION", "fixed edges"),
        ("DEPOT_SECTION", "DEPOT_SECTION 2", "several depots"),
        ("DEPOT_SECTION\n1", "DEPOT_SECTION\n0", "DEPOT_SECTION: there is no node 0"),
        ("DEPOT_SECTION", "EDGE_WEIGHT_SECTION", "EUC_2D takes no EDGE_WEIGHT_SECTION"),
        (": OP", ": SOP", "TYPE 'SOP' is not supported"),
        ("EUC_2D", "XRAY1", "'XRAY1' is not supported"),
        ("2 3 4", "2 3", "line 9: give a node and 2 more"),
        ("2 3 4", "1 3 4", "line 9: node 1 is repeated"),
        ("2 3 4", "2 nan 4", "line 9: 'nan' is not a number"),
        ("2 3 4", "2 3,5 4", "line 9: '3,5' is not a number"),
        ("2 3 4", "2 1_0 4", "line 9: '1_0' is not a number"),
        ("2 3 4", "2 1e999 4", "id 2: a coordinate is inf"),
        ("2 8", "2 -8", "id 2: profit is -8"),
        ("NODE_SCORE_SECTION\n1 9\n2 8\n3 7\n", "", "NODE_SCORE_SECTION is missing"),
        ("EOF", "EOF\nNAME : second", "line 19: text follows EOF"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(old, new, words):
    with pytest.raises(InputError, match=words):
        read_tsplib(SMALL.replace(old, new).encode())


@pytest.mark.parametrize(
    ("layout", "weights", "size", "words"),
    [
        ("UPPER_ROW", "1 2 3 4 5", 4, "has 5 numbers, but UPPER_ROW of 4 nodes takes 6"),
        ("UPPER_ROW", "", 4, "has 0 numbers"),
        ("UPPER_ROW", "1 2 3 4 -5 6", 4, "from 2 to 4 is -5"),
        ("FUNCTION", "1", 2, "'FUNCTION' is not supported"),
        ("FULL_MATRIX", "1", 100_000, "limit for a matrix is 5,000"),
    ],
)
def test_a_bad_matrix_is_refused(layout, weights, size, words):
    with pytest.raises(InputError, match=words):
        explicit(layout, weights, size)


@pytest.mark.parametrize("piece", range(34, 44))
def test_a_matrix_on_one_long_line_is_read_in_pieces(piece, monkeypatch):
    monkeypatch.setattr(number_lines, "_PIECE", piece)
    weights = " ".join(f"{weight}.000" for weight in MATRIX.ravel())
    assert (explicit("FULL_MATRIX", weights).travel.distances == MATRIX).all()
    with pytest.raises(InputError, match="line 6: 'x'"):
        explicit("FULL_MATRIX", f"{weights}\n1 x")
    with pytest.raises(InputError, match="line 5: a word passes the limit"):
        explicit("FULL_MATRIX", "1" * 100)
