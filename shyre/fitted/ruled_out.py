"""What follows for the other candidates when evidence rules some out."""

from dataclasses import replace

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Sets


def given_a_cover(scored: ScoredCandidates) -> ScoredCandidates:
    """Raise the probabilities on each edge that has lost its pair or a maximal group to a rule.

    The head was trained with those sets, but one of the others must now cover the edge. So each
    probability ``p`` there is divided by ``1 − Π (1 − p)``, the chance that any of them does. The
    only candidate left on an edge thus gets the probability 1.
    """
    projection = scored.candidates.projection
    if not (projection.rules and projection.exact):
        return scored
    p = scored.probabilities.clip(1e-9, 1 - 1e-9)
    graph, largest, edges = projection.graph, projection.cliques, scored.candidates.edges
    lost = ~projection.allows(Sets.from_rows(graph.edges))
    lost[graph.edges_within(largest.take(~projection.allows(largest))).members] = True
    covered = -np.expm1(np.bincount(edges.members, np.log1p(-p)[edges.owners], graph.n_edges))
    least = np.ones(len(p))
    np.minimum.at(least, edges.owners, np.where(lost, covered, 1)[edges.members])
    return replace(
        scored, probabilities=np.where(least < 1, p / least, scored.probabilities).clip(max=1)
    )
