"""tsrpp-export: write a plan for a spreadsheet, a map, a calendar or another solver."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from motsrpp.cli.flags.calendar import across_clock_changes, add_calendar_flags, calendar_of
from motsrpp.cli.flags.tracks import add_track_flags, tracks_of
from motsrpp.cli.shared.command import Parser, execute
from motsrpp.errors import InputError, NoPlanError, listed, located
from motsrpp.formats.files import output
from motsrpp.formats.terminal.messages import say
from motsrpp.formats.text import printable

if TYPE_CHECKING:
    from motsrpp.model.evaluate import Evaluation
    from motsrpp.model.instance import Instance
    from motsrpp.model.solution import Front, Solution

DESCRIPTION = """\
Write a plan in another program's format. Every format but points takes one
plan, so put tsrpp-pick first.

  csv       a row a stop, with your own columns, for a spreadsheet
  geojson   the route and its stops, for a map
  gpx       the same, for navigation
  ics       the visits, for a calendar; importing a new plan updates them
  changes   after tsrpp-replan: whom to ring, and what to tell them
  vrplib    a solution file as CVRPLIB has them
  points    a row of objectives a solution, for moocore and gnuplot
  unserved  the jobs left over, as a job list for tsrpp-gen; with no plan, all"""
EXAMPLES = (
    (
        "the most profitable day as a spreadsheet",
        "tsrpp-pick front.ndjson --best profit | tsrpp-export -o day.csv",
    ),
    (
        "tomorrow's visits for a calendar",
        "tsrpp-export plan.ndjson --format ics --date tomorrow --timezone Europe/Madrid -o day.ics",
    ),
    (
        "Ana's track along the roads",
        "tsrpp-export plan.ndjson --technician Ana -o ana.gpx --osm region.osm.pbf",
    ),
    ("a short sheet for Ana", "tsrpp-export plan.ndjson --technician Ana --short -o ana.csv"),
    ("a whole front, for plotting", "tsrpp-export front.ndjson --format points"),
)
FORMATS = ("csv", "geojson", "gpx", "ics", "vrplib", "points", "unserved", "changes")
_ENDINGS = {".csv": "csv", ".geojson": "geojson", ".gpx": "gpx", ".ics": "ics", ".sol": "vrplib"}
_ONLY_FOR = {
    **dict.fromkeys(("date", "timezone", "calendar", "replaces"), ("ics",)),
    **dict.fromkeys(("osrm", "osm"), ("geojson", "gpx")),
    "decimal_comma": ("csv", "unserved", "changes"),
    "short": ("csv",),
    "minimise": ("points",),
    "technician": ("csv", "geojson", "gpx", "ics"),
    "reasons": ("unserved",),
}


def build_parser() -> Parser:
    parser = Parser(
        "tsrpp-export", "write a plan for spreadsheets, maps and calendars", DESCRIPTION, EXAMPLES
    )
    parser.add_streams()
    parser.add_argument(
        "--format", choices=FORMATS, help=f"what to write (default: by the ending of -o: {listed(_ENDINGS)})"
    )
    parser.add_argument(
        "--technician",
        metavar="NAME",
        help="csv, geojson, gpx, ics: only this one's days (default: everyone's)",
    )
    parser.add_argument(
        "--short", action="store_true", help="csv: only the columns that a technician needs (default: all)"
    )
    parser.add_argument(
        "--reasons", action="store_true", help="unserved: add why each job is left out (default: no)"
    )
    parser.add_argument(
        "--decimal-comma",
        action="store_true",
        help="csv, unserved, changes: write 1,5;2 for spreadsheets set to decimal commas (default: 1.5,2)",
    )
    parser.add_argument(
        "--minimise",
        action="store_true",
        help="points: negate profit, revenue and net (default: as they are)",
    )
    add_calendar_flags(parser)
    add_track_flags(parser)
    return parser


def run(args: Namespace) -> None:
    from motsrpp.cli.shared.inputs import read_blocks

    args.format = _format_of(args)
    fronts = read_blocks(args.files, planned=args.format != "unserved")
    texts = _points(fronts, args) if args.format == "points" else [_plan_text(_only_plan(fronts, args), args)]
    with output(args.output) as file:
        for text in texts:
            file.write((_for_terminal(text) if file.isatty() else text).encode())
            file.flush()


def main() -> int:
    return execute(build_parser(), run)


def _format_of(args: Namespace) -> str:
    name = args.format or _ENDINGS.get(os.path.splitext(args.output or "")[1].lower())
    if name is None:
        raise InputError(f"give --format: {listed(FORMATS)}")
    for flag, formats in _ONLY_FOR.items():
        if getattr(args, flag) not in (None, False) and name not in formats:
            raise InputError(f"--{flag.replace('_', '-')} is only for --format {listed(formats)}; remove it")
    return name


def _for_terminal(text: str) -> str:
    return "\n".join(map(printable, re.split(r"\r?\n", text.removeprefix("\ufeff"))))


def _points(fronts: Iterable[Front], args: Namespace) -> Iterator[str]:
    from motsrpp.formats.exports.points import BETWEEN_FRONTS, points_text

    columns = None
    for front in fronts:
        name, objectives = front.instance.name, front.instance.objectives
        if not front.solutions:  # readers would skip the empty set, and misnumber the later ones
            raise NoPlanError(f"{name}: the front holds no plan; loosen the filter that emptied it")
        if columns not in (None, objectives):
            raise InputError(f"{name}: its objectives differ from the first front's; export it separately")
        yield (BETWEEN_FRONTS if columns else "") + points_text(front, minimise=args.minimise)
        columns = objectives


def _only_plan(fronts: Iterable[Front], args: Namespace) -> Front:
    """The one block that holds a plan. An instance alone counts as a plan that serves no one."""
    from motsrpp.formats.stream.blocks import is_bare

    plan, count = None, 0
    for front in fronts:
        if front.solutions or is_bare(front):
            plan, count = front, count + (len(front.solutions) or 1)
    if plan is None:
        raise NoPlanError("the input holds no plan; loosen the filter that emptied it")
    if count > 1:
        raise InputError(
            f"{args.format} takes one plan, and the input holds {count:,}; "
            "choose one with tsrpp-pick, for one instance and one shift"
        )
    return plan


def _plan_text(plan: Front, args: Namespace) -> str:
    from motsrpp.analysis.choice import as_picked
    from motsrpp.formats.exports import changes, unserved, vrplib

    instance = plan.instance
    with located(instance.name):
        if args.format == "unserved":
            options = {"decimal_comma": args.decimal_comma, "reasons": args.reasons}
            return unserved.unserved_text(as_picked(plan), next(iter(plan.solutions), None), **options)
        found = _evaluated(instance, plan.solutions[0])
        if args.format == "vrplib":
            return vrplib.vrplib_text(instance, found.solution)
        if args.format == "changes":
            return changes.changes_text(instance, found, decimal_comma=args.decimal_comma)
        return _stops_text(instance, found, args)


def _stops_text(instance: Instance, found: Evaluation, args: Namespace) -> str:
    """The formats that list stops. After a re-plan, they cover the whole day."""
    from motsrpp.analysis.whole_day import whole_day
    from motsrpp.formats.exports import geojson, gpx, ics, short_table, stops, table

    whole = whole_day(instance, found).instance
    if args.format == "ics":
        calendar = calendar_of(whole, args)
        tours = stops.tours_of(instance, across_clock_changes(instance, found, calendar), args.technician)
        return ics.ics_text(whole, tours, calendar)
    tours = stops.tours_of(instance, found, args.technician)
    if args.format == "csv":
        write_sheet = short_table.short_csv_text if args.short else table.csv_text
        return write_sheet(whole, tours, decimal_comma=args.decimal_comma)
    stops.check_geographic(whole, args.format)
    write_map = gpx.gpx_text if args.format == "gpx" else geojson.geojson_text
    return write_map(whole, tours, *tracks_of(whole, tours, args))


def _evaluated(instance: Instance, plan: Solution) -> Evaluation:
    from motsrpp.model.evaluate import evaluate

    found = evaluate(instance, plan.routes, plan.technicians)
    if found.violations:
        say(f"warning: {instance.name}: the plan {listed((broken.text for broken in found.violations), 3)}")
    return found
