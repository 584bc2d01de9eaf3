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
        """The hypergraph of each domain in what ``fit`` was given.

        Args:
            prepare: gives a graph or a hypergraph the other observations' data and form.
        """

    @abstractmethod
    def project(self, groups: Hypergraph, kind: str | None) -> Graph:
        """The graph that these groups make, with weights of this kind."""

    @abstractmethod
    def indexed(
        self, graph: Graph, name: str, rng: Generator, settings: Settings, cache: Path | None
    ) -> Projection:
        """The graph with the largest sets that could be groups. Messages call it ``name``."""

    @abstractmethod
    def known_sets(self, known: Hypergraph, graph: Graph, exact: bool) -> Sets:
        """The user's known groups as distinct sets of the graph's node ids.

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
        """A query as :meth:`indexed` gives it, and whether it seems to be such a projection."""
        return self.indexed(graph, "the graph", rng, settings, cache), True

    def warn(self, projection: Projection, trained: TrainingStatistics) -> None:
        """Tell the user if a query is unlike the graphs that the model was trained on."""

    def described(self, found: Reconstruction, scored: ScoredCandidates) -> Reconstruction:
        """Add to a result what only this kind of projection can say of it."""
        return found

    def advise(self, found: Reconstruction, graph: Graph) -> None:
        """Tell the user what would give a better result."""

    def further_scores(self, found: Hypergraph, truth: Hypergraph) -> dict[str, float]:
        """Validation scores besides the Jaccard score."""
        return {}
