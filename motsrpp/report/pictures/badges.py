"""Room for every stop's number. assets/map/badges.js does the same on the page."""

import math
from collections.abc import Callable, Iterator, Sequence

from motsrpp.report.pictures.svg import Point

BADGE = 9.5
_GAP = 2 * BADGE + 1
_MOST_RINGS = 12


def badge_spots(
    places: Sequence[Point], taken: Sequence[Point], is_inside: Callable[[Point], bool]
) -> list[Point]:
    """For each of `places`, the nearest spot that `is_inside` and is clear of `taken` and of the others."""
    spots = list(taken)

    def claims(spot: Point) -> bool:
        is_free = is_inside(spot) and all(math.dist(spot, other) >= _GAP for other in spots)
        if is_free:
            spots.append(spot)
        return is_free

    # Those that can stay do so first, or a moved one would push them off their places.
    staying = [claims(place) for place in places]
    return [
        place if stays else next(filter(claims, _spots_around(*place)), place)
        for place, stays in zip(places, staying, strict=True)
    ]


def _spots_around(x: float, y: float) -> Iterator[Point]:
    for ring in range(2, _MOST_RINGS):
        for step in range(6 * ring):
            angle, reach = math.pi * step / (3 * ring), ring * _GAP / 2 + 1
            yield x + reach * math.sin(angle), y - reach * math.cos(angle)
