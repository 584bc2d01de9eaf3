"""The sampler for fractional weights, which tell the sizes of the hyperedges on an edge."""

from dataclasses import dataclass, field

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.fractions import fits, fitting_cliques, tolerance
from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.cover import CoverSampler
from shyre.weights import FRACTIONAL

_WORK, _SUBSETS = 400_000, 300_000


@dataclass
class FractionalSampler(Sampler):
    """Adds to another sampler's cliques the :func:`fitting_cliques` and the subsets of small
    maximal cliques, and drops those that a weight rules out.

    Every model for fractional weights wraps its sampler in this one. Maximal cliques always stay,
    so that one wrong weight does not cost a whole hyperedge.

    Attributes:
        cliques: the sampler for the graph without its weights.
        tries: the cliques of each size to grow on an edge. A large graph gets fewer.
    """

    cliques: Sampler = field(default_factory=CoverSampler)
    tries: int = 24

    def __post_init__(self) -> None:
        self.require(isinstance(self.cliques, Sampler), "cliques", "a sampler")
        self.require_whole(1, "tries")

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        graph, slack = projection.graph, projection.table(rounding)
        tries = min(self.tries, 1 + _WORK // max(graph.n_edges, 1))
        grown = fitting_cliques(graph, slack, tries, rng).unique()[0]
        return [*self.cliques.propose(projection, rng), grown, projection.cliques.subsets(_SUBSETS)]

    def sample(self, projection: Projection, rng: np.random.Generator) -> Candidates:
        candidates, slack = super().sample(projection, rng), projection.table(rounding)
        kept = candidates.maximal | candidates.certain
        for rows in candidates.chunks():
            part = candidates.take(rows)
            sizes = part.sets.sizes[part.edges.owners]
            fitting = fits(projection.graph, slack, part.edges.members, sizes)
            kept[rows] |= part.edges.keep_members(~fitting).sizes == 0
        return candidates.take(kept)


def rounding(projection: Projection) -> np.ndarray:
    """Return the rounding error to allow in each edge's weight; see :func:`tolerance`."""
    graph = projection.graph
    if graph.kind != FRACTIONAL or graph.weights is None:
        raise ShyreError("this sampler or feature set is for a model with weights='fractional'")
    return tolerance(graph.weights)
