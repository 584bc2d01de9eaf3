"""The contract of a projection: which edges a group makes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from numpy.random import Generator

from shyre.contracts.observation import Observation
from shyre.contracts.statistics import TrainingStatistics
from shyre.contracts.views import Settings, Views
from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.ends import CLIQUE
from shyre.results.reconstruction import Reconstruction


@dataclass
class ProjectionRule(Observation, ABC):
    """Says which edges a group makes, and so which sets can be groups. A model has one.

    Attributes:
        NAME: its value of ``--projection``, which says how graphs and groups are read.
        VIEWS: the class that makes and labels its training graphs.
        EXACT: whether a group's edges are all in the graph, so that a candidate is right or wrong
            and its score is a probability.
        SCORE: the validation score to choose settings by.
    """

    NAME: ClassVar[str] = CLIQUE
    OF_CLIQUES: ClassVar[bool] = True
    VIEWS: ClassVar[type[Views]]
    EXACT: ClassVar[bool] = True
    SCORE: ClassVar[str] = "jaccard"

    @property
    def kind(self) -> str | None:
        """The kind of weights that it gives the edges, if any; see :mod:`shyre.weights`."""
        return None

    @abstractmethod
    def domains(self, given: Any, prepare: Callable[[Any], Any]) -> list[Hypergraph]:
        """Return one training hypergraph for each domain in ``given``, the argument of ``fit``.

        Args:
            prepare: a function that attaches the other observations' data to a graph or hypergraph,
                and applies the rewrites to it.
        """

    @abstractmethod
    def project(self, groups: Hypergraph, kind: str | None) -> Graph:
        """Return the graph that ``groups`` project to, with edge weights of this ``kind``."""

    @abstractmethod
    def indexed(
        self, graph: Graph, name: str, rng: Generator, settings: Settings, cache: Path | None
    ) -> Projection:
        """Return the graph with the largest sets that could be groups, such as maximal cliques.

        Args:
            name: what messages call the graph.
            cache: a folder to keep maximal cliques in.
        """

    @abstractmethod
    def known_sets(self, known: Hypergraph, graph: Graph, exact: bool) -> Sets:
        """Return the user's known groups as distinct sets of the graph's node ids.

        Args:
            exact: whether to refuse a group whose edges the graph lacks.
        """

    def query(
        self,
        graph: Graph,
        rng: Generator,
        settings: Settings,
        trained: TrainingStatistics,
        cache: Path | None,
    ) -> tuple[Projection, bool]:
        """Prepare a query graph for sampling.

        Returns:
            The graph as :meth:`indexed` gives it, and whether it looks like a clean projection of
            this kind. If it does not, the expected score is withheld.
        """
        return self.indexed(graph, "the graph", rng, settings, cache), True

    def warn(self, projection: Projection, trained: TrainingStatistics) -> None:
        """Tell the user if a query is unlike the graphs that the model was trained on."""

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        """Return the result ``found`` with any fields that are special to this projection."""
        return found

    def advise(self, found: Reconstruction, graph: Graph) -> None:
        """Tell the user what would give a better result."""

    def further_scores(self, found: Hypergraph, truth: Hypergraph) -> dict[str, float]:
        """Return any validation scores to report besides the Jaccard score, by name."""
        return {}
