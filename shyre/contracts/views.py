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
        """A copy with these values."""
        return replace(self, **values)  # type: ignore[type-var]

    def told(self, added: list[Observation]) -> Self:
        """A copy with these observations, in place of any of their classes."""
        others = [each for each in self.observations if type(each) not in map(type, added)]
        return self.changed(observations=[*others, *added])


@dataclass(frozen=True, eq=False)
class View:
    """The candidates of one training graph.

    Attributes:
        labels: which are hyperedges, or in a measured graph how near each is to one, from 0 to 1.
        holdout_keys: a random number in [0, 1) for each, the same in every view. Validation holds
            out a range of keys, so a held-out candidate is unseen in all views.
        table: their raw features.
        recall: the share of the hyperedges that are among them.
        hyperedges: how many there are.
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
        """Resolve the settings, and return the sampler as it is to be used. It is called first."""

    @abstractmethod
    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        """The true groups and the graph of each view. The first is of the whole first domain.

        Args:
            made: the views so far, which the caller adds to.
            networks: those that the rewrites own, trained.
        """

    def view(self, truth: Hypergraph, found: Candidates, turn: int, rng: Generator) -> View:
        """Label the candidates of the graph number ``turn``."""
        return self.labelled(truth, found, truth.hyperedges)

    def summary(self) -> DataSummary:
        """The measures of the data that the plan goes by."""
        size = sum(map(len, self.domains))
        links = tuple(self.settings.observed.links())
        return DataSummary(size, len(self.domains), links=links, scarce=size < self.FEW)

    def statistics(self, made: list[View]) -> TrainingStatistics:
        """What a model is to remember of these views."""
        alone = len(self.domains) == 1
        recall = made[0].recall if alone else float(np.median([view.recall for view in made]))
        return TrainingStatistics(recall, False, {}, one_domain=alone)

    def fill_cache(self) -> None:  # noqa: B027
        """Do the work that ``cache`` can keep, once for all the processes of a training."""

    def holdout_keys(self, found: Sets) -> np.ndarray:
        """For validation, the hold-out key of each set that was found in the first graph."""
        return self.keys_of(found)

    def keys_of(self, sets: Sets) -> np.ndarray:
        """A random number in [0, 1) for each set, which depends on its members and the seed."""
        offset = np.random.default_rng([self.seed, 1]).integers(1 << 20)
        return ((sets.hashes() % (1 << 20) + offset) % (1 << 20) / (1 << 20)).astype(np.float32)

    def labelled(self, part: Hypergraph, candidates: Candidates, truth: Sets) -> View:
        """A view with no features yet, in which the candidates that are in ``truth`` are true.

        Candidates have the node ids of ``part.compact()``, and ``truth`` those of ``part``.
        """
        sets = candidates.sets.relabel(np.flatnonzero(part.hyperedges.degrees(part.n_nodes)))
        labels = sets.isin(truth)
        recall, table = float(labels.sum() / max(len(truth), 1)), np.empty((len(labels), 0))
        return View(candidates, labels, self.keys_of(sets), table, recall, len(truth))

    def fit_to_first(self, sampler: Sampler, rng: Generator) -> tuple[Sampler, Projection]:
        """The sampler fitted to the first domain, and that domain's graph."""
        first, observed = self.domains[0], self.settings.observed
        if not len(first):
            raise ShyreError("the training hypergraph has no hyperedges")
        with stage("cliques"):
            how = ("the training graph", rng, self.settings, self.cache)
            whole = observed.projection.indexed(observed.graph_of(first), *how)
        with stage("candidates"):
            return sampler.fit(whole, first.hyperedges), whole

    def resolve(self, **by_rule: Any) -> None:
        """Give each setting that is ``auto`` the value here, or else its default."""
        given = vars(self.settings).items()
        values = {name: chosen(value, by_rule.get(name, value)) for name, value in given}
        self.settings = self.settings.changed(**values)


def rows_in(views: list[View]) -> int:
    """The number of candidates in all of them."""
    return sum(len(view.labels) for view in views)
