"""What taking a clique costs in expected Jaccard score."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from shyre.decoding.base import ScoredCandidates
from shyre.hypergraphs import Projection, Sets

UNPROPOSED = 0.001
"""The probability given to a clique that was no candidate."""

_LEAST_SCORE = 0.01
_INSISTENT = -10.0


@dataclass(frozen=True, eq=False)
class Prices:
    """Near a cut that expects the score ``J``, a clique costs ``J − (1 + J) p``.

    That is the fall in the expected score, times the size of the union. It is negative in the cut.

    Attributes:
        sets: the known cliques that are more probable than ``UNPROPOSED``.
        costs: theirs.
        highest: the cost of any other clique.
        projection: that of the graph, if its rules hold. A clique that breaks one costs infinity.
    """

    sets: Sets
    costs: np.ndarray
    highest: float
    projection: Projection | None = field(default=None, kw_only=True)

    @classmethod
    def near(cls, scored: ScoredCandidates, cut: np.ndarray) -> Prices:
        """The prices around the candidates that ``cut`` marks."""
        sets, p = scored.known()
        hits = scored.probabilities[cut].sum()
        score = max(float(scored.expected_jaccard(hits, int(cut.sum()))), _LEAST_SCORE)
        likely = p > UNPROPOSED
        costs = score - (1 + score) * np.append(p[likely], UNPROPOSED)
        projection = scored.candidates.projection
        return cls(sets.take(likely), costs[:-1], float(costs[-1]), projection=projection)

    def insisting_on(self, cliques: Sets) -> Prices:
        """With these cliques so cheap that a search drops them only if it must."""
        return replace(self, costs=np.where(self.sets.isin(cliques), _INSISTENT, self.costs))

    def listing(self, cliques: Sets) -> Prices:
        """With these cliques among ``sets``, so that a search knows their costs."""
        sets = Sets.concatenate([self.sets, cliques]).unique()[0]
        return replace(self, sets=sets, costs=self.of(sets))

    def allows(self, cliques: Sets) -> np.ndarray:
        """Whether each clique keeps the rules."""
        return self.projection.allows(cliques) if self.projection else np.ones(len(cliques), bool)

    def of(self, cliques: Sets) -> np.ndarray:
        """The cost of each clique."""
        costs = np.append(self.costs, self.highest)[cliques.positions_in(self.sets)]
        return np.where(self.allows(cliques), costs, np.inf)


def probabilities_of(sets: Sets, scored: ScoredCandidates) -> np.ndarray:
    """Of any cliques, candidates or not."""
    known, p = scored.known()
    return np.append(p, UNPROPOSED)[sets.positions_in(known)]
