"""A worker: a process that runs one block after another, so that imports and kernels are loaded once.

Each stage is the command's own `run`, with files in memory as its stdin and stdout.
"""

import gc
import os
import signal
import sys
import tempfile
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import count
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from threading import Thread
from typing import BinaryIO, NamedTuple

from motsrpp.batching.pipeline import Words
from motsrpp.formats.terminal.messages import exit_code_of

IDLE_SECONDS = 60  # then it ends, as on a cluster nothing else says that a batch is over


class Request(NamedTuple):
    """A block, the words of each stage, and the most threads that a stage may use."""

    block: bytes
    stages: tuple[Words, ...]
    threads: int
    runner: str  # see Pipeline


def scratch_file() -> BinaryIO:
    """Has no name, and where possible needs no disk."""
    with suppress(AttributeError, OSError):
        return open(os.memfd_create("tsrpp-batch"), "w+b", buffering=0)
    return tempfile.TemporaryFile(buffering=0)


def serve() -> None:
    """Answer each Request, on the socket that is stdin, with an exit code and the last stage's output."""
    # A search that hears a signal writes its best so far, which must never pass for a finished result.
    signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM))
    owner = Connection(os.dup(0))
    requests: SimpleQueue[Request] = SimpleQueue()
    Thread(target=_listen, args=(owner, requests), daemon=True).start()
    Thread(target=_end_on_sigterm, daemon=True).start()
    with suppress(Empty):
        for number in count():
            owner.send(_answer(requests.get(timeout=IDLE_SECONDS)))
            gc.collect()  # a search leaves few cycles, but they hold its big arrays
            if number == 0:
                gc.freeze()  # later collections need not walk the libraries


def _listen(owner: Connection, requests: SimpleQueue[Request]) -> None:
    """However the owner ends, its socket closes; so this process ends too, even amid a block."""
    try:
        while True:
            requests.put(owner.recv())
    finally:
        os._exit(1)


def _end_on_sigterm() -> None:
    os._exit(128 + signal.sigwait([signal.SIGTERM]))


def _answer(request: Request) -> tuple[int, bytes]:
    _renew_stdout()
    with open(1, "wb", closefd=False) as file:
        file.write(request.block)
    for words in request.stages:
        _pipe_stdout_to_stdin()
        code = exit_code_of(
            words[0], partial(import_module(request.runner).run_stage, words, request.threads)
        )
        sys.stdout.flush()
        if code:
            return code, b""
    _pipe_stdout_to_stdin()
    with open(0, "rb", closefd=False) as file:
        return 0, file.read()


def _pipe_stdout_to_stdin() -> None:
    os.dup2(1, 0)
    os.lseek(0, 0, os.SEEK_SET)
    _renew_stdout()


def _renew_stdout() -> None:
    with scratch_file() as file:
        os.dup2(file.fileno(), 1)
