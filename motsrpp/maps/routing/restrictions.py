"""Turn restrictions, as edges that the turn graph lacks.

A restriction through a node takes away a turn. One along a way depends on where the traveller came from,
so its links get copies, which only those who are part of the way through it can be on.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from motsrpp.maps.extract.roads import Restriction
from motsrpp.maps.routing.graph import Links
from motsrpp.maps.routing.network import Ints
from motsrpp.model.travel import Floats

_MOST_VIA_LINKS = 50

Path = tuple[int, ...]  # of links


class TurnGraph(NamedTuple):
    """A state is a link or a copy of one. Edge i turns from `before[i]` into `after[i]`."""

    link_of: Ints
    before: Ints
    after: Ints
    seconds: Floats


def turn_graph(links: Links) -> TurnGraph:
    """The turns between `links` that no restriction forbids."""
    before, after, seconds = links.turns()
    bounds = np.searchsorted(before, np.arange(len(links) + 1))

    def onward(link: int) -> dict[int, float]:
        turns = slice(bounds[link], bounds[link + 1])
        return dict(zip(after[turns].tolist(), seconds[turns].tolist(), strict=True))

    banned = {
        (*path, link)
        for path, named, is_only in _approaches(links)
        for link in onward(path[-1])
        if (link in named) != is_only
    }
    copies = sorted({path[:end] for path in banned for end in range(2, len(path))})
    state_of = {path: len(links) + number for number, path in enumerate(copies)}
    entries = sorted({path[0] for path in banned})
    edges = []
    for path, state in [*(((link,), link) for link in entries), *state_of.items()]:
        for link, time in onward(path[-1]).items():
            endings = [(*path[start:], link) for start in range(len(path))]
            if banned.isdisjoint(endings):
                edges.append((state, next((state_of[end] for end in endings if end in state_of), link), time))
    kept, added = ~np.isin(before, entries), np.array(edges).reshape(-1, 3)
    return TurnGraph(
        np.concatenate([np.arange(len(links)), [path[-1] for path in copies]]).astype(int),
        np.concatenate([before[kept], added[:, 0].astype(int)]),
        np.concatenate([after[kept], added[:, 1].astype(int)]),
        np.concatenate([seconds[kept], added[:, 2]]),
    )


def _approaches(links: Links) -> Iterator[tuple[Path, set[int], bool]]:
    """The links up to each restricted turn, those named after it, and whether only they are allowed."""
    network = links.network
    binding = [
        (rule, value) for rule in network.restrictions if (value := network.profile.restriction(rule.tags))
    ]
    ways = [way for rule, _ in binding for way in (*rule.from_ways, *rule.via_ways, *rule.to_ways)]
    of_way = defaultdict(list)
    for link in np.flatnonzero(np.isin(links.way, ways)).tolist():
        of_way[int(links.way[link])].append(link)
    for rule, value in binding:
        for path in _paths(links, rule, of_way):
            named = {
                link
                for way in rule.to_ways
                for link in of_way[way]
                if links.tail[link] == links.head[path[-1]]
            }
            if links.way[path[-1]] in rule.to_ways:  # the way goes through: it is either straight on, or back
                is_back = value.endswith("u_turn")
                named = {
                    link for link in named if (links.segment[link] == links.segment[path[-1]]) == is_back
                }
            if named:
                yield path, named, value.startswith("only_")


def _paths(links: Links, rule: Restriction, of_way: dict[int, list[int]]) -> Iterator[Path]:
    """From a link of a `from` way to the via node, or along all the via ways."""
    paths: list[Path] = [(link,) for way in rule.from_ways for link in of_way[way]]
    if not rule.via_ways:
        yield from (path for path in paths if links.head[path[0]] in rule.via_nodes)
        return
    via = [link for way in rule.via_ways for link in of_way[way]]
    for _ in range(_MOST_VIA_LINKS):
        paths = [
            (*path, link)
            for path in paths[:_MOST_VIA_LINKS]
            for link in via
            if links.tail[link] == links.head[path[-1]]
            and links.segment[link] not in links.segment[list(path)]
        ]
        yield from (path for path in paths if set(links.way[list(path[1:])].tolist()) == set(rule.via_ways))
