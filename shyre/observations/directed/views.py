"""The training graphs of directed groups: the whole one, and variations of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from shyre.contracts.statistics import DataSummary
from shyre.contracts.views import Network, View, Views, rows_in
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.hypergraphs.variations import subsample
from shyre.observations.cliques.views import SMALL
from shyre.progress import stage
from shyre.sampling import Sampler

_HUBS, _HELD_OUT = 0.05, 0.1


@dataclass(eq=False)
class DirectedViews(Views):
    """Makes the training graphs for directed groups.

    From one hypergraph, they are its graph and those of random subsets of its groups. From several,
    they are the graph of each.
    """

    whole: Projection | None = field(default=None, init=False)

    def fitted(self, sampler: Sampler, rng: Generator) -> Sampler:
        given, small = self.settings, len(self.domains) == 1 and len(self.domains[0]) <= SMALL
        varies = small and all(observation.REWIRABLE for observation in given.observed.all)
        self.resolve(rewiring=given.rewiring * varies, overlays=0)
        sampler, self.whole = self.fit_to_first(sampler, rng)
        return sampler

    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        assert self.whole is not None
        (first, *others), settings = self.domains, self.settings
        yield first, self.whole
        yield from ((part, self._projection(part, rng)) for part in others)
        while not others and len(made) < settings.views and rows_in(made) < settings.enough:
            part = subsample(first, rng.uniform(*(0.85, 1) if self._crossed else (0.6, 0.95)), rng)
            if self._crossed:  # a moved copy of a held-out group would give it away
                moved = rng.random(len(part)) < rng.uniform(0, settings.rewiring / 2)
                part = crossed(part, moved & (self.keys_of(part.hyperedges) >= _HELD_OUT), rng)
            yield part, self._projection(part, rng)

    def summary(self) -> DataSummary:
        return replace(super().summary(), rewired=self._crossed and self.settings.views > 1)

    @property
    def _crossed(self) -> bool:
        return bool(self.settings.rewiring) and self.settings.observed.projection.REWIRABLE

    def _projection(self, part: Hypergraph, rng: Generator) -> Projection:
        rule: Any = self.settings.observed.projection
        with stage("cliques"):
            return rule.of_view(part.compact(), self.settings.observed, rng)


def crossed(groups: Hypergraph, moved: np.ndarray, rng: Generator) -> Hypergraph:
    """Rewire the groups in the mask ``moved``, and return the distinct groups that result.

    In those groups, nodes of the same role and like degree take each other's places, which makes
    new overlaps. The 5% of highest degree stay, and so do their patterns, such as ATP that becomes
    ADP.
    """
    ends, sets = groups.ends, groups.hyperedges
    assert ends is not None
    degrees, new = sets.degrees(groups.n_nodes), np.arange(groups.n_nodes)
    for role in (ends.is_tail, ~ends.is_tail):
        rare = np.flatnonzero(role & (degrees <= np.quantile(degrees[role], 1 - _HUBS)))
        one, other = (rare[np.lexsort((rng.random(len(rare)), degrees[rare]))] for _ in range(2))
        new[one] = other
    members = np.where(moved[sets.owners], new[sets.members], sets.members)
    return replace(groups, hyperedges=Sets.from_sizes(members, sets.sizes)).distinct()
