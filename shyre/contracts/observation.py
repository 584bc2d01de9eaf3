"""What all three kinds of observation have in common."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

import numpy as np

from shyre.component import Component
from shyre.decoding import Decoder
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.projection import Linker
from shyre.sampling import Sampler

if TYPE_CHECKING:
    from shyre.contracts.together import Together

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
        BUNDLED: whether training may start from a bundled model.
        LEARNT: whether a model must be trained with it. If not, ``predict`` takes its keyword
            with any model.
        OF_CLIQUES: whether it is defined only for groups that are cliques, and not directed.
    """

    KEYWORD: ClassVar[str | None] = None
    OPTIONS: ClassVar[tuple[str, ...]] = ()
    REWIRABLE: ClassVar[bool] = True
    BUNDLED: ClassVar[bool] = True
    LEARNT: ClassVar[bool] = True
    OF_CLIQUES: ClassVar[bool] = False

    def check(self, together: Together) -> None:
        """Raise a ``ShyreError`` that says why, if it cannot combine with one of the others."""

    @classmethod
    def asked(cls, given: Any, **options: Any) -> Self:
        """The observation that a user asks for, with ``given`` as the value of its keyword."""
        return cls(**options)

    @classmethod
    def noticed_in(cls, source: Any) -> Self | None:
        """The observation, if an object given to ``fit`` or ``predict`` plainly holds its data."""
        return None

    def attached(self, nodes: Nodes, given: Any, source: Any) -> Nodes:
        """Return the graph or hypergraph ``nodes`` with this observation's data in it.

        Args:
            given: the value of its keyword, or None.
            source: the user's object from which ``nodes`` was made, which may hold the data.
        """
        return nodes

    def varied(self, part: Hypergraph, turn: int) -> Hypergraph:
        """Change the hypergraph of a further training view. ``turn`` counts the views from 0."""
        return part

    def observe(self, graph: Graph, rng: np.random.Generator | None) -> Graph:
        """Turn a projection into the graph that a user would have. Faults need an ``rng``."""
        return graph

    def checked(self, graph: Graph) -> Graph:
        """Return a query in the form that the model takes, or raise an error for what it lacks."""
        return graph

    def sampler(self, sampler: Sampler) -> Sampler:
        """The sampler to use in place of the one that was chosen."""
        return sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        """The feature sets that every head gets besides its own, given the training nodes' data."""
        return []

    def links(self) -> dict[str, Linker]:
        """Link candidates to things that they share.

        A graph head passes messages between the candidates that share one.

        Returns:
            By name, a function from a graph and some sets of its nodes to a ``Sets``, which has the
            ids of the things that each set is linked to.
        """
        return {}

    def decoder(self, decoder: Decoder) -> Decoder:
        """The decoder to use in place of the one that was chosen."""
        return decoder
