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
    """One fact about a model's graphs, such as that their edges have counts.

    Its methods are hooks, which the pipeline calls on each of the model's observations in turn. By
    default they change nothing, so a subclass overrides only those that it needs.

    Attributes:
        KEYWORD: the argument of ``fit`` and ``predict`` that brings its data, if it has any.
        OPTIONS: further arguments of ``fit`` and ``predict``. They set the fields of those names in
            a new observation, and :meth:`attached` gets those that are given.
        REWIRABLE: whether the hyperedges of a training view may trade members.
        BUNDLED: whether training may start from a bundled model.
        LEARNT: whether a model must be trained with it. If not, ``predict`` takes its keyword with
            any model.
        OF_CLIQUES: whether it is defined only for groups that are cliques, and not directed.
    """

    KEYWORD: ClassVar[str | None] = None
    OPTIONS: ClassVar[tuple[str, ...]] = ()
    REWIRABLE: ClassVar[bool] = True
    BUNDLED: ClassVar[bool] = True
    LEARNT: ClassVar[bool] = True
    OF_CLIQUES: ClassVar[bool] = False

    def check(self, together: Together) -> None:
        """Raise a ``ShyreError`` if it cannot combine with another of the model's observations."""

    @classmethod
    def asked(cls, given: Any, **options: Any) -> Self:
        """Build the observation from ``given``, the value that a user passed for its keyword."""
        return cls(**options)

    @classmethod
    def noticed_in(cls, source: Any) -> Self | None:
        """Return the observation if the user's object ``source`` holds its data, or else None.

        This lets ``fit`` and ``predict`` use the data without being given the keyword.
        """
        return None

    def attached(self, nodes: Nodes, given: Any, source: Any) -> Nodes:
        """Return the graph or hypergraph ``nodes`` with this observation's data in it.

        Args:
            given: the value of its keyword, or None.
            source: the user's object from which ``nodes`` was made, which may hold the data.
        """
        return nodes

    def varied(self, part: Hypergraph, turn: int) -> Hypergraph:
        """Return the hypergraph ``part`` of a training view, altered to augment the data.

        ``turn`` is the view's number, counted from 0. The first view is never altered.
        """
        return part

    def observe(self, graph: Graph, rng: np.random.Generator | None) -> Graph:
        """Return a clean projection as a user would observe it, such as with rounded weights.

        Random faults, such as missing edges, are added only if ``rng`` is given.
        """
        return graph

    def checked(self, graph: Graph) -> Graph:
        """Return a query in the form that the model takes, or raise an error for what it lacks."""
        return graph

    def sampler(self, sampler: Sampler) -> Sampler:
        """Return the sampler to use, which may wrap or replace the one that the user chose."""
        return sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        """Return the feature sets to add to every head, given the data on the training nodes."""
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
        """Return the decoder to use, which may replace the one that the user chose."""
        return decoder
