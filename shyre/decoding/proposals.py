"""Hyperedges that the sampler or the head missed, but that the weights point to."""

from dataclasses import replace

import numpy as np

from shyre.decoding.base import Beliefs
from shyre.decoding.prices import Prices
from shyre.decoding.search import FIRST_FINE, search, shortfall, step_limit
from shyre.hypergraphs import Hypergraph, Sets
from shyre.sampling import Candidates

_PRIOR = 0.01
_RISE = 0.3


def proposals(beliefs: Beliefs, cut: np.ndarray) -> Sets:
    """The cliques and pairs that a short search for an exact fit of the weights ends with."""
    graph, taken = beliefs.candidates.projection.graph, beliefs.candidates.sets.take(cut)
    settings = (np.full(graph.n_edges, FIRST_FINE), _RISE, step_limit(graph) // 3, 0)
    cliques = search(graph, taken.take(taken.sizes > 2), Prices.near(beliefs, cut), *settings)
    pairs = Sets.from_rows(graph.edges[shortfall(graph, cliques) == 1])
    return Sets.concatenate([cliques, pairs])


def widened(beliefs: Beliefs, proposed: Sets) -> Beliefs:
    """With each proposed clique a candidate of at least a small probability. New ones come last."""
    old = beliefs.candidates
    sets, positions = Sets.concatenate([old.sets, proposed]).unique()

    def padded(column: np.ndarray) -> np.ndarray:
        zeros = np.zeros((len(sets) - len(old), *column.shape[1:]), column.dtype)
        return np.concatenate([column, zeros])

    probabilities = padded(beliefs.probabilities)
    np.maximum.at(probabilities, positions[len(old) :], _PRIOR)
    columns = map(padded, (old.origins, old.maximal, old.certain))
    candidates = Candidates(old.projection, sets, *columns)
    return replace(beliefs, candidates=candidates, probabilities=probabilities)


def narrowed(wide: Beliefs, beliefs: Beliefs) -> Beliefs:
    """Back to the candidates of ``beliefs``. New ones that are likelier than not are revealed."""
    count = len(beliefs.candidates)
    rows = count + np.flatnonzero(wide.probabilities[count:] > 0.5)
    labels, p = beliefs.candidates.projection.graph.labels, wide.probabilities[rows]
    revealed = Hypergraph(wide.candidates.sets.take(rows), labels, probabilities=p)
    missed = max(beliefs.missed, float(p.sum()))
    return Beliefs(beliefs.candidates, wide.probabilities[:count], missed, revealed=revealed)
