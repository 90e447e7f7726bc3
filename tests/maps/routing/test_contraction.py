import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from motsrpp.maps.routing.contraction import contracted, matrix_of


@pytest.mark.parametrize("edges", [0, 250, 400, 600])
def test_distances_between_the_kept_vertices_stay(edges):
    draw = np.random.default_rng(edges)
    tails, heads = np.divmod(draw.choice(200 * 200, edges, replace=False), 200)
    graph = matrix_of(draw.integers(0, 9, edges).astype(float), tails, heads, 200)
    kept = draw.choice(200, 30, replace=False)
    smaller, numbers = contracted(graph, kept)
    assert smaller.shape[0] < 150
    assert np.array_equal(
        dijkstra(smaller, indices=numbers)[:, numbers], dijkstra(graph, indices=kept)[:, kept]
    )
