"""The pairs of nodes that may be true edges of a noisy graph."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.sets import join
from shyre.kernels import in_slices, kernel

_MOST_WALKED = 48
_NEGLIGIBLE = 0.01


@dataclass(frozen=True, eq=False)
class Pairs:
    """A noisy graph's edges, and the non-edges that may be missing from it.

    Attributes:
        graph: has an edge for each pair. With weights, one that was not seen has the weight 1.
        seen: which pairs are edges of the noisy graph.
        probabilities: that each is an edge of the true projection.
    """

    graph: Graph
    seen: np.ndarray
    probabilities: np.ndarray

    @classmethod
    def of(cls, observed: Graph) -> Pairs:
        """Pool the observed edges, at probability 1, and their :func:`near_pairs`, at 0."""
        graph = observed.with_pairs(np.vstack([observed.edges, near_pairs(observed)]))
        seen = observed.edge_ids(graph.edges) >= 0
        return cls(graph, seen, seen.astype(np.float32))

    def revised(self, probabilities: np.ndarray) -> Pairs:
        """Return the pairs with new probabilities, less the unseen ones that fall under 0.01."""
        kept = self.seen | (probabilities >= _NEGLIGIBLE)
        return Pairs(self.where(kept), self.seen[kept], probabilities[kept])

    def where(self, mask: np.ndarray) -> Graph:
        """Return the graph of the pairs that ``mask`` marks."""
        return self.graph.with_edges(mask)

    def rates(self) -> tuple[float, float]:
        """Return the expected numbers of missing edges and of false edges, per seen edge."""
        seen, p = max(int(self.seen.sum()), 1), self.probabilities.astype(float)
        return float(p[~self.seen].sum() / seen), float((1 - p[self.seen]).sum() / seen)


def near_pairs(graph: Graph, nodes: int | None = None) -> np.ndarray:
    """Return the ``(pairs, 2)`` non-edges that are most likely to be missing edges.

    Each node proposes up to ``degree + 2`` non-neighbours: those with the highest
    ``Σ 1 / degree(z)`` over common neighbours ``z``. The sum takes at most 48 neighbours, and none
    of a far higher degree, so that hubs cost little.

    Args:
        nodes: do this only for that many nodes, the first ones.
    """
    step = max(graph.n_nodes // 16, 64)
    count = graph.n_nodes if nodes is None else min(nodes, graph.n_nodes)
    near = join(in_slices(_near, count, *graph.adjacency[:2], step=step))
    return np.column_stack([near.owners, near.members])


@kernel
def _near(
    start: int, stop: int, slots: np.ndarray, neighbours: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    score, reached = np.zeros(len(slots) - 1), np.empty(len(slots) - 1, np.int32)
    found = np.empty(slots[stop] - slots[start] + 2 * (stop - start), np.int32)
    sizes, used = np.zeros(stop - start, np.int32), 0
    for u in range(start, stop):
        degree, count = slots[u + 1] - slots[u], 0
        for i in range(slots[u], slots[u + 1], (degree - 1) // _MOST_WALKED + 1 if degree else 1):
            z = neighbours[i]
            if slots[z + 1] - slots[z] <= 200 + 8 * degree:
                for j in range(slots[z], slots[z + 1]):
                    if score[neighbours[j]] == 0:
                        reached[count] = neighbours[j]
                        count += 1
                    score[neighbours[j]] += 1 / (slots[z + 1] - slots[z])
        score[u] = 0
        for i in range(slots[u], slots[u + 1]):
            score[neighbours[i]] = 0
        # Bisect for the bar that lets the quota through. Ties at the bar go by the order reached.
        low, high, quota = 0.0, 0.0, degree + 2
        for i in range(count):
            high = max(high, score[reached[i]])
        for _ in range(16 if count > quota else 0):
            above = 0
            for i in range(count):
                above += score[reached[i]] > (low + high) / 2
            low, high = ((low + high) / 2, high) if above > quota else (low, (low + high) / 2)
        for bar in (high, low):
            for i in range(count):
                if score[reached[i]] > bar and sizes[u - start] < quota:
                    found[used], score[reached[i]] = reached[i], 0
                    used += 1
                    sizes[u - start] += 1
        for i in range(count):
            score[reached[i]] = 0
    return found[:used], sizes
