"""tsrpp-report: a stream as a web page, or as a still picture."""

import argparse

from motsrpp.cli.shared.command import Parser, execute, shows_on_terminal
from motsrpp.errors import InputError

DESCRIPTION = """\
Write one self-contained HTML page that works offline: the fronts as a plot, linked to a route
map and the itinerary, with sliders for shift, cost and waiting, and the command that picks the
chosen plan. It prints as a day sheet. With --format svg, write the plot or the route as a still
picture instead."""

EXAMPLES = (
    ("explore a front in a browser", "tsrpp-report front.ndjson -o report.html"),
    ("a day sheet for one plan", "tsrpp-pick --shift 8h front.ndjson | tsrpp-report -o today.html"),
    ("two fronts of an instance in one picture", "tsrpp-report paper.ndjson search.ndjson -o fronts.svg"),
)


def build_parser() -> Parser:
    """The command's flags."""
    parser = Parser("tsrpp-report", "show fronts and plans as a web page or a picture", DESCRIPTION, EXAMPLES)
    parser.add_streams()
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
        help="the plot's figures, from profit, cost, latency, duration, revenue, risk, vehicles and served "
        "(default: the objectives, with profit upwards)",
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
    tiles = None if args.tiles is None else parse_tiles(args.tiles, args.attribution)
    studies = gather(
        Block(*placed) for path in args.files or ["-"] for placed in with_origins(path, read_blocks([path]))
    )
    if tiles and not any(study.instance.geographic for study in studies):
        raise InputError("--tiles needs an instance with latitude and longitude; leave it out")
    if kind == "svg":
        text = still(studies, picture=args.picture, axes=args.axes or ())
    else:
        text = page(studies, axes=args.axes or (), tiles=tiles)
    with output(args.output) as file:
        file.write(text.encode())


def _check_flags(args: argparse.Namespace, kind: str) -> None:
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
