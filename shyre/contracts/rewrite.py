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
        """Its part of a bundled model's name, such as ``"noisy"``."""
        return type(self).__name__.lower()

    def arranged(self, hypergraph: Hypergraph) -> Hypergraph:
        """Return a training hypergraph, which still has its repeats, rewritten as a query is."""
        return hypergraph

    def graph_of(self, hypergraph: Hypergraph, project: Callable[[Hypergraph], Graph]) -> Graph:
        """Return the graph that a user would have of ``hypergraph``.

        Args:
            project: a function from a hypergraph that :meth:`arranged` returned to its graph.
        """
        return project(hypergraph)

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        """Return the user's known groups over the nodes of the rewritten ``graph``."""
        return known

    def adapts_to(self, known: Hypergraph, graph: Graph) -> bool:
        """Return whether the known groups may be used to correct the model's probabilities.

        They may if they are still a random sample once :meth:`known` has placed them.
        """
        return True

    def result(self, found: Reconstruction, graph: Graph) -> Reconstruction:
        """Map a result on the rewritten graph back to the user's ``graph``."""
        return found

    def copies(self, graph: Graph) -> Sequence[np.ndarray]:
        """Say which node each node of the rewritten graph is a copy of.

        Returns:
            If the graph is a disjoint union of layers, such as periods, two arrays ``(nodes,)``:
            each node's original, and its layer. Otherwise an empty sequence.
        """
        return ()

    def views(self, views: Views) -> Views:
        """Return the maker of training graphs to use, given that of the projection."""
        return views

    def network(self, views: Views) -> dict[str, Any]:
        """Return the keyword arguments of ``MLPHead`` that build each of its ``NETWORKS``."""
        raise NotImplementedError

    def lessons(self, views: Views, trained: Sequence[Network]) -> Iterator[list[View]]:
        """Yield the labelled training candidates for each of its ``NETWORKS`` in turn.

        The caller appends each network to ``trained`` before it asks for the next one's data.
        """
        return iter(())

    def repaired(
        self, graph: Graph, networks: Sequence[Network], limit: int, rng: np.random.Generator
    ) -> Projection:
        """Return the query as the trained ``networks`` repair it, with its maximal cliques.

        If there are more than ``limit`` of those, they are sampled.
        """
        raise NotImplementedError
