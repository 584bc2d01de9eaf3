"""What all projections into arrows share."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from shyre.contracts import ProjectionRule
from shyre.contracts.together import Together
from shyre.contracts.views import Settings
from shyre.decoding import Decoder, ExactCoverDecoder
from shyre.errors import KnownGroupError, ShyreError
from shyre.hypergraphs import Domains, Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.directed import checked_roles, shape_of
from shyre.hypergraphs.ends import BICLIQUE, LINE
from shyre.interop import as_hypergraph
from shyre.observations.directed.arrows import ends_of
from shyre.observations.directed.exact import ExactArrowDecoder
from shyre.observations.directed.views import DirectedViews


@dataclass
class Directed(ProjectionRule):
    """A group makes arrows. Each node of its graph is an :class:`~shyre.hypergraphs.ends.End`.

    A subclass has a ``NAME``, and writes :meth:`split`, ``sampler`` and ``features``.
    """

    VIEWS = DirectedViews
    OF_CLIQUES = BUNDLED = REWIRABLE = False

    @staticmethod
    @abstractmethod
    def split(graph: Graph, rng: Generator) -> Sets:
        """Greedily split the arrows into groups that use up their counts. Groups may repeat."""

    def largest(self, graph: Graph, rng: Generator) -> Sets:
        """Return distinct large groups that cover every arrow, to stand in for maximal cliques."""
        return Sets.concatenate([self.split(graph, rng) for _ in range(3)]).unique()[0]

    def check(self, together: Together) -> None:
        if other := next((each for each in together.all if each.OF_CLIQUES), None):
            raise ShyreError(
                f"{type(other).__name__} and --projection {self.NAME} cannot combine, as the "
                "first is defined for undirected groups only: choose one of them"
            )

    def decoder(self, decoder: Decoder) -> Decoder:
        return ExactArrowDecoder(**vars(decoder)) if type(decoder) is ExactCoverDecoder else decoder

    def domains(self, given: Any, prepare: Callable[[Any], Any]) -> list[Hypergraph]:
        parts = given.parts if isinstance(given, Domains) else [given]
        first, *others = (as_hypergraph(part, projection=self.NAME) for part in parts)
        return [prepare(first.compact()).distinct().compact().scrambled(), *map(prepare, others)]

    def project(self, groups: Hypergraph, kind: str | None) -> Graph:
        return checked_roles(groups, self.NAME).project(weights=kind)

    def checked(self, graph: Graph) -> Graph:
        if not graph.n_nodes:
            raise ShyreError("the graph has no nodes")
        if shape_of(graph) != (LINE if self.NAME == LINE else BICLIQUE):
            advice = f"read it with projection={self.NAME!r}"
            raise ShyreError(f"this graph was not read as the arrows of {self.NAME}s; {advice}")
        if graph.node_counts is not None:
            raise ShyreError("node counts are of undirected groups; leave them out")
        return graph

    def indexed(
        self, graph: Graph, name: str, rng: Generator, settings: Settings, cache: Path | None
    ) -> Projection:
        return self.ready(graph, rng)

    def of_view(self, part: Hypergraph, observed: Together, rng: Generator) -> Projection:
        """Return the projection of ``part``, the hypergraph of a training view after the first."""
        return self.ready(observed.graph_of(part), rng)

    def ready(self, graph: Graph, rng: Generator) -> Projection:
        """Return the graph with its :meth:`largest` groups, which are marked as only a sample."""
        return Projection(graph, self.largest(graph, rng), True, shape=self.NAME, split=self.split)

    def known_sets(self, known: Hypergraph, graph: Graph, exact: bool) -> Sets:
        known = known.over(graph.labels)
        sets, ends = known.hyperedges, ends_of(known)
        arrows = ends.arrows(sets)
        lacking = arrows.max(axis=1) >= graph.n_nodes
        lacking[~lacking] = graph.edge_ids(np.sort(arrows[~lacking])) < 0
        if lacking.any():
            number = (
                np.searchsorted(ends.arrow_counts(sets).cumsum(), lacking.argmax(), "right") + 1
            )
            tail, head = (str(ends.labels[node]) for node in ends.nodes[arrows[lacking.argmax()]])
            raise KnownGroupError(
                f"known group {number} needs an arrow from {tail!r} to {head!r}, which the graph "
                "lacks"
            )
        return sets.unique()[0]
