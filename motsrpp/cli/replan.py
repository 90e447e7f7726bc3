"""tsrpp-replan: turn a picked plan and the day's news into the instance of what is left."""

from __future__ import annotations

import datetime
from argparse import Namespace
from typing import TYPE_CHECKING

from motsrpp.cli.flags.day import parse_date
from motsrpp.cli.flags.moment import add_plan_flags, moment_of, read_plan
from motsrpp.cli.flags.problem import parse_objectives
from motsrpp.cli.flags.reading import add_reading_flags, reading_options
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.cli.shared.day import a_line_for_each_bad_row
from motsrpp.errors import InputError, listed, quoted
from motsrpp.flag_values import flag_value
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.times import parse_duration

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance
    from motsrpp.model.site import SetAside, Site

DESCRIPTION = """\
Work out from a picked plan who is where at --now, what is finished and whether
the break was taken, and write what is left as an instance for tsrpp-construct.
A visit that is under way or being driven to stays.

The new front trades the figure changes against profit and cost. Pick from it
with --best changes or --max-changes N. That plan can be re-planned in turn."""
EXAMPLES = (
    (
        "an emergency comes in, and a driver falls sick",
        "tsrpp-replan plan.ndjson --now 11:00 --add emergency.csv --absent 'East van'"
        " | tsrpp-construct | tsrpp-vnd | tsrpp-pick --best changes",
    ),
    (
        "nobody was home, and a van is behind",
        "tsrpp-replan plan.ndjson --now 13:30 --failed 00412 --late 'West van=40m' -o rest.ndjson",
    ),
    ("a day of a planned week", "tsrpp-replan week.ndjson --now '2027-02-03 09:15' --cancel 00431"),
)


def build_parser() -> Parser:
    """The command line."""
    parser = Parser("tsrpp-replan", "re-plan the rest of a day or week", DESCRIPTION, EXAMPLES)
    add_plan_flags(parser, None)
    parser.add_argument(
        "--objectives",
        type=flag_value(parse_objectives),
        metavar="LIST",
        help="one to three, as for tsrpp-gen (default: changes,profit,cost, or net if the plan has it)",
    )
    add = parser.add_argument_group("the news; each flag is repeatable").add_argument
    add("--add", metavar="FILE", action="append", help="a job list of new jobs (default: none)")
    for flag, meaning in (
        ("--done", "these jobs are finished, sooner than planned"),
        ("--failed", "these visits came to nothing, and their jobs stay open for another day"),
        ("--cancel", "these jobs are no longer wanted"),
    ):
        add(flag, metavar="ID,...", action="append", help=f"{meaning} (default: none)")
    add(
        "--absent",
        metavar="NAME[=DATE]",
        action="append",
        help="this technician takes no more visits today, or up to and including DATE (default: nobody)",
    )
    add(
        "--late",
        metavar="NAME=LENGTH",
        type=flag_value(_parse_delay),
        action="append",
        help="this technician is so far behind the plan, as in 'East van=30m' (default: nobody)",
    )
    add_reading_flags(parser)
    return parser


def run(args: Namespace) -> None:
    """Write the instance."""
    from motsrpp.analysis.replanning.places import unmeasured
    from motsrpp.analysis.replanning.replan import replan
    from motsrpp.formats.stream.blocks import write_block
    from motsrpp.model.fleet import beyond_the_team
    from motsrpp.model.solution import Front

    plan = read_plan(args)
    now, date = moment_of(args, plan.instance)
    if len(late := dict(args.late or ())) < len(args.late or ()):
        raise InputError("--late names someone twice; give each technician one delay")
    added = [job for path in args.add or () for job in _read_added(path, plan.instance, args)]
    rest = replan(
        plan,
        now or 0,
        date=date,
        add=added,
        done=args.done or (),
        failed=args.failed or (),
        cancel=args.cancel or (),
        absent=dict(_absence(text, plan.instance) for text in args.absent or ()),
        late=late,
        tolerance=args.tolerance,
        objectives=args.objectives,
    )
    with output(args.output) as file:
        write_block(file, Front(rest))
    _say_how_emergencies_are_taken(rest, added, args)
    for node, reason in beyond_the_team(rest).items():
        if rest.nodes[node].id not in plan.instance.node_of:
            _warn(f"nobody can take {rest.nodes[node].id}: {reason}")
    if waiting := unmeasured(rest):
        say(
            f"the plan has road times, but none for {listed(site.id for site in waiting)}; "
            "run tsrpp-roads again before tsrpp-construct"
        )


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)


def _read_added(path: str, instance: Instance, args: Namespace) -> list[Site | SetAside]:
    from motsrpp.formats.jobs.added import read_added_jobs

    with a_line_for_each_bad_row():
        jobs, set_aside = read_added_jobs(path, instance, warn=_warn, **reading_options(args))
    for job in set_aside:
        say(f"{path}: {job.site.id} is not planned: {job.reason}")
    return [*jobs, *set_aside]


def _say_how_emergencies_are_taken(rest: Instance, added: list[Site | SetAside], args: Namespace) -> None:
    from motsrpp.model.site import Site

    jobs = [job for job in added if isinstance(job, Site)]
    if not args.objectives and (urgent := [job.id for job in jobs if job.urgency > 1 and job.latest is None]):
        _warn(
            f"a re-plan does not weigh waiting, so urgent {listed(urgent)} may come late in the day; "
            f"give a window, or --objectives {','.join(rest.objectives[:2])},latency"
        )
    undated = {job.id for job in jobs if not job.due}
    if today := [site.id for site in rest.all_sites if site.id in undated and site.due]:
        say(f"taking {listed(today)} to be due on {rest.dates[0]}; add a date or due column for another day")


def _warn(message: str) -> None:
    say(f"warning: {message}")


def _absence(text: str, instance: Instance) -> tuple[str, datetime.date | None]:
    name, equals, until = text.rpartition("=")
    return (name, parse_date(until)) if equals and text not in instance.days_of else (text, None)


def _parse_delay(text: str) -> tuple[str, float]:
    name, _, length = text.rpartition("=")
    if not name:
        raise InputError(f"{quoted(text)} is not NAME=LENGTH; write it as 'East van=30m'")
    return name, parse_duration(length)
