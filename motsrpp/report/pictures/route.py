"""One plan's routes among all the jobs, as a still map."""

import math
from collections.abc import Sequence

from motsrpp.report import look, words
from motsrpp.report.pictures import svg
from motsrpp.report.pictures.sketch import BASE, Sketch
from motsrpp.report.pictures.svg import MARGIN, WIDTH
from motsrpp.report.places import Places, bases_of
from motsrpp.report.roads import read_roads
from motsrpp.report.shown import Driven
from motsrpp.report.study import Study

TOP, _TALLEST = 58, 452
_MOST_NUMBERED = 60
_UNSERVED = {"fill": "#fff", "stroke": "#77828f"}
_ASIDE = {"fill": "#fff", "stroke": "#b3261e"}


def still_route(study: Study, places: Places, osm: str | None = None) -> str:
    """The SVG of a study's one plan; of its sites alone when it has none."""
    shown = study.shown
    instance = shown.instance
    routes = [route for plan in shown.plans for route in shown.routes_of(plan)]
    paths = [shown.path_of(route).tolist() for route in routes]
    # A day's route fills the picture. A benchmark's is seen against the whole instance.
    framed = paths if paths and instance.geographic else [list(range(len(instance.nodes)))]
    roads = read_roads(osm, shown, routes) if osm else None
    sketch = Sketch(shown, places, roads, framed, (MARGIN, TOP), (WIDTH - 2 * MARGIN, _TALLEST))
    points, served = sketch.points, {node for route in routes for node in route.stops.tolist()}
    seen = {site for site, point in enumerate(points) if sketch.sees(point)}
    radius = min(3.5, max(0.8, math.sqrt(sketch.width * _TALLEST / len(seen)) / 10))
    depots, ends = ([points[site] for site in sites if site in seen] for sites in bases_of(instance))
    unserved = [points[site] for site in sorted(seen - served) if 1 <= site <= instance.size]
    aside = [points[site] for site in sorted(seen) if site >= len(instance.nodes)]
    kinds = [
        ("Not served" if shown.plans else "Job", unserved, svg.CIRCLE, radius, _UNSERVED),
        ("Set aside", aside, svg.WEDGE, 4, _ASIDE),
        ("Depot", depots, svg.SQUARE, 8, BASE),
        ("End", ends, svg.DIAMOND, 8, BASE),
    ]
    marks = [svg.markers(where, shape, size, **style) for _, where, shape, size, style in kinds]
    drivers = _drivers(study, routes)
    parts = [*sketch.ground(), *marks[:2]]
    for path, (_, colour) in zip(paths, drivers, strict=True):
        parts += sketch.route(path, colour, radius)
    parts += marks[2:]
    if len(served) <= _MOST_NUMBERED and len(instance.dates) < 2:  # a week would repeat its numbers
        numbered = [
            (route.stops.tolist(), colour) for route, (_, colour) in zip(routes, drivers, strict=True)
        ]
        parts += sketch.badges(numbered, [*depots, *ends])
    entries = [(name, svg.CIRCLE, {"fill": colour}) for name, colour in dict(drivers).items()]
    entries += [(name, shape, style) for name, where, shape, _, style in kinds if where]
    key, bottom = svg.legend(entries, TOP + sketch.height + 24)
    title = " · ".join(filter(None, (words.heading(instance), words.when(instance))))
    return svg.document(title, _subtitle(study), [*parts, *sketch.foot(), *key], bottom)


def _drivers(study: Study, routes: Sequence[Driven]) -> list[tuple[str, str]]:
    """The name and the colour of each route."""
    instance = study.shown.instance
    names, people = words.route_names(instance), look.people_of(instance)
    colours = look.colours(len(instance.days_of))
    return [(names[route.technician], colours[people[route.technician]]) for route in routes]


def _subtitle(study: Study) -> str:
    if not study.plans:
        return words.about(study)
    instance = study.shown.instance
    totals = [
        f"{figure.short} {words.figure_words(instance, name, figure.values[0])}"
        for name, figure in look.figures_of(study).items()
        if figure.total
    ]
    return f"{' · '.join(totals)} of {words.open_jobs(instance):,}"
