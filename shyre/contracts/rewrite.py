"""The contract of a rewrite: a graph is changed before the pipeline, and the result after it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from shyre.contracts.observation import Observation
from shyre.contracts.views import Network, View, Views
from shyre.hypergraphs import Graph, Hypergraph, Projection
from shyre.results.reconstruction import Reconstruction


@dataclass
class Rewrite(Observation):
    """Changes a query in :meth:`checked` or :meth:`repaired`, and its result in :meth:`result`.

    Rewrites apply in the order given, but those that own networks come last.

    Attributes:
        KEEPS_NODES: whether the changed graph has the user's nodes. If not, a large graph is not
            dealt into pieces.
        NETWORKS: the names of the perceptrons that it owns, which are trained before the head. If
            it has any, the graph's edges are uncertain.
    """

    KEEPS_NODES: ClassVar[bool] = True
    NETWORKS: ClassVar[tuple[str, ...]] = ()

    @property
    def tag(self) -> str:
        """Its part in the name of the bundled model for such graphs."""
        return type(self).__name__.lower()

    def arranged(self, hypergraph: Hypergraph) -> Hypergraph:
        """Change a training hypergraph, which still has its repeats, as a query is changed."""
        return hypergraph

    def graph_of(self, hypergraph: Hypergraph, project: Callable[[Hypergraph], Graph]) -> Graph:
        """The graph that a user would have. ``project`` makes that of an arranged hypergraph."""
        return project(hypergraph)

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        """The user's known groups as groups of the changed ``graph``."""
        return known

    def adapts_to(self, known: Hypergraph, graph: Graph) -> bool:
        """Whether known groups are still a random sample once :meth:`known` has placed them."""
        return True

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        """Change a result back into one for the user's ``graph``."""
        return found

    def copies(self, graph: Graph) -> Sequence[np.ndarray]:
        """If the changed graph is layers side by side: each node's original, and its layer."""
        return ()

    def views(self, views: Views) -> Views:
        """What makes the training graphs, in place of the projection's own."""
        return views

    def network(self, views: Views) -> dict[str, Any]:
        """The arguments of the ``MLPHead`` that each of its networks is."""
        raise NotImplementedError

    def lessons(self, views: Views, trained: Sequence[Network]) -> Iterator[list[View]]:
        """The candidates to train each of its networks on. ``trained`` has the earlier ones."""
        return iter(())

    def repaired(
        self, graph: Graph, networks: Sequence[Network], limit: int, rng: np.random.Generator
    ) -> Projection:
        """The graph that its networks take a query to be, with up to ``limit`` maximal cliques."""
        raise NotImplementedError
