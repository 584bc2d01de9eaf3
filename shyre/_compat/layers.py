"""The layers of :mod:`shyre.models.messages` as PyG's ``MessagePassing``: by rows, with its hooks.

The default head does without these, since importing PyG takes longer than most predictions.
"""

from torch import Tensor
from torch_geometric.nn import MessagePassing

from shyre.datamodules.batch import Links
from shyre.models.messages import ContextMessages, EdgeMessages, HubMessages


class _Propagating(HubMessages, MessagePassing):
    def __init__(self) -> None:
        super().__init__(aggr="sum", flow="target_to_source")

    def exchange(self, sent: Tensor, links: Links) -> Tensor:
        """``hear_back``, by rows."""
        return self.hear_back(sent.T, links).T

    def deliver(self, others: Tensor, hub: Tensor, links: Links, candidates: int) -> Tensor:
        size = (candidates, len(links.hubs))
        return self.propagate(links.pairs, others=others.T, hub=hub.T, size=size).T  # type: ignore[operator]

    def message(self, others: Tensor, hub: Tensor) -> Tensor:
        return self.compose(others.T, hub.T).T


class EdgeCompetition(EdgeMessages, _Propagating):
    """:class:`~shyre.models.messages.EdgeMessages`, from ``(n, hidden)`` and ``(n, 1)``."""

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        return super().forward(state.T, logit.T, links).T


class CliqueContext(ContextMessages, _Propagating):
    """:class:`~shyre.models.messages.ContextMessages`, from ``(n, hidden)`` and ``(n, 1)``."""

    def forward(self, state: Tensor, logit: Tensor, links: Links) -> Tensor:
        return super().forward(state.T, logit.T, links).T
