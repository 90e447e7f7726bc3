"""Writing SVG, for the still pictures."""

import math
from collections.abc import Iterable, Sequence
from html import escape

from motsrpp.formats.text import printable

WIDTH = 720
MARGIN = 16
INK, QUIET, GRID = "#1b2430", "#586373", "#e9edf1"
_LETTER_WIDTH = 7  # a generous mean, at the usual font size
_LEGEND_LINE = 20

# Corners for a radius of 1. No corners is a circle.
Shape = tuple[tuple[float, float], ...]
CIRCLE: Shape = ()
SQUARE: Shape = ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9))
DIAMOND: Shape = ((0, -1.25), (1.25, 0), (0, 1.25), (-1.25, 0))
TRIANGLE: Shape = ((0, -1.25), (1.2, 0.9), (-1.2, 0.9))
WEDGE: Shape = ((0, 1.25), (-1.2, -0.9), (1.2, -0.9))
Point = tuple[float, float]


def px(value: float) -> str:
    """A coordinate, to a tenth of a pixel."""
    return f"{round(value, 1):g}"


def element(tag: str, inside: str = "", /, **attributes: str | float) -> str:
    """An element around the markup `inside`. Underscores in the attributes' names become hyphens."""
    written = "".join(
        f' {name.replace("_", "-")}="{escape(value) if isinstance(value, str) else px(value)}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>"


def text(words: str, x: float, y: float, **attributes: str | float) -> str:
    """Any `words`, as text."""
    return element("text", _escaped(words), x=x, y=y, **attributes)


def line_through(points: Iterable[Point]) -> str:
    """Path data."""
    return "M" + "L".join(f"{px(x)} {px(y)}" for x, y in points)


def markers(points: Iterable[Point], shape: Shape, radius: float, **style: str | float) -> str:
    """One path with a marker at each of `points`; nothing when there are none."""
    arcs = "".join(f"a{px(radius)} {px(radius)} 0 1 1 {px(side * radius)} 0" for side in (2, -2))
    outlines = "".join(
        line_through((x + dx * radius, y + dy * radius) for dx, dy in shape) + "Z"
        if shape
        else line_through([(x - radius, y)]) + arcs
        for x, y in points
    )
    return outlines and element("path", d=outlines, **style)


def round_step(most: float) -> float:
    """The greatest of 1, 2, 5, 10, 20 ... (or 0.5, 0.2 ...) that is at most `most`.

    >>> round_step(37), round_step(0.9)
    (20.0, 0.5)
    """
    power = 10.0 ** math.floor(math.log10(most))
    return power * next((factor for factor in (5, 2) if factor * power <= most), 1)


def legend(entries: Sequence[tuple[str, Shape, dict[str, str]]], top: float) -> tuple[list[str], float]:
    """Entries of a name, a shape and its style, wrapped into lines below `top`; and where they end."""
    parts, x, y = [], MARGIN, top + _LEGEND_LINE
    for name, shape, style in entries:
        label = shortened(name, 40)
        # Letters from U+2E80 on are mostly East Asian, and twice as wide.
        width = 34 + _LETTER_WIDTH * sum(1 + (char >= "\u2e80") for char in label)
        if x > MARGIN and x + width > WIDTH:
            x, y = MARGIN, y + _LEGEND_LINE
        parts += [markers([(x + 5, y - 4)], shape, 5, **style), text(label, x + 16, y)]
        x += width
    return parts, y


def shortened(words: str, most: int) -> str:
    """`words`, printable and in at most `most` characters."""
    shown = printable(words)
    return shown if len(shown) <= most else shown[: most - 1] + "…"


def document(title: str, subtitle: str, parts: Iterable[str], bottom: float) -> str:
    """A picture on white: two lines of heading, and `parts`, which reach down to `bottom`."""
    height = math.ceil(bottom + MARGIN)
    heading = [
        element("title", _escaped(f"{title}: {subtitle}")),
        element("rect", width=WIDTH, height=height, fill="#fff"),
        text(shortened(title, 70), MARGIN, 28, font_size=16, font_weight="bold", fill=INK),
        text(shortened(subtitle, 115), MARGIN, 46),
    ]
    inside = "\n".join(["", *heading, *filter(None, parts), ""])
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="12" fill="{QUIET}">{inside}</svg>\n'
    )


def _escaped(words: str) -> str:
    # XML also forbids these two non-characters.
    return escape(printable(words).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd"))
