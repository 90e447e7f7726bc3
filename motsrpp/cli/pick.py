"""tsrpp-pick: choose one plan from each front."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError, NoPlanError, located, quoted
from motsrpp.flag_values import flag_value, integer, number
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.times import parse_duration
from motsrpp.model.objectives import SIGN
from motsrpp.model.size_limits import MAX_NODES

if TYPE_CHECKING:
    from motsrpp.analysis.choice import Request
    from motsrpp.model.solution import Front


def build_parser() -> Parser:
    """The command line of tsrpp-pick."""
    parser = Parser(
        "tsrpp-pick",
        "choose one plan from a front",
        "Filter each front, then choose one plan. Under an upper limit the default is the\n"
        "most profit or, if all plans earn the same, the first objective without a limit.\n"
        "Otherwise it is the balanced compromise. Exit 1 when no plan passes the filters.",
        [
            ("the most profit within a budget", "tsrpp-pick front.ndjson --max-cost 1500"),
            ("an itinerary for each shift", "tsrpp-pick front.ndjson --shift 4h,8h,12h --format table"),
            ("the cheapest plan for five vans", "tsrpp-pick front.ndjson --max-vehicles 5 --best cost"),
            (
                "the richest re-plan that changes two visits at most",
                "tsrpp-pick front.ndjson --max-changes 2",
            ),
            ("one person's day, to send to their phone", "tsrpp-pick plan.ndjson --technician 'West van'"),
            ("profit counts twice", "tsrpp-pick front.ndjson --weights cost=1,latency=1,profit=2"),
        ],
    )
    parser.add_streams()
    add = parser.add_argument
    add(
        "--shift",
        type=flag_value(_shifts),
        metavar="TIME[,TIME...]",
        help="anyone's longest day, such as 8h, 7h30 or 450; a list gives a plan for each (default: any)",
    )
    add("--max-cost", type=number(most=1e30), metavar="COST", help="the most travel (default: any)")
    add(
        "--max-latency", type=number(most=1e30), metavar="TIME", help="the most waiting in all (default: any)"
    )
    add("--max-risk", type=number(most=1e30), metavar="TIME", help="the most risk (default: any)")
    add("--max-vehicles", type=integer(1), metavar="N", help="the most technicians at work (default: any)")
    add(
        "--max-changes",
        type=integer(),
        metavar="N",
        help="after tsrpp-replan: the most promised visits changed (default: any)",
    )
    add("--min-profit", type=number(most=1e30), metavar="PROFIT", help="the least profit (default: any)")
    add("--served", type=integer(1), metavar="N", help="exactly N customers (default: any)")
    preference = parser.add_mutually_exclusive_group()
    preference.add_argument(
        "--best",
        choices=(*SIGN, "balanced"),
        help="what to prefer (default: profit under an upper limit, else balanced)",
    )
    preference.add_argument(
        "--weights",
        type=_weights,
        metavar="W,W,W",
        help="prefer the least weighted sum of figures scaled from 0 to 1: a weight for each of the "
        "instance's objectives, or names as in cost=1,profit=2 (default: use --best)",
    )
    add("--label", help="name the plan; a list of shifts adds each shift (default: the front's label)")
    add(
        "--format",
        choices=("table", "ndjson"),
        help="an itinerary or a stream (default: table on a terminal, else ndjson)",
    )
    add(
        "--left-out",
        type=_count_or_all,
        metavar="N|all",
        help="the itinerary explains N jobs left out: required and due ones, then the most profitable "
        "(default: groups by reason, and the few that matter)",
    )
    add(
        "--technician",
        metavar="NAME",
        help="the itinerary is this one's days alone, made for a phone (default: everyone's)",
    )
    return parser


def run(args: argparse.Namespace) -> int:
    """Write every plan that can be picked; 1 if any cannot."""
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.stream.blocks import write_block

    if args.technician is not None and args.format == "ndjson":
        raise InputError("--technician is only for --format table; for a file, give it to tsrpp-export")
    is_for_people = args.technician is not None or shows_on_terminal(args.output)
    as_table = args.format == "table" if args.format else is_for_people
    requests = _requests(args)
    misses: list[NoPlanError] = []
    written = False
    with output(args.output) as file:
        for front in read_blocks(args.files, planned=True):
            for source, request, plan in _plans(front, requests, args.label, misses):
                if as_table:
                    file.write(b"\n" * written + _itinerary(source, request, plan, args).encode())
                    file.flush()
                else:
                    write_block(file, plan)
                written = True
        for miss in misses if written else misses[:-1]:
            say(str(miss))
        if not written:
            raise misses[-1]  # leaves the file of -o as it was
    return int(bool(misses))


def _itinerary(source: Front, request: Request, plan: Front, args: argparse.Namespace) -> str:
    from motsrpp.analysis.choice import as_picked
    from motsrpp.formats.terminal.choice_note import choice_lines
    from motsrpp.formats.terminal.itinerary import itinerary

    (solution,) = plan.solutions
    notes = list(choice_lines(source, request, solution))
    with located(plan.instance.name):
        return itinerary(
            as_picked(plan),
            solution,
            plan.label,
            most_left_out=args.left_out,
            technician=args.technician,
            notes=notes,
        )


def _requests(args: argparse.Namespace) -> dict[str, Request]:
    """A request for each shift, by what it adds to the label."""
    from motsrpp.analysis.choice import Request

    shifts = args.shift or {"": None}
    names: tuple[str, ...] = ("max_cost", "max_latency", "max_risk", "max_vehicles", "max_changes")
    names += ("min_profit", "served", "best", "weights")
    common = {name: getattr(args, name) for name in names}
    return {text if len(shifts) > 1 else "": Request(shift, **common) for text, shift in shifts.items()}


def _plans(
    front: Front, requests: dict[str, Request], label: str | None, misses: list[NoPlanError]
) -> Iterator[tuple[Front, Request, Front]]:
    """Each request, between the front and its pick. That is recomputed first, since someone will drive it."""
    from motsrpp.analysis.audit import corrected, is_sound
    from motsrpp.analysis.choice import picked

    for suffix, request in requests.items():
        name = " ".join(filter(None, (front.label if label is None else label, suffix)))
        try:
            plan = picked(front, request, name)
            if not is_sound(front.instance, plan.solutions[0]):
                say(f"{front.instance.name}: the front fails tsrpp-check; picking by recomputed figures")
                front = corrected(front)
                if not front.solutions:
                    raise NoPlanError(f"{front.instance.name}: every plan breaks a rule; see tsrpp-check")
                plan = picked(front, request, name)
        except NoPlanError as miss:
            misses.append(NoPlanError(str(miss)))  # without the traceback, which holds the front
        else:
            yield front, request, plan


def _count_or_all(text: str) -> int:
    return MAX_NODES if text == "all" else integer()(text)


def _shifts(text: str) -> dict[str, float]:
    # 7,5h is how much of the world writes 7.5h.
    if re.search(r"(?:^|,) *\d{1,2},\d{1,2} ?h", text.lower()):
        raise InputError(
            f"{quoted(text)} is ambiguous; write 7.5h for a fraction, and a unit on each of a list"
        )
    return {word.strip(): parse_duration(word) for word in text.split(",")}


def _weights(text: str) -> tuple[float, ...] | dict[str, float]:
    parts = [part.rpartition("=") for part in text.split(",")]
    names, values = [name.strip() for name, _, _ in parts], [number()(value) for _, _, value in parts]
    if not any(names):
        return tuple(values)
    if not all(names) or len(set(names)) < len(names):
        raise argparse.ArgumentTypeError(f"{quoted(text)}: name every weight once, or none")
    return dict(zip(names, values, strict=True))


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)
