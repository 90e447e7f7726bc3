import csv
import gzip
import random

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.load import load_instance, read_benchmark
from motsrpp.model.evaluate import evaluate
from tests.formats.benchmarks.test_tsplib import SMALL
from tests.support import DATA, needs_data


@pytest.fixture
def small(tmp_path):
    path = tmp_path / "small.1.oplib.gz"
    path.write_bytes(gzip.compress(SMALL.encode()))
    return path


def published(folder):
    with open(DATA / folder / "best.csv") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    ("options", "name", "rounding"),
    [
        ({}, "small.1", "nearest"),
        ({"rounding": "none"}, "small.1", "none"),
        ({"profit_set": 1}, "small.1-set1", "ceil"),
        ({"profit_set": 3, "rounding": "nearest"}, "small.1-set3", "nearest"),
    ],
)
def test_a_profit_set_rounds_up_unless_told_otherwise(small, options, name, rounding):
    instance = load_instance(small, **options)
    assert (instance.name, instance.travel.rounding) == (name, rounding)


def test_only_euclidean_distances_take_another_rounding(small):
    small.write_text(SMALL.replace("EUC_2D", "MAN_2D"))
    assert load_instance(small, profit_set=2).travel.rounding == "nearest"
    with pytest.raises(InputError, match="manhattan distances are not Euclidean"):
        load_instance(small, rounding="ceil")


@pytest.mark.parametrize(
    ("path", "name"), [("-", "tiny"), ("/dev/fd/63", "tiny"), ("caf\udce9.tsp", "caf\ufffd")]
)
def test_the_name_without_a_usable_file_name(path, name):
    assert read_benchmark(path, SMALL.encode()).name == name


@pytest.mark.parametrize(
    ("data", "words"), [(b" \n", "empty"), (b"\n%PDF-1.7", "line 2: .* no known format")]
)
def test_what_is_no_benchmark_is_refused(data, words):
    with pytest.raises(InputError, match=f"stdin: .*{words}"):
        read_benchmark("-", data)


def test_an_edited_file_loads_or_gives_an_input_error():
    matrix = (
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3"
    )
    pieces = ["", "\n", " ", "-", ".", "e", "0", "9" * 400, "1e999", ":", "\0", "\x1a", "\x1c", "²", "EOF\n"]
    rng, refused = random.Random(0), 0
    for text in [SMALL, matrix, "2\n0 0 0\n1 1 5\n2 2 6\n"] * 700:
        at = rng.randrange(len(text))
        try:
            read_benchmark("-", (text[:at] + rng.choice(pieces) + text[at + rng.randrange(4) :]).encode())
        except InputError:
            refused += 1
    assert 1000 < refused < 2100


@needs_data
@pytest.mark.parametrize(("name", "length"), [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)])
def test_the_tour_in_node_order_has_the_published_length(name, length):
    instance = load_instance(DATA / "tsplib" / f"{name}.tsp")
    assert evaluate(instance, [np.arange(1, instance.size + 1)]).solution.cost == length


@needs_data
def test_every_tsplib_file_loads_but_the_one_with_fixed_edges():
    for path in (DATA / "tsplib").glob("*.tsp"):
        if path.stem == "linhp318":
            with pytest.raises(InputError, match="fixed edges"):
                load_instance(path)
        else:
            assert path.stem.endswith(str(load_instance(path).size + 1))


@needs_data
def test_every_oplib_and_trpp_file_loads_as_published():
    for file, row in published("oplib").items():
        instance = load_instance(DATA / "oplib" / file)
        assert (instance.size + 1, instance.max_cost) == (int(row["nodes"]), float(row["cost_limit"]))
    for file, row in published("trpp").items():
        assert load_instance(DATA / "trpp" / file).size == int(row["customers"])
