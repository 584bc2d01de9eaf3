"""The decoder whose result projects back to exactly the input graph."""

from dataclasses import dataclass

import numpy as np

from shyre.decoding.base import ScoredCandidates
from shyre.decoding.cuts import JaccardDecoder, jaccard_cut
from shyre.decoding.set_cover import cheap_cover
from shyre.decoding.weighted.counts import with_counts, with_exact_counts
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.partition import partition
from shyre.decoding.weighted.prices import Prices, probabilities_of
from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.weights import CONFIDENCE, FRACTIONAL

_LEAST_COST = 1e-4


@dataclass
class ExactCoverDecoder(JaccardDecoder):
    """The Jaccard cut, changed as cheaply as can be found so that it explains the whole graph.

    Of a noisy graph it covers the repaired edges, since the given ones are not all true.

    Attributes:
        effort: with multiplicities, the most rounds of search for cliques that meet every weight.
    """

    effort: int = 24

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "effort")

    def decode(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        graph = scored.candidates.projection.graph
        if graph.kind == CONFIDENCE:
            raise ShyreError("a measured graph is no projection, so it has no exact cover")
        if graph.kind == FRACTIONAL:
            return _checked(scored, super().decode(scored, rng))
        cover = self._cover(scored, rng)
        if graph.node_counts is None or not scored.candidates.projection.exact:
            return cover
        return _checked(scored, self._mended(scored, cover, rng))

    def _cover(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        graph = scored.candidates.projection.graph
        mask = jaccard_cut(scored, self.larger) | scored.candidates.certain
        cut, prices = scored.hypergraph(mask).hyperedges, Prices.near(scored, mask)
        summed = graph.weights is not None and scored.candidates.projection.exact
        if summed and not scored.repeats:
            certain = scored.candidates.sets.take(scored.candidates.certain)
            start, prices = _leaving_room(graph, cut, certain), prices.insisting_on(certain)
            cliques = partition(graph, start, prices, self.effort, rng)
            found = Sets.concatenate([cut.take(cut.sizes == 1), cliques])
            if not certain.isin(found).all():
                raise ShyreError(
                    "no exact cover was found that holds all the known groups; check them against "
                    "the weights, or do without --exact-cover"
                )
            return _result(scored, found)
        cover = _result(scored, Sets.concatenate([cut, _additions(scored, cut, prices)]))
        if not summed:
            return with_counts(graph, cover) if scored.repeats else cover
        return _result(scored, *with_exact_counts(graph, with_counts(graph, cover)))


def _checked(scored: ScoredCandidates, found: Hypergraph) -> Hypergraph:
    if misfit := Demands(scored.candidates.projection.graph, repeats=True).misfit(found):
        raise LimitError(f"no exact cover was found: {misfit}; do without --exact-cover")
    return found


def _leaving_room(graph: Graph, cut: Sets, certain: Sets) -> Sets:
    """The cut, less the uncertain cliques on the overfull edges of certain ones."""
    assert graph.weights is not None
    edges, sure = graph.edges_of(cut), cut.isin(certain)
    full = edges.degrees(graph.n_edges) > graph.weights
    full &= edges.take(sure).degrees(graph.n_edges) > 0
    return cut.take(sure | (edges.keep_members(full[edges.members]).sizes == 0))


def _additions(scored: ScoredCandidates, cut: Sets, prices: Prices) -> Sets:
    """Cheap cliques that cover the edges that ``cut`` leaves bare.

    Any other clique costs as much as a maximal one around it, so those stand in for the rest.
    """
    projection = scored.candidates.projection
    graph = projection.graph
    bare = graph.edges_within(cut).degrees(graph.n_edges) == 0
    pool = Sets.concatenate([prices.sets, projection.cliques]).unique()[0]
    inside = graph.edges_within(pool)
    needed = inside.keep_members(bare[inside.members])
    pool, needed = pool.take(needed.sizes > 0), needed.take(needed.sizes > 0)
    return pool.take(cheap_cover(needed, np.maximum(prices.of(pool), _LEAST_COST)))


def _result(scored: ScoredCandidates, sets: Sets, counts: np.ndarray | None = None) -> Hypergraph:
    p = probabilities_of(sets, scored)
    return Hypergraph(sets, scored.candidates.projection.graph.labels, counts, probabilities=p)
