"""Coordinated Matrix Minimization (Zhang, Cui, Jiang and Chen 2018)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from shyre.baselines.base import Task
from shyre.baselines.ranking import Ranker
from shyre.hypergraphs import Graph, Projection, Sets

_TINY = 1e-12
_CHUNK = 8192


@dataclass
class CMM(Ranker):
    """Ranks candidates by their weights ``λ`` in a :class:`Factorisation` of the graph.

    Attributes:
        factors: the columns of ``W``.
        iterations: the most times that ``W`` and ``λ`` are updated.
        tolerance: stop when an iteration lowers the loss by less than this share of it.
    """

    name = "cmm"

    factors: int = 30
    iterations: int = 100
    tolerance: float = 0.0001

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "factors", "iterations")
        self.require_number(0, 1, "tolerance")

    def rank(self, task: Task, projection: Projection, sets: Sets) -> np.ndarray:
        model = Factorisation(task.graph, sets, self.factors, task.rng)
        previous = np.inf
        for _ in range(self.iterations):
            task.check_time()
            model.update_factors()
            wishes = model.update_weights()
            loss = model.loss()
            if previous - loss < self.tolerance * loss:
                break
            previous = loss
        return wishes


class Factorisation:
    """Minimises ``‖A + U diag(λ) Uᵀ − W Wᵀ‖²`` off the diagonal, with ``W ≥ 0`` and ``0 ≤ λ ≤ 1``.

    ``A`` is the adjacency matrix and ``U`` says which nodes are in which candidate. Candidates are
    cliques, so the first two terms are zero off the edges and no dense matrix is ever formed.

    Attributes:
        factors: ``W``, ``(n_nodes, factors)``.
        weights: ``λ``, one for each candidate.
        target: ``A + U diag(λ) Uᵀ`` on each edge.
        fitted: ``W Wᵀ`` on each edge.
    """

    def __init__(self, graph: Graph, sets: Sets, factors: int, rng: np.random.Generator) -> None:
        self.graph = graph
        self.edges_of = _matrix(graph.edges_of(sets), graph.n_edges)
        self.adjacency = _matrix(graph.neighbours, graph.n_nodes)
        # The Hessian's row sums bound it, so steps of their inverse never overshoot.
        self.curvature = self.edges_of @ (self.edges_of.T @ np.ones(len(sets), np.float32))
        scale = 2 * np.sqrt(2 * graph.n_edges / factors) / graph.n_nodes
        self.factors = (scale * rng.random((graph.n_nodes, factors))).astype(np.float32)
        self.weights = np.zeros(len(sets), np.float32)
        self.target = np.ones(graph.n_edges, np.float32)
        self.fitted = self._on_edges()

    def update_factors(self) -> None:
        """Update ``W`` by a damped multiplicative step of symmetric non-negative factorisation."""
        w = self.factors
        self.adjacency.data = self.target[self.graph.incident.members]
        # Taking the target's diagonal to be the fitted one leaves it out of the loss.
        pull = self.adjacency @ w + np.einsum("ij,ij->i", w, w)[:, None] * w
        self.factors = np.maximum(w * (0.5 + 0.5 * pull / (w @ (w.T @ w) + _TINY)), _TINY)
        self.fitted = self._on_edges()

    def update_weights(self) -> np.ndarray:
        """Update ``λ`` by a projected gradient step, and return its values before clipping.

        Those also rank the candidates whose ``λ`` is clipped to 0.
        """
        wishes = self.weights + self.edges_of @ (self.fitted - self.target) / self.curvature
        self.weights = np.clip(wishes, 0, 1)
        self.target = 1 + self.edges_of.T @ self.weights
        return wishes

    def loss(self) -> float:
        """Return the objective: the sum of the squared errors off the diagonal."""
        w, target = self.factors, self.target.astype(np.float64)
        everywhere = np.square(w.T @ w).sum() - np.square(np.einsum("ij,ij->i", w, w)).sum()
        return float(everywhere + 2 * target @ (target - 2 * self.fitted))

    def _on_edges(self) -> np.ndarray:
        chunks = np.array_split(self.graph.edges, self.graph.n_edges // _CHUNK + 1)
        ends = ((self.factors[edges[:, 0]], self.factors[edges[:, 1]]) for edges in chunks)
        return np.concatenate([np.einsum("ij,ij->i", u, v) for u, v in ends])


def _matrix(sets: Sets, universe: int) -> sparse.csr_array:
    return sets.matrix(universe, np.ones(len(sets.members), np.float32))
