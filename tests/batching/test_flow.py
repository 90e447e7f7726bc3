"""The batch's loop, over a back end that the test controls."""

import errno
import os
from concurrent.futures import Future
from contextlib import closing

import pytest

from motsrpp.batching.blocks import Block
from motsrpp.batching.flow import Flow
from motsrpp.batching.folder import ResultFolder
from motsrpp.batching.pool import Outcome
from motsrpp.cli.shared.stages import checked_pipeline
from motsrpp.errors import InputError

CAPACITY, COUNT = 3, 30


class FirstIsSlowest:
    """Copies each block, but finishes the first one only after all the others."""

    def __init__(self):
        self.futures, self.taken = [], 0

    def capacity(self):
        return CAPACITY

    def submit(self, block, pipeline):
        self.futures.append(Future())
        if len(self.futures) > 1:
            self.futures[-1].set_result(Outcome(0, block, []))
        return self.futures[-1]

    def outcome(self, future):
        self.taken += 1
        if self.taken == COUNT - 1:
            self.futures[0].set_result(Outcome(0, b"0", []))
        return future.result()


def results(tmp_path, backend, on_read=lambda number: None):
    def blocks():
        for number in range(COUNT):
            on_read(number)
            yield Block("in", name=f"day-{number}", data=bytearray(b"%d" % number))

    pipeline = checked_pipeline("tsrpp-vnd")
    with closing(ResultFolder(str(tmp_path), pipeline)) as folder:
        return [int(ticket.path.read_bytes()) for ticket in Flow(pipeline, folder, backend).tickets(blocks())]


def test_a_slow_block_keeps_its_turn_while_few_are_held_in_memory(tmp_path):
    backend, held = FirstIsSlowest(), []
    assert results(tmp_path, backend, lambda number: held.append(number - backend.taken)) == list(
        range(COUNT)
    )
    assert max(held) <= CAPACITY


def test_a_full_disk_stops_the_batch_and_leaves_no_part_of_a_result(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot write: No space left"):
        results(tmp_path, FirstIsSlowest())
    assert os.listdir(tmp_path) == []
