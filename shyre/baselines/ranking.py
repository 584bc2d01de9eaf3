"""How a hyperedge predictor, which only ranks the sets that it is given, reconstructs a graph."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Graph, Projection, Sets, edge_cover


@dataclass
class Ranker(Baseline):
    """Keeps the best of :func:`candidates`, as many as a greedy edge cover has cliques.

    Attributes:
        subsets: how many random subsets of each maximal clique are candidates.
    """

    subsets: int = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(0, "subsets")

    @abstractmethod
    def rank(self, task: Task, projection: Projection, sets: Sets) -> np.ndarray:
        """Return a score for each of ``sets``, cliques of two or more nodes. Higher is better."""

    def hyperedges(self, task: Task) -> Sets:
        projection = task.projection()
        wanted = len(edge_cover(task.graph, projection.cliques_on_edge, task.rng))
        task.check_time()
        sets = candidates(task.graph, projection.cliques, self.subsets, task.rng)
        sets = sets.take(task.rng.permutation(len(sets)))  # so that ties fall at random
        task.check_time()
        return sets.take(np.argsort(-self.rank(task, projection, sets), kind="stable")[:wanted])


def candidates(graph: Graph, cliques: Sets, subsets: int, rng: np.random.Generator) -> Sets:
    """Return the distinct edges, maximal cliques and random subsets of those, but no single nodes.

    A subset keeps each node with one probability, itself uniform, which makes its size uniform.
    """
    parts, owners = [Sets.from_rows(graph.edges), cliques], cliques.owners
    for _ in range(subsets):
        kept = rng.random(len(owners)) < rng.random(len(cliques))[owners]
        parts.append(cliques.keep_members(kept))
    sets = Sets.concatenate(parts)
    return sets.take(sets.sizes > 1).unique()[0]
