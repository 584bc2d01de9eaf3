"""The contract of evidence: what is known of the groups besides the edges."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from shyre.contracts.observation import Observation
from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.projection import Rule
from shyre.results.reconstruction import Reconstruction


@dataclass
class Evidence(Observation):
    """An observation that adds knowledge of the groups, such as edge counts or a size limit.

    Like any observation, it may add candidates, features and links. It may also give totals for the
    decoder to meet, and rule sets in or out.

    Attributes:
        SPANNING: whether it needs the whole graph at once, so that none is dealt into pieces.
    """

    SPANNING: ClassVar[bool] = False

    @property
    def kind(self) -> str | None:
        """The kind of weights that it gives the edges, if any; see :mod:`shyre.weights`."""
        return None

    @property
    def tag(self) -> str:
        """Its part of a bundled model's name, such as ``"node-counts"``, or an empty string."""
        return ""

    def recorded(self, graph: Graph, groups: Hypergraph, kind: str | None) -> Graph:
        """Return ``graph`` with the data that this evidence would record, such as node counts.

        Args:
            groups: the hypergraph whose projection ``graph`` is.
            kind: the kind of the graph's weights, or None.
        """
        return graph

    def totals(self, graph: Graph) -> dict[str, np.ndarray]:
        """Return the totals that the decoder should meet.

        Returns:
            By the name of one of its :meth:`links`, an array with the number of hyperedges that
            each linked thing, such as a node, must have.
        """
        return {}

    def rules(self) -> dict[str, Rule]:
        """Return the constraints that every hyperedge must satisfy.

        A set that breaks one is no candidate, and is in no result.

        Returns:
            By a name to show in messages, a function from a graph and some sets of its nodes to a
            mask of the sets that are allowed.
        """
        return {}

    def certain(self, projection: Projection) -> Sets:
        """Return the sets of a query's nodes that every result must contain."""
        return Sets.of([])

    def revised(
        self, scored: ScoredCandidates, prior: ScoredCandidates, known: Sets
    ) -> ScoredCandidates:
        """Return a query's candidates with changed probabilities, or with some removed.

        Args:
            prior: the candidates as the head scored them before it was told which are certain.
            known: the user's known groups.
        """
        return scored

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        """Return the result ``found`` with any fields that this evidence can fill in."""
        return found

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        """Check a result against this evidence, and warn if the two contradict each other.

        Returns:
            Whether ``found`` is the only hypergraph that fits, or None if that is not known.
        """
        return None
