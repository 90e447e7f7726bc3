"""The K-exchange sampling of Ren et al. (2022): random chains of 2-opt moves that share one end.

A chain is tried on a list of the route's segments, so a link costs O(K) whatever the route's length.
"""

from motsrpp.kernels.random_numbers import between
from motsrpp.kernels.routes.move_evaluation import Progress, progress_along
from motsrpp.kernels.routes.moves import segment_of
from motsrpp.kernels.routes.plan import rewrite
from motsrpp.kernels.routes.route import ABSENT
from motsrpp.kernels.runtime.marks import inlined, kernel
from motsrpp.kernels.runtime.structs import Ints, Struct
from motsrpp.kernels.search import Search
from motsrpp.papers.repairman.revenue import least_gain, sole_route


class Candidates(Struct):
    """Each node's `width` nearest others, nearest first."""

    width: int
    nodes: Ints


class Chain(Struct):
    """The route as segments, each from the position `first` to `last`. Seam s lies before segment s."""

    candidates: Candidates
    links: int  # the paper's K
    exploration: float  # failures in a row, for each stop, that end the sampling
    count: int
    first: Ints
    last: Ints
    gap: int  # the seam between the fixed end and the target, which seeks a new neighbour
    target_follows: bool


@kernel
def sample_exchanges(search: Search, chain: Chain) -> None:
    """Make each improving chain that is drawn, until too many fail in a row."""
    failures, most = 0, chain.exploration * sole_route(search).count if chain.links else 0
    while failures < most and not search.halt.requested:
        failures = 0 if _simulate(search, chain) else failures + 1


@kernel
def _simulate(search: Search, chain: Chain) -> bool:
    route, candidates = sole_route(search), chain.candidates
    threshold = route.latency - least_gain(route)
    begin_chain(chain, route.count, between(search.rng, 1, route.count))
    for _ in range(chain.links):
        if chain.target_follows and chain.gap == chain.count:
            break  # the route's end has no neighbours
        row = route.node[target_of(chain)] * candidates.width
        neighbour = route.position[candidates.nodes[row + between(search.rng, 0, candidates.width - 1)]]
        if neighbour == ABSENT or (neighbour == 0 and chain.target_follows):
            continue
        link(chain, neighbour)
        search.evaluations += 1
        if latency_along(search, chain) < threshold:
            adopt_chain(search, chain)
            return True
    return False


@inlined
def begin_chain(chain: Chain, count: int, target: int) -> None:
    """Cut a route of `count` stops before the position `target`."""
    chain.count, chain.first[0], chain.last[0] = 1, 1, count
    chain.gap, chain.target_follows = _cut(chain, target, False), True


@inlined
def target_of(chain: Chain) -> int:
    if chain.target_follows:
        return chain.first[chain.gap]
    return chain.last[chain.gap - 1] if chain.gap else 0


@kernel
def link(chain: Chain, neighbour: int) -> None:
    """Join the target to the position `neighbour` by a 2-opt move, which frees the next target."""
    seam = _cut(chain, neighbour, not chain.target_follows) if neighbour else 0
    low, high = min(seam, chain.gap), max(seam, chain.gap) - 1
    first, last = chain.first, chain.last
    while low <= high:
        first[low], last[low], first[high], last[high] = last[high], first[high], last[low], first[low]
        low, high = low + 1, high - 1
    if (seam < chain.gap) == chain.target_follows:  # the fixed end has turned round with the rest
        chain.gap, chain.target_follows = seam, not chain.target_follows


@kernel
def latency_along(search: Search, chain: Chain) -> float:
    route = sole_route(search)
    progress = Progress(route.node[0], 0.0, 0.0)
    for index in range(chain.count):
        first, last = chain.first[index], chain.last[index]
        segment = segment_of(min(first, last), max(first, last), first > last)
        progress = progress_along(search.problem, route.vehicle, route, progress, segment)
    return progress.arrivals


@kernel
def adopt_chain(search: Search, chain: Chain) -> None:
    route, filled = sole_route(search), 0
    for index in range(chain.count):
        first, last = chain.first[index], chain.last[index]
        step = 1 if first <= last else -1
        for position in range(first, last + step, step):
            filled += 1
            route.draft[filled] = route.node[position]
    route.draft[filled + 1] = route.vehicle.end
    rewrite(search.problem, search.plan, route, route.draft, 0, filled)


@kernel
def _cut(chain: Chain, position: int, behind: bool) -> int:
    """The seam just before or `behind` a position, made if there is none."""
    first, last, index = chain.first, chain.last, 0
    while (position - first[index]) * (position - last[index]) > 0:
        index += 1
    if position == (last[index] if behind else first[index]):
        return index + behind
    for later in range(chain.count, index, -1):
        first[later], last[later] = first[later - 1], last[later - 1]
    step = 1 if first[index] < last[index] else -1
    last[index] = position if behind else position - step
    first[index + 1] = last[index] + step
    chain.count += 1
    chain.gap += chain.gap > index
    return index + 1
