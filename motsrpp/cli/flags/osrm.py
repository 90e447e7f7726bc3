"""The flags of the commands that ask an OSRM server."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from motsrpp.cli.shared.command import Parser
from motsrpp.flag_values import integer, number

if TYPE_CHECKING:
    from motsrpp.maps.osrm_client import Server


SERVER_PROFILE = "driving"


def add_osrm_flags(parser: Parser, purpose: str, *, required: bool = False, profile_help: str = "") -> None:
    """Add --osrm, whose help is `purpose`, and the flags that go with it."""
    add = parser.add_argument_group("roads").add_argument
    add("--osrm", metavar="URL", required=required, help=purpose)
    add(
        "--profile",
        metavar="NAME",
        help=f"{profile_help}with --osrm, only a word in the URL: a server has the one profile that it was "
        f"prepared with, so a car server gives car times whatever is asked (default: {SERVER_PROFILE})",
    )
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

    profile = SERVER_PROFILE if args.profile is None else args.profile
    return Server(args.osrm, profile=profile, timeout=args.timeout, retries=args.retries)
