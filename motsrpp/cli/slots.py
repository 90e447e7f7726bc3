"""tsrpp-slots: the best times to offer a caller, given the plan."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from motsrpp.cli.flags.day import parse_date
from motsrpp.cli.flags.moment import add_plan_flags, moment_of, read_plan
from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError, located
from motsrpp.flag_values import flag_value, integer, number
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.times import clock_text, parse_clock_range, parse_duration

if TYPE_CHECKING:
    from motsrpp.analysis.booking.slots import Offer
    from motsrpp.model.instance import Instance
    from motsrpp.model.site import Site

DESCRIPTION = """\
Answer "when could you come?" from a picked plan. Each offer is a window and a
technician with which every other visit keeps its own window, and its time to
within the tolerance. Those that add the least travel come first.

Nothing is booked: add the job with tsrpp-replan --add. With no offer, exit 1
and name the optional job that would have to give way."""
EXAMPLES = (
    ("three offers for a gas job", "tsrpp-slots plan.ndjson --at 53.81,-1.55 --service 45m --skills gas"),
    (
        "a caller at ten who is in only after lunch",
        "tsrpp-slots plan.ndjson --now 10:00 --at 53.81,-1.55 --service 1h --window 13:00-17:00 --width 1h",
    ),
)
MOST_OFFERS = 100


def build_parser() -> Parser:
    """The command line."""
    parser = Parser("tsrpp-slots", "offer times for one more job", DESCRIPTION, EXAMPLES)
    # Before Python 3.14, argparse takes the value in --at -33.9,18.4 for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add_plan_flags(parser, "that of the last re-plan, else before the plan begins")
    _add_job_flags(parser)
    add, length = parser.add_argument_group("the offers").add_argument, flag_value(parse_duration)
    add("--width", type=length, default=120, metavar="LENGTH", help="of each window (default: 2h)")
    add("--count", type=integer(1, MOST_OFFERS), default=3, metavar="N", help="the most offers (default: 3)")
    add(
        "--format",
        choices=("table", "ndjson"),
        help="a table or JSON lines (default: table on a terminal, else ndjson)",
    )
    return parser


def _add_job_flags(parser: Parser) -> None:
    add = parser.add_argument_group("the job").add_argument
    add("--at", required=True, metavar="LAT,LON", help="its place; also X,Y or a job's id (required)")
    add(
        "--service",
        required=True,
        type=flag_value(parse_duration),
        metavar="LENGTH",
        help="how long it takes, such as 45m (required)",
    )
    add("--skills", metavar="SKILL,...", action="append", help="what it needs; repeatable (default: none)")
    add("--demand", type=number(), default=0, metavar="N", help="the capacity that it takes (default: 0)")
    add(
        "--window",
        type=flag_value(parse_clock_range),
        metavar="FROM-TO",
        help="when the customer is in, such as 13:00-17:00 (default: any time)",
    )
    add("--on", type=flag_value(parse_date), metavar="DATE", help="the only day to offer (default: any)")
    add("--accept-far", action="store_true", help="accept a place far from the plan's (default: refuse it)")


def run(args: Namespace) -> None:
    """Write the offers."""
    from motsrpp.analysis.booking.enquiry import is_estimated
    from motsrpp.analysis.booking.slots import slots

    plan = read_plan(args)
    now, date = moment_of(args, plan.instance)
    job = _job(plan.instance, args)
    if plan.instance.geographic and is_estimated(plan.instance, job):
        say("the plan has road times, but the trips to this place are estimated from them")
    offers = slots(
        plan, job, width=args.width, count=args.count, now=now, date=date, tolerance=args.tolerance
    )
    as_table = args.format == "table" if args.format else shows_on_terminal(args.output)
    with output(args.output) as file:
        file.write(_table(plan.instance, offers) if as_table else b"".join(map(_line, offers)))


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)


def _job(instance: Instance, args: Namespace) -> Site:
    from motsrpp.formats.jobs.cells.values import parse_skills
    from motsrpp.model.site import Site

    skills = parse_skills(",".join(args.skills or ()))
    if skills and not any(technician.skills for technician in instance.technicians):
        say("warning: the team lists no skills, so anyone may take the job")
        skills = ()
    earliest, latest = args.window or (None, None)
    with located("--at"):
        at = _place(instance, args)
    return Site("new", at, 0, args.service, earliest, latest, demand=args.demand, skills=skills, date=args.on)


def _place(instance: Instance, args: Namespace) -> tuple[float, ...]:
    from motsrpp.formats.jobs.far_off import far_off
    from motsrpp.formats.jobs.places import coordinates

    if not instance.depot.at:
        raise InputError("the plan has matrices and no coordinates, so a new place cannot be timed")
    axes = ("lat", "lon") if instance.geographic else ("x", "y")
    at = coordinates(args.at, axes, {str(site.id): site for site in instance.all_sites if site.at})
    if instance.geographic and not args.accept_far:
        for fault in far_off([*(site.at for site in instance.nodes), at]):
            if fault.position == len(instance.nodes):
                raise InputError(fault.text)
    return at


def _line(offer: Offer) -> bytes:
    from motsrpp.formats.exports.sheet import hours_text
    from motsrpp.formats.stream.blocks import encode
    from motsrpp.formats.stream.site_record import present

    window = "-".join(hours_text(time, exact=True) for time in (offer.earliest, offer.latest))
    return encode(present(**offer._asdict() | {"estimated": offer.estimated or None, "window": window}))


def _table(instance: Instance, offers: Sequence[Offer]) -> bytes:
    from motsrpp.formats.terminal.table import Column, table_lines
    from motsrpp.model.units import date_text, rounded_text

    columns = [
        Column("day", [date_text(offer.date) if offer.date else "" for offer in offers]),
        Column("offer", [f"{clock_text(offer.earliest)}-{clock_text(offer.latest)}" for offer in offers]),
        Column("technician", [offer.technician for offer in offers]),
        Column("likely at", [clock_text(offer.start) for offer in offers]),
        Column("adds", [rounded_text(instance, "cost", offer.added_cost) for offer in offers], True),
    ]
    return "".join(f"{line}\n" for line in table_lines(columns)).encode()
