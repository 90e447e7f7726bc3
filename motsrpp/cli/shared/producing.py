"""What the commands that make fronts share."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any, BinaryIO

from motsrpp.cli.shared.command import Parser
from motsrpp.flag_values import integer
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.model.solution import Front


def add_front_flags(parser: Parser, default_label: str) -> None:
    """The streams to read, --seed, --max-solutions and --label."""
    parser.add_streams()
    parser.add_argument("--seed", type=integer(), default=0, metavar="N", help="random seed (default: 0)")
    parser.add_argument(
        "--max-solutions",
        type=integer(1, 1_000_000),
        metavar="N",
        help="thin the front to N solutions (default: 20000, or fewer to stay below about 50 MB)",
    )
    parser.add_argument("--label", metavar="TEXT", help=f"name the front (default: {default_label})")


def front_options(args: argparse.Namespace) -> dict[str, Any]:
    """--max-solutions and --label, as a method's keyword arguments."""
    return {"max_solutions": args.max_solutions} | ({"label": args.label} if args.label else {})


def write_front(file: BinaryIO, front: Front) -> None:
    """Write a block, and say so if solutions of the input had to be left out."""
    from motsrpp.formats.stream.blocks import write_block

    if count := front.stages[-1].get("infeasible_input"):
        say(f"{front.instance.name}: left out {count} input solutions that break a rule; see tsrpp-check")
    write_block(file, front)
