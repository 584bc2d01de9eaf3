"""Several networks of one head, each blind to its own share of the training candidates."""

import torch
from torch import Tensor, nn

from shyre.datamodules.batch import Batch
from shyre.models.head import Head


class Ensemble(nn.Module):
    """Member ``m`` never trains on the candidates whose lot is in ``[m, m + 1) × holdout``."""

    def __init__(self, head: Head, width: int, holdout: float) -> None:
        super().__init__()
        self.members = nn.ModuleList(head.network(width) for _ in range(head.members))
        self.holdout = holdout

    def forward(self, batch: Batch) -> Tensor:
        """Logits, ``(members, n, rounds)``."""
        return torch.stack([member(batch).reshape(len(batch.x), -1) for member in self.members])

    def holds_out(self, lots: Tensor) -> Tensor:
        """``(members, n)``: whether each member holds out each candidate."""
        starts = self.holdout * torch.arange(len(self.members), device=lots.device)[:, None]
        return (starts <= lots) & (lots < starts + self.holdout)

    def probabilities(self, batch: Batch, lots: Tensor | None = None) -> Tensor:
        """The members' mean; or given ``lots``, that of the member that held a candidate out."""
        each = self(batch)[:, :, -1].sigmoid()
        if lots is None:
            return each.mean(dim=0)
        held = self.holds_out(lots)
        return torch.where(held.any(dim=0), (each * held).sum(dim=0), each.mean(dim=0))
