"""tsrpp-report: a stream as a web page, or as a still picture."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from motsrpp.cli.flags.osm import add_osm_flag
from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError, NoPlanError, listed
from motsrpp.extras import require_extra
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.report.study import Study

DESCRIPTION = """\
Write one HTML page that works offline. It shows a plan as a timeline, a map and an itinerary,
offers the other plans by name and in a plot, and gives the command that picks each. It prints a
sheet for each technician and day. With --technician, write one person's page for a phone. With
--format svg, write the plot or the route as a still picture instead."""

EXAMPLES = (
    ("choose a plan in a browser", "tsrpp-report front.ndjson -o report.html"),
    ("the day sheets of one plan", "tsrpp-pick --shift 8h front.ndjson | tsrpp-report -o today.html"),
    ("a page for one person's phone", "tsrpp-report plan.ndjson --technician 'North van' -o north.html"),
    ("routes along the streets", "tsrpp-report plan.ndjson --osm region.osm.pbf -o today.html"),
    ("two fronts of an instance in one picture", "tsrpp-report paper.ndjson search.ndjson -o fronts.svg"),
)


def build_parser() -> Parser:
    """The command's flags."""
    parser = Parser("tsrpp-report", "show fronts and plans as a web page or a picture", DESCRIPTION, EXAMPLES)
    parser.add_streams()
    parser.add_argument(
        "--technician",
        metavar="NAME",
        help="write only this person's days, for a phone, with links to navigate and to ring "
        "(default: the whole team's report)",
    )
    add_osm_flag(
        parser, "draw streets and water from this OpenStreetMap extract, under routes that follow the roads"
    )
    parser.add_argument(
        "--format", choices=("html", "svg"), help="what to write (default: svg if -o ends in .svg, else html)"
    )
    parser.add_argument(
        "--picture",
        choices=("plot", "route"),
        help="what an SVG shows (default: the route if the stream has just one plan, else the plot)",
    )
    parser.add_argument(
        "--axes",
        metavar="X,Y[,COLOUR]",
        type=lambda text: [name.strip() for name in text.split(",")],
        help="the plot's figures, from profit, net, changes, cost, wait (the mean), latency, duration, "
        "revenue, risk, vehicles and served (default: the objectives, with profit upwards)",
    )
    parser.add_argument(
        "--tiles",
        metavar="URL",
        help="put map tiles behind the route, from an address like https://HOST/{z}/{x}/{y}.png; "
        "that server learns which area is viewed (default: no tiles and no network)",
    )
    parser.add_argument(
        "--attribution",
        metavar="TEXT",
        help="the tile provider's credit, needed with --tiles (default: none)",
    )
    return parser


def run(args: argparse.Namespace) -> None:
    """Read every block, then write the one file."""
    from motsrpp.cli.shared.inputs import read_blocks
    from motsrpp.formats.files import output
    from motsrpp.report.look import check_axes
    from motsrpp.report.page import page
    from motsrpp.report.picking import with_origins
    from motsrpp.report.still import still
    from motsrpp.report.study import Block, gather
    from motsrpp.report.tiles import parse_tiles

    kind = args.format or ("svg" if (args.output or "").lower().endswith(".svg") else "html")
    _check_flags(args, kind)
    if args.axes:
        check_axes(args.axes)
    if args.osm:
        require_extra("maps")
    tiles = None if args.tiles is None else parse_tiles(args.tiles, args.attribution)
    studies = gather(
        Block(*placed) for path in args.files or ["-"] for placed in with_origins(path, read_blocks([path]))
    )
    if (tiles or args.osm) and not any(study.instance.geographic for study in studies):
        flag = "--tiles" if tiles else "--osm"
        raise InputError(f"{flag} needs an instance with latitude and longitude; leave it out")
    if args.technician is not None:
        text = _technician_page(studies, args.technician, args.osm)
    elif kind == "svg":
        text = still(studies, picture=args.picture, axes=args.axes or (), osm=args.osm)
    else:
        text = page(studies, axes=args.axes or (), tiles=tiles, osm=args.osm)
    with output(args.output) as file:
        file.write(text.encode())


def _technician_page(studies: list[Study], name: str, osm: str | None) -> str:
    from motsrpp.report.choices import opening_preference
    from motsrpp.report.technician import technician_page

    if len(studies) > 1:
        names = listed((study.instance.name for study in studies), 4)
        raise InputError(f"--technician shows one plan, and the stream has {names}; report on each")
    (study,) = studies
    if not study.blocks:
        raise InputError(
            f"{study.instance.name} has no plan yet; pipe it through tsrpp-construct | tsrpp-vnd"
        )
    if not study.plans:
        raise NoPlanError(f"{study.instance.name}: the front has no plans; loosen the filter that emptied it")
    text = technician_page(study, name, osm)
    if len(study.plans) > 1:
        say(
            f"{study.instance.name}: of {len(study.plans):,} plans, this page shows that of "
            f"tsrpp-pick --best {opening_preference(study.instance)}; pick first to hand out another"
        )
    return text


def _check_flags(args: argparse.Namespace, kind: str) -> None:
    if args.technician is not None and (kind == "svg" or args.axes or args.tiles is not None):
        raise InputError(
            "--technician writes a page with no plot or tiles; leave out --axes, --tiles and svg"
        )
    if args.osm == "":
        raise InputError("--osm is empty; give the path of an extract, such as region.osm.pbf")
    if args.osm and args.tiles is not None:
        raise InputError("--osm and --tiles each draw the ground of the map; give one of them")
    if args.osm and kind == "svg" and (args.picture == "plot" or args.axes):
        raise InputError("--osm is for the route, not the plot; leave it out, or use --picture route")
    if args.picture and kind != "svg":
        raise InputError("--picture is for still pictures; add --format svg")
    if args.picture == "route" and args.axes:
        raise InputError("--axes is for the plot; leave it out, or use --picture plot")
    if args.tiles is not None and kind == "svg":
        raise InputError("a still picture has no map tiles; leave out --tiles, or use --format html")
    if args.attribution is not None and args.tiles is None:
        raise InputError("--attribution credits map tiles; add --tiles, or leave it out")
    if shows_on_terminal(args.output):
        raise InputError(f"{kind.upper()} is not for a terminal; add -o report.{kind} and open that file")


def main() -> int:
    """The console script."""
    return execute(build_parser(), run)
