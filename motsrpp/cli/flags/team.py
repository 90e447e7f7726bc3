"""The flags of tsrpp-gen for teams and for uncertain travel times, and what they do to an instance."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from motsrpp.errors import InputError, NoPlanError, listed, quoted
from motsrpp.flag_values import integer, number
from motsrpp.model.objectives import tidy
from motsrpp.model.risk import DEFAULT_CONFIDENCE, DEFAULT_MEASURE, MEASURES, gamma_of
from motsrpp.model.size_limits import MAX_NODES, MAX_TECHNICIANS

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance

_MOST_CV = 10
_MOST_REASONS = 12


def add_team_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of a team."""
    add = parser.add_argument_group("the team").add_argument
    add(
        "--technicians",
        metavar="K|FILE",
        type=_parse_team,
        help="how many there are, or a list with columns such as name, lat, lon, start, finish, "
        "shift, skills, "
        "capacity, max jobs, break, pace, cost per km, days and days off (default: the file's; "
        "as many as are useful with CVRPLIB or the objective vehicles; else 1)",
    )
    add("--max-jobs", metavar="N", type=integer(1, MAX_NODES), help="the most jobs each (default: no limit)")
    add(
        "--capacity",
        metavar="LOAD",
        type=_parse_capacity,
        help="the most demand that each may serve, or none (default: the file's CAPACITY, else none)",
    )
    for rate, what in (
        ("km", "each km driven"),
        ("hour", "each hour of a working day"),
        ("day", "each route"),
    ):
        add(
            f"--cost-per-{rate}",
            metavar="MONEY",
            type=number(),
            help=f"the cost of {what}; net is the profit less it (default: none)",
        )


def add_risk_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `with_risk` reads, and --variance."""
    add = parser.add_argument_group("uncertain travel times").add_argument
    add(
        "--cv",
        metavar="CV",
        type=_parse_cv,
        help="a travel time's standard deviation over its mean, such as 0.3, "
        "or a range such as 0.1-0.5 to draw one for each leg (default: times are certain)",
    )
    add(
        "--variance",
        metavar="FILE",
        help="a matrix of the travel times' variances, laid out as --distances (default: none)",
    )
    add(
        "--risk",
        choices=MEASURES,
        help=f"the measure behind the objective risk: worst-case CVaR, or EVaR (default: {DEFAULT_MEASURE})",
    )
    add(
        "--confidence",
        metavar="A",
        type=number(0, 0.999999),
        help=f"the measure's level; higher is more cautious (default: {DEFAULT_CONFIDENCE})",
    )
    add(
        "--gamma",
        metavar="G",
        type=number(0, 1000),
        help="standard deviations that risk adds to the mean latency (default: by --risk and --confidence)",
    )


def check_risk_flags(args: argparse.Namespace, warn: Callable[[str], None]) -> None:
    """Refuse what cannot work for any source."""
    given = [f"--{name}" for name in ("risk", "confidence", "gamma") if getattr(args, name) is not None]
    is_objective = "risk" in (args.objectives or ())
    if (given or is_objective) and not (args.cv or args.variance):
        needy = "the objective risk" if is_objective else given[0]
        raise InputError(f"{needy} needs uncertain travel times; add --cv 0.3 or --variance FILE")
    if given and not is_objective:
        warn(f"{given[0]} steers no search unless risk is among --objectives")


def with_risk(instance: Instance, args: argparse.Namespace) -> Instance:
    """`instance` with the variances of --cv, and with its gamma."""
    from motsrpp.synthetic.draws import with_cv

    if args.cv:
        instance = with_cv(instance, args.cv[0], args.cv[1], args.seed)
    gamma = args.gamma
    if gamma is None and (args.risk or args.confidence is not None or "risk" in (args.objectives or ())):
        confidence = DEFAULT_CONFIDENCE if args.confidence is None else args.confidence
        gamma = tidy(gamma_of(args.risk or DEFAULT_MEASURE, confidence))
    return instance if gamma is None else replace(instance, gamma=gamma)


def report_jobs_beyond_the_team(instance: Instance, warn: Callable[[str], None]) -> None:
    """Name the jobs that nobody can take; give up when one is required, unless this is a best effort."""
    from motsrpp.model.fleet import beyond_the_team

    ids: dict[str, list[object]] = {}
    for node, reason in beyond_the_team(instance).items():
        site = instance.nodes[node]
        if site.required and not instance.best_effort:
            raise NoPlanError(
                f"{instance.name}: {site.id} is required, but {reason}; change the team, "
                "or use --skip or --best-effort"
            )
        ids.setdefault(reason, []).append(site.id)
    if ids:
        groups = listed((f"{listed(jobs)} ({reason})" for reason, jobs in ids.items()), _MOST_REASONS)
        warn(f"{instance.name}: no plan can serve {groups}")


def _parse_team(text: str) -> int | str:
    return integer(1, MAX_TECHNICIANS)(text) if re.fullmatch(r"\s*([-+]?[\d.]+\s*)?", text) else text


def _parse_capacity(text: str) -> float:
    """Infinite for "none", which differs from not being given."""
    return math.inf if text.strip().lower() == "none" else number(1e-6)(text)


def _parse_cv(text: str) -> tuple[float, float]:
    """The two ends of a range, which are equal for one value.

    >>> _parse_cv("0.3"), _parse_cv("1e-1-0.5")
    ((0.3, 0.3), (0.1, 0.5))
    """
    ends = [number(0, _MOST_CV)(end) for end in re.split(r"(?<=[\d. ])[-–]", text, maxsplit=1)]
    if ends[0] > ends[-1]:
        raise argparse.ArgumentTypeError(f"{quoted(text)} runs backwards; write it as 0.1-0.5")
    return ends[0], ends[-1]
