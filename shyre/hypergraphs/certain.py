"""Hyperedges that every hypergraph with a given projection must have."""

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets
from shyre.weights import NODES


def certain_hyperedges(graph: Graph) -> Sets:
    """Isolated nodes, and the pairs whose weight their common neighbours cannot explain.

    A larger hyperedge on ``uv`` holds some common neighbour ``z``, and at most
    ``min(w(u, z), w(v, z))`` do so for each. If ``w(u, v)`` exceeds the sum of those, the pair
    itself is a hyperedge (Lee, Lee and Shin 2025). In a plain graph, that leaves the edges with no
    common neighbour. An isolated node with the count 0 is no hyperedge. Of arrows, nothing is
    claimed.
    """
    if graph.ends:
        return Sets.of([])
    weights = 1 if graph.multiplicities is None else graph.multiplicities
    pairs = graph.edges[weights > graph.shared_weight]
    counted = graph.totals.get(NODES, 1) > 0
    isolated = np.flatnonzero((graph.degrees == 0) & counted)[:, None]
    return Sets.concatenate([Sets.from_rows(isolated), Sets.from_rows(pairs)])
