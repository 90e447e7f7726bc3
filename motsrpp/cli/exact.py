"""tsrpp-exact: proven fronts and bounds."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING, Any

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.cli.shared.producing import front_options, write_front
from motsrpp.cli.shared.searching import solve_blocks
from motsrpp.errors import InputError
from motsrpp.flag_values import integer, number
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.text import printable

if TYPE_CHECKING:
    from motsrpp.model.solution import Front

METHODS = {
    "auto": "the first of these that fits",
    "dp": "dynamic programming, for one technician and about 20 customers",
    "enumerate": "every plan, for a team and about 7 customers",
    "position": "Dewilde et al. 2013 on HiGHS, for one objective and one technician",
    "layered": "Bruni et al. 2020 on HiGHS, for one objective and a team",
}
UNPROVEN = {
    "time": "the time ran out",
    "interrupted": "interrupted",
    "memory": "the table of labels is full",
    "precision": "HiGHS's tolerances are too coarse for these numbers",
}


def build_parser() -> Parser:
    parser = Parser(
        "tsrpp-exact",
        "find the exact front of a small instance, or bound a large one",
        "Finds the complete front, or the optimum of one objective, and refuses at once what is too\n"
        'large. The front\'s stage says "optimal":true only with proof. When --time runs out, or on\n'
        "SIGINT or SIGTERM, it writes the best plans so far and says that they are not proven.",
        [
            ("the complete front", "tsrpp-gen --random 14 | tsrpp-exact | tsrpp-metrics"),
            (
                "a proven gap for a team, starting from the search's plan",
                "tsrpp-gen 50.1.txt --technicians 3 --objectives revenue | tsrpp-vnd | tsrpp-exact --time 60",
            ),
            (
                "the most that any plan could earn",
                "tsrpp-gen 500.1.txt --objectives revenue | tsrpp-exact --bound",
            ),
        ],
    )
    parser.add_streams()
    add = parser.add_argument
    summaries = "; ".join(f"{name}: {summary}" for name, summary in METHODS.items())
    add("--method", choices=list(METHODS), help=f"{summaries} (default: auto)")
    add("--time", type=number(0, 1e7), metavar="SECONDS", help="the most for each block (default: no limit)")
    add(
        "--bound",
        action="store_true",
        help="solve nothing, but add to the front a bound on revenue (or on latency or risk, where that is "
        "the objective) and its best plan's gap, at any size; on a terminal, show just those",
    )
    add(
        "--max-solutions",
        type=integer(1, 1_000_000),
        metavar="N",
        help="thin the front to N solutions, so that it is no longer complete (default: 20000)",
    )
    add("--label", metavar="TEXT", help="name the front (default: exact; with --bound, the input's)")
    return parser


def run(args: argparse.Namespace) -> None:
    if args.bound and (args.method or args.max_solutions or args.time is not None):
        raise InputError("--bound solves nothing; drop --method, --time and --max-solutions, or drop --bound")
    (_bound_blocks if args.bound else _solve_blocks)(args)


def _solve_blocks(args: argparse.Namespace) -> None:
    from motsrpp.methods.exact.solve import exact

    options = {"method": args.method or "auto", "seconds": args.time, **front_options(args)}
    solve_blocks(args, partial(exact, **options), remark=_say_if_unproven)


def _say_if_unproven(front: Front) -> None:
    if not front.stages[-1]["optimal"]:
        say(f"{front.instance.name}: {_shortfall(front)}")


def _bound_blocks(args: argparse.Namespace) -> None:
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.files import output
    from motsrpp.methods.exact.solve import forest_bound

    with output(args.output) as file:
        for block in read_blocks(args.files):
            front = forest_bound(block, label=args.label)
            if shows_on_terminal(args.output):
                file.write(f"{printable(front.instance.name)}: {_bound_text(front.stages[-1])}\n".encode())
                file.flush()
            else:
                write_front(file, front)


def _shortfall(front: Front) -> str:
    stage = front.stages[-1]
    if stage["unproven"] == "thinned":
        kept, size = len(front.solutions), stage["exact_size"]
        return f"kept {kept} of the exact front's {size} plans; raise --max-solutions for all"
    known = f"; {_bound_text(stage)}" if "bound" in stage else ""
    return f"not proven optimal ({UNPROVEN[stage['unproven']]}){known}"


def _bound_text(stage: dict[str, Any]) -> str:
    """
    >>> _bound_text({"objective": "revenue", "bound": 110, "best": 100, "gap": 0.1})
    'revenue is at most 110; the best plan has 100, a gap of 10%'
    """
    from motsrpp.model.objectives import SIGN

    side = "least" if SIGN[stage["objective"]] > 0 else "most"
    best = f"; the best plan has {stage['best']}" if "best" in stage else ""
    gap = f", a gap of {100 * stage['gap']:.4g}%" if "gap" in stage else ""
    return f"{stage['objective']} is at {side} {stage['bound']}{best}{gap}"


def main() -> int:
    return execute(build_parser(), run)
