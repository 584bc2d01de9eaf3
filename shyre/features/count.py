"""The paper's 8 count features."""

from dataclasses import dataclass, field

import numpy as np

from shyre.features.base import MEAN, MINIMUM, Features, columns, summarise
from shyre.hypergraphs import Projection
from shyre.sampling import Candidates


@dataclass
class CountFeatures(Features):
    """The paper's 8 count features, less those whose numbers are in ``without``:

    1. the size;
    2. the mean degree;
    3. the mean over the nodes of their neighbours' mean degree;
    4. the mean number of maximal cliques on a node;
    5. the mean number of maximal cliques on a pair;
    6. whether every pair lies in two or more maximal cliques (5 and 6 are 0 for a single node);
    7. the mean clustering coefficient;
    8. the mean size of the maximal cliques that hold the candidate.
    """

    OF_CLIQUES = True

    without: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.require(set(self.without) <= set(range(1, 9)), "without", "numbers from 1 to 8")

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        nodes = summarise(projection.table(node_table), candidates.sets)[:, MEAN]
        pairs = summarise(projection.table(_edge_counts), candidates.edges)[:, :, 0]
        values = [candidates.sets.sizes, *nodes.T[:3], pairs[:, MEAN], pairs[:, MINIMUM] > 1]
        values.append(nodes[:, 3])
        if 8 not in self.without:
            values.append(summarise(projection.table(clique_sizes), candidates.holders)[:, MEAN, 0])
        return columns(*values)[:, [i for i in range(8) if i + 1 not in self.without]]


def node_table(projection: Projection) -> np.ndarray:
    """Return a ``(nodes, 4)`` table for the count features.

    Its columns are the node's degree, its neighbours' mean degree, its number of maximal cliques,
    and its clustering coefficient.
    """
    graph = projection.graph
    degrees = graph.degrees
    return columns(
        degrees,
        graph.neighbours.sum(degrees) / degrees.clip(min=1),
        projection.cliques_of_node.sizes,
        graph.incident.sum(graph.common_neighbours) / (degrees * (degrees - 1)).clip(min=1),
    )


def clique_sizes(projection: Projection) -> np.ndarray:
    """Return the size of each maximal clique, as a ``(cliques, 1)`` table."""
    return columns(projection.cliques.sizes)


def _edge_counts(projection: Projection) -> np.ndarray:
    return columns(projection.cliques_on_edge)
