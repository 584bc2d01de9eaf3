"""A projected graph with its maximal cliques, and the indexes that later stages share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, reduce
from pathlib import Path
from typing import TypeVar

import numpy as np

from shyre.errors import LimitError
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.cliques import CLIQUE_LIMIT, sampled_cliques
from shyre.hypergraphs.containment import Containment
from shyre.hypergraphs.ends import CLIQUE
from shyre.hypergraphs.graph import Graph
from shyre.hypergraphs.pairs import Pairs
from shyre.hypergraphs.sets import Sets
from shyre.weights import CONFIDENCE

T = TypeVar("T")
Linker = Callable[[Graph, Sets], Sets]
Rule = Callable[[Graph, Sets], np.ndarray]


@dataclass(frozen=True, eq=False)
class Projection:
    """A graph that is ready for sampling. Build one with :meth:`of`.

    Attributes:
        cliques: maximal cliques that cover every node and edge.
        sampled: whether they are only a sample, because the graph is dense.
        pairs: if ``graph`` is the repair of a noisy graph, the scored pairs that it was made from.
            A hyperedge then need not be a clique of it, and none is certain.
        links: by name, a function that gives the ids of the things that each of some sets shares
            with others. The links to edges and to nodes need no entry.
        totals: by the name of such links, how many hyperedges each of those things has.
        rules: by a description for messages, a function that says which of some sets may be
            hyperedges.
        shape: the name of the projection.
        split: if the groups are no cliques, a function that splits the edges of any part of the
            graph into groups. ``cliques`` are then the largest groups that were found.
    """

    graph: Graph
    cliques: Sets
    sampled: bool = False
    _tables: dict[Callable, object] = field(default_factory=dict, repr=False)
    _: KW_ONLY
    pairs: Pairs | None = None
    links: dict[str, Linker] = field(default_factory=dict)
    totals: dict[str, np.ndarray] = field(default_factory=dict)
    rules: dict[str, Rule] = field(default_factory=dict)
    shape: str = CLIQUE
    split: Callable[[Graph, np.random.Generator], Sets] | None = None

    @classmethod
    def of(
        cls,
        graph: Graph,
        rng: np.random.Generator,
        limit: int = CLIQUE_LIMIT,
        exact: bool = False,
        cache: Path | None = None,
    ) -> Projection:
        """Build the projection of a graph by listing its maximal cliques.

        Args:
            limit: that of :func:`maximal_cliques`. Past it, the cliques are sampled instead.
            exact: raise ``LimitError`` past the limit, and do not sample.
            cache: a folder in which listed cliques are kept between runs.
        """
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
        """Whether the graph is exactly the projection of its hyperedges: not noisy or measured."""
        return self.pairs is None and self.graph.kind != CONFIDENCE

    @property
    def has_totals(self) -> bool:
        """Whether the graph is exact and has sums to meet: weights, node counts or ``totals``."""
        return self.exact and bool(self.graph.totals or self.totals)

    @property
    def seen(self) -> Graph:
        """The graph as the user gave it, before any repair."""
        return self.graph if self.pairs is None else self.pairs.where(self.pairs.seen)

    def allows(self, sets: Sets) -> np.ndarray:
        """Return a mask of the sets that satisfy all the ``rules``."""
        kept = (rule(self.graph, sets) for rule in self.rules.values())
        return reduce(np.logical_and, kept, np.ones(len(sets), bool))

    def allowed(self, sets: Sets) -> Sets:
        """Return the sets that satisfy all the ``rules``."""
        return sets.take(self.allows(sets)) if self.rules else sets

    @property
    def under_rules(self) -> str:
        """For a message: words such as " under --sizes 2-5", or none if there is no rule."""
        return f" under {' and '.join(self.rules)}" if self.rules else ""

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
        """Return, for each set, the positions of the maximal cliques that contain it."""
        return self._containment.supersets(sets)

    @cached_property
    def _containment(self) -> Containment:
        return Containment(self.cliques, self.cliques_of_node)

    def table(self, compute: Callable[[Projection], T]) -> T:
        """Return ``compute(self)``, and cache it for later calls with the same function.

        It is meant for tables with a row for each node, edge or clique.
        """
        if compute not in self._tables:
            self._tables[compute] = compute(self)
        return self._tables[compute]  # type: ignore[return-value]

    def drop_tables(self) -> None:
        """Free the results that :meth:`table` has cached."""
        self._tables.clear()
