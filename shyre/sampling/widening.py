"""Samplers that add cliques from outside a period's own graph: other periods, or a history."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.past import past_cliques
from shyre.hypergraphs.recurrence import recurrence
from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.cover import CoverSampler


@dataclass
class WideningSampler(Sampler):
    """Adds one source of cliques, :meth:`further`, to the candidates of the sampler ``within``."""

    within: Sampler = field(default_factory=CoverSampler)

    def __post_init__(self) -> None:
        self.require(isinstance(self.within, Sampler), "within", "a sampler")

    @abstractmethod
    def further(self, projection: Projection) -> Sets:
        """Distinct cliques of the graph."""

    @classmethod
    def around(cls, sampler: Sampler) -> Sampler:
        """One of this class around the sampler, unless that has one in it already."""
        inner = sampler
        while isinstance(inner, WideningSampler) and not isinstance(inner, cls):
            inner = inner.within
        return sampler if isinstance(inner, cls) else cls(sampler)

    def fit(self, projection: Projection, hyperedges: Sets) -> Self:
        return replace(self, within=self.within.fit(projection, hyperedges))

    def for_any_domain(self) -> Self:
        return replace(self, within=self.within.for_any_domain())

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        return [*self.within.propose(projection, rng), self.further(projection)]

    def recounted(self, candidates: Candidates, rng: np.random.Generator) -> Candidates:
        inner, own = np.hsplit(candidates.origins, [-1])
        inner = self.within.recounted(replace(candidates, origins=inner), rng).origins
        return replace(candidates, origins=np.hstack([inner, own]))

    def sample(self, projection: Projection, rng: np.random.Generator) -> Candidates:
        further = self.further(projection)
        found = self.within.sample(projection, rng).including(further)
        proposed = found.sets.isin(further).astype(found.origins.dtype)
        return replace(found, origins=np.column_stack([found.origins, proposed]))


@dataclass
class RecurringSampler(WideningSampler):
    """Proposes a group that a cover of one period takes in every period where it is a clique."""

    def further(self, projection: Projection) -> Sets:
        cliques = projection.table(recurrence).cliques
        return cliques.take(cliques.sizes > 2)


@dataclass
class HistorySampler(WideningSampler):
    """Proposes each earlier group wherever it is a clique."""

    def further(self, projection: Projection) -> Sets:
        return projection.table(past_cliques)
