"""The baseline for noisy graphs: repair by common neighbours, then the clique cover."""

from dataclasses import dataclass

import numpy as np

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Graph, Sets, edge_cover
from shyre.hypergraphs.pairs import near_pairs
from shyre.hypergraphs.triangles import triangles


@dataclass
class RepairedCover(Baseline):
    """Repairs a noisy graph by its common neighbours, and then covers it greedily with cliques.

    It adds the pairs that have many common neighbours, and drops the edges that have none.

    Attributes:
        shared: the fewest common neighbours of a pair that is added.
        overlap: the least share of the lower degree that those must be.
        bridge_degree: an edge in no triangle is dropped if both ends have this degree or more.
    """

    name = "repaired-cover"

    overlap: float = 0.7
    shared: int = 3
    bridge_degree: int = 3

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(0, 1, "overlap")
        self.require_whole(1, "shared", "bridge_degree")

    def hyperedges(self, task: Task) -> Sets:
        graph = self.repaired(task.graph)
        task.check_time()
        alone = Sets.from_rows(np.flatnonzero(graph.degrees == 0)[:, None])
        # Listing maximal cliques could explode, so the neighbours that an edge's ends do not
        # share stand in for their number.
        embeddedness = graph.degrees[graph.edges].min(axis=1) - graph.common_neighbours
        return Sets.concatenate([edge_cover(graph, embeddedness, task.rng), alone])

    def repaired(self, graph: Graph) -> Graph:
        """Return the graph with the likely missing edges added, and likely false ones dropped."""
        pairs = near_pairs(graph)
        least = np.maximum(self.overlap * graph.degrees[pairs].min(axis=1), self.shared)
        added = pairs[triangles(graph, pairs).shared >= least]
        few = graph.degrees[graph.edges].min(axis=1) < self.bridge_degree
        kept = graph.edges[few | (graph.common_neighbours > 0)]
        return Graph.from_pairs(np.vstack([kept, added]), graph.labels)
