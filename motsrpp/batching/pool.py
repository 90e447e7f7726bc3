"""Starts workers, keeps them warm between blocks, and replaces those that die."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from typing import NamedTuple

from motsrpp.batching.worker import Request, scratch_file
from motsrpp.errors import InputError

ATTEMPTS = 2  # a worker may be killed from outside; a block that ends two is itself the cause
GLANCE = 0.1  # seconds between asking whether a running block is still wanted
_COMMAND = (sys.executable, "-P", "-c", "from motsrpp.batching.worker import serve; serve()")
_SETTINGS = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "PYTHONIOENCODING": "utf-8",
}


class Outcome(NamedTuple):
    """The exit code of a block's stages, their output, and the lines that they wrote on stderr."""

    code: int
    result: bytes
    messages: list[str]


class Unwanted(Exception):
    """A block was given up, as its batch is over."""


class Pool:
    """Has as many workers as threads have called `perform` at once."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []

    def perform(self, request: Request, wanted: Callable[[], bool]) -> Outcome:
        for _ in range(ATTEMPTS):
            worker = self._take()
            try:
                outcome = worker.perform(request, wanted)
            except (EOFError, OSError):
                cause = worker.cause_of_death()
                worker.close()
            except BaseException:
                worker.close()
                raise
            else:
                self._idle.append(worker)
                return outcome
        message = f"its worker died twice ({cause}); if memory ran out, run fewer blocks at a time"
        return Outcome(InputError.exit_code, b"", [message])

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def _take(self) -> "_Worker":
        with suppress(IndexError):
            while not (worker := self._idle.pop()).is_alive():
                worker.close()
            return worker
        try:
            return _Worker()
        except OSError as error:
            raise InputError(f"cannot start a worker: {error.strerror}; use fewer --jobs") from None


class _Worker:
    """The owner's end of a worker process."""

    def __init__(self) -> None:
        self._stderr = scratch_file()
        self._socket, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                _COMMAND,
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                stderr=self._stderr,
                env=os.environ | _SETTINGS,
            )

    def perform(self, request: Request, wanted: Callable[[], bool]) -> Outcome:
        self._socket.send(request)
        while not self._socket.poll(GLANCE):
            if not wanted():
                raise Unwanted
        code, result = self._socket.recv()
        return Outcome(code, result, self._messages())

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        if (code := self._process.returncode or 0) < 0:
            return signal.strsignal(-code) or f"signal {-code}"
        return (self._messages() or [f"exit {code}"])[-1]  # a traceback's last line says the most

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._socket.close()
        self._stderr.close()

    def _messages(self) -> list[str]:
        """What it has written on stderr since the last call."""
        self._stderr.seek(0)
        text = self._stderr.read().decode(errors="replace")
        self._stderr.seek(0)
        self._stderr.truncate()
        return text.splitlines()
