"""Decoders that take the most probable candidates."""

from dataclasses import dataclass, replace

import numpy as np

from shyre.decoding.base import Beliefs, Decoder
from shyre.decoding.propagation import propagate
from shyre.decoding.proposals import narrowed, proposals, widened
from shyre.hypergraphs import Hypergraph


@dataclass
class ThresholdDecoder(Decoder):
    """The paper's: every candidate whose probability is over ``threshold``."""

    threshold: float = 0.5

    def __post_init__(self) -> None:
        self.require_number(0, 1, "threshold")

    def decode(self, beliefs: Beliefs, rng: np.random.Generator) -> Hypergraph:
        return beliefs.hypergraph(beliefs.probabilities > self.threshold)


@dataclass
class JaccardDecoder(Decoder):
    """The cut with the highest expected Jaccard score.

    With multiplicities, :meth:`revise` first makes the probabilities agree with the weights,
    and finds hyperedges outside the candidates where the weights leave little doubt.

    Attributes:
        rounds: of belief propagation; 0 for none.
        temper: the factor on the head's log odds.
        trust: the factor on each edge's message.
        keep: the head's share in the result, since propagation round loops is too sure of itself.
    """

    rounds: int = 12
    temper: float = 0.8
    trust: float = 0.75
    keep: float = 0.25

    def __post_init__(self) -> None:
        self.require_whole(0, "rounds")
        self.require_number(0, 1, "temper", "trust", "keep")

    def revise(self, beliefs: Beliefs) -> Beliefs:
        plain = beliefs.candidates.projection.graph.weights is None
        if plain or beliefs.repeats or not self.rounds:
            return beliefs
        first = self._propagated(beliefs)
        wide = widened(beliefs, proposals(first, jaccard_cut(first)))
        return narrowed(self._propagated(wide), beliefs)

    def _propagated(self, beliefs: Beliefs) -> Beliefs:
        revised = propagate(beliefs, self.rounds, self.temper, self.trust)
        mixed = revised + self.keep * (beliefs.probabilities - revised)
        return replace(beliefs, probabilities=mixed)

    def decode(self, beliefs: Beliefs, rng: np.random.Generator) -> Hypergraph:
        return beliefs.hypergraph(jaccard_cut(beliefs))


def jaccard_cut(beliefs: Beliefs) -> np.ndarray:
    """The mask that maximises ``Σ p(taken) / (Σ p(all) + missed + taken − Σ p(taken))``.

    Candidates of equal probability go together, so their order plays no part.
    """
    descending = np.sort(beliefs.probabilities)[::-1]
    if not len(descending):
        return np.zeros(0, bool)
    expected = beliefs.expected_jaccard(np.cumsum(descending), np.arange(1, len(descending) + 1))
    return beliefs.probabilities >= descending[expected.argmax()]
