"""Several networks of one head, each blind to its own share of the training candidates."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle
from typing import Self

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.modules.module import register_module_parameter_registration_hook
from torch.nn.parameter import is_lazy

from shyre.datamodules.batch import Batch
from shyre.models.head import Head
from shyre.models.torch_state import private_random_state


class Ensemble(nn.Module):
    """The networks of one head, called its *members*, whose probabilities are averaged.

    Member ``m`` never trains on candidates with a hold-out key in ``[m, m + 1) × holdout``.
    """

    def __init__(self, head: Head, width: int, holdout: float) -> None:
        super().__init__()
        self.members = nn.ModuleList(head.network(width) for _ in range(head.members))
        self.head, self.width, self.holdout = head, width, holdout

    @classmethod
    def with_weights(cls, head: Head, width: int, weights: dict[str, np.ndarray]) -> Self:
        """Build the head's networks for ``width`` features, and load these weights into them.

        A head that describes far larger networks than the weights is refused before it takes
        memory.
        """
        with private_random_state(), _no_larger_than(weights):
            ensemble = cls(head, width, holdout=0)
            ensemble.load_state_dict({k: torch.from_numpy(value) for k, value in weights.items()})
        return ensemble

    def start_from(self, trained: "Ensemble") -> None:
        """Copy the weights of trained networks. The weights of features that they lack are 0."""
        for member, source in zip(self.members, cycle(trained.members)):
            weights, own = source.state_dict(), member.state_dict()
            for name, value in weights.items():
                if not is_lazy(own[name]) and value.shape != own[name].shape:
                    weights[name] = nn.functional.pad(value, (0, self.width - trained.width))
            member.load_state_dict(weights)

    def forward(self, batch: Batch) -> Tensor:
        """Return the logits of each member after each round, ``(members, n, rounds)``."""
        inputs = self.head.network_input(batch)
        return torch.stack([member(inputs).reshape(len(batch.x), -1) for member in self.members])

    def holds_out(self, holdout_keys: Tensor) -> Tensor:
        """Return ``(members, n)``: whether each member holds out each candidate."""
        starts = self.holdout * torch.arange(len(self.members), device=holdout_keys.device)[:, None]
        return (starts <= holdout_keys) & (holdout_keys < starts + self.holdout)

    def probabilities(self, batch: Batch, holdout_keys: Tensor | None = None) -> Tensor:
        """Return each candidate's probability, ``(n,)``, as the mean over the members.

        With ``holdout_keys``, a candidate that a member held out is scored by that member alone.
        """
        each = self(batch)[:, :, -1].sigmoid()
        if holdout_keys is None:
            return each.mean(dim=0)
        held = self.holds_out(holdout_keys)
        return torch.where(held.any(dim=0), (each * held).sum(dim=0), each.mean(dim=0))


@contextmanager
def _no_larger_than(weights: dict[str, np.ndarray]) -> Iterator[None]:
    """Raise a ``ValueError`` if this block builds far more parameters than ``weights`` has.

    They are counted as layers register them, which is before they are filled in. The allowance is
    generous, since a network may build layers that it does not keep.
    """
    thread, overhead = threading.get_ident(), 1000
    left = 1_000_000 + 4 * sum(value.size + overhead for value in weights.values())

    def count(_module: nn.Module, _name: str, parameter: nn.Parameter) -> None:
        nonlocal left
        if threading.get_ident() == thread:
            left -= overhead + (0 if is_lazy(parameter) else parameter.numel())
            if left < 0:
                raise ValueError("its settings describe a larger network than its weights")

    with register_module_parameter_registration_hook(count):
        yield
