"""The training graphs of measured graphs, whose candidates are labelled by the nearest group."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast

import numpy as np
from numpy.random import Generator

from shyre.contracts.statistics import DataSummary
from shyre.contracts.views import Network, View, Views, rows_in
from shyre.errors import ShyreError
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.progress import stage
from shyre.sampling import Candidates, Sampler
from shyre.scoring.near_matches import MATCH, cut_to, nearest

_MOST_VIEWS, _DROPPED, _JITTER = 6, 0.15, 0.15


class Measurement(NamedTuple):
    """A measured graph, and groups that were found in its domain by other means.

    Attributes:
        within: learn only from the candidates that have most of their members among these nodes.
    """

    graph: Graph
    groups: Hypergraph
    within: Set[Hashable] | None = None

    def prepared(self) -> Measurement:
        """Return a copy with scrambled node ids, whose groups keep only the graph's nodes."""
        graph = self.graph.scrambled()
        groups = cut_to(self.groups, graph)
        return Measurement(graph, groups.take(np.argsort(groups.hyperedges.hashes())), self.within)


def mostly_within(sets: Sets, inside: np.ndarray) -> np.ndarray:
    """Return whether most of each set's members are in the mask ``inside``.

    If exactly half are, the set's first member decides.
    """
    return 2 * sets.sum(inside) + inside[sets.members[sets.offsets[:-1]]] > sets.sizes


@dataclass(frozen=True, eq=False)
class MeasuredGroups(Hypergraph):
    """The groups of a measurement, as a hypergraph that also holds the measurement itself."""

    measurement: Measurement = field(kw_only=True)


class MeasuredViews(Views):
    """Makes the training graphs from measured graphs.

    Each measurement gives one view. If those are few and small, copies of the first graph are
    added, with some edges dropped and noise on the confidences. A candidate's label is its overlap
    with the nearest group, or 0 if that is too small to count as a match.
    """

    FEW = 1000  # such groups teach less than the hyperedges of a projection

    @property
    def measurements(self) -> list[Measurement]:
        """The measurement of each domain."""
        return [cast(MeasuredGroups, each).measurement for each in self.domains]

    @property
    def sources(self) -> tuple[object, ...]:
        graphs, groups, within = zip(*self.measurements, strict=True)
        return (*groups, *graphs, *(sorted(map(str, nodes or ())) for nodes in within))

    @property
    def node_data(self) -> dict[str, np.ndarray]:
        return self.measurements[0].graph.node_data

    def fitted(self, sampler: Sampler, rng: Generator) -> Sampler:
        self.resolve(rewiring=0.0, overlays=0)
        return sampler.for_any_domain()

    def graphs(
        self, made: list[View], rng: Generator, networks: Mapping[str, Network]
    ) -> Iterator[tuple[Hypergraph, Projection]]:
        def indexed(graph: Graph) -> Projection:
            with stage("cliques"):
                rule = settings.observed.projection
                return rule.indexed(graph, "the training graph", rng, settings, None)

        settings, graphs = self.settings, [each.graph for each in self.measurements]
        yield from zip(self.domains, map(indexed, graphs), strict=True)
        if not any(view.labels.any() for view in made):
            raise ShyreError("no dense set of the graph is near any of the groups")
        while len(made) < min(settings.views, _MOST_VIEWS) and rows_in(made) < settings.enough / 10:
            yield self.domains[0], indexed(_blurred(graphs[0], rng))

    def view(self, truth: Hypergraph, found: Candidates, turn: int, rng: Generator) -> View:
        groups, within = truth.hyperedges, cast(MeasuredGroups, truth).measurement.within
        if within is not None:
            inside = np.array([label in within for label in found.projection.graph.labels])
            found = found.take(mostly_within(found.sets, inside))
        positions, overlaps = nearest(found.sets, groups)
        keys = self.keys_near(found.sets, groups, positions)
        recall, labels = float(nearest(groups, found.sets)[1].mean()), overlaps * (overlaps > MATCH)
        return View(found, labels, keys, np.empty((len(found), 0)), recall, len(groups))

    def summary(self) -> DataSummary:
        return replace(super().summary(), near_labels=True)

    def holdout_keys(self, found: Sets) -> np.ndarray:
        groups = self.domains[0].hyperedges
        return self.keys_near(found, groups, nearest(found, groups)[0])

    def keys_near(self, sets: Sets, groups: Sets, positions: np.ndarray) -> np.ndarray:
        """Return the hold-out key of each set's nearest group.

        With keys of their own, near copies of a held-out group would be trained on.

        Args:
            positions: each set's nearest group, or -1 for a set that is near none. Such a set gets
                the key of its first member.
        """
        first_members = Sets.from_rows(sets.members[sets.offsets[:-1], None])
        return np.where(
            positions >= 0, self.keys_of(groups)[positions], self.keys_of(first_members)
        )


def _blurred(graph: Graph, rng: Generator) -> Graph:
    assert graph.weights is not None
    weights = graph.weights * rng.lognormal(0, _JITTER, graph.n_edges)
    kept = rng.random(graph.n_edges) >= rng.uniform(0, _DROPPED)
    return replace(graph, weights=weights.clip(max=graph.weights.max())).with_edges(kept)
