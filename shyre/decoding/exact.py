"""The decoder whose result projects back to exactly the input graph."""

from dataclasses import dataclass

import numpy as np

from shyre.decoding.base import Beliefs
from shyre.decoding.cover import cheap_cover
from shyre.decoding.cuts import JaccardDecoder, jaccard_cut
from shyre.hypergraphs import Hypergraph, Sets

UNPROPOSED = 0.001
"""The probability given to a clique that was no candidate."""

_LEAST_COST = 1e-4


@dataclass
class ExactCoverDecoder(JaccardDecoder):
    """The Jaccard cut, changed as cheaply as can be found so that it explains the whole graph."""

    def decode(self, beliefs: Beliefs, rng: np.random.Generator) -> Hypergraph:
        candidates = beliefs.candidates
        graph, cliques = candidates.projection.graph, candidates.projection.cliques
        cut = jaccard_cut(beliefs) | candidates.certain
        score = float(beliefs.expected_jaccard(beliefs.probabilities[cut].sum(), cut.sum()))
        bare = graph.edges_of(candidates.sets.take(cut)).degrees(graph.n_edges) == 0
        spare = cliques.take(~cliques.isin(candidates.sets))
        parts = [candidates.sets.take(rows) for rows in candidates.chunks()]
        inside = map(graph.edges_of, [*parts, spare])
        needed = Sets.concatenate([edges.keep_members(bare[edges.members]) for edges in inside])
        p = np.append(beliefs.probabilities, np.full(len(spare), UNPROPOSED))
        useful = np.flatnonzero(needed.sizes)
        costs = np.maximum(score - (1 + score) * p[useful], _LEAST_COST)
        chosen = np.append(cut, spare.sizes == 1)
        chosen[useful[cheap_cover(needed.take(useful), costs)]] = True
        sets = Sets.concatenate([candidates.sets, spare]).take(chosen)
        return Hypergraph(sets, graph.labels, probabilities=p[chosen])
