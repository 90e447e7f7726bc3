"""A study's fronts as a still scatter plot."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from motsrpp.model.travel import Floats
from motsrpp.report import look
from motsrpp.report.look import Figure
from motsrpp.report.pictures import svg
from motsrpp.report.pictures.svg import MARGIN, WIDTH
from motsrpp.report.study import Study
from motsrpp.report.words import about, figure_words, heading

TOP, BOTTOM = 62, 390
FRONT_SHAPES = (svg.CIRCLE, svg.TRIANGLE, svg.SQUARE, svg.DIAMOND, svg.WEDGE)
_TICKS = 9  # at most


class _Axis(NamedTuple):
    """Where each plan lies, and each tick with its text, in pixels."""

    places: Floats
    ticks: list[tuple[float, str]]


def still_plot(study: Study, asked: Sequence[str] = ()) -> str:
    """The SVG of a study that has at least one plan."""
    axes = look.axes_of(study, asked)
    figures = look.figures_of(study, axes)
    up = _axis(figures[axes.y], BOTTOM, TOP)
    left, right = 42 + 7 * max((len(label) for _, label in up.ticks), default=1), WIDTH - 2 * MARGIN
    across = _axis(figures[axes.x], left, right)
    front_of = np.repeat(np.arange(len(study.blocks)), [len(front.solutions) for front in study.fronts])
    parts = [
        *_grid(across, up, left, right),
        svg.text(figures[axes.x].axis, (left + right) / 2, BOTTOM + 36, text_anchor="middle", fill=svg.INK),
        svg.text(
            figures[axes.y].axis,
            -(TOP + BOTTOM) / 2,
            26,
            transform="rotate(-90)",
            text_anchor="middle",
            fill=svg.INK,
        ),
    ]
    bottom: float = BOTTOM + 40
    if axes.colour == "front":
        colours, shade = look.colours(len(study.blocks)), front_of
    else:
        colours, values = look.ramp(), np.array(figures[axes.colour].values, dtype=float)
        shade = np.rint((values - values.min()) / (np.ptp(values) or 1) * (len(colours) - 1)).astype(int)
        bottom += 22
        parts += _ramp_key(study, axes.colour, figures[axes.colour], bottom)
    radius = 2 if len(shade) > 1500 else 3 if len(shade) > 200 else 4.5
    for front, colour in sorted(set(zip(front_of.tolist(), shade.tolist(), strict=True))):
        here = (front_of == front) & (shade == colour)
        points = zip(across.places[here], up.places[here], strict=True)
        parts.append(svg.markers(points, _shape(front), radius, fill=colours[colour]))
    if len(study.blocks) > 1:
        fills = colours if axes.colour == "front" else [svg.QUIET] * len(study.blocks)
        entries = [(label, _shape(front), {"fill": fills[front]}) for front, label in enumerate(study.labels)]
        key, bottom = svg.legend(entries, bottom)
        parts += key
    subtitle = f"{len(shade):,} plan{'s' * (len(shade) != 1)} · {about(study)}"
    return svg.document(heading(study.instance), subtitle, parts, bottom)


def _shape(front: int) -> svg.Shape:
    return FRONT_SHAPES[front % len(FRONT_SHAPES)]


def _axis(figure: Figure, start: float, stop: float) -> _Axis:
    values = np.array(figure.values, dtype=float) / figure.per
    pad = np.ptp(values) * 0.04 or abs(values[0]) * 0.1 or 1
    low, high = values.min() - pad, values.max() + pad
    step = max(svg.round_step(2.5 * (high - low) / _TICKS), figure.whole)
    ticks = np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step
    decimals = max(0, -math.floor(math.log10(step)))
    places, tick_places = (np.interp(each, (low, high), (start, stop)) for each in (values, ticks))
    return _Axis(places, [(at, f"{tick:,.{decimals}f}") for at, tick in zip(tick_places, ticks, strict=True)])


def _grid(across: _Axis, up: _Axis, left: float, right: float) -> Iterator[str]:
    for x, label in across.ticks:
        yield svg.element("path", d=svg.line_through([(x, TOP), (x, BOTTOM)]), stroke=svg.GRID)
        yield svg.text(label, x, BOTTOM + 16, text_anchor="middle")
    for y, label in up.ticks:
        yield svg.element("path", d=svg.line_through([(left, y), (right, y)]), stroke=svg.GRID)
        yield svg.text(label, left - 6, y + 4, text_anchor="end")


def _ramp_key(study: Study, name: str, figure: Figure, y: float) -> Iterator[str]:
    low, high = (figure_words(study.instance, name, end(figure.values)) for end in (min, max))
    colours, left = look.ramp(), WIDTH // 2
    yield svg.text(f"{figure.title}: {low}", left - 8, y, text_anchor="end")
    for index, colour in enumerate(colours):
        yield svg.element("rect", x=left + 4 * index, y=y - 9, width=5, height=9, fill=colour)
    yield svg.text(high, left + 4 * len(colours) + 9, y)
