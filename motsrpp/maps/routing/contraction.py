"""Making a graph smaller without changing the distances between some of its vertices."""

import numpy as np
from scipy.sparse import csr_array

from motsrpp.maps.routing.graph import matching
from motsrpp.maps.routing.network import Ints
from motsrpp.model.travel import Floats

_MOST_ADDED_EDGES = 8  # by taking out one vertex
_LEAST_SHARE = 0.04  # of the vertices, for another round to pay


def matrix_of(weights: Floats, tails: Ints, heads: Ints, size: int) -> csr_array:
    """A graph as SciPy takes it. No two edges may join the same pair."""
    return csr_array((weights, (tails.astype(np.int32), heads.astype(np.int32))), shape=(size, size))


def contracted(graph: csr_array, kept: Ints) -> tuple[csr_array, Ints]:
    """`graph` without the vertices that few edges can bypass, and the new numbers of those `kept`.

    Driveways, car parks and bends vanish, which are most of a town's graph.
    """
    edges, size = graph.tocoo(), graph.shape[0]
    weights, tails, heads = edges.data, edges.row.astype(int), edges.col.astype(int)
    draw = np.random.default_rng(0)
    while True:
        ins, outs = np.bincount(heads, minlength=size), np.bincount(tails, minlength=size)
        added = ins * outs - ins - outs
        goes = added <= _MOST_ADDED_EDGES
        goes[kept] = False
        # Of two neighbours only the cheaper goes in one round.
        rank, both = added + draw.random(size), goes[tails] & goes[heads]
        goes[np.where(rank[tails] > rank[heads], tails, heads)[both]] = False
        if goes.sum() < _LEAST_SHARE * size:
            return matrix_of(weights, tails, heads, size), kept
        into, out, stays = (
            np.flatnonzero(goes[heads]),
            np.flatnonzero(goes[tails]),
            ~goes[tails] & ~goes[heads],
        )
        firsts, seconds = matching(heads[into], tails[out])
        into, out, number = into[firsts], out[seconds], np.cumsum(~goes) - 1
        size, kept = size - int(goes.sum()), number[kept]
        weights, tails, heads = _shortest_of_each_pair(
            np.concatenate([weights[stays], weights[into] + weights[out]]),
            number[np.concatenate([tails[stays], tails[into]])],
            number[np.concatenate([heads[stays], heads[out]])],
        )


def _shortest_of_each_pair(weights: Floats, tails: Ints, heads: Ints) -> tuple[Floats, Ints, Ints]:
    """Loops are dropped too."""
    pairs = tails << 32 | heads
    order = np.flatnonzero(tails != heads)
    order = order[np.argsort(pairs[order], kind="stable")]
    starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    return np.minimum.reduceat(weights[order], starts), tails[order[starts]], heads[order[starts]]
