"""Hyper-SAGNN (Zhang, Zou and Ma 2020): its settings and examples. The network needs torch."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shyre.baselines.base import Task
from shyre.baselines.ranking import Ranker
from shyre.hypergraphs import Projection, Sets

_NODES_PER_EXAMPLE = 3
_NODES_PER_CHUNK = 8192


@dataclass
class HyperSAGNN(Ranker):
    """Self-attention that learns to tell the graph's edges and maximal cliques from corrupted ones.

    Attributes:
        width: the length of a node's embedding, a multiple of ``heads``.
        steps: Adam's steps, of one batch each.
        batch_size: the true sets in a batch. Batches of large sets have fewer.
        negatives: the corrupted copies of each true set.
        reconstruction: the weight of the autoencoder's loss.
    """

    name = "hyper-sagnn"

    width: int = 64
    heads: int = 8
    steps: int = 600
    batch_size: int = 96
    negatives: int = 5
    learning_rate: float = 0.001
    reconstruction: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "width", "heads", "steps", "batch_size", "negatives")
        self.require(self.width % self.heads == 0, "width", f"a multiple of heads ({self.heads})")
        self.require_number(0, 1, "learning_rate")
        self.require_number(0, 1000, "reconstruction")

    def rank(self, task: Task, projection: Projection, sets: Sets) -> np.ndarray:
        from shyre.baselines.sagnn_network import Network

        network = Network.seeded(task.graph, self.width, self.heads, task.rng)
        known = Sets.concatenate([Sets.from_rows(task.graph.edges), projection.cliques])
        known = known.take(known.sizes > 1).unique()[0]
        network.fit(self._batches(task, known), self.learning_rate, self.reconstruction)
        scores = np.empty(len(sets))
        for size in np.unique(sets.sizes).tolist():
            chosen = np.flatnonzero(sets.sizes == size)
            chunks = min(len(chosen), len(chosen) * size // _NODES_PER_CHUNK + 1)
            for rows in np.array_split(chosen, chunks):
                task.check_time()
                scores[rows] = network.score(sets.take(rows).members.reshape(-1, size))
        return scores

    def _batches(self, task: Task, known: Sets) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield training batches: ``(n, size)`` node ids, and a mask of the rows that are true.

        All sets in a batch have one size, so that they need no padding.
        """
        by_size = {k: np.flatnonzero(known.sizes == k) for k in np.unique(known.sizes).tolist()}
        hashes = np.sort(known.hashes())
        for size in task.rng.choice(known.sizes, self.steps).tolist():
            task.check_time()
            count = np.clip(_NODES_PER_EXAMPLE * self.batch_size // size, 1, self.batch_size)
            true = known.take(task.rng.choice(by_size[size], count)).members.reshape(-1, size)
            false = corrupted(true.repeat(self.negatives, 0), task.graph.n_nodes, hashes, task.rng)
            yield np.concatenate([true, false]), np.arange(count + len(false)) < count


def corrupted(
    rows: np.ndarray, n_nodes: int, hashes: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Return negative examples: the rows, each with one node replaced by a random one.

    A row is left out if that repeats a node or gives a known set.

    Args:
        hashes: the sorted hashes of the known sets.
    """
    rows = rows.copy()
    places = rng.integers(rows.shape[1], size=len(rows))
    rows[np.arange(len(rows)), places] = rng.integers(n_nodes, size=len(rows))
    rows.sort(axis=1)
    drawn = Sets.from_rows(rows).hashes()
    is_known = hashes[np.searchsorted(hashes, drawn) % len(hashes)] == drawn
    return rows[~is_known & np.diff(rows).all(axis=1)]
