"""tsrpp-check: recompute a stream's figures and limits, or score a route of the user's own."""

from __future__ import annotations

import argparse
from collections import Counter
from contextlib import suppress
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import located
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.text import printable

if TYPE_CHECKING:
    from motsrpp.analysis.audit import Problem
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
            ("score a route without planning", "tsrpp-gen a280 --set 3 | tsrpp-check --route 5,9,2"),
        ],
    )
    parser.add_streams()
    parser.add_argument(
        "--route",
        action="append",
        metavar="[NAME=]IDS",
        help="score these customers, in order and without the depot, and say whether the front beats them; "
        "exit 1 if they break a rule. Repeat it for a team: a route without a name goes to the next free "
        "technician (default: only check the front)",
    )
    parser.add_argument(
        "--format",
        choices=("table", "ndjson"),
        help="write the verdict as text or as a JSON line (default: table on a terminal; "
        "else ndjson with --route or -o, and nothing without)",
    )
    return parser


def run(args: argparse.Namespace) -> int:
    """Check each block; 1 if any fails."""
    from motsrpp.cli.shared.inputs import read_blocks

    form = args.format or ("table" if shows_on_terminal(args.output) else None)
    if form is None and (args.route is not None or args.output):
        form = "ndjson"
    failed = False
    # A reader that leaves early must not turn a failure into exit 0.
    with suppress(BrokenPipeError), output(args.output) as file:
        for front in read_blocks(args.files, planned=args.route is None):
            verdict, passed = _check(front, form) if args.route is None else _score(front, args.route, form)
            failed |= not passed
            file.write(verdict)
            file.flush()
    return int(failed)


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


def _score(front: Front, routes: list[str], form: str | None) -> tuple[bytes, bool]:
    from motsrpp.analysis.audit import audit
    from motsrpp.formats.stream.blocks import encode
    from motsrpp.formats.terminal.own_route import typed_plan, verdict_record, verdict_text
    from motsrpp.model.evaluate import evaluate

    with located(f"{front.instance.name}: --route"):
        own = evaluate(front.instance, *typed_plan(front.instance, routes))
    problems, plans = audit(front)
    _report(front, problems)
    passed = not (problems or own.violations)
    if form == "table":
        return verdict_text(front, own, plans).encode(), passed
    if own.violations:
        say(f"{front.instance.name}: the {'plan' if len(routes) > 1 else 'route'} {own.violations[0].text}")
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
