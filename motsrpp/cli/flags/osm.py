"""The flag of the commands that read a map file."""

from motsrpp.cli.shared.command import Parser


def add_osm_flag(parser: Parser, purpose: str, *, required: bool = False) -> None:
    """Add --osm, whose help is `purpose`."""
    parser.add_argument("--osm", metavar="FILE", required=required, help=purpose)
