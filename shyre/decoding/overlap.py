"""The decoder for measured graphs, whose candidates are scored by how near a group they are."""

from dataclasses import dataclass

import numpy as np

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.hypergraphs import Hypergraph, Sets
from shyre.kernels import long_kernel


@dataclass
class OverlapDecoder(Decoder):
    """Takes candidates by score, and skips any that overlaps a taken one by more than ``overlap``.

    Known groups come first. The list ends where the expected matching F1 of the rest is highest.
    This decoder takes the default one's place for a measured graph.

    Attributes:
        least: end the list at this score instead.
    """

    overlap: float = 0.1
    least: float | None = None

    def __post_init__(self) -> None:
        self.require_number(0, 1, "overlap")
        if self.least is not None:
            self.require_number(0, 1, "least")

    def decode(self, scored: ScoredCandidates, rng: np.random.Generator) -> Hypergraph:
        candidates, scores = scored.candidates, scored.probabilities
        order = np.lexsort((-candidates.sets.sizes, -scores, ~candidates.certain))
        ranked, n_nodes = candidates.sets.take(order), candidates.projection.graph.n_nodes
        order = order[apart(ranked, n_nodes, self.overlap, int(candidates.certain.sum()))]
        order, chosen = order[~candidates.certain[order]], np.zeros(len(scores), bool)
        if self.least is not None:
            chosen[order] = scores[order] >= self.least
        elif len(order):
            # The scores of candidates that lie apart add up to what can be found of all groups.
            weights = np.cumsum(scores[order])
            groups = weights[-1] * (1 + scored.missed / max(scores.sum(), 1e-9))
            expected = weights / (groups + np.arange(1, len(order) + 1))
            chosen[order[: expected.argmax() + 1]] = True
        return scored.hypergraph(chosen)


def apart(sets: Sets, n_nodes: int, overlap: float, first: int = 0) -> np.ndarray:
    """Pick sets in order, skipping any that overlaps a picked one by more than ``overlap``.

    The overlap of two sets is ``|A ∩ B|² / (|A| |B|)``. The first ``first`` sets are always picked.
    Returns the mask of the picked sets.
    """
    holders = sets.transpose(n_nodes)
    return _apart(
        sets.members, sets.offsets, holders.members, holders.offsets, float(overlap), first
    )


@long_kernel
def _apart(
    members: np.ndarray,
    offsets: np.ndarray,
    holders: np.ndarray,
    slots: np.ndarray,
    overlap: float,
    first: int,
) -> np.ndarray:
    """Return the mask of :func:`apart`. Each picked set rules out later ones that it overlaps."""
    taken, shared = np.ones(len(offsets) - 1, np.bool_), np.zeros(len(offsets) - 1, np.int64)
    for row in range(len(taken)):
        if not taken[row]:
            continue
        for node in members[offsets[row] : offsets[row + 1]]:
            for other in holders[slots[node] : slots[node + 1]]:
                shared[other] += 1
        for node in members[offsets[row] : offsets[row + 1]]:
            for other in holders[slots[node] : slots[node + 1]]:
                sizes = (offsets[row + 1] - offsets[row]) * (offsets[other + 1] - offsets[other])
                if other > row and other >= first and shared[other] ** 2 > overlap * sizes:
                    taken[other] = False
                shared[other] = 0
    return taken
