"""The flags by which the maps of tsrpp-export follow the roads, and the lines that they give."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from motsrpp.cli.flags.osm import add_osm_flag
from motsrpp.cli.flags.osrm import add_osrm_flags, server_of
from motsrpp.cli.shared.command import Parser
from motsrpp.errors import InputError, listed
from motsrpp.extras import require_extra
from motsrpp.formats.terminal.messages import say

if TYPE_CHECKING:
    from motsrpp.formats.exports.stops import Line, Tour
    from motsrpp.model.instance import Instance


def add_track_flags(parser: Parser) -> None:
    """Add --osm, and --osrm with its server's flags."""
    add_osm_flag(parser, "geojson, gpx: follow the roads of this OpenStreetMap file (default: none)")
    add_osrm_flags(parser, "geojson, gpx: follow this OSRM server's roads (default: none)", required=False)


def tracks_of(instance: Instance, tours: list[Tour], args: Namespace) -> tuple[list[Line] | None, str]:
    """A line along the roads for each of `tours`, if the flags ask for that, and the credit that is owed."""
    if args.osm is None:
        return None if args.osrm is None else [_from_server(tour, args) for tour in tours], ""
    if args.osrm is not None:
        raise InputError("--osm and --osrm are two sources of roads; give one")
    require_extra("maps")
    from motsrpp.maps.backdrop import CREDIT

    return _from_file(instance, tours, args), CREDIT


def _from_file(instance: Instance, tours: list[Tour], args: Namespace) -> list[Line]:
    from motsrpp.maps.legs import road_legs_between

    places = [[stop.site.at for stop in tour] for tour in tours]
    found = road_legs_between(args.osm, instance, places, max_snap=args.max_snap)
    legs: dict[tuple[float, ...], Line] = {here + there: line for (here, there), line in found.items()}
    lines: list[Line] = []
    straight = []
    for tour in tours:
        line: list[Sequence[float]] = [tour[0].site.at]
        for here, there in pairwise(stop.site for stop in tour):
            line += [*legs.get(here.at + there.at, ()), there.at]
            if here.at != there.at and here.at + there.at not in legs:
                straight.append(f"{here.id} to {there.id}")
        lines.append(line)
    if straight:
        say(
            f"warning: {args.osm} has no road from {listed(straight, 3)}, so the line is straight there; "
            "check that the map covers it, or raise --max-snap"
        )
    return lines


def _from_server(tour: Tour, args: Namespace) -> Line:
    from motsrpp.maps.osrm import road_line
    from motsrpp.maps.road_matrix import off_road_text

    line = road_line(server_of(args), [stop.site.at for stop in tour], args.request_size)
    for stop, snap in zip(tour, line.snaps, strict=True):
        if snap > args.max_snap:
            raise InputError(
                f"{stop.site.id} is {off_road_text(snap)}; "
                "check that the server's map covers it, or raise --max-snap"
            )
    return line.points
