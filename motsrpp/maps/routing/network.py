"""The roads of an area as one profile may use them, and the snapping of places to them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from motsrpp.maps.extract.geometry import Box, scales_at
from motsrpp.maps.extract.roads import Points, Restriction, RoadStore, Tile, is_joined
from motsrpp.maps.routing.profiles import Passage, Profile
from motsrpp.model.travel import Floats, great_circle

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
_AT_A_NODE = 0.5  # metres
_FIRST_STOP = 2**62  # above the id of any node of the map


class Snaps(NamedTuple):
    """For each place, the nearest point of a road: its segment, how far along that, and the metres to it."""

    segments: Ints
    fractions: Floats
    metres: Floats

    def where(self, chosen: Flags, other: Snaps) -> Snaps:
        """These, but `other`'s for the places `chosen`."""
        return Snaps._make(np.where(chosen, theirs, mine) for mine, theirs in zip(self, other, strict=True))


@dataclass(frozen=True, eq=False)
class Network:
    """Segment i leads from point i to point i + 1, where they are `joined`."""

    profile: Profile
    points: Points  # whose `kind` is a row of `passages`
    passages: Floats  # the fields of a Passage
    delays: dict[int, float]  # the seconds lost at a node
    restrictions: list[Restriction]

    @classmethod
    def load(cls, store: RoadStore, tiles: list[Tile], profile: Profile) -> Network:
        """The ways in `tiles` that `profile` may use."""
        points = store.points(tiles)
        kinds, points["kind"] = np.unique(points["kind"], return_inverse=True)
        passages = np.array([*map(profile.passage, store.tags(kinds.tolist())), Passage()], dtype=np.float64)
        points = points[passages[points["kind"], :2].any(axis=1)]
        obstacles = store.obstacles(Box.around(points["at"])) if len(points) else {}
        met = list(set(obstacles.values()))
        delay_of = dict(zip(met, map(profile.delay, store.tags(met)), strict=True))
        delays = {node: delay_of[kind] for node, kind in obstacles.items() if delay_of[kind]}
        return cls(profile, points, passages, delays, store.restrictions(np.unique(points["way"]).tolist()))

    @cached_property
    def joined(self) -> Flags:
        """Whether each point but the last begins a segment."""
        return is_joined(self.points)

    @cached_property
    def metres(self) -> Floats:
        """The length of each segment."""
        return 1000 * great_circle(self.points["at"][:-1], self.points["at"][1:]) * self.joined

    def along(self, field: str) -> Floats:
        """A field of the Passage of each segment."""
        return self.passages[self.points["kind"][:-1], Passage._fields.index(field)]

    def snapped(self, places: Floats, allowed: Flags) -> Snaps:
        """Each place at the nearest of the segments `allowed`, of which there is at least one."""
        scales = scales_at(float(np.median(places[:, 0])))
        candidates = np.flatnonzero(allowed)
        ends = self.points["at"][candidates[:, None] + (0, 1)]
        nearest = _nearest(ends * scales, places * scales)
        start, step = ends[nearest, 0], ends[nearest, 1] - ends[nearest, 0]
        squared = np.maximum(((step * scales) ** 2).sum(axis=1), 1e-12)
        fractions = np.clip(((places - start) * step * np.square(scales)).sum(axis=1) / squared, 0, 1)
        metres = 1000 * great_circle(places, start + step * fractions[:, None])
        return Snaps(candidates[nearest], fractions, metres)

    def with_stops(self, snaps: Snaps) -> tuple[Network, Ints]:
        """This network with a node at each snapped place, and those nodes."""
        margins = np.minimum(_AT_A_NODE / np.maximum(self.metres[snaps.segments], 1e-9), 0.5)
        nodes = self.points["node"][snaps.segments + (snaps.fractions > 0.5)]
        fractions = np.clip(snaps.fractions, margins, 1 - margins)
        # A place at a barrier stays on its own side, and must not open it.
        is_new = (fractions == snaps.fractions) | np.isin(nodes, list(self.delays))
        positions, which = np.unique((snaps.segments + fractions)[is_new], return_inverse=True)
        nodes[is_new] = _FIRST_STOP + which
        segments = positions.astype(int)
        added = self.points[segments]
        added["node"] = _FIRST_STOP + np.arange(len(added))
        added["at"] += (self.points["at"][segments + 1] - added["at"]) * (positions - segments)[:, None]
        return replace(self, points=np.insert(self.points, segments + 1, added)), nodes


def _nearest(ends: Floats, places: Floats) -> Ints:
    """The index of the segment nearest to each place, on a plane."""

    # The nearest middle bounds the distance; few segments are near enough to be made into geometry.
    middles, halves = ends.mean(axis=1), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2
    reach = KDTree(middles, balanced_tree=False).query(places)[0]
    is_close = np.zeros(len(ends), dtype=bool)
    bands = np.ceil(np.log2(reach + 1))  # one far place must not widen the search round all
    for band in np.unique(bands):
        is_close |= KDTree(places[bands == band]).query(middles)[0] <= 2**band + halves
    close = np.flatnonzero(is_close)
    return close[shapely.STRtree(shapely.linestrings(ends[close])).nearest(shapely.points(places))]
