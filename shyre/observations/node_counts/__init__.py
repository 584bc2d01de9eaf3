"""Nodes that say how many hyperedges they are in."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.contracts import Evidence
from shyre.contracts.together import Together
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations.node_counts.features import NodeCountFeatures
from shyre.weights import check_node_counts


@dataclass
class NodeCounts(Evidence):
    """The number of hyperedges that each node is in.

    Hyperedges are counted as for the edges' weights, so this needs ``Counts`` or ``Fractional``.
    The decoder meets a query's node counts with any model for those weights. This observation also
    lets the head learn from them.
    """

    OF_CLIQUES = True

    @property
    def tag(self) -> str:
        return "node-counts"

    def check(self, together: Together) -> None:
        check_node_counts(together.kind)

    def recorded(self, graph: Graph, groups: Hypergraph, kind: str | None) -> Graph:
        return replace(graph, node_counts=groups.memberships(kind))

    def checked(self, graph: Graph) -> Graph:
        if graph.node_counts is None:
            raise ShyreError("this model was trained with node counts, but the graph has none")
        return graph

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [NodeCountFeatures()]
