"""The contract of an observation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

import numpy as np

from shyre.component import Component
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.sampling import Sampler

if TYPE_CHECKING:
    from shyre.observations.composed import Observations

Nodes = TypeVar("Nodes", Graph, Hypergraph)


@dataclass
class Observation(Component):
    """One fact about a model's graphs. Each method is called on all its observations in turn.

    Here they change nothing, so a subclass writes only those that it needs.

    Attributes:
        KEYWORD: the argument of ``fit`` and ``predict`` that brings its data, if it has any.
        OPTIONS: further arguments of theirs. They set the fields of those names in a new
            observation, and :meth:`attached` gets those that are given.
        REWIRABLE: whether the hyperedges of a training view may trade members.
        BUNDLED: whether the bundled models know it well enough to be tuned for it.
    """

    KEYWORD: ClassVar[str | None] = None
    OPTIONS: ClassVar[tuple[str, ...]] = ()
    REWIRABLE: ClassVar[bool] = True
    BUNDLED: ClassVar[bool] = True

    def check(self, together: Observations) -> None:
        """Raise a ``ShyreError`` if no model can be trained for it together with the others."""

    @classmethod
    def noticed_in(cls, source: Any) -> Self | None:
        """The observation, if an object given to ``fit`` or ``predict`` plainly holds its data."""
        return None

    def attached(self, nodes: Nodes, given: Any, source: Any) -> Nodes:
        """``nodes`` with its data: those ``given`` for the keyword, or else those in ``source``.

        ``source`` is the user's object, from which the graph or hypergraph ``nodes`` was made.
        """
        return nodes

    def varied(self, part: Hypergraph, turn: int) -> Hypergraph:
        """The hypergraph of a further training view. ``turn`` counts the views from 0."""
        return part

    def observe(self, graph: Graph, rng: np.random.Generator | None) -> Graph:
        """The graph that the user would have of this projection. Without ``rng``, add no noise."""
        return graph

    def checked(self, graph: Graph) -> Graph:
        """A query in the form that the model takes, or a ``ShyreError`` that says what it lacks."""
        return graph

    def sampler(self, sampler: Sampler) -> Sampler:
        """The sampler to use in place of the one that was chosen."""
        return sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        """The feature sets that every head gets besides its own, given the training nodes' data."""
        return []
