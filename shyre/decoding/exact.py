"""The decoder whose result projects back to exactly the input graph."""

from dataclasses import dataclass

import numpy as np

from shyre.decoding.base import Beliefs
from shyre.decoding.counts import with_counts, with_exact_counts
from shyre.decoding.cover import cheap_cover
from shyre.decoding.cuts import JaccardDecoder, jaccard_cut
from shyre.decoding.partition import partition
from shyre.decoding.prices import UNPROPOSED, Prices
from shyre.hypergraphs import Hypergraph, Sets

_LEAST_COST = 1e-4


@dataclass
class ExactCoverDecoder(JaccardDecoder):
    """The Jaccard cut, changed as cheaply as can be found so that it explains the whole graph.

    Attributes:
        effort: with multiplicities, the most rounds of search for cliques that meet every weight.
    """

    effort: int = 24

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "effort")

    def decode(self, beliefs: Beliefs, rng: np.random.Generator) -> Hypergraph:
        graph = beliefs.candidates.projection.graph
        mask = jaccard_cut(beliefs) | beliefs.candidates.certain
        cut, prices = beliefs.hypergraph(mask).hyperedges, Prices.near(beliefs, mask)
        if graph.weights is not None and not beliefs.repeats:
            cliques = partition(graph, cut, prices, self.effort, rng)
            return _result(beliefs, Sets.concatenate([cut.take(cut.sizes == 1), cliques]))
        cover = _result(beliefs, Sets.concatenate([cut, _additions(beliefs, cut, prices)]))
        if graph.weights is None:
            return cover
        return _result(beliefs, *with_exact_counts(graph, with_counts(graph, cover)))


def _additions(beliefs: Beliefs, cut: Sets, prices: Prices) -> Sets:
    """Cheap cliques that cover the edges that ``cut`` leaves bare.

    Any other clique costs as much as a maximal one around it, so those stand in for the rest.
    """
    projection = beliefs.candidates.projection
    graph = projection.graph
    bare = graph.edges_of(cut).degrees(graph.n_edges) == 0
    pool = Sets.concatenate([prices.sets, projection.cliques]).unique()[0]
    inside = graph.edges_of(pool)
    needed = inside.keep_members(bare[inside.members])
    pool, needed = pool.take(needed.sizes > 0), needed.take(needed.sizes > 0)
    return pool.take(cheap_cover(needed, np.maximum(prices.of(pool), _LEAST_COST)))


def _result(beliefs: Beliefs, sets: Sets, counts: np.ndarray | None = None) -> Hypergraph:
    known, p = beliefs.known()
    p = np.append(p, UNPROPOSED)[sets.positions_in(known)]
    return Hypergraph(sets, beliefs.candidates.projection.graph.labels, counts, probabilities=p)
