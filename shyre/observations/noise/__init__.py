"""Graphs with missing and false edges, which are repaired before they get candidates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from shyre.contracts import Rewrite
from shyre.contracts.together import Together
from shyre.contracts.views import Network, View, Views
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.hypergraphs import Graph, Projection
from shyre.hypergraphs.pairs import Pairs
from shyre.observations.noise.corruption import check_rate, with_noise
from shyre.observations.noise.features import RepairFeatures
from shyre.observations.noise.pair_features import PairFeatures, SeenElsewhere
from shyre.observations.noise.sampler import DenseSampler, repaired, rescored
from shyre.observations.noise.views import NoisyViews
from shyre.observations.periods.features import PeriodFeatures
from shyre.sampling import Sampler


@dataclass
class Noise(Rewrite):
    """Missing and false edges, which are repaired before candidates are sampled.

    A missing edge loses all its weight, and a false one has the weight 1. Two perceptrons in turn
    say which pairs are true edges. One model serves every level of noise, since each training view
    has its own.

    Attributes:
        missing: the probability that each edge is dropped.
        false: how many random pairs are added, as a share of the edges.
    """

    OF_CLIQUES = True

    NETWORKS = ("pairs-1", "pairs-2")

    missing: float = 0.0
    false: float = 0.0

    def __post_init__(self) -> None:
        check_rate("missing", self.missing)
        check_rate("false", self.false)

    @property
    def tag(self) -> str:
        return "noisy"

    def check(self, together: Together) -> None:
        if not together.projection.EXACT:
            raise ShyreError(
                "noise and confidences cannot combine, as confidences say already which edges are "
                "in doubt: choose one of them"
            )

    def observe(self, graph: Graph, rng: np.random.Generator | None) -> Graph:
        return graph if rng is None else with_noise(graph, self.missing, self.false, rng)

    def sampler(self, sampler: Sampler) -> Sampler:
        return DenseSampler.around(sampler)

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [RepairFeatures()]

    def views(self, views: Views) -> Views:
        given = (views.domains, views.settings, views.seed, views.cache)
        return NoisyViews(*given, rates=(self.missing, self.false))

    def network(self, views: Views) -> dict[str, Any]:
        """Return the ``MLPHead`` arguments of a network that scores pairs of nodes.

        It has one perceptron for the pairs that were seen as edges, and one for the rest.
        """
        features = views.settings.observed.features([PairFeatures()], views.node_data)
        features = [SeenElsewhere() if each == PeriodFeatures() else each for each in features]
        features.remove(RepairFeatures())
        shape = {"features": features, "split_by_maximal": True, "hidden": 64}
        return shape | {"weight_decay": 0.1, "batch_size": 2048, "adapt_to_size": False}

    def lessons(self, views: Views, trained: Sequence[Network]) -> Iterator[list[View]]:
        return cast(NoisyViews, views).lessons(trained)

    def repaired(
        self, graph: Graph, networks: Sequence[Network], limit: int, rng: np.random.Generator
    ) -> Projection:
        return repaired(rescored(Pairs.of(graph), *networks), limit, rng)
