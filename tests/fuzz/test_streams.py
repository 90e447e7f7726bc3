"""However a stream is edited, every stage gives a right result or a refusal."""

import json
from contextlib import suppress
from dataclasses import replace
from functools import cache

from motsrpp.analysis.choice import Request, picked
from motsrpp.errors import InputError, NoPlanError
from motsrpp.formats.stream import line as stream_line
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.methods.default.construct import construct
from tests.fuzz.harness import fuzz, through_every_stage
from tests.fuzz.mutation import mutated_bytes, mutated_json, objects_in, with_extreme
from tests.solver_support import KINDS, odd_instance
from tests.support import stream_of

SIZES = (4, 11)  # the search tries every plan of the one, and not of the other


@cache
def samples():
    """A short front and a picked plan for each kind of instance."""
    instances = [make(1, size) for make in KINDS.values() for size in SIZES]
    instances += [odd_instance(seed, SIZES[seed % 2]) for seed in range(20)]
    noted = replace(instances[0].customers[0], extra={"name": "Peña"})
    instances.append(
        replace(instances[0], customers=(noted, *instances[0].customers[1:])).without({2: "far"})
    )
    fronts = []
    for instance in instances:
        with suppress(NoPlanError):
            front = replace(construct(instance, max_solutions=3), stages=({"command": "x", "seconds": 1},))
            fronts += [front, picked(front, Request(shift=10**11))]
    return [stream_of(front).encode() for front in fronts]


def test_edited_streams(tmp_path):
    records = [json.loads(line) for sample in samples()[1::2] for line in sample.splitlines()]
    donors = list({tuple(found): found for found in objects_in(records)}.values())

    def make(rng):
        return mutated_json(rng.choice(samples()), rng, donors)

    assert fuzz("streams", 30, tmp_path, make, through_every_stage) > 5


def test_extreme_numbers(tmp_path):
    def make(rng):
        return with_extreme(rng.choice(samples()), rng)

    assert fuzz("extremes", 12, tmp_path, make, through_every_stage) > 5


def test_matrices_read_by_rows_are_those_read_whole(tmp_path, monkeypatch):
    with_matrices = [sample for sample in samples() if b'"distances"' in sample]

    def reading(path, long_line):
        monkeypatch.setattr(stream_line, "LONG_LINE", long_line)
        with suppress(InputError):
            return stream_of(*read_stream(str(path)))
        return None

    def compare(path):
        whole = reading(path, 10**9)
        assert reading(path, 100) == whole
        if whole is None:
            raise InputError

    def make(rng):
        return rng.choice((mutated_bytes, mutated_json))(rng.choice(with_matrices), rng)

    assert fuzz("matrices", 100, tmp_path, make, compare) > 10
