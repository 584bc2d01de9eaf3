"""The labelled candidates of several projections of the training data."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np

from shyre.contracts.statistics import DataSummary
from shyre.contracts.views import Settings, View, Views
from shyre.features import Features, feature_table
from shyre.hypergraphs import Hypergraph
from shyre.kernels import in_threads, thread_count
from shyre.progress import stage
from shyre.sampling import Sampler


@dataclass(eq=False)
class TrainingSet:
    """Hypergraphs, and the recipe for their labelled candidates. Sampling waits until it is due.

    :meth:`Reconstructor.training_set <shyre.Reconstructor.training_set>` builds one.

    Attributes:
        hypergraph: distinct hyperedges, and no node outside them.
        sampler: :meth:`prepared` puts the fitted one in its place.
        cache: a folder to keep maximal cliques in.
        other_domains: of ``Domains``, all but the first, which is ``hypergraph``.
        networks: by name, the trained networks that a rewrite needs to make the views.
        teach: trains those networks, if ``views`` needs them and they are not set.
    """

    hypergraph: Hypergraph
    sampler: Sampler
    features: list[Features]
    preparation: Settings
    seed: int = 0
    cache: Path | None = None
    _: KW_ONLY
    other_domains: tuple[Hypergraph, ...] = ()
    networks: dict[str, Any] = field(default_factory=dict)
    teach: Callable[[TrainingSet], dict[str, Any]] | None = None

    @cached_property
    def maker(self) -> Views:
        """The object that makes the training graphs and labels their candidates."""
        given = ([self.hypergraph, *self.other_domains], self.preparation, self.seed, self.cache)
        return self.preparation.observed.views(*given)

    def prepared(self) -> Self:
        """Fit the sampler and resolve the settings of the views, unless that is done."""
        if "unfitted" not in vars(self):
            self._rng, unfitted = np.random.default_rng([self.seed, 0]), self.sampler
            self.sampler, self.unfitted = self.maker.fitted(unfitted, self._rng), unfitted
            limit = self.maker.settings.clique_limit  # a query is held to it too
            self.preparation = self.preparation.changed(clique_limit=limit)
        return self

    @cached_property
    def summary(self) -> DataSummary:
        """The summary of the data from which the ``auto`` settings are worked out."""
        return self.prepared().maker.summary()

    def fill_cache(self) -> None:
        """List the whole projection's maximal cliques into ``cache``, unless already prepared."""
        if self.cache is not None and "unfitted" not in vars(self):
            self.maker.fill_cache()

    @cached_property
    def views(self) -> list[View]:
        """The views. The first is of the whole hypergraph."""
        return self.with_views(self.sampled()).views

    def sampled(self) -> list[View]:
        """Make the views, as yet without their features."""
        observed, rng = self.preparation.observed, self.prepared()._rng
        if observed.networks and self.teach and not self.networks:
            self.networks = self.teach(self)
        made: list[View] = []
        for truth, projection in self.maker.graphs(made, rng, self.networks):
            with stage("candidates"):
                candidates = self.sampler.sample(observed.informed(projection), rng).allowed()
                made.append(self.maker.view(truth, candidates, len(made), rng))
        return made

    def with_features(self, features: list[Features]) -> Self:
        """Return a training set with the same candidates and these features.

        This one keeps its own features.
        """
        if features == self.features:
            return self
        other = copy(self.prepared())
        other.features = features
        return other.with_views(self.views) if "views" in vars(self) else other

    def with_views(self, views: list[View]) -> Self:
        """Set ``views`` to these, with their features computed on all cores."""

        def describe(view: View) -> View:
            return replace(view, table=feature_table(self.features, view.candidates))

        with stage("features"):
            many = len(views) >= 2 * thread_count()
            self.views = in_threads(describe, views) if many else list(map(describe, views))
        return self
