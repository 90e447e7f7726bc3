"""The pipeline that a batch runs: split without a shell, and checked by its own commands."""

import io
import os
import re
import shlex
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from datetime import date
from functools import lru_cache
from importlib import import_module
from itertools import pairwise
from typing import NamedTuple

from motsrpp import __version__
from motsrpp.batching.pipeline import Pipeline, Words
from motsrpp.cli.shared.command import Parser, tune_interpreter
from motsrpp.cli.shared.inputs import REHEARSAL, RehearsalOver
from motsrpp.errors import InputError, listed, located, quoted

STREAM_WRITERS = tuple(f"tsrpp-{name}" for name in ("roads", "construct", "vnd", "evolve", "exact", "pick"))
COMMANDS = (*STREAM_WRITERS, "tsrpp-check", "tsrpp-metrics", "tsrpp-export", "tsrpp-report")
REFUSED = {
    "tsrpp-gen": "reads no stream; pipe its output into tsrpp-batch",
    "tsrpp-geocode": "reads no stream; run it before tsrpp-gen",
    "tsrpp-paths": "reads no stream; run it alone",
    "tsrpp-replan": "takes one day's news; run it before the batch",
    "tsrpp-slots": "takes one plan; run it after the batch",
    "tsrpp-batch": "cannot run inside a batch; give its stages directly",
}
_ENDINGS = {"table": "txt", "points": "txt", "unserved": "csv", "vrplib": "sol"}  # else the format's name
_QUOTED = re.compile(r"""\\.|'[^']*'|"(?:[^"\\]|\\.)*["]""", re.DOTALL)
_SHELL_SYNTAX = re.compile(r"[;&<>()$`]")


class Stage(NamedTuple):
    """A command, with its parsed flags."""

    name: str
    run: Callable[[Namespace], int | None]
    args: Namespace

    @property
    def format(self) -> str:
        return getattr(self.args, "format", None) or ("html" if self.name == "tsrpp-report" else "ndjson")

    def run_with(self, **changes: object) -> int | None:
        """On a copy of the flags, as a command may alter them."""
        return self.run(Namespace(**vars(self.args) | changes))


def checked_pipeline(text: str) -> Pipeline:
    """Refuses at once whatever would fail on every block."""
    with located("STAGES"):
        words = tuple(_split(text))
        stages = [parse_stage(each) for each in words]
        for stage, following in pairwise(stages):
            if stage.name not in STREAM_WRITERS or stage.format != "ndjson":
                raise InputError(f"{stage.name} writes no stream for {following.name} to read; put it last")
        for stage in stages:
            with located(stage.name), suppress(RehearsalOver):
                stage.run_with(files=[REHEARSAL], output=os.devnull)  # some flags are only checked by `run`
    last = stages[-1]
    # Yesterday's calendar for "tomorrow" is not today's.
    undated = last.format == "ics" and not isinstance(last.args.date, date)
    identity = ascii((__version__, words, str(date.today()) if undated else ""))
    threads = max(getattr(stage.args, "threads", None) or 1 for stage in stages)
    return Pipeline(words, identity, _ENDINGS.get(last.format, last.format), threads, __name__)


def run_stage(words: Words, most_threads: int) -> int | None:
    """What a batch's worker calls for each stage."""
    tune_interpreter()
    stage = parse_stage(words)
    return stage.run_with(threads=min(getattr(stage.args, "threads", None) or most_threads, most_threads))


@lru_cache(64)  # a worker meets the same stages with every block
def parse_stage(words: Words) -> Stage:
    """By the command's own parser."""
    name, *flags = words
    if name in REFUSED:
        raise InputError(f"{name} {REFUSED[name]}")
    if name not in COMMANDS:
        raise InputError(f"{quoted(name)} is not a stage; use {listed(COMMANDS)}")
    command = import_module(f"motsrpp.cli.{name.removeprefix('tsrpp-')}")
    parser = command.build_parser()
    with located(name):
        try:
            with redirect_stdout(io.StringIO()):
                args = parser.parse_intermixed_args(flags)
        except SystemExit:
            raise InputError("--help and --version plan nothing; ask the command itself") from None
        _refuse_files(parser, args)
    return Stage(name, command.run, args)


def _refuse_files(parser: Parser, args: Namespace) -> None:
    """A worker may be on another computer, and a rerun could not tell that a file has changed."""
    if args.files:
        raise InputError(f"a stage reads no file; give {quoted(args.files[0])} to tsrpp-batch itself")
    if args.output is not None:
        raise InputError("a stage writes no file; drop -o, as the results go to the folder of --out")
    for action in parser._actions:
        if action.metavar in ("FILE", "DIR") and getattr(args, action.dest) not in (None, []):
            raise InputError(f"{action.option_strings[-1]} names a file; run this stage after the batch")


def _split(text: str) -> Iterator[Words]:
    """The words of each stage, with quotes read as a shell reads them."""
    text = text.replace("\\\n", "")
    unquoted = _QUOTED.sub(lambda match: "_" * len(match[0]), text)
    if re.search(r"""['"\\]""", unquoted):
        raise InputError("a quote or a backslash is left open; close it")
    if found := _SHELL_SYNTAX.search(unquoted):
        raise InputError(f"{quoted(found[0])} needs a shell, and there is none; join stages with | alone")
    bars = [at for at, char in enumerate(unquoted) if char == "|"]
    for before, after in pairwise([-1, *bars, len(text)]):
        if not (words := shlex.split(text[before + 1 : after])):
            raise InputError("a stage is empty; write them as in 'tsrpp-construct | tsrpp-vnd'")
        yield tuple(words)
