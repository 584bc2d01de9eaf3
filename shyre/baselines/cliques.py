"""The baselines that are one call of the library: edges, maximal cliques, a cover, and peeling."""

from dataclasses import dataclass

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Sets, edge_cover, maximal_cliques
from shyre.hypergraphs.peeling import peel


@dataclass
class Edges(Baseline):
    """Every edge is a group. Where most groups are pairs, as in contacts, it is hard to beat."""

    name = "edges"
    takes_arrows = True

    def hyperedges(self, task: Task) -> Sets:
        return Sets.from_rows(task.graph.edges)


@dataclass
class MaxClique(Baseline):
    """Every maximal clique. It raises ``LimitError`` where there are too many to list."""

    name = "max-clique"

    def hyperedges(self, task: Task) -> Sets:
        return maximal_cliques(task.graph, task.clique_limit)


@dataclass
class CliqueCover(Baseline):
    """A greedy edge clique cover (Conte, Grossi and Marino 2016), least embedded edge first."""

    name = "clique-cover"

    def hyperedges(self, task: Task) -> Sets:
        embeddedness = task.projection().cliques_on_edge
        task.check_time()
        return edge_cover(task.graph, embeddedness, task.rng)


@dataclass
class Peeling(Baseline):
    """The paper's heuristic for graphs with multiplicities: see :func:`peel`.

    Attributes:
        alpha: what one more node is worth, against one unit of mean multiplicity.
    """

    name = "peeling"
    needs_weights = True

    alpha: float = 5.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(0, 1e9, "alpha")

    def hyperedges(self, task: Task) -> Sets:
        return peel(task.graph, task.projection().cliques, self.alpha, task.rng)
