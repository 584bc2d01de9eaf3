"""Markov clustering (van Dongen 2000; Enright, van Dongen and Ouzounis 2002)."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack
from scipy.sparse.csgraph import connected_components

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Sets
from shyre.kernels import spans

_MOST_ROUNDS, _SETTLED = 200, 1e-6
_NEGLIGIBLE, _MOST_ENTRIES = 1e-4, 1000
_CHUNK_COST = 20_000_000


@dataclass
class MCL(Baseline):
    """Squares a random walk's matrix and raises its entries to a power, until it converges.

    The clusters are the connected pieces of what is left. Weights of any kind guide the walk, and
    each node has a loop as heavy as its heaviest edge.

    Attributes:
        inflation: the power. A higher one gives smaller clusters.
    """

    name = "mcl"
    uses_any_weights = True

    inflation: float = 2.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(1.01, 30, "inflation")

    def hyperedges(self, task: Task) -> Sets:
        graph = task.graph
        weights = np.ones(graph.n_edges) if graph.weights is None else graph.weights.astype(float)
        walk = graph.neighbours.matrix(graph.n_nodes, weights[graph.incident.members])
        loops = walk.max(axis=1).toarray().ravel()
        walk = _normalised((walk + diags_array(np.where(loops > 0, loops, 1))).tocsr())
        for _ in range(_MOST_ROUNDS):
            costs = Sets(walk.indices, walk.indptr).sum(np.diff(walk.indptr))
            parts = []
            for start, stop in spans(costs, _CHUNK_COST):
                task.check_time()
                parts.append(_normalised(_pruned(walk[start:stop] @ walk).power(self.inflation)))
            walk, before = vstack(parts, "csr"), walk
            if abs(walk - before).max() < _SETTLED:
                break
        count, cluster = connected_components(_pruned(walk), directed=False)
        return Sets.from_rows(cluster[:, None]).transpose(count)


def _normalised(matrix: csr_array) -> csr_array:
    matrix.data /= np.repeat(matrix.sum(axis=1), np.diff(matrix.indptr))
    return matrix


def _pruned(matrix: csr_array) -> csr_array:
    """Keep in each row its largest entry and up to 999 more that are not negligible, in place."""
    ranks = Sets(matrix.indices, matrix.indptr).ranks(matrix.data)
    matrix.data[(ranks >= _MOST_ENTRIES) | ((ranks > 0) & (matrix.data < _NEGLIGIBLE))] = 0
    matrix.eliminate_zeros()
    return matrix
