"""The labelled candidates of several projections of the training data."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np

from shyre.errors import LimitError, ShyreError
from shyre.features import Features, feature_table
from shyre.hypergraphs import Domains, Hypergraph, Projection, Sets
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.variations import overlay, rewire, subsample
from shyre.interop import as_hypergraph
from shyre.kernels import in_threads, thread_count
from shyre.progress import stage
from shyre.sampling import Candidates, CandidateSettings, CoverSampler, Sampler

_SMALL = 2000
_CROWDED = 0.4
_OVERLAY_EVERY = 4
_CLIQUES_IN_ANY_DOMAIN = 20_000


@dataclass(frozen=True, eq=False)
class View:
    """The candidates of one projection.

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
class TrainingSet:
    """A hypergraph, and the recipe for its labelled candidates. Build one with :meth:`of`.

    Attributes:
        hypergraph: distinct hyperedges, and no node outside them.
        cache: a folder to keep maximal cliques in.
        other_domains: of ``Domains``, all but the first, which is ``hypergraph``.
        rewired: whether the further views are rewired. Asking for ``views`` sets it.
    """

    hypergraph: Hypergraph
    sampler: Sampler
    features: list[Features]
    preparation: CandidateSettings = field(default_factory=CandidateSettings)
    seed: int = 0
    cache: Path | None = None
    other_domains: tuple[Hypergraph, ...] = field(default=(), kw_only=True)
    rewired: bool = field(default=False, kw_only=True)

    @classmethod
    def of(
        cls,
        hyperedges: Any,
        features: list[Features],
        sampler: Sampler | None = None,
        preparation: CandidateSettings | None = None,
        seed: int = 0,
        cache: str | PathLike[str] | None = None,
    ) -> Self:
        """From anything that ``Reconstructor.fit`` takes. Nothing is sampled yet."""
        whole = as_hypergraph(hyperedges)
        first, *others = whole.parts if isinstance(whole, Domains) else [whole]
        parts = (sampler or CoverSampler(), features, preparation or CandidateSettings())
        folder = None if cache is None else Path(cache)
        first = first.distinct().compact().scrambled()
        return cls(first, *parts, seed, folder, other_domains=tuple(others))

    @property
    def size(self) -> int:
        """The number of hyperedges, in all domains."""
        return sum(map(len, (self.hypergraph, *self.other_domains)))

    @property
    def sources(self) -> tuple[object, ...]:
        """All the data that the views are made from."""
        return (self.hypergraph, *self.other_domains)

    @property
    def plain(self) -> bool:
        """Whether it is of one domain, and its graphs have neither weights nor noise."""
        return not (self.other_domains or self.preparation.kind or self.preparation.noisy)

    @cached_property
    def brief(self) -> bool:
        """Whether message passing gains too little from long training to be worth the time.

        So it is on plain graphs, unless the views are rewired and not *crowded*: where many edges
        lie in several hyperedges, it says little that an edge is covered already.
        """
        if not (self.plain and self.views and self.rewired):
            return self.plain
        weights = self.hypergraph.project(multiplicity=True).weights
        return bool(np.mean(np.asarray(weights) > 1) > _CROWDED)

    @property
    def stops_early(self) -> bool:
        """Whether validation may end training. Of several domains, it sees only the first."""
        return not self.other_domains

    def fill_cache(self) -> None:
        """List the maximal cliques of the whole projection into ``cache``, if they are due."""
        if self.cache is not None and "views" not in vars(self):
            graph = self.preparation.graph_of(self.hypergraph)
            with suppress(LimitError):
                cached_cliques(graph, self.preparation.clique_limit, self.cache)

    def with_features(self, features: list[Features]) -> Self:
        """The same candidates, described by other features."""
        if features == self.features:
            return self
        views = self.views  # first, since it fits the sampler
        other = replace(self, features=features)
        other.views = other._described(views)
        return other

    @cached_property
    def views(self) -> list[View]:
        """The views. Asking for them also replaces ``sampler`` with its fitted copy."""
        rng, settings = np.random.default_rng([self.seed, 0]), self.preparation
        if self.other_domains:
            return self._view_of_each_domain(rng)
        whole = self._fit_sampler(rng)
        views = [self._view(self.hypergraph, whole, rng)]
        # New overlaps make false maximal cliques, which would mislead where the domain has none.
        small = max(len(self.hypergraph), len(whole.cliques)) <= _SMALL
        tangled = small and whole.cliques.isin(self.hypergraph.hyperedges).mean() < 0.9
        self.rewired = bool(tangled and settings.rewiring and settings.views > 1)
        enough = settings.enough / (2 if self.plain and not self.rewired else 1)
        while len(views) < settings.views and sum(len(v.labels) for v in views) < enough:
            with stage("cliques"):
                part, projection = self._variation(whole, rng, tangled, len(views))
            views.append(self._view(part, projection, rng))
        return self._described(views)

    def holdout_keys_of(self, sets: Sets) -> np.ndarray:
        """The hold-out keys of sets of the hypergraph's nodes."""
        offset = np.random.default_rng([self.seed, 1]).integers(1 << 20)
        return ((sets.hashes() % (1 << 20) + offset) % (1 << 20) / (1 << 20)).astype(np.float32)

    def _fit_sampler(self, rng: np.random.Generator) -> Projection:
        """Fit the sampler to the projection of the whole hypergraph, and return that."""
        if not len(self.hypergraph):
            raise ShyreError("the training hypergraph has no hyperedges")
        with stage("cliques"):
            graph = self.preparation.graph_of(self.hypergraph)
            whole = self.preparation.cliques_of(graph, "the training graph", rng, self.cache)
        with stage("candidates"):
            self.sampler = self.sampler.fit(whole, self.hypergraph.hyperedges)
        return whole

    def _view_of_each_domain(self, rng: np.random.Generator) -> list[View]:
        self.sampler, views = self.sampler.for_any_domain(), []
        limit = min(self.preparation.clique_limit, _CLIQUES_IN_ANY_DOMAIN)
        self.preparation = replace(self.preparation, clique_limit=limit)
        for part in (self.hypergraph, *self.other_domains):
            with stage("cliques"):
                projection = Projection.of(self.preparation.graph_of(part), rng, limit)
            views.append(self._view(part, projection, rng))
        return self._described(views)

    def _variation(
        self, whole: Projection, rng: np.random.Generator, tangled: bool, turn: int
    ) -> tuple[Hypergraph, Projection]:
        settings, part = self.preparation, subsample(self.hypergraph, rng.uniform(0.6, 0.95), rng)
        if tangled and settings.rewiring:
            part = rewire(part, rng.uniform(0, settings.rewiring), rng)
        if tangled and settings.overlays and turn % _OVERLAY_EVERY == 1:
            layered = overlay(part, int(rng.integers(1, settings.overlays + 1)), rng)
            projection = Projection.of(settings.graph_of(layered.compact()), rng, limit=0)
            if not projection.sampled and len(projection.cliques) <= 10 * _SMALL:
                return layered, projection
        graph = settings.graph_of(part.compact())
        if whole.sampled:
            return part, Projection.by_sampling(graph, rng)
        return part, Projection.of(graph, rng, settings.clique_limit)

    def _view(self, part: Hypergraph, projection: Projection, rng: np.random.Generator) -> View:
        with stage("candidates"):
            candidates = self.sampler.sample(projection, rng)
        return self._labelled(part, candidates, part.hyperedges)

    def _labelled(self, part: Hypergraph, candidates: Candidates, truth: Sets) -> View:
        """A view with no features yet.

        Candidates have the node ids of ``part.compact()``, and ``truth`` those of ``part``.
        """
        with stage("candidates"):
            sets = candidates.sets.relabel(np.flatnonzero(part.hyperedges.degrees(part.n_nodes)))
            labels = sets.isin(truth)
        recall, table = float(labels.sum() / max(len(truth), 1)), np.empty((len(labels), 0))
        return View(candidates, labels, self.holdout_keys_of(sets), table, recall, len(truth))

    def _described(self, views: list[View]) -> list[View]:
        """With their features. Many views get a core each, and few get all the cores in turn."""

        def describe(view: View) -> View:
            return replace(view, table=feature_table(self.features, view.candidates))

        with stage("features"):
            many = len(views) >= 2 * thread_count()
            return in_threads(describe, views) if many else list(map(describe, views))
