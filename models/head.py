"""The base of heads."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace

import numpy as np
from torch import nn

from shyre.component import Component
from shyre.features import CrowdingFeature, Features, OriginFeatures, OverlapFeatures


@dataclass
class Head(Component, ABC):
    """The recipe for a network that tells hyperedges from other candidates.

    Attributes:
        features: what it sees of each candidate.
        batch_size: candidates in a training batch.
        members: how many networks are trained and averaged. Each holds out other candidates.
        adapt_to_size: whether :meth:`for_size` applies.
        best_features: keep only this many columns, by an F-test.
        scale_by_graph: standardise raw features by each graph's own moments, as the paper does,
            rather than their logarithms by the training graph's.
        split_by_maximal: choose and scale the columns of maximal cliques apart from the others'.
    """

    features: list[Features] = field(
        default_factory=lambda: [OverlapFeatures(), OriginFeatures(), CrowdingFeature()]
    )
    learning_rate: float = 0.01
    weight_decay: float = 0.01
    batch_size: int = 1024
    members: int = 3
    adapt_to_size: bool = True
    best_features: int | None = None
    scale_by_graph: bool = False
    split_by_maximal: bool = False

    def __post_init__(self) -> None:
        self.require(len(self.features) > 0, "features", "a list of at least one feature set")
        self.require_whole(1, "batch_size", "members")
        self.require_number(0, np.inf, "learning_rate", "weight_decay")
        if self.best_features is not None:
            self.require_whole(1, "best_features")

    @abstractmethod
    def network(self, width: int) -> nn.Module:
        """A new network from a ``Batch`` with ``width`` features to logits.

        Logits are ``(n,)``, or ``(n, rounds)``: all rounds are trained and the last is used.
        """

    def for_size(self, hyperedges: int) -> Head:
        """With few hyperedges variance is the enemy, and with many it is too little training.

        So weight decay falls with the root of their number past 1,000, and there are at most
        ``30,000 / hyperedges`` members, which take over the training steps of the others.
        """
        if not self.adapt_to_size:
            return self
        members = min(max(30_000 // hyperedges, 1), self.members)
        decay = self.weight_decay * min((1000 / hyperedges) ** 0.5, 1)
        return replace(self, members=members, weight_decay=decay, adapt_to_size=False)

    def screen(self) -> Head | None:
        """For a head that takes a graph, the table head that first thins out the candidates."""
        return None

    def passing(self, prior: np.ndarray) -> np.ndarray:
        """The positions of the candidates that the screen's probabilities let through."""
        return np.flatnonzero(prior >= min(0.005, prior.max(initial=0)))
