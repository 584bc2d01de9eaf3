"""The edges of a noisy graph that are probably false, and those that it probably misses."""

from collections.abc import Hashable
from dataclasses import dataclass
from os import PathLike
from typing import Self

import numpy as np

from shyre.files.writing import write_edge_table
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.pairs import Pairs

Edge = tuple[Hashable, Hashable, float]


@dataclass(frozen=True, eq=False)
class DoubtfulEdges:
    """The node pairs that a noisy graph probably has wrong: its false and its missing edges.

    Attributes:
        graph: has an edge for each such pair.
        seen: for each pair, true if it is a false edge, and false if it is a missing one.
        probabilities: for each pair, the probability that the noisy graph has it wrong, over 0.5.
    """

    graph: Graph
    seen: np.ndarray
    probabilities: np.ndarray

    @classmethod
    def of(cls, pairs: Pairs, found: Hypergraph) -> Self:
        """Select the pairs that are probably wrong, given their scores and the hyperedges found.

        The probability that a pair is a true edge is the higher of its own score, and the
        probability of the likeliest hyperedge in ``found`` that holds it.
        """
        assert found.probabilities is not None
        edges = np.vstack([pairs.graph.edges, found.project().edges])
        graph = Graph.from_pairs(edges, pairs.graph.labels)
        scored, inside = graph.edge_ids(pairs.graph.edges), graph.edges_of(found.hyperedges)
        true, seen = np.zeros(graph.n_edges), np.zeros(graph.n_edges, bool)
        true[scored], seen[scored] = pairs.probabilities, pairs.seen
        np.maximum.at(true, inside.members, found.probabilities[inside.owners])
        wrong = np.where(seen, 1 - true, true)
        kept = wrong > 0.5
        return cls(Graph(graph.edges[kept], graph.labels), seen[kept], wrong[kept])

    def listed(self, seen: bool) -> list[Edge]:
        """Return ``(u, v, probability)`` for the false edges if ``seen``, else the missing ones.

        The most probable come first.
        """
        rows, labels = self._order(seen), self.graph.labels
        pairs = zip(self.graph.edges[rows].tolist(), self.probabilities[rows].tolist(), strict=True)
        return [(labels[u], labels[v], probability) for (u, v), probability in pairs]

    def save(self, path: str | PathLike[str]) -> None:
        """Write the columns ``source``, ``target``, ``verdict`` and ``probability``."""
        rows = np.concatenate([self._order(seen=True), self._order(seen=False)])
        verdicts = np.where(self.seen[rows], "false", "missing")
        columns = {"verdict": verdicts, "probability": self.probabilities[rows].round(4)}
        write_edge_table(self.graph.edges[rows], self.graph.labels, columns, path)

    def _order(self, seen: bool) -> np.ndarray:
        rows = np.flatnonzero(self.seen == seen)
        return rows[np.argsort(-self.probabilities[rows], kind="stable")]
