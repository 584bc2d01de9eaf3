"""The base of heads."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
from torch import nn

from shyre.component import Component
from shyre.features import Features, OriginFeatures, OverlapFeatures


@dataclass
class Head(Component, ABC):
    """The recipe for a network that tells hyperedges from other candidates.

    Attributes:
        features: what it sees of each candidate.
        batch_size: candidates in a training batch.
        members: how many networks are trained and averaged. Each holds out other candidates.
        best_features: keep only this many columns, by an F-test.
        scale_by_graph: standardise raw features by each graph's own moments, as the paper does,
            rather than their logarithms by the training graph's.
        split_by_maximal: choose and scale the columns of maximal cliques apart from the others'.
    """

    features: list[Features] = field(default_factory=lambda: [OverlapFeatures(), OriginFeatures()])
    learning_rate: float = 0.01
    weight_decay: float = 0.1
    batch_size: int = 1024
    members: int = 1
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

    def screen(self) -> Head | None:
        """For a head that takes a graph, the table head that first thins out the candidates."""
        return None

    def passing(self, prior: np.ndarray) -> np.ndarray:
        """The positions of the candidates that the screen's probabilities let through."""
        return np.flatnonzero(prior >= min(0.003, prior.max(initial=0)))
