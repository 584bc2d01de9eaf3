"""The simpler samplers of the paper's ablation. Each draws the budget, without learning."""

from dataclasses import dataclass

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.sampling.cells import draw_subsets
from shyre.sampling.greedy import BudgetedSampler


@dataclass
class RandomSampler(BudgetedSampler):
    """Random cliques: a random maximal clique, cut down to a random size."""

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        cliques = projection.cliques
        n = rng.choice(cliques.sizes, self.scaled_budget(projection))
        shapes, counts = np.unique(np.c_[n, rng.integers(1, n + 1)], axis=0, return_counts=True)
        rows = {size: cliques.take(cliques.sizes == size).members for size in np.unique(n).tolist()}
        drawn = [
            draw_subsets(rows[size].reshape(-1, size), k, count, rng)
            for (size, k), count in zip(shapes.tolist(), counts.tolist(), strict=True)
        ]
        return [Sets.concatenate(drawn)]


@dataclass
class SmallSampler(BudgetedSampler):
    """Random nodes and edges; with ``maximal``, maximal cliques too (the paper's head and tail)."""

    maximal: bool = False

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        pool = projection.graph.nodes_and_edges()
        if self.maximal:
            pool = Sets.concatenate([pool, projection.cliques]).unique()[0]
        return [pool.take(rng.permutation(len(pool))[: self.scaled_budget(projection)])]
