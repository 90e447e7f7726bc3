"""tsrpp-check: recompute a stream's figures and limits, or score a route of the user's own."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError, located
from motsrpp.formats.files import display_name, output, read_bytes
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.text import printable

if TYPE_CHECKING:
    from motsrpp.analysis.audit import Problem
    from motsrpp.formats.terminal.own_route import Plan
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front

PROBLEMS_SHOWN = 5  # for each front


def build_parser() -> Parser:
    """The command line of tsrpp-check."""
    parser = Parser(
        "tsrpp-check",
        "verify a front, or score your own route",
        "Recompute every figure and limit of each solution from its routes. Exit 1 on a\n"
        "wrong figure, a broken rule or a dominated solution; problems go to stderr.\n"
        "In a pipe or under cron, success is silent.",
        [
            ("verify a saved front", "tsrpp-check front.ndjson"),
            ("does the front beat my route?", "tsrpp-check front.ndjson --route 5,9,2"),
            ("a route for each of a team", "tsrpp-check front.ndjson --route Ana=5,9 --route Bo=2,7"),
            ("a day of a week", "tsrpp-check week.ndjson --route Ana@2027-02-02=5,9"),
            ("a published solution", "tsrpp-gen C101.txt | tsrpp-check --solution C101.sol"),
            ("score a route without planning", "tsrpp-gen a280 --set 3 | tsrpp-check --route 5,9,2"),
        ],
    )
    parser.add_streams()
    own = parser.add_mutually_exclusive_group()
    own.add_argument(
        "--route",
        action="append",
        metavar="[NAME[@DATE]=]IDS",
        help="score these customers, in order and without the depot, and say whether the front beats them; "
        "exit 1 if they break a rule. Repeat it for a team: a route without a name goes to the next free "
        "technician, and one without a date to their next free day (default: only check the front)",
    )
    own.add_argument(
        "--solution",
        metavar="FILE",
        help="score the routes of a CVRPLIB or PyVRP solution file in the same way (default: none)",
    )
    parser.add_argument(
        "--format",
        choices=("table", "ndjson"),
        help="write the verdict as text or as a JSON line (default: table on a terminal; "
        "else ndjson with --route, --solution or -o, and nothing without)",
    )
    return parser


def run(args: argparse.Namespace) -> int:
    """Check each block; 1 if any fails."""
    from motsrpp.cli.shared.inputs import read_blocks

    plan_of = _own_plan(args)
    form = args.format or ("table" if shows_on_terminal(args.output) else None)
    if form is None and (plan_of or args.output):
        form = "ndjson"
    failed = False
    # A reader that leaves early must not turn a failure into exit 0.
    with suppress(BrokenPipeError), output(args.output) as file:
        for front in read_blocks(args.files, planned=plan_of is None):
            verdict, passed = _score(front, plan_of, form) if plan_of else _check(front, form)
            failed |= not passed
            file.write(verdict)
            file.flush()
    return int(failed)


def _own_plan(args: argparse.Namespace) -> Callable[[Instance], Plan] | None:
    """What gives the user's own plan of an instance, if they have one."""
    if args.route is None and args.solution is None:
        return None
    from motsrpp.formats.terminal.own_route import filed_plan, typed_plan

    if args.solution == "-" and "-" in (args.files or ["-"]):
        raise InputError("stdin cannot be both the solution and the input; name a file for one")
    data = b"" if args.route else read_bytes(args.solution)

    def plan_of(instance: Instance) -> Plan:
        with located(f"{instance.name}: {'--route' if args.route else display_name(args.solution)}"):
            return typed_plan(instance, args.route) if args.route else filed_plan(instance, data)

    return plan_of


def _check(front: Front, form: str | None) -> tuple[bytes, bool]:
    from motsrpp.analysis.audit import audit
    from motsrpp.formats.stream.blocks import encode
    from motsrpp.formats.terminal.itinerary import title

    problems, size = audit(front).problems, len(front.solutions)
    _report(front, problems)
    verdict = b""
    if form == "ndjson":
        listing = [problem._asdict() for problem in problems]
        verdict = encode(
            {"instance": front.instance.name, "label": front.label, "size": size, "problems": listing}
        )
    elif form == "table":
        good = size - len({problem.solution for problem in problems})
        verdict = (
            f"{printable(title(front.instance, front.label))}: {good} of {size} solutions pass\n".encode()
        )
    return verdict, not problems


def _score(front: Front, plan_of: Callable[[Instance], Plan], form: str | None) -> tuple[bytes, bool]:
    from motsrpp.analysis.audit import audit
    from motsrpp.formats.stream.blocks import encode
    from motsrpp.formats.terminal.own_route import verdict_record, verdict_text
    from motsrpp.model.evaluate import evaluate

    own = evaluate(front.instance, *plan_of(front.instance))
    problems, plans = audit(front)
    _report(front, problems)
    passed = not (problems or own.violations)
    if form == "table":
        return verdict_text(front, own, plans).encode(), passed
    if own.violations:
        what = "route" if own.solution.vehicles == 1 else "plan"
        say(f"{front.instance.name}: the {what} {own.violations[0].text}")
    return encode(verdict_record(front, own, plans)), passed


def _report(front: Front, problems: list[Problem]) -> None:
    from motsrpp.formats.terminal.itinerary import title

    name = title(front.instance, front.label)
    for problem in problems[:PROBLEMS_SHOWN]:
        say(f"{name}: solution {problem.solution} {problem.text}")
    if kinds := Counter(problem.kind for problem in problems[PROBLEMS_SHOWN:]):
        counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
        say(f"{name}: further problems: {counts}; --format ndjson lists all")


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)
