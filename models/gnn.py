"""A graph network in which candidates share maximal cliques and compete for edges."""

from dataclasses import dataclass
from typing import Any

import torch
from torch import Tensor, nn

from shyre.datamodules.batch import Batch
from shyre.models.graph_head import GraphHead
from shyre.models.layers import CliqueContext, EdgeCompetition
from shyre.models.stock_layers import STOCK_LAYERS, StockNetwork

_OWN = "competition"


@dataclass
class GNNHead(GraphHead):
    """An MLP scores each candidate. In each of ``rounds``, every candidate then gets messages from
    the others that share its edges and its maximal cliques, and revises its logit.

    Attributes:
        through_edges: whether messages pass through the edges that candidates cover.
        through_cliques: whether they pass through the maximal cliques that hold candidates.
        layer: ``"competition"`` for :mod:`shyre.models.layers`, or PyG's ``"gat"`` or ``"sage"``.
    """

    hidden: int = 48
    rounds: int = 2
    dropout: float = 0.1
    through_edges: bool = True
    through_cliques: bool = True
    layer: str = _OWN

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_whole(1, "hidden")
        self.require_whole(0, "rounds")
        self.require_number(0, 1, "dropout")
        layers = [_OWN, *STOCK_LAYERS]
        self.require(self.layer in layers, "layer", f"one of {', '.join(layers)}")

    def network(self, width: int) -> nn.Module:
        if self.layer == _OWN:
            return _Network(width, self)
        hubs = ["edge"] * self.through_edges + ["clique"] * self.through_cliques
        rounds = self.rounds if hubs else 0
        return StockNetwork(_encoder(width, self), self.layer, self.hidden, rounds, hubs)

    def network_input(self, batch: Batch) -> Any:
        return batch if self.layer == _OWN else super().network_input(batch)


def _encoder(width: int, head: GNNHead) -> nn.Module:
    return nn.Sequential(
        nn.Linear(width, head.hidden),
        nn.SiLU(),
        nn.Dropout(head.dropout),
        nn.Linear(head.hidden, head.hidden),
    )


class _Network(nn.Module):
    def __init__(self, width: int, head: GNNHead) -> None:
        super().__init__()
        self.encode = _encoder(width, head)
        self.readout = nn.Sequential(nn.SiLU(), nn.Linear(head.hidden, 1))
        self.rounds = nn.ModuleList(_Round(head) for _ in range(head.rounds))

    def forward(self, batch: Batch) -> Tensor:
        state = self.encode(batch.x)
        logits = [self.readout(state)]
        for step in self.rounds:
            state = step(state, logits[-1], batch)
            logits.append(self.readout(state))
        return torch.cat(logits, dim=1)


class _Round(nn.Module):
    def __init__(self, head: GNNHead) -> None:
        super().__init__()
        self.edges = EdgeCompetition(head.hidden) if head.through_edges else None
        self.cliques = CliqueContext(head.hidden) if head.through_cliques else None
        heard = sum(layer.width for layer in (self.edges, self.cliques) if layer is not None)
        self.revise = nn.Sequential(
            nn.Linear(head.hidden + heard, head.hidden),
            nn.SiLU(),
            nn.Linear(head.hidden, head.hidden),
        )

    def forward(self, state: Tensor, logit: Tensor, batch: Batch) -> Tensor:
        layers = ((self.edges, batch.edges), (self.cliques, batch.cliques))
        heard = [layer(state, logit, links) for layer, links in layers if layer is not None]
        return state + self.revise(torch.cat([state, *heard], dim=1))
