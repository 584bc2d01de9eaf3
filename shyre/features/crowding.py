"""One feature of the whole graph."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features
from shyre.sampling import Candidates


@dataclass
class CrowdingFeature(Features):
    """The mean number of maximal cliques on a node.

    Training views are sparser or denser than the training graph, and this tells a head which of
    them a query is like.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        crowding = len(projection.cliques.members) / max(projection.graph.n_nodes, 1)
        return np.full((len(candidates), 1), crowding, np.float32)
