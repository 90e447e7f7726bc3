"""The parts of a still map: streets, routes, the stops' numbers and a scale."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from motsrpp.model.history import State
from motsrpp.model.travel import EARTH_RADIUS_KM, Floats
from motsrpp.report.pictures import svg
from motsrpp.report.pictures.badges import BADGE, badge_spots
from motsrpp.report.pictures.svg import Point
from motsrpp.report.places import Places
from motsrpp.report.roads import Roads, path_data
from motsrpp.report.shown import Shown

BASE = {"fill": svg.INK, "stroke": "#fff"}
_PADDING = 26
_LEAST_SPAN = 0.3  # km of the globe that a map shows
_STEPS_PER_PIXEL = 2  # of the streets
_LAYERS = {  # a colour and a width, as in assets/styles/pictures.css
    "water": ("#c9e0f0", 0),
    "rivers": ("#b7d5ea", 1),
    "path": ("#e6e4de", 0.5),
    "service": ("#dfe3e8", 0.7),
    "street": ("#cfd5dc", 1.1),
    "main": ("#bcc3cc", 2),
    "motorway": ("#d9c398", 2.6),
}


class Sketch:
    """A map whose top left corner is at `origin`. It is `width` wide and no taller than it need be."""

    def __init__(
        self,
        shown: Shown,
        places: Places,
        roads: Roads | None,
        framed: Sequence[Sequence[int]],
        origin: Point,
        size: Point,
    ) -> None:
        """`framed` are the paths, as nodes, that must be in sight. `size` is the most room to take."""
        self.shown, self.roads, self.origin, self.on_globe = shown, roads, origin, places.on_globe
        self.at = np.column_stack((places.x, places.y))
        points = np.concatenate([self._along(path) for path in framed])
        spans = np.maximum(np.ptp(points, axis=0), _LEAST_SPAN * places.on_globe)
        self.scale = 1 / ((spans / np.subtract(size, 2 * _PADDING)).max() or 0.01)
        self.width, self.height = size[0], max(size[1] / 3, spans[1] * self.scale + 2 * _PADDING)
        self.centre = (points.min(axis=0) + points.max(axis=0)) / 2
        self.points = self._pixels(self.at)

    def sees(self, point: Point, margin: float = 5) -> bool:
        """Whether a pixel is inside the frame."""
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return margin <= x <= self.width - margin and margin <= y <= self.height - margin

    def ground(self) -> list[str]:
        """The streets, if there are any, and the frame."""
        frame = {"x": self.origin[0], "y": self.origin[1], "width": self.width, "height": self.height}
        border = svg.element("rect", fill="none", stroke=svg.GRID, **frame)
        if not self.roads:
            return [border]
        box = f"0 0 {self.width * _STEPS_PER_PIXEL:.0f} {self.height * _STEPS_PER_PIXEL:.0f}"
        streets = "".join(self._streets(self.roads))
        return [
            svg.element("svg", streets, viewBox=box, fill="none", stroke_linecap="round", **frame),
            border,
        ]

    def route(self, path: Sequence[int], colour: str, radius: float) -> list[str]:
        """A line along some nodes, with a dot for each job."""
        line = svg.line_through(self._pixels(self._along(path)))
        jobs = (self.points[node] for node in path if 1 <= node <= self.shown.instance.size)
        style = {"fill": "none", "stroke": colour, "stroke_linejoin": "round"}
        return [
            svg.element("path", d=line, stroke_width=(0.85 if self.roads else 0.65) * radius, **style),
            svg.markers(jobs, svg.CIRCLE, radius, fill=colour),
        ]

    def badges(self, routes: Sequence[tuple[Sequence[int], str]], bases: Sequence[Point]) -> list[str]:
        """The numbers of routes, given as stops and a colour. One that has to move is tied to its place."""
        stops = [(*stop, colour) for nodes, colour in routes for stop in enumerate(nodes, 1)]
        places = [self.points[node] for _, node, _ in stops]
        spots = badge_spots(places, bases, lambda spot: self.sees(spot, BADGE))
        leaders, badges = [], []
        for (number, node, colour), place, (x, y) in zip(stops, places, spots, strict=True):
            if place != (x, y):
                leaders.append(svg.element("path", d=svg.line_through([place, (x, y)]), stroke=colour))
            is_over = self.shown.past.states.get(node) in (State.DONE, State.FAILED)
            fill, ink = ("#fff", colour) if is_over else (colour, "#fff")
            badges.append(svg.markers([(x, y)], svg.CIRCLE, BADGE, fill=fill, stroke=ink))
            badges.append(svg.text(str(number), x, y + 4, fill=ink, font_size=11, text_anchor="middle"))
        return [*leaders, *badges]

    def foot(self) -> list[str]:
        """The scale and the streets' credit, in the 24 pixels below the frame."""
        # Mercator stretches lengths by the secant of the latitude.
        scale = self.scale * (math.cosh(self.centre[1] / EARTH_RADIUS_KM) if self.on_globe else 1)
        length = svg.round_step(self.width / 5 / scale)
        unit = "km" if self.on_globe else "unit" if length == 1 else "units"
        left, y = self.origin[0], self.origin[1] + self.height + 18
        end = left + length * scale
        bar = svg.line_through([(left, y - 5), (left, y), (end, y), (end, y - 5)])
        credit = self.roads.credit if self.roads else ""
        return [
            svg.element("path", **{"class": "scale"}, d=bar, fill="none", stroke=svg.INK),
            svg.text(f"{length:,.12g} {unit}", end + 6, y + 1),
            credit and svg.text(credit, left + self.width, y + 1, font_size=11, text_anchor="end"),
        ]

    def _along(self, path: Sequence[int]) -> Floats:
        if not self.roads:
            return self.at[list(path)]
        parts, sites, nothing = [self.at[path[:1]]], self.shown.sites, np.zeros((0, 2))
        for one, other in pairwise(path):
            parts += [self.roads.ways.get((sites[one].at, sites[other].at), nothing), self.at[[other]]]
        return np.concatenate(parts)

    def _pixels(self, points: Floats) -> list[Point]:
        middle = np.add(self.origin, (self.width / 2, self.height / 2))
        return list(map(tuple, (middle + (points - self.centre) * (self.scale, -self.scale)).tolist()))

    def _streets(self, roads: Roads) -> Iterator[str]:
        reach = np.array([self.width, self.height]) / 2 / self.scale
        corner, unit = self.centre + reach * (-1, 1), 1 / self.scale / _STEPS_PER_PIXEL
        low, high = self.centre - reach, self.centre + reach
        for name, shapes in roads.layers.items():
            colour, width = _LAYERS[name]
            style: dict[str, str | float] = {"stroke": colour, "stroke_width": width * _STEPS_PER_PIXEL}
            for shape in shapes:
                seen = (
                    line
                    for line in shape
                    if (line.max(axis=0) > low).all() and (line.min(axis=0) < high).all()
                )
                if data := path_data(seen, corner, unit):
                    yield svg.element(
                        "path", d=data, **style if width else {"fill": colour, "fill_rule": "evenodd"}
                    )
