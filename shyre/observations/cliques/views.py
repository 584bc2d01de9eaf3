"""The training graphs of a projection into cliques: the whole one, and variations of it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator

from shyre.component.auto import chosen
from shyre.contracts.statistics import DataSummary, TrainingStatistics
from shyre.contracts.views import Network, View, Views, rows_in
from shyre.errors import LimitError
from shyre.hypergraphs import Hypergraph, Projection
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.containment import nested
from shyre.hypergraphs.variations import overlay, rewire, subsample
from shyre.observations.cliques.missing_edges import parted_twins
from shyre.observations.cliques.resemblance import profile
from shyre.progress import stage
from shyre.sampling import Sampler

SMALL = 2000
"""The most hyperedges, and maximal cliques, of a hypergraph whose views are rewired."""

_CLIQUES_IN_ANY_DOMAIN, _FEW_NESTED, _OVERLAY_EVERY = 20_000, 50, 4


@dataclass(eq=False)
class CliqueViews(Views):
    """Makes the training graphs for groups that are cliques.

    From one hypergraph, they are its projection and those of random subsets of its hyperedges. From
    several, they are the projection of each.

    Attributes:
        whole: the projection of the one hypergraph. :meth:`fitted` sets it.
    """

    whole: Projection | None = field(default=None, init=False)

    def fitted(self, sampler: Sampler, rng: Generator) -> Sampler:
        """Decide whether to rewire and overlay the views, and return the fitted sampler.

        Rewiring and overlays make maximal cliques that are no hyperedges. So they are used for a
        small hypergraph in which over a tenth are false already, and would mislead elsewhere. Views
        that differ only in which hyperedges they leave out repeat each other, so half as many
        candidates are enough.
        """
        if len(self.domains) > 1:
            self.resolve(rewiring=0.0, overlays=0, clique_limit=_CLIQUES_IN_ANY_DOMAIN)
            return sampler.for_any_domain()
        sampler, self.whole = self.fit_to_first(sampler, rng)
        given, truth, cliques = self.settings, self.domains[0].hyperedges, self.whole.cliques
        varies = (
            all(observation.REWIRABLE for observation in given.observed.all)
            and max(len(truth), len(cliques)) <= SMALL
            and bool(cliques.isin(truth).mean() < 0.9)
        )
        self.resolve(rewiring=given.rewiring * varies, overlays=given.overlays * varies)
        if self._plain and not self._rewired:
            self.settings = self.settings.changed(enough=chosen(given.enough, given.enough // 2))
        return sampler

    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        if self.whole is None:
            yield from ((part, self._projection(part, rng)) for part in self.domains)
            return
        yield self.domains[0], self.whole
        while len(made) < self.settings.views and rows_in(made) < self.settings.enough:
            yield self._variation(self.whole.sampled, len(made), rng)

    def summary(self) -> DataSummary:
        summary, shared = super().summary(), 0.0
        if self._plain and self._rewired:
            weights = self.domains[0].project(multiplicity=True).weights
            shared = float(np.mean(np.asarray(weights) > 1))
        scarce = summary.scarce and has_few_nested(self.domains[0])
        return replace(
            summary, scarce=scarce, plain=self._plain, rewired=self._rewired, shared_edges=shared
        )

    def statistics(self, made: list[View]) -> TrainingStatistics:
        if self.whole is None:
            return super().statistics(made)
        whole, (parted, twins) = self.whole, parted_twins(self.whole.graph)
        groups = self.domains[0].distinct().hyperedges
        inside = nested(groups.take(groups.sizes > 1))
        return TrainingStatistics(
            made[0].recall,
            whole.sampled,
            profile(whole),
            parted / max(twins, 1),
            groups=len(inside),
            nested_share=float(inside.sum() / max(len(inside), 1)),
        )

    def fill_cache(self) -> None:
        with suppress(LimitError):
            graph = self.settings.observed.graph_of(self.domains[0])
            cached_cliques(graph, int(self.settings.clique_limit), self.cache)

    @property
    def _plain(self) -> bool:
        return (
            self.whole is not None and sum(each.LEARNT for each in self.settings.observed.all) == 1
        )

    @property
    def _rewired(self) -> bool:
        return bool(self.whole and self.settings.rewiring and self.settings.views > 1)

    def _variation(self, dense: bool, turn: int, rng: Generator) -> tuple[Hypergraph, Projection]:
        settings, part = self.settings, subsample(self.domains[0], rng.uniform(0.6, 0.95), rng)
        part = settings.observed.each("varied", part, turn)
        if settings.rewiring:
            part = rewire(part, rng.uniform(0, settings.rewiring), rng)
        if settings.overlays and turn % _OVERLAY_EVERY == 1:
            layered = overlay(part, int(rng.integers(1, settings.overlays + 1)), rng)
            projection = self._projection(layered, rng, limit=0)
            if not projection.sampled and len(projection.cliques) <= 10 * SMALL:
                return layered, projection
        return part, self._projection(part, rng, dense=dense)

    def _projection(
        self, part: Hypergraph, rng: Generator, limit: int | None = None, dense: bool = False
    ) -> Projection:
        with stage("cliques"):
            graph = self.settings.observed.graph_of(part.compact())
            limit = self.settings.clique_limit if limit is None else limit
            return Projection.by_sampling(graph, rng) if dense else Projection.of(graph, rng, limit)


def has_few_nested(groups: Hypergraph) -> bool:
    """Return whether under 50 hyperedges of two or more nodes lie inside a larger clique.

    Fifty such hyperedges are enough to learn a domain well.
    """
    cliques, sets = (
        Projection.of(groups.project(), np.random.default_rng(0)).cliques,
        groups.hyperedges,
    )
    return int((~sets.isin(cliques) & (sets.sizes > 1)).sum()) < _FEW_NESTED
