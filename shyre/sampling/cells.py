"""Cells: the size-``k`` subsets of the size-``n`` maximal cliques, and ρ(n, k)."""

import math
from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.kernels import in_slices, kernel, mix


@dataclass(frozen=True, eq=False)
class Cell:
    """Cell ``(n, k)`` of a hypergraph.

    Attributes:
        size: ``|Q(n, k)|``, the ways to pick a size-``n`` maximal clique and ``k`` of its nodes.
        hyperedges: ``E(n, k)``, the positions of the hyperedges that can be picked so.
    """

    n: int
    k: int
    size: float
    hyperedges: np.ndarray

    @property
    def rho(self) -> float:
        """``ρ(n, k) = |E(n, k)| / |Q(n, k)|``."""
        return len(self.hyperedges) / self.size


def cells(projection: Projection, hyperedges: Sets) -> list[Cell]:
    """Return the cells that contain any of the distinct ``hyperedges``, by ``n`` and then ``k``."""
    clique_sizes = projection.cliques.sizes
    holder_sizes = projection.holders(hyperedges).relabel(clique_sizes)
    owners = holder_sizes.owners
    keys = holder_sizes.members.astype(np.int64) << 32 | hyperedges.sizes[owners]
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    counts = np.bincount(clique_sizes)
    found = []
    for key, inside in zip(distinct.tolist(), np.split(owners[order], starts[1:]), strict=False):
        n, k = divmod(key, 1 << 32)
        found.append(Cell(n, k, cell_size(int(counts[n]), n, k), inside))
    return found


def cell_size(cliques: int, n: int, k: int) -> float:
    """Return ``cliques × C(n, k)`` as a float, since it can pass 64 bits, capped at 10³⁰⁰."""
    return float(min(cliques * math.comb(n, k), 10**300)) if cliques else 0.0


def draw_subsets(cliques: np.ndarray, k: int, draws: int, rng: np.random.Generator) -> Sets:
    """Return ``draws`` random size-``k`` subsets of the rows of ``cliques``, or all if fewer.

    A cell that is far larger than ``draws`` is never listed, and is drawn from with replacement.
    """
    size = cell_size(len(cliques), cliques.shape[1], k)
    if size > 4 * draws:
        subsets = np.empty((draws, k), np.int32)
        in_slices(_random_subsets, draws, cliques, subsets, int(rng.integers(1 << 62)))
        return Sets.from_rows(subsets)
    patterns = _combinations(cliques.shape[1], k, math.comb(cliques.shape[1], k))
    subsets = cliques[:, patterns].reshape(-1, k)
    if draws < size:
        subsets = subsets[rng.choice(len(subsets), draws, replace=False)]
    return Sets.from_rows(subsets)


@kernel
def _combinations(n: int, k: int, count: int) -> np.ndarray:
    rows = np.empty((count, k), np.int32)
    for row in range(count):
        moving = k - 1 if row else -1
        while moving >= 0 and rows[row - 1, moving] == n - k + moving:
            moving -= 1
        for i in range(k):
            if row == 0:
                rows[row, i] = i
            else:
                rows[row, i] = rows[row - 1, min(i, moving)] + max(i - moving + 1, 0)
    return rows


@kernel
def _random_subsets(
    start: int, stop: int, cliques: np.ndarray, subsets: np.ndarray, seed: int
) -> None:
    n, k = cliques.shape[1], subsets.shape[1]
    for row in range(start, stop):
        stream = mix(seed + row)
        clique, taken = stream % len(cliques), 0
        for i in range(n):
            if mix(stream + i) % (n - i) < k - taken:
                subsets[row, taken] = cliques[clique, i]
                taken += 1
