"""One plan's routes among all the jobs, as a still map."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from motsrpp.model.solution import Solution
from motsrpp.model.travel import EARTH_RADIUS_KM
from motsrpp.report import look
from motsrpp.report.pictures import svg
from motsrpp.report.pictures.svg import MARGIN, WIDTH, Point
from motsrpp.report.places import Places, bases_of
from motsrpp.report.routes import Driven, path_of
from motsrpp.report.study import Study
from motsrpp.report.words import about, figure_words, route_names

TOP, _PADDING = 84, 26
_WIDEST, _TALLEST = WIDTH - 2 * (MARGIN + _PADDING), 400
_MOST_NUMBERED = 60
_BADGE = 9
_UNSERVED = {"fill": "#fff", "stroke": "#77828f"}
_ASIDE = {"fill": "#fff", "stroke": "#b3261e"}
_BASE = {"fill": svg.INK, "stroke": "#fff"}


def still_route(study: Study, places: Places) -> str:
    """The SVG of a study's one plan; of its sites alone when it has none."""
    instance, plan = study.instance, next(iter(study.plans), None)
    routes = list(map(Driven, plan.routes, plan.technicians)) if plan else []
    paths = [path_of(instance, route).tolist() for route in routes]
    served = {node for route in routes for node in route.stops.tolist()}
    # A day's route fills the picture. A benchmark's is seen against the whole instance.
    framed = list(chain(*paths)) if plan and instance.geographic else list(range(len(instance.nodes)))
    points, scale, bottom = _fitted(places, framed)
    seen = {site for site, (x, y) in enumerate(points) if _sees(x, y, bottom)}
    radius = min(3.5, max(0.8, math.sqrt(_WIDEST * _TALLEST / len(seen)) / 9))
    colours = look.colours(len(instance.technicians))
    depots, ends = ([points[site] for site in sites if site in seen] for sites in bases_of(instance))
    unserved = [points[site] for site in sorted(seen - served) if 1 <= site <= instance.size]
    aside = [points[site] for site in sorted(seen) if site >= len(instance.nodes)]
    kinds = [
        ("Not served" if plan else "Job", unserved, svg.CIRCLE, radius, _UNSERVED),
        ("Set aside", aside, svg.WEDGE, 4, _ASIDE),
        ("Depot", depots, svg.SQUARE, 8, _BASE),
        ("End", ends, svg.DIAMOND, 8, _BASE),
    ]
    marks = [svg.markers(where, shape, size, **style) for _, where, shape, size, style in kinds]
    ground = {
        "x": MARGIN,
        "y": TOP - _PADDING,
        "width": WIDTH - 2 * MARGIN,
        "height": bottom - TOP + 2 * _PADDING,
    }
    parts = [svg.element("rect", rx=6, fill="none", stroke=svg.GRID, **ground), *marks[:2]]
    for (stops, technician), path in zip(routes, paths, strict=True):
        colour, line = colours[technician], svg.line_through(points[node] for node in path)
        style = {"fill": "none", "stroke": colour, "stroke_linejoin": "round"}
        parts.append(svg.element("path", d=line, stroke_width=0.65 * radius, **style))
        parts.append(svg.markers((points[node] for node in stops), svg.CIRCLE, radius, fill=colour))
    parts += marks[2:]
    if len(served) <= _MOST_NUMBERED:
        parts += _badges(routes, colours, points, taken=[*depots, *ends])
    parts += _scale_bar(places, framed, scale, bottom + _PADDING + 20)
    names = route_names(instance)
    entries = [(names[technician], svg.CIRCLE, {"fill": colours[technician]}) for _, technician in routes]
    entries += [(name, shape, style) for name, where, shape, _, style in kinds if where]
    key, bottom = svg.legend(entries, bottom + _PADDING + 24)
    return svg.document(instance.name, _subtitle(study, plan), [*parts, *key], bottom)


def _sees(x: float, y: float, bottom: float) -> bool:
    room = _PADDING - 5
    return abs(x - WIDTH / 2) <= _WIDEST / 2 + room and TOP - room <= y <= bottom + room


def _fitted(places: Places, framed: list[int]) -> tuple[list[Point], float, float]:
    """Each site's pixel, the pixels to a unit, and the lowest pixel of the sites `framed`."""
    x, y = places.x[framed], places.y[framed]
    scale = 1 / (max(np.ptp(x) / _WIDEST, np.ptp(y) / _TALLEST) or 0.01)
    across = WIDTH / 2 + (places.x - (x.min() + x.max()) / 2) * scale
    down = TOP + (y.max() - places.y) * scale
    return list(zip(across.tolist(), down.tolist(), strict=True)), scale, TOP + np.ptp(y) * scale


def _badges(
    routes: list[Driven], colours: list[str], points: list[Point], taken: list[Point]
) -> Iterator[str]:
    """The stops' numbers, but for those that would cover something `taken`."""
    for stops, technician in routes:
        for number, node in enumerate(stops, 1):
            x, y = points[node]
            if all(math.dist((x, y), other) >= 1.5 * _BADGE for other in taken):
                taken.append((x, y))
                yield svg.markers([(x, y)], svg.CIRCLE, _BADGE, fill=colours[technician], stroke="#fff")
                yield svg.text(str(number), x, y + 4, fill="#fff", font_size=11, text_anchor="middle")


def _scale_bar(places: Places, framed: list[int], scale: float, y: float) -> list[str]:
    if places.on_globe:  # Mercator stretches lengths by the secant of the latitude
        scale *= math.cosh((places.y[framed].min() + places.y[framed].max()) / 2 / EARTH_RADIUS_KM)
    length = svg.round_step(140 / scale)
    unit = "km" if places.on_globe else "unit" if length == 1 else "units"
    end = MARGIN + length * scale
    bar = svg.line_through([(MARGIN, y - 5), (MARGIN, y), (end, y), (end, y - 5)])
    return [
        svg.element("path", id="scale", d=bar, fill="none", stroke=svg.INK),
        svg.text(f"{length:,.12g} {unit}", end + 6, y + 1),
    ]


def _subtitle(study: Study, plan: Solution | None) -> str:
    instance = study.instance
    if plan is None:
        return about(study)
    figures = look.figures_of(study).items()
    totals = [f"{figure.short} {figure_words(instance, name, plan.figure(name))}" for name, figure in figures]
    return f"{' · '.join(totals)} of {instance.size + len(instance.set_aside):,}"
