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
    """The cost of taking each clique, for searches that change a Jaccard cut.

    Near a cut with the expected score ``J``, a clique of probability ``p`` costs ``J − (1 + J) p``.
    That is the fall in the expected score, times the size of the union. It is negative in the cut.

    Attributes:
        sets: the scored cliques that are more probable than ``UNPROPOSED``.
        costs: the cost of each of ``sets``.
        highest: the cost of any other clique.
        projection: the graph's projection, if its rules apply. A clique that breaks one costs
            infinity.
    """

    sets: Sets
    costs: np.ndarray
    highest: float
    projection: Projection | None = field(default=None, kw_only=True)

    @classmethod
    def near(cls, scored: ScoredCandidates, cut: np.ndarray) -> Prices:
        """Compute the prices at the expected score of the candidates that ``cut`` marks."""
        sets, p = scored.known()
        hits = scored.probabilities[cut].sum()
        score = max(float(scored.expected_jaccard(hits, int(cut.sum()))), _LEAST_SCORE)
        likely = p > UNPROPOSED
        costs = score - (1 + score) * np.append(p[likely], UNPROPOSED)
        projection = scored.candidates.projection
        return cls(sets.take(likely), costs[:-1], float(costs[-1]), projection=projection)

    def insisting_on(self, cliques: Sets) -> Prices:
        """Return prices with these cliques so cheap that a search drops them only if it must."""
        return replace(self, costs=np.where(self.sets.isin(cliques), _INSISTENT, self.costs))

    def listing(self, cliques: Sets) -> Prices:
        """Return prices with these cliques added to ``sets``, so a search knows their costs."""
        sets = Sets.concatenate([self.sets, cliques]).unique()[0]
        return replace(self, sets=sets, costs=self.of(sets))

    def allows(self, cliques: Sets) -> np.ndarray:
        """Return a mask of the cliques that satisfy the rules."""
        return self.projection.allows(cliques) if self.projection else np.ones(len(cliques), bool)

    def of(self, cliques: Sets) -> np.ndarray:
        """Return the cost of each clique, which is infinite if the rules forbid it."""
        costs = np.append(self.costs, self.highest)[cliques.positions_in(self.sets)]
        return np.where(self.allows(cliques), costs, np.inf)


def probabilities_of(sets: Sets, scored: ScoredCandidates) -> np.ndarray:
    """Return each set's probability in ``scored``, or ``UNPROPOSED`` if it has none there."""
    known, p = scored.known()
    return np.append(p, UNPROPOSED)[sets.positions_in(known)]
