"""tsrpp-gen: turn job lists and benchmark files into a stream."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motsrpp.cli.flags.team import (
    add_risk_flags,
    add_team_flags,
    check_risk_flags,
    report_jobs_beyond_the_team,
    with_risk,
)
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.day import (
    Warnings,
    add_day_flags,
    apply_day_flags,
    explain_day,
    is_job_list,
    read_day,
)
from motsrpp.errors import InputError, listed, located
from motsrpp.flag_values import flag_value, integer, number
from motsrpp.formats.files import display_name, output, read_bytes
from motsrpp.formats.terminal.messages import hint_if_waiting, say
from motsrpp.formats.text import printable
from motsrpp.model.objectives import DEFAULT_OBJECTIVES, SIGN, check_objectives
from motsrpp.model.size_limits import MAX_NODES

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
_RIVALS = (
    ("open", "end", "--open ends the day at the last customer, and --end elsewhere"),
    ("require_all", "required_share", "--require-all and --required-share both say who is required"),
    ("profit_set", "profits", "--set and --profits both give the profits"),
    ("cv", "variance", "--cv and --variance both give the variances"),
    ("gamma", "risk", "--gamma and --risk both set the weight of the deviation"),
    ("gamma", "confidence", "--gamma and --confidence both set the weight of the deviation"),
)


def build_parser() -> Parser:
    """The command line."""
    parser = Parser("tsrpp-gen", "turn job lists and benchmark files into a stream", DESCRIPTION, EXAMPLES)
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="files or names (default: stdin)")
    parser.add_argument(
        "--explain", action="store_true", help="show how each column and row is read, and plan nothing"
    )
    parser.add_argument("--strict", action="store_true", help="exit 2 after any warning (default: go on)")
    _add_problem_flags(parser)
    add_day_flags(parser)
    add_team_flags(parser)
    add_risk_flags(parser)
    _add_benchmark_flags(parser)
    return parser


def _add_problem_flags(parser: Parser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add(
        "--objectives",
        type=flag_value(_parse_objectives),
        metavar="LIST",
        help=f"one to three of {', '.join(SIGN)} (default: {','.join(DEFAULT_OBJECTIVES)})",
    )
    add("--open", action="store_true", help="end at the last customer (default: go back to the depot)")
    add("--require-all", action="store_true", help="serve every customer (default: choose among them)")
    add(
        "--required-share",
        type=number(0, 1),
        metavar="SHARE",
        help="require this share of the customers, such as 0.2, drawn by --seed (default: none)",
    )
    add(
        "--max-cost",
        type=number(),
        metavar="COST",
        help="the most travel allowed (default: the file's COST_LIMIT, else no limit)",
    )


def _add_benchmark_flags(parser: Parser) -> None:
    add = parser.add_argument_group("benchmarks").add_argument
    add(
        "--set",
        dest="profit_set",
        type=int,
        choices=(1, 2, 3),
        help="profits: 1 all equal, 2 pseudo-random, 3 growing with the distance from the depot "
        "(default: the file's own, else all 1)",
    )
    add("--profits", choices=("random",), help="draw profits from 1 to 100 by --seed (default: as --set)")
    add(
        "--rounding",
        choices=("ceil", "nearest", "floor1", "floor2", "none"),
        help="of Euclidean distances; nearest rounds halves up, "
        "and floor1 and floor2 round down to one and two "
        "decimals (default: ceil with --set, else the file's)",
    )
    add(
        "--random",
        type=integer(1, MAX_NODES - 1),
        metavar="N",
        help="make up an instance of N customers, after any SOURCE (default: none)",
    )
    add("--seed", type=integer(), default=0, metavar="S", help="the seed of all that is drawn (default: 0)")
    add("--list", action="store_true", help="list the names that SOURCE can be, and do nothing else")


def run(args: Namespace) -> None:
    """Write a block for each source."""
    if args.list:
        return _list_names(args.output)
    for one, other, clash in _RIVALS:
        if all(getattr(args, name) is not None and getattr(args, name) is not False for name in (one, other)):
            raise InputError(f"{clash}; give one of them")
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


def _parse_objectives(text: str) -> tuple[str, ...]:
    names = tuple(name.strip().lower() for name in text.split(","))
    check_objectives(names)
    return names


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
            instance = _posed(place, _priced(place, read_day(place, data, args, warn), args), args)
            _report_free_jobs(place, instance, args, warn)
            yield instance
        else:
            yield _posed_benchmark(place, read_benchmark(path, data, warn), args, warn)
    if args.random:
        yield _posed_benchmark("--random", random_instance(args.random, seed=args.seed), args, warn)


def _report_free_jobs(place: str, instance: Instance, args: Namespace, warn: Warnings) -> None:
    """A job that pays nothing is never chosen for its profit, though it may well be owed."""
    from motsrpp.formats.jobs.options import flag

    free = [str(site.id) for site in instance.customers if not (site.profit or site.required or site.due)]
    if free and args.profit is None and {"profit", "revenue", "net"} & set(instance.objectives):
        warn(
            f"{place}: no plan chooses a job that pays nothing, such as {listed(free, 6)}; "
            "to have it served, "
            f"mark it required or add {flag('require', ','.join(free[:20]))} (or add --profit 0 "
            "to leave it so)"
        )


def _priced(place: str, instance: Instance, args: Namespace) -> Instance:
    """`instance` with the rounding and the profits that the flags ask for."""
    from motsrpp.formats.benchmarks.load import variant
    from motsrpp.synthetic.draws import with_random_profits

    with located(place):
        instance = variant(instance, profit_set=args.profit_set, rounding=args.rounding)
    return with_random_profits(instance, args.seed) if args.profits else instance


def _posed_benchmark(place: str, instance: Instance, args: Namespace, warn: Warnings) -> Instance:
    from motsrpp.formats.benchmarks.fleet import has_free_fleet

    is_free = has_free_fleet(instance)
    is_fixed = not is_free and (instance.has_windows or any(site.technicians for site in instance.customers))
    instance = apply_day_flags(_priced(place, instance, args), args, warn)
    return _posed(place, instance, args, free_fleet=False if is_fixed else is_free or None)


def _posed(place: str, instance: Instance, args: Namespace, *, free_fleet: bool | None = None) -> Instance:
    """`instance`, which messages call `place`, under the flags that say which problem to solve.

    Unless `free_fleet` says, a lone technician becomes a free fleet when vehicles are counted.
    """
    from motsrpp.model.fleet import with_free_fleet
    from motsrpp.synthetic.draws import with_required_share

    if free_fleet is None:
        free_fleet = "vehicles" in (args.objectives or ()) and len(instance.technicians) == 1
    with located(place):
        if args.technicians is None and free_fleet and len(instance.dates) <= 1 and instance.customers:
            instance = with_free_fleet(instance)
        if args.required_share:
            instance = with_required_share(instance, args.required_share, args.seed)
        return _with_goal(with_risk(instance, args), args)


def _with_goal(instance: Instance, args: Namespace) -> Instance:
    changes: dict[str, Any] = {}
    if args.objectives:
        changes["objectives"] = args.objectives
    if args.open:
        changes["open"] = True
    if args.require_all:
        changes["customers"] = tuple(replace(site, required=True) for site in instance.customers)
    if args.max_cost is not None:
        changes["max_cost"] = args.max_cost
    return replace(instance, **changes) if changes else instance  # a copy is validated again
