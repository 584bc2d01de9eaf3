"""The part of a model for noisy graphs that says which pairs are true edges."""

from dataclasses import dataclass
from typing import Any

from shyre.hypergraphs import Graph
from shyre.hypergraphs.pairs import Pairs
from shyre.models.scorer import Scorer
from shyre.sampling.dense import pair_candidates


@dataclass(frozen=True, eq=False)
class Repair:
    """Scorers of pairs. Each sees triangles weighted by the probabilities of the one before."""

    rounds: tuple[Scorer, ...]

    def score(self, graph: Graph, device: Any = "cpu") -> Pairs:
        """The edges of a noisy graph and the pairs that it may miss, with their probabilities."""
        pairs = Pairs.of(graph)
        for scorer in self.rounds:
            pairs = rescored(pairs, scorer, device)
        return pairs


def rescored(pairs: Pairs, scorer: Scorer, device: Any = "cpu") -> Pairs:
    """After one more round."""
    return pairs.revised(scorer.probabilities(pair_candidates(pairs), device=device))
