"""Hyperedges that every hypergraph with a given projection must have."""

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import Sets
from shyre.weights import NODES


def certain_hyperedges(graph: Graph) -> Sets:
    """Return the isolated nodes and the pairs that the graph proves to be hyperedges.

    A larger hyperedge on the edge ``uv`` contains some common neighbour ``z``, and at most
    ``min(w(u, z), w(v, z))`` hyperedges do so for each ``z``. If ``w(u, v)`` exceeds the sum of
    those bounds, the pair itself is a hyperedge (Lee, Lee and Shin 2025). In an unweighted graph,
    these are the edges with no common neighbour. An isolated node whose node count is 0 is no
    hyperedge. For a directed graph the result is empty.
    """
    if graph.ends:
        return Sets.of([])
    weights = 1 if graph.multiplicities is None else graph.multiplicities
    pairs = graph.edges[weights > graph.shared_weight]
    counted = graph.totals.get(NODES, 1) > 0
    isolated = np.flatnonzero((graph.degrees == 0) & counted)[:, None]
    return Sets.concatenate([Sets.from_rows(isolated), Sets.from_rows(pairs)])
