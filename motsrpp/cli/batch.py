"""tsrpp-batch: run some stages on each block of a stream, many at a time."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterable
from contextlib import closing, suppress
from typing import TYPE_CHECKING, BinaryIO

from motsrpp.cli.shared.command import Parser, execute
from motsrpp.extras import require_extra
from motsrpp.flag_values import integer, number
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.batching.flow import Backend, Ticket
    from motsrpp.batching.pipeline import Pipeline

DESCRIPTION = """\
Run STAGES on each instance of the input, many at a time, on this computer or on
a Dask cluster. Each result is one file in DIR, and goes to stdout in input order.
A rerun skips what is finished for the same input and stages. A block that fails
is reported and does not stop the rest; the exit code is the highest of any block.

STAGES is one quoted pipeline of the tsrpp commands that read a stream. No shell
runs it, and its stages name no files.

A Dask scheduler runs any code that it is sent: keep it on a trusted network."""
EXAMPLES = (
    ("plan many days", "tsrpp-batch --out plans 'tsrpp-construct | tsrpp-vnd --time 5' days.ndjson"),
    (
        "measure a method on several benchmarks",
        "tsrpp-gen a280 pr1002 | tsrpp-batch --out fronts 'tsrpp-construct | tsrpp-vnd' | tsrpp-metrics",
    ),
    (
        "use a cluster",
        "tsrpp-batch --out plans --scheduler tcp://localhost:8786 'tsrpp-construct | tsrpp-vnd' days.ndjson",
    ),
)


class _AllFailed(Exception):
    """Leaves the file of -o as it was."""


def build_parser() -> Parser:
    parser = Parser("tsrpp-batch", "run stages on many instances at once", DESCRIPTION, EXAMPLES)
    add = parser.add_argument
    add("stages", metavar="STAGES", help="the pipeline for each block, as in 'tsrpp-construct | tsrpp-vnd'")
    parser.add_streams()
    add("--out", metavar="DIR", required=True, help="the folder for the results, made if need be (required)")
    add(
        "--jobs",
        type=integer(1, 100_000),
        metavar="N",
        help="run at most N blocks at a time (default: one for each core, or for each thread of the cluster)",
    )
    add = parser.add_argument_group("cluster").add_argument
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers (default: run here)")
    add(
        "--timeout",
        type=number(0.1, 1e6),
        default=15,
        metavar="SECONDS",
        help="give up when the scheduler is silent, or has no workers, for this long (default: %(default)s)",
    )
    return parser


def run(args: argparse.Namespace) -> int:
    """The highest exit code of any block."""
    from motsrpp.batching.blocks import split_blocks
    from motsrpp.batching.flow import Flow
    from motsrpp.batching.folder import ResultFolder
    from motsrpp.cli.shared.stages import checked_pipeline

    pipeline = checked_pipeline(args.stages)
    codes: Counter[int] = Counter()
    with (
        closing(_backend(args, pipeline)) as backend,
        closing(ResultFolder(args.out, pipeline)) as folder,
        closing(Flow(pipeline, folder, backend).tickets(split_blocks(args.files))) as tickets,
        suppress(BrokenPipeError, _AllFailed),  # a reader that leaves must not turn a failure into exit 0
        output(args.output) as file,
    ):
        _pass_on(tickets, file, codes)
    if (failed := codes.total() - codes[0]) and codes.total() > 1:
        say(f"{failed:,} of {codes.total():,} blocks failed; a rerun tries only those")
    return max(codes, default=0)


def main() -> int:
    return execute(build_parser(), run)


def _backend(args: argparse.Namespace, pipeline: Pipeline) -> Backend:
    if args.scheduler is None:
        from motsrpp.batching.local import LocalProcesses

        return LocalProcesses(args.jobs, pipeline.threads)
    require_extra("cluster")
    from motsrpp.batching.cluster import Cluster

    return Cluster(args.scheduler, args.jobs, args.timeout)


def _pass_on(tickets: Iterable[Ticket], file: BinaryIO, codes: Counter[int]) -> None:
    from motsrpp.batching.folder import copy_result

    for ticket in tickets:
        codes[ticket.code] += 1
        if not ticket.code:
            copy_result(ticket.path, file)
    if not codes[0]:
        raise _AllFailed
