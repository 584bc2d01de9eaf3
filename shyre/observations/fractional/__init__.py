"""Edges with fractional counts, as in Newman's co-authorship networks."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.contracts import Evidence
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.fractions import rounded
from shyre.observations.counts.checks import check_fit, positive_weights
from shyre.observations.fractional.features import FractionFeatures
from shyre.observations.fractional.sampler import FractionalSampler
from shyre.sampling import Sampler
from shyre.weights import FRACTIONAL


@dataclass
class Fractional(Evidence):
    """Each occurrence of a hyperedge adds ``1 / (size − 1)`` to its edges, to six digits."""

    OF_CLIQUES = True

    @property
    def kind(self) -> str:
        return FRACTIONAL

    def observe(self, graph: Graph, rng: np.random.Generator | None) -> Graph:
        return replace(graph, weights=rounded(np.asarray(graph.weights)))

    def checked(self, graph: Graph) -> Graph:
        return replace(graph, weights=positive_weights(graph, "fractional weights"), kind=self.kind)

    def sampler(self, sampler: Sampler) -> Sampler:
        return FractionalSampler.around(sampler)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [FractionFeatures()]

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        return check_fit(graph, found, self.kind)
