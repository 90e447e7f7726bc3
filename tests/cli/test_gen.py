import gzip

import pytest

from motsrpp.cli import gen
from motsrpp.errors import InputError
from tests.formats.benchmarks.test_tsplib import SMALL
from tests.support import records, refuse, succeed


@pytest.fixture(autouse=True)
def sources(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "small.oplib.gz").write_bytes(gzip.compress(SMALL.encode()))
    (tmp_path / "rows.txt").write_text("1\n0 0 0\n1 1 5\n")
    (tmp_path / "jobs.csv").write_text("id,lat,lon,profit\ndepot,37.38,-5.98,\n007,37.39,-5.99,40\n")
    monkeypatch.setenv("TSRPP_DATA", "data")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def output_of(capsysbinary):
    def output_of(line):
        gen.run(gen.build_parser().parse_intermixed_args(line.split()))
        return capsysbinary.readouterr().out.decode()

    return output_of


def test_one_block_for_each_source_of_any_kind():
    blocks = records(succeed("gzip | tsrpp-gen small rows.txt --set 2 - jobs.csv --random 4", SMALL))
    names = ["small", "rows", "tiny", "jobs", "random4-seed0"]
    assert [block["name"] for block in blocks] == [f"{name}-set2" for name in names]
    assert {block["customers"][0]["profit"] for block in blocks} == {56}
    assert [block["travel"]["rounding"] for block in blocks] == ["ceil", "ceil", "ceil", "none", "ceil"]


def test_a_file_keeps_its_own_profits_rounding_and_limit(output_of):
    (block,) = records(output_of("small"))
    assert [site["profit"] for site in block["customers"]] == [8, 7]
    assert (block["travel"]["rounding"], block["limits"], block["open"]) == ("nearest", {"cost": 20}, False)
    assert block["objectives"] == ["cost", "latency", "profit"]


@pytest.mark.parametrize("source", ["small", "jobs.csv", "--random 3"])
def test_the_problems_flags_apply_to_every_source(output_of, source):
    (block,) = records(
        output_of(f"{source} --open --require-all --max-cost 0 --shift 2h --objectives Revenue")
    )
    assert (block["open"], block["objectives"]) == (True, ["revenue"])
    assert block["limits"] == {"shift": 120, "cost": 0}
    assert all(site["required"] for site in block["customers"])


def test_the_seed_chooses_the_random_instance(output_of):
    one, same, other = (records(output_of(f"--random 9 --seed {seed}"))[0]["customers"] for seed in (1, 1, 2))
    assert one == same != other


def test_list(output_of):
    assert {"small", "a280", "br17"} <= set(output_of("--list").splitlines())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("jobs.csv --open --end 37.4,-5.9", "--open .* --end"),
        ("jobs.csv --rounding ceil", "jobs.csv: .* not Euclidean"),
        ("small --objectives cost,speed", "unknown objective 'speed'"),
        ("small --max-cost nan", "--max-cost"),
        ("small --set 4", "--set"),
        ("--random 1000000000", "from 1 to 199999"),
        ("small smal", "smal: no such file or instance; did you mean small"),
    ],
)
def test_bad_usage_writes_nothing(output_of, capsysbinary, line, words):
    with pytest.raises(InputError, match=words):
        output_of(line)
    assert capsysbinary.readouterr().out == b""


def test_empty_input_fails():
    assert "stdin: the input is empty" in refuse("tsrpp-gen")
