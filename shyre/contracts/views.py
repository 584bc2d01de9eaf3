"""Views: the graphs that a head is trained on, each with its labelled candidates."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.random import Generator

from shyre.component import Component
from shyre.component.auto import chosen
from shyre.contracts.observation import Observation
from shyre.contracts.statistics import DataSummary, TrainingStatistics
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.progress import stage
from shyre.sampling import Candidates, Sampler

if TYPE_CHECKING:
    from shyre.contracts.together import Together

Network = Callable[[Candidates], np.ndarray]
"""A trained network, which gives each candidate a probability."""


class Settings(Component, ABC):
    """What the pipeline reads of a :class:`~shyre.observations.CandidateSettings`."""

    observations: list[Observation]
    views: int
    enough: int
    overlays: int
    rewiring: float
    clique_limit: int
    all_cliques: bool

    @property
    @abstractmethod
    def observed(self) -> Together:
        """All the observations."""

    def changed(self, **values: Any) -> Self:
        """Return a copy with these settings replaced."""
        return replace(self, **values)  # type: ignore[type-var]

    def told(self, added: list[Observation]) -> Self:
        """Return a copy with these observations added. Each replaces any of its own class."""
        others = [each for each in self.observations if type(each) not in map(type, added)]
        return self.changed(observations=[*others, *added])


@dataclass(frozen=True, eq=False)
class View:
    """The labelled candidates of one training graph.

    Attributes:
        labels: whether each candidate is a hyperedge. In a measured graph, it is the overlap with
            the nearest group, from 0 to 1.
        holdout_keys: a random number in [0, 1) for each candidate, the same in every view.
            Validation holds out a range of keys, so a held-out candidate is unseen in all views.
        table: ``(candidates, features)``, the raw features.
        recall: the share of the graph's hyperedges that are among the candidates.
        hyperedges: the number of the graph's hyperedges.
    """

    candidates: Candidates
    labels: np.ndarray
    holdout_keys: np.ndarray
    table: np.ndarray
    recall: float = 1.0
    hyperedges: int = 1


@dataclass(eq=False)
class Views(ABC):
    """Makes the training graphs of some hypergraphs, and labels their candidates.

    Attributes:
        domains: the hypergraphs, each of distinct hyperedges. Validation is on the first.
        settings: :meth:`fitted` replaces those that are ``auto``.
        cache: a folder to keep maximal cliques in.
        FEW: with fewer hyperedges than this, training should start from a bundled model.
    """

    FEW: ClassVar[int] = 300

    domains: list[Hypergraph]
    settings: Settings
    seed: int
    cache: Path | None

    @property
    def sources(self) -> tuple[object, ...]:
        """All the data that the views are made from."""
        return tuple(self.domains)

    @property
    def node_data(self) -> dict[str, np.ndarray]:
        """The data on the nodes of the first domain."""
        return self.domains[0].node_data

    @abstractmethod
    def fitted(self, sampler: Sampler, rng: Generator) -> Sampler:
        """Resolve the ``auto`` settings, and return the fitted sampler. It is called first."""

    @abstractmethod
    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        """Yield the true groups and the graph of each view, the whole first domain first.

        Args:
            made: the views so far. The caller appends to it, and its size decides when to stop.
            networks: by name, the trained networks that the rewrites own.
        """

    def view(self, truth: Hypergraph, found: Candidates, turn: int, rng: Generator) -> View:
        """Return the view of the graph number ``turn``: ``found``, labelled by ``truth``."""
        return self.labelled(truth, found, truth.hyperedges)

    def summary(self) -> DataSummary:
        """Return the summary of the data from which the ``auto`` settings are worked out."""
        size = sum(map(len, self.domains))
        links = tuple(self.settings.observed.links())
        return DataSummary(size, len(self.domains), links=links, scarce=size < self.FEW)

    def statistics(self, made: list[View]) -> TrainingStatistics:
        """Return the statistics of the views ``made`` that the trained model keeps."""
        alone = len(self.domains) == 1
        recall = made[0].recall if alone else float(np.median([view.recall for view in made]))
        return TrainingStatistics(recall, False, {}, one_domain=alone)

    def fill_cache(self) -> None:  # noqa: B027
        """Compute what ``cache`` stores, once for all the processes of a training."""

    def holdout_keys(self, found: Sets) -> np.ndarray:
        """Return the hold-out key of each set that validation found in the first graph."""
        return self.keys_of(found)

    def keys_of(self, sets: Sets) -> np.ndarray:
        """Return a random number in [0, 1) for each set, fixed by its members and the seed."""
        offset = np.random.default_rng([self.seed, 1]).integers(1 << 20)
        return ((sets.hashes() % (1 << 20) + offset) % (1 << 20) / (1 << 20)).astype(np.float32)

    def labelled(self, part: Hypergraph, candidates: Candidates, truth: Sets) -> View:
        """Return a view with no features yet, whose positives are the candidates in ``truth``.

        Candidates have the node ids of ``part.compact()``, and ``truth`` those of ``part``.
        """
        sets = candidates.sets.relabel(np.flatnonzero(part.hyperedges.degrees(part.n_nodes)))
        labels = sets.isin(truth)
        recall, table = float(labels.sum() / max(len(truth), 1)), np.empty((len(labels), 0))
        return View(candidates, labels, self.keys_of(sets), table, recall, len(truth))

    def fit_to_first(self, sampler: Sampler, rng: Generator) -> tuple[Sampler, Projection]:
        """Return the sampler fitted to the first domain, and that domain's projection."""
        first, observed = self.domains[0], self.settings.observed
        if not len(first):
            raise ShyreError("the training hypergraph has no hyperedges")
        with stage("cliques"):
            how = ("the training graph", rng, self.settings, self.cache)
            whole = observed.projection.indexed(observed.graph_of(first), *how)
        with stage("candidates"):
            return sampler.fit(whole, first.hyperedges), whole

    def resolve(self, **by_rule: Any) -> None:
        """Replace each ``auto`` setting by its value in ``by_rule``, or else by its default."""
        given = vars(self.settings).items()
        values = {name: chosen(value, by_rule.get(name, value)) for name, value in given}
        self.settings = self.settings.changed(**values)


def rows_in(views: list[View]) -> int:
    """Return the total number of candidates in the views."""
    return sum(len(view.labels) for view in views)
