"""A projected graph with its maximal cliques, and the indexes that later stages share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np

from shyre.errors import LimitError
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.cliques import CLIQUE_LIMIT, sampled_cliques
from shyre.hypergraphs.containment import Containment
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.sets import Sets
from shyre.weights import CONFIDENCE

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Projection:
    """Build one with :meth:`of`.

    Attributes:
        cliques: maximal cliques that cover every node and edge.
        sampled: whether they are only a sample, because the graph is dense.
        pairs: if ``graph`` is the repair of a noisy graph, the scored pairs that it was made from.
            A hyperedge then need not be a clique of it, and none is certain.
    """

    graph: Graph
    cliques: Sets
    sampled: bool = False
    _tables: dict[Callable, object] = field(default_factory=dict, repr=False)
    pairs: Pairs | None = field(default=None, kw_only=True)

    @classmethod
    def of(
        cls,
        graph: Graph,
        rng: np.random.Generator,
        limit: int = CLIQUE_LIMIT,
        exact: bool = False,
        cache: Path | None = None,
    ) -> Projection:
        """List the maximal cliques, or past ``limit`` sample them, unless ``exact`` is set."""
        try:
            return cls(graph, cached_cliques(graph, limit, cache))
        except LimitError:
            if exact:
                raise
        return cls.by_sampling(graph, rng)

    @classmethod
    def by_sampling(cls, graph: Graph, rng: np.random.Generator) -> Projection:
        """Sample the maximal cliques without trying to list them."""
        return cls(graph, sampled_cliques(graph, rng), sampled=True)

    @property
    def exact(self) -> bool:
        """Whether the graph is the very projection of its hyperedges: not repaired or measured."""
        return self.pairs is None and self.graph.kind != CONFIDENCE

    @cached_property
    def cliques_of_node(self) -> Sets:
        """The maximal cliques that hold each node."""
        return self.cliques.transpose(self.graph.n_nodes)

    @cached_property
    def cliques_of_edge(self) -> Sets:
        """The maximal cliques that hold each edge."""
        return self.graph.edges_of(self.cliques).transpose(self.graph.n_edges)

    @property
    def cliques_on_edge(self) -> np.ndarray:
        """The number of maximal cliques that hold each edge."""
        return self.cliques_of_edge.sizes

    def holders(self, sets: Sets) -> Sets:
        """The maximal cliques that hold each of ``sets``."""
        return self._containment.supersets(sets)

    @cached_property
    def _containment(self) -> Containment:
        return Containment(self.cliques, self.cliques_of_node)

    def table(self, compute: Callable[[Projection], T]) -> T:
        """``compute(self)``, computed once: a table with a row for each node, edge or clique."""
        if compute not in self._tables:
            self._tables[compute] = compute(self)
        return self._tables[compute]  # type: ignore[return-value]

    def drop_tables(self) -> None:
        """Free what :meth:`table` has kept."""
        self._tables.clear()
