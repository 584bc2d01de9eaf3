"""What the number of hyperedges at each node says about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.errors import ShyreError
from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Projection
from shyre.hypergraphs.plausible import least_node_counts
from shyre.sampling import Candidates


@dataclass
class NodeCountFeatures(Features):
    """Features from the node counts. ``NodeCounts`` adds them to every head.

    Over the candidate's nodes, they summarise the count, how far it exceeds the least that the edge
    weights need, and its ratios to the sum of those weights and to the node's number of maximal
    cliques. Over its edges, they summarise the ratio of the weight to the count of either end.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        nodes, edges = candidates.projection.table(_tables)
        parts = (summarise(nodes, candidates.sets), summarise(edges, candidates.edges))
        return np.column_stack(list(map(flat, parts)))


def _tables(projection: Projection) -> tuple[np.ndarray, np.ndarray]:
    graph = projection.graph
    counts, weights = graph.node_counts, graph.weights
    if counts is None or weights is None:
        raise ShyreError("NodeCountFeatures are for a model that is trained with node_counts=True")
    spare = (counts - least_node_counts(graph)).clip(min=0)
    nodes = columns(
        np.log1p(counts),
        np.log1p(spare),
        spare == 0,
        counts / (1 + graph.incident.sum(weights)),
        counts / projection.cliques_of_node.sizes.clip(min=1),
    )
    return nodes, columns(*(weights / np.sort(counts[graph.edges].T.clip(min=1), axis=0)))
