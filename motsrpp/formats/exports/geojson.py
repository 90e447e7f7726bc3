"""The geojson export (RFC 7946): a line for each route, and a point for each stop."""

import itertools
import math
import re
from collections.abc import Sequence

from motsrpp.formats.exports.stops import Line, Tour, date_of, name_of
from motsrpp.formats.exports.table import stop_rows
from motsrpp.formats.fields import Record
from motsrpp.formats.stream.blocks import encode
from motsrpp.model.history import State
from motsrpp.model.instance import Instance
from motsrpp.model.objectives import tidy

# JSON allows these as they are, but a terminal or a <script> element would obey them.
_ALSO_ESCAPED = re.compile("[<\x7f-\x9f\u2028\u2029]")


def geojson_text(
    instance: Instance, tours: Sequence[Tour], roads: Sequence[Line] | None = None, credit: str = ""
) -> str:
    """A FeatureCollection, a feature a line. Without `roads`, the lines run straight from stop to stop.

    `credit` says whose the roads are.
    """
    lines = roads or [[stop.site.at for stop in tour] for tour in tours]
    credits = {"attribution": credit} if credit else {}
    features = [
        _feature(_line_geometry(line), _route_properties(instance, tour) | credits)
        for tour, line in zip(tours, lines, strict=True)
    ]
    features += [
        _feature({"type": "Point", "coordinates": [row["lon"], row["lat"]]}, row)
        for row in stop_rows(instance, tours)
    ]
    return '{"type":"FeatureCollection","features":[\n' + ",\n".join(features) + "\n]}\n"


def _feature(geometry: Record, properties: Record) -> str:
    text = encode({"type": "Feature", "geometry": geometry, "properties": properties}).decode().rstrip("\n")
    return _ALSO_ESCAPED.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _route_properties(instance: Instance, tour: Tour) -> Record:
    return {
        "technician": name_of(instance, tour[0]),
        **date_of(instance, tour[0]),
        "kind": "route",
        "instance": instance.name,
        "cost": tidy(math.fsum(stop.visit.distance for stop in tour)),
        "latency": tidy(math.fsum(stop.visit.latency for stop in tour)),
        "profit": tidy(math.fsum(stop.profit for stop in tour)),
        "duration": tidy(tour[-1].visit.departure - tour[0].visit.departure),
        "served": sum(stop.kind == "job" and stop.state != State.FAILED for stop in tour),
        "demand": tidy(math.fsum(stop.site.demand for stop in tour)),
    }


def _line_geometry(line: Line) -> Record:
    """The line, cut where it crosses the 180th meridian; else a map draws it round the world."""
    parts = [[[line[0][1], line[0][0]]]]
    for (lat, lon), (next_lat, next_lon) in itertools.pairwise(line):
        if abs(next_lon - lon) > 180:
            edge = math.copysign(180, lon)
            span = next_lon + 2 * edge - lon
            crossing = lat + (next_lat - lat) * ((edge - lon) / span if span else 0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_lon, next_lat])
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
