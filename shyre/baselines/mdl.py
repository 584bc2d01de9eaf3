"""Bayesian-MDL (Young, Petri and Peixoto 2021): the clique cover with the shortest description."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Graph, Sets
from shyre.kernels import kernel, long_kernel, mix


@dataclass
class BayesianMDL(Baseline):
    """A Metropolis chain over clique covers, which starts from the maximal cliques.

    The shortest cover seen at the end of a sweep is kept, then shortened while one move can.

    Attributes:
        sweeps: how often each move of :class:`Chain` is proposed.
    """

    name = "bayesian-mdl"

    sweeps: int = 1000

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(0, "sweeps")

    def hyperedges(self, task: Task) -> Sets:
        cliques = task.projection().cliques
        chain = Chain(task.graph, cliques.take(task.rng.permutation(len(cliques))))
        best, shortest = chain.present.copy(), chain.length
        for _ in range(self.sweeps):
            chain.sweep(1.0, task.rng)
            if chain.length < shortest:
                best, shortest = chain.present.copy(), chain.length
            task.check_time()
        chain.move_to(best)
        while chain.sweep(0.0, task.rng) < -1e-9:
            task.check_time()
        return chain.cover()


def description_length(graph: Graph, cover: Sets, largest: int) -> float:
    """Return ``−ln P(H)`` in nats, for hyperedges that project to ``graph``, repeats included.

    ``P(H) = Π_k E_k! / (Z_k C(N, k)^E_k) · μ^E_k / (μ + 1)^(E_k + 1)`` over sizes ``k`` from 2 to
    ``L``. ``E_k`` counts the hyperedges of size ``k``, ``Z_k`` is the product of the factorials of
    their repeats, and ``μ = edges / (L − 1)``.

    Args:
        largest: ``L``, the size of the graph's largest clique.
    """
    cover = cover.take(cover.sizes > 1)
    counts = np.bincount(cover.sizes, minlength=largest + 1)
    repeats = np.bincount(cover.unique()[1])
    fixed = (largest - 1) * math.log1p(graph.n_edges / (largest - 1))
    orderings = gammaln(counts + 1).sum() - gammaln(repeats + 1).sum()
    return float(fixed + counts @ _size_costs(graph, largest) - orderings)


def _size_costs(graph: Graph, largest: int) -> np.ndarray:
    """Return each size ``k``'s cost for one hyperedge in nats: ``ln C(N, k) + ln((μ + 1) / μ)``."""
    n, k = graph.n_nodes, np.arange(largest + 1)
    choices = gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
    return choices + math.log1p((largest - 1) / graph.n_edges)


class Chain:
    """A cover in which each maximal clique holds one hyperedge or none.

    A move adds or removes a whole maximal clique, or one node of its hyperedge. No move may leave
    an edge uncovered.

    Attributes:
        present: for each member of each clique, whether it is in the clique's hyperedge.
        length: the cover's description length, with ``Z_k = 1``: a repeat can always be removed,
            so the covers that matter have none.
    """

    def __init__(self, graph: Graph, cliques: Sets) -> None:
        self.graph, self.cliques = graph, cliques.take(cliques.sizes > 1)
        self.inside = graph.edges_of(self.cliques)
        self.largest = int(cliques.sizes.max())
        self.costs = _size_costs(graph, self.largest)
        self.move_to(np.ones(len(self.cliques.members), bool))

    def move_to(self, present: np.ndarray) -> None:
        """Set the state to the cover that the mask ``present`` describes."""
        self.present = present
        parts = self.cliques.keep_members(present)
        self.sizes = parts.sizes
        self.counts = np.bincount(self.sizes, minlength=self.largest + 1)
        self.covers = self.graph.edges_of(parts).degrees(self.graph.n_edges)
        repeats = np.bincount(self.cover().unique()[1])
        exact = description_length(self.graph, parts, self.largest)
        self.length = exact - gammaln(repeats + 1).sum()

    def sweep(self, temperature: float, rng: np.random.Generator) -> float:
        """Propose every move once, and return the change in the description length."""
        cliques = (self.cliques.offsets, self.inside.members, self.inside.offsets, self.costs)
        state = (self.present, self.sizes, self.counts, self.covers)
        change = _sweep(*cliques, *state, temperature, int(rng.integers(1 << 62)))
        self.length += change
        return change

    def cover(self) -> Sets:
        """Return the hyperedges of the current cover."""
        return self.cliques.keep_members(self.present).take(self.sizes > 1)


@long_kernel
def _sweep(
    offsets: np.ndarray,
    edge_ids: np.ndarray,
    edge_offsets: np.ndarray,
    costs: np.ndarray,
    present: np.ndarray,
    sizes: np.ndarray,
    counts: np.ndarray,
    covers: np.ndarray,
    temperature: float,
    seed: int,
) -> float:
    """Propose every Metropolis move once, and return the change in the description length.

    Moves of whole cliques go first: trimming them first would cut true hyperedges to pieces.
    """
    total = 0.0
    for by_node in range(2):
        for clique in range(len(sizes)):
            base, n = offsets[clique], offsets[clique + 1] - offsets[clique]
            ids = edge_offsets[clique]
            if not by_node and 0 < sizes[clique] < n:
                continue
            for i in range(n if by_node else 1):
                sign = -1 if present[base + i] else 1
                old = sizes[clique]
                new = old + sign * (1 if by_node else n)
                blocked = False
                if sign < 0 and by_node:
                    for j in range(n):
                        if j != i and present[base + j]:
                            blocked = covers[edge_ids[ids + _pair(i, j, n)]] == 1
                            if blocked:
                                break
                elif sign < 0:
                    for slot in range(ids, edge_offsets[clique + 1]):
                        blocked = covers[edge_ids[slot]] == 1
                        if blocked:
                            break
                if blocked:
                    continue
                change = costs[new] - math.log(counts[new] + 1) if new > 1 else 0.0
                change -= costs[old] - math.log(counts[old]) if old > 1 else 0.0
                seed += 1
                if change > 0 and mix(seed) * 0.5**63 >= math.exp(-change / temperature):
                    continue
                if by_node:
                    present[base + i] = sign > 0
                    for j in range(n):
                        if j != i and present[base + j]:
                            covers[edge_ids[ids + _pair(i, j, n)]] += sign
                else:
                    for j in range(n):
                        present[base + j] = sign > 0
                    for slot in range(ids, edge_offsets[clique + 1]):
                        covers[edge_ids[slot]] += sign
                counts[old] -= 1
                counts[new] += 1
                sizes[clique] = new
                total += change
    return total


@kernel
def _pair(i: int, j: int, n: int) -> int:
    """Return the position of ``{i, j}`` among the sorted pairs of ``range(n)``."""
    i, j = min(i, j), max(i, j)
    return i * (2 * n - i - 1) // 2 + j - i - 1
