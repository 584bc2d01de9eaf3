"""The decoder whose result projects back to exactly the input graph."""

from dataclasses import dataclass, fields

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.decoding.cliques import allowed_parts
from shyre.decoding.cuts import JaccardDecoder, jaccard_cut
from shyre.decoding.set_cover import cheap_cover
from shyre.decoding.weighted.counts import with_counts, with_exact_counts
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.mending import mended
from shyre.decoding.weighted.partition import partition
from shyre.decoding.weighted.prices import Prices, probabilities_of
from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.weights import CONFIDENCE

_LEAST_COST = 1e-4
_OR = "do without --exact-cover"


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
        projection, demands = scored.candidates.projection, Demands.of(scored)
        if projection.graph.kind == CONFIDENCE:
            raise ShyreError("a measured graph is no projection, so it has no exact cover")
        found = self._cover(scored, rng)
        if not projection.has_totals:
            return found
        if projection.graph.kind or demands.beyond_edges or demands.left(found).any():
            found = mended(scored, found, self._limit, rng, everywhere=True)
        if misfit := demands.misfit(found):
            raise LimitError(f"no exact cover was found{projection.under_rules}: {misfit}; {_OR}")
        return found

    def _cover(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        """Return hyperedges that cover the edges, and meet their counts as far as the rules allow.

        With fractional weights it returns only the Jaccard cut, which integer programs then change.
        """
        projection = scored.candidates.projection
        graph, certain = projection.graph, scored.certain
        mask = jaccard_cut(scored, self.larger) | scored.candidates.certain
        if projection.exact and graph.kind:
            return scored.hypergraph(mask)
        cut, prices = scored.hypergraph(mask).hyperedges, Prices.near(scored, mask)
        summed = graph.weights is not None and projection.exact
        if summed and not scored.repeats:
            start, prices = _leaving_room(graph, cut, certain), prices.insisting_on(certain)
            cliques = partition(graph, start, prices, self.effort, rng)
            found = Sets.concatenate([cut.take(cut.sizes == 1), cliques])
            if not certain.isin(found).all():
                raise ShyreError(
                    f"no exact cover was found{projection.under_rules} that holds all the known "
                    f"groups; check them against the weights, or {_OR}"
                )
            return _result(scored, found)
        cover = _result(scored, Sets.concatenate([cut, _additions(scored, cut, prices)]))
        cover = with_counts(graph, cover) if scored.repeats else cover
        if summed:
            cover = _result(scored, *with_exact_counts(graph, cover))
        return cover.take(projection.allows(cover.hyperedges))


def exact_like(decoder: Decoder) -> Decoder:
    """Return an exact-cover decoder that keeps any settings that it shares with ``decoder``."""
    if isinstance(decoder, ExactCoverDecoder):
        return decoder
    shared = fields(JaccardDecoder) if isinstance(decoder, JaccardDecoder) else ()
    return ExactCoverDecoder(**{field.name: getattr(decoder, field.name) for field in shared})


def _leaving_room(graph: Graph, cut: Sets, certain: Sets) -> Sets:
    """Return the cut without the uncertain cliques that compete with certain ones for weight.

    Those lie on an edge of a certain clique that the cut covers more often than its weight.
    """
    assert graph.weights is not None
    edges, sure = graph.edges_of(cut), cut.isin(certain)
    full = edges.degrees(graph.n_edges) > graph.weights
    full &= edges.take(sure).degrees(graph.n_edges) > 0
    return cut.take(sure | (edges.keep_members(full[edges.members]).sizes == 0))


def _additions(scored: ScoredCandidates, cut: Sets, prices: Prices) -> Sets:
    """Return cheap cliques that cover the edges that ``cut`` leaves uncovered.

    A clique that ``prices`` does not list costs as much as a maximal clique around it, so only
    listed and maximal cliques are tried. Where the rules forbid a maximal clique, its allowed
    subsets are tried instead.
    """
    projection = scored.candidates.projection
    graph = projection.graph
    bare = graph.edges_within(cut).degrees(graph.n_edges) == 0
    parts = [prices.sets, projection.cliques, allowed_parts(projection, projection.cliques)]
    pool = projection.allowed(Sets.concatenate(parts).unique()[0])
    inside = graph.edges_within(pool)
    needed = inside.keep_members(bare[inside.members])
    if (bare := bare & (needed.degrees(graph.n_edges) == 0)).any():
        raise ShyreError(
            f"no exact cover was found{projection.under_rules}: no allowed group holds "
            f"{graph.edge_name(bare.argmax())}; {_OR}"
        )
    pool, needed = pool.take(needed.sizes > 0), needed.take(needed.sizes > 0)
    return pool.take(cheap_cover(needed, np.maximum(prices.of(pool), _LEAST_COST)))


def _result(scored: ScoredCandidates, sets: Sets, counts: np.ndarray | None = None) -> Hypergraph:
    p = probabilities_of(sets, scored)
    return Hypergraph(sets, scored.candidates.projection.graph.labels, counts, probabilities=p)
