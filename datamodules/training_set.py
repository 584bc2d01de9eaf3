"""The labelled candidates of several projections of the training data."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, reduce
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from shyre.errors import LimitError, ShyreError
from shyre.features import Features, feature_table
from shyre.features.base import led_by
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.pairs import Pairs
from shyre.kernels import in_threads, thread_count
from shyre.observations import Measurement, Observations, Plain
from shyre.planning import rules
from shyre.progress import stage
from shyre.sampling import Candidates, CandidateSettings, CoverSampler, Sampler

if TYPE_CHECKING:
    from shyre.fitted.repair import Repair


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
        measurements: the measured graphs, if it learns from those.
        repair: for noisy graphs, what mends each view. Unless it is set, ``views`` trains one.
        rewired: whether the further views are rewired. :meth:`prepared` sets it, and these two:
        settings: ``preparation``, with what was ``auto`` resolved.
        whole: the training graph, if the views are variations of it.
    """

    hypergraph: Hypergraph
    sampler: Sampler
    features: list[Features]
    preparation: CandidateSettings = field(default_factory=CandidateSettings)
    seed: int = 0
    cache: Path | None = None
    _: KW_ONLY
    other_domains: tuple[Hypergraph, ...] = ()
    measurements: tuple[Measurement, ...] = ()
    repair: Repair | None = None
    rewired: bool = False
    settings: CandidateSettings = field(init=False, repr=False)
    whole: Projection | None = field(init=False, repr=False)

    def __post_init__(self) -> None:
        """For subclasses."""

    @classmethod
    def of(
        cls,
        hyperedges: Any,
        features: list[Features],
        sampler: Sampler | None = None,
        preparation: CandidateSettings | None = None,
        seed: int = 0,
        cache: str | PathLike[str] | None = None,
        *,
        source: Any = None,
        **inputs: Any,
    ) -> Self:
        """From anything that ``Reconstructor.fit`` takes. Nothing is sampled yet.

        The observations add the features and the sampler that they need.

        Args:
            source: the object that holds data on the nodes, if that is not ``hyperedges``.
            inputs: the data of an observation, under its keyword.
        """
        settings = preparation or CandidateSettings()
        source = hyperedges if source is None else source
        found = settings.observed.called_for(inputs, source)
        settings = replace(settings, observations=[*settings.observations, *found])
        observed, folder = settings.observed, None if cache is None else Path(cache)
        parts = observed.lead.training_data(
            hyperedges, lambda nodes: observed.attached(nodes, inputs, source)
        )
        sampler = observed.sampler(sampler or CoverSampler())
        data = cls(parts.pop("hypergraph"), sampler, features, settings, seed, folder, **parts)
        data.features = rules.with_texture(observed.features(features, data.node_data), data)
        return data

    @property
    def observed(self) -> Observations:
        """What its graphs are like."""
        return self.preparation.observed

    @property
    def domains(self) -> list[Hypergraph]:
        """The hypergraph of each domain."""
        return [self.hypergraph, *self.other_domains]

    @property
    def node_data(self) -> dict[str, np.ndarray]:
        """The data on the nodes of the first domain."""
        return (self.measurements[0].graph if self.measurements else self.hypergraph).node_data

    @property
    def size(self) -> int:
        """The number of hyperedges, in all domains."""
        return sum(map(len, self.domains))

    @property
    def sources(self) -> tuple[object, ...]:
        """All the data that the views are made from."""
        within = (sorted(map(str, each.within or ())) for each in self.measurements)
        return (*self.domains, *(each.graph for each in self.measurements), *within)

    @property
    def plain(self) -> bool:
        """Whether it is of one domain, and its graphs are projections and nothing more."""
        return not self.other_domains and list(self.observed) == [Plain()]

    @cached_property
    def brief(self) -> bool:
        """Whether a graph head trains on it only briefly; see ``rules.trains_briefly``."""
        return rules.trains_briefly(self)

    @property
    def stops_early(self) -> bool:
        """Whether validation can tell when to stop.

        Of several domains it sees only the first, and of a measured graph only a few groups.
        """
        return not (self.other_domains or self.measurements)

    def fill_cache(self) -> None:
        """List the maximal cliques of the whole projection into ``cache``, if they are due."""
        if self.cache is not None and not self.measurements and "settings" not in vars(self):
            graph = self.preparation.graph_of(self.hypergraph)
            with suppress(LimitError):
                cached_cliques(graph, int(self.preparation.clique_limit), self.cache)

    def prepared(self) -> Self:
        """Fit the sampler and resolve the settings of the views, unless that is done."""
        if "settings" not in vars(self):
            self._rng, self.unfitted = np.random.default_rng([self.seed, 0]), self.sampler
            self.whole = self.observed.lead.prepare(self, self._rng)
            self.settings = settings = rules.view_settings(self, self.whole)
            self.rewired = bool(self.whole and settings.rewiring and settings.views > 1)
        return self

    @cached_property
    def views(self) -> list[View]:
        """The views. The first is of the whole hypergraph."""
        lead, rng = self.observed.lead, self.prepared()._rng
        made: list[View] = []
        for truth, projection in lead.projections(self, made, rng):
            with stage("candidates"):
                candidates = self.sampler.sample(projection, rng)
                made.append(lead.view(self, truth, candidates, len(made), rng))
        return self.with_views(made).views

    def with_features(self, features: list[Features]) -> Self:
        """The same candidates, described by other features."""
        if features == self.features:
            return self
        views, other = self.views, copy(self)
        other.features = features
        return other.with_views(views)

    def begin_with(self, features: list[Features]) -> None:
        """Put first the features of a head that training starts from. Any others follow."""
        if (features := led_by(features, self.features)) != self.features:
            self.features = features
            if "views" in vars(self):
                self.with_views(self.views)

    def with_views(self, views: list[View]) -> Self:
        """Set ``views`` to these, with their features computed on all cores."""

        def describe(view: View) -> View:
            return replace(view, table=feature_table(self.features, view.candidates))

        with stage("features"):
            many = len(views) >= 2 * thread_count()
            self.views = in_threads(describe, views) if many else list(map(describe, views))
        return self

    def holdout_keys_of(self, sets: Sets) -> np.ndarray:
        """The hold-out keys of sets of the hypergraph's nodes."""
        offset = np.random.default_rng([self.seed, 1]).integers(1 << 20)
        return ((sets.hashes() % (1 << 20) + offset) % (1 << 20) / (1 << 20)).astype(np.float32)

    def fit_sampler(self, rng: np.random.Generator) -> Projection:
        """Fit the sampler to the projection of the whole hypergraph, and return that."""
        if not len(self.hypergraph):
            raise ShyreError("the training hypergraph has no hyperedges")
        with stage("cliques"):
            graph = self.preparation.graph_of(self.hypergraph)
            whole = self.preparation.cliques_of(graph, "the training graph", rng, self.cache)
        with stage("candidates"):
            self.sampler = self.sampler.fit(whole, self.hypergraph.hyperedges)
        return whole

    def pair_scorer(self) -> Callable[[Graph], Pairs]:
        """From a noisy graph to its scored pairs."""
        self.repair = self.repair or self.observed.lead.repair(self, None)
        assert self.repair is not None
        return self.repair.score

    def varied(self, part: Hypergraph, turn: int) -> Hypergraph:
        """A part of the hypergraph, as the observations want it for the view of this number."""
        return reduce(lambda part, each: each.varied(part, turn), self.observed, part)

    def labelled(self, part: Hypergraph, candidates: Candidates, truth: Sets) -> View:
        """A view with no features yet.

        Candidates have the node ids of ``part.compact()``, and ``truth`` those of ``part``.
        """
        sets = candidates.sets.relabel(np.flatnonzero(part.hyperedges.degrees(part.n_nodes)))
        labels = sets.isin(truth)
        recall, table = float(labels.sum() / max(len(truth), 1)), np.empty((len(labels), 0))
        return View(candidates, labels, self.holdout_keys_of(sets), table, recall, len(truth))
