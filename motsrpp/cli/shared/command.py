"""What every command shares: its parser's shape, its messages and its exit codes."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

from motsrpp import __version__
from motsrpp.errors import InputError
from motsrpp.formats.terminal.messages import exit_code_of


class Parser(argparse.ArgumentParser):
    """A command's parser. The man page and shell completion are generated from it."""

    def __init__(
        self, prog: str, summary: str, description: str, examples: Sequence[tuple[str, str]]
    ) -> None:
        """`summary` is one lower-case phrase; `examples` are (what it does, command line) pairs."""
        shown = "\n".join(f"  # {purpose}\n  {command}" for purpose, command in examples)
        super().__init__(
            prog=prog,
            description=description,
            epilog=f"examples:\n{shown}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a later flag must not change what a script's abbreviation means
        )
        self.summary = summary
        self.examples = examples
        self.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
        self.add_argument(
            "-o", "--output", metavar="FILE", help="write to FILE, atomically (default: stdout)"
        )

    def add_streams(self) -> None:
        """Take streams as positional arguments, in `files`."""
        self.add_argument("files", nargs="*", metavar="FILE", help="streams to read (default: stdin)")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def execute(parser: Parser, run: Callable[[argparse.Namespace], int | None]) -> int:
    """Parse the command line, call `run`, and turn whatever happens into an exit code."""
    _replace_closed_outputs()
    tune_interpreter()
    # Dying by an exception lets -o remove its draft.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        return exit_code_of(parser.prog, lambda: run(parser.parse_intermixed_args()))
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 0
    finally:
        _drop_unwritable_output()
        gc.freeze()  # spares a last collection, for which the next stage would wait


def tune_interpreter() -> None:
    # Nothing here uses BLAS, and starting its threads would slow every stage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Streams make many objects and next to no cycles, so collecting often only costs time.
    gc.set_threshold(200_000)


def shows_on_terminal(output: str | None) -> bool:
    """Whether the output named by -o goes to a person's screen."""
    return output in (None, "-") and sys.stdout.isatty()


def _replace_closed_outputs() -> None:
    """Without stdout, writing data must fail plainly; without stderr, messages must not join the data."""
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")


def _drop_unwritable_output() -> None:
    """Keep Python's last flush from complaining again about a closed pipe or a full disk."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
