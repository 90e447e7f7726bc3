"""The flags that say which problem to solve, and the instance that they pose."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motsrpp.cli.flags.team import (
    with_risk,
)
from motsrpp.cli.shared.command import Parser
from motsrpp.cli.shared.day import (
    Warnings,
    apply_day_flags,
)
from motsrpp.errors import InputError, listed, located
from motsrpp.flag_values import flag_value, integer, number
from motsrpp.model.objectives import DEFAULT_OBJECTIVES, SIGN, check_objectives
from motsrpp.model.size_limits import MAX_NODES

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance

_RIVALS = (
    ("open", "end", "--open ends the day at the last customer, and --end elsewhere"),
    ("require_all", "required_share", "--require-all and --required-share both say who is required"),
    ("profit_set", "profits", "--set and --profits both give the profits"),
    ("cv", "variance", "--cv and --variance both give the variances"),
    ("gamma", "risk", "--gamma and --risk both set the weight of the deviation"),
    ("gamma", "confidence", "--gamma and --confidence both set the weight of the deviation"),
)


def add_problem_flags(parser: Parser) -> None:
    """The objectives, and whom and how far to serve."""
    add = parser.add_argument_group("the problem").add_argument
    add(
        "--objectives",
        type=flag_value(parse_objectives),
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


def add_benchmark_flags(parser: Parser) -> None:
    """The profits, the rounding and the draws of a study."""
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


def parse_objectives(text: str) -> tuple[str, ...]:
    names = tuple(name.strip().lower() for name in text.split(","))
    check_objectives(names)
    return names


def check_problem_flags(args: Namespace) -> None:
    """Refuse two flags that say the same thing."""
    for one, other, clash in _RIVALS:
        if all(getattr(args, name) is not None and getattr(args, name) is not False for name in (one, other)):
            raise InputError(f"{clash}; give one of them")


def report_free_jobs(place: str, instance: Instance, args: Namespace, warn: Warnings) -> None:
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


def priced(place: str, instance: Instance, args: Namespace) -> Instance:
    """`instance` with the rounding and the profits that the flags ask for."""
    from motsrpp.formats.benchmarks.load import variant
    from motsrpp.synthetic.draws import with_random_profits

    with located(place):
        instance = variant(instance, profit_set=args.profit_set, rounding=args.rounding)
    return with_random_profits(instance, args.seed) if args.profits else instance


def posed_benchmark(place: str, instance: Instance, args: Namespace, warn: Warnings) -> Instance:
    """A benchmark under every flag. A fleet that its file fixes stays fixed."""
    from motsrpp.formats.benchmarks.fleet import has_free_fleet

    is_free = has_free_fleet(instance)
    is_fixed = not is_free and (instance.has_windows or any(site.technicians for site in instance.customers))
    instance = apply_day_flags(priced(place, instance, args), args, warn)
    return posed(place, instance, args, free_fleet=False if is_fixed else is_free or None)


def posed(place: str, instance: Instance, args: Namespace, *, free_fleet: bool | None = None) -> Instance:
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
