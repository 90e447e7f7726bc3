"""What the commands that search share: a time limit, a progress bar, and stopping on a signal."""

import argparse
import os
import select
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from motsrpp.cli.flags.method import add_methods, chosen_method
from motsrpp.cli.shared.command import Parser
from motsrpp.cli.shared.producing import add_front_flags, front_options, write_front
from motsrpp.flag_values import integer, number
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.terminal.progress import ProgressBar
from motsrpp.methods.declaration import Method
from motsrpp.methods.engine.control import Control

SWITCH_INTERVAL = 0.0005  # seconds; between tasks, a thread should not wait long for the interpreter
SLOW_INPUT = 1.0  # seconds
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def add_search_flags(parser: Parser, methods: Sequence[Method], default_label: str) -> None:
    parser.add_argument(
        "--time",
        type=number(0, 1e7),
        metavar="SECONDS",
        help="wall time for each block, instead of a fixed amount of work",
    )
    parser.add_argument(
        "--threads", type=integer(1, 1024), metavar="N", help="threads to use (default: the available cores)"
    )
    add_front_flags(parser, default_label)
    add_methods(parser, methods)


def improve_blocks(args: argparse.Namespace, methods: Sequence[Method]) -> None:
    """Run the chosen method on each block of the input."""
    method, options = chosen_method(args, methods)
    sys.setswitchinterval(SWITCH_INTERVAL)
    options |= {"seconds": args.time, "threads": args.threads, **front_options(args)}
    if not args.files and not os.isatty(0) and not select.select([0], [], [], SLOW_INPUT)[0]:
        method.load_kernels()  # the stage before is probably compiling, and both can at once
    if solve_blocks(args, partial(method.run, **options), method.load_kernels):
        say("interrupted; wrote the best plans so far")


def solve_blocks(
    args: argparse.Namespace,
    solve: Callable[..., Any],
    prepare: Callable[[], None] = lambda: None,
    remark: Callable[[Any], None] = lambda front: None,
) -> bool:
    """Write `solve(block, control=...)` for each block. True if a signal cut that short."""
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.files import output

    bar = ProgressBar()
    control = Control(bar.show)
    with output(args.output) as file, ExitStack() as signals:
        for number_read, block in enumerate(read_blocks(args.files)):
            if number_read == 0:
                prepare()
                signals.enter_context(_stopped_by_signals(control))
            try:
                front = solve(block, control=control)
            finally:
                bar.clear()
            remark(front)
            write_front(file, front)
    return control.stopped


@contextmanager
def _stopped_by_signals(control: Control) -> Iterator[None]:
    """The first signal ends the search; a second one ends the command, as usual."""

    def restore() -> None:
        for signum, handler in usual.items():
            signal.signal(signum, handler)

    def stop(*_: object) -> None:
        restore()
        control.stop()

    usual = {signum: signal.signal(signum, stop) for signum in STOP_SIGNALS}
    try:
        yield
    finally:
        restore()
