"""Random sets of groups that cover every edge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs import Sets
from shyre.kernels import long_kernel

_ROUNDS, _DRAWS, _STEP = 10, 6, 0.7


@dataclass(frozen=True, eq=False)
class Covers:
    """Draws covers from a pool of groups. A cover is an array of how often each group occurs.

    Attributes:
        inside: the edges of each group.
        around: the groups of each edge.
    """

    inside: Sets
    around: Sets
    rng: np.random.Generator

    def drawn(self, p: np.ndarray, tightness: float) -> Iterator[np.ndarray]:
        """Yield covers without end, each containing each group with about its probability ``p``.

        Groups are drawn independently, and then the bare edges are covered, which adds to them. So
        the chances of the first step are lowered, by proportional fitting, until both steps
        together give ``p``. A ``tightness`` of 1 does that in full, and one of 0 not at all.
        """
        chances = p
        for _ in range(_ROUNDS if tightness else 0):
            shares = chances.astype(float) * _DRAWS
            for _ in range(_DRAWS):
                self._cover(self._independent(chances), chances, tightness, shares)
            ratios = (p * _DRAWS / shares.clip(min=1e-12)).clip(0.3, 3)
            chances = np.minimum(chances * ratios**_STEP, p)
        chances = chances**tightness * p ** (1 - tightness)
        while True:
            yield self._cover(self._independent(chances), chances, tightness, np.zeros(len(p)))

    def filled(self, counts: np.ndarray, p: np.ndarray) -> np.ndarray:
        """Complete the cover ``counts`` in place, and return it.

        Each uncovered edge gets one of its groups, picked with a chance proportional to ``p``.
        """
        return self._cover(counts, p, 0, np.zeros(len(p)))

    def _independent(self, chances: np.ndarray) -> np.ndarray:
        return (self.rng.random(len(chances)) < chances).astype(np.int64)

    def _cover(
        self, counts: np.ndarray, chances: np.ndarray, pruning: float, shares: np.ndarray
    ) -> np.ndarray:
        inside, around, n_edges = self.inside, self.around, len(self.around)
        order, lots = self.rng.permutation(n_edges), self.rng.random(n_edges)
        droppable = self.rng.random(n_edges) < pruning if pruning else np.zeros(n_edges, bool)
        arrays = (inside.members, inside.offsets, around.members, around.offsets)
        _fill(arrays, chances, order[around.sizes[order] > 0], lots, droppable, counts, shares)
        return counts


@long_kernel
def _fill(
    arrays: tuple,
    chances: np.ndarray,
    order: np.ndarray,
    lots: np.ndarray,
    droppable: np.ndarray,
    counts: np.ndarray,
    shares: np.ndarray,
) -> None:
    """Give each uncovered edge, in ``order``, one of its groups, picked by ``chances``.

    ``lots`` has a uniform random number for each edge. If the edge is ``droppable``, its group is
    removed again where later ones made it redundant. ``shares`` gains each group's chance of being
    added, less 1 if it was removed.
    """
    edges, edge_offsets, holders, holder_offsets = arrays
    covers, added = np.zeros(len(lots), np.int64), np.full(len(lots), -1)
    for row in np.flatnonzero(counts):
        for i in range(edge_offsets[row], edge_offsets[row + 1]):
            covers[edges[i]] += 1
    for edge in order:
        if covers[edge]:
            continue
        rows = holders[holder_offsets[edge] : holder_offsets[edge + 1]]
        total = chances[rows].sum()
        left = total * lots[edge]
        for row in rows:
            shares[row] += chances[row] / total
            if left >= 0:
                added[edge] = row
            left -= chances[row]
        counts[added[edge]] = 1
        for i in range(edge_offsets[added[edge]], edge_offsets[added[edge] + 1]):
            covers[edges[i]] += 1
    for edge in order:
        row = added[edge]
        if row >= 0 and droppable[edge]:
            own = edges[edge_offsets[row] : edge_offsets[row + 1]]
            if covers[own].min() > 1:
                for each in own:
                    covers[each] -= 1
                counts[row] = 0
                shares[row] -= 1
