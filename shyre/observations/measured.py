"""Measured graphs, such as protein interactions, which are no projection of their groups."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from shyre.decoding import Decoder, JaccardDecoder, OverlapDecoder
from shyre.errors import ShyreError
from shyre.features import ConfidenceFeatures, Features
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.observations.plain import Plain, Rng, positive_weights, rows_in
from shyre.planning import rules
from shyre.progress import stage
from shyre.sampling import Candidates, ClusterSampler, CoverSampler, Sampler
from shyre.scoring.near_matches import MATCH, cut_to, near_scores, nearest, references
from shyre.weights import CONFIDENCE

if TYPE_CHECKING:
    from shyre.datamodules.training_set import TrainingSet, View
    from shyre.fitted.model import Model
    from shyre.models.head import Head

_MOST_VIEWS, _MOST_CLIQUES = 6, 5000
_DROPPED, _JITTER = 0.15, 0.15


class Measurement(NamedTuple):
    """A measured graph, and groups that were found in its domain by other means.

    Attributes:
        within: learn only from the candidates that have most of their members among these nodes.
    """

    graph: Graph
    groups: Hypergraph
    within: Set[Hashable] | None = None

    def prepared(self) -> Measurement:
        """Over scrambled node ids, with the groups cut to the graph."""
        graph = self.graph.scrambled()
        groups = cut_to(self.groups, graph)
        return Measurement(graph, groups.take(np.argsort(groups.hyperedges.hashes())), self.within)


@dataclass
class Measured(Plain):
    """An edge's weight is a confidence. Training takes a list of :class:`Measurement`.

    Each gives one view, and a single one gives several, with edges lost and blurred. A candidate's
    label is its overlap with the nearest group, or 0 if that is too small to be a match.
    """

    EXACT: ClassVar[bool] = False
    CALIBRATED: ClassVar[bool] = False
    SCORE: ClassVar[str] = "matching_f1"

    @property
    def kind(self) -> str:
        return CONFIDENCE

    def checked(self, graph: Graph) -> Graph:
        graph = replace(graph, weights=np.ones(graph.n_edges)) if graph.weights is None else graph
        return replace(graph, weights=positive_weights(graph, "confidences"), kind=self.kind)

    def sampler(self, sampler: Sampler) -> Sampler:
        return ClusterSampler() if type(sampler) is CoverSampler else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [ConfidenceFeatures()]

    def training_data(self, hyperedges: Any, attach: Callable[[Any], Any]) -> dict[str, Any]:
        if not (isinstance(hyperedges, list) and set(map(type, hyperedges)) == {Measurement}):
            raise ShyreError("confidences are learnt from a measured graph: give one with --graph")
        found = tuple(each._replace(graph=attach(each.graph)).prepared() for each in hyperedges)
        first, *others = (each.groups for each in found)
        return {"hypergraph": first, "other_domains": tuple(others), "measurements": found}

    def prepare(self, data: TrainingSet, rng: Rng) -> None:
        data.sampler = data.sampler.for_any_domain()

    def start(self, data: TrainingSet) -> str | None:
        return self.kind if rules.has_few_groups(data) else None

    def head(self, head: Head) -> Head:
        return rules.keeping_given(head, head.for_near_matches())

    def projections(
        self, data: TrainingSet, made: list[View], rng: Rng
    ) -> Iterator[tuple[Any, Projection]]:
        def with_cliques(each: Measurement) -> tuple[Measurement, Projection]:
            with stage("cliques"):
                return each, settings.cliques_of(each.graph, "the training graph", rng)

        settings, first = data.settings, data.measurements[0]
        yield from map(with_cliques, data.measurements)
        if not any(view.labels.any() for view in made):
            raise ShyreError("no dense set of the graph is near any of the groups")
        while len(made) < min(settings.views, _MOST_VIEWS) and rows_in(made) < settings.enough / 10:
            yield with_cliques(first._replace(graph=_blurred(first.graph, rng)))

    def view(self, data: TrainingSet, truth: Any, found: Candidates, turn: int, rng: Rng) -> View:
        from shyre.datamodules.training_set import View

        groups = truth.groups.hyperedges
        if truth.within is not None:
            inside = np.array([label in truth.within for label in truth.graph.labels])
            found = found.take(mostly_within(found.sets, inside))
        positions, overlaps = nearest(found.sets, groups)
        keys = keys_near(data, found.sets, groups, positions)
        recall, labels = float(nearest(groups, found.sets)[1].mean()), overlaps * (overlaps > MATCH)
        return View(found, labels, keys, np.empty((len(found), 0)), recall, len(groups))

    def holdout_keys(self, data: TrainingSet, found: Sets) -> np.ndarray:
        return keys_near(data, found, data.hypergraph.hyperedges)

    def further_scores(self, found: Hypergraph, truth: Hypergraph) -> dict[str, float]:
        return near_scores(found, truth)

    def projection(
        self, graph: Graph, model: Model, rng: Rng, cache: Path | None, device: Any
    ) -> tuple[Projection, bool]:
        return model.preparation.cliques_of(graph, "the graph", rng), True

    def cliques(
        self, graph: Graph, name: str, rng: Rng, limit: int, every: bool, cache: Path | None
    ) -> Projection:
        """Maximal cliques are no candidates here, so a small sample does as well as all."""
        return Projection.of(graph, rng, min(limit, _MOST_CLIQUES))

    def decoder(self, decoder: Decoder) -> Decoder:
        return OverlapDecoder() if type(decoder) is JaccardDecoder else decoder

    def known(self, known: Hypergraph, graph: Graph) -> Hypergraph:
        return references(known, graph.labels)


def mostly_within(sets: Sets, inside: np.ndarray) -> np.ndarray:
    """Whether most of each set's members are ``inside``. Its first member breaks a tie."""
    return 2 * sets.sum(inside) + inside[sets.members[sets.offsets[:-1]]] > sets.sizes


def keys_near(
    data: TrainingSet, sets: Sets, groups: Sets, positions: np.ndarray | None = None
) -> np.ndarray:
    """Each set's hold-out key: that of its nearest group, or training would see near copies of it.

    Args:
        positions: of those nearest groups, if they are at hand.
    """
    positions = nearest(sets, groups)[0] if positions is None else positions
    first_members = Sets.from_rows(sets.members[sets.offsets[:-1], None])
    by_group = data.holdout_keys_of(groups)[positions]
    return np.where(positions >= 0, by_group, data.holdout_keys_of(first_members))


def _blurred(graph: Graph, rng: Rng) -> Graph:
    assert graph.weights is not None
    weights = graph.weights * rng.lognormal(0, _JITTER, graph.n_edges)
    kept = rng.random(graph.n_edges) >= rng.uniform(0, _DROPPED)
    return replace(graph, weights=weights.clip(max=graph.weights.max())).with_edges(kept)
