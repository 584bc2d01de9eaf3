"""The base of heads whose networks are made of PyG layers."""

from abc import ABC
from dataclasses import dataclass
from typing import Any

from shyre.datamodules.batch import Batch
from shyre.models.head import Head
from shyre.models.mlp import MLPHead


@dataclass
class GraphHead(Head, ABC):
    """A head whose network takes a block of candidates as ``Batch.to_hetero_data`` gives it.

    A small perceptron, the *screen*, first takes out the candidates that are plainly false.
    """

    weight_decay: float = 1.5
    batch_size: int = 2500

    def network_input(self, batch: Batch) -> Any:
        return batch.to_hetero_data()

    def screen(self) -> Head:
        shared = ("weight_decay", "members", "adapt_to_size", "scale_by_graph")
        return MLPHead(self.features, hidden=64, **{name: getattr(self, name) for name in shared})
