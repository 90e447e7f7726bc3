"""tsrpp-gen: turn job lists and benchmark files into a stream."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from motsrpp.cli.flags.problem import (
    add_benchmark_flags,
    add_problem_flags,
    check_problem_flags,
    posed,
    posed_benchmark,
    priced,
    report_free_jobs,
)
from motsrpp.cli.flags.team import (
    add_risk_flags,
    add_team_flags,
    check_risk_flags,
    report_jobs_beyond_the_team,
)
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.day import (
    Warnings,
    add_day_flags,
    explain_day,
    is_job_list,
    read_day,
)
from motsrpp.errors import InputError
from motsrpp.formats.files import display_name, output, read_bytes
from motsrpp.formats.terminal.messages import hint_if_waiting, say
from motsrpp.formats.text import printable

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance

DESCRIPTION = """\
Write one instance for each SOURCE, as a stream for tsrpp-construct.

A SOURCE is a job list (CSV, TSV, xlsx, xls, ods, GeoJSON, JSON lines, KML, GPX), a
VROOM problem, a benchmark file (TSPLIB, OPLib, CVRPLIB, VRPLIB, Solomon, TOPTW,
Tsiligirides, Chao, rows of x y profit), any of these gzipped, - for stdin, or a name
such as a280. A name is looked up in the folders of TSRPP_DATA, then in the cache;
TSPLIB is downloaded to the cache on first use.

A job list's columns are known by their names and by their cells. One that is not
read, but could hold a rule, gets a warning; --explain shows how each was read."""
EXAMPLES = (
    ("a working day from a spreadsheet", "tsrpp-gen jobs.csv --depot 37.389,-5.984 --start 08:00 --shift 8h"),
    ("how a list is understood", "tsrpp-gen jobs.csv --start 08:00 --explain"),
    ("a benchmark by name, planned", "tsrpp-gen a280 --set 3 | tsrpp-construct | tsrpp-vnd | tsrpp-metrics"),
    ("a team with its own places, hours and skills", "tsrpp-gen jobs.csv --technicians team.csv"),
    ("a team's week", "tsrpp-gen jobs.csv --technicians team.csv --date 2027-02-01 --days 5 --max-age 5d"),
    ("made-up customers and uncertain times", "tsrpp-gen --random 200 --cv 0.3 --objectives risk,profit"),
)


def build_parser() -> Parser:
    """The command line."""
    parser = Parser("tsrpp-gen", "turn job lists and benchmark files into a stream", DESCRIPTION, EXAMPLES)
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="files or names (default: stdin)")
    parser.add_argument(
        "--explain", action="store_true", help="show how each column and row is read, and plan nothing"
    )
    parser.add_argument("--strict", action="store_true", help="exit 2 after any warning (default: go on)")
    add_problem_flags(parser)
    add_day_flags(parser)
    add_team_flags(parser)
    add_risk_flags(parser)
    add_benchmark_flags(parser)
    return parser


def run(args: Namespace) -> None:
    """Write a block for each source."""
    if args.list:
        return _list_names(args.output)
    check_problem_flags(args)
    warn = Warnings()
    check_risk_flags(args, warn)
    if args.explain:
        return _explain(args, warn)
    from motsrpp.formats.stream.blocks import write_block
    from motsrpp.model.solution import Front

    with output(args.output) as file:
        for instance in _instances(args, warn):
            report_jobs_beyond_the_team(instance, warn)
            if args.strict:
                warn.refuse_any()
            write_block(file, Front(instance))
    return None


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)


def _list_names(path: str | None) -> None:
    from motsrpp.formats.benchmarks.lookup import known_names

    with output(path) as file:
        file.writelines(f"{printable(name)}\n".encode() for name in known_names())


def _sources(args: Namespace) -> Iterator[tuple[str, bytes]]:
    """The path and the bytes of each source."""
    from motsrpp.formats.benchmarks.lookup import locate

    sources = args.sources or ([] if args.random else ["-"])
    # All names first, so that a misspelt one stops a long study before it starts.
    for path in [locate(source, say) for source in sources]:
        hint_if_waiting(path)
        yield path, read_bytes(path)


def _explain(args: Namespace, warn: Warnings) -> None:
    if args.random:
        raise InputError("--explain shows how a job list is read; drop --random")
    with output(args.output) as file:
        for path, data in _sources(args):
            if not is_job_list(place := display_name(path), data):
                raise InputError(f"{place} is not a job list; drop --explain")
            explain_day(place, data, args, warn, lambda text: (file.write(text.encode()), file.flush()))
    if args.strict:
        warn.refuse_any()


def _instances(args: Namespace, warn: Warnings) -> Iterator[Instance]:
    """The instance of each source, under every flag."""
    from motsrpp.formats.benchmarks.load import read_benchmark
    from motsrpp.synthetic.random_instance import random_instance

    for path, data in _sources(args):
        if is_job_list(place := display_name(path), data):
            instance = posed(place, priced(place, read_day(place, data, args, warn), args), args)
            report_free_jobs(place, instance, args, warn)
            yield instance
        else:
            yield posed_benchmark(place, read_benchmark(path, data, warn), args, warn)
    if args.random:
        yield posed_benchmark("--random", random_instance(args.random, seed=args.seed), args, warn)
