"""The turn graph: its vertices are directed links between junctions, and its edges the turns allowed."""

from __future__ import annotations

import numpy as np

from motsrpp.maps.routing.network import Flags, Ints, Network
from motsrpp.model.travel import Floats

_LEAST_TURN, _TURN_SPREAD = 90, 14  # degrees: where a turn costs half its seconds, and how gradually
_ACROSS_TRAFFIC = 1.0  # seconds: the mean of a turn that waits for oncoming traffic and one that does not


class Links:
    """A link is a stretch of one way, in one direction, between two junctions, obstacles or stops.

    It runs from the network's point `first` to its point `last`, and so from the node `tail` to `head`.
    """

    def __init__(self, network: Network, stops: Ints) -> None:
        self.network = network
        nodes = network.points["node"]
        begins, ends = _stretches(network, stops)
        speeds = np.concatenate([_speeds(network, side)[begins] for side in ("forward", "backward")])
        is_open = speeds > 0
        travelled = np.concatenate([[0], network.metres.cumsum()])
        self.first: Ints = np.concatenate([begins, ends])[is_open]
        self.last: Ints = np.concatenate([ends, begins])[is_open]
        self.tail, self.head = nodes[self.first], nodes[self.last]
        self.segment = np.minimum(self.first, self.last)  # shared only with the link that goes back
        self.way = network.points["way"][self.first]
        self.metres = np.abs(travelled[self.last] - travelled[self.first])
        self.seconds = 3.6 * self.metres / speeds[is_open]
        self.is_private = network.along("is_private")[self.segment] > 0
        self.is_two_way = np.tile(is_open.reshape(2, -1).all(axis=0), 2)[is_open]

    def __len__(self) -> int:
        return len(self.first)

    def line(self, link: int) -> Floats:
        """The points of a link, in its direction."""
        first, last = self.first[link], self.last[link]
        at = self.network.points["at"]
        return at[first : last + 1] if first < last else at[last : first + 1][::-1]

    def turns(self) -> tuple[Ints, Ints, Floats]:
        """Each pair of links that may follow each other, but for restrictions, and the seconds it takes."""
        profile = self.network.profile
        before, after = matching(self.head, self.tail)
        is_back = self.segment[before] == self.segment[after]
        delays = self._delays()[before]
        is_blocked = np.isinf(delays)
        # One turns round only at a barrier, or where no other two-way public road leads on.
        leads_on = ~is_back & ~is_blocked & self.is_two_way[after]
        may_turn = np.bincount(before[leads_on], minlength=len(self)) == 0
        allowed = np.where(is_back, may_turn[before], ~is_blocked)
        arriving, leaving = self._bearings()
        angles = np.abs((leaving[after] - arriving[before] + 180) % 360 - 180)
        seconds = profile.turn / (1 + np.exp((_LEAST_TURN - angles) / _TURN_SPREAD))
        seconds += _ACROSS_TRAFFIC * profile.is_motor * (angles > _LEAST_TURN / 2)
        seconds *= self._is_junction()[before] | is_back
        seconds += np.where(is_back, profile.u_turn, delays)
        return before[allowed], after[allowed], seconds[allowed]

    def _delays(self) -> Floats:
        delays, found = self.network.delays, np.zeros(len(self))
        held = np.isin(self.head, list(delays))
        found[held] = [delays[node] for node in self.head[held].tolist()]
        return found

    def _is_junction(self) -> Flags:
        """Whether more than two stretches meet at each link's head."""
        one_each = (self.first < self.last) | ~self.is_two_way
        ends = np.sort(np.concatenate([self.head[one_each], self.tail[one_each]]))
        return np.searchsorted(ends, self.head, "right") - np.searchsorted(ends, self.head) > 2

    def _bearings(self) -> tuple[Floats, Floats]:
        """In degrees, at the end of each link and at its start."""
        at, step = self.network.points["at"], np.sign(self.last - self.first)

        def bearing(here: Floats, there: Floats) -> Floats:
            up, across = (there - here).T
            return np.degrees(np.arctan2(across * np.cos(np.radians(here[:, 0])), up))

        return bearing(at[self.last - step], at[self.last]), bearing(at[self.first], at[self.first + step])


def matching(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Every pair of indexes at which the two arrays hold the same value, in the order of the left.

    >>> [side.tolist() for side in matching(np.array([7, 8, 9]), np.array([9, 7, 7]))]
    [[0, 0, 2], [1, 2, 0]]
    """
    order = np.argsort(right, kind="stable")
    low, high = (np.searchsorted(right[order], left, side) for side in ("left", "right"))
    counts = high - low
    lefts = np.repeat(np.arange(len(left)), counts)
    return lefts, order[np.arange(len(lefts)) + (low - counts.cumsum() + counts)[lefts]]


def _stretches(network: Network, stops: Ints) -> tuple[Ints, Ints]:
    """The first and last point of each run of segments that nothing joins or interrupts."""
    nodes, joined = network.points["node"], network.joined
    _, which, uses = np.unique(nodes, return_inverse=True, return_counts=True)
    is_cut = (uses[which] > 1) | np.isin(nodes, [*network.delays, *stops.tolist()])
    leaves, arrives = np.append(joined, False), np.insert(joined, 0, False)
    return np.flatnonzero(leaves & (is_cut | ~arrives)), np.flatnonzero(arrives & (is_cut | ~leaves))


def _speeds(network: Network, side: str) -> Floats:
    """Of each segment. A ferry's follows from its timetable, if it has one."""
    speeds, crossings = network.along(side), network.along("crossing")
    timed = np.flatnonzero((crossings > 0) & (speeds > 0))
    ferries = np.unique(network.points["way"][timed], return_inverse=True)[1]
    speeds[timed] = 3.6 * np.bincount(ferries, network.metres[timed])[ferries] / crossings[timed]
    return speeds
