"""What the edges' multiplicities say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, by_rows, columns, flat, summarise
from shyre.hypergraphs import Projection
from shyre.sampling import Candidates


@dataclass
class WeightFeatures(Features):
    """Summaries of :func:`node_weights` and :func:`edge_weights`, and whether it is certain.

    Every head gets these when it is trained with multiplicities.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        nodes = flat(summarise(projection.table(node_weights), candidates.sets))
        edges = flat(summarise(projection.table(edge_weights), candidates.edges))
        return np.column_stack([nodes, edges, candidates.certain])


def node_weights(projection: Projection) -> np.ndarray:
    """For each node, the logarithms of its edges' mean and largest weight."""
    graph = projection.graph
    assert graph.weights is not None
    return np.log1p(summarise(columns(graph.weights), graph.incident)[:, ::3, 0])


def edge_weights(projection: Projection) -> np.ndarray:
    """For each edge: its weight, whether that is 1 or 2, and its ratio to the weight that common
    neighbours could explain, to their number, and to either end's heaviest edge."""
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
