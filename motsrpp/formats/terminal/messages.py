"""The lines that a command writes on stderr."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress

from motsrpp.errors import InputError, MotsrppError
from motsrpp.formats.text import printable

_program = "motsrpp"


def exit_code_of(program: str, work: Callable[[], int | None]) -> int:
    """Do `work` under the name `program`. A failure that the user can act on becomes one line."""
    global _program
    _program = program
    try:
        return work() or 0
    except MotsrppError as error:
        say(str(error))
        return error.exit_code
    except MemoryError:
        say("out of memory; use a smaller instance or fewer solutions")
        return InputError.exit_code


def say(message: str) -> None:
    """One line on stderr, under the command's name. Users' text in it stays text."""
    with suppress(OSError):  # the exit code must still tell
        print(f"{_program}: {printable(message)}", file=sys.stderr, flush=True)


def hint_if_waiting(path: str) -> None:
    """Say so before waiting for someone to type the input."""
    if path == "-" and os.isatty(0):
        say("reading from the terminal; pipe the input in or name a file (Ctrl-D ends, --help explains)")
