"""The sampler for noisy graphs, in which a hyperedge need not be a clique."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy.special import logit

from shyre.contracts.views import Network
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.hypergraphs.pairs import Pairs
from shyre.kernels import in_threads
from shyre.observations.noise.dense_sets import dense_cover
from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.cover import CoverSampler

_SURE = 3.0
_CLIQUE_LIMIT = 20_000


@dataclass
class DenseSampler(Sampler):
    """Adds to another sampler's candidates the seen edges, and the sets of :func:`likely_sets`.

    Every model for noisy graphs wraps its sampler in this one.

    Attributes:
        cliques: the sampler for the repaired graph.
        cuts: the probabilities above which a pair counts in favour of a set. Each cut is two
            sources of candidates, as it gives wide sets and narrow ones.
        covers: the randomised covers at each cut.
    """

    cliques: Sampler = field(default_factory=CoverSampler)
    cuts: list[float] = field(default_factory=lambda: [0.8, 0.5, 0.25, 0.1])
    covers: int = 2

    def __post_init__(self) -> None:
        self.require(isinstance(self.cliques, Sampler), "cliques", "a sampler")
        self.require(all(0 < cut < 1 for cut in self.cuts), "cuts", "numbers between 0 and 1")
        self.require_whole(1, "covers")
        self.require(self.covers < 2**16, "covers", "under 65,536")

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        pairs = projection.pairs
        if pairs is None:
            raise ShyreError("a DenseSampler is for a model that is trained with noisy=True")
        sources = self.cliques.propose(projection, rng)
        for cut in self.cuts:
            found = in_threads(partial(likely_sets, pairs, cut), rng.spawn(self.covers))
            sources += map(Sets.concatenate, zip(*found, strict=True))
        return [*sources, Sets.from_rows(pairs.graph.edges[pairs.seen])]


def likely_sets(pairs: Pairs, cut: float, rng: np.random.Generator) -> tuple[Sets, Sets]:
    """Return the two results of a :func:`dense_cover` of the pairs that are likelier than ``cut``.

    A pair scores ``logit(p) − logit(cut)``. Sets start from probable pairs between nodes of low
    degree, which lie in few hyperedges.
    """
    graph, p = pairs.graph, pairs.probabilities
    scores = (logit(p) - logit(cut)).clip(-_SURE, _SURE)
    first, second = graph.incident.sum(p)[graph.edges].T
    crowding = np.minimum(first, second) + 0.1 * np.maximum(first, second)
    keys = crowding / p.clip(min=0.01) ** 2 * np.exp(0.4 * rng.standard_normal(len(p)))
    return dense_cover(graph, scores, -2 * _SURE, np.argsort(keys), rng)


def repaired(pairs: Pairs, clique_limit: int, rng: np.random.Generator) -> Projection:
    """Return the repaired graph, which projects the :func:`likely_sets`, with its maximal cliques.

    Keeping just the pairs with a probability over one half would leave gaps in a large group, and
    each gap doubles the number of its maximal cliques.
    """
    filled = Hypergraph(likely_sets(pairs, 0.5, rng)[0], pairs.graph.labels).project()
    filled = pairs.graph.with_pairs(filled.edges)
    return replace(Projection.of(filled, rng, min(clique_limit, _CLIQUE_LIMIT)), pairs=pairs)


def pair_candidates(pairs: Pairs) -> Candidates:
    """Return the pairs as candidates for a head to score. The seen ones are marked ``maximal``."""
    projection, count = Projection(pairs.graph, Sets.of([]), pairs=pairs), pairs.graph.n_edges
    sets, origins = Sets.from_rows(pairs.graph.edges), np.zeros((count, 0), np.uint16)
    return Candidates(projection, sets, origins, pairs.seen, np.zeros(count, bool))


def rescored(pairs: Pairs, *networks: Network) -> Pairs:
    """Return the pairs after each network has revised the probabilities of the one before."""
    for network in networks:
        pairs = pairs.revised(network(pair_candidates(pairs)))
    return pairs
