"""The sampler for measured graphs, in which few groups are cliques."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.triangles import triangles
from shyre.kernels import in_threads
from shyre.observations.measured.clusters import average_linkage, cohesive_sets
from shyre.observations.noise.sampler import likely_sets
from shyre.sampling.base import Sampler
from shyre.scoring.near_matches import LARGEST, SMALLEST


@dataclass
class ClusterSampler(Sampler):
    """Clusters and dense sets. It takes the default sampler's place for a measured graph.

    - Every cluster of three average-linkage trees: on the confidences, on the cosines of
      neighbourhoods, and on the confidences over the strengths of their ends.
    - The :func:`cohesive_sets` at each of ``penalties``.
    - The :func:`likely_sets` of noisy graphs at each of ``cuts``.

    In a projection it keeps only those that are cliques.

    Attributes:
        smallest, largest: the sizes of the candidates.
    """

    smallest: int = SMALLEST
    largest: int = LARGEST
    penalties: list[float] = field(default_factory=lambda: [0.3, 2.0])
    cuts: list[float] = field(default_factory=lambda: [0.6, 0.2])

    def __post_init__(self) -> None:
        self.require_whole(2, "smallest")
        self.require_whole(self.smallest, "largest")
        self.require(all(0 < p < np.inf for p in self.penalties), "penalties", "numbers over 0")
        self.require(all(0 < cut < 1 for cut in self.cuts), "cuts", "numbers between 0 and 1")

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        graph, table = projection.graph, projection.table(similarities)
        pairs = Pairs(graph, np.ones(graph.n_edges, bool), table[:, 0].clip(0.01, 0.99))
        work = [
            partial(average_linkage, graph, column, self.largest, stream)
            for column, stream in zip(table.T, rng.spawn(table.shape[1]), strict=True)
        ]
        work += [
            partial(cohesive_sets, graph, table[:, 0], p, self.largest) for p in self.penalties
        ]
        sources = in_threads(lambda find: find(), work)
        sources += [likely_sets(pairs, cut, rng)[0] for cut in self.cuts]
        sources = [s.take((s.sizes >= self.smallest) & (s.sizes <= self.largest)) for s in sources]
        if not projection.exact:
            return sources
        return [s.take(2 * graph.edges_within(s).sizes == s.sizes * (s.sizes - 1)) for s in sources]


def similarities(projection: Projection) -> np.ndarray:
    """Return ``(edges, 3)``, three similarities from 0 to 1 between the ends of each edge.

    They are its confidence, the cosine of its ends' neighbourhoods, and its confidence over the
    geometric mean of their strengths. Confidences are divided by their 99th percentile, so that
    their unit plays no part.
    """
    graph = projection.graph
    given = np.ones(graph.n_edges) if graph.weights is None else graph.weights
    weights = (
        (given / (np.quantile(given, 0.99) if graph.n_edges else 1))
        .clip(1e-6, 1)
        .astype(np.float32)
    )
    lengths = np.sqrt(1 + graph.incident.sum(weights**2))[graph.edges].prod(axis=1)
    cosines = (triangles(graph, graph.edges, weights).shared + 2 * weights) / lengths
    strengths = np.sqrt(graph.incident.sum(weights)[graph.edges].prod(axis=1))
    return np.column_stack([weights, cosines, weights / strengths])
