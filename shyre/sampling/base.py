"""Candidates, and the base of the samplers that propose them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from shyre.component import Component
from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.certain import certain_hyperedges
from shyre.kernels import spans

_CHUNK_COST = 400_000


@dataclass(frozen=True, eq=False)
class Candidates:
    """Distinct sets of nodes that may be hyperedges: cliques, if the graph is a projection.

    Attributes:
        origins: ``(n, sources)``, how often each of the sampler's sources proposed each.
        maximal: which are maximal cliques.
        certain: which are provably hyperedges.
    """

    projection: Projection
    sets: Sets
    origins: np.ndarray
    maximal: np.ndarray
    certain: np.ndarray

    def __len__(self) -> int:
        return len(self.sets)

    def take(self, rows: np.ndarray) -> Candidates:
        """Return the candidates picked by a mask or by positions."""
        columns = (self.origins[rows], self.maximal[rows], self.certain[rows])
        return Candidates(self.projection, self.sets.take(rows), *columns)

    def first(self, count: int) -> Candidates:
        """Return the first ``count`` candidates, without a copy."""
        columns = (self.origins[:count], self.maximal[:count], self.certain[:count])
        return Candidates(self.projection, self.sets.first(count), *columns)

    def including(self, sets: Sets) -> Candidates:
        """Return the candidates with any of the distinct ``sets`` that they lack appended.

        The new ones have zeros as their ``origins``.
        """
        new = sets.take(~sets.isin(self.sets))
        return Candidates(
            self.projection,
            Sets.concatenate([self.sets, new]),
            np.pad(self.origins, ((0, len(new)), (0, 0))),
            np.append(self.maximal, new.isin(self.projection.cliques)),
            np.pad(self.certain, (0, len(new))),
        )

    def allowed(self) -> Candidates:
        """Return the candidates that satisfy the projection's rules."""
        return self.take(self.projection.allows(self.sets)) if self.projection.rules else self

    def chunks(self) -> list[np.ndarray]:
        """Split the candidates' positions into runs that are small enough to work on at once."""
        costs = 10 + self.sets.sizes * (self.sets.sizes - 1) // 2
        return [np.arange(start, stop) for start, stop in spans(costs, _CHUNK_COST)]

    @property
    def edges(self) -> Sets:
        """The ids of the edges that each candidate covers."""
        graph, clean = self.projection.graph, self.projection.exact
        return self._once("edges", graph.edges_of if clean else graph.edges_within)

    @property
    def holders(self) -> Sets:
        """The positions of the maximal cliques that contain each candidate."""
        return self._once("holders", self.projection.holders)

    def _once(self, name: str, compute: Callable[[Sets], Sets]) -> Sets:
        """Return ``compute(self.sets)``, cached under ``name``.

        Python 3.11's ``cached_property`` has one lock for all instances, so only one thread at a
        time could work on any chunk.
        """
        if name not in vars(self):
            vars(self)[name] = compute(self.sets)
        return vars(self)[name]


@dataclass
class Sampler(Component, ABC):
    """Proposes candidates. A subclass writes :meth:`propose`, and :meth:`fit` if it learns.

    A sampler may wrap another, which is then its first field and is fitted with it.

    Attributes:
        OF_CLIQUES: whether it takes groups for cliques. A directed projection then uses its own.
    """

    OF_CLIQUES: ClassVar[bool] = True

    def fit(self, projection: Projection, hyperedges: Sets) -> Self:
        """Learn where the hyperedges lie in a training graph.

        Args:
            projection: the training graph with its maximal cliques.
            hyperedges: its true hyperedges.

        Returns:
            A fitted copy.
        """
        return self._within(lambda inner: inner.fit(projection, hyperedges))

    def for_any_domain(self) -> Self:
        """Return a copy that is ready for graphs of any domain, without a call of :meth:`fit`."""
        return self._within(lambda inner: inner.for_any_domain())

    @classmethod
    def around(cls, sampler: Sampler) -> Sampler:
        """Wrap ``sampler`` in a sampler of this class, unless it is or contains one already."""
        layers = [sampler]
        for layer in layers:
            layers += layer._inner().values()
        return sampler if any(isinstance(s, cls) for s in layers) else cls(sampler)  # type: ignore[call-arg]

    def _inner(self) -> dict[str, Sampler]:
        return {name: part for name, part in vars(self).items() if isinstance(part, Sampler)}

    def _within(self, change: Callable[[Sampler], Sampler]) -> Self:
        changed = {name: change(part) for name, part in self._inner().items()}
        return replace(self, **changed) if changed else self

    @abstractmethod
    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        """Propose sets of nodes that may be hyperedges.

        Args:
            projection: the graph with its maximal cliques.
            rng: the source of all random draws.

        Returns:
            For each of a fixed number of sources, the sets that it proposes. They may repeat. How
            often each source proposed a candidate is a feature.
        """

    def recounted(self, candidates: Candidates, rng: np.random.Generator) -> Candidates:
        """Return candidates that were sampled region by region, with their ``origins`` corrected.

        The sources that need all of a graph's counts at once are run again on the whole graph. By
        default there are none.
        """
        return candidates

    def sample(self, projection: Projection, rng: np.random.Generator) -> Candidates:
        """Make the candidates of a graph. The arguments are those of :meth:`propose`.

        Returns:
            The distinct proposals, and the hyperedges that the graph makes certain.
        """
        certain = certain_hyperedges(projection.graph) if projection.exact else Sets.of([])
        sources = [certain, *self.propose(projection, rng)]
        sets, inverse = Sets.concatenate(sources).unique()
        counts = np.empty((len(sets), len(sources)), np.uint16)
        for column, part in enumerate(np.split(inverse, np.cumsum([len(s) for s in sources[:-1]]))):
            counts[:, column] = np.bincount(part, minlength=len(sets)).clip(max=65_535)
        maximal = sets.isin(projection.cliques)
        return Candidates(projection, sets, counts[:, 1:], maximal, counts[:, 0] > 0)
