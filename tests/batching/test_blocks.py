"""Cutting the input into blocks, and naming their results."""

import gzip
import json
import os
from contextlib import closing
from dataclasses import replace

import pytest

from motsrpp.batching import blocks
from motsrpp.batching.blocks import Block, split_blocks
from motsrpp.batching.folder import ResultFolder
from motsrpp.cli.shared.stages import checked_pipeline
from tests.support import brute_force, random_instance, stream_of

FRONT = replace(brute_force(random_instance(1, 3)), stages=({"command": "x", "seconds": 1.5},))
PLANNED = stream_of(FRONT).encode()
INSTANCE, SOLUTION, *_, CLOSING = PLANNED.splitlines(keepends=True)
LINES = {
    "i": INSTANCE,
    "s": SOLUTION,
    "f": CLOSING,
    "?": b"\xff junk\n",
    "_": b" \r\n",
    "c": SOLUTION[:30] + b"\n",
}


@pytest.fixture
def split(tmp_path):
    def split(data):
        (tmp_path / "in").write_bytes(data)
        return list(split_blocks([str(tmp_path / "in")]))

    return split


@pytest.mark.parametrize(
    "layout",
    [
        "i i i",
        "isf issfsf_ i",
        "iss isf",
        "i ?? i",
        "i ? i",
        "isf ?sf isf",
        "is?sf i",
        "i?sf i",
        "icf i",
        "sf i",
        "i ?",
    ],
)
def test_damage_stays_in_its_block(split, layout):
    expected = [b"".join(LINES[letter] for letter in block) for block in layout.split()]
    assert [block.data for block in split(b"".join(expected))] == expected


def test_another_programs_stream_is_cut_and_named_too(split):
    text = "".join(json.dumps(json.loads(line), sort_keys=True) + "\r\n" for line in PLANNED.splitlines())
    found = split(gzip.compress(f"\ufeff\n{text}{text}".encode()))
    assert [(block.name, block.line) for block in found] == [
        ("random-1", 2),
        ("random-1", 2 + text.count("\n")),
    ]


def test_a_block_past_the_limit_is_dropped_and_the_next_one_kept(split, monkeypatch):
    monkeypatch.setattr(blocks, "MAX_INPUT_BYTES", len(PLANNED))
    long_line = INSTANCE[:-1] + b" " * 5 * len(PLANNED) + b"\n"
    found = split(long_line + PLANNED + PLANNED + CLOSING + INSTANCE)
    assert [(block.data, "larger than the limit" in block.fault) for block in found] == [
        (b"", True),
        (PLANNED, False),
        (b"", True),
        (INSTANCE, False),
    ]
    assert found[1].line == 2


def test_an_input_that_cannot_be_read_is_one_fault(split):
    assert "the input is empty" in split(b"\n")[0].fault
    *whole, cut = split(gzip.compress(PLANNED * 300)[:-12])
    assert "gzip data is damaged" in cut.fault
    assert all(block.data == PLANNED for block in whole)


def test_the_digest_ignores_only_seconds_and_line_ends(split):
    def digest(data):
        return split(data)[0].digest.digest()

    assert digest(PLANNED.replace(b'"seconds":1.5', b'"seconds":7').replace(b"\n", b"\r\n\n")) == digest(
        PLANNED
    )
    others = [PLANNED, INSTANCE, PLANNED.replace(SOLUTION, b""), PLANNED.replace(b'"x"}', b'"y"}') + CLOSING]
    others += [PLANNED.replace(b'"exact"', b'"other"'), INSTANCE + b'{"type":"front","stages":[1]}\n']
    assert len(set(map(digest, others))) == len(others)


def test_any_name_gives_a_plain_file_of_its_own(tmp_path):
    names = [
        "../up",
        "/abs",
        "a/b",
        "",
        ".",
        "..",
        ".hidden",
        "-rf",
        "a\0\n\x1b",
        "日本",
        "x" * 999,
        "same",
        "same",
    ]
    with closing(ResultFolder(str(tmp_path), checked_pipeline("tsrpp-vnd"))) as folder:
        for name in names:
            folder.save(folder.assign(Block("in", name=name)), b"result")
    files = os.listdir(tmp_path)
    assert len(files) == len(names)
    assert all(
        name[0].isalnum() and name.isascii() and name.isprintable() and len(name) < 99 for name in files
    )


def test_drafts_are_cleared_only_by_a_batch_that_is_alone(tmp_path):
    def visit():
        return closing(ResultFolder(str(tmp_path), checked_pipeline("tsrpp-vnd")))

    draft, foreign = tmp_path / ".tsrpp-batch-1.part", tmp_path / ".tsrpp-1.part"
    with visit():
        draft.touch()
        foreign.touch()
        with visit():
            assert draft.exists()
    with visit():
        assert list(tmp_path.iterdir()) == [foreign]
