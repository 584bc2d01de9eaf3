"""The labelled candidates of several projections of one training hypergraph."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from shyre.component import Component
from shyre.errors import ShyreError
from shyre.features import Features, feature_table
from shyre.hypergraphs import CLIQUE_LIMIT, Graph, Hypergraph, Projection, Sets
from shyre.progress import log, stage
from shyre.sampling import Candidates, Sampler
from shyre.sampling.views import overlay, subsample

_SMALL = 2000


@dataclass
class Preparation(Component):
    """How graphs become candidates, in training and in prediction alike.

    Attributes:
        multiplicity: edges carry the number of distinct hyperedges on them.
        repeats: they carry the number of occurrences instead.
        views: the most projections to train on. The first is of the whole hypergraph, and each of
            the others of a random 60 to 95% of it.
        enough: no further view is made once there are this many candidates.
        overlays: every other view gets up to this many altered copies of its hyperedges on top, if
            the hypergraph is small and a tenth or more of its maximal cliques are false.
        clique_limit: past it, maximal cliques are sampled.
        all_cliques: stop instead.
    """

    multiplicity: bool = False
    repeats: bool = False
    views: int = 12
    enough: int = 400_000
    overlays: int = 2
    clique_limit: int = CLIQUE_LIMIT
    all_cliques: bool = False

    def __post_init__(self) -> None:
        self.multiplicity = self.multiplicity or self.repeats
        self.require_whole(1, "views", "enough")
        self.require_whole(0, "overlays", "clique_limit")

    def graph_of(self, hypergraph: Hypergraph) -> Graph:
        """The projection, with the weights that are asked for."""
        return hypergraph.project(self.multiplicity, self.repeats)

    def cliques_of(
        self, graph: Graph, name: str, rng: np.random.Generator, cache: Path | None = None
    ) -> Projection:
        """The graph with its maximal cliques, and a note if they had to be sampled."""
        projection = Projection.of(graph, rng, self.clique_limit, self.all_cliques, cache)
        if projection.sampled:
            log.info(
                f"{name} is dense: its maximal cliques pass the limit of {self.clique_limit:,}, so "
                f"a sample of {len(projection.cliques):,} that covers every edge stands in for them"
            )
        return projection


@dataclass(frozen=True, eq=False)
class View:
    """The candidates of one projection.

    Attributes:
        labels: which are hyperedges.
        lots: a random number in [0, 1) for each, the same in every view. Validation holds out a
            range of lots, so a held-out candidate is unseen in all views.
        table: their raw features.
    """

    candidates: Candidates
    labels: np.ndarray
    lots: np.ndarray
    table: np.ndarray


@dataclass(eq=False)
class TrainingSet:
    """Samples the views of a distinct, compact hypergraph when they are first needed."""

    hypergraph: Hypergraph
    sampler: Sampler
    features: list[Features]
    preparation: Preparation = field(default_factory=Preparation)
    seed: int = 0
    cache: Path | None = None

    @cached_property
    def views(self) -> list[View]:
        """The views. Asking for them also replaces ``sampler`` with its fitted copy."""
        if not len(self.hypergraph):
            raise ShyreError("the training hypergraph has no hyperedges")
        rng, settings = np.random.default_rng([self.seed, 0]), self.preparation
        with stage("cliques"):
            graph = settings.graph_of(self.hypergraph)
            whole = settings.cliques_of(graph, "the training graph", rng, self.cache)
        with stage("candidates"):
            self.sampler = self.sampler.fit(whole, self.hypergraph.hyperedges)
        views = [self._view(self.hypergraph, whole, rng)]
        # Copies make false maximal cliques, which would mislead where the domain has none.
        small = max(len(self.hypergraph), len(whole.cliques)) <= _SMALL
        tangled = small and whole.cliques.isin(self.hypergraph.hyperedges).mean() < 0.9
        while len(views) < settings.views and sum(len(v.labels) for v in views) < settings.enough:
            with stage("cliques"):
                part, projection = self._variation(whole, rng, tangled and len(views) % 2 == 1)
            views.append(self._view(part, projection, rng))
        return views

    def lots_of(self, sets: Sets) -> np.ndarray:
        """The lots of sets of the hypergraph's nodes."""
        offset = np.random.default_rng([self.seed, 1]).integers(1 << 20)
        return ((sets.hashes() % (1 << 20) + offset) % (1 << 20) / (1 << 20)).astype(np.float32)

    def _variation(
        self, whole: Projection, rng: np.random.Generator, denser: bool
    ) -> tuple[Hypergraph, Projection]:
        settings, part = self.preparation, subsample(self.hypergraph, rng.uniform(0.6, 0.95), rng)
        if denser and settings.overlays:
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
            sets = candidates.sets.relabel(np.flatnonzero(part.hyperedges.degrees(part.n_nodes)))
            labels = sets.isin(part.hyperedges)
        with stage("features"):
            table = feature_table(self.features, candidates)
        return View(candidates, labels, self.lots_of(sets), table)
