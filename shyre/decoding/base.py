"""The base of decoders, which turn probabilities into a hypergraph."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shyre.component import Component
from shyre.decoding.weighted.counts import with_counts
from shyre.hypergraphs import Hypergraph, Sets
from shyre.sampling import Candidates


@dataclass(frozen=True, eq=False)
class ScoredCandidates:
    """One graph's candidates, with a model's probabilities.

    Attributes:
        probabilities: that each candidate is a hyperedge; 1 for the certain ones.
        missed: how many hyperedges are expected outside the candidates.
        repeats: whether the graph's weights count every occurrence of a hyperedge.
        revealed: likely hyperedges outside the candidates, which a decoder's revision found from
            the weights. They are part of ``missed``.
        trusted: whether the score that these probabilities lead one to expect can be relied on.
        deviations: if it is known how far the probabilities may be off, a function that gives
            ``(draws, sets)`` errors of the logits of some sets.
    """

    candidates: Candidates
    probabilities: np.ndarray
    missed: float = 0.0
    repeats: bool = False
    revealed: Hypergraph | None = None
    trusted: bool = True
    deviations: Callable[[Sets], np.ndarray] | None = None

    @property
    def certain(self) -> Sets:
        """The candidates that every result must have."""
        return self.candidates.sets.take(self.candidates.certain)

    def known(self) -> tuple[Sets, np.ndarray]:
        """Return the candidates followed by the ``revealed`` sets, and the probability of each."""
        if self.revealed is None:
            return self.candidates.sets, self.probabilities
        assert self.revealed.probabilities is not None
        sets = Sets.concatenate([self.candidates.sets, self.revealed.hyperedges])
        return sets, np.append(self.probabilities, self.revealed.probabilities)

    def hypergraph(self, chosen: np.ndarray) -> Hypergraph:
        """Return the hypergraph of the chosen candidates, the certain ones and the revealed sets.

        ``chosen`` is a mask over the candidates. With ``repeats``, the hyperedges get counts that
        are fitted to the weights.
        """
        sets, p = self.known()
        chosen = np.append(chosen | self.candidates.certain, np.ones(len(p) - len(chosen), bool))
        graph = self.candidates.projection.graph
        result = Hypergraph(sets.take(chosen), graph.labels, probabilities=p[chosen])
        return with_counts(graph, result) if self.repeats else result

    def expected_jaccard(self, hits: np.ndarray, taken: np.ndarray | int) -> np.ndarray:
        """Return the expected Jaccard score of a choice of candidates.

        ``taken`` is their number, and ``hits`` is the sum of their probabilities.
        """
        return jaccard_to_expect(hits, taken, self.probabilities.sum() + self.missed)


def jaccard_to_expect(hits: np.ndarray, taken: np.ndarray | int, true: float) -> np.ndarray:
    """Return the expected Jaccard score, ``hits / (true + taken − hits)``.

    ``taken`` is the number of chosen sets, ``hits`` the sum of their probabilities, and ``true``
    the expected number of hyperedges.
    """
    union = true + taken - hits
    return np.divide(hits, union, out=np.ones_like(union), where=union > 0)


@dataclass
class Decoder(Component, ABC):
    """Chooses the hyperedges among the candidates."""

    def revise(self, scored: ScoredCandidates) -> ScoredCandidates:
        """Return the candidates with improved probabilities. Call it once, before :meth:`decode`.

        By default they are unchanged.
        """
        return scored

    def reported(self, probabilities: np.ndarray) -> np.ndarray:
        """Return a result's probabilities as they are shown to the user, by default unchanged."""
        return probabilities

    @abstractmethod
    def decode(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        """Choose the hyperedges.

        Returns:
            A hypergraph of distinct sets, each with a probability. It has all the certain
            candidates.
        """
