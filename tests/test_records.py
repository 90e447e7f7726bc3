"""The plans in docs/records are feasible, and beat the best known values."""

import pytest

from motsrpp.cli import check, gen
from motsrpp.formats.stream.blocks import encode
from tests.benchmarks.families import Entry, family
from tests.benchmarks.records import FAMILIES, keep, kept
from tests.support import DATA, ROOT, needs_data

FOLDER = ROOT / "docs" / "records"


def passes_check(name, record, stream):
    """The command of docs/benchmarks.md, in this process."""
    words = [str(DATA / name / record["file"]), "--objectives", "revenue", "-o", str(stream)]
    gen.run(gen.build_parser().parse_args(words))
    stream.write_bytes(stream.read_bytes() + encode(record) + b'{"type":"front","label":"record"}\n')
    return check.run(check.build_parser().parse_args([str(stream)])) == 0


def test_there_is_one_file_for_each_family():
    assert {path.name for path in FOLDER.iterdir()} == {f"{name}.ndjson" for name in FAMILIES}


@needs_data
@pytest.mark.parametrize("name", FAMILIES)
def test_the_kept_records_hold(name, tmp_path):
    assert kept(FOLDER, name)
    for file, record in kept(FOLDER, name).items():
        assert passes_check(name, record, tmp_path / "stream.ndjson"), file
        assert record["revenue"] > family(name)[file].best, file


@needs_data
def test_a_false_record_fails(tmp_path):
    claim = {"cost": 1, "latency": 1, "profit": 9001, "duration": 1, "revenue": 9000, "served": 1}
    keep(tmp_path, family("trpp")["10.1.txt"], {"type": "solution", **claim, "routes": [[2]]})
    assert not passes_check("trpp", kept(tmp_path, "trpp")["10.1.txt"], tmp_path / "stream.ndjson")


def test_only_a_better_plan_is_kept_and_the_others_stay(tmp_path):
    entry, held = Entry("trpp", "made-up", 10, 100, None), []
    keep(tmp_path, entry._replace(file="other"), {"revenue": 101})
    for revenue in (99, 100, 105, 103, 106):
        keep(tmp_path, entry, {"revenue": revenue})
        held.append(kept(tmp_path, "trpp").get("made-up", {}).get("revenue"))
    assert held == [None, None, 105, 105, 106] and "other" in kept(tmp_path, "trpp")
