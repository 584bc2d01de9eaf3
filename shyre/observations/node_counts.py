"""Nodes that say how many hyperedges they are in."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from shyre.errors import ShyreError
from shyre.features import Features, NodeCountFeatures
from shyre.hypergraphs import Graph
from shyre.observations.base import Observation
from shyre.weights import check_node_counts

if TYPE_CHECKING:
    from shyre.observations.composed import Observations


@dataclass
class NodeCounts(Observation):
    """They are counted as the edges' weights are, so they go with ``Counts`` or ``Fractional``.

    The decoder meets a query's node counts with any model for those. This also lets the head learn
    from them.
    """

    def check(self, together: Observations) -> None:
        check_node_counts(together.edges.kind)

    def checked(self, graph: Graph) -> Graph:
        if graph.node_counts is None:
            raise ShyreError("this model was trained with node counts, but the graph has none")
        return graph

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [NodeCountFeatures()]
