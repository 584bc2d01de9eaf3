"""The settings that training and prediction share."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from shyre.component import Component
from shyre.fingerprints import LATER
from shyre.hypergraphs import CLIQUE_LIMIT, Graph, Hypergraph, Projection
from shyre.planning.auto import AutoFloat, AutoInt
from shyre.weights import CONFIDENCE, COUNTS, REPEATS, check_node_counts, kind_of

if TYPE_CHECKING:
    from shyre.observations import Observation, Observations


@dataclass
class CandidateSettings(Component):
    """How graphs become candidates, in training and in prediction alike.

    Attributes:
        observations: what the graphs are like; see :mod:`shyre.observations`.
        weights, multiplicity, repeats, node_counts, noisy: other spellings of observations.
        views: the most projections to train on. The first is of the whole hypergraph, and each of
            the others of a random 60 to 95% of it.
        enough: no further view is made once there are this many candidates.
        rewiring: in a further view, overlapping hyperedges trade members up to this many times for
            each hyperedge. Views of noisy or measured graphs, or of many domains, do without.
        overlays: every fourth view gets up to this many altered copies of its hyperedges on top,
            with the same exceptions.
        clique_limit: past it, maximal cliques are sampled.
        all_cliques: stop instead.
    """

    multiplicity: bool = False
    repeats: bool = False
    views: int = 24
    enough: int = AutoInt(600_000)
    overlays: int = AutoInt(2)
    clique_limit: int = AutoInt(CLIQUE_LIMIT)
    all_cliques: bool = False
    noisy: bool = False
    rewiring: float = AutoFloat(1.5)
    weights: str | None = None
    node_counts: bool = False
    observations: list[Observation] = field(default_factory=list, kw_only=True, metadata=LATER)

    def __post_init__(self) -> None:
        from shyre.observations import Observation  # they build on the samplers

        self.read_auto()
        kind = kind_of(self.weights, self.multiplicity, self.repeats)
        self.multiplicity, self.repeats = kind in COUNTS, kind == REPEATS
        listed = isinstance(self.observations, list | tuple)
        holds = listed and all(isinstance(each, Observation) for each in self.observations)
        self.require(holds, "observations", "a list of observations")
        for each in self.observed:
            each.check(self.observed)
        self.require_whole(1, "views", "enough")
        self.require_whole(0, "overlays", "clique_limit")
        self.require_number(0, 100, "rewiring")

    @property
    def observed(self) -> Observations:
        """The observations, however they were spelled."""
        from shyre.observations import Observations

        kind = kind_of(self.weights, self.multiplicity, self.repeats)
        return Observations(self.observations, kind, self.node_counts, self.noisy)

    @property
    def kind(self) -> str | None:
        """The kind of weights."""
        return self.observed.edges.kind

    @property
    def measured(self) -> bool:
        """Whether graphs are measured, and so are not the projection of their groups."""
        return self.kind == CONFIDENCE

    def graph_of(self, hypergraph: Hypergraph) -> Graph:
        """The graph that the user would have of this hypergraph, but for any noise."""
        return self.observed.graph_of(hypergraph)

    def checked(self, graph: Graph) -> Graph:
        """A query in the form that a model with these settings takes."""
        graph = self.observed.checked(graph)
        if graph.node_counts is not None and self.kind:
            check_node_counts(self.kind)
        return graph

    def cliques_of(
        self, graph: Graph, name: str, rng: np.random.Generator, cache: Path | None = None
    ) -> Projection:
        """The graph with its maximal cliques, and a note that names it if they are sampled."""
        limit = int(self.clique_limit)
        return self.observed.lead.cliques(graph, name, rng, limit, self.all_cliques, cache)
