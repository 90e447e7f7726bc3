"""The quickest ways between some places, on the part of a map that lies round them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from motsrpp.errors import InputError
from motsrpp.maps.extract.geometry import Box
from motsrpp.maps.extract.roads import LAYERS, PATHS, THROUGH, RoadStore, Tile, road_store
from motsrpp.maps.extract.source import Extract
from motsrpp.maps.road_matrix import DECIMALS, RoadTable
from motsrpp.maps.routing.contraction import contracted, matrix_of
from motsrpp.maps.routing.graph import Links, matching
from motsrpp.maps.routing.network import Ints, Network, Snaps
from motsrpp.maps.routing.profiles import Profile
from motsrpp.maps.routing.restrictions import turn_graph
from motsrpp.model.travel import Floats

MAX_POINTS = 5_000_000  # of the roads that are held in memory
MAX_SPAN = 1_500_000  # metres, across the places
NEAR, MARGIN, WIDE_MARGIN = 4_000, 15_000, 60_000  # metres
_LARGE_PART = 1_000  # links; as in OSRM, a smaller part of the roads that is cut off from the rest is a patch
_OFF_A_PATCH = 250  # metres
_FEW_PLACES = 20  # for which contracting the graph takes longer than it saves
_CELLS_AT_ONCE = 4_000_000
# One number holds three sums, so that one search finds the quickest way and its length. From its low bits
# up: decimetres, tenths of a second, and entries into private roads. A float keeps them all exactly.
_TIME, _TRESPASS = 2.0**25, 2.0**49


class Router:
    """`snaps` are the metres from each place to its road: infinite if the map has none near any of them."""

    def __init__(self, extract: Extract, profile: Profile, places: Sequence[Sequence[float]]) -> None:
        distinct, self._place_of = np.unique(np.array(places, dtype=np.float64), axis=0, return_inverse=True)
        self._graph: csr_array | None = None
        self.snaps = np.full(len(places), np.inf)
        with road_store(extract) as store:
            for tiles in _areas(store, profile, distinct):
                if self._prepare(Network.load(store, tiles, profile), distinct):
                    break

    def table(self) -> RoadTable:
        """Between every two places."""
        size = self._place_of.max() + 1
        sums = np.full((size, size), np.inf)
        if self._graph is not None:
            graph, ends = self._graph, np.stack([self._sources, self._sinks])
            if size > _FEW_PLACES:
                graph, ends = contracted(graph, ends)
            at_once = max(1, _CELLS_AT_ONCE // graph.shape[0])
            for first in range(0, size, at_once):
                rows = slice(first, first + at_once)
                sums[rows] = dijkstra(graph, indices=ends[0, rows])[:, ends[1]]
            sums[self._stops[:, None] == self._stops] = 0
        sums[np.isinf(sums)] = np.nan
        tenths, decimetres = np.divmod(sums[np.ix_(self._place_of, self._place_of)] % _TRESPASS, _TIME)
        return RoadTable(
            np.round(decimetres / 10_000, DECIMALS), np.round(tenths / 600, DECIMALS), self.snaps
        )

    def lines(self, legs: Iterable[tuple[int, int]]) -> Iterator[tuple[tuple[int, int], Floats]]:
        """Each of the `legs`, which are pairs of places by index, that has a road, with its points."""
        from_place = defaultdict(list)
        for leg in legs if self._graph is not None else ():
            from_place[self._place_of[leg[0]]].append(leg)
        for origin, own in from_place.items():
            targets = self._place_of[[target for _, target in own]]
            previous = self._tree(origin, targets[self._stops[targets] != self._stops[origin]])
            for leg, target in zip(own, targets, strict=True):
                if self._stops[origin] == self._stops[target]:
                    points = self._links.network.points
                    yield leg, points["at"][[np.argmax(points["node"] == self._stops[origin])] * 2]
                elif previous[self._sinks[target]] >= 0:
                    yield leg, self._line_to(self._sinks[target], previous)

    def _tree(self, origin: int, targets: Ints) -> Ints:
        """The state before each one, on the quickest ways. Most legs are short, so the search starts so."""
        for limit in (*(_TIME * 600 * minutes for minutes in (5, 20)), np.inf):
            sums, previous = dijkstra(
                self._graph, indices=self._sources[origin], return_predecessors=True, limit=limit
            )
            if np.isfinite(sums[self._sinks[targets]]).all():
                break
        return np.asarray(previous)

    def _line_to(self, sink: int, previous: Ints) -> Floats:
        parts, state = [], previous[sink]
        while state < len(self._link_of):
            parts.append(self._links.line(self._link_of[state]))
            state = previous[state]
        return np.concatenate([parts[-1][:1], *(part[1:] for part in reversed(parts))])

    def _prepare(self, network: Network, places: Floats) -> bool:
        """Make the graph to search, and say whether it joins all the places."""
        if not (network.joined & (network.along("takes_stops") > 0)).any():
            return False
        snaps, parts = _snapped(network, places)
        network, self._stops = network.with_stops(snaps)
        self.snaps = snaps.metres[self._place_of]
        self._links = links = Links(network, self._stops)
        self._link_of, before, after, seconds = turn_graph(links)
        costs = _TIME * np.round(10 * links.seconds) + np.maximum(np.round(10 * links.metres), 1)
        left, entered = self._link_of[before], self._link_of[after]
        is_trespass = links.is_private[entered] & ~links.is_private[left]
        weights = costs[left] + _TIME * np.round(10 * seconds) + _TRESPASS * is_trespass
        # Each place has a source, which leads into the links that leave it, and a sink.
        self._sources, self._sinks = len(self._link_of) + np.arange(2 * len(places)).reshape(2, -1)
        origins, leaving = matching(self._stops, links.tail)
        targets, arriving = matching(self._stops, links.head[self._link_of])
        self._graph = matrix_of(
            np.concatenate([weights, _TRESPASS * links.is_private[leaving], costs[self._link_of[arriving]]]),
            np.concatenate([before, self._sources[origins], arriving]),
            np.concatenate([after, leaving, self._sinks[targets]]),
            self._sinks[-1] + 1,
        )
        return len(set(parts[snaps.metres < NEAR].tolist())) <= 1 and snaps.metres.max() < NEAR


def _areas(store: RoadStore, profile: Profile, places: Floats) -> Iterator[list[Tile]]:
    """The tiles to try: first few, then more in case the way between two places lies outside those."""
    near: dict[Tile, int] = {}
    covered, layers = [], LAYERS[:PATHS] if profile.is_motor else LAYERS
    for place in np.unique(places.round(2), axis=0):
        if tiles := store.tiles(Box(*place, *place).widened(NEAR), layers):
            near |= tiles
            covered.append(place)
    if not covered:
        return
    box = Box.around(covered)
    if box.diagonal > MAX_SPAN:
        raise InputError(
            f"the places are {box.diagonal / 1000:,.0f} km apart, over the limit of {MAX_SPAN // 1000:,} km "
            "for --osm; split the jobs by region"
        )
    if profile.is_motor:
        first = near | store.tiles(box.widened(max(MARGIN, box.diagonal / 3)), [THROUGH])
    else:
        first = near | store.tiles(box.widened(max(NEAR, box.diagonal / 5)), LAYERS)
    if (size := sum(first.values())) > MAX_POINTS:
        raise InputError(
            f"the roads round the places have {size:,} points in {store.name}, over the limit of "
            f"{MAX_POINTS:,}; split the jobs by region, or use --osrm"
        )
    yield list(first)
    second = (
        first | store.tiles(box.widened(MARGIN), layers) | store.tiles(box.widened(WIDE_MARGIN), [THROUGH])
    )
    if len(second) > len(first) and sum(second.values()) <= MAX_POINTS:
        yield list(second)


def _snapped(network: Network, places: Floats) -> tuple[Snaps, Ints]:
    """Each place at its nearest road, unless that is a patch; and the part that it is then on."""
    part_of, sizes = _parts(network)
    allowed = network.joined & (network.along("takes_stops") > 0)
    snaps = network.snapped(places, allowed)
    parts = part_of[snaps.segments]
    if len(set(parts.tolist())) == 1 and sizes[parts[0]] > 2:
        return snaps, parts
    if (is_large := allowed & (sizes[part_of] >= _LARGE_PART)).any():
        on_large = network.snapped(places, is_large)
        if np.median(on_large.metres - snaps.metres) <= _OFF_A_PATCH:
            return on_large, part_of[on_large.segments]
    # The places lie on a small island, or the map is small. The part that holds most of them is the main one.
    main = max(set(parts.tolist()), key=lambda part: (np.sum(parts == part), sizes[part]))
    on_main = network.snapped(places, allowed & (part_of == main))
    snaps = snaps.where(on_main.metres - snaps.metres <= _OFF_A_PATCH, on_main)
    return snaps, part_of[snaps.segments]


def _parts(network: Network) -> tuple[Ints, Ints]:
    """The strongly connected part that each segment is in, and the number of links in each part."""
    links = Links(network, np.zeros(0, dtype=int))
    link_of, before, after, _ = turn_graph(links)
    labels = connected_components(
        matrix_of(np.ones(len(before)), before, after, len(link_of)), connection="strong"
    )[1]
    sizes = np.bincount(labels)
    # Of a stretch's two directions and their copies, the one in the largest part counts.
    order = np.lexsort((sizes[labels], links.segment[link_of]))
    latest = np.searchsorted(links.segment[link_of][order], np.arange(len(network.joined)), "right") - 1
    return labels[order][latest], sizes
