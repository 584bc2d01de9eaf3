"""Measured graphs, such as protein interactions, in which a group is a dense set and no clique."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from shyre.contracts import ProjectionRule
from shyre.contracts.statistics import TrainingStatistics
from shyre.contracts.views import Settings
from shyre.decoding import Decoder, JaccardDecoder, OverlapDecoder
from shyre.errors import KnownGroupError, ShyreError
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.observations.cliques.checks import warn_if_two_mode
from shyre.observations.counts.checks import positive_weights
from shyre.observations.measured.features import ConfidenceFeatures
from shyre.observations.measured.sampler import ClusterSampler
from shyre.observations.measured.views import MeasuredGroups, MeasuredViews, Measurement
from shyre.sampling import CoverSampler, Sampler
from shyre.scoring.near_matches import cut_to, near_scores
from shyre.weights import CONFIDENCE, check_node_counts

_MOST_CLIQUES = 5000


@dataclass
class Measured(ProjectionRule):
    """An edge's weight is a confidence. Training takes a list of :class:`Measurement`."""

    VIEWS, EXACT, SCORE = MeasuredViews, False, "matching_f1"

    @property
    def kind(self) -> str:
        return CONFIDENCE

    def checked(self, graph: Graph) -> Graph:
        if graph.node_counts is not None:
            check_node_counts(self.kind)
        graph = replace(graph, weights=np.ones(graph.n_edges)) if graph.weights is None else graph
        return replace(graph, weights=positive_weights(graph, "confidences"), kind=self.kind)

    def sampler(self, sampler: Sampler) -> Sampler:
        return ClusterSampler() if type(sampler) is CoverSampler else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [ConfidenceFeatures()]

    def decoder(self, decoder: Decoder) -> Decoder:
        return OverlapDecoder() if type(decoder) is JaccardDecoder else decoder

    def domains(self, given: Any, prepare: Callable[[Any], Any]) -> list[Hypergraph]:
        if not (isinstance(given, list) and set(map(type, given)) == {Measurement}):
            raise ShyreError("confidences are learnt from a measured graph: give one with --graph")
        found = (each._replace(graph=prepare(each.graph)).prepared() for each in given)
        return [MeasuredGroups(**vars(each.groups), measurement=each) for each in found]

    def project(self, groups: Hypergraph, kind: str | None) -> Graph:
        raise ShyreError("confidences are measured, so a projection has none")

    def indexed(
        self, graph: Graph, name: str, rng: Generator, settings: Settings, cache: Path | None
    ) -> Projection:
        """Return the graph with its maximal cliques, which are sampled if there are over 5,000.

        They are not candidates here, so a small sample does as well as all.
        """
        return Projection.of(graph, rng, min(int(settings.clique_limit), _MOST_CLIQUES))

    def known_sets(self, known: Hypergraph, graph: Graph, exact: bool) -> Sets:
        """Return the known groups without the members that the graph lacks, as in training."""
        try:
            return cut_to(known, graph).hyperedges
        except ShyreError as error:
            raise KnownGroupError(str(error)) from None

    def warn(self, projection: Projection, trained: TrainingStatistics) -> None:
        warn_if_two_mode(projection.graph)

    def further_scores(self, found: Hypergraph, truth: Hypergraph) -> dict[str, float]:
        return near_scores(found, truth)
