"""Edges that say how many hyperedges they lie in."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.contracts import Evidence
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.observations.counts.checks import check_fit, positive_weights
from shyre.observations.counts.features import WeightFeatures
from shyre.weights import MULTIPLICITY, REPEATS


@dataclass
class Counts(Evidence):
    """An edge's weight is the number of distinct hyperedges that hold both its ends.

    Attributes:
        repeats: count every occurrence of a hyperedge. Results then have counts too.
    """

    repeats: bool = False

    @property
    def kind(self) -> str:
        return REPEATS if self.repeats else MULTIPLICITY

    def checked(self, graph: Graph) -> Graph:
        weights = positive_weights(graph, "multiplicities", whole=True)
        return replace(graph, weights=weights, kind=None)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [WeightFeatures()]

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        return check_fit(graph, found, self.kind)
