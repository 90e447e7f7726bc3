"""Placing an address whose house the map does not have, by the street and its other houses."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from motsrpp.maps.addresses.index import Spot
from motsrpp.maps.addresses.spelling import value_of
from motsrpp.maps.extract.geometry import Box, metres_between, scales_at

_GAP = 400  # metres; spots in cells of this size that touch are one street
_LONGEST_INTERPOLATION = 300  # metres between the two neighbours


def stretches(spots: Sequence[Spot]) -> list[list[Spot]]:
    """`spots` in groups that lie apart, as the streets of one name in two villages do."""
    cells = defaultdict(list)
    up, across = scales_at(spots[0].lat if spots else 0)
    for spot in spots:
        cells[math.floor(spot.lat * up / _GAP), math.floor(spot.lon * across / _GAP)].append(spot)
    groups = []
    while cells:
        waiting, group = [next(iter(cells))], []
        while waiting:
            row, column = waiting.pop()
            if found := cells.pop((row, column), None):
                group += found
                waiting += [(row + down, column + right) for down in (-1, 0, 1) for right in (-1, 0, 1)]
        groups.append(group)
    return groups


def extent(spots: Sequence[Spot]) -> float:
    """The metres across them."""
    return Box.around([spot.at for spot in spots]).diagonal


def central(spots: Sequence[Spot]) -> Spot:
    """The one nearest to their middle."""
    middle = np.mean([spot.at for spot in spots], axis=0).tolist()
    return min(spots, key=lambda spot: metres_between(spot.at, middle))


def interpolated(spots: Sequence[Spot], value: int) -> Spot | None:
    """At 12a for 12; else between the next lower and higher numbers on the same side, if they are close."""
    same_side = [(own, spot) for own, spot in _numbered(spots) if (own - value) % 2 == 0]
    low = max((own for own, _ in same_side if own <= value), default=None)
    high = min((own for own, _ in same_side if own >= value), default=None)
    if low is None or high is None:
        return None
    lower, higher = ([spot for own, spot in same_side if own == end] for end in (low, high))
    if extent(lower + higher) > _LONGEST_INTERPOLATION:
        return None
    here, there, share = central(lower), central(higher), (value - low) / max(high - low, 1)
    return here._replace(
        lat=here.lat + share * (there.lat - here.lat), lon=here.lon + share * (there.lon - here.lon)
    )


def on_street(spots: Sequence[Spot], value: int | None) -> Spot:
    """At the house with the nearest number, or else halfway along."""
    numbered = _numbered(spots)
    if value is None or not numbered:
        return central([spot for spot in spots if not spot.number] or spots)._replace(number="")
    return min(numbered, key=lambda pair: abs(pair[0] - value))[1]._replace(number="")


def _numbered(spots: Sequence[Spot]) -> list[tuple[int, Spot]]:
    return [(value, spot) for spot in spots if spot.number and (value := value_of(spot.number)) is not None]
