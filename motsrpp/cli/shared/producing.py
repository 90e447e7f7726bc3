"""What the commands that make fronts share."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from motsrpp.cli.shared.command import Parser
from motsrpp.errors import listed
from motsrpp.flag_values import integer
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front, Solution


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
    """Write a block, and say so if solutions of the input had to be left out, or required jobs are missed."""
    from motsrpp.formats.stream.blocks import write_block

    if count := front.stages[-1].get("infeasible_input"):
        say(f"{front.instance.name}: left out {count} input solutions that break a rule; see tsrpp-check")
    if front.solutions and front.solutions[-1].missed:
        _warn_of_missed(front.instance, front.solutions)
    write_block(file, front)


def _warn_of_missed(instance: Instance, plans: Sequence[Solution]) -> None:
    """Every plan misses as many required jobs, but not always the same ones."""
    from motsrpp.analysis.unserved import obstacles

    richest = max(plans, key=lambda plan: plan.profit)
    always = set(richest.missed).intersection(*(plan.missed for plan in plans))
    reasons = obstacles(instance, richest, list(richest.missed))
    for node in sorted(always):
        say(f"{instance.name}: required job {instance.nodes[node].id} is missed: {reasons[node]}")
    if others := [node for node in richest.missed if node not in always]:
        rivals = sorted({node for plan in plans for node in plan.missed} - always)
        say(
            f"{instance.name}: every plan misses {len(others)} of the required jobs "
            f"{listed(instance.nodes[node].id for node in rivals)}, and its itinerary says which; "
            f"where it is {instance.nodes[others[0]].id}: {reasons[others[0]]}"
        )
