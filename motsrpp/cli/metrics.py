"""tsrpp-metrics: quality indicators for each front."""

import argparse
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError, NoPlanError, listed, quoted
from motsrpp.flag_values import number
from motsrpp.formats.fields import Record
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.analysis.indicators.measure import Measured


def build_parser() -> Parser:
    """The command line of tsrpp-metrics."""
    parser = Parser(
        "tsrpp-metrics",
        "measure the quality of fronts",
        "Write a row of quality indicators for each front. Fronts of one instance are\n"
        "measured against their merged front; a lone front gets null for what needs one.\n"
        "More hypervolume is better; for the other indicators, less is.",
        [
            ("one front", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd | tsrpp-metrics"),
            (
                "compare two, scaled as in the papers",
                "tsrpp-metrics old.ndjson new.ndjson --bounds reference",
            ),
            ("against the best known", "tsrpp-metrics new.ndjson --reference best.ndjson --format csv"),
            ("average each label over the instances", "tsrpp-metrics old.ndjson new.ndjson --summary"),
            ("fail when quality falls", "tsrpp-metrics new.ndjson --min-hypervolume 0.4"),
        ],
    )
    parser.add_streams()
    parser.add_argument(
        "--reference",
        metavar="FILE",
        help="measure against the merged fronts of this stream (default: against those of the input)",
    )
    parser.add_argument(
        "--bounds",
        choices=("instance", "reference"),
        default="instance",
        help="scale by a box from the instance alone, so that separate runs compare, or by the reference "
        "front's box with reference point 1.1 (default: %(default)s)",
    )
    parser.add_argument(
        "--summary",
        action="store_true",
        help="write a row for each label instead, with its means over the instances",
    )
    parser.add_argument(
        "--min-hypervolume",
        type=number(),
        default=0,
        metavar="X",
        help="after writing the rows, exit 1 if a front's hypervolume is below X (default: %(default)s)",
    )
    parser.add_argument(
        "--format",
        choices=("table", "csv", "ndjson"),
        help="how to write the rows (default: table on a terminal, else ndjson)",
    )
    return parser


def run(args: argparse.Namespace) -> None:
    """Write the rows, then fail if a hypervolume is too low."""
    from motsrpp.analysis.indicators.measure import measure_each
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.terminal.metrics_rows import encoded_rows

    if args.reference == "-" and "-" in (args.files or ["-"]):
        raise InputError("stdin cannot be both the reference and the input; name a file for one")
    reference = None if args.reference is None else read_blocks([args.reference], planned=True)
    measured = measure_each(read_blocks(args.files, planned=True), reference=reference, bounds=args.bounds)
    poor: list[str] = []
    measured = _noting_poor(measured, args.min_hypervolume, poor)
    rows = _summary(measured) if args.summary else (row for _, row in measured)
    form = args.format or ("table" if shows_on_terminal(args.output) else "ndjson")
    with suppress(BrokenPipeError), output(args.output) as file:
        for chunk in encoded_rows(rows, form):
            file.write(chunk)
            file.flush()
    if args.min_hypervolume:
        list(measured)  # a reader that leaves early must not turn a failure into exit 0
    if poor:
        raise NoPlanError(f"the hypervolume is below {args.min_hypervolume:.11g}: {listed(poor, 5)}")


def _summary(measured: Iterable["Measured"]) -> list[Record]:
    from motsrpp.analysis.indicators.summary import summarise

    rows = summarise(measured)
    lacking = [f"{quoted(row['label'])} lacks {row['missing']}" for row in rows if row["missing"]]
    if lacking:
        say(f"the labels cover different instances, so their means do not compare: {listed(lacking, 5)}")
    return rows


def _noting_poor(measured: Iterable["Measured"], least: float, poor: list[str]) -> Iterator["Measured"]:
    for each in measured:
        row = each.row
        if row["hypervolume"] < least:
            label = f" ({row['label']})" if row["label"] else ""
            poor.append(f"{row['instance']}{label} has {row['hypervolume']}")
        yield each


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)
