"""What the edges' multiplicities say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, by_rows, columns, flat, summarise
from shyre.hypergraphs import Projection
from shyre.sampling import Candidates


@dataclass
class WeightFeatures(Features):
    """Features from the counts on a candidate's edges. ``Counts`` adds them to every head.

    They are summaries of :func:`node_weights` over its nodes and of :func:`edge_weights` over its
    edges, and whether the graph proves it to be a hyperedge.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        nodes = flat(summarise(projection.table(node_weights), candidates.sets))
        edges = flat(summarise(projection.table(edge_weights), candidates.edges))
        return np.column_stack([nodes, edges, candidates.certain])


def node_weights(projection: Projection) -> np.ndarray:
    """Return ``(nodes, 2)``: ``log(1 + x)`` of the mean and largest weight of each node's edges."""
    graph = projection.graph
    assert graph.weights is not None
    return np.log1p(summarise(columns(graph.weights), graph.incident)[:, ::3, 0])


def edge_weights(projection: Projection) -> np.ndarray:
    """Return ``(edges, 8)``, features of each edge's weight.

    They are its logarithm; whether it is 1, and whether 2; how it compares with the weight that
    common neighbours could explain, and with their number; the logarithm of that weight per common
    neighbour; and its ratio to the heaviest edge at either end.
    """
    graph = projection.graph
    heaviest = np.expm1(projection.table(node_weights)[:, 1])

    def part(rows: slice) -> np.ndarray:
        assert graph.weights is not None
        weights, shared = graph.weights[rows], graph.shared_weight[rows]
        common, ends = graph.common_neighbours[rows], heaviest[graph.edges[rows]].T
        return columns(
            np.log(weights),
            weights == 1,
            weights == 2,
            weights / (weights + shared),
            np.log1p(shared / common.clip(min=1)),
            weights / (weights + common),
            weights / np.minimum(*ends),
            weights / np.maximum(*ends),
        )

    return by_rows(graph.n_edges, part)
