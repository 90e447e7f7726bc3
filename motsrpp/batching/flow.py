"""A batch's loop: read ahead a little, save each result as it comes, and hand them on in input order."""

import os
import re
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Protocol

from motsrpp.batching.background import in_background
from motsrpp.batching.blocks import Block
from motsrpp.batching.folder import ResultFolder
from motsrpp.batching.pipeline import Pipeline
from motsrpp.batching.pool import Outcome
from motsrpp.errors import InputError
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.terminal.progress import ProgressBar

MOST_WAITING = 100_000  # blocks that may overtake a slow one; their results wait on disk
HEARTBEAT = 0.25  # seconds


class Backend(Protocol):
    """Where blocks run."""

    def capacity(self) -> int:
        """How many blocks to have submitted at once, for now; at least 1."""

    def submit(self, block: bytes, pipeline: Pipeline) -> Future[Outcome]: ...

    def outcome(self, future: Future[Outcome]) -> Outcome:
        """Of a future that is done. Raises only if no other block could run either."""

    def close(self) -> None:
        """Give up whatever still runs."""


@dataclass(slots=True)
class Ticket:
    """A block's turn in the output. Once it is `done` with a `code` of 0, its result is at `path`."""

    path: Path
    done: bool = False
    code: int = 0


class Flow:
    """Only the blocks that are running are held in memory."""

    def __init__(self, pipeline: Pipeline, folder: ResultFolder, backend: Backend) -> None:
        self._pipeline, self._folder, self._backend = pipeline, folder, backend
        self._waiting: deque[Ticket] = deque()
        self._running: dict[Future, tuple[Ticket, Block]] = {}
        self._bar = ProgressBar()
        self._read = 0

    def tickets(self, blocks: Iterator[Block]) -> Generator[Ticket, None, None]:
        """The done ticket of each block, in order."""
        read = partial(next, blocks, None)
        reading: Future | None = in_background(read)  # slow input must not hold back the results
        try:
            while reading or self._waiting:
                self._bar.tell(f"{self._read - len(self._running):,} blocks done")
                has_room = len(self._running) < self._backend.capacity() and len(self._waiting) < MOST_WAITING
                watched = [*self._running, reading] if reading and has_room else list(self._running)
                for future in wait(watched, HEARTBEAT, FIRST_COMPLETED).done:
                    if future is not reading:
                        self._finish(future)
                    elif block := future.result():
                        self._waiting.append(self._start(block))
                        reading = in_background(read)
                    else:
                        reading = None
                while self._waiting and self._waiting[0].done:
                    self._bar.clear()
                    yield self._waiting.popleft()
        finally:
            self._bar.clear()

    def _start(self, block: Block) -> Ticket:
        self._read += 1
        if block.fault:
            self._say(block.fault)
            return Ticket(Path(), done=True, code=InputError.exit_code)
        ticket = Ticket(self._folder.assign(block))
        ticket.done = os.path.isfile(ticket.path)
        if not ticket.done:
            self._folder.check_writable()
            self._running[self._backend.submit(bytes(block.data), self._pipeline)] = ticket, block
            block.data.clear()
        return ticket

    def _finish(self, future: Future[Outcome]) -> None:
        ticket, block = self._running.pop(future)
        outcome = self._backend.outcome(future)
        for message in outcome.messages:
            self._say(f"{block.place}: {self._renumbered(message, block)}")
        if not outcome.code:
            self._folder.save(ticket.path, outcome.result)
        ticket.done, ticket.code = True, outcome.code

    def _renumbered(self, message: str, block: Block) -> str:
        """The first stage counts lines from the block's start, and the user from the input's."""
        first = self._pipeline.stages[0][0]
        message = re.sub(
            rf"^{first}: stdin: line (\d+)",
            lambda at: f"{first}: line {int(at[1]) + block.line - 1}",
            message,
        )
        return message.replace(": stdin: ", ": ", 1)

    def _say(self, message: str) -> None:
        self._bar.clear()
        say(message)
