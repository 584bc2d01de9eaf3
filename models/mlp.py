"""The paper's head: a multilayer perceptron that scores each candidate alone."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from shyre.component.auto import AutoFloat
from shyre.datamodules.batch import Batch
from shyre.models.head import Head


@dataclass
class MLPHead(Head):
    """One layer of ``hidden`` ReLU units; with ``split_by_maximal``, two such perceptrons."""

    weight_decay: float = AutoFloat(1.5)
    hidden: int = 100

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "hidden")

    def network(self, width: int) -> nn.Module:
        return _Perceptrons(width, self.hidden, 2 if self.split_by_maximal else 1)


class _Perceptrons(nn.Module):
    def __init__(self, width: int, hidden: int, count: int) -> None:
        super().__init__()
        self.parts = nn.ModuleList(
            nn.Sequential(nn.Linear(width, hidden), nn.ReLU(inplace=True), nn.Linear(hidden, 1))
            for _ in range(count)
        )

    def forward(self, batch: Batch) -> Tensor:
        logits = [part(batch.x)[:, 0] for part in self.parts]
        return torch.where(batch.maximal, logits[0], logits[-1])
