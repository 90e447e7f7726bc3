"""The flags of the commands that ask an OSRM server."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser
from motsrpp.flag_values import integer, number

if TYPE_CHECKING:
    from motsrpp.maps.osrm_client import Server


def add_osrm_flags(parser: Parser, purpose: str, *, required: bool) -> None:
    """Add --osrm, whose help is `purpose`, and the flags that go with it."""
    add = parser.add_argument_group("road server").add_argument
    add("--osrm", metavar="URL", required=required, help=purpose)
    add("--profile", metavar="NAME", default="driving", help="the server's profile (default: %(default)s)")
    add(
        "--max-snap",
        metavar="METRES",
        type=number(),
        default=1000,
        help="a place further than this from a road is unreachable (default: %(default)s)",
    )
    add(
        "--request-size",
        metavar="N",
        type=integer(2, 1000),
        default=100,
        help="sources, destinations or stops in one request (default: %(default)s, a stock server's limit)",
    )
    add(
        "--timeout",
        metavar="SECONDS",
        type=number(0.01, 3600),
        default=30,
        help="time allowed for each request (default: %(default)s)",
    )
    add(
        "--retries",
        metavar="N",
        type=integer(0, 10),
        default=2,
        help="further tries when the server is busy, down or slow (default: %(default)s)",
    )


def server_of(args: Namespace) -> Server:
    """The server that the flags describe."""
    from motsrpp.maps.osrm_client import Server

    return Server(args.osrm, profile=args.profile, timeout=args.timeout, retries=args.retries)
