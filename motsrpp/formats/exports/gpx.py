"""The gpx export (GPX 1.1): waypoints and a route to navigate by, and the road as a track."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from motsrpp.formats.exports.stops import Line, Stop, Tour, date_of, name_of, notes_of, times_of, title_of
from motsrpp.model.instance import Instance
from motsrpp.model.units import clock_text, is_team

NAMESPACE = "http://www.topografix.com/GPX/1/1"
# XML has no way to write most of these, and a terminal would obey the rest.
_SPELT_OUT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")


def gpx_text(
    instance: Instance, tours: Sequence[Tour], roads: Sequence[Line] | None = None, credit: str = ""
) -> str:
    """A waypoint for each job, a route for each technician and day and, with `roads`, a track for each.

    `credit` says whose the roads are.
    """
    root = Element("gpx", version="1.1", creator="motsrpp", xmlns=NAMESPACE)
    _add_text(SubElement(root, "metadata"), "name", instance.name)
    for stop in (stop for tour in tours for stop in tour if stop.kind == "job"):
        _add_stop(root, "wpt", instance, stop)
    names = [_route_name(instance, tour[0]) for tour in tours]
    for name, tour in zip(names, tours, strict=True):
        route = SubElement(root, "rte")
        _add_text(route, "name", name)
        for stop in tour:
            _add_stop(route, "rtept", instance, stop)
    for name, line in zip(names, roads or (), strict=False):
        track = SubElement(root, "trk")
        _add_text(track, "name", name)
        if credit:
            _add_text(track, "src", credit)
        segment = SubElement(track, "trkseg")
        for point in line:
            _add_point(segment, "trkpt", point)
    indent(root)
    document = tostring(root, encoding="unicode").replace("\r", "&#13;")  # a parser drops a bare one
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{document}\n'


def _route_name(instance: Instance, start: Stop) -> str:
    whose = [name_of(instance, start)] if is_team(instance) else []
    return " ".join((instance.name, *whose, *date_of(instance, start).values()))


def _add_stop(parent: Element, tag: str, instance: Instance, stop: Stop) -> None:
    point = _add_point(parent, tag, stop.site.at)
    _add_text(point, "name", f"{stop.number}. {title_of(stop.site)}")
    times = times_of(instance, stop) if instance.start is not None else {}
    notes = [f"date: {date}" for date in date_of(instance, stop).values()]
    notes += [f"{name}: {clock_text(time)}" for name, time in times.items() if time is not None]
    _add_text(point, "desc", "\n".join(notes + notes_of(instance, stop)))


def _add_point(parent: Element, tag: str, at: Sequence[float]) -> Element:
    lat, lon = (round(degrees, 7) for degrees in at)
    return SubElement(parent, tag, lat=f"{lat:.7f}", lon=f"{-180 if lon == 180 else lon:.7f}")  # lon < 180


def _add_text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _SPELT_OUT.sub(lambda match: ascii(match[0])[1:-1], text)
