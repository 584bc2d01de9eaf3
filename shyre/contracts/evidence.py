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
    """Such as counts on the edges, attributes of the nodes, or a limit on the size of groups.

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
        """Its part in the name of the bundled model for such graphs, if it has one."""
        return ""

    def recorded(self, graph: Graph, groups: Hypergraph, kind: str | None) -> Graph:
        """Add to ``graph`` what this evidence would say of ``groups``, whose projection it is.

        Args:
            kind: that of the graph's weights.
        """
        return graph

    def totals(self, graph: Graph) -> dict[str, np.ndarray]:
        """By the name of one of its :meth:`links`, how many hyperedges each linked thing has."""
        return {}

    def rules(self) -> dict[str, Rule]:
        """By a name for messages, functions that say which of some sets may be hyperedges.

        A set that breaks one is no candidate, and is in no result.
        """
        return {}

    def certain(self, projection: Projection) -> Sets:
        """Sets of a query's nodes that every result must have."""
        return Sets.of([])

    def revised(
        self, scored: ScoredCandidates, prior: ScoredCandidates, known: Sets
    ) -> ScoredCandidates:
        """Change the probabilities of a query's candidates, or take some candidates away.

        Args:
            prior: as the head scored them before it was told of any certain sets.
            known: the user's known groups.
        """
        return scored

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        """Add to a result what this evidence says of it."""
        return found

    def only_fit(self, graph: Graph, found: Hypergraph) -> bool | None:
        """Warn if a result contradicts it. Else say whether no other fits, if that is known."""
        return None
