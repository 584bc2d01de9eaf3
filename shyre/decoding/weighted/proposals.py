"""Hyperedges that the sampler or the head missed, but that the weights point to."""

from dataclasses import replace

import numpy as np

from shyre.decoding.base import ScoredCandidates
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.prices import Prices
from shyre.decoding.weighted.search import FIRST_FINE, search, shortfall, step_limit
from shyre.hypergraphs import Hypergraph, Sets

_PRIOR = 0.01
_RISE = 0.3


def proposals(scored: ScoredCandidates, cut: np.ndarray) -> Sets:
    """Return the cliques and pairs that a short search for an exact fit of the weights ends with.

    The search starts from the candidates that the mask ``cut`` marks.
    """
    projection, taken = scored.candidates.projection, scored.candidates.sets.take(cut)
    graph = projection.graph
    if projection.split:  # the search is for cliques
        rest = Demands.of(scored).remainder(shortfall(graph, taken))[0]
        return projection.allowed(projection.split(rest, np.random.default_rng(0)))
    settings = (np.full(graph.n_edges, FIRST_FINE), _RISE, step_limit(graph) // 3, 0)
    cliques = search(graph, taken.take(taken.sizes > 2), Prices.near(scored, cut), *settings)
    pairs = Sets.from_rows(graph.edges[shortfall(graph, cliques) == 1])
    return projection.allowed(Sets.concatenate([cliques, pairs]))


def widened(scored: ScoredCandidates, proposed: Sets) -> ScoredCandidates:
    """Return ``scored`` with each proposed clique as a candidate of probability at least 0.01.

    New candidates come last.
    """
    candidates = scored.candidates.including(proposed.unique()[0])
    probabilities = np.pad(scored.probabilities, (0, len(candidates) - len(scored.candidates)))
    np.maximum.at(probabilities, proposed.positions_in(candidates.sets), _PRIOR)
    return replace(scored, candidates=candidates, probabilities=probabilities)


def narrowed(wide: ScoredCandidates, scored: ScoredCandidates) -> ScoredCandidates:
    """Undo :func:`widened`: return the candidates of ``scored`` with ``wide``'s probabilities.

    The added candidates whose probability is over 0.5 become the ``revealed`` hyperedges.
    """
    count = len(scored.candidates)
    rows = count + np.flatnonzero(wide.probabilities[count:] > 0.5)
    labels, p = scored.candidates.projection.graph.labels, wide.probabilities[rows]
    revealed = Hypergraph(wide.candidates.sets.take(rows), labels, probabilities=p)
    missed = max(scored.missed, float(p.sum()))
    return replace(
        scored, probabilities=wide.probabilities[:count], missed=missed, revealed=revealed
    )
